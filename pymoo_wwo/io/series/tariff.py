"""A tariff whose rows repeat, laid out until all of them repeat together."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pymoo_wwo.io.series.intervals import RowFaults, RowInterval, in_order, is_before

MAX_INTERVALS = 500_000


class Rate(NamedTuple):
    """An interval and its period, which is infinite if it comes only once."""

    interval: RowInterval
    period: float


class Steps(NamedTuple):
    """The arguments of a `Series`, and whether some rows gave way to rarer ones."""

    times: np.ndarray
    values: np.ndarray
    every: float
    is_layered: bool


def lay_out(rates: list[Rate], faults: RowFaults, at_least: float, elsewhere: float) -> Steps:
    """The values from time 0, through one common period that starts `at_least` so late.

    Where rows of different periods meet, the rarer holds: a weekend over its nights, a holiday
    over both. Where no row holds, the value is `elsewhere`; if that is NaN, there is a hole.
    """
    layers: dict[float, list[RowInterval]] = defaultdict(list)
    for interval, period in rates:
        if is_before(period, interval.end - interval.start):
            raise faults.records.error(interval.row, "the row lasts longer than its period")
        if interval.end == math.inf:
            raise faults.records.error(interval.row, "the row has neither an end nor a period")
        layers[period].append(interval)
    every = _common_period([period for period in layers if period < math.inf])
    settled = max(
        s.end if period == math.inf else s.start if s.start > period else 0 for s, period in rates
    )
    horizon = math.ceil(max(settled, at_least, 0) / every) * every + every
    if sum(horizon / period + 1 for _, period in rates) > MAX_INTERVALS:
        raise faults.records.origin.error(
            None, f"the rows repeat together only after more than {MAX_INTERVALS:,} changes"
        )
    laid = [
        in_order(
            (repetition for s in layers[period] for repetition in _repetitions(s, period, horizon)),
            faults,
        )
        for period in sorted(layers)
    ]
    times = _edges([t for layer in laid for s in layer for t in (s.start, s.end)], horizon)
    values, is_layered = _top_values(laid, (times[:-1] + times[1:]) / 2)
    values[np.isnan(values)] = elsewhere
    for hole in np.flatnonzero(np.isnan(values))[:1]:
        raise faults.hole(times[hole], times[hole + 1], None)
    changes = np.append(True, values[1:] != values[:-1])
    return Steps(np.append(times[:-1][changes], horizon), values[changes], every, is_layered)


def _common_period(periods: list[float]) -> float:
    exact = [Fraction(period).limit_denominator(10**7) or Fraction(period) for period in periods]
    return math.lcm(*(p.numerator for p in exact)) / math.gcd(*(p.denominator for p in exact))


def _repetitions(interval: RowInterval, period: float, horizon: float) -> Iterator[RowInterval]:
    """A row of the first period also holds in the one before: the night has begun at time 0."""
    if period == math.inf:
        yield interval
        return
    first = math.floor(-interval.end / period) + 1 if interval.start <= period else 0
    for repetition in range(first, math.ceil((horizon - interval.start) / period)):
        start, end = interval.start + repetition * period, interval.end + repetition * period
        if is_before(0, end):
            yield interval._replace(start=start, end=end)


def _edges(times: list[float], horizon: float) -> np.ndarray:
    inner = sorted(time for time in times if is_before(0, time) and is_before(time, horizon))
    distinct = [b for a, b in zip([0.0, *inner], inner, strict=False) if is_before(a, b)]
    return np.array([0.0, *distinct, horizon])


def _top_values(layers: list[list[RowInterval]], points: np.ndarray) -> tuple[np.ndarray, bool]:
    """The value of the last layer that has one at each point, and whether any hid another."""
    values, is_layered = np.full(len(points), np.nan), False
    for layer in filter(None, layers):
        start, end, value, _ = np.array(layer).T
        found = np.searchsorted(start, points) - 1
        covered = (found >= 0) & (points < end[found])
        is_layered |= bool((covered & ~np.isnan(values)).any())
        values[covered] = value[found[covered]]
    return values, is_layered
