"""Lays a past or typical year of solar or load over the plan's own dates, day by day."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np

from pymoo_wwo.io.series.axis import FOLLOWED, Axis
from pymoo_wwo.io.series.intervals import RowInterval
from pymoo_wwo.io.series.stamps import DAY
from pymoo_wwo.io.series.zones import local_at, seconds_at

WHOLE_YEAR = timedelta(days=360)

_SAME_WEEK = 3  # days; so near a date, the latest year wins rather than the nearest day
_STAND_IN = 14  # days; so far away, a day of a whole year may stand in for one that is missing
_MOST_DAYS = 40 * 366  # Of a longer stretch, only the end is looked at.


class Overlay(NamedTuple):
    """The arguments of a `Series`, and the file's day that time 0 is in."""

    times: list[float]
    values: list[float]
    first_day: date


class Recording:
    """A file's intervals, in order, whose days begin at the midnights of a `clock`."""

    def __init__(self, intervals: Sequence[RowInterval], clock: Axis) -> None:
        self._clock, self._zero = clock, clock.zero
        table = np.array(intervals)
        # In seconds, to the millisecond, a moved slot meets its neighbour without round-off.
        self._starts, self._ends = (np.round(table[:, i] * clock.seconds, 3) for i in (0, 1))
        self._values = table[:, 2]
        lasts = np.flatnonzero(np.append(self._starts[1:] > self._ends[:-1], True))
        self._unbroken_until = self._ends[lasts[np.searchsorted(lasts, np.arange(len(table)))]]
        self._length = timedelta(seconds=float((self._ends - self._starts).sum()))
        self._days: dict[int, set[date]] = defaultdict(set)
        for first, last in zip([0, *(lasts[:-1] + 1)], lasts, strict=True):
            begin, end = self._day_at(self._starts[first]), self._day_at(self._ends[last] - 1)
            for day in (end - n * DAY for n in range(min((end - begin).days + 1, _MOST_DAYS))):
                self._days[_place_in_year(day)].add(day)

    def laid_over(self, by_weekday: bool) -> Overlay | None:
        """The values from time 0, for as long as the file lasts, or else None if it lacks that day.

        Each day takes the file's day of the same date. `by_weekday`, it takes the day of the same
        weekday that is nearest to that date.
        """
        times: list[float] = []
        values: list[float] = []
        first_day, now = None, 0.0
        length = FOLLOWED if self._length >= WHOLE_YEAR else self._length
        while now < length.total_seconds():
            today = self._day_at(now)
            for day in self._stand_ins(today, by_weekday):
                # Noon lies after any change of the clocks, as the working day does.
                shift = self._seconds(today, 12) - self._seconds(day, 12)
                first = int(np.searchsorted(self._starts, now - shift + 1e-4)) - 1
                if first >= 0 and now - shift + 1e-4 < self._ends[first]:
                    break
            else:
                break
            until = min(self._seconds(today + DAY, 0), self._unbroken_until[first] + shift)
            last = int(np.searchsorted(self._starts, until - shift - 1e-4))
            times += [now, *(self._starts[first + 1 : last] + shift).tolist()]
            values += self._values[first : max(last, first + 1)].tolist()
            first_day, now = first_day or day, float(until)
        if first_day is None:
            return None
        return Overlay([t / self._clock.seconds for t in (*times, now)], values, first_day)

    def _stand_ins(self, today: date, by_weekday: bool) -> Iterator[date]:
        """The file's days that may stand for a day of the plan, the best first."""
        furthest = (
            _STAND_IN if self._length >= WHOLE_YEAR else int(today.strftime("%m%d") == "0229")
        )
        near, furthest = (_SAME_WEEK, 183) if by_weekday else (0, furthest)
        rings = [range(-near, near + 1), *((-d, d) for d in range(near + 1, furthest + 1))]
        for ring in rings:
            days = (d for step in ring for d in self._days[(_place_in_year(today) + step) % 366])
            fitting = (day for day in days if not by_weekday or day.weekday() == today.weekday())
            yield from sorted(fitting, reverse=True)

    def _day_at(self, seconds: float) -> date:
        return local_at(self._zero + seconds + 1e-4, self._clock.zone).date()

    def _seconds(self, day: date, hour: int) -> float:
        return seconds_at(datetime.combine(day, time(hour)), self._clock.zone) - self._zero


def days_apart(first: date, second: date) -> int:
    """How far apart two days are in the course of a year."""
    days = abs(_place_in_year(first) - _place_in_year(second))
    return min(days, 366 - days)


def _place_in_year(day: date) -> int:
    """From 0 to 365, in a year that has a leap day."""
    return (day.replace(year=2000) - date(2000, 1, 1)).days
