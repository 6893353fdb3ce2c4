"""Writes tables as an xlsx workbook, in which text stays text and dates are date cells."""

import io
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import chain, islice
from typing import Any, NamedTuple

from pymoo_wwo.support.collector import collector_paused

Value = str | float | datetime | None

_DATE = "yyyy-mm-dd hh:mm"
_DAY_ZERO, _DAY = datetime(1899, 12, 30), timedelta(days=1)
_FIRST_YEAR = 1905  # Readers take the days of 1900 and of 1904 for lengths of time.
_MOST_ROWS = 1_048_576  # of a sheet, in the xlsx format
_MOST_PAGE_BREAKS = 1023
_ROWS_MEASURED = 200  # for the widths of the columns
_WIDEST, _MARGIN = 40, 4  # characters


class Tab(NamedTuple):
    """One sheet to write. With a `header`, it can be filtered, and the header stays in view.

    Attributes
    ----------
    page_breaks
        The positions among the `rows` at which a new printed page begins.
    date_columns
        The headers of empty columns into which people will type dates.
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Value]]
    page_breaks: Sequence[int] = ()
    date_columns: Sequence[str] = ()


@collector_paused()
def workbook_bytes(tabs: Iterable[Tab]) -> bytes:
    """The content of a workbook with these sheets."""
    from xlsxwriter import Workbook  # Most commands write no workbook.

    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        formats = {
            "text": book.add_format({"num_format": "@", "indent": 1}),
            "date": book.add_format({"num_format": _DATE, "indent": 1}),
            "header": book.add_format({"bold": True, "bg_color": "#E8EDF2", "indent": 1}),
        }
        for tab in tabs:
            if len(tab.rows) >= _MOST_ROWS:
                raise ValueError(
                    f"the sheet {tab.title} would pass a workbook's limit of {_MOST_ROWS:,} rows"
                )
            sheet = book.add_worksheet(tab.title)
            _lay_out(sheet, tab, formats)
            _fill(sheet, tab, formats)
    return buffer.getvalue()


def _lay_out(sheet: Any, tab: Tab, formats: dict[str, Any]) -> None:
    # A line of prose has its row to itself and runs on over the empty cells, so it sets no width.
    measured = [tab.header, *islice((row for row in tab.rows if len(row) > 1), _ROWS_MEASURED)]
    for column in range(max(map(len, measured))):
        width = max(_width(row[column]) for row in measured if column < len(row))
        if column < len(tab.header) and tab.header[column] in tab.date_columns:
            sheet.set_column(column, column, len(_DATE) + _MARGIN, formats["date"])
        else:
            sheet.set_column(column, column, min(width, _WIDEST) + _MARGIN)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    if tab.header:
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(tab.rows), len(tab.header) - 1)
        sheet.set_h_pagebreaks([row + 1 for row in tab.page_breaks[:_MOST_PAGE_BREAKS]])


def _width(value: Value) -> int:
    if isinstance(value, datetime):
        return len(_DATE)
    return len(value) if isinstance(value, str) else len(f"{value or 0:.8g}")


def _fill(sheet: Any, tab: Tab, formats: dict[str, Any]) -> None:
    for line, row in enumerate(chain([tab.header] if tab.header else [], tab.rows)):
        text = formats["header" if row is tab.header else "text"]
        for column, value in enumerate(row):
            if isinstance(value, datetime):
                if _fits_a_date_cell(value):
                    days = (value.replace(tzinfo=None) - _DAY_ZERO) / _DAY
                    sheet.write_number(line, column, days, formats["date"])
                else:
                    sheet.write_string(line, column, value.isoformat(" "), text)
            elif isinstance(value, str):
                if value:
                    sheet.write_string(line, column, value, text)
            elif value is not None:
                sheet.write_number(line, column, value)


def _fits_a_date_cell(moment: datetime) -> bool:
    """A date cell has no time zone, so it cannot hold a time that the clock shows twice."""
    is_clear = moment.utcoffset() == moment.replace(fold=1 - moment.fold).utcoffset()
    return is_clear and moment.year >= _FIRST_YEAR
