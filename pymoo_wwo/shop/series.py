"""A price, a carbon intensity or a power that changes in steps."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.limits import MAX_INTERVALS
from pymoo_wwo.support.options import amount

#: Gives a series' value after its last time, from its values.
Beyond = Callable[[Sequence[float]], float]


@dataclass(frozen=True, slots=True, repr=False)
class Series:
    """What a unit of the shop's energy costs or emits over time, or a power at the site.

    Parameters
    ----------
    times, values
        ``values[i]`` holds from ``times[i]`` up to ``times[i + 1]``, and may be negative. The
        first time is 0 or earlier. After the last, the highest value holds.
    every
        Instead, the last stretch of this length repeats for ever.
    unit
        Of the result, such as ``"EUR"`` or ``"kg"``.

    Examples
    --------
    >>> Series([0, 6, 22, 24], [0.18, 0.31, 0.18], every=24, unit="EUR")
    <Series of 3 values from time 0 to 24, every 24>
    """

    times: Sequence[float]
    values: Sequence[float]
    _: KW_ONLY
    every: float | None = None
    unit: str | None = None

    def __post_init__(self) -> None:
        values = _numbers("values", self.values, None)
        times = _numbers("times", self.times, len(values) + 1)
        for earlier, later in pairwise(times):
            if later <= earlier:
                raise ValueError(f"a series' times must rise, but {later:g} follows {earlier:g}")
        if times[0] > 0:
            raise ValueError(f"the series has a hole from time 0 to {times[0]:.10g}")
        every = None if self.every is None else amount("every", self.every, positive=True)
        if every is None and times[-1] <= 0:
            raise ValueError(f"the series ends at {times[-1]:.10g}, before the plan starts")
        if every is not None and every > (times[-1] - times[0]) * (1 + 1e-10):
            raise ValueError(f"the series has a hole: it is shorter than its period of {every:g}")
        unit = None if self.unit is None else str(self.unit)
        checks.settle(self, times=times, values=values, every=every, unit=unit)

    def __repr__(self) -> str:
        period = "" if self.every is None else f", every {self.every:g}"
        span = f"from time {self.times[0]:g} to {self.times[-1]:g}"
        return f"<Series of {len(self.values)} values {span}{period}>"


def means_between(series: Series | None, edges: np.ndarray, beyond: Beyond = max) -> np.ndarray:
    """The mean from each edge to the next. Before time 0, the value at 0 holds. None gives 0."""
    if series is None or len(edges) < 2:
        return np.zeros(len(edges) - 1)
    starts, values = _slots(series, edges[-1], beyond)
    cuts = np.union1d(edges, starts[(starts > max(edges[0], 0)) & (starts < edges[-1])])
    slot = np.maximum(np.searchsorted(starts, cuts[:-1], "right") - 1, 0)
    interval = np.searchsorted(edges, cuts[:-1], "right") - 1
    return np.bincount(interval, values[slot] * (np.diff(cuts) / np.diff(edges)[interval]))


def sum_of(first: Series, second: Series) -> Series:
    """Two series added up at each time, in the unit of the first.

    Examples
    --------
    >>> total = sum_of(Series([0, 2, 4], [5, 3]), Series([0, 1], [1], every=1))
    >>> total.times, total.values
    ((0.0, 2.0, 4.0, 8.0), (6.0, 4.0, 6.0))
    """
    varying = [series for series in (first, second) if len(set(series.values)) > 1]
    every = common_period(series.every for series in varying) or None
    # From this time on, each period is like the next, or else both are at their highest.
    settled = max([0.0, *(series.times[-1] - (series.every or 0) for series in varying)])
    until = settled + (every or settled or 1.0)
    starts = np.concatenate([[0.0], *(_slots(series, until, max)[0] for series in varying)])
    edges = np.union1d(starts[starts < until], [settled, until])
    values = means_between(first, edges) + means_between(second, edges)
    return Series(edges.tolist(), values.tolist(), every=every, unit=first.unit or second.unit)


def common_period(periods: Iterable[float | None]) -> float:
    """The least multiple of all the periods that are given, or 0 if none is."""
    ratios = [Fraction(p).limit_denominator(10**7) or Fraction(p) for p in periods if p]
    divisor = math.gcd(*(ratio.denominator for ratio in ratios))
    return math.lcm(*(ratio.numerator for ratio in ratios)) / divisor if ratios else 0.0


def _slots(series: Series, until: float, beyond: Beyond) -> tuple[np.ndarray, np.ndarray]:
    """The starts and values of the slots from time 0 up to `until`. It reads no others."""
    times, values, every = series.times, series.values, series.every
    first, stop = bisect_right(times, 0) - 1, min(bisect_left(times, until), len(values))
    starts, found = np.array(times[first:stop]), np.array(values[first:stop])
    if until > times[-1] and every is None:
        starts, found = np.append(starts, times[-1]), np.append(found, beyond(values))
    elif every and len(values) == 1:
        starts, found = np.zeros(1), np.array(values)
    elif every and until > times[-1]:
        opening = max(bisect_right(times, times[-1] - every) - 1, 0)
        phases = np.maximum(np.array(times[opening:-1]) - (times[-1] - every), 0)
        laps = max(-times[-1] // every, 0), math.ceil((until - times[-1]) / every)
        if (laps[1] - laps[0]) * len(phases) > MAX_INTERVALS:
            raise ValueError(
                f"a series that repeats every {every:.10g} has more than {MAX_INTERVALS:,} slots "
                f"by time {until:.10g}; look for a period that is tiny or odd"
            )
        again = np.arange(*laps)
        starts = np.append(starts, (times[-1] + every * again)[:, None] + phases)
        found = np.append(found, np.tile(values[opening:], len(again)))
    past = max(int(np.searchsorted(starts, 0, "right")) - 1, 0)
    return np.maximum(starts[past:], 0), found[past:]


def _numbers(name: str, values: Sequence[float], count: int | None) -> tuple[float, ...]:
    entries = enumerate(checks.entries(name, values, count))
    return tuple(amount(f"{name}[{i}]", value, signed=True) for i, value in entries)
