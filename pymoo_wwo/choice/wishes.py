"""Turns the flags that choose a schedule, with their dates and units, into the shop's numbers."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from pymoo_wwo.choice.demands import cap_of
from pymoo_wwo.io import InputWarning
from pymoo_wwo.io.schedule_times import typed_date
from pymoo_wwo.io.tables.dates import in_zone
from pymoo_wwo.io.tables.measures import parse_measure
from pymoo_wwo.io.tables.numbers import decimal_mark
from pymoo_wwo.io.tables.times import parse_time
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.shop.readouts import Measure, measures_of
from pymoo_wwo.shop.units import KILOWATT_HOURS, KILOWATTS, Units
from pymoo_wwo.support.options import amount


def wish_from(options: Mapping[str, Any], problem: EnergyJobShop) -> Focus:
    """What the options `pick`, `deadline` and `energy_budget` ask for."""
    deadline = _deadline(options.get("deadline"), problem, options.get("date_order"))
    return Focus(options.get("pick"), deadline, _budget(options.get("energy_budget"), problem))


def _deadline(
    given: float | str | datetime | None, problem: EnergyJobShop, date_order: str | None
) -> float | None:
    if not isinstance(given, str):
        return cap_of(problem, given)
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
        warnings.warn(
            f"the budget {given:g} counts in {own}, as front.csv "
            f"does, so it is {measure.text(given)}; else write {given:g}{measure.unit}",
            InputWarning,
            stacklevel=2,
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
