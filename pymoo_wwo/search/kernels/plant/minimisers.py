"""The searches for a plant's least makespan or tardiness."""

from dataclasses import dataclass

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Scale, Stage
from pymoo_wwo.search.kernels.plant.anneal import MoveMix
from pymoo_wwo.search.kernels.plant.annealer import PlantAnnealer
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.plant.graph import graph_of
from pymoo_wwo.search.kernels.plant.tabu import TABU_STATE, tabu_search
from pymoo_wwo.search.kernels.tabu_memory import new_memory
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots
from pymoo_wwo.support.records import records
from pymoo_wwo.support.stream import log_uniform, new_stream


@dataclass(frozen=True)
class TabuSettings:
    """Each search draws its own settings from these ranges, since shops differ."""

    # Tenures are in square roots of the number of operations: a small shop has few moves to spare.
    tenure: tuple[float, float] = 0.3, 1.0
    resource_tenure: tuple[float, float] = 0.5, 2.0  # A change of machine is worth keeping longer.
    load_weight: tuple[float, float] = 0.03, 0.8
    # At the mean power. It steers towards the frugal ones among schedules that are equally fast.
    cost_weight: tuple[float, float] = 0.02, 1.0
    visits: int = 160_000  # operations x iterations in a generation: some milliseconds
    least_iterations: int = 20
    most_per_operation: int = 40  # A tiny shop has been searched through by then.


class PlantTabuSearch:
    """For the least makespan or, with tardiness as the objective, the least largest lateness."""

    _SETTINGS = TabuSettings()

    def __init__(
        self, data: SearchData, x: np.ndarray, age: int, random: np.random.Generator
    ) -> None:
        settings = self._SETTINGS
        self._data, self._stream = data, new_stream(random)
        self._graph, self._memory = graph_of(data.plant, x), new_memory(x)
        self._state = records(
            TABU_STATE,
            1,
            tenure=1 + data.size**0.5 * log_uniform(random, *settings.tenure),
            resource_tenure=1 + data.size**0.5 * log_uniform(random, *settings.resource_tenure),
            load_weight=log_uniform(random, *settings.load_weight),
            cost_weight=log_uniform(random, *settings.cost_weight) / data.power,
            makespan=self._graph.node["end"].max() or 1.0,
        )
        iterations = max(settings.visits // data.size, settings.least_iterations)
        iterations = min(iterations, settings.most_per_operation * data.size)
        # Calendars make an iteration about twice as slow.
        self._iterations = iterations // (2 if data.plant.resource["stops"].any() else 1)
        self.best, self.value, self.stalled = self._memory.best, np.inf, 0.0

    def run(self, progress: RunProgress) -> int:
        shop, memory = (self._data.plant, self._data.choices, self._graph), self._memory
        n_moves = tabu_search(*shop, memory, self._state, self._iterations, self._stream)
        self.stalled = 0 if memory.best_value[0] < self.value else self.stalled + self._iterations
        self.value = float(memory.best_value[0])
        return n_moves


@dataclass(frozen=True)
class TardinessCooling:
    """Temperatures are in the tardiness of an average job that is late by a mean duration."""

    # Shops with alternative machines do best from the mild end, and rigid ones from the hot end.
    start: tuple[float, float] = 0.4, 2.0
    factor: float = 8  # by which a run cools
    growth: tuple[float, float] = 0.24, 0.8  # a run's generations, for each generation so far
    growth_if_alone: float = 0.4  # Where it is the only objective, more and shorter runs do better.
    operations: int = 20  # For each so many, a run needs a generation to recover from 1.
    visits: int = 20_000  # operations x rounds in a generation
    rounds: tuple[int, int] = 2, 400
    trials: tuple[int, int] = 10, 40  # in a round, between which it is one for two operations


class TardinessAnnealing:
    """One run for the least tardiness, on `data` without energy. It mostly makes trials."""

    _COOLING = TardinessCooling()

    def __init__(
        self, data: SearchData, is_alone: bool, x: np.ndarray, age: int, random: np.random.Generator
    ) -> None:
        cooling, (mildest, hottest) = self._COOLING, self._COOLING.start
        growth = random.uniform(*cooling.growth) * (cooling.growth_if_alone if is_alone else 1)
        length = 2 + round(growth * age)
        start = mildest * (hottest / mildest) ** random.random() ** 2
        start = min(start, length * cooling.operations / data.size) * data.weight * data.duration
        self._temperatures = np.geomspace(start, start / cooling.factor, length + 1).tolist()
        self._rounds = int(np.clip(cooling.visits // data.size, *cooling.rounds))
        mix = MoveMix(2, int(np.clip(data.size // 2, *cooling.trials)))
        self._annealer = PlantAnnealer(data, mix, _no_scale, x, new_stream(random))
        self._plant = data.plant
        self.best, self.value, self.stalled = x, self._tardiness(x), 0.0

    def run(self, progress: RunProgress) -> int:
        # Under a cap just above 0, all tardiness counts, and the due dates are no deadlines.
        first, last = (Acceptance(t, ROUND_OFF, 1.0) for t in self._temperatures[:2])
        del self._temperatures[0]
        to_beat = np.array([[-1.0, self.value]])  # Only less tardiness improves this front.
        better, n_moves = self._annealer.run([Stage(first, last, self._rounds)], to_beat)
        if len(better):
            self.best, self.value = better[0], self._tardiness(better[0])
        self.stalled = 0 if len(self._temperatures) > 1 else np.inf
        return n_moves

    def _tardiness(self, x: np.ndarray) -> float:
        return float(evaluate(self._plant, x[None], new_slots(self._plant))[0, 1])


def _no_scale(F: np.ndarray, cap: float, makespan: float) -> Scale:
    return Scale(1.0, 1.0, 1.0)
