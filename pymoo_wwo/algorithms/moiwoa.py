"""The paper's whale rival, reconstructed from its outline of Jiang et al.'s algorithm."""

from typing import Any

import numpy as np

from pymoo_wwo.algorithms.base import ArchiveAlgorithm, Batch
from pymoo_wwo.algorithms.warm_up import tiny_problem
from pymoo_wwo.algorithms.whales import swim, to_positions, to_vectors
from pymoo_wwo.operators.propagation import Propagation
from pymoo_wwo.pareto.dominance import ranks
from pymoo_wwo.pareto.solutions import Solutions
from pymoo_wwo.problem import tables_of
from pymoo_wwo.shop.gene_layout import further_genes
from pymoo_wwo.support.options import probability
from pymoo_wwo.support.stream import new_stream

_DECAY = 8  # The power with which the convergence factor falls; chosen by measurement.


class MOIWOA(ArchiveAlgorithm):
    """Multi-objective improved whale optimization with an external archive. A reconstruction.

    Whales move in a real space towards leaders drawn from the archive. The convergence factor
    falls from 2 to 0 as the run nears its termination.

    Parameters
    ----------
    pop_size
        The number of whales.
    min_mutation_rate
        The chance that a whale of the best layer is mutated. It rises to 1 in the worst layer.
    sampling, **options
        As for `MODWWO`.
    """

    def __init__(
        self,
        pop_size: int = 200,
        *,
        min_mutation_rate: float = 0.5,
        sampling: Any = None,
        **options: Any,
    ) -> None:
        super().__init__(pop_size, sampling, options)
        self.min_mutation_rate = probability("min_mutation_rate", min_mutation_rate)
        self._mutation = Propagation()

    def _start(self) -> None:
        self._positions = to_positions(self._shop, self._members.X)

    def _generation(self) -> Batch:
        shop, random = self._shop, self.random_state
        leaders = self._front.X[random.integers(len(self._front), size=len(self._members))]
        factor = 2 * (1 - min(self.termination.perc, 1.0)) ** _DECAY
        self._moved = swim(self._positions, to_positions(shop, leaders), factor, new_stream(random))
        X = to_vectors(shop, self._moved)
        # Waits and crews have no place in the real space, so each whale takes its leader's.
        X = np.hstack([X, leaders[:, further_genes(len(shop.job))]])

        rank = ranks(self._members.scores)
        rate = self.min_mutation_rate + (1 - self.min_mutation_rate) * rank / max(rank.max(), 1)
        mutants = np.flatnonzero(random.random(len(X)) < rate)
        if len(mutants):
            X[mutants] = self._mutation._children(
                self._decoder, X[mutants], np.zeros(len(mutants)), random
            )
            self._moved[mutants] = to_positions(shop, X[mutants])
        return Batch(X, self._settle)

    def _settle(self, moved: Solutions) -> None:
        self._update_front(moved)
        goes = moved.evaluated
        self._members[goes] = moved[goes]
        self._positions[goes] = self._moved[goes]

    def _warm_up(self) -> None:
        super()._warm_up()
        problem, X = tiny_problem()
        positions = to_positions(tables_of(problem), X)
        to_vectors(tables_of(problem), swim(positions, positions, 1.0, new_stream(None)))
