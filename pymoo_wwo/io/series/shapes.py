"""Brings a file to the one shape that the reader takes: a header, and a dated row for each slot."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from pymoo_wwo.io.series.headers import TIMED, is_date_format, time_role
from pymoo_wwo.io.series.power_columns import power_columns
from pymoo_wwo.io.series.publishers import publisher_of
from pymoo_wwo.io.series.stamps import split_range
from pymoo_wwo.io.tables.dates import is_date, parse_time_of_day
from pymoo_wwo.io.tables.sheet import Cell, HeaderScore, NumberedRows, Sheet
from pymoo_wwo.io.tables.spelling import meanings, squeeze
from pymoo_wwo.io.tables.table import as_text
from pymoo_wwo.io.tables.vocabulary.series import DATE_PARTS

_DATE_PARTS = meanings(DATE_PARTS)
_NO_YEAR = re.compile(r"(\d\d?/\d\d?|\d\d?\.\d\d?\.|[^\W\d]{3,9} \d\d?),? +(\d\d?:\d\d.*)")
_LEAP_DAY = re.compile(r"(?i)0?2/29|29[/.]0?2\b|feb\w* 29")


class Shaped(NamedTuple):
    """A sheet, and what was learnt while it got its shape.

    Attributes
    ----------
    value
        The header of the values, where the shape leaves no doubt.
    date_order
        As the header states it.
    has_year
        False if the year of its dates was made up here, so that they can be read.
    """

    sheet: Sheet
    remarks: tuple[str, ...] = ()
    value: str = ""
    date_order: str | None = None
    has_year: bool = True


def headed(sheet: Sheet, line: int, headers: list[str], grid: NumberedRows | None = None) -> Sheet:
    """A sheet with these headers above the rows that follow a line."""
    new = Sheet(grid or sheet.grid, sheet.origin, sheet.title, sheet.delimiter, score=lambda _: 0)
    new.header_line, new.headers, new.n_known = line, headers, TIMED
    return new


def rows_below(sheet: Sheet) -> Iterator[tuple[int, Sequence[Cell]]]:
    """The rows under the header that are not empty."""
    first = sheet.header_line or 0
    return ((line, cells) for line, cells in sheet.grid() if line > first and any(cells))


def with_header(sheet: Sheet) -> Shaped:
    """Name the columns of a file that has no header, or whose header stands in a stack of rows."""
    top = [(line, cells) for line, cells in sheet.top() if any(cells)]
    for i, (line, units) in enumerate(top):
        if is_date_format(units[0]) and len(units) > 1:
            order = {"d": "dmy", "t": "dmy", "m": "mdy"}.get(units[0][0].lower())
            headers = _stacked([cells for _, cells in top[:i]], units)
            return Shaped(headed(sheet, line, headers), date_order=order)
    # Above the rows of such a file there may be titles, but nothing as wide as they are.
    first = next((i for i, (_, cells) in enumerate(top) if _is_dated(cells[0])), None)
    if sheet.n_known >= TIMED or first is None:
        return Shaped(sheet)
    line, cells = top[first]
    if any(sum(map(bool, above)) >= sum(map(bool, cells)) for _, above in top[:first]):
        return Shaped(sheet)
    if publisher_of(" ".join(top[0][1])).name:
        return Shaped(sheet)
    return Shaped(headed(sheet, line - 1, _made_up(cells)), ("the file has no header",))


def _stacked(above: list[list[str]], units: list[str]) -> list[str]:
    """Each column's name from further up, with its unit. Equal ones are numbered."""
    rows = publisher_of(" ".join(cell for cells in above for cell in cells)).names_above
    names = above[-rows] if 0 < rows <= len(above) else []
    headers = ["time"]
    for column, unit in enumerate(units[1:], 1):
        name = names[column] if column < len(names) else ""
        name += f" {column + 1}" * (names.count(name) > 1)
        headers.append(f"{name} [{unit.strip('[]')}]" if name and unit else name or unit)
    return headers


def _is_dated(text: str) -> bool:
    return is_date(split_range(text)[0]) or _NO_YEAR.fullmatch(text) is not None


def _made_up(cells: list[str]) -> list[str]:
    """Headers for a row's cells. Of two times, the second is the end."""
    timed = [i for i, cell in enumerate(cells) if re.search(r"\d:\d\d", cell)]
    times = [i for i in timed if _is_dated(cells[i]) or parse_time_of_day(cells[i]) is not None]
    dates = [i for i, cell in enumerate(cells) if i not in timed and _is_dated(cell)]
    is_split = len(times) > 1 and _is_dated(cells[times[0]]) and not _is_dated(cells[times[1]])
    if is_split and cells[times[0]].endswith(" 00:00:00"):  # A workbook's date has a midnight.
        dates, times = [times[0], *dates], times[1:]
    names = dict(zip(times, ("start", "end") if len(times) > 1 else ("time",), strict=False))
    names |= dict(zip(dates, ("date", "end date"), strict=False))
    return [names.get(i, f"column {i + 1}") for i in range(len(cells))]


def one_block(shaped: Shaped, role: str, score: HeaderScore, choices: list[str]) -> Shaped:
    """Of blocks under different headers, keep those of one. A choice of it leaves `choices`."""
    sheet = shaped.sheet
    starts, has_begun = {sheet.header_line or 0: sheet.headers}, False
    for line, cells in rows_below(sheet):
        if any(as_text(cell)[:1].isdigit() for cell in cells):
            has_begun = True
        elif has_begun and score(texts := [as_text(cell) for cell in cells]) >= TIMED:
            starts[line] = texts
    kinds = {line: squeeze(" ".join(own[:2])) for line, own in starts.items()}
    firsts = {kind: line for line, kind in reversed(kinds.items())}
    blocks = {" ".join(" ".join(starts[line]).split()): line for line in sorted(firsts.values())}
    if len(blocks) == 1 or shaped.date_order:
        return shaped
    names = list(blocks)
    chosen = [n for n in names if any(squeeze(choice) in squeeze(n) for choice in choices[:1])]
    del choices[: bool(chosen)]
    chosen = chosen or [names[i] for i in power_columns(names, role, range(len(names)))]
    if len(chosen) != 1:
        listed = " and ".join(repr(name[:80]) for name in names[:5])
        cause = f"there are blocks under {listed}: choose by a word of one, as in 'FILE#WORD'"
        raise sheet.origin.error(None, cause)
    first = blocks[chosen[0]]

    def grid() -> Iterator[tuple[int, Sequence[Cell]]]:
        is_kept = True
        for line, cells in sheet.grid():
            is_kept = kinds[line] == kinds[first] if line in kinds else is_kept
            if is_kept and (line <= first or line not in kinds):
                yield line, cells

    others = ", ".join(repr(" ".join(starts[i][0].split())) for i in blocks.values() if i != first)
    remarks = (*shaped.remarks, f"left out the blocks under {others}")
    return shaped._replace(sheet=headed(sheet, first, starts[first], grid), remarks=remarks)


def with_year(shaped: Shaped) -> Shaped:
    """Give a year to dates without one: to columns of months and days, or to ``01/31 14:00``."""
    sheet = shaped.sheet
    first = [as_text(cell) for _, cells in islice(rows_below(sheet), 4) for cell in cells]
    if sheet.header_line is None or any(is_date(split_range(text)[0]) for text in first):
        return shaped
    parts = {_DATE_PARTS.get(squeeze(header)): i for i, header in enumerate(sheet.headers)}
    change: Callable[[Sequence[Cell], int], Sequence[Cell]]
    if parts.keys() - {None} == {"month", "day"}:
        columns, headers = [parts["month"], parts["day"]], [*sheet.headers, "year"]
        change = partial(_with_year_column, len(sheet.headers))
    elif any(map(_NO_YEAR.fullmatch, first)):
        columns = [i for i, header in enumerate(sheet.headers) if time_role(header)][:1]
        headers, change = sheet.headers, _with_year_in_stamps
    else:
        return shaped
    days = ("/".join(as_text(c[i]) for i in columns if i < len(c)) for _, c in rows_below(sheet))
    year = 2004 if any(map(_LEAP_DAY.match, days)) else 2001

    def grid() -> Iterator[tuple[int, Sequence[Cell]]]:
        return ((line, change(cells, year)) for line, cells in sheet.grid())

    return shaped._replace(sheet=headed(sheet, sheet.header_line, headers, grid), has_year=False)


def _with_year_column(width: int, cells: Sequence[Cell], year: int) -> Sequence[Cell]:
    if not any(as_text(cell)[:1].isdigit() for cell in cells[:3]):
        return cells
    return [*cells[:width], *[""] * (width - len(cells)), str(year), *cells[width:]]


def _with_year_in_stamps(cells: Sequence[Cell], year: int) -> Sequence[Cell]:
    def dated(cell: Cell) -> Cell:
        if (parts := _NO_YEAR.fullmatch(as_text(cell))) is None:
            return cell
        gap = "/" if "/" in parts[1] else "" if "." in parts[1] else " "
        return f"{parts[1]}{gap}{year} {parts[2]}"

    return [dated(cell) for cell in cells]
