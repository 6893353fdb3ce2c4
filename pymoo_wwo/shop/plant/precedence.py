"""What comes before and after an operation, apart from the order on its machine.

Releases, lags and due dates reach the decoder and every search through `ready_time` and
`due_time` alone. Further kinds of arc between operations belong here too.

A timetable is an array of *nodes*: the N operations, a terminal for each resource, and a last node
that stands before and after every job. So no link is ever missing.
"""

import numpy as np

from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.support.compiled import inline
from pymoo_wwo.support.records import Record, records

#: What a node needs for `new_nodes` to fill it.
ARC_FIELDS = "job_before", "job_after", "family", "earliest", "lag", "deadline", "latest"


@inline
def ready_time(nodes: np.ndarray, node: Record) -> float:
    """The earliest start that an operation's release and its predecessor's `end` allow."""
    before = nodes[node.job_before]
    return max(node.earliest, before.end + before.lag)


@inline
def due_time(nodes: np.ndarray, node: Record) -> float:
    """The latest end that an operation's deadline and its successor's `latest` start allow."""
    return min(node.deadline, nodes[node.job_after].latest - node.lag)


def new_nodes(plant: Plant, kind: np.dtype) -> np.ndarray:
    """Records of a type for all nodes, with the jobs' arcs and what the operations bring along."""
    n, last = len(plant.operation), len(plant.operation) + len(plant.resource)
    nodes = records(kind, last + 1, job_before=last, job_after=last, latest=np.inf, deadline=np.inf)
    for name in ("family", "earliest", "lag"):
        nodes[name][:n] = plant.operation[name]
    nodes["job_before"][1:n], nodes["job_after"][: n - 1] = np.arange(n - 1), np.arange(1, n)
    nodes["job_before"][plant.job["first"]] = nodes["job_after"][plant.job["last"]] = last
    return nodes


def work_remaining(plant: Plant, duration: np.ndarray) -> np.ndarray:
    """By operation: the least time from its start to its job's end, at these durations."""
    done = np.append(0, np.cumsum(duration + plant.operation["lag"]))
    return done[plant.job["last"][plant.operation["job"]] + 1] - done[:-1]
