"""A machine's working time, worked out from its downtime.

On a machine's own axis of *work*, which stands still during downtime, pauses vanish. Functions that
are piecewise linear lead from time to work and back, and from work to the price so far.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.series import Series, common_period

#: The most stretches of downtime, or of one price, before a pattern repeats.
MAX_STRETCHES = 1_000_000

_SLIVER = 1e-10  # of a time: a shorter window is round-off between two stretches that touch


class PiecewiseLinear(NamedTuple):
    """A function made of straight pieces, from 0 on. Without a period its last piece is endless."""

    x: np.ndarray  # by piece: where it starts
    y: np.ndarray  # by piece: the value there
    slope: np.ndarray  # by piece
    fold: float = math.inf  # from here on, the pieces repeat
    period: float = 0.0
    rise: float = 0.0  # in one period

    def at(self, x: np.ndarray) -> np.ndarray:
        """The values at points from 0 on."""
        laps = np.maximum((x - self.fold) // self.period, 0) if self.period else 0.0
        x = x - laps * self.period
        piece = np.searchsorted(self.x, x, "right") - 1
        return self.y[piece] + (x - self.x[piece]) * self.slope[piece] + laps * self.rise


class Calendar(NamedTuple):
    """Between time and a machine's work. The pieces of `when` are its working windows."""

    worked: PiecewiseLinear
    when: PiecewiseLinear

    @property
    def longest_window(self) -> float:
        """The longest stretch without downtime that keeps coming back."""
        x, _, _, fold, period, _ = self.when
        return float(np.diff([*x[x >= fold], fold + period]).max()) if period else math.inf


#: The identity: a machine that never stops, or a price of 1.
FLAT = PiecewiseLinear(np.zeros(1), np.zeros(1), np.ones(1))


@lru_cache(maxsize=256)
def calendar_of(downtime: tuple[Downtime, ...]) -> Calendar:
    """The calendar of a machine with this downtime."""
    if not downtime:
        return Calendar(FLAT, FLAT)
    repeating = [stretch for stretch in downtime if stretch.every]
    period = common_period([stretch.every or 0 for stretch in repeating])
    settled = max(0.0, *(stretch.end for stretch in downtime))
    opens, closes = windows_until(downtime, settled + 3 * period)
    fold = math.inf
    if period:
        regular = opens[(opens > settled * (1 + _SLIVER)) & (opens < settled + 1.5 * period)]
        if len(regular) == 0:
            raise ShopError("the downtime is endless: together, its rows leave no time", *repeating)
        fold = float(regular[0])
        listed = opens < (fold + period) * (1 - _SLIVER)
        opens, closes = opens[listed], closes[listed]
    work = np.concatenate([[0], np.cumsum(closes - opens)])
    work_fold = float(work[np.searchsorted(opens, fold)]) if period else math.inf
    rise = float(work[-1] - work_fold) if period else 0.0

    times = np.append(0, np.column_stack([opens, closes]))
    done, slope = np.repeat(work, 2)[:-1], np.arange(len(times)) % 2.0
    real = np.diff([*times, fold + period]) > 0 if period else np.isfinite(times)
    real[0] = opens[0] > 0
    return Calendar(
        PiecewiseLinear(times[real], done[real], slope[real], fold, period, rise),
        PiecewiseLinear(work[:-1], opens, np.ones(len(opens)), work_fold, rise, period),
    )


def bill_of(series: Series, calendar: Calendar) -> PiecewiseLinear:
    """What a power of 1 has cost by each point of a machine's work."""
    times, values, worked = np.array(series.times), np.array(series.values), calendar.worked
    if series.every is None:
        return _integral(worked.at(np.maximum(times, 0)), np.append(values, values.max()))
    period = common_period([series.every, worked.period or series.every])
    fold = max(times[-1] - series.every, worked.fold if worked.period else worked.x[-1], 0)
    laps = max(math.ceil((fold + period - times[-1]) / series.every), 0)
    first = max(np.searchsorted(times, times[-1] - series.every, "right") - 1, 0)
    _check_count(len(values) + laps * (len(values) - first), ())
    lap = np.maximum(times[first:-1], times[-1] - series.every)
    times = np.append(times[:-1], lap + series.every * np.arange(1, laps + 1)[:, None])
    values = np.append(values, np.tile(values[first:], laps))
    start, stop = worked.at(np.array([fold, fold + period]))
    x = worked.at(np.maximum(times, 0))
    bill = _integral(x[x < stop], values[x < stop])
    rise = np.diff(bill.at(np.array([start, stop])))[0]
    return bill._replace(fold=float(start), period=float(stop - start), rise=float(rise))


def _integral(x: np.ndarray, slope: np.ndarray) -> PiecewiseLinear:
    """Pieces of no length are dropped, and neighbours with one slope are joined."""
    real = np.append(np.diff(x) > 0, True)
    x, slope = x[real], slope[real]
    new = np.append(True, np.diff(slope) != 0)
    x, slope = x[new], slope[new]
    return PiecewiseLinear(x, np.append(0, np.cumsum(np.diff(x) * slope[:-1])), slope)


def windows_until(downtime: Sequence[Downtime], until: float) -> tuple[np.ndarray, np.ndarray]:
    """When the machine opens and closes, if no downtime started after `until`."""
    counts = [(until - d.start) // d.every + 1 if d.every else 1 for d in downtime]
    _check_count(sum(counts) / 3, downtime)
    shifts = [np.arange(count) * (d.every or 0) for d, count in zip(downtime, counts, strict=True)]
    starts = np.concatenate([d.start + shift for d, shift in zip(downtime, shifts, strict=True)])
    ends = np.concatenate([d.end + shift for d, shift in zip(downtime, shifts, strict=True)])
    order = np.argsort(starts)
    opens = np.maximum.accumulate(np.append(0, ends[order]))
    closes = np.append(starts[order], np.inf)
    real = closes > opens * (1 + _SLIVER)
    return opens[real], closes[real]


def _check_count(count: float, downtime: Sequence[Downtime]) -> None:
    if count > MAX_STRETCHES:
        raise ShopError(
            f"the downtime and prices take more than {MAX_STRETCHES:,} stretches to repeat; "
            "look for a period that is tiny or odd, or a date that is far off",
            *downtime,
        )
