"""Tabu search for a plant's least makespan or largest lateness, with every operation at full speed.

An operation of a critical path moves within its block, as in the plain search, or to its best
place on another machine, as in Mastrolilli and Gambardella (2000). A move is rated by how late
the operations that it touches would be for the best value so far. That needs no more than
their neighbours' earliest and latest times, which hold all set-ups, lags and downtime.
"""

import numpy as np

from pymoo_wwo.search.kernels.plant.choices import ModeChoices, count_options
from pymoo_wwo.search.kernels.plant.graph import (
    PlantGraph,
    critical_before,
    has_room_before,
    store,
    update_heads,
    update_tails,
    work_limit,
)
from pymoo_wwo.search.kernels.plant.objective import allow_lateness, latest_operation
from pymoo_wwo.search.kernels.plant.relocation import relocate
from pymoo_wwo.search.kernels.tabu_memory import TabuMemory, arc_entry, rating_of
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.precedence import (
    due_time,
    n_predecessors,
    n_successors,
    predecessor,
    ready_time,
    successor,
)
from pymoo_wwo.shop.plant.timing import first_fit, free_for_setup, last_fit, setup_time, work_by
from pymoo_wwo.support.compiled import Index, inline, kernel, routine, signed
from pymoo_wwo.support.records import Record, record_type
from pymoo_wwo.support.stream import below

_LONGEST_JUMP = 12  # within a block; a rating takes time in proportion to it
_MOST_CRITICAL = 96  # Of a longer path, a random stretch is searched.

# Deadlines lie this share of the makespan before the best value. At that value itself, all that
# precedes a wait for the end of a downtime would have slack, and any move there would look like a
# gain. Just below it, those operations have to fit before the downtime.
_MARGIN = 1e-6

#: A search's settings, and the best move of the iteration under way.
TABU_STATE = record_type(
    tenure=np.int64,  # the longest that a return within a resource is forbidden
    resource_tenure=np.int64,  # the same for a return to a resource
    load_weight=float,  # how much added machine time counts in a rating, against lateness
    cost_weight=float,  # the same for added energy
    n_rated=np.int64,
    makespan=float,  # the scale of the ratings
    rating=float,
    operation=np.int64,
    mode=np.int64,
    previous=np.int64,
    direction=np.int64,  # 1 if it goes later on its resource, -1 if earlier, 0 to another one
)


@kernel
def tabu_search(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    memory: TabuMemory,
    states: np.ndarray,
    iterations: int,
    stream: np.ndarray,
) -> int:
    """Search on from the graph, in place, and return how many moves were rated."""
    state, n = states[0], len(graph.order)
    path = np.empty(n, np.uint32)
    first, last, state.n_rated = 0, n - 1, 0
    for _ in range(iterations):
        memory.iteration[0] += 1
        update_heads(plant, graph, first)
        latest, lateness = latest_operation(plant, graph, stream)
        if lateness < memory.best_value[0] - ROUND_OFF * state.makespan:
            memory.best_value[0], last = lateness, n - 1
            store(plant, graph, memory.best)
            allow_lateness(plant, graph, lateness - _MARGIN * state.makespan)
        update_tails(plant, graph, last)
        state.rating = np.inf
        start = _critical_path(plant, graph, latest, path, stream)
        critical = path[start : start + _MOST_CRITICAL]
        _rate_blocks(plant, graph, memory, state, critical, stream)
        for operation in critical:
            if count_options(choices, operation) > 1:
                _rate_other_resources(
                    plant, choices, graph, memory, state, signed(operation), stream
                )
        first, last = _make_move(plant, graph, memory, state, stream)
    return state.n_rated


@inline
def _critical_path(
    plant: Plant, graph: PlantGraph, operation: Index, path: np.ndarray, stream: np.ndarray
) -> int:
    """Write a random critical path to an operation into the end of `path`; return its start."""
    n = start = len(path)
    while not graph.node[operation].is_fixed:
        start -= 1
        path[start] = operation
        operation = critical_before(plant, graph, operation, below(stream, 2))
    if n - start > _MOST_CRITICAL:
        start += below(stream, n - start - _MOST_CRITICAL + 1)
    return start


@routine
def _rate_blocks(
    plant: Plant,
    graph: PlantGraph,
    memory: TabuMemory,
    state: Record,
    path: np.ndarray,
    stream: np.ndarray,
) -> None:
    stop = 0
    while stop < len(path):
        start, stop = stop, stop + 1
        while stop < len(path) and graph.node[path[stop]].before == path[stop - 1]:
            stop += 1
        # Only a new first or last operation shortens a block, unless its order costs time itself.
        head = graph.node[path[start]]
        mode = plant.mode[head.mode]
        anywhere = plant.resource[mode.resource].changeovers > 0 or mode.is_whole
        new_first = head.work_ready > 0
        new_last = stop < len(path) or graph.node[path[stop - 1]].deadline < graph.node[-1].deadline
        for i in range(start, stop - 1):
            for j in range(i + 1, min(stop, i + _LONGEST_JUMP + 1)):
                if anywhere or (new_first and i == start) or (new_last and j == stop - 1):
                    for direction in range(1, -2 if j > i + 1 else 0, -2):
                        _rate_jump(plant, graph, memory, state, path[i : j + 1], direction, stream)


@inline
def _rate_jump(
    plant: Plant,
    graph: PlantGraph,
    memory: TabuMemory,
    state: Record,
    run: np.ndarray,
    direction: int,
    stream: np.ndarray,
) -> None:
    """The first operation of a run goes behind the others, or the last before them."""
    first, last = graph.node[run[0]], graph.node[run[-1]]
    operation, previous = (run[0], run[-1]) if direction > 0 else (run[-1], first.before)
    moved = graph.node[operation]
    if not (
        _may_follow(plant, graph, moved, run[-1])
        if direction > 0
        else _may_precede(plant, graph, moved, run[0])
    ):
        return
    end, family = graph.node[first.before].work_end, graph.node[first.before].family
    resource = plant.resource[plant.mode[moved.mode].resource]
    end, lateness, is_tabu = free_for_setup(resource, end), -np.inf, False
    for i in range(len(run)):
        other = run[i + direction if i + direction < len(run) else 0]
        node = graph.node[other]
        mode, limit = plant.mode[node.mode], node.work_due
        if i == len(run) - 1:
            limit = min(limit, work_limit(plant, resource, node.family, graph.node[last.after]))
        start = max(node.work_ready, end + setup_time(plant, resource, mode, family, node.family))
        lateness = max(lateness, _lateness(plant, mode, start, limit))
        end, family = first_fit(plant, resource, mode, start) + mode.duration, node.family
        arc = arc_entry(other, operation) if direction > 0 else arc_entry(operation, other)
        is_tabu |= memory.forbidden_until[arc] > memory.iteration[0]
    if _is_best(state, lateness, 0.0, is_tabu, stream):
        _note(state, operation, moved.mode, previous, direction)


@routine
def _rate_other_resources(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    memory: TabuMemory,
    state: Record,
    operation: int,
    stream: np.ndarray,
) -> None:
    n, node = len(graph.order), graph.node[operation]
    old, left = plant.mode[node.mode], graph.node[node.before]
    bridge = left.work_end - work_limit(
        plant, plant.resource[old.resource], left.family, graph.node[node.after]
    )
    for option in range(choices.first_option[operation], choices.first_option[operation + 1]):
        mode = plant.mode[choices.fastest[option]]
        if mode.resource == old.resource:
            continue
        resource = plant.resource[mode.resource]
        ready = work_by(plant, resource, ready_time(plant, graph.node, node))
        due = work_by(plant, resource, due_time(plant, graph.node, node))
        added = state.load_weight * (mode.duration + mode.setup - old.duration - old.setup)
        dearer = choices.mode[choices.fastest[option]].cost - choices.mode[node.mode].cost
        added += state.cost_weight * dearer
        if max(bridge, ready + mode.duration - due) + added > state.rating:
            continue
        is_tabu = (
            memory.forbidden_until[arc_entry(operation, n + mode.resource)] > memory.iteration[0]
        )
        previous = np.uint32(n + mode.resource)
        while _may_follow(plant, graph, node, previous):
            before = graph.node[previous]
            after = graph.node[before.after]
            is_open = before.after >= n or after.work_end > ready or resource.changeovers > 0
            if is_open and _may_precede(plant, graph, node, before.after):
                setup = setup_time(plant, resource, mode, before.family, node.family)
                limit = min(due, work_limit(plant, resource, node.family, after))
                set_up = free_for_setup(resource, before.work_end) + setup
                lateness = _lateness(plant, mode, max(ready, set_up), limit)
                if _is_best(state, max(bridge, lateness), added, is_tabu, stream):
                    _note(state, np.uint32(operation), choices.fastest[option], previous, 0)
                if limit == due:
                    break
            previous = before.after
            if previous >= n:
                break


@inline
def _lateness(plant: Plant, mode: Record, start: float, limit: float) -> float:
    """By how much an operation that may begin at `start` misses a `limit` on its end.

    If it must not span a downtime, it may just miss one window and so end far too late. It is then
    rated by the little that it lacks, which gives the search a slope towards that window.
    """
    resource = plant.resource[mode.resource]
    too_late = first_fit(plant, resource, mode, start) - limit
    if too_late + mode.duration > 0:
        too_late = min(too_late, start - last_fit(plant, resource, mode, limit))
    return too_late + mode.duration


@inline
def _may_follow(plant: Plant, graph: PlantGraph, node: Record, other: Index) -> bool:
    """Whether no path can lead from any successor of an operation to `other`."""
    behind = graph.node[other]
    for arc in range(n_successors(plant.links, node)):
        index = successor(plant.links, node, arc)
        if other >= len(graph.order) or graph.position[other] < graph.position[index]:
            continue
        follower = graph.node[index]
        if other == index or (
            behind.end - plant.mode[behind.mode].duration >= follower.end
            and behind.latest >= follower.latest + plant.mode[follower.mode].duration
        ):
            return False
    return True


@inline
def _may_precede(plant: Plant, graph: PlantGraph, node: Record, other: Index) -> bool:
    """Whether `other` may be overtaken, and no path can lead from it to any predecessor."""
    ahead = graph.node[other]
    for arc in range(n_predecessors(plant.links, node)):
        index = predecessor(plant.links, node, arc)
        if index >= len(graph.order) or graph.position[other] > graph.position[index]:
            continue
        leader = graph.node[index]
        if other == index or (
            ahead.end <= leader.end - plant.mode[leader.mode].duration
            and ahead.latest + plant.mode[ahead.mode].duration <= leader.latest
        ):
            return False
    return has_room_before(graph, other)


@inline
def _is_best(
    state: Record, lateness: float, added: float, is_tabu: bool, stream: np.ndarray
) -> bool:
    """Rate a move, and say whether it is the best so far."""
    state.n_rated += 1
    rating = rating_of(lateness, added, is_tabu, state.makespan, stream)
    is_best = rating < state.rating
    state.rating = min(rating, state.rating)
    return is_best


@inline
def _note(state: Record, operation: Index, mode: Index, previous: Index, direction: int) -> None:
    state.operation, state.mode = operation, mode
    state.previous, state.direction = previous, direction


@routine
def _make_move(
    plant: Plant, graph: PlantGraph, memory: TabuMemory, state: Record, stream: np.ndarray
) -> tuple[int, int]:
    """Forbid the way back, and return the positions from which heads and tails have changed."""
    n = len(graph.order)
    if state.rating == np.inf:
        return n, -1
    operation = state.operation
    node = graph.node[operation]
    left, right, terminal = node.before, node.after, n + plant.mode[node.mode].resource
    if not relocate(plant, graph, operation, state.mode, state.previous):
        return n, -1
    tenure = state.tenure if state.direction else state.resource_tenure
    shortest = tenure // 4  # A tenure that varies widely breaks cycles of any length.
    until = memory.iteration[0] + 2 + shortest + below(stream, tenure - shortest)
    if state.direction == 0:
        memory.forbidden_until[arc_entry(operation, terminal)] = until
    other = right if state.direction > 0 else left
    while state.direction != 0 and other != operation:
        arc = arc_entry(operation, other) if state.direction > 0 else arc_entry(other, operation)
        memory.forbidden_until[arc] = until
        other = graph.node[other].after if state.direction > 0 else graph.node[other].before
    here = signed(graph.position[operation])
    last = max(here, signed(graph.position[left])) if left < n else here
    return min(here, signed(graph.position[right])), last
