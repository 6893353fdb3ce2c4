"""Carries vectors over to another problem on the same routes."""

import numpy as np

from pymoo_wwo.problem import EnergyJobShop, decoder_of, tables_of
from pymoo_wwo.shop import gene_layout as genes


def unwaited(X: np.ndarray, problem: EnergyJobShop) -> np.ndarray:
    """Vectors of `problem` with the modes, orders and crews of `X`, in which nothing waits."""
    n = problem.instance.n_operations
    modes, crews = X[:, genes.mode_genes(n)], X[:, genes.crew_genes(n)]
    return genes.joined_genes(
        modes,
        X[:, genes.sequence_genes(n)],
        0 * modes if problem.waiting else None,
        (crews if crews.size else 0 * modes) if tables_of(problem).has_crews else None,
    )


def carried_over(X: np.ndarray, source: EnergyJobShop, problem: EnergyJobShop) -> np.ndarray:
    """Vectors of `problem` with the modes and orders of `X`, and if it can, waits and crews."""
    moved, n = unwaited(X, problem), problem.instance.n_operations
    if source.waiting and problem.waiting:
        old, new = (decoder_of(p).plant for p in (source, problem))
        assert old is not None and new is not None
        waits = genes.wait_genes(n)
        moved[:, waits] = np.minimum(
            X[:, waits] * (new.ticks / old.ticks) + 1e-6, problem.xu[waits]
        )
    if source.instance.resources != problem.instance.resources:
        moved[:, genes.crew_genes(n)] = 0  # With other people, the first who are free do the work.
    return moved
