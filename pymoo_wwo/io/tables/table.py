"""Reads the rows under a sheet's header as names and numbers."""

import math
import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple

from pymoo_wwo.io.errors import MAX_COLUMNS, MAX_ROWS
from pymoo_wwo.io.tables.columns import ROLES, UNMODELLED, spelling_and_unit
from pymoo_wwo.io.tables.numbers import decimal_mark, is_ambiguous, parse_number, plain_decimal
from pymoo_wwo.io.tables.sheet import Cell, Sheet

_NUMERIC_ROLES = ("duration", "release", "speed", "power", "idle", "energy", "start", "end")
_WORDS = {"idle": "idle power", "release": "release time"}


class Row(NamedTuple):
    """A row's cells, and where it stands."""

    line: int
    cells: Sequence[Cell]


class Table:
    """The rows of a sheet, whose cells are asked for by the role of their column."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.origin = sheet, sheet.origin
        self._warned: set[str] = set()
        if len(sheet.headers) > MAX_COLUMNS:
            raise self.origin.error(
                sheet.header_line, f"there are more columns than the limit of {MAX_COLUMNS:,}"
            )

    def rows(self) -> Iterator[Row]:
        """The rows under the header that hold anything but a comment."""
        width, count = len(self.sheet.headers), 0
        for line, cells in self.sheet.grid():
            if line > MAX_ROWS:
                raise self.origin.error(line, f"there are more rows than the limit of {MAX_ROWS:,}")
            filled = [cell for cell in cells if type(cell) is float or str(cell).strip()]
            is_comment = len(filled) == 1 and str(cells[0]).startswith("#")
            if line <= (self.sheet.header_line or 0) or not filled or is_comment:
                continue
            count += 1
            if count == 1:
                width = max(width, len(cells))
            beyond = cells[len(self.sheet.headers) :]
            if self.sheet.delimiter and (len(cells) > width or "".join(map(str, beyond)).strip()):
                raise self.origin.error(
                    line,
                    f"the row has {len(cells)} cells, the header {len(self.sheet.headers)}; "
                    f"a value that holds {self.sheet.delimiter!r} needs quotation marks",
                )
            yield Row(line, cells)
        if count == 0:
            raise self.origin.error(self.sheet.header_line, "no rows follow the header")

    def text(self, row: Row, role: str) -> str:
        """A cell as trimmed text; empty if the table has no such column."""
        cell = self._cell(row, role)
        return f"{cell:.15g}" if isinstance(cell, float) else cell.strip()

    def name(self, row: Row, role: str) -> str:
        """A cell as text that is not empty."""
        if name := self.text(row, role):
            return name
        raise self.origin.error(row.line, f"the {_WORDS.get(role, role)} is missing")

    def key(self, row: Row, role: str) -> str:
        """Like `name`, for names that are often numbers."""
        return plain_decimal(self.name(row, role))

    def number(self, row: Row, role: str, signed: bool = False) -> float:
        """A cell as a finite number, which unless `signed` is not negative."""
        cell, what = self._cell(row, role), _WORDS.get(role, role)
        if isinstance(cell, float):
            value: float | None = cell
        elif cell.isascii() and cell.isdigit():
            value = float(cell)
        else:
            text = self.name(row, role).replace("\u2212", "-")
            value = parse_number(text, self._mark_for(text, row))
        if value is None or not math.isfinite(value):
            hint = "; recalculate and save the workbook" if str(cell).startswith("=") else ""
            raise self.origin.error(row.line, f"the {what} {cell!r:.40} is not a number{hint}")
        if value < 0 and not signed:
            raise self.origin.error(row.line, f"the {what} {value:g} is negative")
        return value

    def note_constant(
        self, row: Row, role: str, owner: str, known: dict[str, tuple[float, int]], key: str
    ) -> None:
        """Record, with its line, a value that may be left blank or repeated, but not changed."""
        if self.text(row, role):
            value = self.number(row, role)
            first, line = known.setdefault(key, (value, row.line))
            if first != value:
                raise self.origin.error(
                    row.line,
                    f"{owner} has the {_WORDS[role]} {value:g} here, "
                    f"but {first:g} on {self.origin.describe(line)}",
                )

    def check_same_unit(self, role: str, other: str) -> None:
        """Refuse two columns that must share a unit, and whose headers say that they do not."""
        if self.sheet.has(role, other):
            headers = [self.sheet.headers[self.sheet.columns[r]] for r in (role, other)]
            units = {spelling_and_unit(header)[1] for header in headers}
            if len(units - {None}) > 1:
                raise self.origin.error(
                    self.sheet.header_line,
                    f"{headers[0]!r} and {headers[1]!r} differ in unit; none is converted",
                )

    def warn_of_unused(self, *roles: str) -> None:
        """Warn of columns that are not modelled, or that look like one of these missing roles."""
        wanted = {
            spelling: role
            for spelling, claims in ROLES.items()
            for role, _ in claims
            if role in roles and not self.sheet.has(role)
        }
        for index, header in enumerate(self.sheet.headers):
            if index in self.sheet.columns.values():
                continue
            spelling, line = spelling_and_unit(header)[0], self.sheet.header_line
            for what, beginnings in UNMODELLED.items():
                if spelling.startswith(beginnings):
                    self.origin.warn_unmodelled(line, f"{what} ({header!r})")
            close = get_close_matches(spelling, wanted, 1, 0.85) or [
                role
                for role in roles
                if role in wanted and role != "operation" and role in spelling
            ]
            if close:
                self.origin.warn(
                    line,
                    f"the column {header!r} was ignored; to use it, call it {wanted[close[0]]}",
                )

    def warn_once(self, cause: str) -> None:
        """Warn of something that holds for the whole table."""
        if cause not in self._warned:
            self._warned.add(cause)
            self.origin.warn(None, cause)

    def _cell(self, row: Row, role: str) -> Cell:
        sheet = self.sheet
        if role in sheet.rivals:
            first, second = (sheet.headers[found[role]] for found in (sheet.columns, sheet.rivals))
            raise self.origin.error(
                sheet.header_line, f"both {first!r} and {second!r} could be the {role}: rename one"
            )
        index = sheet.columns.get(role, len(row.cells))
        return row.cells[index] if index < len(row.cells) else ""

    def _mark_for(self, text: str, row: Row) -> str:
        """The decimal mark that the table's other numbers prove, or else its delimiter implies."""
        if self._proven_mark or not is_ambiguous(text):
            return self._proven_mark or "."
        implied = "," if self.sheet.delimiter == ";" else "."
        if implied not in text:
            raise self.origin.error(
                row.line,
                f"{text!r} could be a decimal or a thousands separator: write it as "
                f"{re.sub('[.,]', '', text)} or as {re.sub('[.,]', implied, text)}",
            )
        return implied

    @cached_property
    def _proven_mark(self) -> str | None:
        indices = [self.sheet.columns[role] for role in _NUMERIC_ROLES if self.sheet.has(role)]
        first: tuple[str, int] | None = None
        for row in self.rows():
            cells = (row.cells[i] for i in indices if i < len(row.cells))
            for cell in cells:
                if isinstance(cell, str) and (mark := decimal_mark(cell.strip())):
                    first = first or (mark, row.line)
                    if mark != first[0]:
                        raise self.origin.error(
                            row.line,
                            f"{cell.strip()!r} has the decimal mark {mark!r}, "
                            f"but {self.origin.describe(first[1])} has {first[0]!r}",
                        )
        return first[0] if first else None
