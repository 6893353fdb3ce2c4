"""Turns a vector into a plant's timetable, and that into the two objectives.

It places operations as the plain decoder does: each as early as it can, in an earlier gap if it
fits. A machine with changeovers fills no gap, because that would change the set-ups behind it.
"""

import numpy as np

from pymoo_wwo.shop.gene_layout import mode_genes, sequence_genes, wait_genes
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant import meter
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.piecewise import locate
from pymoo_wwo.shop.plant.precedence import new_nodes, ready_time
from pymoo_wwo.shop.plant.timing import (
    end_time,
    first_fit,
    setup_time,
    start_time,
    tardiness,
    work_by,
)
from pymoo_wwo.shop.rounding import settled
from pymoo_wwo.support.compiled import Index, inline, kernel, routine
from pymoo_wwo.support.records import Record, record_type

#: A node of a timetable; see `precedence`. A resource's terminal stands both before its first
#: operation and after its last. Times on a resource's own axis have *work* in their names.
SLOT = record_type(
    mode=np.uint32,
    family=np.uint32,
    before=np.uint32,  # on its resource
    after=np.uint32,
    job_before=np.uint32,
    job_after=np.uint32,
    earliest=float,
    lag=float,
    deadline=float,
    work_start=float,
    work_end=float,
    start=float,
    end=float,
    latest=float,  # the latest start that its predecessors may count on; here, just `start`
)


def new_slots(plant: Plant) -> np.ndarray:
    """Room for a timetable."""
    return new_nodes(plant, SLOT)


@kernel
def evaluate(plant: Plant, X: np.ndarray, slots: np.ndarray) -> np.ndarray:
    """Both objectives, a row for each vector. `slots` is left with the last timetable."""
    F = np.empty((len(X), 2))
    next_operation = np.empty(len(plant.job), np.uint32)
    for row in range(len(X)):
        _place_all(plant, X[row], slots, next_operation)
        F[row, 0] = settled(_first_objective(plant, slots))
        F[row, 1] = settled(second_objective(plant, slots))
    return F


@inline
def cost_of(plant: Plant, slots: np.ndarray, node: int) -> float:
    """What a node adds to the first objective: its own cost, and that of the gap before it."""
    n, slot = len(plant.operation), slots[node]
    previous = slots[slot.before]
    if node >= n:
        is_used = slot.before < n
        return (
            meter.closing_cost(plant, plant.resource[node - n], previous.work_end)
            if is_used
            else 0.0
        )
    mode = plant.mode[slot.mode]
    resource = plant.resource[mode.resource]
    running = meter.running_cost(plant, resource, mode, slot.work_start)
    setup = setup_time(plant, resource, mode, previous.family, slot.family)
    if slot.before >= n:
        return running + meter.opening_cost(plant, resource, setup, slot.work_start)
    return running + meter.gap_cost(plant, resource, previous.work_end, setup, slot.work_start)


@inline
def second_objective(plant: Plant, slots: np.ndarray) -> float:
    """The makespan or the tardiness of a timetable."""
    n, total = len(plant.operation), 0.0
    if plant.counts_tardiness:
        for job in plant.job:
            total += tardiness(job, slots[job.last].end)
    else:
        for terminal in range(n, n + plant.n_machines):
            total = max(total, slots[slots[terminal].before].end)
    return total


@inline
def link(slots: np.ndarray, operation: Index, previous: Index) -> None:
    """Put an operation into a resource's order, right after `previous`."""
    following = slots[previous].after
    slots[previous].after, slots[operation].before = operation, previous
    slots[operation].after, slots[following].before = following, operation


@inline
def unlink(slots: np.ndarray, operation: Index) -> None:
    """Take an operation out of its resource's order."""
    slot = slots[operation]
    slots[slot.before].after, slots[slot.after].before = slot.after, slot.before


@routine
def _first_objective(plant: Plant, slots: np.ndarray) -> float:
    total = 0.0
    for node in range(len(slots) - 1):
        total += cost_of(plant, slots, node)
    return total


@routine
def _place_all(plant: Plant, x: np.ndarray, slots: np.ndarray, next_operation: np.ndarray) -> None:
    n = len(plant.operation)
    for terminal in range(n, len(slots) - 1):
        slots[terminal].before = slots[terminal].after = terminal
        slots[terminal].work_end = plant.resource[terminal - n].on_time
    for job in range(len(plant.job)):
        next_operation[job] = plant.job[job].first
    sequence = x[sequence_genes(n)]
    # The kept operations go first, and are passed over when the sequence comes to them.
    for turn in range(-len(plant.kept), n):
        if turn < 0:
            operation = plant.kept[turn]
        else:
            operation = next_operation[sequence[turn]]
            next_operation[sequence[turn]] += 1
        if turn < 0 or not plant.operation[operation].is_kept:
            _place(plant, x, slots, operation)


@inline
def _place(plant: Plant, x: np.ndarray, slots: np.ndarray, operation: Index) -> None:
    n, facts, slot = len(plant.operation), plant.operation[operation], slots[operation]
    slot.mode = facts.first_mode + x[mode_genes(n)][operation]
    mode = plant.mode[slot.mode]
    resource, previous = plant.resource[mode.resource], slots[n + mode.resource].before
    work = work_by(plant, resource, slot.earliest if facts.is_kept else ready_time(slots, slot))
    if not facts.is_kept:
        waits = x[wait_genes(n)]
        if len(waits) and waits[operation] > 0:
            work = max(work, _end_of_wait(plant, resource, waits[operation]))
        previous, work = _first_gap(plant, slots, slot, work)
    link(slots, operation, previous)
    slot.work_start, slot.work_end = work, work + mode.duration
    slot.start = slot.latest = start_time(plant, resource, work)
    slot.end = end_time(plant, resource, slot.work_end, mode.duration)


@inline
def _end_of_wait(plant: Plant, resource: Record, gene: int) -> float:
    """A wait that ends within a tick of a new price lasts until that price."""
    work = work_by(plant, resource, gene / plant.ticks)
    found, along, _ = locate(plant.functions, resource.bill, work)
    piece = plant.functions.piece[found]
    return piece.stop + along if piece.stop + along - work < 0.99 / plant.ticks else work


@inline
def _first_gap(plant: Plant, slots: np.ndarray, slot: Record, ready: float) -> tuple[Index, float]:
    """The node after which an operation first has room from `ready` on, and its start there."""
    n, mode = len(plant.operation), plant.mode[slot.mode]
    resource = plant.resource[mode.resource]
    previous = slots[n + mode.resource].before
    while (
        previous < n
        and resource.changeovers == 0
        and ready + mode.duration <= slots[previous].work_start * (1 + ROUND_OFF)
        and not plant.operation[previous].is_kept
    ):
        previous = slots[previous].before
    while True:
        before = slots[previous]
        free = before.work_end + setup_time(plant, resource, mode, before.family, slot.family)
        work = first_fit(plant, resource, mode, max(ready, free))
        if before.after >= n:
            return previous, work
        after = slots[before.after]
        if work + mode.duration + plant.mode[after.mode].setup <= after.work_start * (
            1 + ROUND_OFF
        ):
            return previous, work
        previous = before.after
