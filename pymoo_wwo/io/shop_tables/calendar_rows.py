"""The rows of downtime and of shifts, which are spelt alike."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta

from pymoo_wwo.io.errors import InputError
from pymoo_wwo.io.tables.clock import Clock, Point
from pymoo_wwo.io.tables.doubtful_units import hours_in_disguise
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import spellings, squeeze
from pymoo_wwo.io.tables.times import first_midnight
from pymoo_wwo.io.tables.vocabulary.cells import ONCE
from pymoo_wwo.io.tables.vocabulary.hints import STOPPED
from pymoo_wwo.io.tables.weekdays import (
    parse_day_and_time,
    parse_weekdays,
    period_named,
    with_plain_saturdays,
)

#: The start, the end and the period of a stretch of time.
Times = tuple[float, float, float | None]

_DAY, _WEEK = timedelta(days=1), timedelta(days=7)
_SERIAL_ZERO = datetime(1899, 12, 30)
_ONCE, _STOPPED = spellings(ONCE), spellings(STOPPED)
_NUMBER = re.compile(r"\d+([.,]\d+)?")


class CalendarRows:
    """Turns a row's numbers, dates, times of day and weekdays into stretches of the shop's time."""

    def __init__(self, records: Records, clock: Clock) -> None:
        self.records, self.clock, self._unit = records, clock, clock.units.time
        if not records.has("day"):
            records.require("start", *([] if records.has("duration") else ["end"]))
        self.texts = {
            role: with_plain_saturdays(records.names(role))
            for role in ("start", "end", "day", "every")
        }
        for role in ("start", "end") if records.kind == "shifts" else ():  # Saturday: closed
            off = {text for text in set(self.texts[role]) if text and squeeze(text) in _STOPPED}
            self.texts[role] = [None if text in off else text for text in self.texts[role]]
        self._known: dict[tuple[str, str], tuple[int | None, Point | None]] = {}
        _share_unit(records)
        self.lengths = clock.lengths(records, "duration")
        # Only a whole column shows whether numbers are a spreadsheet's dates.
        self._numbers = {
            role: self._serial_dates(role) or clock.points(records, role)
            for role in ("start", "end", "day")
            if all(_NUMBER.fullmatch(text) for text in set(records.names(role)) if text)
        }

    def stretches(self, row: int, daily: bool = False) -> list[Times]:
        """The stretches that a row stands for. `daily` repeats one that `is_undated`."""
        with self.naming_row(row):
            return list(self._stretches(row, daily and self.is_undated(row)))

    @contextmanager
    def naming_row(self, row: int) -> Iterator[None]:
        """Turn the model's errors into errors of this row."""
        try:
            yield
        except InputError:
            raise
        except OverflowError:
            raise self.records.error(row, "the row reaches past the end of the calendar") from None
        except ValueError as error:
            raise self.records.error(row, str(error)) from None

    def is_by_the_clock(self, row: int) -> bool:
        """Whether a row starts on a day or at a time of day, rather than so long after time 0."""
        return not isinstance(self._end_point(row, "start")[1], Measurement)

    def is_undated(self, row: int) -> bool:
        """Whether a row has a time of day, and no word on which days."""
        weekday, start = self._end_point(row, "start")
        is_bare = weekday is None and not (self.texts["day"][row] or self.texts["every"][row])
        return is_bare and isinstance(start, timedelta)

    def is_whole_days(self, row: int) -> bool:
        """Whether a row has no time of day, as those of a list of holidays."""
        texts = (self.texts[role][row] or "" for role in ("start", "end"))
        has_time = any(":" in text.removesuffix(" 00:00:00") for text in texts)
        return not has_time and self.is_by_the_clock(row)

    def _stretches(self, row: int, daily: bool) -> Iterator[Times]:
        (first_day, start), (last_day, end) = (self._end_point(row, r) for r in ("start", "end"))
        days, date, every = self._recurrence(row)
        every = self._one_day() if daily else every
        if self.records.kind == "shifts" and isinstance(start, timedelta) and end == start:
            end = self._round_the_clock(row, start, last_day)
        days = days if first_day is None else [first_day]
        if isinstance(start, datetime) and days == [start.weekday()] and every is None:
            days = [] if self.texts["every"][row] is None else days  # It only names the date's day.
        if start is None and not days and date is None:
            raise self.records.missing(self.records.line(row), "start")
        if days:
            every = self._week(row, start, every)
        # The night before may reach past time 0, so a time of day repeats from a period earlier.
        earlier = every if every and not days and not date and isinstance(start, timedelta) else 0
        if earlier and self.clock.units.start:
            back = timedelta(hours=Measurement(earlier, self.clock.units.time).to("h"))
            date, earlier = first_midnight(self.clock.units) - back, 0
        midnights: list[datetime | None] = [self._last(row, day) for day in days]
        for midnight in midnights or [date]:
            later_day = None
            if midnight is not None and last_day is not None:
                later_day = midnight + _DAY * ((last_day - midnight.weekday()) % 7)
            begin, stop = self._bounds(row, start, end, midnight, later_day)
            yield begin - earlier, stop - earlier, every

    def _round_the_clock(self, row: int, start: timedelta, last_day: int | None) -> timedelta:
        """The end of a shift that ends at the time of day at which it starts."""
        if last_day is None and not start:
            cause = "00:00 to 00:00 could be all day or none: end it at 24:00, or remove the row"
            raise self.records.error(row, cause)
        return start + _DAY * (last_day is None)

    def _bounds(
        self,
        row: int,
        start: Point | None,
        end: Point | None,
        midnight: datetime | None,
        later_day: datetime | None,
    ) -> tuple[float, float]:
        if midnight is not None and not isinstance(start, datetime):
            start = midnight + self._time_of_day(row, "start", start)
            if end is not None and not isinstance(end, datetime):
                end = self._time_of_day(row, "end", end)
        assert start is not None
        begin, length = self._time(row, "start", start), self.lengths[row]
        if isinstance(start, datetime):
            day = datetime.combine(start.date(), time())
            if later_day is not None and not isinstance(end, Measurement | datetime):
                end = later_day + (_DAY if end is None else end)  # "Sat" to "Sun" is both days.
                end += _WEEK * (end <= start)
            elif isinstance(end, timedelta):
                end = day + end + _DAY * (day + end <= start.replace(tzinfo=None))
            elif start.time() == time() and (end == start or (end is None and length is None)):
                end = day + _DAY
            elif (
                isinstance(end, datetime) and self.is_whole_days(row) and "end" not in self._numbers
            ):
                self.records.warn_once("a row that ends on a date ends at 00:00 of that day")
        elif isinstance(start, timedelta) and isinstance(end, timedelta) and end < start:
            end += _DAY
        if end is None and length is None:
            raise self.records.missing(self.records.line(row), "end")
        stop = begin + (length or 0) if end is None else self._time(row, "end", end)
        if length is not None and not math.isclose(stop - begin, length, rel_tol=0.01):
            self.records.warn_once("where a row's duration disagrees with its end, the end counts")
        return begin, stop

    def _end_point(self, row: int, role: str) -> tuple[int | None, Point | None]:
        text = self.texts[role][row]
        if text is None:
            return None, None
        if (role, text) not in self._known:
            self._known[role, text] = parse_day_and_time(text) or (None, self._point(row, role))
        return self._known[role, text]

    def _serial_dates(self, role: str) -> list[Point | None]:
        """A column of numbers as dates, if they are those that a spreadsheet has near time 0.

        In a shop of minutes or seconds, whole numbers of that size may well be times.
        """
        start, numbers = self.clock.units.start, self.records.measures(role)
        if start is None or not any(numbers) or any(n and n.unit for n in numbers):
            return []
        today, days = (start.replace(tzinfo=None) - _SERIAL_ZERO).days, {n[0] for n in numbers if n}
        are_times = self._unit in ("ms", "s", "min") and all(day.is_integer() for day in days)
        if are_times or not today - 1000 < min(days) <= max(days) < today + 1000:
            return []
        self.records.warn_once(
            f"the numbers under {self.records.title(role)} were read as a spreadsheet's dates; "
            "if they are times since time 0, put their unit in the header"
        )
        return [n and _SERIAL_ZERO + timedelta(seconds=round(n.value * 86_400)) for n in numbers]

    def _point(self, row: int, role: str) -> Point:
        if role in self._numbers and (point := self._numbers[role][row]) is not None:
            return point
        return self.clock.point(self.records, role, row)

    def _recurrence(self, row: int) -> tuple[list[int], datetime | None, float | None]:
        """A row's weekdays, its date, and its period."""
        days, date, every = [], None, None
        for role in ("day", "every"):
            text = self.texts[role][row]
            if text is None or (role == "every" and squeeze(text) in _ONCE):
                continue
            if (named := parse_weekdays(text)) and not (role == "every" and period_named(text)):
                days = named
                continue
            has_digits = any(map(str.isdigit, text))
            point = period_named(text) or (self._point(row, role) if has_digits else None)
            if role == "day" and isinstance(point, datetime):
                date = datetime.combine(point.date(), time())
            elif point is None or isinstance(point, datetime) or (role == "day" and has_digits):
                wanted = "a weekday or a date" if role == "day" else "a period"
                raise self.records.error(row, f"{text!r} is not {wanted}")
            else:
                length = _hours(point) if isinstance(point, timedelta) else point
                if length.unit is None and (cause := hours_in_disguise(length.value, self._unit)):
                    raise self.records.error(row, cause)
                every = self._time(row, role, length) or None
        return days, date, None if days and every == self._one_day() else every

    def _week(self, row: int, start: Point | None, every: float | None) -> float:
        """The period of a row with weekdays, which cannot say in which week it holds."""
        week = self._time(row, "day", Measurement(1, "wk"))
        is_once = squeeze(self.texts["every"][row] or "") in _ONCE
        if is_once or every not in (None, week) or isinstance(start, datetime):
            cause = "weekdays come back each week, at a time of day; else give dates and no weekday"
            raise self.records.error(row, cause)
        return week

    def _one_day(self) -> float:
        return Measurement(1, "d").to(self.clock.units.time)

    def _last(self, row: int, weekday: int) -> datetime:
        """The midnight of this weekday in the week before, so that time 0 is covered."""
        if self.clock.units.start is None:
            cause = "the row names a weekday, but nothing says on which day time 0 is: give --start"
            raise self.records.error(row, cause)
        today = first_midnight(self.clock.units)
        return today - _DAY * ((today.weekday() - weekday) % 7 or 7)

    def _time_of_day(self, row: int, role: str, point: Measurement | timedelta | None) -> timedelta:
        if not isinstance(point, Measurement):
            return point or timedelta()
        # No shift is as short as 8 to 16 minutes. But 0.5 may be noon, and 8.3 half past eight.
        is_hour = self.records.kind == "shifts" and point.value % 0.5 == 0 and point.value != 0.5
        if (point.unit is None and not is_hour) or not 0 <= point.to("h") <= 24:
            cause = f"beside a day, the {role} must be a time of day such as 06:00"
            raise self.records.error(row, cause)
        return timedelta(hours=point.to("h"))

    def _time(self, row: int, role: str, point: Point) -> float:
        return self.clock.time(self.records, role, row, point)


def _share_unit(records: Records) -> None:
    """Beside "start (min)", a bare end or period is in minutes too, not in the shop's unit."""
    roles = [role for role in ("start", "end", "duration", "every") if records.has(role)]
    unit = records.header("start").unit or records.header("end").unit
    for role in roles if unit in ("s", "min", "h") else ():
        if not (records.header(role).unit or role in records.unit_columns):
            records.headers[records.columns[role]] = records.header(role)._replace(unit=unit)


def _hours(length: timedelta) -> Measurement:
    return Measurement(length.total_seconds() / 3600, "h")
