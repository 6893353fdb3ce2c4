"""Where the genes of `n` operations lie in a vector: modes, then the sequence, then any waits.

Kernels and Python both use these slices, as in ``x[sequence_genes(n)]``.
"""

import numpy as np

from pymoo_wwo.support.compiled import inline


@inline
def mode_genes(n: int) -> slice:
    """By operation: its level or, with alternative machines, its mode."""
    return slice(0, n)


@inline
def sequence_genes(n: int) -> slice:
    """Job numbers. The i-th appearance of a job stands for its i-th operation."""
    return slice(n, 2 * n)


@inline
def wait_genes(n: int) -> slice:
    """By operation: the tick before which it does not start. Empty if vectors have no waits."""
    return slice(2 * n, 3 * n)


@inline
def gene_count(n: int, has_waits: bool) -> int:
    """The length of a vector."""
    return n * (3 if has_waits else 2)


def joined_genes(
    modes: np.ndarray, sequence: np.ndarray, waits: np.ndarray | None = None
) -> np.ndarray:
    """The vector, or the matrix, with these parts."""
    parts = [modes, sequence] if waits is None else [modes, sequence, waits]
    return np.concatenate(parts, axis=-1, dtype=np.int32, casting="unsafe")


def without_waits(X: np.ndarray, n: int) -> np.ndarray:
    """A copy with the modes and the sequence alone."""
    return joined_genes(X[..., mode_genes(n)], X[..., sequence_genes(n)])


def with_zero_waits(X: np.ndarray, n: int) -> np.ndarray:
    """A copy that has waiting genes, in which no operation waits."""
    modes = X[..., mode_genes(n)]
    return joined_genes(modes, X[..., sequence_genes(n)], np.zeros_like(modes))
