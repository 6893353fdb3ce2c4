"""Tabu search for the least makespan at fixed modes.

It uses the N7 neighbourhood of Zhang, Li, Guan and Rao (2007): an operation of a critical block
moves to one end of it, or an end moves inside. Moves are rated with the estimate of Balas and
Vazacopoulos (1998).
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plain.graph import (
    PlainGraph,
    at,
    finish,
    head_of,
    load,
    makespan,
    move_after,
    store,
    terminal,
    update_paths,
)
from pymoo_wwo.search.kernels.plain.network import BACKWARD, FORWARD, Network
from pymoo_wwo.search.kernels.tabu_memory import TabuMemory, arc_entry, rating_of
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.support.compiled import Index, inline, kernel, routine
from pymoo_wwo.support.stream import below

# An arc stays tabu for a random count of iterations. Short tenures suit the large N7 moves.
_LEAST_TENURE, _TENURE_SPREAD = 3, 8
_LONGEST_JUMP = 32  # keeps an iteration linear in the length of a block


class BlockMove(NamedTuple):
    """`operation` goes right after `target`, as seen in `direction`."""

    rating: float
    direction: int
    operation: Index
    target: Index


@kernel
def tabu_search(
    net: Network,
    graph: PlainGraph,
    x: np.ndarray,
    memory: TabuMemory,
    iterations: int,
    stream: np.ndarray,
) -> int:
    """Search on from `x`, in place, and return how many moves were rated."""
    path = np.empty(len(net.job), np.uint32)
    heads = np.empty(_LONGEST_JUMP + 1)
    load(net, graph, x)
    update_paths(net, graph, BACKWARD, 0)
    n_rated = 0
    for _ in range(iterations):
        memory.iteration[0] += 1
        if makespan(net, graph) < memory.best_value[0] * (1 - ROUND_OFF):
            memory.best_value[0] = makespan(net, graph)
            store(net, graph, memory.best)
        critical = path[_critical_path(net, graph, path, stream) :]
        move, count = _best_move(net, graph, memory, critical, heads, stream)
        n_rated += count
        if count:
            _forbid_return(graph, memory, move, stream)
            _apply(net, graph, move)
    store(net, graph, x)
    return n_rated


@routine
def _critical_path(net: Network, graph: PlainGraph, path: np.ndarray, stream: np.ndarray) -> int:
    """Write a random critical path into the end of `path`, and return where it starts."""
    latest, n_machines = makespan(net, graph), len(net.idle_power)
    machine = below(stream, n_machines)
    while finish(net, graph, machine) < latest * (1 - ROUND_OFF):
        machine = (machine + 1) % n_machines
    node, start = graph.machine_link[FORWARD, terminal(net, machine)], len(path)
    while node < len(path):
        start -= 1
        path[start] = node
        by_job, by_machine = net.job_link[FORWARD, node], graph.machine_link[FORWARD, node]
        margin = graph.path_length[FORWARD, by_job] - graph.path_length[FORWARD, by_machine]
        if abs(margin) <= latest * ROUND_OFF:
            margin = below(stream, 2) - 0.5
        node = by_job if margin > 0 else by_machine
    return start


@routine
def _best_move(
    net: Network,
    graph: PlainGraph,
    memory: TabuMemory,
    path: np.ndarray,
    heads: np.ndarray,
    stream: np.ndarray,
) -> tuple[BlockMove, int]:
    best, count = BlockMove(np.inf, FORWARD, 0, 0), 0
    stop = 0
    while stop < len(path):
        start, stop = stop, stop + 1
        while stop < len(path) and graph.machine_link[FORWARD, path[stop]] == path[stop - 1]:
            stop += 1
        # Only a new first or last operation can shorten a block's path, and not at its two ends.
        new_first = head_of(net, graph, FORWARD, path[start]) > 0
        new_last = stop < len(path)
        for i in range(start, stop - 1):
            for j in range(i + 1, min(stop, i + _LONGEST_JUMP + 1)):
                if not ((new_first and i == start) or (new_last and j == stop - 1)):
                    continue
                for direction in range(1 if j == i + 1 else 2):
                    operation, target = path[i], path[j]
                    if direction == BACKWARD:
                        operation, target = target, operation
                    if _is_acyclic(net, graph, direction, operation, target):
                        count += 1
                        move = BlockMove(0.0, direction, np.int64(operation), np.int64(target))
                        rating = _rating(net, graph, memory, move, heads, stream)
                        if rating < best.rating:
                            best = BlockMove(rating, direction, move.operation, move.target)
    return best, count


@inline
def _is_acyclic(
    net: Network, graph: PlainGraph, direction: int, operation: Index, target: Index
) -> bool:
    """Whether no path can lead from the job's next operation to one that is to be overtaken."""
    back = 1 - direction
    follower = net.job_link[back, operation]
    if follower >= len(net.job):
        return True
    if net.machine[follower] == net.machine[operation]:
        return graph.path_length[back, target] > graph.path_length[back, follower]
    return graph.path_length[back, target] > head_of(net, graph, back, follower)


@inline
def _rating(
    net: Network,
    graph: PlainGraph,
    memory: TabuMemory,
    move: BlockMove,
    heads: np.ndarray,
    stream: np.ndarray,
) -> float:
    """The rating of a move by its estimated makespan."""
    _, direction, operation, target = move
    before, after = graph.machine_link[direction], graph.machine_link[1 - direction]
    job_before, job_after = net.job_link[direction], net.job_link[1 - direction]
    behind, ahead = graph.path_length[direction], graph.path_length[1 - direction]

    is_tabu = False
    node, end, count = operation, behind[before[operation]], 0
    while node != target:
        node = after[node]
        heads[count] = max(end, behind[job_before[node]])
        end = heads[count] + graph.length[node]
        count += 1
        is_tabu |= memory.forbidden_until[_arc(direction, node, operation)] > memory.iteration[0]
    rest = max(ahead[job_after[operation]], ahead[after[target]]) + graph.length[operation]
    estimate = max(end, behind[job_before[operation]]) + rest
    for i in range(count - 1, -1, -1):
        rest = max(rest, ahead[job_after[node]]) + graph.length[node]
        estimate = max(estimate, heads[i] + rest)
        node = before[node]

    best = memory.best_value[0]
    return rating_of(estimate - best, 0.0, is_tabu, best, stream)


@inline
def _arc(direction: int, first: Index, second: Index) -> Index:
    """The table entry for `first` running before `second`, as seen in `direction`."""
    return arc_entry(first, second) if direction == FORWARD else arc_entry(second, first)


@inline
def _forbid_return(
    graph: PlainGraph, memory: TabuMemory, move: BlockMove, stream: np.ndarray
) -> None:
    until = memory.iteration[0] + _LEAST_TENURE + below(stream, _TENURE_SPREAD)
    node = move.operation
    while node != move.target:
        node = graph.machine_link[1 - move.direction, node]
        memory.forbidden_until[_arc(move.direction, move.operation, node)] = until


@routine
def _apply(net: Network, graph: PlainGraph, move: BlockMove) -> None:
    """Relink, then put off the operation and whatever waits for it until after the target."""
    _, direction, operation, target = move
    before, delayed = graph.machine_link[direction], graph.marked
    move_after(before, graph.machine_link[1 - direction], operation, target)

    first = 0
    while graph.order[at(graph, direction, first)] != operation:
        first += 1
    node, step, n_delayed = operation, first, 0
    while node != target:
        node = graph.order[at(graph, direction, step)]
        if node == operation or delayed[net.job_link[direction, node]] or delayed[before[node]]:
            delayed[node] = True
            graph.spare[n_delayed] = node
            n_delayed += 1
        else:
            graph.order[at(graph, direction, step - n_delayed)] = node
        step += 1
    for i in range(n_delayed):
        graph.order[at(graph, direction, step - n_delayed + i)] = graph.spare[i]
        delayed[graph.spare[i]] = False

    update_paths(net, graph, direction, first)
    update_paths(net, graph, 1 - direction, len(graph.order) - step)
