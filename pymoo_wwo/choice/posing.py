"""Makes the problem of a solve from a shop, and from the earlier solve that it goes on from."""

import os
import warnings
from collections.abc import Sequence

from pymoo_wwo.choice.front import Front
from pymoo_wwo.choice.horizon import check_horizon
from pymoo_wwo.choice.transfer import carried_over
from pymoo_wwo.io import InputWarning
from pymoo_wwo.io.default_meter import metered_for
from pymoo_wwo.problem import EnergyJobShop, tables_of
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import DEFAULT


def problem_for(instance: Instance, idle: str, objectives: Sequence[str]) -> EnergyJobShop:
    """The problem, with waiting wherever that can pay."""
    late_start_pays = idle == "between_operations" and any(instance.idle_power)
    instance = metered_for(instance, objectives)
    return EnergyJobShop(instance, idle, objectives=objectives, waiting=late_start_pays or None)


def posed(
    instance: Instance,
    idle: str | None,
    objectives: Sequence[str] | None,
    resume: Front | str | os.PathLike[str] | None,
) -> tuple[EnergyJobShop, list[Front]]:
    """The problem, and the fronts to go on from. `resume` supplies what is left open."""
    check_horizon(instance)
    if resume is None:
        return problem_for(instance, idle or "from_start", objectives or DEFAULT), []
    if isinstance(resume, Front):
        front, source = resume, "the earlier front"
    elif isinstance(resume, str | os.PathLike):
        front, source = Front.load(resume), os.fspath(resume)
    else:
        raise ValueError(f"resume must be a Front or the path of one, not {resume!r:.60}")
    old = front.problem
    if old.instance.routes != instance.routes or _links(old.instance) != _links(instance):
        raise ValueError(
            f"{source} holds results for other routes than {instance.name}; "
            "to plan a changed shop from an old schedule, see --keep"
        )
    if instance.kept is None and (kept := old.instance.kept) is not None:
        if instance.units != old.instance.units:
            raise ValueError(f"{source} has another clock: repeat --keep and --now")
        note = f"as in {source}, what began before {instance.units.moment_text(kept.now)} is kept"
        warnings.warn(note, InputWarning, stacklevel=3)
        instance = instance.replace(kept=kept)
    problem = problem_for(instance, idle or old.idle, objectives or old.objectives)
    try:
        as_vectors(tables_of(problem), carried_over(front.X, old, problem))
    except ValueError:
        raise ValueError(f"{source} uses levels or machines that {instance.name} lacks") from None
    return problem, [front] if front.price_blind is None else [front, front.price_blind]


def _links(instance: Instance) -> object:
    """What the sequence genes of a shop's vectors depend on, besides its routes."""
    return instance.predecessors if instance.links else None
