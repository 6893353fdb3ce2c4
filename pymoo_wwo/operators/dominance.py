"""Pareto dominance, on scores: rows that hold the constraint violation, then the objectives.

Less violation always wins. Objective values that differ by round-off alone count as equal.
"""

import numpy as np

from pymoo_wwo.compiled import inline, kernel
from pymoo_wwo.shop.tables import ROUND_OFF


@inline
def covers(a: np.ndarray, b: np.ndarray) -> bool:
    """Whether score `a` is at least as good as score `b`."""
    no_worse = a[0] == b[0]
    for i in range(1, len(a)):
        no_worse &= (a[i] <= b[i]) | (a[i] <= b[i] + ROUND_OFF * abs(b[i]))
    return no_worse | (a[0] < b[0])


@inline
def dominates(a: np.ndarray, b: np.ndarray) -> bool:
    """Whether score `a` is at least as good as score `b`, and better somewhere."""
    return covers(a, b) and not covers(b, a)


@kernel
def rows_dominate(A: np.ndarray, B: np.ndarray) -> np.ndarray:
    """For each row of `A`, whether it dominates the same row of `B`."""
    result = np.empty(len(A), np.bool_)
    for i in range(len(A)):
        result[i] = dominates(A[i], B[i])
    return result


@kernel
def covered_by(scores: np.ndarray, others: np.ndarray) -> np.ndarray:
    """For each score, whether any of the others is at least as good."""
    result = np.empty(len(scores), np.bool_)
    for i in range(len(scores)):
        j = 0
        while j < len(others) and not covers(others[j], scores[i]):
            j += 1
        result[i] = j < len(others)
    return result


@kernel
def non_dominated(scores: np.ndarray, n_settled: int) -> np.ndarray:
    """The rows that no other covers; of equal rows, the first.

    The first `n_settled` rows are known not to cover each other.
    """
    kept = np.arange(len(scores))
    size = n_settled
    for new in range(n_settled, len(scores)):
        i = 0
        while i < size and not covers(scores[kept[i]], scores[new]):
            i += 1
        if i == size:
            size = 0
            for old in kept[:i]:
                kept[size] = old
                size += not covers(scores[new], scores[old])
            kept[size] = new
            size += 1
    return kept[:size]


@kernel
def ranks(scores: np.ndarray) -> np.ndarray:
    """Each row's layer in non-dominated sorting (Deb et al., 2002), counted from 0."""
    n = len(scores)
    beats = np.empty((n, n), np.bool_)
    for i in range(n):
        for j in range(n):
            beats[i, j] = covers(scores[i], scores[j])
    n_better = np.zeros(n, np.int32)
    for i in range(n):
        for j in range(i + 1):
            forth, back = beats[i, j], beats[j, i]
            beats[i, j], beats[j, i] = forth & ~back, back & ~forth
            n_better[j] += beats[i, j]
            n_better[i] += beats[j, i]

    rank = np.zeros(n, np.int64)
    for layer in range(1, n):
        for i in range(n):
            if n_better[i] > 0:
                rank[i] = layer
        waiting = False
        for i in range(n):
            waiting |= rank[i] == layer
            if rank[i] == layer - 1:
                for j in range(n):
                    n_better[j] -= beats[i, j]
        if not waiting:
            break
    return rank
