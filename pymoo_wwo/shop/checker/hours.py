"""Working hours, from downtime and shifts written out one stretch after the other."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.series import common_period
from pymoo_wwo.shop.shift import Shift

Span = tuple[float, float]

_MAX_STOPS = 5_000_000
_TOUCHING = 1e-10  # of a time: two stops with less between them are one


class Presence(NamedTuple):
    """Shifts, which must have at least so many `heads` on duty."""

    shifts: tuple[Shift, ...]
    heads: int


def downtime_until(part: Machine | Resource, until: float) -> list[Span]:
    """Each (start, end) from time 0 up to `until` in which a machine or a worker is off duty.

    Examples
    --------
    >>> nights, repair = Downtime(-2, 6, every=24), Downtime(28, 33)
    >>> downtime_until(Machine("Saw", downtime=[nights, repair]), 48)
    [(0.0, 6.0), (22.0, 33.0), (46.0, 48.0)]
    """
    shifts = tuple(getattr(part, "shifts", ()))
    stops = _stops(part.downtime, [Presence(shifts, 1)] if shifts else [], until)
    return [(start, min(end, float(until))) for start, end in stops if start < until]


def hours_of(machines: Sequence[Machine]) -> list["Hours"]:
    """The hours of each machine. Those on one calendar share them."""
    shared = {tuple(machine.downtime): Hours(machine.downtime) for machine in machines}
    return [shared[tuple(machine.downtime)] for machine in machines]


class Hours:
    """When work can go on. The stops are written out as far as the questions reach."""

    def __init__(
        self, downtime: Sequence[Downtime] = (), presences: Sequence[Presence] = ()
    ) -> None:
        self._downtime, self._presences = downtime, presences
        self._rows: list[Downtime | Shift] = [*downtime]
        self._rows += (shift for presence in presences for shift in presence.shifts)
        self._write_out(max((row.every or row.end for row in self._rows), default=0.0))

    def between(self, start: float, end: float) -> float:
        """The working time from `start` to `end`."""
        return self._worked(end) - self._worked(start) if self._rows else end - start

    def after(self, time: float, work: float) -> float:
        """When so much work is done, if it begins at `time`. That may be never."""
        if not (self._rows and work):
            return time + work
        total = self._worked(time) + work
        while self._worked_by_horizon <= total and self._horizon < math.inf:
            self._write_out(2 * self._horizon)
        passed = bisect_left(self._worked_by_stop, total * (1 - ROUND_OFF))
        return max(self._in_window(passed, total), time)

    def before(self, time: float, work: float) -> float:
        """When so much work must begin, to be done by `time`."""
        if not (self._rows and work):
            return time - work
        total = self._worked(time)
        passed = bisect_right(self._worked_by_stop, total - work + abs(total) * ROUND_OFF)
        return min(self._in_window(passed, total - work), time)

    def stop_at(self, time: float) -> Span | None:
        """The last stop that has begun by `time`, if it is not over before then."""
        last = self._stops_begun(time) - 1
        if last >= 0 and time <= self._ends[last]:
            return self._starts[last], self._ends[last]
        return None

    def spans(self, start: float, end: float) -> list[Span]:
        """The working stretches from `start` to `end`, without slivers of round-off."""
        if not self._rows:
            return [(start, end)] if end > start else []
        stop = self._stops_begun(end)
        first = bisect_right(self._ends, start)
        opens, closes = [start, *self._ends[first:stop]], [*self._starts[first:stop], end]
        least = abs(end) * ROUND_OFF if first < stop else 0.0
        return [(a, b) for a, b in zip(opens, closes, strict=True) if b - a > least]

    def pauses(self, start: float, end: float) -> list[Span]:
        """What lies between the `spans` from `start` to `end`."""
        edges = [start, *(time for span in self.spans(start, end) for time in span), end]
        return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b > a]

    def first_moment(self, time: float) -> float:
        """The first working moment from `time` on, or `time` if there is none."""
        stop = self.stop_at(time * (1 + ROUND_OFF))
        return time if stop is None or stop[1] == math.inf else stop[1]

    def _worked(self, time: float) -> float:
        last = self._stops_begun(time) - 1
        return time if last < 0 else self._worked_by_stop[last] + max(time - self._ends[last], 0)

    def _in_window(self, passed: int, work: float) -> float:
        """The time of a point of work that lies in the window after so many stops."""
        time = work
        if passed:
            time = self._ends[passed - 1] + max(work - self._worked_by_stop[passed - 1], 0)
        return min(time, self._starts[passed]) if passed < len(self._starts) else time

    def _stops_begun(self, time: float) -> int:
        if not self._rows:
            return 0
        if time > self._horizon:
            self._write_out(2 * time)
        while (
            self._ends and self._starts[-1] <= time and math.inf > self._ends[-1] >= self._horizon
        ):
            self._write_out(2 * self._ends[-1])  # A later stop may prolong this one.
        return bisect_right(self._starts, time)

    def _write_out(self, horizon: float) -> None:
        horizon = horizon if horizon > 0 else 1.0
        stops = _stops(self._downtime, self._presences, horizon)
        self._horizon = horizon
        if stops and stops[-1][1] >= horizon and _is_endless(self._rows, stops[-1][0], horizon):
            stops[-1], self._horizon = (stops[-1][0], math.inf), math.inf
        self._starts, self._ends = [start for start, _ in stops], [end for _, end in stops]
        windows = zip([0.0, *self._ends], self._starts, strict=False)
        self._worked_by_stop = list(accumulate(closes - opens for opens, closes in windows))
        self._worked_by_horizon = horizon
        if stops:
            self._worked_by_horizon = self._worked_by_stop[-1] + max(horizon - self._ends[-1], 0)


def _stops(downtime: Sequence[Downtime], presences: Sequence[Presence], until: float) -> list[Span]:
    """The stops that begin by `until`, cut at time 0 and joined where they meet."""
    stops: list[Span] = []
    spans = [span for row in downtime for span in _repeats(row, until)]
    spans += (span for presence in presences for span in _understaffed(presence, until))
    for start, end in sorted(spans):
        if stops and start <= stops[-1][1] * (1 + _TOUCHING):
            stops[-1] = stops[-1][0], max(stops[-1][1], end)
        elif end > 0:
            stops.append((max(start, 0.0), end))
    return stops


def _understaffed(presence: Presence, until: float) -> list[Span]:
    """The stretches up to `until` in which too few are on duty. The last may have no length."""
    changes = defaultdict(int, {0.0: 0})
    for shift in presence.shifts:
        count = presence.heads if shift.count is None else shift.count
        for start, end in _repeats(shift, until):
            changes[max(start, 0.0)] += count
            changes[max(end, 0.0)] -= count
    times = sorted(time for time in changes if time <= until)
    counts = accumulate(changes[time] for time in times)
    return [
        (start, min(end, until))
        for (start, end), count in zip(pairwise([*times, math.inf]), counts, strict=True)
        if count < presence.heads and end - start > _TOUCHING * start
    ]


def _is_endless(rows: Sequence[Downtime | Shift], start: float, end: float) -> bool:
    """Whether a stop outlasts a whole period of the pattern that the rows settle into."""
    return end - max(start, *(row.end for row in rows)) > common_period(row.every for row in rows)


def _repeats(row: Downtime | Shift, until: float) -> list[Span]:
    if row.every is None:
        return [(row.start, row.end)] if row.start <= until else []
    first, last = max(-row.end // row.every, 0), (until - row.start) // row.every
    if not last - first <= _MAX_STOPS:
        what = f"the downtime {row}" if isinstance(row, Downtime) else "a shift"
        raise ValueError(
            f"the schedule reaches so far that {what} comes back more than "
            f"{_MAX_STOPS // 2:,} times; look for a time that is far off"
        )
    laps = range(math.floor(first), math.floor(last) + 1)
    return [(row.start + lap * row.every, row.end + lap * row.every) for lap in laps]
