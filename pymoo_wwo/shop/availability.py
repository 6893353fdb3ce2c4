"""For how long a crew and a machine keep being on duty together."""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from pymoo_wwo.shop.calendar import windows_until
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.series import common_period

_MOST_STRETCHES = 100_000  # in the pattern of all candidates; more would not be a quick check


def longest_together(
    downtime: Sequence[Downtime], candidates: Sequence[Resource], heads: int
) -> float:
    """The longest stretch that keeps coming back, in which the same `heads` people are on duty.

    It lies outside a machine's `downtime`, and is 0 if there is none. A pattern that takes too long
    to repeat gives infinity, which leaves the question to the solver.
    """
    people = Counter(
        frozenset(stop for stop in (*downtime, *away) if stop.every)
        for resource in candidates
        for away in _calendars(resource, heads)
    )
    stops = {stop for calendar in people for stop in calendar}
    if not stops:
        return math.inf if people.total() >= heads else 0.0
    period, settled = common_period(s.every for s in stops), max(0.0, *(s.end for s in stops))
    until = settled + 2 * period
    if sum((until - s.start) / (s.every or until) for s in stops) > _MOST_STRETCHES:
        return math.inf
    windows = sorted(
        (start, end, count)
        for calendar, count in people.items()
        for start, end in _windows(calendar, settled, until)
    )
    # Of the windows that have opened, the heap holds as few of the last to close as make a crew.
    longest, present, closing = 0.0, 0, list[tuple[float, int]]()
    for start, end, count in windows:
        heapq.heappush(closing, (end, count))
        present += count
        while present - closing[0][1] >= heads:
            present -= heapq.heappop(closing)[1]
        if present >= heads and closing[0][0] > start * (1 + 5 * ROUND_OFF):
            longest = max(longest, closing[0][0] - start)
    return math.inf if longest > 1.5 * period else longest


def _calendars(resource: Resource, heads: int) -> Iterator[tuple[Downtime, ...]]:
    """When each of the first `heads` of a resource is away, if they keep coming back."""
    for position in range(1, min(resource.count, heads) + 1):
        try:
            yield resource.off_duty(position)
        except ShopError:
            return


def _windows(stops: frozenset[Downtime], start: float, end: float) -> list[tuple[float, float]]:
    if not stops:
        return [(start, end)]
    opens, closes = np.clip(windows_until(list(stops), end), start, end).tolist()
    return [(a, b) for a, b in zip(opens, closes, strict=True) if b > a]
