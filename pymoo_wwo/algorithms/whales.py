"""MOIWOA's real vectors: how they move, and what schedule they stand for.

A position has 2N entries from -1 to 1. The first N scale to the operations' levels. The other
N are keys: ranked in rising order, their operations' jobs form the sequence.
"""

import numpy as np

from pymoo_wwo.shop.gene_layout import gene_count, sequence_genes
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import kernel
from pymoo_wwo.support.stream import below, uniform


def to_vectors(shop: Tables, positions: np.ndarray) -> np.ndarray:
    """The solution vector of each position."""
    keys = _sort_keys(positions)
    keys.sort(axis=1)
    return _assemble(shop, positions, keys)


@kernel
def to_positions(shop: Tables, X: np.ndarray) -> np.ndarray:
    """A position for each solution vector, with evenly spaced keys."""
    n = len(shop.job)
    positions = np.empty((len(X), gene_count(n, False)))
    level_step, key_step = np.empty(n), 2 / n
    for i in range(n):
        level_step[i] = 2 / max(shop.n_levels[i] - 1, 1)
    for row in range(len(X)):
        next_operation = shop.first_operation.copy()
        sequence, keys = X[row, sequence_genes(n)], positions[row][sequence_genes(n)]
        for i in range(n):
            positions[row, i] = X[row, i] * level_step[i] - 1
            job = np.uint32(sequence[i])
            keys[next_operation[job]] = (i + 0.5) * key_step - 1
            next_operation[job] += 1
    return positions


@kernel
def swim(whales: np.ndarray, leaders: np.ndarray, factor: float, stream: np.ndarray) -> np.ndarray:
    """Move each whale as Mirjalili and Lewis (2016) do, each with a leader of its own."""
    moved = np.empty(whales.shape)
    for row in range(len(whales)):
        target = leaders[row]
        if uniform(stream) < 0.5:
            # Encircle the leader; or, if the stride is long, search around a random whale.
            stride, pull = factor * (1 - 2 * uniform(stream)), 2 * uniform(stream)
            if abs(stride) >= 1:
                target = whales[below(stream, len(whales))]
        else:
            turn = 2 * uniform(stream) - 1
            stride, pull = np.exp(turn) * np.cos(2 * np.pi * turn), 1.0
        for i in range(whales.shape[1]):
            entry = target[i] + stride * abs(pull * target[i] - whales[row, i])
            moved[row, i] = min(max(entry, -1.0), 1.0)
    return moved


@kernel
def _sort_keys(positions: np.ndarray) -> np.ndarray:
    """Each key with its operation in the low bits: ties break alike on every processor."""
    n = positions.shape[1] // 2
    keys = np.empty((len(positions), n), np.int64)
    for row in range(len(positions)):
        real_keys = positions[row][sequence_genes(n)]
        for i in range(n):
            keys[row, i] = np.int64(real_keys[i] * 2.0**30) << 32 | i
    return keys


@kernel
def _assemble(shop: Tables, positions: np.ndarray, sorted_keys: np.ndarray) -> np.ndarray:
    n = len(shop.job)
    X = np.empty(positions.shape, np.int32)
    for row in range(len(X)):
        for i in range(n):
            X[row, i] = int((positions[row, i] + 1) / 2 * (shop.n_levels[i] - 1) + 0.5)
        sequence = X[row, sequence_genes(n)]
        for i in range(n):
            sequence[i] = shop.job[np.uint32(sorted_keys[row, i])]
    return X
