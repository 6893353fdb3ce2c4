"""The mean of a series over stretches of the clock."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from pymoo_wwo.shop.checker.hours import Span
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.series import Series


class Tariff:
    """A series, ready to be asked often.

    Examples
    --------
    >>> Tariff(Series([0, 6, 24], [1, 3], every=24)).mean([(22, 26), (28, 30)])
    1.6666666666666667
    """

    def __init__(self, series: Series) -> None:
        self._times, self._every = series.times, series.every
        self._values = (*series.values, max(series.values))
        slots = zip(pairwise(series.times), series.values, strict=True)
        self._sums = [0.0, *accumulate((end - start) * value for (start, end), value in slots)]
        self._lap_sum = 0.0
        if series.every:
            self._lap_sum = self._sums[-1] - self._sum_by(series.times[-1] - series.every)

    def mean(self, spans: Sequence[Span]) -> float:
        """The mean over some stretches, or the value at one that has no length."""
        first, last = spans[0][0] * (1 + ROUND_OFF), spans[-1][1] * (1 - ROUND_OFF)
        laps, slot = self._locate(first)
        if last <= first or self._locate(last) == (laps, slot):
            return self._values[slot]
        total = sum(self._sum_by(end) - self._sum_by(start) for start, end in spans)
        return total / sum(end - start for start, end in spans)

    def _locate(self, time: float) -> tuple[float, int]:
        """How many periods lead back from a time into the listed ones, and the slot there."""
        times, laps = self._times, 0.0
        if self._every and time >= times[-1]:
            laps = (time - times[-1]) // self._every + 1
            time -= laps * self._every
        return laps, max(bisect_right(times, time, hi=len(times) - bool(self._every)) - 1, 0)

    def _sum_by(self, time: float) -> float:
        laps, slot = self._locate(time)
        into_slot = time - laps * (self._every or 0) - self._times[slot]
        return laps * self._lap_sum + self._sums[slot] + into_slot * self._values[slot]


@lru_cache(maxsize=8)
def tariff_of(series: Series) -> Tariff:
    """The tariff of a series, which a front's schedules share."""
    return Tariff(series)
