"""The results of the minimisers, from which new ones start."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import SearchSpace
from pymoo_wwo.shop.gene_layout import mode_genes, sequence_genes

_MIXES = 0.3, 0.7  # A child lies well away from both parents, or its search would lead back.
_PATIENCE = 4  # children without a gain for each member, before the population starts afresh


class Member(NamedTuple):
    """A schedule at full speed."""

    value: float
    x: np.ndarray
    start: np.ndarray  # by operation


class Elite:
    """A population in which a child replaces the worse of its parents, if it beats that one.

    Attributes
    ----------
    founders
        Vectors that fill it before any others do.
    """

    def __init__(self, space: SearchSpace) -> None:
        self._space = space
        self._members: list[Member] = []
        self._n_barren = 0
        self.founders: list[np.ndarray] = []

    def __len__(self) -> int:
        return len(self._members)

    def child(self, random: np.random.Generator) -> tuple[np.ndarray, int]:
        """A vector between two members, and the row of the worse one.

        Sorting by a weighted mean of their start times keeps every order that they agree on.
        """
        rows, n = random.choice(len(self._members), 2, replace=False), self._space.size
        first, second = (self._members[row] for row in rows)
        mix = random.uniform(*_MIXES)
        order = np.argsort(first.start + mix * (second.start - first.start), kind="stable")
        modes = np.where(random.random(n) < mix, second.x[mode_genes(n)], first.x[mode_genes(n)])
        x = first.x.copy()
        x[mode_genes(n)], x[sequence_genes(n)] = modes, self._space.decoder.tables.job[order]
        return x, int(rows[int(second.value > first.value)])

    def admit(self, x: np.ndarray, value: float, rival: int | None) -> None:
        """Take in a result: as a further member, or in the place of its `rival`."""
        member = Member(value, x, self._space.decoder.timetable(x).start)
        if rival is None or rival >= len(self._members):
            self._members.append(member)
        elif value < self._members[rival].value:
            self._members[rival], self._n_barren = member, 0
        else:
            self._n_barren += 1
        if self._n_barren > _PATIENCE * len(self._members):
            self._members, self._n_barren = [], 0
