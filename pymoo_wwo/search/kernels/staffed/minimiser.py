"""One annealing run for the least makespan or tardiness."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Annealer, Stage
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.progress import RunProgress, next_position
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots
from pymoo_wwo.support.stream import log_uniform, new_stream


@dataclass(frozen=True)
class MinimiserCooling:
    """Temperatures are in mean durations. Each run draws its own, since shops differ."""

    start: tuple[float, float]
    end: float
    # The annealer's costs, which favour options that take little time, have their own temperatures.
    for_costs: tuple[float, float] = 0.12, 0.035
    cost_factor: tuple[float, float] = 1.0, 8.0  # on those. The shortest options may clash.
    growth: tuple[float, float] = 1.0, 3.0  # a run's generations, for each generation so far
    most_rounds: float = 3  # for each operation. A small shop gains more from many runs.
    margin: tuple[float, float] = 0.08, 0.3  # how far below its best makespan a run aims
    last_end: float = 0.9  # Runs are fitted to end by this share of the search.


MAKESPAN = MinimiserCooling(start=(0.06, 0.4), end=0.02)
WITH_SHIFTS = MinimiserCooling(start=(0.1, 1.0), end=0.03, margin=(0.5, 4.0))
TARDINESS = MinimiserCooling(start=(0.3, 2.0), end=0.08)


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
        keeps_makespan: bool = False,
    ) -> None:
        self._plant, self._rounds = data.plant, rounds
        cooling, self._unit = WITH_SHIFTS if keeps_makespan else MAKESPAN, data.duration
        if data.plant.counts_tardiness:
            cooling, self._unit = TARDINESS, data.duration * data.weight
        most = cooling.most_rounds * data.size / rounds
        self._left = 2 + round(min(random.uniform(*cooling.growth) * age, most))
        # A run that is too short to repair what a high temperature destroys starts colder.
        start = log_uniform(random, *cooling.start) * min(self._left / most, 1) ** 0.5
        self._cooling, self._start, self._position = cooling, max(start, cooling.end), 0.0
        self._margin = log_uniform(random, *cooling.margin) * self._unit
        self._cost_unit = log_uniform(random, *cooling.cost_factor) * data.duration
        self._annealer = annealer(x, new_stream(random))
        self.best, self.value, self.stalled = x, self._second(x), 0.0

    def run(self, progress: RunProgress) -> int:
        mark = self._cooling.last_end if progress.now < self._cooling.last_end else 1.0
        first, left = self._position, min(self._left, progress.generations_until(mark))
        self._position, self._left = next_position(first, left), self._left - 1
        stage = Stage(self._acceptance(first), self._acceptance(self._position), self._rounds)
        better, n_moves = self._annealer.run([stage], np.array([[-1.0, self.value]]))
        for x in better:
            if (value := self._second(x)) < self.value:
                self.best, self.value = x, value
        self.stalled = 0 if self._position < 1 else np.inf
        return n_moves

    def _acceptance(self, position: float) -> Acceptance:
        cooling, (hot, cold) = self._cooling, self._cooling.for_costs
        for_costs = self._cost_unit * hot * (cold / hot) ** position
        temperature = self._unit * self._start * (cooling.end / self._start) ** position
        # Under a cap just above 0, all tardiness counts, and the due dates are no deadlines.
        cap = ROUND_OFF if self._plant.counts_tardiness else self.value - self._margin
        return Acceptance(for_costs, cap, for_costs / temperature)

    def _second(self, x: np.ndarray) -> float:
        return float(evaluate(self._plant, x[None], new_slots(self._plant))[0, 1])
