"""The search of `MODWWOPlus` as a repair, for any pymoo algorithm."""

from functools import cache
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from pymoo_wwo.operators.search_repair import SearchRepair
from pymoo_wwo.pareto.dominance import non_dominated, rows_dominate
from pymoo_wwo.pareto.solutions import scores_of
from pymoo_wwo.problem import EnergyJobShop, decoder_of
from pymoo_wwo.search import course
from pymoo_wwo.search.network import Network, build_network
from pymoo_wwo.search.plant.repair import CAPS, HOTTEST, waves_from
from pymoo_wwo.search.starts import at_paces, in_start_order
from pymoo_wwo.search.threads import map_in_threads, warm_up_threads
from pymoo_wwo.search.waves import AnnealingWave, TabuWave
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.support.options import whole_number
from pymoo_wwo.support.stream import new_stream


class GraphSearch(SearchRepair):
    """Anneals each solution for the least energy near its own makespan.

    In a plain shop, the fastest of each batch gets a tabu search for the least makespan instead. No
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
        scores = scores_of(model, X)
        waves: list[Any]
        if model.plant is None:
            waves = self._search_plain(model, X, scores, random)
        else:
            waves, F = waves_from(model, X, self.rounds, random)
            map_in_threads(lambda wave: wave.advance(F), waves, self.threads)
        self.n_moves += sum(wave.n_moves for wave in waves)

        searched = np.array([wave.x for wave in waves])
        is_worse = rows_dominate(scores, scores_of(model, searched))
        return np.where(is_worse[:, None], X, searched)

    def _search_plain(
        self, model: Decoder, X: np.ndarray, scores: np.ndarray, random: np.random.Generator
    ) -> list[Any]:
        shop, net = model.tables, build_network(model.tables)
        fastest = int(scores[:, 2].argmin())
        F = _rough_front(model, net, X[fastest])
        waves: list[Any] = [
            self._annealing_wave(net, in_start_order(shop, x), F, makespan, random)
            for x, makespan in zip(X, scores[:, 2], strict=True)
        ]
        if len(X) > 1:
            start = at_paces(net, waves[fastest].x[None], np.zeros(1))[0]
            waves[fastest] = TabuWave(
                shop, net, start, 40 * self.rounds, 10 * self.rounds, new_stream(random)
            )
        map_in_threads(lambda wave: wave.advance(net, F), waves, self.threads)
        return waves

    def _annealing_wave(
        self,
        net: Network,
        x: np.ndarray,
        F: np.ndarray,
        makespan: float,
        random: np.random.Generator,
    ) -> AnnealingWave:
        wave = AnnealingWave(x, new_stream(random))
        heat = course.starting_heat(random, HOTTEST)
        cap = makespan * random.uniform(*CAPS)
        wave.legs = course.cooling(course.scale_at(net, F, cap), heat, cap, 1, self.rounds)
        return wave


@cache
def warm_up_search() -> None:
    """Run each kernel of the search once."""
    problem = EnergyJobShop(Instance([[(0, 1)], [(0, 2)]]))
    GraphSearch(rounds=1)._do(problem, np.array([[0, 0, 0, 1], [4, 4, 1, 0]]))
    warm_up_threads()


def _rough_front(model: Decoder, net: Network, x: np.ndarray) -> np.ndarray:
    """One sequence at several paces: enough of a front to read the price of time from."""
    scores = scores_of(model, at_paces(net, np.tile(x, (5, 1)), np.linspace(0, 1, 5)))
    F = scores[non_dominated(scores, 0), 1:]
    return F[np.argsort(F[:, 1])]
