"""The solution vector: a level for each operation, a sequence of job numbers, perhaps waits."""

from typing import Any

import numpy as np

from pymoo_wwo.shop.gene_layout import further_genes, gene_count, mode_genes, sequence_genes
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import kernel


def vector_length(shop: Tables) -> int:
    """How many genes a solution has."""
    return gene_count(len(shop.job), shop.has_waits, shop.has_crews)


def as_vectors(shop: Tables, X: Any) -> np.ndarray:
    """`X` as a checked matrix of solution vectors, in the one layout that kernels accept.

    Kernels do not check indices, so every vector from outside has to pass through here.
    """
    n, length = len(shop.job), vector_length(shop)
    try:
        given = np.atleast_2d(X)
        if given.dtype.kind not in "iuf":
            given = given.astype(object).astype(float)
    except (TypeError, ValueError):
        raise ValueError(f"a solution must be a vector of length {length}, all numbers") from None
    if given.ndim != 2 or given.shape[1] != length:
        waits = f", then {n} waits" if shop.has_waits or shop.has_crews else ""
        waits += f", then {n} crews" if shop.has_crews else ""
        raise ValueError(
            f"a solution must have length {length} ({n} levels, then {n} job numbers{waits}), "
            f"but the input has shape {np.shape(X)}"
        )
    with np.errstate(invalid="ignore"):
        vectors = np.require(given, np.int32, ["C", "A", "W", "E"])
    if given.dtype != np.int32 and (vectors != given).any():
        row, column = np.argwhere(vectors != given)[0]
        raise ValueError(
            f"x[{column}] is {given[row, column]}, but levels and job numbers are small integers. "
            "pymoo's own operators give real numbers: use pymoo_wwo.nsga2(), or give your "
            "algorithm the sampling, crossover and mutation of pymoo_wwo.operators"
        )
    row = _first_invalid(shop, vectors)
    if row >= 0:
        raise ValueError(_fault(shop, vectors[row]))
    if vectors[:, further_genes(n)].min(initial=0) < 0:
        genes = "waits and crews" if shop.has_crews else "waits"
        raise ValueError(f"the {genes}, from x[{2 * n}] on, must not be negative")
    return vectors


@kernel
def _first_invalid(shop: Tables, X: np.ndarray) -> int:
    n, n_jobs = len(shop.job), len(shop.release)
    seen = np.empty(n_jobs, np.int64)
    for row in range(len(X)):
        seen[:] = 0
        levels, sequence = X[row, mode_genes(n)], X[row, sequence_genes(n)]
        for i in range(n):
            job = sequence[i]
            if not (0 <= levels[i] < shop.n_levels[i] and 0 <= job < n_jobs):
                return row
            seen[job] += 1
            if shop.first_operation[job] + seen[job] > shop.first_operation[job + 1]:
                return row
    return -1


def _fault(shop: Tables, x: np.ndarray) -> str:
    n, n_jobs = len(shop.job), len(shop.release)
    levels, sequence = x[mode_genes(n)], x[sequence_genes(n)]
    for i in np.flatnonzero((levels < 0) | (levels >= shop.n_levels)):
        return f"x[{i}] is level {x[i]}, but that operation has levels 0 to {shop.n_levels[i] - 1}"
    for i in n + np.flatnonzero((sequence < 0) | (sequence >= n_jobs)):
        return f"x[{i}] is job {x[i]}, but the jobs are 0 to {n_jobs - 1}"
    counts, lengths = np.bincount(sequence, minlength=n_jobs), np.diff(shop.first_operation)
    job = np.flatnonzero(counts != lengths)[0]
    return (
        f"job {job} appears {counts[job]} times in the sequence, "
        f"but its count of operations is {lengths[job]}"
    )
