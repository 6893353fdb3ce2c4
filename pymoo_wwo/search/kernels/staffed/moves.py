"""The moves within a window: another place, speed, option or team."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plant.choices import count_options, elsewhere, next_mode
from pymoo_wwo.search.kernels.staffed.entries import StaffedShop, assign, move
from pymoo_wwo.search.kernels.staffed.servers import Frontier
from pymoo_wwo.search.kernels.staffed.timing import earliest_times
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.precedence import due_time, ready_time
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record
from pymoo_wwo.support.stream import below, uniform

# What is chosen for an operation when its turn comes: nothing, the team that ends first if its
# start has changed, that team anyway, or the best of a few other options.
_AS_IT_IS, _TEAM_IF_MOVED, _TEAM, _OPTION = 0, 1, 2, 3

_MOST_TEAMS = 6  # that are compared in one choice; of more, a random few


class WindowMix(NamedTuple):
    """How often each kind of move is drawn, as rising shares. The rest change the order alone."""

    speeds: float
    options: float
    teams: float
    repairs: float  # the share of moves after which delayed operations choose their teams anew
    carrying: float  # the share of moves that may carry linked operations along
    rivals: int  # the most options that are compared in one choice
    reach: int  # the most places by which an operation moves


@inline
def propose(
    shop: StaffedShop,
    nodes: np.ndarray,
    mix: WindowMix,
    trial: np.ndarray,
    spare: np.ndarray,
    stream: np.ndarray,
) -> bool:
    """Change the window's first operation, or a later one that then takes the first place."""
    kind, near = uniform(stream), trial[: mix.reach]
    if kind < mix.speeds:
        is_slower = below(stream, 2)
        if not _change_speed(shop, trial[0], is_slower):
            return False
        other = _rival(near, stream) if below(stream, 2) else 0
        if other:  # That one makes up for it.
            _change_speed(shop, trial[other], 1 - is_slower)
    else:
        is_later, is_reordering = below(stream, 2), kind >= mix.teams
        other = (
            _rival(near, stream) if is_reordering or below(stream, 2) else below(stream, len(near))
        )
        entry = trial[0 if is_later else other]
        if is_reordering:
            if other == 0:
                return False
            entry.choice = _TEAM if shop.staff.demand[entry.mode].n_teams > 1 else _AS_IT_IS
        elif not _reassign(shop, entry, kind < mix.options, stream):
            return False
        elif other and below(stream, 3) == 0:  # The other one makes way.
            _reassign(shop, trial[other if is_later else 0], kind < mix.options, stream)
        run = trial[: other + 1]
        is_moved = other > 0 and (is_reordering or not is_later or below(stream, 2) > 0)
        if is_moved and not _overtake(shop, nodes, run, is_later, mix, spare, stream):
            return False
    if uniform(stream) < mix.repairs:
        for entry in trial[1:]:
            if entry.choice == _AS_IT_IS and shop.staff.demand[entry.mode].n_teams > 1:
                entry.choice = _TEAM_IF_MOVED
    return True


@routine
def choose(
    shop: StaffedShop,
    frontier: Frontier,
    mix: WindowMix,
    entry: Record,
    node: Record,
    ready: float,
    penalty: float,
    stream: np.ndarray,
) -> None:
    """Give an operation the option and the team with which it ends soonest, at the least cost."""
    own = best = entry.mode, entry.team, entry.setter
    choice, least, entry.choice = entry.choice, np.inf, _AS_IT_IS
    for _ in range(1 + below(stream, mix.rivals) if choice == _OPTION else 1):
        mode = (
            elsewhere(shop.choices, entry.operation, own[0], stream)
            if choice == _OPTION
            else own[0]
        )
        demand = shop.staff.demand[mode]
        team, setter = signed(own[1]), signed(own[2])
        if choice == _OPTION:
            team = demand.first_team + below(stream, demand.n_teams)
            setter = demand.first_setter + below(stream, demand.n_setters)
        for i in range(min(demand.n_teams, _MOST_TEAMS)):
            assign(shop, entry, mode, team, setter)
            _, start, end = earliest_times(shop, frontier, entry, node, ready)
            if choice == _TEAM_IF_MOVED and i == 0 and start == entry.start:
                return
            if end + entry.cost / penalty < least - ROUND_OFF * end:
                least, best = end + entry.cost / penalty, (entry.mode, entry.team, entry.setter)
            step = 1 if demand.n_teams <= _MOST_TEAMS else below(stream, demand.n_teams)
            team = _further(demand.first_team, demand.n_teams, team, step)
    assign(shop, entry, best[0], signed(best[1]), signed(best[2]))


@inline
def _further(first: int, count: int, team: Index, step: int) -> int:
    """Of so many teams in a circle, the one that is fewer than that many steps on."""
    return signed(team) + step - (count if signed(team) + step >= first + count else 0)


@inline
def _change_speed(shop: StaffedShop, entry: Record, is_slower: int) -> bool:
    """The speeds of one option have the same teams, unless work must fit into a shift."""
    old, mode = shop.staff.demand[entry.mode], next_mode(shop.choices, entry.mode, is_slower)
    new, is_changed = shop.staff.demand[mode], mode != entry.mode
    team, setter = signed(entry.team), signed(entry.setter)
    if new.first_team != old.first_team or new.first_setter != old.first_setter:
        team, setter, entry.choice = new.first_team, new.first_setter, _TEAM
    assign(shop, entry, mode, team, setter)
    return is_changed


@inline
def _reassign(shop: StaffedShop, entry: Record, is_option: bool, stream: np.ndarray) -> bool:
    """Another option, or other people."""
    demand, team, setter = shop.staff.demand[entry.mode], signed(entry.team), signed(entry.setter)
    if is_option or max(demand.n_teams, demand.n_setters) < 2:
        has_choice = count_options(shop.choices, entry.operation) > 1
        entry.choice = _OPTION if has_choice else _AS_IT_IS
        return has_choice
    if demand.n_setters > 1 and (demand.n_teams < 2 or below(stream, 2)):
        step = 1 + below(stream, demand.n_setters - 1)
        setter = _further(demand.first_setter, demand.n_setters, setter, step)
    else:
        team = _further(
            demand.first_team, demand.n_teams, team, 1 + below(stream, demand.n_teams - 1)
        )
    assign(shop, entry, entry.mode, team, setter)
    return True


@inline
def _rival(trial: np.ndarray, stream: np.ndarray) -> int:
    """The place of an operation that needs the first one's machine, people or tools; else 0.

    The nearer it is, the more likely.
    """
    first, found, is_by_machine = trial[0], 0, below(stream, 3) == 0
    for i in range(1, len(trial)):
        entry = trial[i]
        shares = (entry.first == first.first) | ((entry.tools == first.tools) & (first.tools > 0))
        shares |= (entry.setter == first.setter) & (first.setter > 0)
        if (entry.machine == first.machine) | (shares & (not is_by_machine)):
            found = i
            if below(stream, 3 if is_by_machine else 2):
                break
    return found


@inline
def _overtake(
    shop: StaffedShop,
    nodes: np.ndarray,
    run: np.ndarray,
    is_later: int,
    mix: WindowMix,
    spare: np.ndarray,
    stream: np.ndarray,
) -> bool:
    """The first of a run goes behind the last, or the last before the first, if links allow that.

    It may carry along those that are linked to it and, in half of the moves, those that are next to
    them on their machines. The carried ones have infinite times for a moment, which shows who else
    is linked.
    """
    step, keeps_order = 1 if is_later else -1, below(stream, 2)
    may_carry = uniform(stream) < mix.carrying
    place, n_carried, is_carried = 0 if is_later else len(run) - 1, 0, True
    for i in range(len(run)):
        entry, node = run[place], nodes[run[place].operation]
        if i:
            bound = (
                ready_time(shop.plant, nodes, node)
                if is_later
                else -due_time(shop.plant, nodes, node)
            )
            is_carried = bound == np.inf
            for back in range(1, n_carried if keeps_order and i < len(run) - 1 else 0):
                is_carried |= run[place - back * step].machine == entry.machine
        if is_carried and i and not may_carry:
            break
        if is_carried:
            node.end, node.latest, n_carried = np.inf if is_later else 0.0, -np.inf, n_carried + 1
        else:
            move(run, place, place - n_carried * step, spare)
        place += step
    for back in range(1, n_carried + 1):
        node = nodes[run[place - back * step].operation]
        node.end, node.latest = 0.0, np.inf
    return not is_carried
