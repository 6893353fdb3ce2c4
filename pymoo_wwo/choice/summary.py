"""A schedule in words, line by line."""

from collections.abc import Iterator, Sequence

from pymoo_wwo.choice.load_summary import utilisation
from pymoo_wwo.choice.site_summary import (
    as_a_mean,
    bill_items,
    difference,
    peak_against_blind,
    site_facts,
)
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.readouts import amount_text, measures_of, without_round_off
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.wording import counted, figure

_MOST_LATE_JOBS = 20
#: For each series of a shop or its site: what it is called, and what holds after its end.
_PAST_THE_END = {
    "prices": ("prices", "Their highest value"),
    "carbon": ("carbon values", "Their highest value"),
    "solar": ("solar values", "A value of 0"),
    "base_load": ("values of the base load", "Their highest value"),
    "feed_in": ("feed-in prices", "Their lowest value"),
    "surcharge": ("surcharges", "Their highest value"),
    "power_cap": ("caps, each a mean over the metering interval,", "Their last value"),
}


def facts(schedule: Schedule) -> Iterator[str]:
    """The schedule's own figures."""
    instance, measures = schedule.instance, measures_of(schedule.instance)
    yield (
        f"Makespan {instance.units.time_text(schedule.makespan)}, "
        f"energy {measures['energy'].text(schedule.energy)} ({energy_shares(schedule)})."
    )
    yield from further_facts(schedule)
    if instance.kept is not None:
        count = sum(planned.is_kept for planned in instance.planned.values())
        now = instance.units.moment_text(instance.kept.now)
        held = {"frozen or being set up": instance.frozen, "pinned": instance.pinned}
        others = "".join(f", {len(places):,} {how}" for how, places in held.items() if places)
        yield f"Kept: {counted(count, 'operation')} begun before {now}{others}."


def further_facts(schedule: Schedule) -> Iterator[str]:
    """What there is to say besides energy and makespan: dates, the bill, lateness and load."""
    instance = schedule.instance
    if instance.units.start is not None:
        end = instance.units.moment_text(schedule.makespan)
        yield f"Time 0 is {instance.units.moment_text(0)}; the work ends {end}."
    yield from _bill(schedule) if instance.site is None else site_facts(schedule, instance.site)
    if schedule.tardiness is not None:
        yield from _lateness(schedule, schedule.tardiness)
    yield from utilisation(schedule)


def _bill(schedule: Schedule) -> Iterator[str]:
    instance, measures = schedule.instance, measures_of(schedule.instance)
    totals = {"bill": "cost", "carbon": "carbon"}
    known = [
        f"{word} {amount_text(instance, name, getattr(schedule, name))}"
        for word, name in totals.items()
        if name in measures
    ]
    if known or measures["power"].unit:
        line = ", ".join([*known, f"peak power {measures['power'].text(schedule.peak_power)}"])
        yield f"{line[0].upper()}{line[1:]}."


def energy_shares(schedule: Schedule, less: Schedule | None = None) -> str:
    """What the energy goes into; or by how much each part exceeds that of another schedule."""
    factor = measures_of(schedule.instance)["energy"].factor
    kinds = ["processing", "idle", *["switching"] * ("switching" in schedule.instance.features)]

    def part(name: str) -> float:
        return difference(getattr(schedule, name), 0 if less is None else getattr(less, name))

    return ", ".join(f"{kind} {figure(part(f'{kind}_energy') * factor)}" for kind in kinds)


def against_fastest(schedule: Schedule, fastest: Schedule) -> Iterator[str]:
    """What the schedule saves over the fast end of its front, and what it gives up."""
    first, second = fastest.objectives
    which = "fastest" if second == "makespan" else "most punctual"
    if (getattr(schedule, first), getattr(schedule, second)) == fastest.values:
        yield f"This is the {which} schedule found."
        return
    yield f"Against the {which} schedule ({values_text(fastest)}):"
    in_first, in_second = gains(schedule, fastest.values, fastest.objectives)
    if first == "energy":
        plans = (fastest, schedule) if fastest.energy >= schedule.energy else (schedule, fastest)
        in_first += f": {energy_shares(*plans)}"
    yield from (in_first, in_second)


def gains(schedule: Schedule, others: Sequence[float], names: Sequence[str] = ()) -> list[str]:
    """A line for each objective: what a schedule saves or adds, against some other values."""
    instance, amounts = schedule.instance, []
    labels: list[str] = []
    for name, other in zip(names or schedule.objectives, others, strict=True):
        other = without_round_off(instance, name, other)
        saved = without_round_off(instance, name, difference(other, getattr(schedule, name)))
        is_saved = saved > 0 or (saved == 0 and not labels)
        labels.append(
            f"{'time' if name == 'makespan' else name} {'saved' if is_saved else 'added'}"
        )
        amounts.append(f"{amount_text(instance, name, abs(saved))}{_share(abs(saved), other)}")
    width = max(map(len, labels))
    return [f"  {label:{width}}  {text}" for label, text in zip(labels, amounts, strict=True)]


def against_price_blind(
    schedule: Schedule,
    name: str,
    saved: float,
    share: float | None,
    blind: Schedule,
    in_time: bool = True,
) -> Iterator[str]:
    """The saving in the first objective, by its `name`, over a plan for the least energy."""
    instance, usual = blind.instance, getattr(blind, name)
    rival = f"{'price' if name == 'cost' else name}-blind plan"
    if instance.site is not None:
        rival = f"plan that is blind to {'carbon' if name == 'carbon' else 'prices'} and the site"
    which = f"best {rival} at the same deadline"
    if not in_time:
        which = f"nearest {rival}, as none was found at the same deadline"
    figures = f"{values_text(blind)}, {name} {amount_text(instance, name, usual)}"
    yield f"Against the {which} ({figures}):"
    change = "saved" if saved >= 0 else "added"
    details = "" if share is None else f" ({abs(share):.1%})"
    if name == "peak":
        details += f", {as_a_mean(instance)}"
    elif name == "cost" and instance.site is not None:
        details += f": {bill_items(blind, schedule) if saved >= 0 else bill_items(schedule, blind)}"
    yield f"  {name} {change}  {amount_text(instance, name, abs(saved))}{details}"
    yield from peak_against_blind(schedule, blind)


def notes(schedule: Schedule) -> Iterator[str]:
    """A warning for each series that ends before the machines do."""
    instance = schedule.instance
    for field, (name, remedy) in _PAST_THE_END.items():
        series = getattr(instance if hasattr(instance, field) else instance.site, field, None)
        if series is not None and series.every is None:
            last = max((period.end for period in schedule.periods() if period.power), default=0)
            if last > series.times[-1] * (1 + ROUND_OFF):
                end = instance.units.moment_text(series.times[-1])
                yield (
                    f"Note: the {name} end at {end}, and the "
                    f"schedule runs {instance.units.time_text(last - series.times[-1])} longer. "
                    f"{remedy} was applied there."
                )


def values_text(schedule: Schedule, values: Sequence[float] = ()) -> str:
    """Both objectives by name, the second first: the schedule's own, or other `values`."""
    pairs = reversed(list(zip(schedule.objectives, values or schedule.values, strict=True)))
    return ", ".join(f"{n} {amount_text(schedule.instance, n, value)}" for n, value in pairs)


def _lateness(schedule: Schedule, tardiness: float) -> Iterator[str]:
    instance = schedule.instance
    late = sorted(schedule.late_jobs(), key=lambda job: -job.by)
    if not late:
        yield "No job is late."
        return
    weighted = "weighted " * any(instance.jobs[job.job].weight != 1 for job in late)
    yield (
        f"Late: {len(late)} of {counted(instance.n_jobs, 'job')}, "
        f"{weighted}tardiness {instance.units.time_text(tardiness)}."
    )
    for job, due, end, by in late[:_MOST_LATE_JOBS]:
        yield (
            f"  {instance.job_names[job]} by {instance.units.time_text(by)} "
            f"(due {instance.units.moment_text(due)}, ends {instance.units.moment_text(end)})"
        )
    if rest := late[_MOST_LATE_JOBS:]:
        yield f"  and {len(rest):,} more, by at most {instance.units.time_text(rest[0].by)}"


def _share(part: float, whole: float) -> str:
    return f" ({part / whole:.1%})" if whole > 0 else ""
