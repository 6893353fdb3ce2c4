"""Calendars and bills as kernels read them, in a time that does not grow with their length."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.calendar import FLAT, PiecewiseLinear, bill_of, calendar_of
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.series import Series
from pymoo_wwo.support.compiled import Index, inline
from pymoo_wwo.support.records import record_type, records

PIECE = record_type(x=float, stop=float, y=float, slope=float)
FUNCTION = record_type(
    fold=float,
    period=float,
    rise=float,
    density=float,  # buckets for each unit of x
    first_bucket=np.int64,
    n_buckets=np.int64,
)

_BUCKETS_PER_PIECE = 4
_FINE_BUCKETS = 4096  # A short function gets more, so that a look-up seldom has to search.


class PiecewiseTable(NamedTuple):
    """Several functions. A *bucket* is an even stretch of x, and holds the piece at its start."""

    function: np.ndarray
    piece: np.ndarray
    bucket: np.ndarray


class FunctionList:
    """Collects the functions of a shop's calendars, each once. Number 0 is never off duty."""

    def __init__(self, series: Series | None) -> None:
        self._series = series
        self._functions: list[PiecewiseLinear] = []
        self._of_machines: dict[tuple[Downtime, ...], int] = {}
        self._of_people: dict[tuple[Downtime, ...], int] = {(): 0}
        self._packed: tuple[int, PiecewiseTable] | None = None
        self.of_machine(())

    def of_machine(self, downtime: tuple[Downtime, ...]) -> tuple[int, int, int]:
        """The numbers of its work by time, its time by work, and its bill by work."""
        if downtime not in self._of_machines:
            self._of_machines[downtime], calendar = len(self._functions), calendar_of(downtime)
            bill = FLAT if self._series is None else bill_of(self._series, calendar)
            self._functions += [*calendar, bill]
        first = self._of_machines[downtime]
        return first, first + 1, first + 2

    def worked(self, downtime: tuple[Downtime, ...]) -> int:
        """The number of a person's work by time."""
        if downtime not in self._of_people:
            self._functions.append(calendar_of(downtime).worked)
            self._of_people[downtime] = len(self._functions) - 1
        return self._of_people[downtime]

    def packed(self) -> PiecewiseTable:
        """All so far."""
        if self._packed is None or self._packed[0] < len(self._functions):
            self._packed = len(self._functions), pack(self._functions)
        return self._packed[1]


def pack(functions: Sequence[PiecewiseLinear]) -> PiecewiseTable:
    """The functions, under their positions in the list."""
    heads, pieces, buckets = [], [], []
    n_pieces = n_buckets = 0
    for x, y, slope, fold, period, rise in functions:
        count = max(_BUCKETS_PER_PIECE * len(x), min(64 * (len(x) - 1), _FINE_BUCKETS))
        density = count / (fold + period if period else x[-1] or 1.0)
        stop = np.append(x[1:], fold + period)
        first = np.searchsorted(x, np.arange(count) / density, "right") - 1
        heads.append((fold, period, rise, density, n_buckets, count))
        pieces.append(records(PIECE, len(x), x=x, stop=stop, y=y, slope=slope))
        buckets.append(n_pieces + np.append(first, len(x) - 1))
        n_pieces, n_buckets = n_pieces + len(x), n_buckets + count + 1
    all_pieces = np.concatenate(pieces, dtype=PIECE)
    return PiecewiseTable(
        np.array(heads, FUNCTION), all_pieces, np.concatenate(buckets).astype(np.uint32)
    )


@inline
def locate(functions: PiecewiseTable, which: Index, x: float) -> tuple[Index, float, float]:
    """The piece that holds `x`, and how far its repetition there lies along x and along y."""
    function = functions.function[which]
    along = up = 0.0
    if x >= function.fold + function.period:
        laps = np.floor((x - function.fold) / function.period)
        along, up = laps * function.period, laps * function.rise
    x -= along
    bucket = function.first_bucket + np.int64(
        min(max(x * function.density, 0.0), function.n_buckets - 1.0)
    )
    low, high = functions.bucket[np.uint64(bucket)], functions.bucket[np.uint64(bucket + 1)]
    while low < high and functions.piece[low].stop <= x:
        middle = np.uint32((low + high + 1) // 2)
        if functions.piece[middle].x <= x:
            low = middle
        else:
            high = np.uint32(middle - 1)
    return low, along, up


@inline
def value(functions: PiecewiseTable, which: Index, x: float) -> float:
    """A function's value."""
    found, along, up = locate(functions, which, x)
    piece = functions.piece[found]
    return piece.y + up + (x - along - piece.x) * piece.slope
