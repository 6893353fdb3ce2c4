"""Says why no plan was found within a site's power cap."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from pymoo_wwo.choice.demands import ImpossibleDemandError
from pymoo_wwo.choice.site_summary import as_a_mean
from pymoo_wwo.shop.checker.measures import Period
from pymoo_wwo.shop.checker.timeline import SWITCHING_OFF, SWITCHING_ON, WORK
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.readouts import amount_text, measures_of
from pymoo_wwo.shop.schedule import Schedule

_MOST_NAMED = 3  # operations of one interval
_DIGITS = 4  # of the least cap, which is rounded up so that the plan keeps it


class PowerCapError(ImpossibleDemandError):
    """No schedule that was found keeps the power cap. The message has the cause."""


def cap_error(schedules: Sequence[Schedule]) -> PowerCapError:
    """The error for some schedules of one shop, all of which pass its cap."""
    instance = schedules[0].instance
    nearest = min(schedules, key=lambda plan: ((load := plan.site_load()).net - load.cap).max())
    least = min(plan.peak or 0.0 for plan in schedules)
    lines = [
        f"no schedule found keeps the import within the cap, {as_a_mean(instance)}.",
        *_worst_interval(nearest),
        *_too_hungry(nearest),
        f"The least cap that a plan was found for is {_rounded_up(instance, least)}.",
    ]
    return PowerCapError("\n  ".join(lines))


def _worst_interval(schedule: Schedule) -> Iterator[str]:
    instance, load = schedule.instance, schedule.site_load()
    # Where the rest of the site alone passes the cap, no change to the plan can help.
    others = load.without_plan().net
    is_the_rest = (others > load.cap).any()
    k = ((others if is_the_rest else load.net) - load.cap).argmax()
    start, end = load.edges[k : k + 2]
    when = f"from {instance.units.moment_text(start)} to {instance.units.moment_text(end)}"
    imported, rest, cap = (
        amount_text(instance, "peak", a[k]) for a in (load.net, others, load.cap)
    )
    name = "the base load" + " less solar" * (instance.solar is not None)
    if is_the_rest:
        yield f"{name.capitalize()} alone is {rest} {when}, where the cap is {cap}."
        return
    parts = [*_draws(schedule, start, end), *[f"{name} with {rest}"] * bool(others[k])]
    yield f"The nearest imports {imported} {when}, where the cap is {cap}: {', '.join(parts)}."


def _draws(schedule: Schedule, start: float, end: float) -> Iterator[str]:
    """What the machines draw in an interval, with the hungriest work and switching by name."""
    instance, powers = schedule.instance, dict[str, float]()
    for period in schedule.periods():
        if (overlap := min(period.end, end) - max(period.start, start)) > 0 and period.power:
            name = _name_of(instance, period)
            powers[name] = powers.get(name, 0) + period.power * overlap / (end - start)
    named = [name for name, _ in Counter(powers).most_common() if name]
    for name in named[:_MOST_NAMED]:
        yield f"{name} with {amount_text(instance, 'peak', powers.pop(name))}"
    if powers:
        what = "other work and idling" if named[_MOST_NAMED:] else "idling"
        yield f"{what} with {amount_text(instance, 'peak', sum(powers.values()))}"


def _name_of(instance: Instance, period: Period) -> str:
    """Empty for a machine that draws its idle power."""
    if period.kind in (SWITCHING_ON, SWITCHING_OFF):
        return f"{period.kind} machine {instance.machine_names[period.machine]}"
    if period.kind != WORK or period.operation is None:
        return ""
    place = instance.place_of(period.operation)
    is_kept = place in instance.planned and instance.planned[place].is_kept
    return instance.describe(*place) + " (already begun)" * is_kept


def _too_hungry(schedule: Schedule) -> Iterator[str]:
    """The operation that, however it is run, needs the most beyond what the cap ever leaves."""
    instance, load = schedule.instance, schedule.site_load()
    room, meter = (load.cap - load.without_plan().net).max(), load.edges[1] - load.edges[0]
    # Work without a pause fills a whole interval, or puts half of its energy into one.
    needs = {
        place: min(mode.energy / max(mode.duration, 2 * meter) for mode in instance.modes(*place))
        for place in instance.places()
    }
    if over := [place for place, need in needs.items() if need > room >= 0]:
        place = max(over, key=needs.__getitem__)
        need, left = (amount_text(instance, "peak", power) for power in (needs[place], room))
        more = f", and {len(over) - 1:,} more need too much as well" * (len(over) > 1)
        yield (
            f"The cap leaves the machines at most {left}, but {instance.describe(*place)} needs "
            f"{need} even in its most frugal way{more}."
        )


def _rounded_up(instance: Instance, power: float) -> str:
    measure = measures_of(instance)["peak"]
    shown = power * measure.factor
    step = 10.0 ** (math.floor(math.log10(shown)) + 1 - _DIGITS) if shown else 1.0
    return f"{math.ceil(shown / step - 1e-7) * step:.12g} {measure.unit}".rstrip()
