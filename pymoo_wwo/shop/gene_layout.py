"""Where the genes of `n` operations lie in a vector: modes, sequence, waits and crews.

The last two are there only where they are needed. A vector with crews has waits too, which are
all 0 if its problem has no waiting. So a vector's length says what it holds.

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
    """Job numbers. The i-th appearance of a job stands for its i-th operation.

    Where links split a job into branches, each branch has a number of its own.
    """
    return slice(n, 2 * n)


@inline
def wait_genes(n: int) -> slice:
    """By operation: the tick before which it does not start. Empty if vectors have no waits."""
    return slice(2 * n, 3 * n)


@inline
def crew_genes(n: int) -> slice:
    """By operation: which people do it, or 0 for the first who are free. Empty without a choice."""
    return slice(3 * n, 4 * n)


@inline
def further_genes(n: int) -> slice:
    """The waits and the crews."""
    return slice(2 * n, 4 * n)


@inline
def gene_count(n: int, has_waits: bool, has_crews: bool = False) -> int:
    """The length of a vector."""
    return n * (4 if has_crews else 3 if has_waits else 2)


def joined_genes(
    modes: np.ndarray,
    sequence: np.ndarray,
    waits: np.ndarray | None = None,
    crews: np.ndarray | None = None,
) -> np.ndarray:
    """The vector, or the matrix, with these parts."""
    if crews is not None and waits is None:
        waits = np.zeros_like(crews)
    parts = [part for part in (modes, sequence, waits, crews) if part is not None]
    return np.concatenate(parts, axis=-1, dtype=np.int32, casting="unsafe")


def without_waits(X: np.ndarray, n: int) -> np.ndarray:
    """A copy for a problem without waiting."""
    crews = X[..., crew_genes(n)] if X.shape[-1] > crew_genes(n).start else None
    return joined_genes(X[..., mode_genes(n)], X[..., sequence_genes(n)], None, crews)


def with_zero_waits(X: np.ndarray, n: int) -> np.ndarray:
    """A copy that has waiting genes, in which no operation waits."""
    modes = X[..., mode_genes(n)]
    return joined_genes(modes, X[..., sequence_genes(n)], 0 * modes, X[..., crew_genes(n)])
