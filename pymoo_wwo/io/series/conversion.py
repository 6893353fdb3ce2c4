"""From a file's unit to a shop's power, or to money or kg for one unit of its energy."""

import math
from statistics import median

from pymoo_wwo.io.series.rates import RateUnit
from pymoo_wwo.io.tables.choices import SERIES
from pymoo_wwo.io.tables.vocabulary.series import DEAREST
from pymoo_wwo.shop.units import KILOWATT_HOURS, KILOWATTS, SECONDS, Units

_DIRTIEST = 3.0  # kg for a kWh, which no grid comes near
_DEAREST_CENTS = 40.0  # A download's usual price is lower, if it is in cents for a kWh.


def conversion(
    unit: RateUnit, numbers: list[float], role: str, units: Units, is_dated: bool
) -> tuple[float, str]:
    """The factor for the file's numbers, and a note on the units that it rests on."""
    quantity = SERIES.get(role, role)
    if quantity == "power":
        return _to_power(unit, units)
    factor, shown = units.shown_energy
    usual = median(map(abs, numbers)) * (unit.size or 1)
    money = unit.name or "CURRENCY"
    examples = f"[{money}/MWh] or [{money}/kWh]" if quantity == "price" else "[g/kWh] or [kg/MWh]"
    remedy = f'state the unit, as {examples} in --column "{role}=[UNIT]"'
    note = f"in {unit}" if unit.size else str(unit)
    if unit.energy is None and shown and quantity == "price" and (dearest := DEAREST.get(money)):
        unit = unit._replace(energy="MWh" if usual > dearest else "kWh")
        note = f"taken as {unit}, going by its size (else {remedy})"
    if unit.energy is None:  # The numbers are then for the energy that people are shown.
        limit = _DIRTIEST if role == "carbon" else _DEAREST_CENTS if is_dated else math.inf
        if shown == "kWh" and not unit.size and usual > limit:
            doubt = "is too much for kg/kWh" if role == "carbon" else "looks like a price per MWh"
            raise ValueError(f"{usual:g} {doubt}: {remedy}")
        shop_energy = f"{units.power or 'power'} x {units.time or 'time'}"
        note = f"taken as {unit._replace(energy=shown or shop_energy)}"
        return (unit.size or 1) * factor, note + (
            f" (else {remedy})" if shown or units.time else ""
        )
    kilowatt_hours = units.kilowatt_hours
    if kilowatt_hours is None:
        assumed = Units(units.time or "h", units.power or "kW")
        kilowatt_hours = assumed.kilowatt_hours or 1.0
        note += f", with the shop's power taken as {assumed.power} and its times as {assumed.time}"
    return (unit.size or 1) * kilowatt_hours / KILOWATT_HOURS[unit.energy], note


def kilowatts(units: Units) -> float:
    """The kW in one unit of a shop's power. Without a unit, it is taken to be in kW."""
    if units.energy is None:
        return KILOWATTS[units.power or "kW"]
    return KILOWATT_HOURS[units.energy] * 3600 / SECONDS[units.time or "h"]


def _to_power(unit: RateUnit, units: Units) -> tuple[float, str]:
    """Energy per slot is still to be divided by its slot's length, in the shop's unit of time."""
    factor, shown = units.shown_power
    if unit.size is None:
        return 1 / factor, f"taken as {shown or 'power in the unit of the machines'}"
    note = f"in {unit}" + " per slot" * (unit.name == "kWh")
    note += "" if shown else ", with the shop's power taken as kW"
    if unit.name == "kW":
        return unit.size / kilowatts(units), note
    note += "" if units.time else " and its times as h"
    return unit.size * 3600 / SECONDS[units.time or "h"] / kilowatts(units), note
