"""The two kinds of wave in `MODWWOPlus`. Each does its search a little at a time.

A wave owns its random stream and touches nothing shared, so threads cannot change a result.
"""

import numpy as np

from pymoo_wwo.search.anneal import Leg, anneal
from pymoo_wwo.search.finds import found, new_finds
from pymoo_wwo.search.graph import new_graph
from pymoo_wwo.search.network import Network, makespan_bound
from pymoo_wwo.search.tabu import new_memory, tabu_search
from pymoo_wwo.shop.tables import ROUND_OFF

LEGS_AT_A_TIME = 2
_ITERATIONS_PER_ROUND = 4  # of tabu search, in about the time of one round of annealing


class AnnealingWave:
    """Looks for the least energy under the caps of its legs."""

    def __init__(self, x: np.ndarray, stream: np.ndarray) -> None:
        self.x = x
        self.legs: list[Leg] = []
        self.n_moves = 0
        self._stream = stream

    def advance(self, net: Network, F: np.ndarray) -> np.ndarray:
        """Run the next legs, and return vectors that the front `F` does not cover."""
        graph, finds = new_graph(net), new_finds(net, F)
        for leg in self.legs[:LEGS_AT_A_TIME]:
            self.n_moves += anneal(net, graph, self.x, leg, finds, self._stream)
        del self.legs[:LEGS_AT_A_TIME]
        return found(finds)


class TabuWave:
    """Looks for the least makespan, from a vector with every operation at its fastest."""

    def __init__(self, net: Network, x: np.ndarray, rounds: int, stream: np.ndarray) -> None:
        self.x = x
        self.n_moves = 0
        self._iterations = _ITERATIONS_PER_ROUND * rounds
        self._memory = new_memory(x)
        self._bound = makespan_bound(net) * (1 + ROUND_OFF)
        self._stream = stream

    def advance(self, net: Network, F: np.ndarray) -> np.ndarray:
        """Search on, unless the lower bound is reached, and return any new best vector."""
        memory, before = self._memory, self._memory.best_makespan[0]
        if before > self._bound:
            graph = new_graph(net)
            self.n_moves += tabu_search(net, graph, self.x, memory, self._iterations, self._stream)
        return memory.best[None][: int(memory.best_makespan[0] < before)].copy()
