"""A grid of cells whose header has been found, and CSV text as such a grid."""

import csv
import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice

from pymoo_wwo.io.errors import MAX_COLUMNS, InputError, Origin
from pymoo_wwo.io.tables.columns import KINDS, claims, roles_of
from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.spelling import name_key

Cell = str | float
HeaderScore = Callable[[list[str]], int]
NumberedRows = Callable[[], Iterator[tuple[int, Sequence[Cell]]]]

HEADER_SEARCH = 100  # rows


class Sheet:
    """Numbered rows of cells. The header is the first of those that name the most known columns.

    Parameters
    ----------
    delimiter
        None in a workbook.
    named
        The `name_key` of headers that count as known, because the user chose them.
    score
        Rates a row as the header, in place of counting the columns that a shop's tables have.

    Attributes
    ----------
    columns
        The index of the column that plays each of the general roles, by its header alone.
    n_known, n_chosen
        How many of its headers are known (or its `score`), and how many by the user's choice.
    most_rows
        A bound on its length, where one is cheap.
    hidden, hidden_lines
        Whether a workbook hides it, and which of its rows.
    """

    def __init__(
        self,
        grid: NumberedRows,
        origin: Origin,
        title: str = "",
        delimiter: str | None = None,
        named: frozenset[str] = frozenset(),
        score: HeaderScore | None = None,
    ) -> None:
        self.grid, self.origin, self.title, self.delimiter = grid, origin, title, delimiter
        self.most_rows = math.inf
        self.hidden = False
        self.hidden_lines: frozenset[int] = frozenset()
        self.header_line: int | None = None
        self.headers: list[str] = []
        self.n_known = 0
        for line, cells in self.top():
            if (count := score(cells) if score else _count_known(cells, named)) > self.n_known:
                self.header_line, self.headers, self.n_known = line, cells, count
        self.n_chosen = sum(name_key(header) in named for header in self.headers)
        self.columns, self.rivals = _general_roles(self.headers)

    def top(self) -> Iterator[tuple[int, list[str]]]:
        """The rows among which the header must be, as trimmed text."""
        for line, cells in islice(self.grid(), HEADER_SEARCH):
            yield line, [str(cell).strip() for cell in cells[: MAX_COLUMNS + 1]]

    @property
    def has_header(self) -> bool:
        """Whether this is meant as a table, rather than as plain text with a telling comment."""
        words = {header.casefold().strip("# ") for header in self.headers}
        if len(self.columns) < 2 or {"jobs", "machines"} <= words:
            return False
        below = (cells for line, cells in self.grid() if cells and line > (self.header_line or 0))
        return not self.headers[0].startswith("#") or len(next(below, ())) > 1

    def has(self, *roles: str) -> bool:
        """Whether there is a column for each role."""
        return all(role in self.columns for role in roles)

    def missing_columns(self, *roles: str, found: Sequence[str] | None = None) -> InputError:
        """The error for a header that lacks some of these roles. With `found`, it has a remedy."""
        missing = [role for role in roles if role not in (self.columns if found is None else found)]
        line, headers = self.header_line, self.headers
        if self.n_known < 2:
            line, headers = max(self.top(), key=lambda row: len(row[1]), default=(None, []))
        shown = ", ".join(repr(header[:30]) for header in headers[:40] if header)
        return self.origin.error(
            line,
            f"there is no column for the {' or '.join(missing)}; the header must name "
            + ", ".join(roles)
            + (f", but has {shown}" if shown else "")
            + ("" if found is None else f'. Say which it is with --column "{missing[0]}=HEADER"'),
        )


def csv_sheet(
    text: str, origin: Origin, named: frozenset[str] = frozenset(), score: HeaderScore | None = None
) -> Sheet:
    """CSV text, split at the delimiter that gives the best header, or else splits the most rows."""
    start = _start_of(text)
    trials = {
        mark: Sheet(
            partial(_csv_rows, start, mark, origin, strict=False), origin, named=named, score=score
        )
        for mark in "\t;,|"
    }

    def merit(delimiter: str) -> tuple[int, int, bool]:
        sheet = trials[delimiter]
        n_split = sum(len(cells) > 1 for _, cells in sheet.grid())
        return max(sheet.n_known, 1), n_split, n_split == 0 and delimiter == ","

    delimiter = max(trials, key=merit)
    sheet = trials[delimiter]
    sheet.grid, sheet.delimiter = (
        partial(_csv_rows, text, delimiter, origin, strict=True),
        delimiter,
    )
    sheet.most_rows = text.count("\n") + 1
    return sheet


def _start_of(text: str) -> str:
    return "".join(
        line[:20_000].rstrip("\n") + "\n" for line in islice(_lines(text), HEADER_SEARCH)
    )


def _lines(text: str) -> Iterator[str]:
    return (match.group() for match in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _csv_rows(
    text: str, delimiter: str, origin: Origin, strict: bool
) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows of CSV text. Unless `strict`, a fault just ends them."""
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if strict and reader.line_num > line and _swallows_rows(cells, delimiter):
                raise origin.error(line, "a quotation mark is not closed")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise origin.error(line, f"this is not valid CSV: {error}") from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a quoted cell runs on over a line that has a row's cells, with a number in one."""
    lines = (line for cell in cells for line in cell.split("\n")[1:])
    return any(
        len(parts) >= max(len(cells), 3) and any(part.strip()[:1].isdigit() for part in parts)
        for parts in (line.split(delimiter) for line in lines)
    )


def _count_known(cells: list[str], named: frozenset[str]) -> int:
    """How many different known headers a row has."""
    texts = {cell for cell in cells if cell}
    chosen = {text for text in texts if named and name_key(text) in named}
    # Names such as J12 are many, and would only fill the caches.
    headers = [read_header(t) for t in texts - chosen if not (t[0].isdigit() or t[-1].isdigit())]
    known = ({role for header in headers for role in roles_of(header, kind)} for kind in KINDS)
    return len(chosen) + min(len(headers), max(map(len, known)))


def _general_roles(headers: list[str]) -> tuple[dict[str, int], dict[str, int]]:
    """The best column for each role, and any second one with an equal claim."""
    columns: dict[str, int] = {}
    rivals: dict[str, int] = {}
    for role, found in claims([read_header(header) for header in headers], "general").items():
        free = [claim for claim in found if claim.column not in columns.values()]
        if free:
            columns[role] = free[0].column
        if len(free) > 1 and free[0][:2] == free[1][:2]:
            rivals[role] = free[1].column
    return columns, rivals
