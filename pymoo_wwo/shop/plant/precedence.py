"""What comes before and after an operation, apart from the order on its machine.

Releases, lags, links and due dates reach the decoder and every search through `ready_time` and
`due_time` alone.

A *branch* is a run of a job's steps in which each follows the one before. A job without links
within it is one branch. The arcs along a branch are in the nodes, as `job_before` and `job_after`.
All further arcs are in `Plant.links`, which is None in a shop without any. numba then compiles
nothing of a branch that ``if links is None`` rules out, provided that `links` is an argument.

A timetable is an array of *nodes*: the N operations, a terminal for each resource, and a last node
that stands before and after every branch. So no link is ever missing.
"""

import numpy as np

from pymoo_wwo.shop.plant.arrays import Links, Plant
from pymoo_wwo.support.compiled import inline
from pymoo_wwo.support.records import Record, records

#: What a node needs for `new_nodes` to fill it.
ARC_FIELDS = "number", "job_before", "job_after", "family", "earliest", "lag", "deadline", "latest"


@inline
def ready_time(plant: Plant, nodes: np.ndarray, node: Record) -> float:
    """The earliest start that an operation's release and its predecessors' `end` allow."""
    before = nodes[node.job_before]
    return _after_links(plant.links, nodes, node, max(node.earliest, before.end + before.lag))


@inline
def due_time(plant: Plant, nodes: np.ndarray, node: Record) -> float:
    """The latest end that an operation's deadline and its successors' `latest` start allow."""
    latest = _before_links(plant.links, nodes, node, nodes[node.job_after].latest)
    return min(node.deadline, latest - node.lag)


@inline
def job_end(plant: Plant, nodes: np.ndarray, job: Record) -> float:
    """When all operations of a job are done."""
    return _last_end(plant.links, nodes, job)


@inline
def _after_links(links: Links | None, nodes: np.ndarray, node: Record, time: float) -> float:
    if links is not None:
        for arc in range(links.first_before[node.number], links.first_before[node.number + 1]):
            before = nodes[links.before[arc]]
            time = max(time, before.end + before.lag)
    return time


@inline
def _before_links(links: Links | None, nodes: np.ndarray, node: Record, time: float) -> float:
    if links is not None:
        for arc in range(links.first_after[node.number], links.first_after[node.number + 1]):
            time = min(time, nodes[links.after[arc]].latest)
    return time


@inline
def _last_end(links: Links | None, nodes: np.ndarray, job: Record) -> float:
    end = nodes[job.last].end
    if links is not None:
        for operation in range(job.first, job.last):
            end = max(end, nodes[operation].end)
    return end


def new_nodes(plant: Plant, kind: np.dtype) -> np.ndarray:
    """Records of a type for all nodes, with the branches' arcs and what operations bring along."""
    n, last = len(plant.operation), len(plant.operation) + len(plant.resource)
    nodes = records(kind, last + 1, job_before=last, job_after=last, latest=np.inf, deadline=np.inf)
    nodes["number"] = np.arange(last + 1)
    for name in ("family", "earliest", "lag"):
        nodes[name][:n] = plant.operation[name]
    followers = np.flatnonzero(np.diff(plant.operation["branch"]) == 0) + 1
    nodes["job_before"][followers], nodes["job_after"][followers - 1] = followers - 1, followers
    return nodes


def work_remaining(plant: Plant, duration: np.ndarray) -> np.ndarray:
    """By operation: the least time from its start until all that follows it has ended."""
    times, links, branch = duration + plant.operation["lag"], plant.links, plant.operation["branch"]
    if links is None:
        done = np.append(0, np.cumsum(times))
        return done[np.append(plant.first_of_branch[1:], len(times))[branch]] - done[:-1]
    remaining, first, after = times.tolist(), links.first_after.tolist(), links.after.tolist()
    goes_on = np.append(np.diff(branch) == 0, False).tolist()
    for operation in links.order[::-1].tolist():
        followers = after[first[operation] : first[operation + 1]]
        followers += [operation + 1] * goes_on[operation]
        remaining[operation] += max((remaining[other] for other in followers), default=0.0)
    return np.array(remaining)
