"""One schedule of a plant as a disjunctive graph, with its earliest and its latest times.

Its nodes are those of the decoder's timetable. Terminals and kept operations are *fixed*: no move
changes them. Those that others may pass, such as pinned ones, have a release and a deadline
instead, which leave them no slack.

Times on a resource's own axis have *work* in their names.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.gene_layout import mode_genes, sequence_genes
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import BEGUN, PASSABLE, Plant
from pymoo_wwo.shop.plant.decoder import SLOT, evaluate, new_slots
from pymoo_wwo.shop.plant.precedence import due_time, last_predecessor, ready_time
from pymoo_wwo.shop.plant.timing import (
    end_time,
    first_fit,
    free_for_setup,
    last_fit,
    setup_time,
    start_time,
    work_by,
)
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record, record_type, records

NODE = record_type(
    is_fixed=np.bool_,  # The flags come first, which keeps a node within two cache lines.
    is_marked=np.bool_,
    is_logged=np.bool_,
    **{name: SLOT[name] for name in SLOT.names or ()},
    work_ready=float,  # its `ready_time`
    work_due=float,  # its `due_time`
    work_latest=float,  # its latest start
    cost=float,  # of itself and the gap before it, in the search for start times
)

#: This multiple of a makespan is a deadline that binds nothing, yet calendars can look it up.
_NEVER = 1000


class PlantGraph(NamedTuple):
    """A schedule, with working memory."""

    node: np.ndarray
    order: np.ndarray  # the operations, each after all its predecessors
    position: np.ndarray  # by node, in that order; N for a terminal
    spare: np.ndarray  # room for another order


def graph_of(plant: Plant, x: np.ndarray) -> PlantGraph:
    """The graph of the timetable that a vector decodes to."""
    n, slots = len(plant.operation), new_slots(plant)
    evaluate(plant, x[None], slots)
    never = _NEVER * (slots["end"].max() or 1.0)
    node = records(NODE, len(slots), work_latest=never)
    for name in SLOT.names or ():
        node[name] = slots[name]
    node["deadline"], node["mode"][n:] = never, len(plant.mode) - 1
    node["is_fixed"][n:], node["is_fixed"][:n] = True, plant.operation["hold"] > PASSABLE
    pinned = np.flatnonzero(plant.operation["hold"] == PASSABLE)
    node["earliest"][pinned], node["deadline"][pinned] = node["start"][pinned], node["end"][pinned]
    graph = PlantGraph(node, *(np.full(size, n, np.uint32) for size in (n, len(node), n + 1)))
    _sort_topologically(plant, graph, np.lexsort((slots["end"][:n], slots["start"][:n])))
    return graph


def _sort_topologically(plant: Plant, graph: PlantGraph, by_time: np.ndarray) -> None:
    """Order by time, but for the ties and the round-off that would put an arc backward."""
    n, node, position = len(by_time), graph.node, graph.position
    graph.order[:], position[by_time] = by_time, np.arange(n)
    tail, head = np.append(node["before"][:n], node["job_before"][:n]), np.tile(np.arange(n), 2)
    if (links := plant.links) is not None:
        tail = np.append(tail, links.before)
        head = np.append(head, np.repeat(np.arange(n), np.diff(links.first_before[: n + 1])))
    # What has begun waits for nothing, and may have done so out of its job's order.
    counts = (tail < n) & ((plant.operation["hold"][head] < BEGUN) | (np.arange(len(head)) < n))
    tail, head = tail[counts], head[counts]
    if (position[tail] < position[head]).all():
        return
    tails: list[list[int]] = [[] for _ in range(n)]
    for before, after in zip(tail.tolist(), head.tolist(), strict=True):
        tails[after].append(before)
    done: dict[int, None] = {}
    waiting = by_time[::-1].tolist()
    while waiting:
        if missing := [other for other in tails[waiting[-1]] if other not in done]:
            waiting += missing
        else:
            done[waiting.pop()] = None
    graph.order[:] = list(done)
    position[graph.order] = np.arange(n)


@routine
def store(plant: Plant, graph: PlantGraph, x: np.ndarray) -> None:
    """Write the modes and the order. Decoding starts no operation later than the graph does."""
    n = len(graph.order)
    modes, sequence = x[mode_genes(n)], x[sequence_genes(n)]
    for i in range(n):
        modes[i] = signed(graph.node[i].mode) - signed(plant.operation[i].first_mode)
        sequence[i] = plant.operation[graph.order[i]].branch


@inline
def has_room_before(graph: PlantGraph, index: Index) -> bool:
    """Whether an operation may go right before a node. Kept operations stay first in line."""
    return index >= len(graph.order) or not graph.node[index].is_fixed


@inline
def work_end(
    plant: Plant, mode: Record, family: Index, ready: float, free: float, last_family: Index
) -> float:
    """Where an operation ends whose job is `ready`, on a resource that is `free` after a family."""
    resource = plant.resource[mode.resource]
    set_up = free_for_setup(resource, free) + setup_time(plant, resource, mode, last_family, family)
    return first_fit(plant, resource, mode, max(ready, set_up)) + mode.duration


@inline
def work_limit(plant: Plant, resource: Record, family: Index, following: Record) -> float:
    """By when a resource must be free of an operation, for the one that follows to be in time."""
    mode = plant.mode[following.mode]
    return following.work_latest - setup_time(plant, resource, mode, family, following.family)


@inline
def set_end(plant: Plant, node: Record, work: float) -> None:
    """Let an operation end at a place on its resource."""
    mode = plant.mode[node.mode]
    node.work_start, node.work_end = work - mode.duration, work
    node.end = end_time(plant, plant.resource[mode.resource], work, mode.duration)


@inline
def find_head(plant: Plant, graph: PlantGraph, node: Record) -> None:
    """Start an operation as early as its job and its resource allow."""
    mode, before = plant.mode[node.mode], graph.node[node.before]
    node.work_ready = work_by(
        plant, plant.resource[mode.resource], ready_time(plant, graph.node, node)
    )
    if not node.is_fixed:
        end = work_end(plant, mode, node.family, node.work_ready, before.work_end, before.family)
        set_end(plant, node, end)


@routine
def update_heads(plant: Plant, graph: PlantGraph, first: int) -> None:
    """Work out the earliest times, from a position on."""
    for position in range(first, len(graph.order)):
        find_head(plant, graph, graph.node[graph.order[np.uint32(position)]])


@routine
def update_tails(plant: Plant, graph: PlantGraph, last: int) -> None:
    """Work out the latest times, from a position back."""
    for position in range(last, -1, -1):
        node = graph.node[graph.order[np.uint32(position)]]
        mode = plant.mode[node.mode]
        resource = plant.resource[mode.resource]
        node.work_due = work_by(plant, resource, due_time(plant, graph.node, node))
        limit = min(node.work_due, work_limit(plant, resource, node.family, graph.node[node.after]))
        node.work_latest = last_fit(plant, resource, mode, limit) - mode.duration
        node.latest = start_time(plant, resource, node.work_latest)


@inline
def critical_before(plant: Plant, graph: PlantGraph, operation: Index, tie: Index) -> Index:
    """The node that holds an operation back. `tie` prefers its job's to its resource's."""
    node = graph.node[operation]
    mode, before = plant.mode[node.mode], graph.node[node.before]
    resource = plant.resource[mode.resource]
    setup = setup_time(plant, resource, mode, before.family, node.family)
    margin = free_for_setup(resource, before.work_end) + setup - node.work_ready
    if margin > ROUND_OFF * node.work_ready * (1 if tie else -1):
        return node.before
    is_released = ready_time(plant, graph.node, node) <= node.earliest
    return (
        np.uint32(len(graph.node) - 1) if is_released else last_predecessor(plant, graph.node, node)
    )
