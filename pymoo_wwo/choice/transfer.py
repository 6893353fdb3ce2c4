"""Carries vectors over to another problem on the same routes."""

import numpy as np

from pymoo_wwo.choice.front import Front
from pymoo_wwo.problem import EnergyJobShop, decoder_of


def without_waits(X: np.ndarray, problem: EnergyJobShop) -> np.ndarray:
    """Vectors of `problem` with the modes and orders of `X`, in which nothing waits."""
    n_genes = 2 * problem.instance.n_operations
    vectors = np.zeros((len(X), problem.n_var), X.dtype)
    vectors[:, :n_genes] = X[:, :n_genes]
    return vectors


def carried_over(front: Front, problem: EnergyJobShop) -> np.ndarray:
    """Vectors of `problem` with the front's modes and orders, and if it can, its waits."""
    X, n = without_waits(front.X, problem), problem.instance.n_operations
    source, target = (decoder_of(p).plant for p in (front.problem, problem))
    if front.problem.waiting and problem.waiting:
        assert source is not None and target is not None
        ticks = front.X[:, 2 * n :] * (target.ticks / source.ticks)
        X[:, 2 * n :] = np.minimum(ticks + 1e-6, problem.xu[2 * n :])
    return X
