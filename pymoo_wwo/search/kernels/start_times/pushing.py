"""Changes a timetable in which operations may wait: put one somewhere, and push others aside."""

import numpy as np

from pymoo_wwo.search.kernels.plant.graph import PlantGraph
from pymoo_wwo.search.kernels.plant.journal import Journal, note
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import link, unlink
from pymoo_wwo.shop.plant.precedence import (
    due_time,
    n_predecessors,
    n_successors,
    predecessor,
    ready_time,
    successor,
)
from pymoo_wwo.shop.plant.timing import (
    end_time,
    first_fit,
    free_for_setup,
    last_fit,
    setup_time,
    start_time,
    work_by,
)
from pymoo_wwo.support.compiled import Index, inline, routine
from pymoo_wwo.support.records import Record

_CLEAR = np.inf
_SLACK = (
    ROUND_OFF / 4
)  # An overlap this small is round-off, and well within what the decoder allows.


@inline
def touch(graph: PlantGraph, journal: Journal, index: Index) -> None:
    """Note a node before it changes."""
    if not graph.node[index].is_logged:
        note(graph, journal, index)
        graph.node[index].is_logged = True


@routine
def put(
    plant: Plant,
    graph: PlantGraph,
    journal: Journal,
    operation: int,
    mode: int,
    previous: int,
    work: float,
) -> None:
    """Put an operation after `previous`, to start at `work`, whatever is in its way."""
    node = graph.node[operation]
    touch(graph, journal, operation)
    if previous != node.before:
        for neighbour in (node.before, node.after, np.uint32(previous), graph.node[previous].after):
            touch(graph, journal, neighbour)
        unlink(graph.node, operation)
        link(graph.node, operation, previous)
    node.mode = mode
    resource = plant.resource[plant.mode[mode].resource]
    work = max(work, _released(plant, node))
    _set_start(plant, node, first_fit(plant, resource, plant.mode[mode], work))
    node.is_marked = True


@routine
def make_room(plant: Plant, graph: PlantGraph, journal: Journal, cap: float, most: int) -> bool:
    """Push what precedes the operations that were put to earlier, and what follows to later.

    This fails at a release, at a kept operation, at the cap, or after `most` pushes, which also
    ends the circling of an order that no timetable can follow.
    """
    n, n_seeds, links = len(graph.order), journal.size[0], plant.links
    for backward in range(1, -1, -1):
        stop = 0
        for i in range(n_seeds):
            seed = graph.node[journal.node[i]]
            if seed.is_marked or not backward:
                journal.queue[stop] = journal.node[i]
                stop += 1
            if seed.is_marked and (seed.is_fixed or _ends_too_late(seed, cap)):
                return False
        head = 0
        while head < stop:
            index = journal.queue[head]
            node, head = graph.node[index], head + 1
            n_arcs = n_predecessors(links, node) if backward else n_successors(links, node)
            for arc in range(-1, n_arcs if index < n else 0):  # That of the resource goes first.
                by_job = arc >= 0
                if backward:
                    other = predecessor(links, node, arc) if by_job else node.before
                    work = _latest_before(plant, graph, node, other, by_job)
                else:
                    other = successor(links, node, arc) if by_job else node.after
                    work = _earliest_after(plant, graph, node, other, by_job)
                pushed = graph.node[other]
                if work == _CLEAR:
                    continue
                if pushed.is_fixed or stop >= most:
                    return False
                touch(graph, journal, other)
                _set_start(plant, pushed, work)
                if backward:
                    if work < _released(plant, pushed) * (1 - ROUND_OFF):
                        return False
                elif _ends_too_late(pushed, cap):
                    return False
                journal.queue[stop] = other
                stop += 1
    return True


@inline
def _ends_too_late(node: Record, cap: float) -> bool:
    """Only a pinned operation has a deadline of its own here."""
    return node.end > min(cap, node.deadline) * (1 + ROUND_OFF)


@inline
def setup_before(plant: Plant, node: Record, before: Record) -> float:
    """The set-up that an operation needs after another node."""
    mode = plant.mode[node.mode]
    return setup_time(plant, plant.resource[mode.resource], mode, before.family, node.family)


@inline
def _released(plant: Plant, node: Record) -> float:
    """The first place for an operation, however far its predecessors are pushed."""
    return work_by(plant, plant.resource[plant.mode[node.mode].resource], node.earliest)


@inline
def _earliest_after(
    plant: Plant, graph: PlantGraph, node: Record, index: Index, by_job: bool
) -> float:
    """Where a successor has to start; `_CLEAR` if it is out of the way."""
    other = graph.node[index]
    if other.is_fixed:  # Nothing that is open may go before a kept operation, even into a gap.
        return _CLEAR if node.is_fixed or index >= len(graph.order) else other.work_start
    if by_job and ready_time(plant, graph.node, other) <= other.start:
        return _CLEAR
    mode = plant.mode[other.mode]
    resource = plant.resource[mode.resource]
    if by_job:
        work = work_by(plant, resource, ready_time(plant, graph.node, other))
    else:
        work = free_for_setup(resource, node.work_end) + setup_before(plant, other, node)
    is_clear = work <= other.work_start * (1 + _SLACK)
    return _CLEAR if is_clear else first_fit(plant, resource, mode, work)


@inline
def _latest_before(
    plant: Plant, graph: PlantGraph, node: Record, index: Index, by_job: bool
) -> float:
    """As `_earliest_after`, for a predecessor."""
    other = graph.node[index]
    mode = plant.mode[other.mode]
    resource = plant.resource[mode.resource]
    if by_job:
        due = due_time(plant, graph.node, other)
        if index >= len(graph.order) or other.end <= due + node.start * _SLACK:
            return _CLEAR
        work = work_by(plant, resource, due)
        if mode.duration == 0 and start_time(plant, resource, work) > due:
            return -np.inf  # It would have to be at the very end of a window, which is downtime.
    else:
        work = node.work_start - setup_before(plant, node, other)
        own = plant.resource[plant.mode[node.mode].resource]
        if free_for_setup(own, other.work_end) <= work + node.work_start * _SLACK:
            return _CLEAR
    return last_fit(plant, resource, mode, work) - mode.duration if work >= 0 else -np.inf


@routine
def _set_start(plant: Plant, node: Record, work: float) -> None:
    mode = plant.mode[node.mode]
    resource = plant.resource[mode.resource]
    node.work_start, node.work_end = work, work + mode.duration
    node.start = node.latest = start_time(plant, resource, work)
    node.end = end_time(plant, resource, node.work_end, mode.duration) if work >= 0 else work
