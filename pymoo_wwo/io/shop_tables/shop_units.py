"""Settles the units of a shop from its tables, and converts power and energy to them."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from pymoo_wwo.io.tables.clock import measures_of_time
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.unit_columns import LENGTHS
from pymoo_wwo.shop.units import KILOWATT_HOURS, KILOWATTS, SECONDS, Units

_TIMES = (*LENGTHS, "release", "due")


def time_unit(operations: Records) -> str | None:
    """The unit of the durations: hours if they have several, and else that of the other times."""
    header = operations.header("duration")
    units = {m.unit for m in measures_of_time(operations, "duration") if m and m.unit}
    if units and header.unit in SECONDS and header.format is None:
        return header.unit
    if units:
        unit = min(units) if len(units) == 1 else "h"
        for role in _TIMES:
            _warn_of_bare_numbers(operations, role, unit)
        return unit
    others = {operations.header(r).unit: r for r in _TIMES if operations.header(r).unit}
    if len(others) != 1:
        return None  # Converting such a column will ask for the unit.
    ((other, role),) = others.items()
    if other not in SECONDS:
        return None
    operations.warn_once(
        f"{header.text!r} has no unit, so that of {operations.title(role)} was taken"
    )
    return other


def with_energy_unit(units: Units, tables: Sequence[Records]) -> Units:
    """The units with that of the operations' energy, or else of the first power that has one."""
    energy = [unit for table in tables for unit in _units(table, "energy", KILOWATT_HOURS)]
    if energy:
        return replace(units, power=None, energy=energy[0])
    for role in ("power", "idle power"):
        for table in tables:
            if power := _units(table, role, KILOWATTS):
                if units.time != "h" and any(other.has("energy") for other in tables):
                    table.warn_once(
                        f"the energy has no unit, so it was taken as {power[0]} times the unit of "
                        "the durations; if it is in kWh, say so in its header"
                    )
                return replace(units, power=power[0], energy=None)
    return units


def powers(records: Records, role: str, units: Units) -> list[float | None]:
    """A column of power, as the shop's energy per unit of its time."""
    measures = _measures(records, role, KILOWATTS)
    if units.energy is None:
        return [None if m is None else m.to(units.power) for m in measures]
    if units.time != "h" and any(m and m.value and not (m.unit and units.time) for m in measures):
        records.warn_once(
            f"{records.title(role)} times a duration was taken to be in {units.energy}; "
            "if it is not, put the units of both in their headers"
        )
    per_kilowatt = SECONDS[units.time or "h"] / 3600 / KILOWATT_HOURS[units.energy]
    return [m and (m.to("kW") * per_kilowatt if m.unit else m.value) for m in measures]


def energies(records: Records, role: str, units: Units) -> list[float | None]:
    """A column of energy, in the shop's unit."""
    measures = _measures(records, role, KILOWATT_HOURS)
    size = units.kilowatt_hours
    if units.energy is not None or not any(m and m.unit for m in measures):
        return [None if m is None else m.to(units.energy) for m in measures]
    if size is None:
        records.warn_once(
            f"{records.title(role)} was taken as power times duration, since these have no units"
        )
    return [m and (m.to("kWh") / size if m.unit and size else m.value) for m in measures]


def _units(records: Records, role: str, known: Collection[str]) -> list[str]:
    return list(dict.fromkeys(m.unit for m in _measures(records, role, known) if m and m.unit))


def _measures(records: Records, role: str, known: Collection[str]) -> list[Measurement | None]:
    measures = records.measures(role)
    for row, measure in enumerate(measures if records.has(role) else ()):
        if measure and measure.unit not in (None, *known):
            raise records.error(
                row,
                f"the {role} under {records.title(role)} is in {measure.unit}, "
                f"but must be in one of {', '.join(known)}",
            )
    return measures


def _warn_of_bare_numbers(records: Records, role: str, unit: str) -> None:
    """Beside hh:mm or mixed units, a bare 15 may well be meant as minutes."""
    texts = set(records.texts(records.columns[role])) if records.has(role) else set()
    is_bare = not records.header(role).unit and role not in records.unit_columns
    if is_bare and any(
        len(t) < 8 and t.strip("0.,") and not t.strip("0123456789.,") for t in texts
    ):
        records.warn_once(f"{records.title(role)} has no unit, so it was taken to be in {unit}")
