"""The paper's genetic rival, reconstructed from its outline of Salido et al.'s algorithm."""

from typing import Any

import numpy as np

from pymoo_wwo.algorithms.base import ArchiveAlgorithm, Batch
from pymoo_wwo.algorithms.genes import job_order_crossover, shuffle_segments
from pymoo_wwo.algorithms.warm_up import tiny_problem
from pymoo_wwo.pareto.dominance import ranks
from pymoo_wwo.pareto.solutions import Solutions
from pymoo_wwo.problem import tables_of
from pymoo_wwo.support.options import probability, whole_number
from pymoo_wwo.support.stream import new_stream


class MOGA(ArchiveAlgorithm):
    """A multi-objective genetic algorithm with an external archive. A reconstruction.

    Each generation pairs the population at random. The best two of each pair and its two
    children go on, by non-dominated rank and then by crowding distance.

    Parameters
    ----------
    pop_size
        The size of the population.
    crossover_rate, mutation_rate
        The chance that a pair is crossed, and that a child is mutated.
    max_segment
        The most sequence entries that a mutation shuffles.
    sampling, **options
        As for `MODWWO`.
    """

    def __init__(
        self,
        pop_size: int = 200,
        crossover_rate: float = 0.8,
        mutation_rate: float = 0.2,
        *,
        max_segment: int = 6,
        sampling: Any = None,
        **options: Any,
    ) -> None:
        super().__init__(pop_size, sampling, options)
        self.crossover_rate = probability("crossover_rate", crossover_rate)
        self.mutation_rate = probability("mutation_rate", mutation_rate)
        self.max_segment = whole_number("max_segment", max_segment, 1)

    def _generation(self) -> Batch:
        # Of an odd number, the last has no mate: it is only mutated, and sits out the tournaments.
        self._members = self._members[self.random_state.permutation(len(self._members))]
        shop, stream = self._shop, new_stream(self.random_state)
        children = job_order_crossover(shop, self._members.X, self.crossover_rate, stream)
        shuffle_segments(shop, children, self.mutation_rate, self.max_segment, stream)
        if shop.has_waits:
            waiting = self.random_state.random(len(children)) < self.mutation_rate
            self._decoder.change_waits(children, waiting, stream)
        return Batch(children, self._hold_tournaments)

    def _hold_tournaments(self, children: Solutions) -> None:
        self._update_front(children)
        size = len(children)
        everyone = self._members.joined(children)
        pairs = np.arange(size - size % 2).reshape(-1, 2)
        families = np.hstack([pairs + size, pairs])  # Children first: they win a full tie.
        scores = np.nan_to_num(everyone.scores, posinf=np.finfo(float).max / 4)
        rank = ranks(scores)
        crowding, unreached = _crowding(scores[:, 1:], rank), ~everyone.evaluated
        order = np.lexsort((-crowding[families], rank[families], unreached[families]))
        winners = np.take_along_axis(families, order[:, :2], axis=1)
        self._members[: pairs.size] = everyone[winners.ravel()]

    def _warm_up(self) -> None:
        super()._warm_up()
        problem, X = tiny_problem()
        shop, stream = tables_of(problem), new_stream(None)
        shuffle_segments(shop, job_order_crossover(shop, X, 1.0, stream), 1.0, 1, stream)


def _crowding(F: np.ndarray, rank: np.ndarray) -> np.ndarray:
    """Crowding distance within each layer. pymoo's would take a call for every layer."""
    distance = np.zeros(len(F))
    for values in F.T:
        order = np.lexsort((values, rank))
        gaps = np.diff(values[order]) / (np.ptp(values) or 1)
        gaps[np.diff(rank[order]) > 0] = np.inf
        distance[order] += np.append(gaps, np.inf) + np.append(np.inf, gaps)
    return distance
