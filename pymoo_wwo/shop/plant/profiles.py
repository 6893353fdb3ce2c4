"""How much of each person, pool and tool is taken at each time, while a timetable is built."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Staff
from pymoo_wwo.shop.plant.duty import own_window
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record, record_type

#: From its `time` up to that of the next step, so much is `taken`.
_STEP = record_type(time=float, taken=float)

#: What `blocked_until` gives where nothing is in the way.
FREE = -1.0

_SPARE = 1e-9  # of a person, so that three thirds are no more than one


class Profiles(NamedTuple):
    """A step function for each supply, in a stretch of `step` that starts at its `first_step`."""

    step: np.ndarray
    stop: np.ndarray  # by supply: where its steps end
    pauses_left: np.ndarray  # by supply: for how many more it has room


def new_profiles(staff: Staff) -> Profiles:
    """Room for all that a timetable can book."""
    stop = np.zeros(len(staff.supply), np.int64)
    return Profiles(np.empty(staff.n_steps, _STEP), stop, stop.copy())


@inline
def clear(staff: Staff, profiles: Profiles) -> None:
    """Leave everyone free."""
    for k in range(len(staff.supply)):
        first = staff.supply[k].first_step
        profiles.step[first].time, profiles.step[first].taken = -np.inf, 0.0
        profiles.stop[k], profiles.pauses_left[k] = first + 1, staff.supply[k].n_pauses


@routine
def blocked_until(
    staff: Staff, profiles: Profiles, team: Record, start: float, end: float
) -> float:
    """If a member of a team is short at some time in a stretch, a time up to which that lasts."""
    start, end = start * (1 + ROUND_OFF), end * (1 - ROUND_OFF)
    for member in staff.member[team.first : team.stop]:
        supply, stop = staff.supply[member.supply], profiles.stop[member.supply]
        i, until = _step_at(profiles, supply.first_step, stop, start), FREE
        while i < stop and profiles.step[i].time < end:
            step, heads = profiles.step[i], profiles.step[i].taken + member.amount - _SPARE
            ends = profiles.step[i + 1].time if i + 1 < stop else np.inf
            if heads > supply.count:
                until = ends
            elif supply.varies:
                calendar = staff.duty[supply.first_duty + signed(heads)]
                until = max(until, _short_until(staff, calendar, max(start, step.time), ends, end))
            i += 1
        if until != FREE:
            return until
    return FREE


@inline
def _short_until(staff: Staff, calendar: Index, start: float, ends: float, end: float) -> float:
    """For a step from `start` until it `ends`, where a `calendar` says when there are enough."""
    opens, closes = own_window(staff.calendars, calendar, start)
    if opens > start:
        return min(opens, ends)
    if closes < min(ends * (1 - ROUND_OFF), end):
        return min(own_window(staff.calendars, calendar, closes)[0], ends)
    return FREE


@routine
def book(staff: Staff, profiles: Profiles, team: Record, start: float, end: float) -> None:
    """Take a team for a stretch."""
    for member in staff.member[team.first : team.stop if start < end else team.first]:
        first = _split(staff, profiles, member.supply, start)
        for i in range(first, _split(staff, profiles, member.supply, end)):
            profiles.step[i].taken += member.amount


@inline
def has_pauses_left(staff: Staff, profiles: Profiles, team: Record) -> bool:
    """Whether `claim_pause` would succeed."""
    has_room = True
    for member in staff.member[team.first : team.stop]:
        has_room &= profiles.pauses_left[member.supply] > 0
    return has_room


@inline
def claim_pause(staff: Staff, profiles: Profiles, team: Record) -> bool:
    """Take the room for splitting a team's booking in two, if all its members have that."""
    has_room = True
    for member in staff.member[team.first : team.stop]:
        profiles.pauses_left[member.supply] -= 1
        has_room &= profiles.pauses_left[member.supply] >= 0
    return has_room


@inline
def _split(staff: Staff, profiles: Profiles, supply: Index, time: float) -> int:
    """The step that starts at a time, which is made if need be.

    One within round-off will do. Else two bookings that only touch would overlap in a tiny step.
    """
    stop, slack = profiles.stop[supply], abs(time) * ROUND_OFF
    at = _step_at(profiles, staff.supply[supply].first_step, stop, time + slack)
    if profiles.step[at].time >= time - slack:
        return at
    for i in range(stop, at, -1):
        profiles.step[i] = profiles.step[i - 1]
    profiles.step[at + 1].time = time
    profiles.stop[supply] += 1
    return at + 1


@inline
def _step_at(profiles: Profiles, low: int, stop: int, time: float) -> int:
    """The last step that starts by a time. Most often it is among the very last."""
    high, jump = stop - 1, 1
    while high - jump > low and profiles.step[high - jump].time > time:
        high, jump = high - jump, 2 * jump
    low = max(low, high - jump)
    while low < high:
        middle = (low + high + 1) >> 1
        if profiles.step[middle].time <= time:
            low = middle
        else:
            high = middle - 1
    return low
