"""One pass of annealing moves over all operations, each move in constant time.

A sweep visits the operations in topological order. The heads behind it are new and the tails
ahead of it are still valid, so it knows the longest path through the operation in hand exactly,
and a move that it accepts needs no update. The next sweep runs the other way, with heads and
tails in each other's roles.

Tails start from minus the machines' deadlines, so ``head + duration + tail`` is an operation's
lateness. A move is judged by its change in cost plus a penalty on its change in lateness.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Acceptance
from pymoo_wwo.search.kernels.annealing import field, is_swap_allowed, threshold
from pymoo_wwo.search.kernels.plain.graph import PlainGraph, at, move_after, set_mode
from pymoo_wwo.search.kernels.plain.network import FORWARD, Network
from pymoo_wwo.support.compiled import Index, copy_into, inline, routine
from pymoo_wwo.support.stream import random_bits

# One draw of 64 random bits decides all moves at an operation. These are where their bits begin.
_SWAP_BITS, _TRADE_BITS, _SPEED_BITS, _TRADE_STEP_BIT, _SPEED_STEP_BIT = 0, 10, 20, 40, 41


class Window(NamedTuple):
    """The heads and tails that hem in two consecutive operations, apart from each other."""

    first_head: float
    second_head: float
    first_tail: float
    second_tail: float


@routine
def sweep(
    net: Network,
    graph: PlainGraph,
    direction: int,
    acceptance: Acceptance,
    opening_limit: np.ndarray,
    stream: np.ndarray,
) -> int:
    """Try a swap, a trade and another speed at each operation; return how many moves that was."""
    n = len(graph.order)
    before, after = graph.machine_link[direction], graph.machine_link[1 - direction]
    job_before, job_after = net.job_link[direction], net.job_link[1 - direction]
    behind, ahead = graph.path_length[direction], graph.path_length[1 - direction]
    passed = graph.marked
    for node in range(len(passed)):
        passed[node] = node >= n
    n_passed = n_moves = 0
    for step in range(n):
        operation = graph.order[np.uint32(at(graph, direction, step))]
        if passed[operation]:
            continue
        job_head, job_tail = behind[job_before[operation]], ahead[job_after[operation]]
        while True:
            dice = random_bits(stream)
            # A neighbour whose job is ready has a known head, and overtakes without a cycle.
            neighbour = min(after[operation], np.uint32(n - 1))
            is_ready = (after[operation] < n) & passed[job_before[neighbour]]
            its_head, its_tail = behind[job_before[neighbour]], ahead[job_after[neighbour]]
            free, rest = behind[before[operation]], ahead[after[neighbour]]
            kept = Window(max(free, job_head), its_head, job_tail, max(its_tail, rest))
            swapped = Window(max(free, its_head), job_head, its_tail, max(job_tail, rest))
            length, its_length = graph.length[operation], graph.length[neighbour]
            lateness = _lateness(kept, length, its_length)
            harm = acceptance.penalty * (_lateness(swapped, its_length, length) - lateness)
            if not net.idle_from_start and is_ready:
                harm += _opening_harm(net, graph, direction, operation, opening_limit)
            n_moves += 2 * is_ready
            is_accepted = harm < threshold(acceptance, dice, _SWAP_BITS)
            if not (is_ready & is_accepted & is_swap_allowed(dice)):
                break
            n_moves -= 1
            move_after(before, after, operation, neighbour)
            behind[neighbour] = swapped.first_head + its_length
            n_passed = pass_by(graph, direction, neighbour, n_passed)

        if is_ready & _wants_trade(
            net, graph, operation, neighbour, kept, lateness, acceptance, dice
        ):
            _trade(net, graph, operation, neighbour, dice)
            ahead[neighbour] = kept.second_tail + graph.length[neighbour]
        slack = -(kept.first_head + max(job_tail, ahead[after[operation]]))
        _try_speed(net, graph, operation, slack, acceptance, dice)
        behind[operation] = kept.first_head + graph.length[operation]
        n_passed = pass_by(graph, direction, operation, n_passed)
    copy_into(graph.order, graph.spare)
    return n_moves + n


@inline
def opening(head: float, limit: float) -> float:
    """When a machine starts work. From `limit` on, the decoder would fill the gap before it."""
    return head if head < limit else 0.0


@inline
def _lateness(window: Window, first_length: float, second_length: float) -> float:
    first_end = window.first_head + first_length
    second_end = max(first_end, window.second_head) + second_length
    return max(max(first_end + window.first_tail, second_end + window.second_tail), 0.0)


@inline
def _opening_harm(
    net: Network, graph: PlainGraph, direction: int, operation: Index, opening_limit: np.ndarray
) -> float:
    """The idle energy that a swap adds by changing a machine's first operation."""
    neighbour = graph.machine_link[1 - direction, operation]
    first, second = (operation, neighbour) if direction == FORWARD else (neighbour, operation)
    if graph.machine_link[FORWARD, first] < len(graph.order):
        return 0.0
    machine = net.machine[operation]
    old = opening(graph.path_length[FORWARD, net.job_link[FORWARD, first]], opening_limit[machine])
    new = opening(graph.path_length[FORWARD, net.job_link[FORWARD, second]], opening_limit[machine])
    return net.idle_power[machine] * (old - new)


@inline
def _traded_modes(
    net: Network, graph: PlainGraph, first: Index, second: Index, dice: np.uint64
) -> tuple[int, int]:
    step = _step(dice, _TRADE_STEP_BIT)
    return _next_mode(net, graph, first, step), _next_mode(net, graph, second, -step)


@inline
def _wants_trade(
    net: Network,
    graph: PlainGraph,
    first: Index,
    second: Index,
    window: Window,
    lateness: float,
    acceptance: Acceptance,
    dice: np.uint64,
) -> bool:
    """Whether to speed up one of two neighbours and slow the other, which passes time on."""
    first_mode, second_mode = _traded_modes(net, graph, first, second, dice)
    new = _lateness(window, net.duration[first, first_mode], net.duration[second, second_mode])
    harm = _added_cost(net, graph, first, first_mode) + _added_cost(net, graph, second, second_mode)
    return harm + acceptance.penalty * (new - lateness) < threshold(acceptance, dice, _TRADE_BITS)


@inline
def _trade(net: Network, graph: PlainGraph, first: Index, second: Index, dice: np.uint64) -> None:
    first_mode, second_mode = _traded_modes(net, graph, first, second, dice)
    set_mode(net, graph, first, first_mode)
    set_mode(net, graph, second, second_mode)


@inline
def _try_speed(
    net: Network,
    graph: PlainGraph,
    operation: Index,
    room: float,
    acceptance: Acceptance,
    dice: np.uint64,
) -> None:
    """Maybe go one mode up or down. The operation is late if it takes longer than `room`."""
    mode = _next_mode(net, graph, operation, _step(dice, _SPEED_STEP_BIT))
    old, new = graph.length[operation], net.duration[operation, mode]
    later = max(float(new), room) - max(float(old), room)
    harm = _added_cost(net, graph, operation, mode) + acceptance.penalty * later
    accepted = harm < threshold(acceptance, dice, _SPEED_BITS)
    set_mode(net, graph, operation, mode if accepted else graph.mode[operation])


@inline
def _added_cost(net: Network, graph: PlainGraph, operation: Index, mode: Index) -> float:
    return net.cost[operation, mode] - net.cost[operation, graph.mode[operation]]


@inline
def _next_mode(net: Network, graph: PlainGraph, operation: Index, step: int) -> Index:
    mode: Index = np.int64(graph.mode[operation]) + step
    return np.uint32(min(max(mode, 0), np.int64(net.slowest_mode[operation])))


@inline
def pass_by(graph: PlainGraph, direction: int, operation: Index, n_passed: int) -> int:
    """Give an operation the next place in the new order, and return how many have one."""
    graph.marked[operation] = True
    graph.spare[np.uint32(at(graph, direction, n_passed))] = operation
    return n_passed + 1


@inline
def _step(dice: np.uint64, bit: int) -> int:
    return 2 * field(dice, bit, 2) - 1
