"""The search of `MODWWOPlus` as a repair, for any pymoo algorithm."""

import time
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from pymoo_wwo.operators.search_repair import SearchRepair
from pymoo_wwo.pareto.dominance import rows_dominate
from pymoo_wwo.pareto.solutions import scores_of
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.search.repair import searched
from pymoo_wwo.search.warm_ups import repair_warm_ups_for
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.support.options import whole_number
from pymoo_wwo.support.second_compiler import compile_all


class GraphSearch(SearchRepair):
    """Anneals each solution for the least energy near its own makespan.

    Unless vectors have waits, the fastest of each batch gets a search for a faster one instead. No
    solution is replaced by one that it dominates. The search optimises the stock objectives
    without evaluating through the problem; its moves are counted in `n_moves`.

    Parameters
    ----------
    rounds
        For each solution. A round tries up to six moves at each operation.
    threads
        How many solutions are searched at once; None for one on each core.
    """

    def __init__(self, rounds: int = 200, threads: int | None = 1) -> None:
        super().__init__()
        self.rounds = whole_number("rounds", rounds, 1)
        self.threads = None if threads is None else whole_number("threads", threads, 1)
        self.n_moves = 0

    def _do(
        self,
        problem: Problem,
        X: np.ndarray,
        random_state: np.random.Generator | None = None,
        **kwargs: Any,
    ) -> np.ndarray:
        model, random = decoder_of(problem), np.random.default_rng(random_state)
        X = as_vectors(model.tables, X)
        self._get_ready(model, kwargs.get("algorithm"))
        new, n_moves = searched(model, X, self.rounds, self.threads, random)
        self.n_moves += n_moves
        is_worse = rows_dominate(scores_of(model, X), scores_of(model, new))
        return np.where(is_worse[:, None], X, new)

    def _get_ready(self, decoder: Decoder, algorithm: Any = None) -> None:
        """Compile or load the kernels, and give the algorithm back the time that this takes.

        A repair first sees its shop when the algorithm's clock is running already.
        """
        began = time.time()
        compile_all(repair_warm_ups_for(decoder), self.threads)
        if getattr(algorithm, "start_time", None) is not None:
            algorithm.start_time += time.time() - began
