"""The front of energy without waiting, from which the search for start times takes its orders."""

import numpy as np

from pymoo_wwo.search.fronts import staircase
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.encoding import vector_length
from pymoo_wwo.shop.gene_layout import with_zero_waits, without_waits

# It holds about this many operations, within a range of points, which bounds its memory.
_OPERATIONS, _FEWEST_POINTS, _MOST_POINTS = 2_000_000, 20, 500


class BlindFront:
    """An archive of vectors without waits, judged by their energy whatever the prices are.

    Attributes
    ----------
    makespan
        That of its most frugal member.
    """

    def __init__(self, blind: Decoder) -> None:
        self._decoder, self._size = blind, len(blind.tables.job)
        self.X, self.F = np.empty((0, vector_length(blind.tables)), np.int32), np.empty((0, 2))
        self.makespan = 0.0
        self._most = min(max(_OPERATIONS // self._size, _FEWEST_POINTS), _MOST_POINTS)

    def admit(self, X: np.ndarray) -> np.ndarray:
        """Offer vectors, with any waits left out, and return those that are kept."""
        X, n_old = without_waits(X, self._size), len(self.X)
        F = np.vstack([self.F, self._decoder.evaluate(X)])
        kept = staircase(F)
        kept = kept[np.linspace(0, len(kept) - 1, min(len(kept), self._most)).round().astype(int)]
        self.X, self.F = np.vstack([self.X, X])[kept], F[kept]
        if kept[-1] >= n_old:
            self.makespan = float(self._decoder.timetable(self.X[-1]).end.max())
        return with_zero_waits(self.X[kept >= n_old], self._size)
