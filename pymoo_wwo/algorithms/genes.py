"""MOGA's operators, in which a sequence entry and its operation's level form one gene."""

import numpy as np

from pymoo_wwo.operators.refraction import pox, split_jobs
from pymoo_wwo.shop.gene_layout import further_genes, sequence_genes
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import inline, kernel
from pymoo_wwo.support.stream import below, uniform


@kernel
def job_order_crossover(
    shop: Tables, parents: np.ndarray, rate: float, stream: np.ndarray
) -> np.ndarray:
    """Cross rows 0 and 1, 2 and 3, and so on. A job's other genes come with its entries."""
    n = len(shop.job)
    children = parents.copy()
    kept = np.empty(len(shop.release), np.bool_)
    spare = np.empty(n + 1, np.int32)
    for first in range(0, len(parents) - 1, 2):
        if uniform(stream) < rate:
            split_jobs(kept, stream)
            for own, other in ((first, first + 1), (first + 1, first)):
                child, mate = children[own], parents[other]
                mine, theirs = parents[own][sequence_genes(n)], mate[sequence_genes(n)]
                pox(mine, theirs, kept, spare, child[sequence_genes(n)])
                for operation in range(n):
                    if not kept[shop.job[operation]]:
                        child[operation] = mate[operation]
                        for gene in range(further_genes(n).start + operation, len(child), n):
                            child[gene] = mate[gene]
    return children


@kernel
def shuffle_segments(
    shop: Tables, X: np.ndarray, rate: float, max_length: int, stream: np.ndarray
) -> None:
    """In some rows, shuffle a stretch of the sequence and redraw its operations' levels."""
    n = len(shop.job)
    next_operation = np.empty(len(shop.release), np.int64)
    for row in range(len(X)):
        if uniform(stream) < rate:
            length = 1 + below(stream, min(max_length, n))
            start = below(stream, n - length + 1)
            sequence = X[row, sequence_genes(n)]
            _shuffle(sequence[start : start + length], stream)
            for job in range(len(next_operation)):
                next_operation[job] = shop.first_operation[job]
            for position in range(start + length):
                operation = next_operation[sequence[position]]
                next_operation[sequence[position]] += 1
                if position >= start:
                    X[row, operation] = below(stream, shop.n_levels[operation])


@inline
def _shuffle(entries: np.ndarray, stream: np.ndarray) -> None:
    for i in range(1, len(entries)):
        j = below(stream, i + 1)
        entries[i], entries[j] = entries[j], entries[i]
