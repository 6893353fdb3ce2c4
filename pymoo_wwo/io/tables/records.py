"""A planner's table, column by column, once its units row and its totals are set aside."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile
from typing import TypeVar

from pymoo_wwo.io.errors import InputError
from pymoo_wwo.io.tables.columns import LISTS
from pymoo_wwo.io.tables.headers import Header, read_header
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.sheet import Cell, Sheet
from pymoo_wwo.io.tables.spelling import spellings, squeeze
from pymoo_wwo.io.tables.table import Row, Table, as_text, in_words
from pymoo_wwo.io.tables.vocabulary.cells import BLANKS, ERRORS, NO, NO_DATES
from pymoo_wwo.io.tables.vocabulary.headers import PIECES
from pymoo_wwo.io.tables.workbook_marks import Uncalculated

Value = TypeVar("Value")

_BLANKS, _ERRORS = frozenset(["", *BLANKS.split()]), frozenset(ERRORS.split())
_NO_DATE = re.compile(f"(?:{'|'.join(NO_DATES.split()).replace('-', '[-./]')})(?:$|[ T])")
_PIECES, _NO = spellings(PIECES), spellings(NO)


class Records(Table):
    """The rows of a table of one `kind`. `roles.read_records` fills in its `columns`.

    Attributes
    ----------
    body
        The rows that hold data.
    subheaders
        The rows between those and the header, such as one of units.
    unit_columns
        For a role, the column that gives its unit row by row.
    sources
        For a column that was made by joining others, those.
    remarks
        What was done to the table that a planner may want to know, but need not act on.
    carried
        For each label, the column that is carried into what people read.
    noted
        The unused columns that have had their warning.
    ticked
        The columns whose cells say whether their header belongs in a row's list.
    """

    def __init__(self, sheet: Sheet, kind: str) -> None:
        super().__init__(sheet)
        self.kind = kind
        self.columns: dict[str, int] = {}
        self.unit_columns: dict[str, int] = {}
        self.sources: dict[int, Sequence[int]] = {}
        self.remarks: list[str] = []
        self.carried: dict[str, int] = {}
        self.noted: set[int] = set()
        self.ticked: set[int] = set()
        self._lists: set[int] = set()
        self._cells: dict[int, list[Cell]] = {}
        self._texts: dict[int, list[str]] = {}
        self.headers = [read_header(text) for text in sheet.headers]
        rows = self.rows(may_be_empty=kind in ("changeovers", "downtime", "shifts", "resources"))
        self.body = [row for row in rows if not self._is_decoration(row)]
        self.subheaders = list(takewhile(self._continues_header, self.body[:3]))
        del self.body[: len(self.subheaders)]
        for row in self.subheaders:
            for i, cell in enumerate(row.cells[: len(self.headers)]):
                self.headers[i] = self.headers[i].with_remark(as_text(cell))

    def has(self, *roles: str) -> bool:
        """Whether any of the roles has a column."""
        return any(role in self.columns for role in roles)

    def require(self, *roles: str) -> None:
        """Refuse the table unless each role has a column."""
        if not all(map(self.has, roles)):
            raise self.sheet.missing_columns(*roles, found=list(self.columns))

    def header(self, role: str) -> Header:
        """The header of a role's column; an empty one if it has none."""
        return self.headers[self.columns[role]] if role in self.columns else read_header("")

    def title(self, role: str) -> str:
        """That header as messages quote it."""
        return repr(self.header(role).text)

    def error(self, row: int | None, cause: str) -> InputError:
        """An error in a row of the `body`, or else in the header."""
        return self.origin.error(self.sheet.header_line if row is None else self.line(row), cause)

    def line(self, row: int) -> int:
        """The number that the file has for a row of the `body`."""
        return self.body[row].line

    def where(self, row: int) -> str:
        """That number in words."""
        return self.origin.describe(self.line(row))

    def cells(self, column: int) -> list[Cell]:
        """A column's cells."""
        if column not in self._cells:
            self._cells[column] = self._gather(column)
        return self._cells[column]

    def drop(self, rows: set[int]) -> None:
        """Take rows out of the body."""
        self.body = [row for i, row in enumerate(self.body) if i not in rows]
        self._cells.clear()
        self._texts.clear()

    def ignore(self, role: str, reason: str) -> None:
        """Take a role from its column, with a note unless that is empty."""
        column = self.columns.pop(role)
        if any(self.texts(column)):
            cause = f"the column {self.headers[column].text!r} was ignored, since {reason}"
            self.origin.warn(self.sheet.header_line, cause)
        self.noted.add(column)

    def _gather(self, column: int) -> list[Cell]:
        if column in self.sources:
            parts = zip(*map(self._entries, self.sources[column]), strict=True)
            if column in self._lists:
                return ["|".join(filter(None, texts)) for texts in parts]
            # A workbook's date comes with a midnight, which a time of day beside it replaces.
            return [" ".join(texts).replace(" 00:00:00 ", " ").strip() for texts in parts]
        return [cells[column] if column < len(cells) else "" for _, cells in self.body]

    def _entries(self, column: int) -> list[str]:
        texts, header = self.texts(column), self.headers[column].text
        if column not in self.ticked:
            return texts
        return [header if text and squeeze(text) not in _NO else "" for text in texts]

    def texts(self, column: int) -> list[str]:
        """A column's cells as trimmed text, empty where they only mark that there is no value."""
        if column not in self._texts:
            cells = self.cells(column)
            texts = {cell: "" if is_blank(cell) else as_text(cell) for cell in set(cells)}
            self._texts[column] = [texts[cell] for cell in cells]
        return self._texts[column]

    def join(self, columns: Sequence[int], role: str) -> int:
        """A new column that has these side by side; as a list, if the role takes one."""
        if role in ("machine", "worker", "setup worker", *LISTS):
            self._lists.add(len(self.headers))
        self.headers.append(read_header("+".join(self.headers[i].text for i in columns)))
        self.sources[len(self.headers) - 1] = columns
        return len(self.headers) - 1

    def read(self, role: str, convert: Callable[[Cell, int], Value]) -> list[Value | None]:
        """Each row's converted cell, or None. `convert` gets each distinct cell, and its line."""
        if role not in self.columns:
            return [None] * len(self.body)
        cells = self.cells(self.columns[role])
        known: dict[Cell, Value | None] = {}
        for row, cell in zip(self.body, cells, strict=True):
            if cell not in known:
                self._refuse_failed_formula(cell, row.line, role)
                is_name = role == "job" and as_text(cell).isalpha()  # There may be a job "NA".
                known[cell] = None if is_blank(cell) and not is_name else convert(cell, row.line)
        return [known[cell] for cell in cells]

    def names(self, role: str, tidy: Callable[[str], str] = str) -> list[str | None]:
        """A role's cells as text."""
        return self.read(role, lambda cell, _: tidy(as_text(cell)))

    def measures(self, role: str, signed: bool = False) -> list[Measurement | None]:
        """A role's cells as numbers, with the unit of the cell, else of the row or the header."""
        unit = self.header(role).unit
        if role in self.unit_columns:
            found = self.read(role, lambda cell, line: self.measure(cell, line, role, signed))
            units = [
                read_header(f"({t})").unit or unit for t in self.texts(self.unit_columns[role])
            ]
            pairs = zip(found, units, strict=True)
            return [m and Measurement(m.value, m.unit or u) for m, u in pairs]

        def convert(cell: Cell, line: int) -> Measurement:
            value, own = self.measure(cell, line, role, signed)
            return Measurement(value, own or unit)

        return self.read(role, convert)

    def numbers(self, role: str) -> list[float | None]:
        """A role's cells as plain numbers. They may count pieces."""

        def convert(cell: Cell, line: int) -> float:
            number, _, word = as_text(cell).rpartition(" ")
            cell = number if squeeze(word) in _PIECES else cell
            if self.sheet.delimiter not in (",", ";") and isinstance(cell, str):
                self._refuse_unproven(cell.strip(), line)  # Counts are often a thousand.
            value, unit = self.measure(cell, line, role)
            if unit is not None:
                raise self._no_number(cell, line, role)
            return value

        return self.read(role, convert)

    def ratios(self, role: str) -> list[float | None]:
        """A role's cells as numbers without a unit. A workbook keeps 5% as 0.05."""

        def convert(cell: Cell, line: int) -> float:
            value, unit = self.measure(cell, line, role)
            if unit not in (None, "%"):
                raise self._no_number(cell, line, role)
            is_percentage = self.header(role).unit == "%" and (self.sheet.delimiter or value >= 1)
            return value / 100 if unit or is_percentage else value

        if self.header(role).unit not in (None, "%"):
            raise self.error(None, f"the {role} is a ratio, so {self.title(role)} takes no unit")
        return self.read(role, convert)

    def filled(self, role: str, values: Sequence[Value | None]) -> list[Value]:
        """The values of a role that every row needs."""
        found = [value for value in values if value is not None]
        if len(found) < len(values):
            raise self.missing(self.line(values.index(None)), role)
        return found

    def constant(
        self, role: str, values: Sequence[Value | None], rows: Iterable[int], owner: str
    ) -> Value | None:
        """A value that these rows may leave blank or repeat, but not change."""
        first = None
        for row in rows:
            if values[row] is not None:
                first = row if first is None else first
                if values[row] != values[first]:
                    texts = self.texts(self.columns[role])
                    raise self.error(
                        row,
                        f"{owner} has the {in_words(role)} {texts[row]} here, "
                        f"but {texts[first]} on {self.where(first)}",
                    )
        return None if first is None else values[first]

    @contextmanager
    def optional(self, role: str) -> Iterator[None]:
        """Around the reading of a column that a shop can do without: an error says how."""
        try:
            yield
        except InputError as error:
            raise self._with_way_out(error, role) from None

    def _with_way_out(self, error: InputError, role: str) -> InputError:
        remedy = f'; --column "{role}=" ignores the column'
        return InputError(str(error).removesuffix(remedy).removesuffix(".") + remedy)

    def _no_number(self, cell: Cell, line: int, role: str) -> InputError:
        error = super()._no_number(cell, line, role)
        is_optional = self.kind in ("operations", "routings", "orders") and role != "duration"
        return self._with_way_out(error, role) if is_optional else error

    def _data_rows(self) -> Iterable[Row]:
        return self.body

    def _continues_header(self, row: Row) -> bool:
        """Whether a row has only units."""
        texts = [as_text(cell).strip("[]()") for cell in row.cells if not is_blank(cell)]
        remarks = [read_header(f"({text})") for text in texts]
        return any(remark.unit or remark.format for remark in remarks) and all(
            (remark.unit or remark.format or squeeze(text) in _PIECES or not text.strip("-"))
            and not (text[:1].isdigit() and "/" not in text)
            for text, remark in zip(texts, remarks, strict=True)
        )

    def _is_decoration(self, row: Row) -> bool:
        """Whether a row is a ruled line, or the header again, as printed lists have them."""
        first = as_text(row.cells[0])
        if first and first != self.sheet.headers[0] and first[0] not in "-=_+":
            return False
        texts = [as_text(cell) for cell in row.cells]
        return texts == self.sheet.headers or bool(re.fullmatch(r"[-=_+|: ]{3,}", "".join(texts)))

    def _refuse_failed_formula(self, cell: Cell, line: int, role: str) -> None:
        if isinstance(cell, Uncalculated):
            raise self.origin.error(
                line,
                f"the {in_words(role)} {cell!r:.40} is not a number or a name, but a formula that "
                "was never calculated; recalculate and save the workbook",
            )
        if as_text(cell) in _ERRORS:
            raise self.origin.error(line, f"the {in_words(role)} is {cell}: a formula has failed")


def carried_down(values: Sequence[Value]) -> list[Value]:
    """The values, with each blank as the value above it."""
    found = list(values)
    for row in range(1, len(found)):
        found[row] = found[row] or found[row - 1]
    return found


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or says that it is."""
    if not isinstance(cell, str):
        return False
    return cell.strip().casefold() in _BLANKS or _NO_DATE.match(cell) is not None
