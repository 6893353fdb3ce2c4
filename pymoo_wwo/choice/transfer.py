"""Carries vectors over to another problem on the same routes."""

import numpy as np

from pymoo_wwo.choice.front import Front
from pymoo_wwo.problem import EnergyJobShop, decoder_of
from pymoo_wwo.shop.gene_layout import wait_genes, with_zero_waits, without_waits


def unwaited(X: np.ndarray, problem: EnergyJobShop) -> np.ndarray:
    """Vectors of `problem` with the modes and orders of `X`, in which nothing waits."""
    return (with_zero_waits if problem.waiting else without_waits)(X, problem.instance.n_operations)


def carried_over(front: Front, problem: EnergyJobShop) -> np.ndarray:
    """Vectors of `problem` with the front's modes and orders, and if it can, its waits."""
    X, waits = unwaited(front.X, problem), wait_genes(problem.instance.n_operations)
    source, target = (decoder_of(p).plant for p in (front.problem, problem))
    if front.problem.waiting and problem.waiting:
        assert source is not None and target is not None
        ticks = front.X[:, waits] * (target.ticks / source.ticks)
        X[:, waits] = np.minimum(ticks + 1e-6, problem.xu[waits])
    return X
