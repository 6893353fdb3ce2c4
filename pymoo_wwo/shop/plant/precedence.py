"""What comes before and after an operation, apart from the order on its machine.

Releases, lags, links and due dates reach the decoder and every search through `ready_time` and
`due_time` alone.

A *branch* is a run of a job's steps in which each follows the one before. A job without links
within it is one branch. The arcs along a branch are in the nodes, as `job_before` and `job_after`.
All further arcs are in `Plant.links`, which is None in a shop without any. numba then compiles
nothing of a branch that ``if links is None`` rules out, provided that `links` is an argument.
Code that follows arcs goes through `predecessor` and `successor`, which hide that difference.

A timetable is an array of *nodes*: the N operations, a terminal for each resource, and a last node
that stands before and after every branch. So no link is ever missing.
"""

import numpy as np

from pymoo_wwo.shop.plant.arrays import Links, Plant
from pymoo_wwo.support.compiled import Index, inline, signed
from pymoo_wwo.support.records import Record, records

#: What a node needs for `new_nodes` to fill it.
ARC_FIELDS = "number", "job_before", "job_after", "family", "earliest", "lag", "deadline", "latest"


@inline
def ready_time(plant: Plant, nodes: np.ndarray, node: Record) -> float:
    """The earliest start that an operation's release and its predecessors' `end` allow."""
    time = node.earliest
    for arc in range(n_predecessors(plant.links, node)):
        before = nodes[predecessor(plant.links, node, arc)]
        time = max(time, before.end + before.lag)
    return time


@inline
def due_time(plant: Plant, nodes: np.ndarray, node: Record) -> float:
    """The latest end that an operation's deadline and its successors' `latest` start allow."""
    return min(node.deadline, nodes[first_successor(plant, nodes, node)].latest - node.lag)


@inline
def job_end(plant: Plant, nodes: np.ndarray, job: Record) -> float:
    """When all operations of a job are done."""
    return nodes[last_of_job(plant, nodes, job)].end


@inline
def last_predecessor(plant: Plant, nodes: np.ndarray, node: Record) -> Index:
    """The predecessor that an operation waits for longest; the last node if it has none."""
    found = node.job_before
    for arc in range(1, n_predecessors(plant.links, node)):
        other = predecessor(plant.links, node, arc)
        if nodes[other].end + nodes[other].lag >= nodes[found].end + nodes[found].lag:
            found = other
    return found


@inline
def first_successor(plant: Plant, nodes: np.ndarray, node: Record) -> Index:
    """The successor with the least `latest` start; the last node if there is none."""
    found = node.job_after
    for arc in range(1, n_successors(plant.links, node)):
        other = successor(plant.links, node, arc)
        if nodes[other].latest <= nodes[found].latest:
            found = other
    return found


@inline
def last_of_job(plant: Plant, nodes: np.ndarray, job: Record) -> Index:
    """The operation with which a job ends."""
    found = job.last
    for operation in range(first_closing(plant.links, job), job.last):
        if nodes[operation].end > nodes[found].end:
            found = np.uint32(operation)
    return found


@inline
def first_closing(links: Links | None, job: Record) -> Index:
    """From this operation to its `last`, any may be the one with which a job ends."""
    return job.last if links is None else job.first


@inline
def n_predecessors(links: Links | None, node: Record) -> int:
    """How many arcs lead to a node. Arc 0 is that of its branch, even if it is the first there."""
    if links is None:
        return 1
    return 1 + signed(links.first_before[node.number + 1]) - signed(links.first_before[node.number])


@inline
def predecessor(links: Links | None, node: Record, arc: int) -> Index:
    """Where one of the arcs to a node comes from."""
    if links is None:
        return node.job_before
    return links.before[links.first_before[node.number] + arc - 1] if arc else node.job_before


@inline
def n_successors(links: Links | None, node: Record) -> int:
    """How many arcs leave a node. Arc 0 is that of its branch, even if it is the last there."""
    if links is None:
        return 1
    return 1 + signed(links.first_after[node.number + 1]) - signed(links.first_after[node.number])


@inline
def successor(links: Links | None, node: Record, arc: int) -> Index:
    """Where one of the arcs from a node leads."""
    if links is None:
        return node.job_after
    return links.after[links.first_after[node.number] + arc - 1] if arc else node.job_after


def new_nodes(plant: Plant, kind: np.dtype) -> np.ndarray:
    """Records of a type for all nodes, with the branches' arcs and what operations bring along."""
    n, last = len(plant.operation), len(plant.operation) + len(plant.resource)
    nodes = records(kind, last + 1, job_before=last, job_after=last, latest=np.inf, deadline=np.inf)
    nodes["number"] = np.arange(last + 1)
    for name in ("family", "earliest", "lag"):
        nodes[name][:n] = plant.operation[name]
    nodes["family"][n:last] = plant.resource["family"]
    followers = np.flatnonzero(np.diff(plant.operation["branch"]) == 0) + 1
    nodes["job_before"][followers], nodes["job_after"][followers - 1] = followers - 1, followers
    return nodes
