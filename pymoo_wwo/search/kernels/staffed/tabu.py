"""Tabu search for the least makespan where an operation needs a machine and one person.

A critical operation is taken out, and put in again at its best place with any machine and person,
as in Dauzère-Pérès, Roux and Lasserre (1998). A move is rated by how late the longest path through
the operation would be for the best makespan so far. There are no set-ups or calendars here.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.staffed.entries import StaffedShop, sort_by_start, store_list
from pymoo_wwo.search.kernels.tabu_memory import TabuMemory, arc_entry, rating_of
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.precedence import due_time, ready_time
from pymoo_wwo.support.compiled import copy_into, inline, kernel, routine, signed
from pymoo_wwo.support.records import Record, record_type
from pymoo_wwo.support.stream import below, uniform

#: A search's settings, and the best move of the iteration under way.
INSERTION_STATE = record_type(
    tenure=np.int64,  # the longest that a return to an order is forbidden
    server_tenure=np.int64,  # the same for a return to a machine or a person
    load_weight=float,  # how much added time counts in a rating, against lateness
    most_critical=np.int64,  # Of more critical operations, about so many are tried.
    margin=float,  # Places that are this far outside an operation's time window are not tried.
    n_rated=np.int64,
    makespan=float,
    rating=float,
    place=np.int64,
    target=np.int64,
    alternative=np.int64,
)


class Alternatives(NamedTuple):
    """An entry for each machine and person that can do an operation, the shortest first."""

    entries: np.ndarray  # `first` is the person's server, or else the machine
    first: np.ndarray  # by operation, then the number of entries


class TimedList(NamedTuple):
    """A schedule as a list of its open operations, with working memory."""

    entries: np.ndarray
    nodes: np.ndarray
    free: np.ndarray  # by place and server: when the operations before that place release it
    limit: np.ndarray  # the same for when those from that place on need it at the latest
    times: np.ndarray  # a row of either, while one operation is taken out
    is_tabu: np.ndarray  # by server: whether that operation has passed one that it may not
    tried: np.ndarray  # the alternatives that are rated for it
    spare: np.ndarray  # room for an entry


@kernel
def insertion_search(
    shop: StaffedShop,
    alternatives: Alternatives,
    timed: TimedList,
    memory: TabuMemory,
    states: np.ndarray,
    iterations: int,
    stream: np.ndarray,
) -> int:
    """Search on from the list, in place, and return how many moves were rated."""
    plant, state, entries = shop.plant, states[0], timed.entries
    state.n_rated = 0
    for _ in range(iterations):
        memory.iteration[0] += 1
        state.makespan, state.rating = _time_and_sort(shop, timed), np.inf
        if state.makespan < memory.best_value[0] * (1 - ROUND_OFF):
            memory.best_value[0] = state.makespan
            store_list(shop, entries, memory.best)
        _fill_rows(shop, timed, memory.best_value[0])
        slack, n_critical = memory.best_value[0] - state.makespan * (1 - ROUND_OFF), 0
        for entry in entries:
            n_critical += timed.nodes[entry.operation].latest - entry.start <= slack
        for place, entry in enumerate(entries):
            is_critical = timed.nodes[entry.operation].latest - entry.start <= slack
            if is_critical and below(stream, n_critical) < state.most_critical:
                _rate_insertions(plant, alternatives, timed, memory, state, place, stream)
        if state.rating < np.inf:
            _make_move(plant, alternatives, timed, memory, state, stream)
    return state.n_rated


@inline
def _pass(plant: Plant, nodes: np.ndarray, entry: Record, times: np.ndarray, step: int) -> float:
    """Time an entry forward from its servers' `times` or backward, and move those past it."""
    node = nodes[entry.operation]
    if step > 0:
        start = max(ready_time(plant, nodes, node), times[entry.machine], times[entry.first])
        node.end = times[entry.machine] = times[entry.first] = start + entry.duration
        return start
    end = min(due_time(plant, nodes, node), times[entry.machine], times[entry.first])
    node.latest = times[entry.machine] = times[entry.first] = end - entry.duration
    return end - entry.duration


@routine
def _time_and_sort(shop: StaffedShop, timed: TimedList) -> float:
    """Returns the makespan."""
    copy_into(timed.times, shop.origin.free)
    for entry in timed.entries:
        entry.start = _pass(shop.plant, timed.nodes, entry, timed.times, 1)
    sort_by_start(timed.entries, timed.spare)
    makespan = 0.0
    for k in range(shop.plant.n_machines):
        makespan = max(makespan, timed.times[k])
    return makespan


@routine
def _fill_rows(shop: StaffedShop, timed: TimedList, deadline: float) -> None:
    entries, free, limit, n = timed.entries, timed.free, timed.limit, len(timed.entries)
    copy_into(free[0], shop.origin.free)
    for place, entry in enumerate(entries):
        copy_into(free[place + 1], free[place])
        end = entry.start + entry.duration
        free[place + 1, entry.machine] = free[place + 1, entry.first] = end
    for server in range(len(timed.times)):
        limit[n, server] = deadline if server < shop.plant.n_machines else np.inf
    for place in range(n - 1, -1, -1):
        copy_into(limit[place], limit[place + 1])
        _pass(shop.plant, timed.nodes, entries[place], limit[place], -1)


@inline
def _take_out(timed: TimedList, place: int, step: int) -> None:
    """Infinite times then mark all that the operation cannot pass, since links lead to them."""
    node = timed.nodes[timed.entries[place].operation]
    if step > 0:
        copy_into(timed.times, timed.free[place])
        node.end = np.inf
    else:
        copy_into(timed.times, timed.limit[place + 1])
        node.latest = -np.inf


@routine
def _rate_insertions(
    plant: Plant,
    alternatives: Alternatives,
    timed: TimedList,
    memory: TabuMemory,
    state: Record,
    place: int,
    stream: np.ndarray,
) -> None:
    """Rate an operation's alternatives at its own place, at later ones and at earlier ones."""
    entries, nodes, own = timed.entries, timed.nodes, timed.entries[place]
    node, now = nodes[own.operation], memory.iteration[0]
    ready, due = ready_time(plant, nodes, node), due_time(plant, nodes, node)
    free, limit = timed.free[place], timed.limit[place + 1]
    bridge = max(free[own.machine] - limit[own.machine], free[own.first] - limit[own.first])
    first, last = (
        ready - 2 * state.margin,
        due + state.makespan - memory.best_value[0] + state.margin,
    )
    n_tried = _choose_alternatives(alternatives, own, timed.tried, stream)
    for step in range(1, -2, -2):
        _take_out(timed, place, step)
        timed.is_tabu[:] = False
        target = place if step > 0 else place - 1
        while 0 <= target < len(entries) and first <= entries[target].start <= last:
            other = entries[target]
            if target != place:
                _pass(plant, nodes, other, timed.times, step)
                if memory.forbidden_until[_arc(other, own, step)] > now:
                    timed.is_tabu[other.machine] = timed.is_tabu[other.first] = True
            free = timed.times if step > 0 else timed.free[target]
            limit = timed.limit[target + 1] if step > 0 else timed.times
            for index in timed.tried[:n_tried]:
                new = alternatives.entries[index]
                if _shares(new, other) | (target == place):
                    start = max(ready, free[new.machine], free[new.first])
                    excess = start + new.duration - min(due, limit[new.machine], limit[new.first])
                    rating = _rating(
                        plant, timed, memory, state, own, new, max(excess, bridge), stream
                    )
                    if rating < state.rating:
                        state.rating, state.alternative = rating, index
                        state.place, state.target = place, target
            target += step
        for i in range(place, target, step):
            node = nodes[entries[i].operation]
            node.end = entries[i].start + entries[i].duration
            node.latest = timed.limit[i, entries[i].machine]


@inline
def _rating(
    plant: Plant,
    timed: TimedList,
    memory: TabuMemory,
    state: Record,
    own: Record,
    new: Record,
    excess: float,
    stream: np.ndarray,
) -> float:
    """Infinite for a move that cannot be the best, or that leads nowhere.

    Such are one that leaves the operation on its path and no shorter, and another person at the
    same machine for no gain. There are so many of these that the search would make no others.
    """
    state.n_rated += 1
    longer, loss = new.duration - own.duration, excess + memory.best_value[0] - state.makespan
    added, tolerance = state.load_weight * longer, ROUND_OFF * state.makespan
    is_idle = longer >= 0 and abs(loss - longer) <= tolerance
    is_idle |= new.machine == own.machine and new.first != own.first and loss >= -tolerance
    if is_idle or excess + added >= state.rating:
        return np.inf
    is_tabu = False
    for server in (new.machine, new.first):
        is_tabu |= timed.is_tabu[server]
        is_tabu |= memory.forbidden_until[_use(plant, own, server)] > memory.iteration[0]
    return rating_of(excess, added, is_tabu, state.makespan, stream)


@inline
def _choose_alternatives(
    alternatives: Alternatives, own: Record, tried: np.ndarray, stream: np.ndarray
) -> int:
    """All if there is room, or else the present one and a sample that favours short ones."""
    first, stop = alternatives.first[own.operation], alternatives.first[own.operation + 1]
    for i in range(min(stop - first, len(tried))):
        is_sample = stop - first > len(tried)
        tried[i] = first + (int((stop - first) * uniform(stream) ** 2) if is_sample else i)
    for index in range(first, stop if stop - first > len(tried) else first):
        new = alternatives.entries[index]
        if new.mode == own.mode and new.first == own.first:
            tried[0] = index
    return min(stop - first, len(tried))


@routine
def _make_move(
    plant: Plant,
    alternatives: Alternatives,
    timed: TimedList,
    memory: TabuMemory,
    state: Record,
    stream: np.ndarray,
) -> None:
    """Forbid the way back. All that the operation cannot pass stays on its far side."""
    entries, place, target = timed.entries, state.place, state.target
    own, new = entries[place], alternatives.entries[state.alternative]
    step, now = 1 if target >= place else -1, memory.iteration[0]
    for server in (own.machine, own.first):
        if server != new.machine and server != new.first:
            until = now + _tenure(state.server_tenure, stream)
            memory.forbidden_until[_use(plant, own, server)] = until
    for server in (new.machine, new.first):
        memory.forbidden_until[_use(plant, own, server)] = 0
    _take_out(timed, place, step)
    until, own.start = now + _tenure(state.tenure, stream), step * np.inf
    for i in range(place + step, target + step, step):
        is_carried = abs(_pass(plant, timed.nodes, entries[i], timed.times, step)) == np.inf
        entries[i].start = step * np.inf if is_carried else 0.0
        if _shares(new, entries[i]) and _shares(own, entries[i]):
            memory.forbidden_until[_arc(own, entries[i], step)] = until
    entries[place] = new
    entries[place].start = step * np.inf
    sort_by_start(entries[min(place, target) : max(place, target) + 1], timed.spare)


@inline
def _shares(entry: Record, other: Record) -> bool:
    return (entry.machine == other.machine) | (entry.first == other.first)


@inline
def _arc(first: Record, second: Record, step: int) -> int:
    """The memory's entry for one coming before the other in the direction of `step`."""
    one, other = first.operation, second.operation
    return arc_entry(one, other) if step > 0 else arc_entry(other, one)


@inline
def _use(plant: Plant, entry: Record, server: int) -> int:
    """The memory's entry for an operation using a server."""
    return arc_entry(entry.operation, len(plant.operation) + signed(server))


@inline
def _tenure(longest: int, stream: np.ndarray) -> int:
    return 2 + longest // 4 + below(stream, longest - longest // 4)
