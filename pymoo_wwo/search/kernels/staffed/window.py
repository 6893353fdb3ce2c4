"""Annealing moves on a *window*: the next few operations of a list.

All before the window is timed forward, and all after it backward. A move is then judged by timing
the window alone, and adding up how late it leaves the lanes and the operations that follow. If the
window reaches to the end of the list, the move is judged by the objectives themselves.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Acceptance
from pymoo_wwo.search.kernels.annealing import random_threshold
from pymoo_wwo.search.kernels.plant.choices import ModeChoices, count_options, elsewhere, next_mode
from pymoo_wwo.search.kernels.staffed.lanes import Lanes
from pymoo_wwo.search.kernels.staffed.timing import (
    Frontier,
    LaneLimits,
    append,
    copy_frontier,
    drop_limits,
    earliest_times,
    lane_lateness,
    late_by,
)
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.shop.plant.precedence import due_time, job_end, ready_time
from pymoo_wwo.shop.plant.timing import tardiness, work_by
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record
from pymoo_wwo.support.stream import below, uniform

# What is chosen for an operation when its turn comes: nothing, the team that ends first if its
# start has changed, that team anyway, or the best of a few other options.
_AS_IT_IS, _TEAM_IF_MOVED, _TEAM, _OPTION = 0, 1, 2, 3

_MOST_TEAMS = 6  # that are compared in one choice; of more, a random few


class StaffedShop(NamedTuple):
    """All that is the same for every schedule."""

    plant: Plant
    staff: Staff
    lanes: Lanes
    choices: ModeChoices
    origin: Frontier  # after the kept operations


class Listing(NamedTuple):
    """A schedule as a list of its open operations, with working memory."""

    entries: np.ndarray
    nodes: np.ndarray
    frontier: Frontier  # before the window
    limits: LaneLimits  # after the window
    trial: np.ndarray  # the window after a move
    ahead: Frontier  # after that


class WindowMix(NamedTuple):
    """How often each kind of move is drawn, as rising shares. The rest change the order alone."""

    speeds: float
    options: float
    teams: float
    repairs: float  # the share of moves after which delayed operations choose their teams anew
    rivals: int  # the most options that are compared in one choice
    reach: int  # the most places by which an operation moves


@routine
def sweep(
    shop: StaffedShop,
    listing: Listing,
    mix: WindowMix,
    acceptance: Acceptance,
    width: int,
    moves: float,
    stream: np.ndarray,
) -> int:
    """Move a window along the list, trying about so many `moves` at each place; count them.

    With a `width` of 0 it reaches to the end. Otherwise the limits must be ready.
    """
    entries, nodes, n = listing.entries, listing.nodes, len(listing.entries)
    copy_frontier(shop.plant, listing.frontier, shop.origin)
    stop, n_moves, cost = 0 if width else n, 0, np.inf
    for place in range(n):
        while stop < min(place + width, n):
            drop_limits(entries, nodes, listing.limits, stop)
            stop, cost = stop + 1, np.inf
        window, trial = entries[place:stop], listing.trial[: stop - place]
        for _ in range(int(moves + uniform(stream))):
            for is_move in range(cost < np.inf, 2):  # The window as it is has to be judged first.
                for i in range(len(window)):
                    trial[i] = window[i]
                if is_move and not _propose(shop, nodes, mix, trial, stream):
                    break
                new = _cost(shop, listing, mix, trial, acceptance, width == 0, stream)
                n_moves += is_move
                if not is_move or new - cost < random_threshold(acceptance, stream):
                    cost = new
                    for i in range(len(window)):
                        window[i] = trial[i]
        node = nodes[window[0].operation]
        ready = ready_time(shop.plant, nodes, node)
        append(shop.plant, shop.staff, shop.lanes, listing.frontier, window[0], node, ready)
        cost = np.inf if width else cost - shop.choices.mode[window[0].mode].cost
    return n_moves


@inline
def idle_energy(plant: Plant, frontier: Frontier) -> float:
    """With the modes' costs, this is the energy, if machines idle from time 0 and stay on."""
    energy = 0.0
    for k in range(plant.n_machines):
        if plant.resource[k].idle_power:
            resource = plant.resource[k]
            energy += resource.idle_power * work_by(plant, resource, frontier.free[k])
    return energy


@inline
def second_of(plant: Plant, nodes: np.ndarray, frontier: Frontier) -> float:
    """The makespan or the tardiness of a list that is timed to its end."""
    total = 0.0
    if plant.counts_tardiness:
        for job in plant.job:
            total += tardiness(job, job_end(plant, nodes, job))
    else:
        for k in range(plant.n_machines):
            total = max(total, frontier.free[k])
    return total


@inline
def _cost(
    shop: StaffedShop,
    listing: Listing,
    mix: WindowMix,
    trial: np.ndarray,
    acceptance: Acceptance,
    is_to_the_end: bool,
    stream: np.ndarray,
) -> float:
    """Time a window, and return its cost with the penalty for lateness."""
    plant, nodes, ahead = shop.plant, listing.nodes, listing.ahead
    copy_frontier(plant, ahead, listing.frontier)
    cost = lateness = 0.0
    for entry in trial:
        node = nodes[entry.operation]
        ready = ready_time(plant, nodes, node)
        if entry.choice != _AS_IT_IS:
            _choose(shop, ahead, mix, entry, node, ready, acceptance.penalty, stream)
        append(plant, shop.staff, shop.lanes, ahead, entry, node, ready)
        cost += shop.choices.mode[entry.mode].cost
        if not is_to_the_end:
            lateness += late_by(node.end, due_time(plant, nodes, node))
    if is_to_the_end:
        cost += idle_energy(plant, ahead)
        lateness = late_by(second_of(plant, nodes, ahead), acceptance.cap)
    else:
        lateness += lane_lateness(plant, listing.entries, nodes, ahead, listing.limits)
    return cost + acceptance.penalty * lateness


@routine
def _choose(
    shop: StaffedShop,
    frontier: Frontier,
    mix: WindowMix,
    entry: Record,
    node: Record,
    ready: float,
    penalty: float,
    stream: np.ndarray,
) -> None:
    """Give an operation the option and the teams with which it ends soonest, at the least cost."""
    plant, staff, choices, choice = shop.plant, shop.staff, shop.choices, entry.choice
    own = best = entry.mode, entry.team, entry.setter
    least, entry.choice = np.inf, _AS_IT_IS
    for _ in range(1 + below(stream, mix.rivals) if choice == _OPTION else 1):
        if choice == _OPTION:
            entry.mode = elsewhere(choices, entry.operation, own[0], stream)
        demand = staff.demand[entry.mode]
        first = signed(own[1]) - demand.first_team
        if choice == _OPTION:
            first = below(stream, demand.n_teams)
            entry.setter = demand.first_setter + below(stream, demand.n_setters)
        for i in range(min(demand.n_teams, _MOST_TEAMS)):
            offset = i if i == 0 or demand.n_teams <= _MOST_TEAMS else below(stream, demand.n_teams)
            set_team(demand, entry, (first + offset) % demand.n_teams)
            _, start, end = earliest_times(
                plant, staff, shop.lanes, frontier, entry, node.family, ready
            )
            if choice == _TEAM_IF_MOVED and i == 0 and start == entry.start:
                return
            score = end + choices.mode[entry.mode].cost / penalty
            if score < least - ROUND_OFF * end:
                least, best = score, (entry.mode, entry.team, entry.setter)
    entry.mode, entry.team, entry.setter = best


@inline
def set_team(demand: Record, entry: Record, which: Index) -> None:
    """Give an operation one of its mode's teams."""
    entry.team = demand.first_team + which
    if demand.n_setters == 0:
        entry.setter = entry.team


@inline
def _propose(
    shop: StaffedShop, nodes: np.ndarray, mix: WindowMix, trial: np.ndarray, stream: np.ndarray
) -> bool:
    """Change the window's first operation, or a later one that may then take the first place."""
    kind, reach = uniform(stream), min(len(trial), mix.reach)
    if kind < mix.speeds:
        is_slower = below(stream, 2)
        if not _change_speed(shop, trial[0], is_slower):
            return False
        if reach > 1 and below(stream, 2):  # Another operation makes up for it.
            _change_speed(shop, trial[_rival(shop, nodes, trial[:reach], stream)], 1 - is_slower)
    else:
        is_later = below(stream, 2)
        is_reordering = kind >= mix.teams
        other = below(stream, reach)
        if is_reordering or below(stream, 2):
            other = _rival(shop, nodes, trial[:reach], stream)
        entry = trial[0 if is_later else other]
        if is_reordering:
            entry.choice = _TEAM if shop.staff.demand[entry.mode].n_teams > 1 else _AS_IT_IS
            if other == 0:
                return False
        elif not _reassign(shop, entry, kind < mix.options, stream):
            return False
        elif other and below(stream, 3) == 0:  # The other one makes way.
            _reassign(shop, trial[other if is_later else 0], kind < mix.options, stream)
        if (is_reordering or not is_later or below(stream, 2)) and not _reorder(
            shop, nodes, trial[: other + 1], is_later
        ):
            return False
    if uniform(stream) < mix.repairs:
        for entry in trial[1:]:
            if entry.choice == _AS_IT_IS and shop.staff.demand[entry.mode].n_teams > 1:
                entry.choice = _TEAM_IF_MOVED
    return True


@inline
def _change_speed(shop: StaffedShop, entry: Record, is_slower: int) -> bool:
    """Speeds of one option have the same teams, unless work must fit into a shift."""
    old, mode = shop.staff.demand[entry.mode], next_mode(shop.choices, entry.mode, is_slower)
    new, is_changed = shop.staff.demand[mode], mode != entry.mode
    entry.mode = mode
    if new.first_team != old.first_team or new.first_setter != old.first_setter:
        entry.setter, entry.choice = new.first_setter, _TEAM
        set_team(new, entry, 0)
    return is_changed


@inline
def _reassign(shop: StaffedShop, entry: Record, is_option: bool, stream: np.ndarray) -> bool:
    """Another option, or other people."""
    demand = shop.staff.demand[entry.mode]
    if is_option or max(demand.n_teams, demand.n_setters) < 2:
        has_choice = count_options(shop.choices, entry.operation) > 1
        entry.choice = _OPTION if has_choice else _AS_IT_IS
        return has_choice
    if demand.n_setters > 1 and (demand.n_teams < 2 or below(stream, 2)):
        offset = (
            signed(entry.setter) - demand.first_setter + 1 + below(stream, demand.n_setters - 1)
        )
        entry.setter = demand.first_setter + offset % demand.n_setters
    else:
        offset = signed(entry.team) - demand.first_team + 1 + below(stream, demand.n_teams - 1)
        set_team(demand, entry, offset % demand.n_teams)
    return True


@inline
def _rival(shop: StaffedShop, nodes: np.ndarray, trial: np.ndarray, stream: np.ndarray) -> int:
    """The place of an operation that needs the first one's machine, people or tools; else 0.

    The nearer it is, the more likely.
    """
    first, found = trial[0], 0
    machine, tools = shop.plant.mode[first.mode].resource, shop.staff.demand[first.mode].tools
    is_by_machine = below(stream, 3) == 0
    for i in range(1, len(trial)):
        entry = trial[i]
        if shop.plant.mode[entry.mode].resource == machine or (
            not is_by_machine
            and (
                _share(shop.staff, first.team, entry.team)
                or _share(shop.staff, first.setter, entry.setter)
                or _share(shop.staff, tools, shop.staff.demand[entry.mode].tools)
            )
        ):
            found = i
            if below(stream, 3 if is_by_machine else 2):
                break
    return found


@inline
def _share(staff: Staff, team: Index, other: Index) -> bool:
    """Whether two teams begin with the same person, pool or tool."""
    a, b = staff.team[team], staff.team[other]
    is_staffed = a.first < a.stop and b.first < b.stop
    return is_staffed and staff.member[a.first].supply == staff.member[b.first].supply


@inline
def _reorder(shop: StaffedShop, nodes: np.ndarray, run: np.ndarray, is_later: int) -> bool:
    """The first of a run goes behind the others, or the last before them, if its links allow.

    The ends of those that are overtaken are infinite for a moment, which shows who waits for them.
    """
    last, is_allowed = len(run) - 1, True
    for i in range(1 if is_later else last):
        nodes[run[i].operation].end = np.inf
    for i in range(1 if is_later else last, last + 1):
        is_allowed &= last == 0 or ready_time(shop.plant, nodes, nodes[run[i].operation]) < np.inf
    for i in range(1 if is_later else last):
        nodes[run[i].operation].end = 0.0
    if is_allowed:
        for i in range(last):
            swap(run, i if is_later else last - 1 - i)
    return is_allowed


@inline
def swap(entries: np.ndarray, place: int) -> None:
    """Exchange an entry with the next."""
    a, b = entries[place], entries[place + 1]
    a.operation, b.operation, a.mode, b.mode = b.operation, a.operation, b.mode, a.mode
    a.team, b.team, a.setter, b.setter = b.team, a.team, b.setter, a.setter
    a.previous, b.previous, a.choice, b.choice = b.previous, a.previous, b.choice, a.choice
    a.start, b.start = b.start, a.start
