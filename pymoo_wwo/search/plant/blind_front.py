"""The front of energy without waiting, which feeds orders and speeds to the search for starts."""

import numpy as np

from pymoo_wwo.search.fronts import staircase
from pymoo_wwo.shop.decoding import Decoder


class BlindFront:
    """An archive of vectors without waits, judged by their energy whatever the prices are.

    Attributes
    ----------
    makespan
        That of its most frugal member.
    """

    def __init__(self, blind: Decoder) -> None:
        self._decoder, self._size = blind, len(blind.tables.job)
        self.X, self.F = np.empty((0, 2 * self._size), np.int32), np.empty((0, 2))
        self.makespan = 0.0
        self._most = min(max(2_000_000 // self._size, 20), 500)

    def admit(self, X: np.ndarray) -> np.ndarray:
        """Offer vectors, with any waits left out, and return those that are kept."""
        X, n_old = self.without_waits(X), len(self.X)
        F = np.vstack([self.F, self._decoder.evaluate(X)])
        kept = staircase(F)
        kept = kept[np.linspace(0, len(kept) - 1, min(len(kept), self._most)).round().astype(int)]
        self.X, self.F = np.vstack([self.X, X])[kept], F[kept]
        if kept[-1] >= n_old:
            self.makespan = float(self._decoder.timetable(self.X[-1]).end.max())
        return self.with_waits(self.X[kept >= n_old])

    def without_waits(self, X: np.ndarray) -> np.ndarray:
        """The modes and sequences of vectors."""
        return np.ascontiguousarray(X[:, : 2 * self._size])

    def with_waits(self, X: np.ndarray) -> np.ndarray:
        """Vectors with a waiting gene of 0 for each operation."""
        return np.concatenate([X, np.zeros_like(X[..., : self._size])], axis=-1)
