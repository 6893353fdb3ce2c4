"""A grid of cells whose header has been found, and CSV text as such a grid."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice

from pymoo_wwo.io.errors import MAX_COLUMNS, InputError, Origin
from pymoo_wwo.io.tables.columns import ROLES, spelling_and_unit

Cell = str | float
Grid = Callable[[], Iterator[tuple[int, Sequence[Cell]]]]

_HEADER_SEARCH = 100  # rows


class Sheet:
    """Numbered rows of cells. The header is the first of those that name the most known columns.

    Attributes
    ----------
    columns
        The index of the column that plays each role.
    delimiter
        None in a workbook.
    """

    def __init__(
        self, grid: Grid, origin: Origin, title: str = "", delimiter: str | None = None
    ) -> None:
        self.grid, self.origin, self.title, self.delimiter = grid, origin, title, delimiter
        self.header_line: int | None = None
        self.headers: list[str] = []
        self.columns: dict[str, int] = {}
        self.rivals: dict[str, int] = {}  # A second column with an equal claim to a role.
        for line, cells in islice(grid(), _HEADER_SEARCH):
            headers = [str(cell).strip() for cell in cells[: MAX_COLUMNS + 1]]
            columns, rivals = _roles(headers)
            if len(columns) > len(self.columns):
                self.header_line, self.headers = line, headers
                self.columns, self.rivals = columns, rivals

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

    def has_any(self, *roles: str) -> bool:
        """Whether there is a column for any of the roles."""
        return any(role in self.columns for role in roles)

    def missing_columns(self, *roles: str) -> InputError:
        """The error for a header that lacks some of these roles."""
        missing = " or ".join(role for role in roles if role not in self.columns)
        found = ", ".join(repr(header[:30]) for header in self.headers[:20] if header)
        return self.origin.error(
            self.header_line,
            f"there is no column for the {missing}; the header must name {', '.join(roles)}"
            + (f", but has {found}" if found else ""),
        )


def csv_sheet(text: str, origin: Origin) -> Sheet:
    """CSV text, split at the delimiter that gives the best header."""
    start = _start_of(text)
    trials = {
        delimiter: Sheet(partial(_rows, start, delimiter, origin, strict=False), origin)
        for delimiter in ",;\t|"
    }
    delimiter = max(trials, key=lambda delimiter: len(trials[delimiter].columns))
    sheet = trials[delimiter]
    sheet.grid, sheet.delimiter = partial(_rows, text, delimiter, origin, strict=True), delimiter
    return sheet


def _start_of(text: str) -> str:
    return "".join(
        line[:20_000].rstrip("\n") + "\n" for line in islice(_lines(text), _HEADER_SEARCH)
    )


def _lines(text: str) -> Iterator[str]:
    return (match.group() for match in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _rows(
    text: str, delimiter: str, origin: Origin, strict: bool
) -> Iterator[tuple[int, list[str]]]:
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
    """Whether a quoted cell runs on over a line that has as many cells as a row."""
    return any(
        part.count(delimiter) >= max(len(cells) - 1, 2)
        for cell in cells
        for part in cell.split("\n")[1:]
    )


def _roles(headers: list[str]) -> tuple[dict[str, int], dict[str, int]]:
    claims: dict[str, list[tuple[int, int]]] = {}
    for index, header in enumerate(headers):
        for role, rank in ROLES.get(spelling_and_unit(header)[0], ()):
            claims.setdefault(role, []).append((rank, index))
    columns: dict[str, int] = {}
    rivals: dict[str, int] = {}
    for role in sorted(
        claims, key=lambda role: role != "job"
    ):  # "Order" is the job if none else is.
        free = sorted(claim for claim in claims[role] if claim[1] not in columns.values())
        if free:
            columns[role] = free[0][1]
        if len(free) > 1 and free[0][0] == free[1][0]:
            rivals[role] = free[1][1]
    return columns, rivals
