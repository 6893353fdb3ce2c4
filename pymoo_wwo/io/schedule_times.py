"""The starts and ends in a schedule file as times of a shop, whose time 0 may have moved since."""

import math
import re
from datetime import datetime
from statistics import median_low

from pymoo_wwo.io.schedule_export import CLOCKS, clock_text
from pymoo_wwo.io.schedule_file import ScheduleFile
from pymoo_wwo.io.tables.dates import date_order, is_date, parse_date
from pymoo_wwo.io.tables.table import Row
from pymoo_wwo.io.tables.times import time_at
from pymoo_wwo.shop.units import SECONDS, Units

_ROLES = ("start", "end")
_EXPORTED = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d([+-]\d\d:\d\d)?", re.ASCII)
_HALF_A_SECOND = 0.51  # Clock times are rounded to the second, and that to the millisecond.


class Times:
    """Reads a row's times. Its numbers count, and the clock times beside them say from when.

    Attributes
    ----------
    shift
        The shop's time at the file's time 0.
    """

    def __init__(self, file: ScheduleFile, units: Units) -> None:
        self._table, self._units = file.table, units
        self._seconds = SECONDS[units.time] if units.time else 1.0
        self._scale = (
            SECONDS[file.time_unit] / self._seconds if file.time_unit and units.time else 1
        )
        headers = [header.casefold() for header in file.table.sheet.headers]
        self._clock_columns = {
            role: headers.index(name)
            for role, name in zip(_ROLES, CLOCKS, strict=True)
            if name in headers
        }
        self._order, self.shift = None, 0.0
        if units.start is not None:
            rows = list(file.table.rows())
            texts = (self._date_text(row, role) for row in rows for role in _ROLES)
            self._order = date_order(text for text in texts if not _EXPORTED.fullmatch(text))
            self.shift = self._find_shift(rows)

    def of(self, row: Row, role: str) -> float:
        """A row's ``"start"`` or ``"end"``."""
        if self._has_number(row, role) or not self._date_text(row, role):
            return self._number(row, role) + self.shift
        return self._clock(row, role)

    def _has_number(self, row: Row, role: str) -> bool:
        text = self._table.text(row, role)
        return bool(text) and (text.replace(".", "", 1).isdigit() or not is_date(text))

    def _number(self, row: Row, role: str) -> float:
        return self._table.number(row, role, signed=True) * self._scale

    def _date_text(self, row: Row, role: str) -> str:
        if (own := self._table.text(row, role)) and not self._has_number(row, role):
            return own
        column = self._clock_columns.get(role, len(row.cells))
        return str(row.cells[column]).strip() if column < len(row.cells) else ""

    def _clock(self, row: Row, role: str) -> float:
        text = self._date_text(row, role)
        try:
            is_exported = _EXPORTED.fullmatch(text)
            moment = datetime.fromisoformat(text) if is_exported else parse_date(text, self._order)
            if moment is None:
                raise ValueError(f"the clock time {text!r:.40} is not a date")
            return time_at(moment, self._units)
        except ValueError as error:
            raise self._table.origin.error(row.line, str(error)) from None

    def _find_shift(self, rows: list[Row]) -> float:
        cells = [
            (row, role)
            for row in rows
            for role in _ROLES
            if self._has_number(row, role) and self._date_text(row, role)
        ]
        if not cells:
            return 0.0
        gaps = [(self._clock(*cell) - self._number(*cell)) * self._seconds for cell in cells]
        if any(re.search(r":\d\d:\d\d", self._date_text(*cell)) for cell in cells):
            middle = median_low(gaps)
            shift, slack = 0 if abs(middle) < _HALF_A_SECOND else round(middle), 2.0
        else:  # A spreadsheet has dropped the seconds.
            past = self._units.clock(0).second
            shift = 60 * math.ceil((median_low(gaps) + past - _HALF_A_SECOND) / 60) - past
            slack = 60 + _HALF_A_SECOND
        odd = [cell for cell, gap in zip(cells, gaps, strict=True) if abs(gap - shift) > slack]
        self._report(odd, len(cells), shift / self._seconds)
        return shift / self._seconds

    def _report(self, odd: list[tuple[Row, str]], n_cells: int, shift: float) -> None:
        origin = self._table.origin
        if 2 * len(odd) > n_cells:
            raise origin.error(
                odd[0][0].line,
                f"most starts and ends, read in {self._units.time}, disagree with the clock times "
                "beside them; clear the cells that should not count",
            )
        if odd:
            (row, role), others = odd[0], len(odd) - 1
            more = f", as {'does' if others == 1 else 'do'} {others:,} more" * (others > 0)
            origin.warn(
                row.line,
                f"the {role} {self._table.text(row, role)} disagrees with its clock time "
                f"{self._date_text(row, role)}{more}. The number counts; clear it to use the clock",
            )
        if shift:
            origin.warn(
                None,
                f"its time 0 is {clock_text(self._units, shift)} and the shop's is "
                f"{clock_text(self._units, 0)}, so its times were converted",
            )
