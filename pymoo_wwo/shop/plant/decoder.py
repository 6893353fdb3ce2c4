"""Turns a vector into a plant's timetable, and that into the two objectives.

It places operations as the plain decoder does: each as early as it can, in an earlier gap if it
fits. A machine with changeovers fills no gap, because that would change the set-ups behind it. Only
in a shop with pinned operations it does, since all that goes before those lies in a gap.
"""

from typing import Any, NamedTuple

import numpy as np

from pymoo_wwo.shop.gene_layout import crew_genes, mode_genes, sequence_genes, wait_genes
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant import meter
from pymoo_wwo.shop.plant.arrays import (
    BEGUN,
    FROZEN,
    IN_SETUP,
    OPEN,
    RECORDED,
    Links,
    Plant,
    SiteTable,
    Staff,
)
from pymoo_wwo.shop.plant.billing import read_meter
from pymoo_wwo.shop.plant.capping import MOST_ATTEMPTS, UNHEEDED, next_reserve, next_try, take_room
from pymoo_wwo.shop.plant.load import Load, add_up, edge, new_load, restart
from pymoo_wwo.shop.plant.piecewise import locate
from pymoo_wwo.shop.plant.precedence import job_end, new_nodes, ready_time
from pymoo_wwo.shop.plant.profiles import FREE, clear
from pymoo_wwo.shop.plant.staffing import Fit, Roster, new_roster, renew_setup, staffed_fit, take
from pymoo_wwo.shop.plant.timing import (
    end_time,
    first_fit,
    free_for_setup,
    setup_time,
    start_time,
    tardiness,
    work_by,
)
from pymoo_wwo.shop.rounding import settled
from pymoo_wwo.support.compiled import Index, copy_into, inline, is_same, kernel, routine, signed
from pymoo_wwo.support.records import Record, record_type

#: A node of a timetable; see `precedence`. A resource's terminal stands both before its first
#: operation and after its last. Times on a resource's own axis have *work* in their names.
SLOT = record_type(
    number=np.uint32,  # its own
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


class DecoderMemory(NamedTuple):
    """What decoding needs besides the timetable itself."""

    next_operation: np.ndarray  # by branch
    blockers: np.ndarray  # by operation: its predecessors that are not placed, and its own turn
    order: np.ndarray  # the operations, as they were placed
    roster: Roster | None
    load: Load | None


def new_slots(plant: Plant) -> np.ndarray:
    """Room for a timetable."""
    return new_nodes(plant, SLOT)


def new_decoder_memory(plant: Plant) -> DecoderMemory:
    """Working memory for one thread."""
    n = len(plant.operation)
    return DecoderMemory(
        np.empty_like(plant.first_of_branch),
        np.empty(n, np.int64),
        np.empty(n, np.uint32),
        None if plant.staff is None else new_roster(plant.staff, n),
        None if plant.site is None else new_load(plant.site),
    )


def evaluate(
    plant: Plant, X: np.ndarray, slots: np.ndarray, memory: DecoderMemory | None = None
) -> np.ndarray:
    """Both objectives, a row for each vector. `slots` and `memory` are left with the last one."""
    return scores(plant, X, slots, memory or new_decoder_memory(plant))[:, 1:].copy()


@kernel
def scores(plant: Plant, X: np.ndarray, slots: np.ndarray, memory: DecoderMemory) -> np.ndarray:
    """The same with the `cap_excess` in front. A plan too long for a site's meter is infinite."""
    found = np.empty((len(X), 3))
    for row in range(len(X)):
        if row == 0 or not is_same(X[row], X[row - 1]):  # Waves that rest all have one vector.
            place_all(plant, X[row], slots, memory)
        found[row, 0] = settled(cap_excess(memory))
        found[row, 1] = settled(first_objective(plant, slots, memory))
        found[row, 2] = settled(second_objective(plant, slots))
    return found


@inline
def cost_of(plant: Plant, load: Load | None, slots: np.ndarray, node: int) -> float:
    """What a node adds to the first objective: its own cost, and that of the gap before it."""
    return _cost_of(plant, load, None, None, slots, node)


@inline
def _cost_of(
    plant: Plant, load: Load | None, staff: Staff | None, roster: Any, slots: np.ndarray, node: int
) -> float:
    n, slot = len(plant.operation), slots[node]
    previous = slots[slot.before]
    if node >= n:
        is_used = slot.before < n
        return (
            meter.closing_cost(plant, load, plant.resource[node - n], previous.work_end)
            if is_used
            else 0.0
        )
    mode = plant.mode[slot.mode]
    resource = plant.resource[mode.resource]
    if staff is None:
        running = meter.running_cost(plant, load, resource, mode, slot.work_start)
        setup = setup_time(plant, resource, mode, previous.family, slot.family)
    else:
        running = meter.staffed_running_cost(plant, load, staff, slot, roster.posting[node])
        setup = slot.work_start - work_by(plant, resource, roster.posting[node].begin)
    if slot.before >= n:
        return running + meter.opening_cost(plant, load, resource, setup, slot.work_start)
    return running + meter.gap_cost(
        plant, load, resource, previous.work_end, setup, slot.work_start
    )


@inline
def second_objective(plant: Plant, slots: np.ndarray) -> float:
    """The makespan or the tardiness of a timetable."""
    n, total = len(plant.operation), 0.0
    if plant.counts_tardiness:
        for job in plant.job:
            total += tardiness(job, job_end(plant, slots, job))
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


@inline
def first_objective(plant: Plant, slots: np.ndarray, memory: DecoderMemory) -> float:
    """The energy, cost, carbon or peak of the timetable that `place_all` has left."""
    return _first_objective(plant, memory.load, slots, memory)


@inline
def _first_objective(
    plant: Plant, load: Load | None, slots: np.ndarray, memory: DecoderMemory
) -> float:
    if load is None:
        return _sum_of_costs(plant, None, slots, memory)
    return load.state[0].value


@inline
def cap_excess(memory: DecoderMemory) -> float:
    """The most by which an interval's import passes the cap in that timetable; 0 if none does."""
    return _cap_excess(memory.load)


@inline
def _cap_excess(load: Load | None) -> float:
    if load is None:
        return 0.0
    return load.state[0].excess


@routine
def _sum_of_costs(
    plant: Plant, load: Load | None, slots: np.ndarray, memory: DecoderMemory
) -> float:
    total = 0.0
    for node in range(len(slots) - 1):
        total += _cost_of(plant, load, plant.staff, memory.roster, slots, node)
    return total


@routine
def place_all(plant: Plant, x: np.ndarray, slots: np.ndarray, memory: DecoderMemory) -> None:
    """Build the timetable of a vector.

    If that passes a site's cap, it is built again, and each operation waits until its intervals
    have room. One that finds none starts when all before it are over. Should switching still pass
    the cap, it is built with some power in reserve. The timetable that passes it least stands.
    """
    _place_all(plant, plant.site, x, slots, memory)


@inline
def _place_all(
    plant: Plant, site: SiteTable | None, x: np.ndarray, slots: np.ndarray, memory: Any
) -> None:
    if site is None:
        _place_in_order(plant, x, slots, memory, False)
    else:
        load, state = memory.load, memory.load.state[0]
        state.reserve, state.is_stuck = UNHEEDED, False
        best, least, is_last = UNHEEDED, np.inf, False
        for attempt in range(MOST_ATTEMPTS + 1):
            restart(load)
            _place_in_order(plant, x, slots, memory, state.reserve != UNHEEDED)
            restart(load)
            energy = _sum_of_costs(plant, load, slots, memory)
            add_up(load)
            read_meter(site, load, state.stop)
            state.value += energy * site.is_for_energy
            if is_last or not state.excess:
                break
            if state.excess <= least:
                best, least = state.reserve, state.excess
            reserve = next_reserve(site, state)
            is_last = reserve == state.reserve or attempt + 1 == MOST_ATTEMPTS
            if is_last and best == state.reserve:
                break
            state.reserve = best if is_last else reserve


@inline
def _place_in_order(
    plant: Plant, x: np.ndarray, slots: np.ndarray, memory: DecoderMemory, heeds_cap: bool
) -> None:
    """The kept operations go first. Any other is placed when the sequence comes to it.

    If that is too early for a link, it is placed as soon as all its predecessors are.
    """
    n, order, next_operation = len(plant.operation), memory.order, memory.next_operation
    for terminal in range(n, len(slots) - 1):
        slots[terminal].before = slots[terminal].after = terminal
        slots[terminal].work_end = plant.resource[terminal - n].on_time
    copy_into(next_operation, plant.first_of_branch)
    _count_blockers(plant, plant.links, slots, memory.blockers)
    _clear_roster(plant.staff, memory.roster)
    copy_into(order[: len(plant.kept)], plant.kept)
    sequence, turn, n_ready = x[sequence_genes(n)], 0, len(plant.kept)
    for n_placed in range(n):
        while n_ready == n_placed:
            operation = next_operation[sequence[turn]]
            next_operation[sequence[turn]] += 1
            turn += 1
            if _has_its_turn(plant, plant.links, memory.blockers, operation):
                order[n_ready] = operation
                n_ready += 1
        _place(plant, plant.site, memory, x, slots, order[n_placed], heeds_cap)
        n_ready = _unblock(plant.links, memory, slots[order[n_placed]], n_ready)


@inline
def _count_blockers(
    plant: Plant, links: Links | None, slots: np.ndarray, blockers: np.ndarray
) -> None:
    if links is not None:
        for i in range(len(blockers)):
            blockers[i] = 1 + signed(links.first_before[i + 1]) - signed(links.first_before[i])
            blockers[i] += slots[i].job_before < len(blockers)
            blockers[i] += plant.operation[i].is_kept


@inline
def _has_its_turn(
    plant: Plant, links: Links | None, blockers: np.ndarray, operation: Index
) -> bool:
    """Whether an operation is to be placed now that the sequence has come to it."""
    if links is None:
        return not plant.operation[operation].is_kept
    blockers[operation] -= 1
    return blockers[operation] == 0


@inline
def _unblock(links: Links | None, memory: DecoderMemory, slot: Record, n_ready: int) -> int:
    """Add to the order those that waited for a placed operation alone; return its length."""
    if links is not None:
        first = signed(links.first_after[slot.number])
        for arc in range(first - 1, signed(links.first_after[slot.number + 1])):
            follower = slot.job_after if arc < first else links.after[arc]
            if follower < len(memory.order):
                memory.blockers[follower] -= 1
                if memory.blockers[follower] == 0:
                    memory.order[n_ready] = follower
                    n_ready += 1
    return n_ready


@inline
def _clear_roster(staff: Staff | None, roster: Any) -> None:
    if staff is not None:
        clear(staff, roster.profiles)


@inline
def _place(
    plant: Plant,
    site: SiteTable | None,
    memory: Any,
    x: np.ndarray,
    slots: np.ndarray,
    operation: Index,
    heeds_cap: bool,
) -> None:
    n, facts, slot = len(plant.operation), plant.operation[operation], slots[operation]
    slot.mode = facts.first_mode + x[mode_genes(n)][operation]
    resource, waits = plant.resource[plant.mode[slot.mode].resource], x[wait_genes(n)]
    ready = slot.earliest if facts.hold >= BEGUN else ready_time(plant, slots, slot)
    work = work_by(plant, resource, ready)
    if len(waits) and waits[operation] > 0 and not facts.is_kept:
        work = max(work, _end_of_wait(plant, resource, waits[operation]))
    may_wait = heeds_cap and facts.hold <= (OPEN if plant.has_pins else IN_SETUP)
    roster, alone = memory.roster, -1.0
    while True:
        fit = _fit(plant, plant.staff, roster, x, slots, slot, ready, work)
        if site is None:
            break
        ready = next_try(plant, site, memory.load, roster, slot) if may_wait else FREE
        if ready == FREE:
            if heeds_cap:
                take_room(plant, site, memory.load, roster, slot)
            break
        if alone < 0:
            alone = max(slot.start, edge(memory.load, memory.load.state[0].stop))
        if ready > alone + site.patience:
            ready, may_wait, memory.load.state[0].is_stuck = alone, False, True
        work = work_by(plant, resource, ready)
    link(slots, operation, fit.previous)
    _take_staff(plant, plant.staff, roster, slots, slot, fit)


@inline
def _fit(
    plant: Plant,
    staff: Staff | None,
    roster: Any,
    x: np.ndarray,
    slots: np.ndarray,
    slot: Record,
    ready: float,
    work: float,
) -> Fit:
    """Give an operation its first times from `ready` on, and from `work` on its resource."""
    n, mode, facts = len(plant.operation), plant.mode[slot.mode], plant.operation[slot.number]
    resource, previous = plant.resource[mode.resource], slots[n + mode.resource].before
    if facts.hold < FROZEN:
        previous = _before_gaps(plant, slots, slot, work)
    if staff is None:
        if facts.hold < BEGUN:
            previous, work = _first_gap(plant, slots, slot, previous, work)
        slot.work_start, slot.work_end = work, work + mode.duration
        slot.start = slot.latest = start_time(plant, resource, work)
        slot.end = end_time(plant, resource, slot.work_end, mode.duration)
        if facts.hold == RECORDED:
            slot.start, slot.latest, slot.end = ready, ready, facts.end
        return Fit(signed(previous), slot.start, slot.start, slot.end)
    crews, ready = x[crew_genes(n)], max(ready, start_time(plant, resource, work))
    gene = signed(crews[slot.number]) if len(crews) and not facts.is_kept else 0
    fit = staffed_fit(plant, staff, roster, slots, slot, signed(previous), ready, gene)
    slot.start, slot.end = fit.start, fit.end
    return fit


@inline
def _take_staff(
    plant: Plant, staff: Staff | None, roster: Any, slots: np.ndarray, slot: Record, fit: Fit
) -> None:
    if staff is not None:
        take(plant, staff, roster, slot, fit)
        if plant.has_pins and slot.after < len(plant.operation):
            renew_setup(plant, staff, roster, slots[slot.after], slot.family)


@inline
def _end_of_wait(plant: Plant, resource: Record, gene: int) -> float:
    """A wait that ends within a tick of a new price lasts until that price."""
    work = work_by(plant, resource, gene / plant.ticks)
    found, along, _ = locate(plant.functions, resource.bill, work)
    piece = plant.functions.piece[found]
    return piece.stop + along if piece.stop + along - work < 0.99 / plant.ticks else work


@inline
def _before_gaps(plant: Plant, slots: np.ndarray, slot: Record, ready: float) -> Index:
    """The first node after which an operation that is `ready` by then might have room."""
    n, mode = len(plant.operation), plant.mode[slot.mode]
    resource = plant.resource[mode.resource]
    previous = slots[n + mode.resource].before
    while (
        previous < n
        and (resource.changeovers == 0 or plant.has_pins)
        and ready + mode.duration <= slots[previous].work_start * (1 + ROUND_OFF)
        and plant.operation[previous].hold < FROZEN
    ):
        previous = slots[previous].before
    return previous


@inline
def _first_gap(
    plant: Plant, slots: np.ndarray, slot: Record, previous: Index, ready: float
) -> tuple[Index, float]:
    """The first node from `previous` on after which it has room, and its start there."""
    n, mode = len(plant.operation), plant.mode[slot.mode]
    resource = plant.resource[mode.resource]
    is_in_setup = plant.operation[slot.number].hold == IN_SETUP
    while True:
        before = slots[previous]
        free = before.work_end if is_in_setup else free_for_setup(resource, before.work_end)
        free += setup_time(plant, resource, mode, before.family, slot.family)
        work = first_fit(plant, resource, mode, max(ready, free))
        if before.after >= n:
            return previous, work
        after = slots[before.after]
        setup = setup_time(plant, resource, plant.mode[after.mode], slot.family, after.family)
        if work + mode.duration + setup <= after.work_start * (1 + ROUND_OFF):
            return previous, work
        previous = before.after
