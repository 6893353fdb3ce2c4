"""Reads the rows under a sheet's header as names and numbers."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from pymoo_wwo.io.errors import MAX_COLUMNS, MAX_ROWS, InputError
from pymoo_wwo.io.tables.columns import NAMING
from pymoo_wwo.io.tables.measures import Measurement, number_in, parse_measure
from pymoo_wwo.io.tables.numbers import decimal_mark, is_ambiguous, plain_decimal
from pymoo_wwo.io.tables.sheet import Cell, Sheet
from pymoo_wwo.io.tables.spelling import narrow

_WORDS = {
    "release": "release time",
    "due": "due date",
    "setup": "set-up time",
    "every": "period",
    "from": "family before",
    "to": "family after",
}


class Row(NamedTuple):
    """A row's cells, and where it stands."""

    line: int
    cells: Sequence[Cell]


def in_words(role: str) -> str:
    """A role as messages name it."""
    return _WORDS.get(role, role)


def as_text(cell: Cell) -> str:
    """A cell as trimmed text."""
    return f"{cell:.15g}" if isinstance(cell, float) else cell.strip()


class Table:
    """The rows of a sheet, whose cells are asked for by the role of their column."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.origin = sheet, sheet.origin
        self.columns = sheet.columns
        self._warned: set[str] = set()
        if len(sheet.headers) > MAX_COLUMNS:
            raise self.origin.error(
                sheet.header_line, f"there are more columns than the limit of {MAX_COLUMNS:,}"
            )

    def rows(self, may_be_empty: bool = False) -> Iterator[Row]:
        """The rows under the header that hold anything but a comment."""
        n_headers, first = len(self.sheet.headers), (self.sheet.header_line or 0) + 1
        width, count = n_headers, 0
        for line, cells in self.sheet.grid():
            if line > MAX_ROWS:
                raise self.origin.error(line, f"there are more rows than the limit of {MAX_ROWS:,}")
            if line < first or not _holds_data(cells):
                continue
            count += 1
            if count == 1:
                width = max(width, len(cells))
            if len(cells) > n_headers and self.sheet.delimiter:
                self._refuse_spill(line, cells, width)
            yield Row(line, cells)
        if count == 0 and not may_be_empty:
            raise self.origin.error(self.sheet.header_line, "no rows follow the header")

    def text(self, row: Row, role: str) -> str:
        """A cell as trimmed text; empty if the table has no such column."""
        return as_text(self._cell(row, role))

    def name(self, row: Row, role: str) -> str:
        """A cell as text that is not empty."""
        if name := self.text(row, role):
            return name
        raise self.missing(row.line, role)

    def key(self, row: Row, role: str) -> str:
        """Like `name`, for names that are often numbers."""
        return plain_decimal(self.name(row, role))

    def number(self, row: Row, role: str, signed: bool = False) -> float:
        """A cell as a finite number without a unit, which unless `signed` is not negative."""
        self.name(row, role)
        value, unit = self.measure(self._cell(row, role), row.line, role, signed)
        if unit is not None:
            raise self._no_number(self._cell(row, role), row.line, role)
        return value

    def measure(self, cell: Cell, line: int, role: str, signed: bool = False) -> Measurement:
        """A cell as a finite number, with any unit that it has."""
        if isinstance(cell, float) or (cell.isascii() and cell.isdigit()):
            found: Measurement | None = Measurement(float(cell))
        else:
            text = narrow(cell).strip()
            found = parse_measure(text, self.mark_for(number_in(text), line))
        if found is None or not math.isfinite(found.value):
            raise self._no_number(cell, line, role)
        if found.value < 0 and not signed:
            raise self.origin.error(line, f"the {in_words(role)} {found.value:g} is negative")
        return found

    def missing(self, line: int, role: str) -> InputError:
        """The error for an empty cell."""
        return self.origin.error(line, f"the {in_words(role)} is missing")

    def warn_once(self, cause: str) -> None:
        """Warn of something that holds for the whole table."""
        if cause not in self._warned:
            self._warned.add(cause)
            self.origin.warn(None, cause)

    def _no_number(self, cell: Cell, line: int, role: str) -> InputError:
        hint = "; recalculate and save the workbook" if str(cell).startswith("=") else ""
        return self.origin.error(line, f"the {in_words(role)} {cell!r:.40} is not a number{hint}")

    def _refuse_spill(self, line: int, cells: Sequence[Cell], width: int) -> None:
        n_headers = len(self.sheet.headers)
        if len(cells) > width or "".join(map(str, cells[n_headers:])).strip():
            raise self.origin.error(
                line,
                f"the row has {len(cells)} cells, the header {n_headers}; "
                f"a value that holds {self.sheet.delimiter!r} needs quotation marks",
            )

    def _cell(self, row: Row, role: str) -> Cell:
        sheet = self.sheet
        if role in sheet.rivals:
            first, second = (sheet.headers[found[role]] for found in (sheet.columns, sheet.rivals))
            raise self.origin.error(
                sheet.header_line, f"both {first!r} and {second!r} could be the {role}: rename one"
            )
        index = self.columns.get(role, len(row.cells))
        return row.cells[index] if index < len(row.cells) else ""

    def mark_for(self, text: str, line: int) -> str:
        """The decimal mark that the table's other numbers prove, or else its delimiter implies."""
        if self._proven_mark or not is_ambiguous(text):
            return self._proven_mark or "."
        implied = "," if self.sheet.delimiter == ";" else "."
        if implied not in text:
            self._refuse_unproven(text, line)
        return implied

    def _refuse_unproven(self, text: str, line: int) -> None:
        if is_ambiguous(text) and not self._proven_mark:
            mark = "," if self.sheet.delimiter == ";" else "."
            decimal = f"{float(text.replace(',', '.')):g}".replace(".", mark)
            raise self.origin.error(
                line,
                f"{text!r} could be a decimal or a thousands separator: write it as "
                f"{re.sub('[.,]', '', text)} or as {decimal}",
            )

    def _number_in(self, text: str) -> str:
        return number_in(narrow(text).strip())

    def _data_rows(self) -> Iterable[Row]:
        return self.rows()

    @cached_property
    def _proven_mark(self) -> str | None:
        indices = [index for role, index in self.columns.items() if role not in NAMING]
        first: tuple[str, int] | None = None
        seen: set[Cell] = set()
        for line, cells in self._data_rows():
            for cell in [cells[i] for i in indices if i < len(cells) and cells[i] not in seen]:
                seen.add(cell)
                if isinstance(cell, str) and (mark := decimal_mark(self._number_in(cell))):
                    first = first or (mark, line)
                    if mark != first[0]:
                        raise self.origin.error(
                            line,
                            f"{cell.strip()!r} has the decimal mark {mark!r}, "
                            f"but {self.origin.describe(first[1])} has {first[0]!r}",
                        )
        return first[0] if first else None


def _holds_data(cells: Sequence[Cell]) -> bool:
    first = str(cells[0]).strip() if cells else ""
    return bool(first and first[0] != "#") or any(str(cell).strip() for cell in cells[1:])
