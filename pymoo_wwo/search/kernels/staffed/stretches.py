"""Remembers the next few stretches on duty around each operation.

An annealer times an operation again and again at nearly the same time, so that most look-ups in
the calendars can be spared.
"""

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Staff
from pymoo_wwo.shop.plant.duty import earliest_run, last_window, next_window
from pymoo_wwo.support.compiled import Index, inline, routine
from pymoo_wwo.support.records import Record, record_type

#: The stretches of one machine's `calendar` and one team, from the time `since` on. An operation
#: has several, of which only the first says whose they are.
STRETCH = record_type(calendar=np.uint32, team=np.uint32, since=float, opens=float, closes=float)

STRETCHES = 4  # for each operation


def new_stretches(n: int) -> np.ndarray:
    """For so many operations, with nothing known."""
    return np.zeros((n, STRETCHES), STRETCH)


@inline
def remembered_run(
    staff: Staff,
    stretches: np.ndarray,
    resource: Record,
    team: Index,
    time: float,
    length: float,
    is_whole: bool,
) -> tuple[float, float]:
    """The same as `earliest_run`."""
    first = stretches[0]
    is_known = first.team == team and first.calendar == resource.worked
    if not (is_known and first.since <= time < stretches[1].closes):
        _look_up(staff, stretches, resource, team, time)
    start, left = -1.0, length
    for i in range(STRETCHES):
        opens, closes = max(stretches[i].opens, time), stretches[i].closes
        if opens * (1 + ROUND_OFF) < closes:
            start = opens if is_whole or start < 0 else start
            if opens + left <= closes * (1 + ROUND_OFF):
                return start, min(opens + left, closes)
            left -= 0.0 if is_whole else closes - opens
    return earliest_run(staff, resource, staff.team[team], time, length, is_whole)


@routine
def _look_up(
    staff: Staff, stretches: np.ndarray, resource: Record, team: Index, time: float
) -> None:
    """Begin with the last stretch that opened before `time`, since the next one may be earlier."""
    time = max(last_window(staff, resource, staff.team[team], time)[0], 0.0)
    stretches[0].team, stretches[0].calendar, stretches[0].since = team, resource.worked, time
    for stretch in stretches:
        stretch.opens = stretch.closes = np.inf
        if time < np.inf:
            stretch.opens, stretch.closes = next_window(staff, resource, staff.team[team], time)
        time = stretch.closes
