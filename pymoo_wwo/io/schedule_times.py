"""The starts and ends in a schedule file as times of a shop, whose time 0 may have moved since."""

import math
import re
from datetime import datetime, time, timedelta
from itertools import product
from statistics import median_low

from pymoo_wwo.io.schedule_export import CLOCKS, clock_text
from pymoo_wwo.io.schedule_file import ScheduleFile
from pymoo_wwo.io.tables.dates import date_order, is_date, parse_date, parse_time_of_day
from pymoo_wwo.io.tables.table import Row
from pymoo_wwo.io.tables.times import parse_length, time_at
from pymoo_wwo.shop.units import SECONDS, Units

_ROLES = ("start", "end")
_ACTUAL = ("actual start", "actual end")
_ORDERS = ("dmy", "mdy")
_EXPORTED = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d([+-]\d\d:\d\d)?", re.ASCII)
# A spreadsheet's cell that has lost its date format shows the days since this date.
_SERIAL, _SERIAL_ZERO = re.compile(r"[4-7]\d{4}([.,]\d+)?", re.ASCII), datetime(1899, 12, 30)
_HAS_SECONDS = re.compile(r":\d\d:\d\d")
_MOST_DECIMALS = 6  # Numbers with more have not been rounded by hand.
_MOST_ROUNDING = 180.5  # seconds: half of 0.1 h. A clock time further from its number was edited.
_A_MOMENT = timedelta(seconds=1)
_HALF_A_SECOND = 0.51  # Clock times are rounded to the second, and that to the millisecond.


def typed_date(text: str, order: str | None) -> datetime | None:
    """The date that a flag names, if it does. `order` counts unless the date shows its own."""
    return parse_date(text, date_order([text]) or order)


def _serial_date(text: str) -> datetime:
    return _SERIAL_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * SECONDS["d"]))


class Times:
    """Reads a row's times. Its numbers count, and the clock times beside them say from when.

    A date such as 5/3/2027 is read as other dates of the file prove, else in the given `order`, and
    else as the numbers beside the dates prove.

    Attributes
    ----------
    shift
        The shop's time at the file's time 0.
    scale
        The file's unit of time in that of the shop.
    """

    def __init__(self, file: ScheduleFile, units: Units, order: str | None = None) -> None:
        if order not in (None, *_ORDERS):
            raise ValueError(f"date_order must be 'dmy' or 'mdy', not {order!r}")
        self._table, self._units = file.table, units
        self._seconds = SECONDS[units.time] if units.time else 1.0
        self.scale = SECONDS[file.time_unit] / self._seconds if file.time_unit and units.time else 1
        headers = [header.casefold() for header in file.table.sheet.headers]
        self._clock_columns = {
            role: headers.index(name)
            for role, name in zip(_ROLES, CLOCKS, strict=True)
            if name in headers
        }
        self._order, self.shift = None, 0.0
        if units.start is not None:
            rows = list(file.table.rows())
            texts = (self._date_text(row, role) for row in rows for role in (*_ROLES, *_ACTUAL))
            retyped = [text for text in texts if is_date(text) and not _EXPORTED.fullmatch(text)]
            self._order = date_order(retyped) or order
            if retyped and self._order is None:
                self._order = self._order_by_numbers(rows)
            self.shift = self._find_shift(rows)

    def of(self, row: Row, role: str) -> float:
        """A row's ``"start"`` or ``"end"``."""
        if self._has_number(row, role) or not self._date_text(row, role):
            return self._number(row, role) + self.shift
        return self._clock(row, role)

    def has(self, row: Row, role: str) -> bool:
        """Whether a row states its ``"start"`` or ``"end"``."""
        return bool(
            self._table.text(row, role) or (self._units.start and self._date_text(row, role))
        )

    def actual(self, row: Row, role: str, now: float) -> float:
        """A row's ``"actual start"`` or ``"actual end"``. A time of day is the last up to `now`."""
        text, units = self._table.text(row, role), self._units
        try:
            if units.start and (since_midnight := parse_time_of_day(text)) is not None:
                clock = units.clock(now).replace(tzinfo=None)
                moment = datetime.combine(clock.date(), time()) + since_midnight
                return time_at(moment - timedelta(days=moment > clock + _A_MOMENT), units)
            if (
                units.start
                and _SERIAL.fullmatch(text)
                and self._number(row, role) + self.shift > now
            ):
                return time_at(_serial_date(text), units)
            if text[-1].isalpha() and not is_date(text):
                return parse_length(text, units) + self.shift
        except ValueError as error:
            raise self._table.origin.error(row.line, f"in the {role}, {error}") from None
        return self.of(row, role)

    def resolution(self) -> float:
        """How finely the file states the times that count, in the shop's unit."""
        cells = [(row, role) for row in self._table.rows() for role in _ROLES]
        clocks = [self._date_text(*cell) for cell in cells if not self._has_number(*cell)]
        steps = [
            (1 if _HAS_SECONDS.search(text) else 60) / self._seconds for text in clocks if text
        ]
        return max([*steps, self._step_of([cell for cell in cells if self._has_number(*cell)])])

    def _step_of(self, cells: list[tuple[Row, str]]) -> float:
        """The last decimal place that these numbers use, or 0 if they are not rounded."""
        numbers = [self._table.number(*cell, signed=True) for cell in cells]
        for decimals in range(_MOST_DECIMALS + 1):
            if numbers and all(round(number, decimals) == number for number in numbers):
                return self.scale / 10**decimals
        return 0.0

    def _has_number(self, row: Row, role: str) -> bool:
        text = self._table.text(row, role)
        return bool(text) and (text.replace(".", "", 1).isdigit() or not is_date(text))

    def _number(self, row: Row, role: str) -> float:
        return self._table.number(row, role, signed=True) * self.scale

    def _date_text(self, row: Row, role: str) -> str:
        if (own := self._table.text(row, role)) and not self._has_number(row, role):
            return own
        column = self._clock_columns.get(role, len(row.cells))
        text = str(row.cells[column]).strip() if column < len(row.cells) else ""
        return str(_serial_date(text)) if _SERIAL.fullmatch(text) else text

    def _clock(self, row: Row, role: str, order: str | None = None) -> float:
        text, order = self._date_text(row, role), order or self._order
        try:
            is_exported = _EXPORTED.fullmatch(text)
            moment = datetime.fromisoformat(text) if is_exported else parse_date(text, order)
            if moment is None:
                raise ValueError(f"the clock time {text!r:.40} is not a date")
            return time_at(moment, self._units)
        except ValueError as error:
            remedy = ", or give --date-order" * ("month first" in str(error))
            raise self._table.origin.error(row.line, f"{error}{remedy}") from None

    def _stated_twice(self, rows: list[Row]) -> list[tuple[Row, str]]:
        """The starts and ends that have both a number and a clock time."""
        cells = ((row, role) for row in rows for role in _ROLES)
        return [cell for cell in cells if self._has_number(*cell) and self._date_text(*cell)]

    def _order_by_numbers(self, rows: list[Row]) -> str | None:
        """The order of day and month in which more clock times are those of their numbers."""
        cells, votes = self._stated_twice(rows), dict.fromkeys(_ORDERS, 0)
        for order, cell in product(_ORDERS, cells):
            gap = (self._clock(*cell, order) - self._number(*cell)) * self._seconds
            votes[order] += abs(gap) <= 60 + _HALF_A_SECOND
        best = max(votes, key=votes.__getitem__)
        return best if votes[best] > max(min(votes.values()), len(cells) / 2) else None

    def _find_shift(self, rows: list[Row]) -> float:
        cells = self._stated_twice(rows)
        if not cells:
            return 0.0
        gaps = [(self._clock(*cell) - self._number(*cell)) * self._seconds for cell in cells]
        if any(_HAS_SECONDS.search(self._date_text(*cell)) for cell in cells):
            middle = median_low(gaps)
            shift, slack = 0 if abs(middle) < _HALF_A_SECOND else round(middle), 2.0
        else:  # A spreadsheet has dropped the seconds.
            past = self._units.clock(0).second
            shift = 60 * math.ceil((median_low(gaps) + past - _HALF_A_SECOND) / 60) - past
            slack = 60 + _HALF_A_SECOND
        odd = [cell for cell, gap in zip(cells, gaps, strict=True) if abs(gap - shift) > slack]
        if odd:
            rounding = self._step_of(cells) * self._seconds / 2
            if rounding <= _MOST_ROUNDING and max(map(abs, gaps)) <= rounding + slack:
                return 0.0  # The numbers were rounded, and the clock times were not.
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
