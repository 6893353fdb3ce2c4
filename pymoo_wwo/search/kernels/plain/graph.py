"""The part of the disjunctive graph that moves change: machine orders and modes.

Everything works in either direction of time. Going forward, the nodes *before* an operation are
its predecessors and its `path_length` is its head plus its duration. Going backward, they are its
successors and its path length is its tail plus its duration.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plain.network import BACKWARD, FORWARD, Network
from pymoo_wwo.shop.gene_layout import mode_genes, sequence_genes
from pymoo_wwo.support.compiled import Index, inline, routine


class PlainGraph(NamedTuple):
    """One schedule, with working memory."""

    mode: np.ndarray  # by operation
    length: np.ndarray  # by operation: its duration in that mode
    machine_link: np.ndarray  # by direction and node: the node before it in that direction
    path_length: np.ndarray  # by direction and node
    order: np.ndarray  # the operations, each after all its predecessors
    spare: np.ndarray  # room for another order
    marked: np.ndarray  # by node


def new_graph(net: Network) -> PlainGraph:
    """An empty graph, to `load` a vector into."""
    n = len(net.job)
    n_nodes = n + len(net.release) + len(net.idle_power) + 1
    return PlainGraph(
        mode=np.zeros(n, np.uint32),
        length=np.zeros(n),
        machine_link=np.zeros((2, n_nodes), np.uint32),
        path_length=np.zeros((2, n_nodes)),
        order=np.zeros(n, np.uint32),
        spare=np.zeros(n, np.uint32),
        marked=np.zeros(n_nodes, np.bool_),
    )


@inline
def terminal(net: Network, machine: Index) -> Index:
    """The node that stands before and after a machine's operations."""
    return len(net.job) + len(net.release) + np.int64(machine)


@routine
def load(net: Network, graph: PlainGraph, x: np.ndarray) -> None:
    """Take modes and machine orders from a vector, with no gap filling, and find the heads."""
    n, no_machine = len(net.job), len(net.idle_power)
    before, after = graph.machine_link[FORWARD], graph.machine_link[BACKWARD]
    for node in range(len(before)):
        before[node] = after[node] = node
        graph.marked[node] = False
        graph.path_length[FORWARD, node] = graph.path_length[BACKWARD, node] = 0.0
    for job in range(len(net.release)):
        graph.path_length[FORWARD, n + job] = net.release[job]
        graph.spare[job] = net.first_operation[job]
    levels, sequence = x[mode_genes(n)], x[sequence_genes(n)]
    for position in range(n):
        operation = graph.spare[sequence[position]]
        graph.spare[sequence[position]] = net.job_link[BACKWARD, operation]
        graph.order[position] = operation
        set_mode(net, graph, operation, net.mode_of[operation, levels[operation]])
        end = terminal(net, net.machine[operation])
        if net.machine[operation] == no_machine:
            before[operation] = after[operation] = end
        else:
            insert(before, after, operation, before[end])
    update_paths(net, graph, FORWARD, 0)


@routine
def store(net: Network, graph: PlainGraph, x: np.ndarray) -> None:
    """Write the graph as a vector. Decoding it starts no operation later than the graph does."""
    n = len(net.job)
    levels, sequence = x[mode_genes(n)], x[sequence_genes(n)]
    for i in range(n):
        levels[i] = net.level_of[i, graph.mode[i]]
        sequence[i] = net.job[graph.order[i]]


@inline
def set_mode(net: Network, graph: PlainGraph, operation: Index, mode: Index) -> None:
    """Put an operation in a mode."""
    graph.mode[operation] = mode
    graph.length[operation] = net.duration[operation, mode]


@inline
def insert(before: np.ndarray, after: np.ndarray, operation: Index, previous: Index) -> None:
    """Link an operation into a machine's order, right after `previous`."""
    following = after[previous]
    after[previous], before[operation] = operation, previous
    after[operation], before[following] = following, operation


@inline
def move_after(before: np.ndarray, after: np.ndarray, operation: Index, previous: Index) -> None:
    """Move an operation within its machine's order, to right after `previous`."""
    after[before[operation]], before[after[operation]] = after[operation], before[operation]
    insert(before, after, operation, previous)


@inline
def at(graph: PlainGraph, direction: int, step: int) -> int:
    """The position in the order after `step` steps in a direction, and the other way round."""
    return step if direction == FORWARD else len(graph.order) - 1 - step


@inline
def head_of(net: Network, graph: PlainGraph, direction: int, operation: Index) -> float:
    """An operation's head, going forward, or its tail, going backward."""
    by_job = graph.path_length[direction, net.job_link[direction, operation]]
    return max(by_job, graph.path_length[direction, graph.machine_link[direction, operation]])


@routine
def update_paths(net: Network, graph: PlainGraph, direction: int, first_step: int) -> None:
    """Work out the path lengths of the operations from `first_step` on."""
    for step in range(first_step, len(graph.order)):
        operation = graph.order[np.uint32(at(graph, direction, step))]
        length = head_of(net, graph, direction, operation) + graph.length[operation]
        graph.path_length[direction, operation] = length


@inline
def finish(net: Network, graph: PlainGraph, machine: Index) -> float:
    """When a machine's last operation ends."""
    return graph.path_length[FORWARD, graph.machine_link[FORWARD, terminal(net, machine)]]


@inline
def makespan(net: Network, graph: PlainGraph) -> float:
    """When the last machine finishes."""
    latest = 0.0
    for machine in range(len(net.idle_power)):
        latest = max(latest, finish(net, graph, machine))
    return latest
