"""Moves that undo a change, or that relieve a late job with few further ones.

They act on a list of the operations that has each after all its predecessors. The decoder fills no
gap in this search, so the list alone gives each machine's queue.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.lists.anneal import Timetables
from pymoo_wwo.search.kernels.lists.moves import propose
from pymoo_wwo.search.kernels.plant.choices import ModeChoices, count_options, elsewhere, next_mode
from pymoo_wwo.shop.changes import NONE, OpenWork
from pymoo_wwo.shop.gene_layout import crew_genes, mode_genes, sequence_genes, wait_genes
from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.shop.plant.precedence import (
    last_of_job,
    last_predecessor,
    n_predecessors,
    n_successors,
    predecessor,
    successor,
)
from pymoo_wwo.shop.plant.waits import LAST_TICK, tick_at
from pymoo_wwo.support.compiled import inline, routine, signed
from pymoo_wwo.support.stream import below, uniform

# Of these many moves, those below each number change a speed, change a place or a machine, undo a
# change, or give back the old speed, crew and start. The rest are those of any list.
_SPEEDS, _PLACES, _UNDOINGS, _RESTORINGS, _KINDS = 7, 13, 16, 17, 19
_FURTHER_KINDS = 12  # where waiting pays, since only the moves of any list try waits
_MANY_OPERATIONS = 3000  # With so many, a quarter of the moves change many speeds at once.
_FURTHEST_TURN = 30  # places in the list

# Whose order `_drag` keeps: none but that of jobs, that of the machines which the move is not
# about, or that of all machines.
_NO_QUEUES, _OTHER_QUEUES, _ALL_QUEUES = range(3)


class Earlier(NamedTuple):
    """The plan to stay near."""

    work: OpenWork
    follower: np.ndarray  # by operation: the next in its queue
    x: np.ndarray  # its vector, in which each operation waits for its start
    new: np.ndarray  # the operations that it does not have


class Scratch(NamedTuple):
    """By operation, for the length of one move."""

    is_moved: np.ndarray
    moved: np.ndarray
    key: np.ndarray  # the time by which it is sorted into the list


@routine
def change_vector(
    plant: Plant,
    choices: ModeChoices,
    earlier: Earlier,
    timetables: Timetables,
    scratch: Scratch,
    changed: np.ndarray,
    limit: float,
    may_wait: bool,
    x: np.ndarray,
    stream: np.ndarray,
) -> bool:
    """Change the vector of the current timetable, and say whether that came to anything.

    `changed` lists its changes, and `limit` is that on its second objective.
    """
    slots, order = timetables.current, timetables.order
    n, kind = len(order), below(stream, _KINDS + _FURTHER_KINDS * may_wait)
    if len(plant.kept) == n:
        return False
    if below(stream, _MANY_OPERATIONS + n) < n // 2:
        _change_pace(plant, choices, timetables, x, stream)
        return True
    if _is_staffed(plant.staff) and below(stream, 3) == 0:
        _change_turn(plant, timetables, scratch, limit, x, stream)
        return True
    if kind >= _RESTORINGS:
        return propose(plant, choices, slots, order, x, may_wait, stream)
    is_undoing = _PLACES <= kind < _UNDOINGS and len(changed) > 0
    operation, whose = signed(order[n - 1 - below(stream, n - len(plant.kept))]), below(stream, 8)
    if is_undoing:
        operation = changed[below(stream, len(changed))]
    elif whose < 4 and kind < _PLACES:
        operation = _critical(plant, slots, limit, operation, stream)
    elif whose < 6 and len(earlier.new) and _SPEEDS <= kind < _PLACES:
        operation = earlier.new[below(stream, len(earlier.new))]
    if plant.operation[operation].is_kept:
        return False
    first_mode, old = signed(plant.operation[operation].first_mode), signed(slots[operation].mode)
    if kind < _SPEEDS:
        mode = signed(next_mode(choices, old, below(stream, 4) < (1 if whose < 4 else 3)))
        x[mode_genes(n)][operation] = mode - first_mode
        return mode != old
    if kind >= _PLACES and not is_undoing:
        return earlier.work.machine[operation] != NONE and _restore(earlier, operation, True, x)
    if is_undoing:
        if plant.mode[old].machine != earlier.work.machine[operation]:
            _restore(earlier, operation, may_wait, x)
        target = _old_neighbour(plant, earlier, slots, operation, stream)
    else:
        if count_options(choices, operation) > 1 and below(stream, 3) == 0:
            x[mode_genes(n)][operation] = elsewhere(choices, operation, old, stream) - first_mode
            _forget_crew(x, n, operation)
        resource = plant.mode[first_mode + x[mode_genes(n)][operation]].resource
        target = _near_in_time(slots, n + signed(resource), n, operation, stream)
    if target != NONE and target != operation:
        _move(plant, earlier, timetables, scratch, operation, target, is_undoing, x, stream)
    return True


@inline
def _change_pace(
    plant: Plant, choices: ModeChoices, timetables: Timetables, x: np.ndarray, stream: np.ndarray
) -> None:
    """Run a stretch of the list a step faster or slower, on one machine or on all.

    To make up for a long delay takes many speeds, which a large shop has no time to find singly.
    """
    slots, order = timetables.current, timetables.order
    n, n_open = len(order), len(order) - len(plant.kept)
    length, is_slower = int(n_open ** np.sqrt(uniform(stream))), below(stream, 2)
    middle, is_for_all = n - 1 - below(stream, n_open), below(stream, 4) == 0
    resource = plant.mode[slots[order[middle]].mode].resource
    for operation in order[max(middle - length, n - n_open) : middle + length]:
        mode = slots[operation].mode
        if is_for_all or plant.mode[mode].resource == resource:
            step = signed(next_mode(choices, mode, is_slower)) - signed(mode)
            x[mode_genes(n)][operation] += step


@inline
def _is_staffed(staff: Staff | None) -> bool:
    return staff is not None


@inline
def _change_turn(
    plant: Plant,
    timetables: Timetables,
    scratch: Scratch,
    limit: float,
    x: np.ndarray,
    stream: np.ndarray,
) -> None:
    """Let an operation claim its people sooner or later, or take others. No queue changes."""
    order, n, n_kept = timetables.order, len(timetables.order), len(plant.kept)
    operation = signed(order[n_kept + below(stream, n - n_kept)])
    is_urgent, place, crews = below(stream, 2), 0, x[crew_genes(n)]
    if is_urgent:
        operation = _critical(plant, timetables.current, limit, operation, stream)
    kind = below(stream, 4)
    if len(crews) and kind < 3:
        crews[operation] = below(stream, LAST_TICK) if kind == 0 else 0
    for i in range(n):
        scratch.is_moved[i] = i == operation
        place = i if order[i] == operation else place
    distance = int(_FURTHEST_TURN ** uniform(stream)) * (-1 if is_urgent or below(stream, 2) else 1)
    last = min(max(place + distance, n_kept), n - 1)
    if kind > 0 and last != place:
        _drag(plant, timetables, scratch, place, last, _ALL_QUEUES, x[sequence_genes(n)])


@inline
def _critical(
    plant: Plant, slots: np.ndarray, limit: float, otherwise: int, stream: np.ndarray
) -> int:
    """An open operation on the path that holds up a job which is late, or ends near the limit."""
    n, operation, count = len(plant.operation), signed(NONE), 0
    for job in plant.job:
        last = signed(last_of_job(plant, slots, job))
        if slots[last].end > (job.due if plant.counts_tardiness else limit):
            count += 1
            operation = last if below(stream, count) == 0 else operation
    found, count = otherwise, 0
    while 0 <= operation < n and not plant.operation[operation].is_kept and count < n:
        count += 1
        found = operation if below(stream, count) == 0 else found
        slot = slots[operation]
        in_job = signed(last_predecessor(plant, slots, slot))
        ready = max(slots[in_job].end + slots[in_job].lag, slot.earliest)
        operation = in_job if ready >= slot.start else signed(slot.before)
    return found


@inline
def _restore(earlier: Earlier, operation: int, with_start: bool, x: np.ndarray) -> bool:
    """Give an operation its old mode and crew, and perhaps its old start, if it lacks any."""
    n, differs = len(earlier.follower), False
    for gene in range(operation, len(x), n):
        is_wait = wait_genes(n).start <= gene < wait_genes(n).stop
        if gene < n or gene >= crew_genes(n).start or (is_wait and with_start):
            differs |= x[gene] != earlier.x[gene]
            x[gene] = earlier.x[gene]
    return differs


@inline
def _forget_crew(x: np.ndarray, n: int, operation: int) -> None:
    crews = x[crew_genes(n)]
    if len(crews):
        crews[operation] = 0


@inline
def _old_neighbour(
    plant: Plant, earlier: Earlier, slots: np.ndarray, operation: int, stream: np.ndarray
) -> int:
    """The operation behind which this one belongs; a terminal for the head of the queue."""
    n, work = len(plant.operation), earlier.work
    terminal, follower = n + work.machine[operation], earlier.follower[operation]
    if follower != NONE and below(stream, 3) == 0:
        return signed(slots[follower].before)
    return terminal if work.predecessor[operation] == NONE else work.predecessor[operation]


@inline
def _near_in_time(
    slots: np.ndarray, terminal: int, n: int, operation: int, stream: np.ndarray
) -> int:
    """A node of a queue, some places from where an operation's start puts it. Few are likelier."""
    node, steps = terminal, int(12 ** (uniform(stream) ** 2))
    while slots[node].after < n and slots[slots[node].after].start <= slots[operation].start:
        node = signed(slots[node].after)
    if below(stream, 5) < 3:
        for _ in range(steps + (1 if node == operation else -1)):
            node = signed(slots[node].before) if node < n else node
    else:
        for _ in range(steps):
            node = signed(slots[node].after) if slots[node].after < n else node
    return node


@inline
def _move(
    plant: Plant,
    earlier: Earlier,
    timetables: Timetables,
    scratch: Scratch,
    operation: int,
    target: int,
    is_undoing: bool,
    x: np.ndarray,
    stream: np.ndarray,
) -> None:
    """Put an operation behind the `target` node, perhaps with some that follow it in its queue.

    To move a whole run costs no more changes than to move one operation.
    """
    slots, order = timetables.current, timetables.order
    n, last = len(order), operation
    stays = plant.operation[operation].first_mode + x[operation] == slots[operation].mode
    is_run = stays and below(stream, 2 if is_undoing else 4) == 0
    for i in range(n):
        scratch.is_moved[i] = i == operation
    while is_run and slots[last].after < n and slots[last].after != target:
        if (slots[last].after != earlier.follower[last]) if is_undoing else last != operation:
            break
        last = signed(slots[last].after)
        scratch.is_moved[last] = True
    while target >= n or plant.operation[target].is_kept:
        if slots[target].after >= n or not plant.operation[slots[target].after].is_kept:
            break
        target = signed(slots[target].after)
    place, last_place, behind, ahead = 0, 0, -1, n
    for i in range(len(plant.kept), n):
        place = i if order[i] == operation else place
        last_place = i if order[i] == last else last_place
        behind = i if order[i] == target else behind
        ahead = i if order[i] == slots[target].after else ahead
    sequence, keeps = x[sequence_genes(n)], _OTHER_QUEUES if below(stream, 2) else _NO_QUEUES
    if behind > place:
        _drag(plant, timetables, scratch, place, behind, keeps, sequence)
    elif ahead < place:
        _drag(plant, timetables, scratch, last_place, ahead, keeps, sequence)
        waits = x[wait_genes(n)]
        waits[operation] = min(waits[operation], waits[order[ahead]])


@inline
def _drag(
    plant: Plant,
    timetables: Timetables,
    scratch: Scratch,
    first: int,
    last: int,
    keeps: int,
    sequence: np.ndarray,
) -> None:
    """Take the marked operations past the place `last`, with those that are tied to them."""
    slots, order, is_moved = timetables.current, timetables.order, scratch.is_moved
    n, step, count = len(order), 1 if last > first else -1, 0
    resource = plant.mode[slots[order[last]].mode].resource
    own = plant.mode[slots[order[first]].mode].resource
    for place in range(first, last + step, step):
        slot = slots[order[place]]
        arcs = n_predecessors(plant.links, slot) if step > 0 else n_successors(plant.links, slot)
        for arc in range(arcs):
            tied = (
                predecessor(plant.links, slot, arc)
                if step > 0
                else successor(plant.links, slot, arc)
            )
            is_moved[slot.number] |= tied < n and is_moved[tied]
        neighbour, here = slot.before if step > 0 else slot.after, plant.mode[slot.mode].resource
        is_other = here != resource and here != own
        if neighbour < n and (keeps == _ALL_QUEUES or (keeps == _OTHER_QUEUES and is_other)):
            is_moved[slot.number] |= is_moved[neighbour]
        if is_moved[slot.number]:
            scratch.moved[count] = slot.number
            count += 1
        else:
            sequence[place - step * count] = plant.operation[slot.number].branch
    for i in range(count):
        sequence[last - step * (count - 1 - i)] = plant.operation[scratch.moved[i]].branch


@routine
def move_job(
    plant: Plant,
    earlier: Earlier,
    timetables: Timetables,
    scratch: Scratch,
    changed: np.ndarray,
    limit: float,
    x: np.ndarray,
    stream: np.ndarray,
) -> None:
    """Put a job's operations back where they were, or all earlier, or all later."""
    slots, order, key, work = timetables.current, timetables.order, scratch.key, earlier.work
    n, kind = len(order), below(stream, 4)
    operation = signed(order[n - 1 - below(stream, n - len(plant.kept))])
    is_undoing = kind < 2 and len(changed) > 0
    if is_undoing:
        operation = changed[below(stream, len(changed))]
    elif len(earlier.new) and below(stream, 3) == 0:
        operation = earlier.new[below(stream, len(earlier.new))]
    elif below(stream, 2):
        operation = _critical(plant, slots, limit, operation, stream)
    job, length = plant.job[plant.operation[operation].job], 0.0
    for i in range(n):
        key[i] = slots[i].start
        length += (slots[i].end - slots[i].start) / n
    step = length * 16 ** uniform(stream) * (2 * below(stream, 2) - 1)
    first = operation if below(stream, 3) == 0 else signed(job.first)
    for i in range(first, signed(job.last) + 1):
        if plant.operation[i].is_kept:
            continue
        if not is_undoing:
            key[i] += step
            x[wait_genes(n)][i] = tick_at(plant, key[i]) if x[wait_genes(n)][i] else 0
        elif work.machine[i] != NONE:
            before = work.predecessor[i]
            key[i] = work.start[i] if before == NONE else np.nextafter(key[before], np.inf)
            if plant.mode[slots[i].mode].machine != work.machine[i]:
                _restore(earlier, i, False, x)
            x[wait_genes(n)][i] = min(x[wait_genes(n)][i], tick_at(plant, key[i]))
        if slots[i].job_before < n:
            key[i] = max(key[i], key[slots[i].job_before])
    _sort_by_key(plant, order, scratch, x[sequence_genes(n)])


@inline
def _sort_by_key(plant: Plant, order: np.ndarray, scratch: Scratch, sequence: np.ndarray) -> None:
    done, key = scratch.moved, scratch.key
    for i in range(len(order)):
        place = i
        while place > 0 and key[done[place - 1]] > key[order[i]]:
            done[place] = done[place - 1]
            place -= 1
        done[place] = order[i]
    for i in range(len(order)):
        sequence[i] = plant.operation[done[i]].branch
