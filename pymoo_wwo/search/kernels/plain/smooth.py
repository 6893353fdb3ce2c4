"""Annealing for the least makespan at fixed modes, which makes headway in the largest shops.

The makespan is the longest path, so it shows nothing of a move on any other. This anneals
``blur * log(sum(exp(path / blur)))`` over all paths instead. Heads and tails keep their recursion,
with a soft maximum, so a sweep (see `sweep`) still knows the effect of a swap in constant time.

Times are counted in *steps*, a fixed share of the blur, and a table replaces `exp` and `log`.
"""

import math
from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.annealing import EXPONENTIAL, field, is_swap_allowed
from pymoo_wwo.search.kernels.plain.anneal import sort_by_time
from pymoo_wwo.search.kernels.plain.graph import (
    PlainGraph,
    at,
    load,
    makespan,
    move_after,
    store,
    terminal,
    update_paths,
)
from pymoo_wwo.search.kernels.plain.network import BACKWARD, FORWARD, Network
from pymoo_wwo.search.kernels.plain.sweep import pass_by
from pymoo_wwo.support.compiled import copy_into, inline, kernel, routine
from pymoo_wwo.support.stream import random_bits

ROUNDS_IN_A_LAP = 8  # A lap starts with a sort of the order, which costs about a round.

_STEPS = 64  # in a blur
_RANGE = 16 * _STEPS  # Paths that lie further apart do not affect each other.
_BONUS = _STEPS * np.log1p(np.exp(-(np.arange(_RANGE + 1) + 0.5) / _STEPS))
_THRESHOLDS = _STEPS * np.log(EXPONENTIAL)


class Smoothing(NamedTuple):
    """What decides whether a swap is accepted. Both are times."""

    temperature: float
    blur: float


@kernel
def smooth_anneal(
    net: Network,
    graph: PlainGraph,
    x: np.ndarray,
    smoothing: Smoothing,
    laps: int,
    stream: np.ndarray,
) -> tuple[int, float]:
    """Anneal `x` in place. Returns the count of moves tried, and the makespan at the end."""
    times, soft = np.empty(len(net.job)), np.empty(graph.path_length.shape)
    steps = _STEPS / smoothing.blur
    # A swap may add this share, times an exponential variate, to the sum over all paths.
    share = _STEPS * math.log(smoothing.temperature / smoothing.blur)
    load(net, graph, x)
    n_moves = 0
    for _ in range(laps):
        sort_by_time(net, graph, times)
        _soft_heads(net, graph, soft, steps)
        for _ in range(ROUNDS_IN_A_LAP):
            allowance = _soft_makespan(net, graph, soft) + share
            for direction in (BACKWARD, FORWARD):
                n_moves += _sweep(net, graph, soft, direction, steps, allowance, stream)
        update_paths(net, graph, FORWARD, 0)
    store(net, graph, x)
    return n_moves, makespan(net, graph)


@inline
def _soft_max(a: float, b: float) -> float:
    return max(a, b) + float(_BONUS[np.uint32(min(abs(a - b), float(_RANGE)))])


@routine
def _soft_heads(net: Network, graph: PlainGraph, soft: np.ndarray, steps: float) -> None:
    """Fill in the terminals and the forward paths. Only the machines' terminals end a path."""
    for node in range(len(net.job), len(graph.marked)):
        soft[FORWARD, node] = steps * graph.path_length[FORWARD, node]
        soft[BACKWARD, node] = 0.0 if node >= len(net.job) + len(net.release) else -1e18
    for operation in graph.order:
        by_job = soft[FORWARD, net.job_link[FORWARD, operation]]
        by_machine = soft[FORWARD, graph.machine_link[FORWARD, operation]]
        soft[FORWARD, operation] = _soft_max(by_job, by_machine) + steps * graph.length[operation]


@inline
def _soft_makespan(net: Network, graph: PlainGraph, soft: np.ndarray) -> float:
    total = 0.0
    for machine in range(len(net.idle_power)):
        total = _soft_max(total, soft[FORWARD, graph.machine_link[FORWARD, terminal(net, machine)]])
    return total


@routine
def _sweep(
    net: Network,
    graph: PlainGraph,
    soft: np.ndarray,
    direction: int,
    steps: float,
    allowance: float,
    stream: np.ndarray,
) -> int:
    """Let neighbours overtake each operation, and return how many swaps were tried."""
    n = len(graph.order)
    before, after = graph.machine_link[direction], graph.machine_link[1 - direction]
    job_before, job_after = net.job_link[direction], net.job_link[1 - direction]
    behind, ahead, passed = soft[direction], soft[1 - direction], graph.marked
    for node in range(len(passed)):
        passed[node] = node >= n
    n_passed = n_moves = 0
    for step in range(n):
        operation = graph.order[np.uint32(at(graph, direction, step))]
        if passed[operation]:
            continue
        head, tail = behind[job_before[operation]], ahead[job_after[operation]]
        length = steps * graph.length[operation]
        while True:
            dice, free = random_bits(stream), behind[before[operation]]
            end = _soft_max(free, head) + length
            neighbour = min(after[operation], np.uint32(n - 1))
            is_ready = (after[operation] < n) & passed[job_before[neighbour]]
            if not is_ready & is_swap_allowed(dice):
                break
            n_moves += 1
            its_head, its_tail = behind[job_before[neighbour]], ahead[job_after[neighbour]]
            its_length, rest = steps * graph.length[neighbour], ahead[after[neighbour]]
            its_end = _soft_max(free, its_head) + its_length
            kept = _through(end, tail, its_head, its_length + _soft_max(its_tail, rest))
            swapped = _through(its_end, its_tail, head, length + _soft_max(tail, rest))
            if swapped >= _soft_max(
                kept, allowance + _THRESHOLDS[field(dice, 0, len(_THRESHOLDS))]
            ):
                break
            move_after(before, after, operation, neighbour)
            behind[neighbour] = its_end
            n_passed = pass_by(graph, direction, neighbour, n_passed)
        behind[operation] = end
        n_passed = pass_by(graph, direction, operation, n_passed)
    copy_into(graph.order, graph.spare)
    return n_moves


@inline
def _through(end: float, tail: float, next_head: float, next_path: float) -> float:
    """All paths through an operation with this `end` and job `tail`, or through the next one."""
    return _soft_max(end + tail, _soft_max(end, next_head) + next_path)
