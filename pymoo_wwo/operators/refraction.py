"""The crossover behind refraction: two-point on the levels, POX on the sequence."""

from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.problem import Problem

from pymoo_wwo.problem import tables_of
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.gene_layout import further_genes, mode_genes, sequence_genes
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import inline, kernel
from pymoo_wwo.support.options import probability
from pymoo_wwo.support.stream import below, new_stream


class Refraction(Crossover):
    """Two-point crossover on the levels and precedence-preserving crossover on the sequence.

    Parameters
    ----------
    prob
        The chance that a pair is crossed rather than copied.
    """

    def __init__(self, prob: float = 1.0) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=probability("prob", prob))

    def _do(
        self,
        problem: Problem,
        X: Any,
        *args: Any,
        random_state: np.random.Generator | None = None,
        **kwargs: Any,
    ) -> np.ndarray:
        shop = tables_of(problem)
        first, second = (as_vectors(shop, parents) for parents in X)
        return cross(shop, first, second, new_stream(random_state))


@kernel
def cross(shop: Tables, first: np.ndarray, second: np.ndarray, stream: np.ndarray) -> np.ndarray:
    """Both children of each pair of valid vectors, by child, pair and entry."""
    n = len(shop.job)
    children = np.empty((2, len(first), first.shape[1]), np.int32)
    kept = np.empty(len(shop.release), np.bool_)
    spare = np.empty(n + 1, np.int32)
    for pair in range(len(first)):
        i, j = below(stream, n), below(stream, n)
        split_jobs(kept, stream)
        for child, own, other in ((0, first[pair], second[pair]), (1, second[pair], first[pair])):
            x, start, stop = children[child, pair], min(i, j), max(i, j) + 1
            two_point(own[mode_genes(n)], other[mode_genes(n)], start, stop, x[mode_genes(n)])
            pox(own[sequence_genes(n)], other[sequence_genes(n)], kept, spare, x[sequence_genes(n)])
            # A wait and a crew come from where their operation's level does.
            for first_gene in range(further_genes(n).start, len(x), n):
                genes = slice(first_gene, first_gene + n)
                two_point(own[genes], other[genes], start, stop, x[genes])
    return children


@inline
def split_jobs(kept: np.ndarray, stream: np.ndarray) -> None:
    """Mark a random subset of the jobs: neither none nor all, if there are two or more."""
    while True:
        count = 0
        for job in range(len(kept)):
            kept[job] = below(stream, 2)
            count += kept[job]
        if 0 < count < len(kept) or len(kept) == 1:
            return


@inline
def two_point(own: np.ndarray, other: np.ndarray, start: int, stop: int, child: np.ndarray) -> None:
    """The child has the other parent's entries from `start` up to `stop`, and else its own."""
    for i in range(len(child)):
        child[i] = other[i] if start <= i < stop else own[i]


@inline
def pox(
    own: np.ndarray, other: np.ndarray, kept: np.ndarray, spare: np.ndarray, child: np.ndarray
) -> None:
    """The kept jobs stay where they are; the rest fill up in the other parent's order.

    `spare` is working memory, one longer than a sequence. It lets both loops run without a
    branch, which random subsets would mispredict half of the time.
    """
    count = 0
    for job in other:
        spare[count] = job
        count += not kept[np.uint32(job)]
    count = 0
    for i in range(len(child)):
        job, filler = own[i], spare[count]
        moves = not kept[np.uint32(job)]
        child[i] = job + moves * (filler - job)
        count += moves
