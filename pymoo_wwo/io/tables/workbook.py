"""The sheets of an xlsx, xls or ods workbook, or of whichever kind of table a file is."""

import io
import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from functools import lru_cache, partial
from typing import Any
from zipfile import ZipFile

import python_calamine as calamine

from pymoo_wwo.io.content import ZIP, check_unpacked_size
from pymoo_wwo.io.errors import MAX_COLUMNS, InputError, Origin
from pymoo_wwo.io.tables.sheet import Cell, Sheet
from pymoo_wwo.io.tables.workbook_marks import Percentage, Position, SheetMarks, read_marks
from pymoo_wwo.support.collector import collector_paused

MAX_CELLS = 30_000_000  # in the rectangle around a sheet's values

_DRIFT = timedelta(milliseconds=50)
_XLS = b"\xd0\xcf\x11\xe0"
# The records of an xls file for a cell that holds an error, and for a formula that gives one.
_XLS_ERROR = re.compile(rb"(?s)\x05\x02\x08\x00.{7}\x01|\x06\x00.{8}\x02\x00.\x00{3}\xff\xff")


def is_workbook(data: bytes) -> bool:
    """Whether the content is in a container that workbooks use."""
    return data.startswith((ZIP, _XLS))


@collector_paused()
def workbook_sheets(
    data: bytes,
    origin: Origin,
    named: frozenset[str] = frozenset(),
    only: Callable[[str], bool] | None = None,
) -> list[Sheet]:
    """The sheets, with the values that the spreadsheet program last saved for formulas.

    Dates and times become text, as ``2027-03-08 14:30:00`` and ``26:15:00``. With `only`, there
    are just the sheets whose titles pass that test, if any.
    """
    sheets = []
    try:
        marks = _marks(data, origin, only)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet and (not only or only(about.name)):
                where = Origin(f"{origin.name}, sheet {about.name!r}", "row")
                own = marks.get(about.name)
                rows = _rows(book.get_sheet_by_name(about.name), own, where)
                sheets.append(Sheet(partial(iter, rows.items()), where, about.name, named=named))
                sheets[-1].hidden = about.visible != calamine.SheetVisibleEnum.Visible
                sheets[-1].hidden_lines = frozenset(own.hidden if own else ())
    except (InputError, Warning, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic of the library's Rust code is no `Exception`.
        cause = f"this is not a readable xlsx workbook, nor an xls or ods one ({error})"
        raise origin.error(None, cause) from None
    if not sheets and not only:
        raise origin.error(None, "the workbook has no sheets")
    return sheets


def _marks(
    data: bytes, origin: Origin, only: Callable[[str], bool] | None
) -> dict[str, SheetMarks]:
    if data.startswith(_XLS):
        if not only and _XLS_ERROR.search(data):
            cause = "a formula has failed, as with #N/A, and in an xls file that reads as empty"
            origin.warn(None, f"{cause}: save it as xlsx to be told which")
        return {}
    with ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()), origin)
        if only and "xl/workbook.xml" in archive.namelist():  # Its titles are quick to read.
            from python_calamine import CalamineWorkbook

            if not any(map(only, CalamineWorkbook.from_filelike(io.BytesIO(data)).sheet_names)):
                return {}
        marks = read_marks(archive)
    for title in (title for title, own in marks.items() if own.height * own.width > MAX_CELLS):
        raise origin.error(
            None,
            f"the sheet {title!r} spans more than the limit of {MAX_CELLS:,} cells: "
            "delete any stray value far below or beside its table",
        )
    return marks


def _rows(source: Any, marks: SheetMarks | None, origin: Origin) -> dict[int, list[Cell]]:
    """The rows that hold anything, by their numbers."""
    indent = [""] * (source.start or (0, 0))[1]
    rows: dict[int, list[Cell]] = {}
    for line, values in enumerate(source.iter_rows() if source.start else (), 1):
        if values.count("") < len(values):
            if marks is None and date(1900, 1, 1) in values:
                cause = "1900-01-01 was taken as no date; if it is 24:00, format it as [h]:mm"
                origin.warn(line, cause)
            cells = list(map(_cell, indent + values[: MAX_COLUMNS + 1]))
            while cells and cells[-1] == "":
                cells.pop()
            rows[line] = cells
    for (row, column), value in marks.cells.items() if marks else ():
        _put(rows.setdefault(row + 1, []), column, _cell(value))
    _fill_merged(rows, source.merged_cell_ranges or (marks.merged if marks else ()))
    return dict(sorted(rows.items()))


def _fill_merged(rows: dict[int, list[Cell]], merged: Iterable[tuple[Position, Position]]) -> None:
    """Repeat the value of a cell that is merged downwards in each row that it stands beside."""
    budget = sum(map(len, rows.values())) * 10  # Ranges that overlap could take for ever.
    last_line = max(rows, default=0)
    for (top, column), (bottom, _) in merged:
        below = range(top + 2, min(bottom + 1, last_line) + 1)
        budget -= len(below)
        for value in rows.get(top + 1, [])[column : column + 1] if budget > 0 else ():
            for line in filter(rows.__contains__, below):
                _put(rows[line], column, value)


def _put(cells: list[Cell], column: int, value: Cell) -> None:
    if column <= MAX_COLUMNS:
        cells += [""] * (column + 1 - len(cells))
        cells[column] = value


@lru_cache(maxsize=1 << 16, typed=True)
def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        length = re.fullmatch(r"PT(\d+)H(\d\d)M([\d.]+)S", value)  # A day or more, in an ods file.
        return ":".join(length.groups()) if length else value
    if isinstance(value, Percentage):
        return value
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else value
    if isinstance(value, date):
        value = value if isinstance(value, datetime) else datetime.combine(value, time())
        # Times that were filled down, each as the last plus 1/24, drift by milliseconds.
        if (late := value + _DRIFT).second == 0 and late.microsecond <= 2 * _DRIFT.microseconds:
            value = late.replace(microsecond=0)
        # In the first year of either date system it is a length, formatted as h:mm. But 1900's
        # first moment is a database's lack of a date.
        if value.year == 1904:
            value -= datetime(1904, 1, 1)
        elif value.year == 1900 and value != datetime(1900, 1, 1):
            value -= datetime(1899, 12, 31 if value.month < 3 else 30)
    if isinstance(value, timedelta):
        if value.days < 0:
            return f"{value.total_seconds():g} s"
        hours, rest = divmod(value, timedelta(hours=1))
        return f"{hours:02}{str((datetime.min + rest).time())[2:]}"
    return str(value)
