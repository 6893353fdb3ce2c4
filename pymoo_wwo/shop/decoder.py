"""The gap-filling decoder, and the two objectives of the schedule it builds."""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from pymoo_wwo.shop.gene_layout import mode_genes, sequence_genes
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.rounding import settled
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import Index, inline, kernel, routine


class Timeline(NamedTuple):
    """The decoder's working memory. Each machine keeps its idle gaps, in order of time."""

    start: np.ndarray  # by operation
    next_operation: np.ndarray  # by job
    job_ready: np.ndarray  # by job
    machine_ready: np.ndarray  # by machine: the end of its last operation
    gaps_stop: np.ndarray  # by machine: its gaps fill the slots from `first_slot` up to here
    gap_start: np.ndarray  # by slot
    gap_end: np.ndarray  # by slot


@register_jitable
def evaluate(shop: Tables, X: np.ndarray) -> np.ndarray:
    """Energy and makespan, a row for each vector."""
    return _decode_rows(shop, X, new_timeline(shop))


def start_times(shop: Tables, x: np.ndarray) -> np.ndarray:
    """When each operation starts."""
    timeline = new_timeline(shop)
    _decode_rows(shop, x[None], timeline)
    return timeline.start


@kernel
def _decode_rows(shop: Tables, X: np.ndarray, timeline: Timeline) -> np.ndarray:
    F = np.empty((len(X), 2))
    for row in range(len(X)):
        F[row, 0], F[row, 1] = decode(shop, X[row], timeline)
    return F


@register_jitable
def new_timeline(shop: Tables) -> Timeline:
    n, n_jobs, n_machines = len(shop.job), len(shop.release), len(shop.idle_power)
    return Timeline(
        np.empty(n),
        np.empty(n_jobs, np.uint32),
        np.empty(n_jobs),
        np.empty(n_machines),
        np.empty(n_machines, np.uint32),
        np.empty(n),
        np.empty(n),
    )


@routine
def decode(shop: Tables, x: np.ndarray, timeline: Timeline) -> tuple[float, float]:
    """Start each operation as early as its job and machine allow; return energy and makespan."""
    levels, sequence = x[mode_genes(len(shop.job))], x[sequence_genes(len(shop.job))]
    _clear(shop, timeline)
    energy = makespan = 0.0
    for position in range(len(sequence)):
        job = np.uint32(sequence[position])
        operation = timeline.next_operation[job]
        timeline.next_operation[job] += 1
        level = np.uint32(levels[operation])
        duration = shop.duration[operation, level]
        start = timeline.job_ready[job]
        if duration > 0:
            start = _book(shop, timeline, shop.machine[operation], start, duration)
            makespan = max(makespan, start + duration)
        timeline.start[operation] = start
        timeline.job_ready[job] = start + duration
        energy += shop.energy[operation, level]
    return settled(energy + _idle_energy(shop, timeline)), settled(makespan)


@inline
def _clear(shop: Tables, timeline: Timeline) -> None:
    for job in range(len(shop.release)):
        timeline.next_operation[job] = shop.first_operation[job]
        timeline.job_ready[job] = shop.release[job]
    for machine in range(len(shop.idle_power)):
        timeline.machine_ready[machine] = 0.0
        timeline.gaps_stop[machine] = shop.first_slot[machine]


@inline
def _book(shop: Tables, timeline: Timeline, machine: Index, ready: float, duration: float) -> float:
    """Occupy the machine's first free stretch from `ready` on, and return its start."""
    first, stop = np.int64(shop.first_slot[machine]), np.int64(timeline.gaps_stop[machine])
    earliest_fit = stop
    gap = stop - 1
    while gap >= first and not _after(ready + duration, timeline.gap_end[gap]):
        if not _after(timeline.gap_start[gap] + duration, timeline.gap_end[gap]):
            earliest_fit = gap
        gap -= 1
    if earliest_fit < stop:
        start = max(ready, timeline.gap_start[earliest_fit])
        _cut_gap(timeline, machine, earliest_fit, start, start + duration)
        return start

    # The new gap is always written, and counted only if it is real: a branch would mispredict.
    free = timeline.machine_ready[machine]
    timeline.gap_start[stop], timeline.gap_end[stop] = free, ready
    timeline.gaps_stop[machine] += _after(ready, free)
    start = max(ready, free)
    timeline.machine_ready[machine] = start + duration
    return start


@inline
def _cut_gap(timeline: Timeline, machine: Index, gap: Index, start: float, end: float) -> None:
    """Take the stretch from `start` to `end` out of a gap, which leaves two, one or none."""
    gap_start, gap_end = timeline.gap_start, timeline.gap_end
    stop = np.int64(timeline.gaps_stop[machine])
    idle_before, idle_after = _after(start, gap_start[gap]), _after(gap_end[gap], end)
    if idle_before and idle_after:
        for slot in range(stop, gap, -1):
            gap_start[slot], gap_end[slot] = gap_start[slot - 1], gap_end[slot - 1]
        gap_end[gap], gap_start[gap + 1] = start, end
        timeline.gaps_stop[machine] += 1
    elif idle_before:
        gap_end[gap] = start
    elif idle_after:
        gap_start[gap] = end
    else:
        for slot in range(gap + 1, stop):
            gap_start[slot - 1], gap_end[slot - 1] = gap_start[slot], gap_end[slot]
        timeline.gaps_stop[machine] -= 1


@inline
def _idle_energy(shop: Tables, timeline: Timeline) -> float:
    energy = 0.0
    for machine in range(len(shop.idle_power)):
        for gap in range(shop.first_slot[machine], timeline.gaps_stop[machine]):
            if shop.idle_from_start or timeline.gap_start[gap] > 0:
                idle_time = timeline.gap_end[gap] - timeline.gap_start[gap]
                energy += shop.idle_power[machine] * idle_time
    return energy


@inline
def _after(time: float, other: float) -> bool:
    """Whether `time` is later than `other` by more than round-off."""
    return time > other * (1 + ROUND_OFF)
