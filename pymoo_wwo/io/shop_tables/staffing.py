"""The columns that say who and what an operation needs besides its machine."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from pymoo_wwo.io.shop_tables.changed_options import with_options
from pymoo_wwo.io.shop_tables.machine_table import Fields, Listings
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.shop_tables.staff import NAMING_ROLES, StaffNames, says_skill
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import listed_keys, meanings, name_key, spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.cells import ANYONE, NO, NOBODY, YES
from pymoo_wwo.shop.job import Job, Option
from pymoo_wwo.support.wording import first_few

#: The field of `Option` for each role.
_FIELDS = {
    "worker": "worker",
    "crew": "crew",
    "setup worker": "setup_worker",
    "setup crew": "setup_crew",
    "tool": "tools",
}
_CREWS = {"worker": "crew", "setup worker": "setup crew"}
_NOBODY, _ANYONE = spellings(NOBODY), spellings(ANYONE)
_OPEN = ("",)  # stands for anyone, until all columns have shown who is a tool
_ANSWERS = meanings({1.0: YES, 0.0: NO})

Columns = dict[str, list[Any]]  # by role, with None for a blank


class Staffing:
    """Reads those columns in the tables of operations, and in those of machines.

    What an operation leaves blank is as its machine has it. Their tools add up.
    """

    def __init__(
        self, staff: StaffNames, operations: Sequence[Records], machines: Listings
    ) -> None:
        tables = [*operations, *(records for records, _ in machines)]
        for records in tables if not staff.is_listed else ():
            _leave_skills(records)
        self._columns = {records: _read(records, staff) for records in tables}
        for records, columns in self._columns.items():
            _name_anyone(records, columns, staff)
        self._anyone: tuple[str, ...] = ()
        self._operators: dict[str, str] = {}  # for a machine's key, the skill of that name
        if not any("worker" in columns for columns in self._columns.values()):
            self._anyone = _anyone(staff, self._columns)
            self._operators = _skills_called_after_machines(staff, tables)
        self._of_machine: dict[str, Fields] = {}
        for records, rows_of in machines:
            for name, rows in rows_of.items():
                stated = self._stated(records, rows, f"machine {name!r}")
                self._of_machine[name] = self._of_machine.get(name, {}) | stated
        self.is_needed = any(self._columns.values()) or bool(self._operators)

    def worker(self, records: Records, row: int) -> tuple[str, ...]:
        """Those of whom a row asks for any. Rows that differ in them are alternatives."""
        column = self._columns[records].get("worker")
        return tuple(sorted(column[row] or ())) if column else ()

    def fields(self, records: Records, rows: Sequence[int], machine: str, owner: str) -> Fields:
        """The arguments of `Option` for an operation with these rows."""
        if not self.is_needed:
            return {}
        return self._with_machine(self._stated(records, rows, owner), machine, records)

    def staffed(self, jobs: Sequence[Job], positions: SourcePositions) -> Sequence[Job]:
        """Jobs that came from no table, with what their machines need."""

        def staffed(option: Option) -> list[Option]:
            plain = Option(option.machine, 0)
            pairs = ((field, getattr(option, field)) for field in _FIELDS.values())
            own = {field: value for field, value in pairs if value != getattr(plain, field)}
            fields = self._with_machine(own, option.machine, next(iter(self._columns)))
            return [replace(option, **fields)]

        return with_options(jobs, staffed, positions) if self.is_needed else jobs

    def _stated(self, records: Records, rows: Sequence[int], owner: str) -> Fields:
        columns = self._columns[records].items()
        found = {_FIELDS[r]: records.constant(r, column, rows, owner) for r, column in columns}
        return {field: value for field, value in found.items() if value is not None}

    def _with_machine(self, own: Fields, machine: str, records: Records) -> Fields:
        general = self._of_machine.get(machine, {})
        tools = tuple(dict.fromkeys(own.get("tools", ()) + general.get("tools", ())))
        fields = general | own | {"tools": tools}
        if self._operators and (skill := self._operators.get(name_key(machine))):
            fields.setdefault("worker", (skill,))
        if "worker" in fields:
            return fields
        crew, setup_crew = fields.pop("crew", None), fields.pop("setup_crew", None)
        if self._anyone and crew:
            fields |= {"worker": self._anyone, "crew": crew}
        elif self._anyone and setup_crew:
            fields.setdefault("setup_worker", self._anyone)
        elif crew:
            records.warn_once("an operation that has a crew but no worker was taken as unattended")
        if "worker" in fields or "setup_worker" in fields:
            fields["setup_crew"] = setup_crew
        return fields


def _leave_skills(records: Records) -> None:
    """Without a table of resources, nothing says who has a skill."""
    for role in (r for r in _CREWS if records.has(r) and says_skill(records.header(r).text)):
        records.ignore(role, "nothing says who has each skill: list the people with --resources")


def _name_anyone(records: Records, columns: Columns, staff: StaffNames) -> None:
    """Put all workers in place of a word such as "anyone"."""
    names = tuple(worker.name for worker in staff.workers())
    for role in (role for role in _CREWS if _OPEN in columns.get(role, ())):
        row = columns[role].index(_OPEN)
        cell = records.names(role)[row]
        if not names:
            raise records.error(row, f"nothing says who {cell!r} may be: give --resources")
        records.warn_once(f"{cell!r} was read as any of {first_few(names)}")
        columns[role] = [names if own == _OPEN else own for own in columns[role]]


def _skills_called_after_machines(staff: StaffNames, tables: Sequence[Records]) -> dict[str, str]:
    """Where no column names workers, the resources may say who can operate which machine."""
    if not (skills := staff.having_skills()):
        return {}
    machines = listed_keys(cell for records in tables for cell in records.names("machine") if cell)
    found = {name_key(skill): skill for skill in skills if name_key(skill) in machines}
    if found:
        tables[0].warn_once(
            f"work on {first_few([*found.values()])} needs one of the people whom the resources "
            "list for that machine"
        )
    return found


def _anyone(staff: StaffNames, tables: Mapping[Records, Columns]) -> tuple[str, ...]:
    """Where no column names workers, a crew is drawn from all who are listed."""
    names = tuple(worker.name for worker in staff.workers() if staff.knows(worker.name))
    has_setters = any("setup worker" in columns for columns in tables.values())
    for records, columns in tables.items():
        for role in [r for r in _CREWS.values() if r in columns]:
            if names:
                records.warn_once(
                    f"no column names a worker, so a crew may be any of {first_few(names)}"
                )
            elif role == "crew" or not has_setters:
                del columns[role]
                records.ignore(role, "nothing says how many people there are: give --resources")
    return names


def _read(records: Records, staff: StaffNames) -> Columns:
    columns: Columns = {}
    for role in filter(records.has, _CREWS.values()):
        with records.optional(role):
            columns[role] = _crews(records, role)
    for role in filter(records.has, NAMING_ROLES):
        with records.optional(role):
            columns[role] = _names(records, role, staff, columns)
    return {role: cells for role, cells in columns.items() if set(cells) - {None}}


def _names(records: Records, role: str, staff: StaffNames, columns: Columns) -> list[Any]:
    """Each row's names. A cell that asks for several people at once also gives the crew."""
    known: dict[str, tuple[tuple[str, ...], bool]] = {}
    found: list[tuple[str, ...] | None] = []
    for row, cell in enumerate(records.names(role)):
        if cell is None:
            found.append(None)
            continue
        if cell not in known and _is_placeholder(cell, role) and not staff.knows(cell):
            records.warn_once(f"{cell!r} under {records.title(role)} was read as an empty cell")
            known[cell] = (), False
        elif cell not in known and _is_open(cell, role) and not staff.knows(cell):
            known[cell] = _OPEN, False
        elif cell not in known:
            known[cell] = staff.in_cell(records, role, row, cell)
        names, are_all = known[cell]
        found.append(names or None)
        if are_all:
            crews = columns.setdefault(_CREWS[role], [None] * len(records.body))
            if crews[row] not in (None, len(names)):
                cause = f"{cell!r} names {len(names)} people, but the crew is {crews[row]:g}"
                raise records.error(row, cause)
            crews[row] = len(names)
    return found


def _is_open(cell: str, role: str) -> bool:
    return role != "tool" and (cell == "*" or squeeze(cell) in _ANYONE)


def _is_placeholder(cell: str, role: str) -> bool:
    return squeeze(cell) in _NOBODY or (role == "tool" and cell.casefold() in ("0", "no"))


def _crews(records: Records, role: str) -> list[float | None]:
    """Each row's number of people. Yes is one, and no is none."""
    words = records.names(role, squeeze)
    if _ANSWERS.keys() >= set(filter(None, words)) and any(w.isalpha() for w in words if w):
        return [_ANSWERS.get(word or "") for word in words]
    return records.ratios(role)
