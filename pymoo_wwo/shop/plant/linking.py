"""Splits the arcs of a shop with links into branches and further arcs."""

from graphlib import TopologicalSorter

import numpy as np

from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.plant.arrays import Links


def branches_and_links(instance: Instance, n_nodes: int) -> tuple[np.ndarray, Links | None]:
    """Each operation's branch, and the arcs that are not along one.

    Sequence genes number the branches, so this rule is part of the result format.
    """
    job = np.repeat(np.arange(instance.n_jobs), [len(route) for route in instance.routes])
    if not instance.links:
        return job, None
    predecessors = instance.predecessors
    goes_on = [
        bool(i - 1 in tails and job[i - 1] == job[i]) for i, tails in enumerate(predecessors)
    ]
    arcs = [
        (tail, head)
        for head, tails in enumerate(predecessors)
        for tail in tails
        if not (goes_on[head] and tail == head - 1)
    ]
    tails, heads = np.array(arcs, np.uint32).reshape(-1, 2).T
    by_tail, nodes = np.argsort(tails, kind="stable"), np.arange(n_nodes + 1)
    order = TopologicalSorter(dict(enumerate(predecessors))).static_order()
    return np.cumsum(np.logical_not(goes_on)) - 1, Links(
        first_before=np.searchsorted(heads, nodes).astype(np.uint32),
        before=tails.copy(),
        first_after=np.searchsorted(tails[by_tail], nodes).astype(np.uint32),
        after=heads[by_tail],
        order=np.array(list(order), np.uint32),
    )
