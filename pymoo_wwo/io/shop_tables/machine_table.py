"""The table with a row for each machine and speed."""

from collections.abc import Sequence
from typing import Any

from pymoo_wwo.io.errors import InputError
from pymoo_wwo.io.shop_tables.efficiency import efficiencies
from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.shop_tables.shop_units import energies, powers
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.numbers import plain_decimal
from pymoo_wwo.io.tables.records import Records, carried_down
from pymoo_wwo.io.tables.sheet import Cell
from pymoo_wwo.io.tables.spelling import meanings, squeeze
from pymoo_wwo.io.tables.table import as_text
from pymoo_wwo.io.tables.vocabulary.cells import NO, YES
from pymoo_wwo.shop.machine import Switching

Fields = dict[str, Any]  # arguments of `Machine`
MachineRows = dict[str, list[int]]
Listings = Sequence[tuple[Records, MachineRows]]  # tables, with the rows of each machine

MAX_CAPACITY = 200

_ANSWERS = meanings({True: YES, False: NO})
_SWITCHING = ("on time", "on energy", "off time", "off energy")
_LARGEST_LIKELY_FACTOR = 10


def listed_machines(tables: Sequence[Records]) -> tuple[MachineNames, Listings]:
    """The machines that the tables list, and where."""
    spellings: dict[Records, list[str]] = {}
    for records in tables:
        records.require("machine")
        cells = records.names("machine")
        if records.has("speed"):  # The name may stand on the first of a machine's rows alone.
            cells = carried_down(cells)
        spellings[records] = records.filled("machine", cells)
    kept = MachineNames((name for names in spellings.values() for name in names), True)
    groups: dict[str, list[str]] = {}
    listings = []
    for records, names in spellings.items():
        for group, name in zip(records.names("group"), names, strict=True):
            if group is not None:
                groups.setdefault(group, []).append(kept.spelling(name))
        listings.append((records, rows_by_machine([(kept.spelling(name),) for name in names])))
    return MachineNames((name for _, rows in listings for name in rows), True, groups), listings


def rows_by_machine(machines: Sequence[Sequence[str] | None]) -> MachineRows:
    """The rows that name each machine."""
    rows: MachineRows = {}
    for row, names in enumerate(machines):
        for name in names or ():
            rows.setdefault(name, []).append(row)
    return rows


def read_machines(listings: Listings, clock: Clock, with_levels: bool) -> dict[str, Fields]:
    """What the tables say of each machine, with any ``efficiency`` among its fields."""
    machines: dict[str, Fields] = {}
    for records, rows_of in listings:
        for name, fields in _fields(records, rows_of, clock, with_levels).items():
            known = machines.setdefault(name, {})
            for field in (f for f, value in fields.items() if known.setdefault(f, value) != value):
                raise _contradiction(records, rows_of, name, field)
    return machines


def _fields(
    records: Records, rows_of: MachineRows, clock: Clock, with_levels: bool
) -> dict[str, Fields]:
    """What one table says of each machine. All but the levels need stand on only one row."""
    with_levels = with_levels and records.has("power")
    columns: dict[str, Sequence[Any]] = {
        "idle power": powers(records, "idle power", clock.units),
        "pausable": records.read("pausable", lambda cell, line: _answer(records, cell, line)),
        "efficiency": efficiencies(records),
        **{role: clock.lengths(records, role) for role in ("on time", "off time")},
        **{role: energies(records, role, clock.units) for role in ("on energy", "off energy")},
    }
    machines = _levels(records, rows_of, clock) if with_levels else {name: {} for name in rows_of}
    for name, rows in rows_of.items():
        owner = f"machine {name!r}"
        found = {r: records.constant(r, columns[r], rows, owner) for r in columns if records.has(r)}
        if "idle power" in found:
            if found["idle power"] is None:
                raise records.error(rows[0], f"the idle power of {owner} is missing")
            machines[name]["idle_power"] = found["idle power"]
        machines[name] |= {
            r: found[r] for r in ("pausable", "efficiency") if found.get(r) is not None
        }
        if found.get("on time") is not None:
            machines[name]["switching"] = Switching(*(found.get(role) or 0 for role in _SWITCHING))
        elif stray := [role for role in _SWITCHING if found.get(role)]:
            raise records.error(
                rows[0], f"{owner} has an {stray[0]}, but no on time; that may be 0"
            )
    return machines


def check_levels(tables: Sequence[Records]) -> None:
    """Refuse speeds or idle power that come without the power at work."""
    has_power = any(records.has("power") for records in tables)
    for records in tables:
        if records.has("speed") or (records.has("idle power") and not has_power):
            records.require("machine", "power")


def warn_of_idle_power(listings: Listings, machines: dict[str, Fields]) -> None:
    """In a shop that has its own power, warn of machines that have none for idling."""
    for records, rows_of in listings:
        if any("idle_power" not in machines[name] for name in rows_of):
            records.origin.warn(None, "there is no column for idle power, so it was taken as 0")
            return


def read_capacities(listings: Listings) -> dict[str, int]:
    """How many identical machines each name stands for, where that is more than one."""
    capacities: dict[str, int] = {}
    for records, rows_of in listings:
        for name, count in _capacities(records, rows_of).items():
            if capacities.setdefault(name, count) != count:
                raise _contradiction(records, rows_of, name, "capacity")
    return capacities


def _contradiction(records: Records, rows_of: MachineRows, name: str, field: str) -> InputError:
    cause = f"another machine table gives {name!r} other {field.replace('_', ' ')}"
    return records.error(rows_of[name][0], cause)


def _capacities(records: Records, rows_of: MachineRows) -> dict[str, int]:
    counts, capacities = records.numbers("capacity"), {}
    for name, rows in rows_of.items() if records.has("capacity") else ():
        count = records.constant("capacity", counts, rows, f"machine {name!r}")
        if count is not None and not (count.is_integer() and 1 <= count <= MAX_CAPACITY):
            raise records.error(
                rows[0],
                f"{records.title('capacity')} must count identical machines, from 1 to "
                f"{MAX_CAPACITY}, but is {count:g}; --column capacity= ignores the column",
            )
        if count is not None and count > 1:
            capacities[name] = int(count)
    if capacities:
        shown = ", ".join(f"{count} x {name!r}" for name, count in list(capacities.items())[:10])
        records.remarks.append(f"identical machines: {shown}")
    return capacities


def _answer(records: Records, cell: Cell, line: int) -> bool:
    if (answer := _ANSWERS.get(squeeze(as_text(cell)))) is None:
        raise records.origin.error(line, f"pausable must be yes or no, not {cell!r:.40}")
    return answer


def _levels(records: Records, rows_of: MachineRows, clock: Clock) -> dict[str, Fields]:
    """Each machine's levels, from slow to fast."""
    speeds = _speeds(records, rows_of)
    power = records.filled("power", powers(records, "power", clock.units))
    names = records.names("level", plain_decimal)
    columns: dict[str, Sequence[Any]] = {"speed": speeds}
    if records.has("level"):
        columns["level"] = records.filled("level", names)
    machines: dict[str, Fields] = {}
    for name, rows in rows_of.items():
        if len(rows) > 1 and not records.has("speed"):
            raise records.error(rows[1], f"machine {name!r} has several rows but no speeds")
        for role, values in columns.items():
            first: dict[object, int] = {}
            for row in (row for row in rows if first.setdefault(values[row], row) != row):
                raise records.error(row, f"{role} {values[row]} of machine {name!r} is repeated")
        order = sorted(rows, key=speeds.__getitem__)
        machines[name] = {
            "speeds": [speeds[row] for row in order],
            "power": [power[row] for row in order],
            "level_names": [names[row] for row in order] if records.has("level") else None,
        }
    return machines


def _speeds(records: Records, rows_of: MachineRows) -> list[float]:
    """Each row's speed as a factor: a duration holds at speed 1."""
    if not records.has("speed"):
        return [1.0] * len(records.body)
    measures = records.filled("speed", records.measures("speed"))
    values, title = [measure.value for measure in measures], records.title("speed")
    if 0 in values:
        raise records.error(values.index(0), "the speed is 0; idle power has a column of its own")
    if absolute := {measure.unit for measure in measures} - {None, "%"}:
        if any(len(rows) > 1 for rows in rows_of.values()):
            raise records.error(
                None,
                f"the speeds under {title} are absolute ({absolute.pop()}), and nothing says at "
                "which of them the durations hold: give that one as 1, and the others as factors",
            )
        records.warn_once(f"{title} was ignored, since each machine has just one speed")
        return [1.0] * len(values)
    # A workbook keeps 80% as 0.8, whatever the header says.
    if max(values) > _LARGEST_LIKELY_FACTOR or "%" in "".join(
        records.texts(records.columns["speed"])
    ):
        values = [m.value / 100 if m.unit else m.value for m in measures]
    if min(values) > _LARGEST_LIKELY_FACTOR:
        records.warn_once(
            f"each duration is divided by its speed under {title}, such as {values[0]:g}; "
            f'if these are percentages, give --column "speed={records.header("speed").text} [%]"'
        )
    return values
