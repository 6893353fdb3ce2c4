"""The table with a row for each machine and speed."""

from typing import NamedTuple

from pymoo_wwo.io.tables.table import Row, Table


class Level(NamedTuple):
    """One of a machine's speeds."""

    speed: float
    power: float
    name: str


class Machine(NamedTuple):
    """A machine's levels, from slow to fast, and its idle power."""

    levels: list[Level]
    idle_power: float


def read_machines(table: Table, with_levels: bool) -> dict[str, Machine]:
    """The machines by name. Idle power needs to stand on only one of a machine's rows."""
    sheet = table.sheet
    if with_levels:
        if not sheet.has("power"):
            raise sheet.missing_columns("machine", "speed", "power")
        table.check_same_unit("power", "idle")
        table.warn_of_unused("idle", "speed")
    levels: dict[str, dict[object, Level]] = {}
    idle: dict[str, tuple[float, int]] = {}
    first_lines: dict[str, int] = {}
    for row in table.rows():
        name = table.name(row, "machine")
        first_lines.setdefault(name, row.line)
        table.note_constant(row, "idle", f"machine {name!r}", idle, name)
        known = levels.setdefault(name, {})
        if with_levels:
            _add_level(table, row, name, known)
    for name, line in first_lines.items():
        if sheet.has("idle") and name not in idle:
            raise table.origin.error(line, f"the idle power of machine {name!r} is missing")
    return {
        name: Machine(sorted(set(known.values())), idle.get(name, (0.0, 0))[0])
        for name, known in levels.items()
    }


def _add_level(table: Table, row: Row, machine: str, known: dict[object, Level]) -> None:
    """Add a row's level under its speed and under its name, neither of which may repeat."""
    sheet = table.sheet
    if known and not sheet.has("speed"):
        raise table.origin.error(row.line, f"machine {machine!r} has several rows but no speeds")
    speed = table.number(row, "speed") if sheet.has("speed") else 1.0
    if speed == 0:
        raise table.origin.error(row.line, "the speed is 0; idle power has a column of its own")
    name = table.key(row, "level") if sheet.has("level") else repr(speed)
    for what, key in (("speed", speed), ("level", name)):
        if key in known:
            raise table.origin.error(row.line, f"{what} {key} of machine {machine!r} is repeated")
    known[speed] = known[name] = Level(speed, table.number(row, "power"), name)
