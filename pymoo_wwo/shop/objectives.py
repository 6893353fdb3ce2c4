"""What a shop can be planned for."""

from collections.abc import Sequence

from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.series import Series
from pymoo_wwo.support.options import suggestion

IDLE_RULES = ("from_start", "between_operations")
FIRST, SECOND = ("energy", "cost", "carbon", "peak"), ("makespan", "tardiness")
DEFAULT = ("energy", "makespan")

_NEEDS = {"cost": "prices", "carbon": "carbon", "peak": "a site", "tardiness": "due dates"}
_SOURCES = {
    "cost": "--prices",
    "carbon": "--carbon",
    "peak": "--meter, or any other of its flags",
    "tardiness": "a column named due, and --start if it holds dates",
}


def check_idle_rule(idle: str) -> str:
    """Return `idle` if it names an idle rule."""
    if idle not in IDLE_RULES:
        raise ValueError(f"idle must be 'from_start' or 'between_operations', not {idle!r}")
    return idle


def can_measure(instance: Instance, objective: str) -> bool:
    """Whether a shop has the data for an objective. A site may have a bill without prices."""
    site = instance.site
    if objective == "peak":
        return site is not None
    if objective == "cost" and site and (site.demand_charges or site.surcharge or site.feed_in):
        return True
    return objective not in _NEEDS or _NEEDS[objective] in instance.features


def check_objectives(instance: Instance, objectives: Sequence[str]) -> tuple[str, str]:
    """Return `objectives` as a pair, if the shop has the data for both."""
    if not isinstance(objectives, list | tuple) or len(objectives) != 2:
        raise ValueError(f"objectives must be a pair such as {DEFAULT}, not {objectives!r:.60}")
    for place, name, known in zip(("first", "second"), objectives, (FIRST, SECOND), strict=True):
        if name not in known:
            raise ValueError(
                f"the {place} objective must be one of {', '.join(known)}, not {name!r}."
                f"{suggestion(str(name), known)}"
            )
        if not can_measure(instance, name):
            raise ValueError(
                f"the objective {name} needs {_NEEDS[name]} ({_SOURCES[name]}), "
                f"but {instance.name} has none"
            )
    return objectives[0], objectives[1]


def series_for(instance: Instance, objective: str) -> Series | None:
    """The series by which a first objective decides whether a machine goes off in a gap.

    Without a site, it meters that objective too. Energy and the peak have none: their price is 1.
    """
    return (
        instance.import_price if objective == "cost" else {"carbon": instance.carbon}.get(objective)
    )
