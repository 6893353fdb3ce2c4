"""Opens an exported schedule, perhaps edited since, and matches its rows to a shop's operations."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from pymoo_wwo.io.content import decode, read_bytes, split_choice
from pymoo_wwo.io.csv_text import as_text
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.json_values import Values, check_format, parse_json
from pymoo_wwo.io.part_json import units_from_json
from pymoo_wwo.io.schedule_export import (
    CLOCKS,
    COLUMNS,
    CREW_JOINT,
    CREWS,
    FORMAT,
    VERSION,
    level_names,
)
from pymoo_wwo.io.schedule_workbook import SCHEDULE, stated_in
from pymoo_wwo.io.tables.columns import claims, roles_of
from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.numbers import plain_decimal
from pymoo_wwo.io.tables.sheet import Cell, Sheet, csv_sheet
from pymoo_wwo.io.tables.sheet_choice import chosen_sheet
from pymoo_wwo.io.tables.spelling import name_key
from pymoo_wwo.io.tables.table import Row, Table
from pymoo_wwo.io.tables.vocabulary.progress import PROGRESS
from pymoo_wwo.io.tables.workbook import is_workbook, workbook_sheets
from pymoo_wwo.shop.checker.bookings import hosts
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.objectives import DEFAULT

_ROLES = ("job", "operation", "machine", "level", "speed", "start", "end", "family", *CREWS)


class ScheduleFile(NamedTuple):
    """A schedule's rows, and what a JSON file or a workbook states about them."""

    table: Table
    idle: str = "from_start"
    objectives: Any = DEFAULT
    time_unit: str | None = None


class RowFaultError(Exception):
    """A row that does not describe an operation of the shop."""


def open_schedule(path: Path, encoding: str | None, *roles: str) -> ScheduleFile:
    """The schedule in a CSV, xlsx or JSON file, which must have columns for these roles."""
    path, choice = split_choice(str(path))
    origin, data = Origin(path), read_bytes(path)
    sheets = workbook_sheets(data, origin) if is_workbook(data) else []
    if choice is not None:
        sheet = chosen_sheet(sheets, choice, origin)
    elif sheets:
        sheet = max(sheets, key=lambda sheet: (sheet.title == SCHEDULE, sheet.has(*roles)))
    elif (text := decode(data, origin, encoding)).lstrip().startswith("{"):
        return _from_json(parse_json(text, origin), origin)
    else:
        sheet = csv_sheet(text, origin)
    stated = stated_in(sheets)
    if stated:
        check_format(stated, FORMAT, VERSION, origin)
    if not sheet.has(*roles) and stated and sheet.title != SCHEDULE and choice is None:
        raise origin.error(None, f"this plan has no sheet {SCHEDULE}: use the schedule.csv of it")
    _settle_columns(sheet)
    if not sheet.has(*roles):
        raise sheet.missing_columns(*roles)
    return _stating(Table(sheet), stated, origin)


def _settle_columns(sheet: Sheet) -> None:
    """Let a header that is spelt as in an export win its role, whatever other columns there are."""
    headers = [re.sub(r"set.?up.", "setup_", header.casefold()) for header in sheet.headers]
    exact = {role: headers.index(role) for role in _ROLES if headers.count(role) == 1}
    claimed = claims([read_header(text) for text in sheet.headers], "operations")
    progress = {role: found[0].column for role, found in claimed.items() if role in PROGRESS}
    sheet.columns = {role: i for role, i in sheet.columns.items() if role in _ROLES} | exact
    sheet.columns |= progress
    sheet.rivals = {role: i for role, i in sheet.rivals.items() if role not in exact}


def table_of(records: Iterable[dict[str, Any]], origin: Origin) -> Table:
    """A table of records that have an export's columns as their keys."""
    records = list(records)
    others = dict.fromkeys(key for record in records for key in record)
    reports = (key for key in others if roles_of(read_header(key), "operations").keys() & PROGRESS)
    keys = (*COLUMNS, *CLOCKS, *CREWS, "family", *reports)
    rows: list[Sequence[Cell]] = [keys]
    for record in records:
        cells = ("" if record.get(key) is None else record[key] for key in keys)
        rows.append([cell if type(cell) is float else str(cell) for cell in cells])

    def grid() -> Iterator[tuple[int, Sequence[Cell]]]:
        return enumerate(rows)

    sheet = Sheet(grid, Origin(origin.name, "record"))
    _settle_columns(sheet)
    return Table(sheet)


class Matcher:
    """Finds in a shop what a table's rows name. It raises `RowFaultError` for what is not there."""

    def __init__(self, instance: Instance, table: Table) -> None:
        self._shop, self._table = instance, table
        self._jobs, self._machines = _lookup(instance.job_names), _lookup(instance.machine_names)
        self._workers = _lookup(tuple(resource.name for resource in instance.resources))
        self._steps = [
            _lookup(tuple(instance.operation_name(job, i) for i in range(len(route))))
            for job, route in enumerate(instance.routes)
        ]
        #: The line of each operation that has been matched.
        self.lines: dict[Place, int] = {}

    def job(self, row: Row) -> int:
        """The row's job."""
        return _find(self._jobs, self._table.name(row, "job"), "the shop has no job")

    def place(self, row: Row) -> Place:
        """The row's operation."""
        job = self.job(row)
        missing = f"job {self._shop.job_names[job]} has no operation"
        return job, _find(self._steps[job], self._table.name(row, "operation"), missing)

    def claim(self, row: Row, place: Place) -> None:
        """Note that an operation has its row, which must be its first."""
        if (first := self.lines.setdefault(place, row.line)) != row.line:
            where = self._table.origin.describe(first)
            raise RowFaultError(f"{self._shop.describe(*place)} is repeated from {where}")

    def machine(self, row: Row, place: Place) -> int:
        """The row's machine, which must be one of the operation's."""
        stated, own = self._table.name(row, "machine"), hosts(self._shop, place)
        if (machine := _position(self._machines, stated)) is not None and machine in own:
            return machine
        names = " or ".join(self._shop.machine_names[machine] for machine in own)
        name = self._shop.describe(*place)
        raise RowFaultError(f"{name} must run on machine {names}, not on {stated}")

    def any_machine(self, row: Row) -> int | None:
        """The row's machine, if the shop has it."""
        return _position(self._machines, self._table.text(row, "machine"))

    def crews(self, row: Row) -> list[list[str]]:
        """The shop's names for the row's workers, and for those of its set-up."""
        if "workers" not in self._shop.features:
            return [[], []]
        return [self._crew(self._table.text(row, role)) for role in CREWS]

    def _crew(self, text: str) -> list[str]:
        is_one = _position(self._workers, text) is not None
        names = filter(None, map(str.strip, [text] if is_one else text.split(CREW_JOINT)))
        found = (_find(self._workers, name, "the shop has no worker") for name in names)
        return [self._shop.resources[worker].name for worker in found]

    def level(self, row: Row, place: Place, machine: int, crews: Sequence[list[str]]) -> int:
        """The level that a row gives by its name, by its speed, or by both alike."""
        shop, table, option = self._shop, self._table, None
        if shop.measured is not None and crews[0]:
            step = shop.jobs[place[0]].steps[place[1]]
            option = shop.assignments_for(step, shop.machine_names[machine], 0, *crews)[0].option
        name, names = shop.describe(*place), level_names(shop, place, machine, option)
        candidates = list(range(len(names)))
        if stated := table.text(row, "level"):
            candidates = [_find(_lookup(tuple(names)), stated, f"{name} has no level")]
        if shop.speeds is not None and table.text(row, "speed"):
            speed, speeds = table.number(row, "speed"), shop.speeds[machine]
            candidates = [i for i in candidates if math.isclose(speeds[i], speed, rel_tol=1e-6)]
            if not candidates:
                at_level = f" at level {stated}; clear one of the two" if stated else ""
                raise RowFaultError(f"{name} cannot run at speed {speed:g}{at_level}")
        if len(candidates) > 1:
            raise RowFaultError(f"{name} needs a level or a speed that tells its levels apart")
        return candidates[0]


def _from_json(document: dict[str, Any], origin: Origin) -> ScheduleFile:
    check_format(document, FORMAT, VERSION, origin)
    values = Values(origin)
    records = values.items(values.field(document, "operations", None), "operations")
    for number, record in enumerate(records, 1):
        values.field(record, "job", f"record {number}")
    return _stating(table_of(records, origin), document, origin)


def _stating(table: Table, document: dict[str, Any], origin: Origin) -> ScheduleFile:
    try:
        units = units_from_json(document.get("units", {}))
    except ValueError as error:
        raise origin.error(None, str(error)) from None
    stated = {key: document[key] for key in ("idle", "objectives") if key in document}
    return ScheduleFile(table, time_unit=units.time, **stated)


@lru_cache(maxsize=256)  # Most operations have the same names for their levels.
def _lookup(names: tuple[str, ...]) -> dict[str, int]:
    """Each name's position: as exported, as it is, and as it may have been retyped or rewritten."""
    lookup: dict[str, int] = {}
    for respell in (name_key, lambda name: plain_decimal(name.strip()).lstrip("0") or "0"):
        count = Counter(spellings := [respell(name) for name in names])
        lookup |= {name: i for i, name in enumerate(spellings) if count[name] == 1}
    lookup |= {as_text(name).strip(): i for i, name in enumerate(names)}
    return lookup | {name.strip(): i for i, name in enumerate(names)}


def _find(lookup: dict[str, int], name: str, fault: str) -> int:
    if (found := _position(lookup, name)) is None:
        raise RowFaultError(f"{fault} {name!r}")
    return found


def _position(lookup: dict[str, int], name: str) -> int | None:
    if name in lookup:
        return lookup[name]
    return lookup.get(plain_decimal(name), lookup.get(name_key(name)))
