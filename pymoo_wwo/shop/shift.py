"""When a machine or a worker is on duty, and the downtime that follows from it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.series import common_period
from pymoo_wwo.support.options import amount, whole_number

MAX_SHIFTS = 200_000  # before their pattern repeats

_ROUND_OFF = 1e-10  # of a time: shifts that are less far apart touch


@dataclass(frozen=True, slots=True)
class Shift:
    """From `start` up to `end` a machine or a worker is on duty.

    With `every`, the shift then comes back for ever with that period. It may start before time 0.
    `count` is how many of a pool it has; by default all.
    """

    start: float
    end: float
    every: float | None = None
    count: int | None = None

    def __post_init__(self) -> None:
        start = amount("the shift's start", self.start, signed=True)
        end = amount("the shift's end", self.end, signed=True)
        every = None if self.every is None else amount("every", self.every, positive=True)
        count = None if self.count is None else whole_number("count", self.count, 0)
        checks.settle(self, start=start, end=end, every=every, count=count)
        if end <= start:
            raise ValueError(f"the shift from {start:g} to {end:g} must end after it starts")
        if every is not None and end - start > every * (1 + _ROUND_OFF):
            raise ValueError(f"the shift from {start:g} to {end:g} is longer than its period")


def off_duty(shifts: Sequence[Shift], position: int = 1) -> list[Downtime]:
    """The downtime of a machine with these shifts, of which at least one must repeat.

    Shifts may overlap. The machine at a `position` in a pool, from 1, is on duty while their
    counts add up to that number.

    Examples
    --------
    >>> [str(stop) for stop in off_duty([Shift(0, 8, 24), Shift(8, 16, 24)])]
    ['from 16 to 24 every 24']
    """
    shifts = checks.parts("shifts", shifts, Shift, empty=True)
    position = whole_number("position", position, 1)
    if not any(shift.every for shift in shifts):
        raise checks.ShopError("no shift repeats, so the work might never end", *shifts)
    period = common_period(shift.every for shift in shifts)
    # From this time on, each period is like the next.
    settled = max(0.0, *(shift.end - (shift.every or 0) for shift in shifts))
    changes = _changes(shifts, position, settled + period)
    on_duty, pieces = 0, []
    for start, end in pairwise(sorted({settled, *changes})):
        on_duty += changes[start]
        if end - start > _ROUND_OFF * end:
            pieces.append((on_duty < position, start >= settled, start, end))
    if not any(repeats and not is_off for is_off, repeats, _, _ in pieces):
        raise checks.ShopError("in the long run, it is never on duty", *shifts)
    runs = (list(run) for (is_off, _), run in groupby(pieces, lambda piece: piece[:2]) if is_off)
    return [Downtime(run[0][2], run[-1][3], period if run[0][1] else None) for run in runs]


def _changes(shifts: Sequence[Shift], position: int, until: float) -> defaultdict[float, int]:
    """By how many the count on duty changes, at each time from 0 up to `until`."""
    if sum(until / shift.every for shift in shifts if shift.every) > MAX_SHIFTS:
        raise checks.ShopError(
            f"it takes more than {MAX_SHIFTS:,} shifts for their pattern to repeat; "
            "look for a period that is tiny or odd, or a date that is far off",
            *shifts,
        )
    changes = defaultdict(int, {0.0: 0, until: 0})
    for shift in shifts:
        count, every = position if shift.count is None else shift.count, shift.every or 0
        laps = range(1)
        if every:
            laps = range(max(int(-shift.end // every), 0), int((until - shift.start) // every) + 1)
        for lap in laps:
            changes[min(max(shift.start + lap * every, 0.0), until)] += count
            changes[min(max(shift.end + lap * every, 0.0), until)] -= count
    return changes
