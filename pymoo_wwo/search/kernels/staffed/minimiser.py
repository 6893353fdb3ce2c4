"""One annealing run for the least makespan or tardiness."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Annealer, Stage
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.progress import Progress
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots
from pymoo_wwo.support.stream import log_uniform, new_stream


@dataclass(frozen=True)
class MinimiserCooling:
    """Temperatures are in mean durations. Each run draws its own, since shops differ."""

    start: tuple[float, float]
    factor: float  # by which a run cools
    growth: tuple[float, float] = 0.3, 0.9  # a run's generations, for each generation so far
    margin: tuple[float, float] = 0.05, 0.5  # how far below its best makespan a run aims


MAKESPAN = MinimiserCooling(start=(0.05, 0.2), factor=6)
TARDINESS = MinimiserCooling(start=(0.4, 2.0), factor=8)


class AnnealingMinimiser:
    """It uses an annealer to which energy is free."""

    def __init__(
        self,
        data: SearchData,
        annealer: Callable[[np.ndarray, np.ndarray], Annealer],
        rounds: int,
        x: np.ndarray,
        age: int,
        random: np.random.Generator,
    ) -> None:
        self._plant, self._rounds = data.plant, rounds
        cooling, unit = MAKESPAN, data.duration
        if data.plant.counts_tardiness:
            cooling, unit = TARDINESS, data.duration * data.weight
        length = 2 + round(random.uniform(*cooling.growth) * age)
        start = log_uniform(random, *cooling.start) * unit
        self._temperatures = np.geomspace(start, start / cooling.factor, length + 1).tolist()
        self._margin = log_uniform(random, *cooling.margin) * unit
        self._annealer = annealer(x, new_stream(random))
        self.best, self.value, self.stalled = x, self._second(x), 0.0

    def run(self, progress: Progress) -> int:
        # Under a cap just above 0, all tardiness counts, and the due dates are no deadlines.
        cap = ROUND_OFF if self._plant.counts_tardiness else self.value - self._margin
        first, last = (Acceptance(t, cap, 1.0) for t in self._temperatures[:2])
        del self._temperatures[0]
        to_beat = np.array([[-np.finfo(float).max / 4, self.value]])
        better, n_moves = self._annealer.run([Stage(first, last, self._rounds)], to_beat)
        for x in better:
            if (value := self._second(x)) < self.value:
                self.best, self.value = x, value
        self.stalled = 0 if len(self._temperatures) > 1 else np.inf
        return n_moves

    def _second(self, x: np.ndarray) -> float:
        return float(evaluate(self._plant, x[None], new_slots(self._plant))[0, 1])
