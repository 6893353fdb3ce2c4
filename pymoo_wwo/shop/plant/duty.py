"""When a machine and a team are on duty together. Work goes on only then.

A machine alone has an axis of work on which pauses vanish (see `timing`). There are too many
combinations of machines and people for each to have one, so these functions go window by window.
"""

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.shop.plant.piecewise import PiecewiseTable, locate
from pymoo_wwo.support.compiled import Index, inline, routine
from pymoo_wwo.support.records import Record

#: No walk goes through more windows, which are some centuries of daily shifts. It then takes the
#: rest as free of pauses, so that an absurdly late timetable cannot make the decoder hang.
MOST_WINDOWS = 100_000


def ever_stops(plant: Plant) -> bool:
    """Whether any machine or person is ever off duty."""
    people_stop = plant.staff is not None and plant.staff.team["stops"].any()
    return bool(people_stop or plant.resource["stops"].any())


@inline
def own_window(functions: PiecewiseTable, calendar: Index, time: float) -> tuple[float, float]:
    """The first stretch on duty from `time` on, by one `worked` function."""
    found, along, _ = locate(functions, calendar, time * (1 + ROUND_OFF))
    if functions.piece[found].slope == 0:
        time = functions.piece[found].stop + along
        found, along, _ = locate(functions, calendar, time * (1 + ROUND_OFF))
    return time, functions.piece[found].stop + along


@inline
def _own_window_before(
    functions: PiecewiseTable, calendar: Index, time: float
) -> tuple[float, float]:
    found, along, _ = locate(functions, calendar, time * (1 - ROUND_OFF))
    if functions.piece[found].slope == 0:
        time = functions.piece[found].x + along
        found, along, _ = locate(functions, calendar, time * (1 - ROUND_OFF))
    return functions.piece[found].x + along, time


@routine
def next_window(staff: Staff, resource: Record, team: Record, time: float) -> tuple[float, float]:
    """The first stretch from `time` on in which a machine and a whole team are on duty."""
    for _ in range(MOST_WINDOWS):
        closes = np.inf
        if resource.stops:
            time, closes = own_window(staff.calendars, resource.worked, time)
        opens = time
        for member in staff.member[team.first : team.stop if team.stops else team.first]:
            opens, its_close = own_window(staff.calendars, member.calendar, opens)
            closes = min(closes, its_close)
        if opens * (1 + ROUND_OFF) < closes:
            return opens, closes
        time = opens
    return time, np.inf


@routine
def last_window(staff: Staff, resource: Record, team: Record, time: float) -> tuple[float, float]:
    """The last such stretch up to `time`. All time before 0 counts as one."""
    for _ in range(MOST_WINDOWS):
        opens = -np.inf
        if resource.stops and time > 0:
            opens, time = _own_window_before(staff.calendars, resource.worked, time)
        for member in staff.member[team.first : team.stop if team.stops else team.first]:
            if time > 0:
                its_open, time = _own_window_before(staff.calendars, member.calendar, time)
                opens = max(opens, its_open)
        if time <= 0:
            break
        if opens < time * (1 - ROUND_OFF):
            return opens, time
    return -np.inf, time


@inline
def earliest_run(
    staff: Staff, resource: Record, team: Record, time: float, length: float, is_whole: bool
) -> tuple[float, float]:
    """The start and the end of work of a `length` that begins at `time`, or as soon as it can."""
    if resource.stops or team.stops:
        return _earliest_run(staff, resource, team, time, length, is_whole)
    return time, time + length


@inline
def latest_run(
    staff: Staff, resource: Record, team: Record, time: float, length: float, is_whole: bool
) -> float:
    """The latest start of work of a `length` that has to end by `time`."""
    if resource.stops or team.stops:
        return _latest_run(staff, resource, team, time, length, is_whole)
    return time - length


@routine
def _earliest_run(
    staff: Staff, resource: Record, team: Record, time: float, length: float, is_whole: bool
) -> tuple[float, float]:
    start = -1.0
    for _ in range(MOST_WINDOWS):
        time, closes = next_window(staff, resource, team, time)
        start = time if is_whole or start < 0 else start
        if time + length <= closes * (1 + ROUND_OFF):
            return start, min(time + length, closes)
        length -= 0.0 if is_whole else closes - time
        time = closes
    return start, time + length


@routine
def _latest_run(
    staff: Staff, resource: Record, team: Record, time: float, length: float, is_whole: bool
) -> float:
    for _ in range(MOST_WINDOWS):
        opens, time = last_window(staff, resource, team, time)
        if opens + length <= time + abs(time) * ROUND_OFF:
            return max(time - length, opens)
        length -= 0.0 if is_whole else time - opens
        time = opens
    return time - length
