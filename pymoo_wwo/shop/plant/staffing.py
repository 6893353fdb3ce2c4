"""Finds an operation the first time at which its machine, its people and its tools are free.

People are taken only while their operation is active. So one whose machine stands still can work
at another. Tools stay taken.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import BEGUN, IN_SETUP, NOBODY, RECORDED, Plant, Staff
from pymoo_wwo.shop.plant.deterioration import growth_at
from pymoo_wwo.shop.plant.duty import MOST_WINDOWS, earliest_run, latest_run, next_window
from pymoo_wwo.shop.plant.profiles import (
    FREE,
    Profiles,
    blocked_until,
    book,
    claim_pause,
    has_pauses_left,
    new_profiles,
)
from pymoo_wwo.shop.plant.timing import end_time, setup_time, work_by
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record, record_type, records

#: By operation: who does it, when its set-up begins, from when people and tools are booked for
#: that, and how long its work is active.
POSTING = record_type(team=np.int64, setter=np.int64, begin=float, booked=float, duration=float)


class Roster(NamedTuple):
    """Who does what in the timetable so far."""

    posting: np.ndarray
    profiles: Profiles


class Fit(NamedTuple):
    """A place for an operation: the node that it follows on its machine, and its times."""

    previous: int
    begin: float  # of the set-up
    start: float
    end: float


def new_roster(staff: Staff, n: int) -> Roster:
    """Room for a timetable of `n` operations."""
    return Roster(records(POSTING, n), new_profiles(staff))


@inline
def crew_gene(demand: Record, team: Index, setter: Index) -> int:
    """The gene that asks for these teams. A gene of 0 leaves both to the decoder."""
    setters = signed(setter) - demand.first_setter + 1 if demand.n_setters else 0
    return signed(team) - demand.first_team + 1 + setters * (demand.n_teams + 1)


@routine
def staffed_fit(
    plant: Plant,
    staff: Staff,
    roster: Roster,
    slots: np.ndarray,
    slot: Record,
    previous: int,
    ready: float,
    gene: int,
) -> Fit:
    """The first place after `previous` and from `ready` on. The teams go into the posting.

    Where the crew gene leaves it open, the team and the setter that together end first are taken.
    A kept operation stays with the first that let it start on time.
    """
    demand, posting = staff.demand[slot.mode], roster.posting[slot.number]
    first_team, n_teams = _asked(demand.first_team, demand.n_teams, gene)
    first_setter, n_setters = _asked(
        demand.first_setter, demand.n_setters, gene // (demand.n_teams + 1)
    )
    best, is_found = Fit(previous, np.inf, np.inf, np.inf), False
    is_kept = plant.operation[slot.number].is_kept
    for team in range(first_team, first_team + n_teams):
        soonest = -np.inf  # Of several setters, none can beat a set-up that needs nobody.
        for k in range(-1 if n_setters > 1 else 0, max(n_setters, 1)):
            setter = signed(NOBODY) if k < 0 else first_setter + k if n_setters else team
            fit = _first_fit(
                plant, staff, roster, slots, slot, previous, ready, team, setter, best.end
            )
            if k < 0:
                soonest = fit.end
            elif not is_found or fit.end < best.end * (1 - ROUND_OFF):
                best, is_found, posting.team, posting.setter = fit, True, team, setter
            if is_kept and best.start <= slot.earliest * (1 + ROUND_OFF):
                return best
            if is_found and best.end * (1 - ROUND_OFF) <= soonest:
                break
    return best


@inline
def _asked(first: int, count: int, gene: int) -> tuple[int, int]:
    """Of so many teams from the first on, the stretch that a gene leaves to choose from."""
    asked = gene % (count + 1)
    return (first + asked - 1, 1) if asked else (first, count)


@inline
def take(plant: Plant, staff: Staff, roster: Roster, slot: Record, fit: Fit) -> None:
    """Give an operation the times of a fit, and book its people and tools."""
    posting, profiles = roster.posting[slot.number], roster.profiles
    resource = plant.resource[plant.mode[slot.mode].resource]
    growth = growth_at(plant.deterioration, slot, fit.start)
    posting.begin, posting.duration = fit.begin, growth * plant.mode[slot.mode].duration
    posting.booked = fit.begin
    slot.start, slot.latest, slot.end = fit.start, fit.start, fit.end
    slot.work_start = work_by(plant, resource, fit.start)
    slot.work_end = work_by(plant, resource, fit.end)
    team, setter, begin = staff.team[posting.team], staff.team[posting.setter], fit.begin
    if posting.setter != posting.team:
        _book_while_active(staff, profiles, resource, setter, begin, fit.start)
        begin = fit.start
    _book_while_active(staff, profiles, resource, team, begin, fit.end)
    book(staff, profiles, staff.team[staff.demand[slot.mode].tools], fit.begin, fit.end)


@routine
def renew_setup(plant: Plant, staff: Staff, roster: Roster, slot: Record, family: Index) -> None:
    """Give an operation the set-up that it needs behind one of a family that has gone before it.

    If that is shorter than it was, the people and the tools stay booked.
    """
    posting, profiles = roster.posting[slot.number], roster.profiles
    resource = plant.resource[plant.mode[slot.mode].resource]
    setter, tools = staff.team[posting.setter], staff.team[staff.demand[slot.mode].tools]
    begin = _begin_behind(plant, staff, posting, slot, family)
    if begin < posting.booked:
        claim_pause(staff, profiles, setter)
        claim_pause(staff, profiles, tools)
        _book_while_active(staff, profiles, resource, setter, begin, posting.booked)
        book(staff, profiles, tools, begin, posting.booked)
    posting.begin, posting.booked = begin, min(begin, posting.booked)


@inline
def _begin_behind(
    plant: Plant, staff: Staff, posting: Record, slot: Record, family: Index
) -> float:
    mode = plant.mode[slot.mode]
    resource = plant.resource[mode.resource]
    setup = setup_time(plant, resource, mode, family, slot.family)
    setter = staff.team[posting.setter]
    return latest_run(staff, resource, setter, slot.start, setup, False) if setup else slot.start


@routine
def _limit_before(plant: Plant, staff: Staff, roster: Roster, slot: Record, family: Index) -> float:
    """By when one of a family must end to go right before an operation; -1 if it cannot."""
    posting, profiles = roster.posting[slot.number], roster.profiles
    resource = plant.resource[plant.mode[slot.mode].resource]
    setter, tools = staff.team[posting.setter], staff.team[staff.demand[slot.mode].tools]
    begin = _begin_behind(plant, staff, posting, slot, family)
    if begin < posting.booked and not (
        has_pauses_left(staff, profiles, setter)
        and has_pauses_left(staff, profiles, tools)
        and _blocked_while_active(staff, profiles, resource, setter, begin, posting.booked) == FREE
        and blocked_until(staff, profiles, tools, begin, posting.booked) == FREE
    ):
        return -1.0
    return begin


@routine
def _book_while_active(
    staff: Staff, profiles: Profiles, resource: Record, team: Record, start: float, end: float
) -> None:
    while team.first < team.stop and (resource.stops or team.stops):
        start, closes = next_window(staff, resource, team, start)
        if closes * (1 + ROUND_OFF) >= end or not claim_pause(staff, profiles, team):
            break
        book(staff, profiles, team, start, closes)
        start = closes
    book(staff, profiles, team, start, end)


@inline
def _first_fit(
    plant: Plant,
    staff: Staff,
    roster: Roster,
    slots: np.ndarray,
    slot: Record,
    previous: int,
    ready: float,
    team_number: int,
    setter_number: int,
    useful_until: float,
) -> Fit:
    """The first place with these teams. One that has begun stays, whatever is in the way.

    Its times are infinite if it turns out that it cannot end by `useful_until`.
    """
    n, mode, profiles = len(plant.operation), plant.mode[slot.mode], roster.profiles
    team, setter = staff.team[team_number], staff.team[setter_number]
    resource, tools = plant.resource[mode.resource], staff.team[staff.demand[slot.mode].tools]
    facts = plant.operation[slot.number]
    if facts.hold == RECORDED:
        return Fit(previous, facts.earliest, facts.earliest, facts.end)
    opens = resource.on_time if facts.hold == IN_SETUP else resource.opens
    free = end_time(plant, resource, opens, opens)  # for the set-up
    while True:
        if facts.hold != BEGUN:
            previous = _skip_short_gaps(slots, n, previous, max(ready, free), mode.duration)
        before = slots[previous]
        free = max(free, before.end)
        if max(ready, free) + mode.duration > useful_until:
            return Fit(previous, np.inf, np.inf, np.inf)
        setup = setup_time(plant, resource, mode, before.family, slot.family)
        set_up = earliest_run(staff, resource, setter, free, setup, False)[1] if setup else free
        start = ready if facts.hold == BEGUN else max(ready, set_up)
        start, end = earliest_run(staff, resource, team, start, mode.duration, mode.is_whole)
        growth = growth_at(plant.deterioration, slot, start)
        if growth > 1:
            end = earliest_run(staff, resource, team, start, growth * mode.duration, False)[1]
        begin = latest_run(staff, resource, setter, start, setup, False) if setup else start
        if facts.hold == BEGUN or end == np.inf:
            break
        limit = roster.posting[before.after].begin if before.after < n else np.inf
        if before.after < n and resource.changeovers:
            limit = _limit_before(plant, staff, roster, slots[before.after], slot.family)
        if end > limit * (1 + ROUND_OFF):
            previous = signed(before.after)
            continue
        # Round-off must not put work of no duration behind the next operation.
        start, end = min(start, limit), min(end, limit)
        until = _blocked_while_active(staff, profiles, resource, team, start, end)
        if until != FREE:
            ready = until
            continue
        until = _blocked_while_active(staff, profiles, resource, setter, begin, start)
        if until == FREE and tools.first < tools.stop and begin < end:
            until = blocked_until(staff, profiles, tools, begin, end)
        if until <= free:
            break
        free = until
    return Fit(previous, begin, start, end)


@inline
def _skip_short_gaps(slots: np.ndarray, n: int, node: int, ready: float, duration: float) -> int:
    """The first node from this one on with a gap behind it that may be long and late enough."""
    while slots[node].after < n:
        after = slots[slots[node].after]
        is_long = slots[node].work_end + duration <= after.work_start * (1 + 4 * ROUND_OFF)
        if is_long and ready + duration <= after.start * (1 + 4 * ROUND_OFF):
            break
        node = signed(slots[node].after)
    return node


@inline
def _blocked_while_active(
    staff: Staff, profiles: Profiles, resource: Record, team: Record, start: float, end: float
) -> float:
    if team.first == team.stop or end <= start * (1 + ROUND_OFF):
        return FREE
    until = blocked_until(staff, profiles, team, start, end)
    if until == FREE or not (resource.stops or team.stops):
        return until
    for _ in range(MOST_WINDOWS):  # What is in the way may lie in a pause.
        start, closes = next_window(staff, resource, team, start)
        if start * (1 + ROUND_OFF) >= end:
            break
        until = blocked_until(staff, profiles, team, start, min(closes, end))
        if until != FREE:
            return until
        start = min(closes, end)
    return FREE
