"""The flags that choose a schedule, and the words on the choice."""

from argparse import Namespace
from dataclasses import replace

from pymoo_wwo.choice.demands import cap_of, limit_text, room_of
from pymoo_wwo.choice.front import Front
from pymoo_wwo.cli.entry import say
from pymoo_wwo.io.schedule_times import typed_date
from pymoo_wwo.io.tables.dates import in_zone
from pymoo_wwo.io.tables.measures import parse_measure
from pymoo_wwo.io.tables.numbers import decimal_mark
from pymoo_wwo.io.tables.times import parse_time
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.shop.readouts import Measure, measures_of
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.shop.units import KILOWATT_HOURS, KILOWATTS, Units
from pymoo_wwo.support.options import amount


def wish_from(options: Namespace, problem: EnergyJobShop) -> Focus:
    """What the flags ask for, in the shop's own numbers."""
    deadline = _deadline(options.deadline, problem, getattr(options, "date_order", None))
    return Focus(options.pick, deadline, _budget(options.energy_budget, problem))


def choice_from(wish: Focus, front: Front) -> Schedule:
    """The schedule that is asked for."""
    return front.pick(wish.rule, deadline=wish.deadline, budget=wish.budget)


def print_choice(wish: Focus, front: Front, chosen: Schedule) -> str | None:
    """Print the summary. It is returned too, if the checker finds the schedule valid."""
    summary = front.summary(chosen, room_of(front.F, front.index(chosen), wish.deadline))
    print(summary := f"Chosen ({_describe(wish, front.problem)}):\n{summary}")
    if violations := chosen.violations():
        listed = "".join(f"\n  {violation}" for violation in violations)
        say(f"error: the chosen schedule fails its check, which is a fault in pymoo-wwo:{listed}")
        return None
    print("Checked: the schedule is valid, and its figures follow from its times.")
    return summary


def _describe(wish: Focus, problem: EnergyJobShop) -> str:
    first, second = problem.objectives
    limits = [
        f"{flag} {limit_text(problem, name, value)}"
        for flag, name, value in (
            ("deadline" if second == "makespan" else second, second, wish.deadline),
            ("budget", first, wish.budget),
        )
        if value is not None
    ]
    fastest = "fastest" if second == "makespan" else f"least {second}"
    rule = {"least-energy": f"least {first}", "fastest": fastest, "knee": "knee"}[wish.chosen_rule]
    return f"{rule} within {' and '.join(limits)}" if limits else rule


def _deadline(
    given: float | str | None, problem: EnergyJobShop, date_order: str | None
) -> float | None:
    if not isinstance(given, str):
        return given
    units = problem.instance.units
    try:
        if (moment := typed_date(given, date_order)) is not None:
            return cap_of(problem, in_zone(moment, units.start.tzinfo if units.start else None))
        # A tardiness of 1:30 is a length, and no time of day.
        is_point = problem.objectives[1] == "makespan"
        return amount("it", parse_time(given, units if is_point else replace(units, start=None)))
    except ValueError as error:
        raise ValueError(f"--deadline: {error}") from None


def _budget(given: float | str | None, problem: EnergyJobShop) -> float | None:
    name, units = problem.objectives[0], problem.instance.units
    measure = measures_of(problem.instance)[name]
    if isinstance(given, str):
        given = _budget_with_unit(given, measure, units)
    elif given is not None and measure.factor != 1:
        own = (
            f"{units.power} x {units.time}" if name == "energy" else f"{units.energy}/{units.time}"
        )
        say(
            f"note: the budget {given:g} counts in {own}, as front.csv "
            f"does, so it is {measure.text(given)}; else write {given:g}{measure.unit}"
        )
    return given if given is None else amount("--budget", given, signed=name in ("cost", "carbon"))


def _budget_with_unit(text: str, measure: Measure, units: Units) -> float:
    name, unit, factor = measure
    is_physical = name in ("energy", "peak")
    number = text.strip() if is_physical else text.strip().removesuffix(unit).strip()
    found = parse_measure(number, decimal_mark(number) or ".")
    if found is not None and found.unit is None and not is_physical:
        return found.value
    if (
        found is not None
        and found.unit in KILOWATT_HOURS
        and name == "energy"
        and units.kilowatt_hours
    ):
        return found.to("kWh") / units.kilowatt_hours
    if found is not None and found.unit in KILOWATTS and name == "peak" and unit:
        return found.to(unit) / factor
    example = f", such as 500{unit}" if unit else ", and the shop has no unit for it"
    raise ValueError(f"--budget: {text!r} is not an amount of {name}{example}")
