"""The searches for a plain shop's least makespan."""

from dataclasses import dataclass

import numpy as np

from pymoo_wwo.search.interface import Found
from pymoo_wwo.search.kernels.plain.graph import new_graph
from pymoo_wwo.search.kernels.plain.network import Network
from pymoo_wwo.search.kernels.plain.renumbered import in_time_order
from pymoo_wwo.search.kernels.plain.smooth import ROUNDS_IN_A_LAP, Smoothing, smooth_anneal
from pymoo_wwo.search.kernels.plain.tabu import tabu_search
from pymoo_wwo.search.kernels.tabu_memory import new_memory
from pymoo_wwo.search.progress import RunProgress, next_position
from pymoo_wwo.support.stream import new_stream


class PlainTabuSearch:
    """Does so many `iterations` in a generation."""

    def __init__(
        self, net: Network, iterations: int, x: np.ndarray, age: int, random: np.random.Generator
    ) -> None:
        self._net, self._iterations, self._stream = net, iterations, new_stream(random)
        self._x, self._memory = x.copy(), new_memory(x)
        self.best, self.value, self.stalled = self._memory.best, np.inf, 0.0

    def run(self, progress: RunProgress) -> int:
        net, memory = self._net, self._memory
        n_moves = tabu_search(net, new_graph(net), self._x, memory, self._iterations, self._stream)
        self.stalled = 0 if memory.best_value[0] < self.value else self.stalled + self._iterations
        self.value = float(memory.best_value[0])
        return n_moves


@dataclass(frozen=True)
class SmoothingSchedule:
    """The cooling of the smoothed makespan. Temperatures and blurs are in mean durations."""

    marks: tuple[float, ...] = 0, 0.9, 1  # The last tenth is a quench.
    temperatures: tuple[float, ...] = 2.2, 0.4, 0.08  # at the marks
    blurs: tuple[float, ...] = 0.7, 0.16, 0.05  # A blur that shrinks leads to the true makespan.
    ample_rounds: int = 8000  # A cooling with fewer could not repair a hot start, so it is colder.
    steps: int = 3  # in a generation, of which a large shop has few


class SmoothedAnnealing:
    """Does so many `rounds` in a generation, and is cold when its progress reaches 1."""

    _SCHEDULE = SmoothingSchedule()

    def __init__(
        self, net: Network, rounds: int, x: np.ndarray, age: int, random: np.random.Generator
    ) -> None:
        self._net, self._rounds, self._stream = net, rounds, new_stream(random)
        self._x, self._position = x.copy(), 0.0
        self.best, self.value, self.stalled = x, np.inf, 0.0

    def run(self, progress: RunProgress) -> int:
        start = self._position
        self._position = next_position(start, progress.generations_until(1))
        marks = np.linspace(start, self._position, 1 + self._SCHEDULE.steps)[1:]
        laps = max(round(self._rounds / (ROUNDS_IN_A_LAP * len(marks))), 1)

        def search(net: Network) -> Found:
            graph, better, n_moves = new_graph(net), self._x[None][:0], 0
            if self.value == np.inf:
                self.value = smooth_anneal(
                    net, graph, self._x, Smoothing(1.0, 1.0), 0, self._stream
                )[1]
            for mark in marks:
                smoothing = self._smoothing_at(mark, self._rounds / progress.step)
                count, makespan = smooth_anneal(net, graph, self._x, smoothing, laps, self._stream)
                n_moves += count
                if makespan < self.value:
                    self.value, better = makespan, self._x[None].copy()
            return Found(better, n_moves)

        better, n_moves = in_time_order(self._net, self._x, search)
        self.best = better[0] if len(better) else self.best
        return n_moves

    def _smoothing_at(self, mark: float, all_rounds: float) -> Smoothing:
        schedule, fastest = self._SCHEDULE, self._net.duration[:, 0]
        duration = fastest.sum() / np.count_nonzero(fastest)
        # Each of the paths that run side by side has only its part in the smoothed makespan.
        side_by_side = max(fastest.sum() / (self.value - self._net.release.min()), 1.0)
        temperature, blur = (
            duration * np.exp(np.interp(mark, schedule.marks, np.log(row)))
            for row in (schedule.temperatures, schedule.blurs)
        )
        temperature *= min(all_rounds / schedule.ample_rounds, 1.0) / side_by_side
        return Smoothing(float(temperature), float(blur))
