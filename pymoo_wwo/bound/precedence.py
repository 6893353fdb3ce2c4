"""The precedence graph of a relaxation: its longest paths, and its cover by chains."""

from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.instance import Instance


class Arcs(NamedTuple):
    """Pairs of operations, of which `after` starts at least `lag` after `before` has ended."""

    before: np.ndarray
    after: np.ndarray
    lag: np.ndarray

    def take(self, which: np.ndarray | slice) -> "Arcs":
        """Some of the arcs."""
        return Arcs(*(column[which] for column in self))

    def backwards(self) -> "Arcs":
        """The arcs of the shop with time reversed."""
        return Arcs(self.after, self.before, self.lag).take(slice(None, None, -1))


def arcs_of(shop: Instance, job: np.ndarray) -> Arcs:
    """A shop's arcs, with those into an operation listed before those out of it."""
    if shop.links:
        graph = dict(enumerate(shop.predecessors))
        pairs = [(p, i) for i in TopologicalSorter(graph).static_order() for p in graph[i]]
        before, after = np.array(pairs, int).reshape(-1, 2).T
    else:
        before = np.flatnonzero(job[1:] == job[:-1])
        after = before + 1
    lag = np.zeros(len(job))
    if "lags" in shop.features:
        lag[:] = [step.lag for order in shop.jobs for step in order.steps]
    return Arcs(before, after, lag[before])


def longest_paths(arcs: Arcs, earliest: np.ndarray, duration: np.ndarray) -> np.ndarray:
    """Each operation's first start, from `earliest` on, that its predecessors allow."""
    start, gaps = earliest.tolist(), (duration[arcs.before] + arcs.lag).tolist()
    for before, after, gap in zip(arcs.before.tolist(), arcs.after.tolist(), gaps, strict=True):
        start[after] = max(start[after], start[before] + gap)
    return np.array(start)


def chain_cover(arcs: Arcs, priority: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Join `n` operations into disjoint chains, taking the arcs greedily by falling `priority`.

    Returns
    -------
    order
        The operations, chain by chain. Jobs that are chains stay as they are.
    is_taken
        For each arc, whether it is part of a chain.
    """
    following, is_first = [-1] * n, [True] * n
    ranked = arcs.take(np.argsort(-priority, kind="stable"))
    for before, after in zip(ranked.before.tolist(), ranked.after.tolist(), strict=True):
        if following[before] < 0 and is_first[after]:
            following[before], is_first[after] = after, False
    order = []
    for operation in np.flatnonzero(is_first).tolist():
        while operation >= 0:
            order.append(operation)
            operation = following[operation]
    return np.array(order), np.array(following)[arcs.before] == arcs.after
