"""A plant without waiting, for the controller: one space for each second objective."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import partial

import numpy as np

from pymoo_wwo.search.fronts import slope_at
from pymoo_wwo.search.interface import Annealer, Mapper, MinimiserKind, Scale, SearchSpace
from pymoo_wwo.search.kernels.plant.anneal import MoveMix
from pymoo_wwo.search.kernels.plant.annealer import PlantAnnealer
from pymoo_wwo.search.kernels.plant.construction import by_dispatching, constructed_front
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.plant.minimisers import PlantTabuSearch, TardinessAnnealing
from pymoo_wwo.search.kernels.scales import deadline_scale
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.limits import ROUND_OFF


@dataclass(frozen=True)
class PlantEffort:
    """How much an annealer does in one generation."""

    visits: int  # operations x rounds: some milliseconds, against Python's overhead
    trials: int  # in a round
    sweeps: int = 2  # in a round, after which its schedule is offered to the front
    rounds: tuple[int, int] = 2, 400
    # The sizes of shop that get all those trials. A smaller one needs fewer, down to a share. In a
    # larger one each takes longer, so there are fewer in proportion.
    full_trials: tuple[int, int] = 100, 400
    least_share: float = 0.3

    def mix_for(self, size: int) -> MoveMix:
        """The moves of a round in a shop of so many operations."""
        fewest, most = self.full_trials
        share = min(max(size / fewest, self.least_share), 1, most / size)
        return MoveMix(self.sweeps, math.ceil(self.trials * share))


class PlantSpace(SearchSpace):
    """Modes and orders, with every operation as early as it can be."""

    _EFFORT: PlantEffort

    def __init__(self, decoder: Decoder) -> None:
        super().__init__(decoder)
        assert decoder.plant is not None
        self.data = SearchData(decoder.plant)
        self.rounds = int(np.clip(self._EFFORT.visits // self.size, *self._EFFORT.rounds))
        self.is_one_point = self.data.has_one_energy

    @abstractmethod
    def scale_at(self, F: np.ndarray, cap: float, makespan: float) -> Scale:
        """The scale under a cap, for a schedule with this makespan."""

    def annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        return PlantAnnealer(self.data, self._EFFORT.mix_for(self.size), self.scale_at, x, stream)

    def at_pace(self, x: np.ndarray, pace: float) -> np.ndarray:
        return self.data.at_pace(x, pace)

    def starts(self, sample: np.ndarray, random: np.random.Generator) -> np.ndarray:
        return by_dispatching(self.data, random)

    def constructed_front(
        self, X: np.ndarray, n_points: int, each: Mapper, random: np.random.Generator
    ) -> list[np.ndarray]:
        return constructed_front(self.data, X, n_points, each, random)

    def _busy_time(self, makespan: float) -> float:
        """How long the shop is at work. Long pauses say nothing of what its time is worth."""
        work, busy_time = self.data.duration * self.size, makespan - self.data.opens
        return min(busy_time, 2 * work) if busy_time > 0 else work

    def _deadline_scale(self, F: np.ndarray, price: float, makespan: float) -> Scale:
        data, busy_time = self.data, self._busy_time(makespan)
        price = price + data.idle_power or (abs(F[0, 0]) or 1.0) / busy_time
        return deadline_scale(
            price, data.duration * self.size, busy_time, self.size, data.mode_step
        )


class MakespanSpace(PlantSpace):
    """A plant whose second objective is the makespan."""

    _EFFORT = PlantEffort(visits=20_000, trials=10)

    def __init__(self, decoder: Decoder) -> None:
        super().__init__(decoder)
        self.lower_bound = self.data.makespan_bound() * (1 + ROUND_OFF)
        self.origin = self.data.opens

    def minimisers(self) -> list[MinimiserKind]:
        return [partial(PlantTabuSearch, self.data)]

    def span(self, F: np.ndarray) -> float:
        return max(super().span(F), self.data.duration)

    def scale_at(self, F: np.ndarray, cap: float, makespan: float) -> Scale:
        return self._deadline_scale(F, slope_at(F, cap), min(cap, F[-1, 1]))


@dataclass(frozen=True)
class TardinessScales:
    """How the scale is read from a front of tardiness, which is very steep near its end."""

    # A search that started at the slope of the very end would freeze. So the slope is read at
    # least this share of the span further on.
    easing: float = 0.02
    of_a_delay: float = 0.25  # the temperature's share of delaying a job by a mean duration
    of_a_step: float = 0.2  # and its share of running an operation one step slower
    flat_slope: float = 0.1  # of the energy for each unit of time, where the front is one point
    past_the_cap: float = 2.5  # the penalty over the slope, which keeps a search near its cap
    past_the_end: float = 0.25  # Sweeps price all tardiness, so to extend the front it is cheap.
    # Near the end, distances along the front are in proportion to that from the end.
    width_factor: float = 10
    least_width: float = 0.25  # of the span
    # With no job late, the due dates are deadlines, and the front has no slope to read. Time is
    # then taken to be worth this share of the shop's mean power.
    time_value: float = 0.35
    # The factor on the penalty there. With downtime, a little lateness can cost a whole night.
    strictness: float = 6
    strictness_with_downtime: float = 15


class TardinessSpace(PlantSpace):
    """A plant whose second objective is the tardiness."""

    # Only a trial can make one job much later for the sake of another.
    _EFFORT = PlantEffort(visits=10_000, trials=20)
    _SCALES = TardinessScales()

    def minimisers(self) -> list[MinimiserKind]:
        data, job = self.data, self.data.plant.job
        kinds: list[MinimiserKind] = [
            partial(TardinessAnnealing, data.without_energy(), self.is_one_point)
        ]
        is_late = (data.earliest_ends() * (1 - ROUND_OFF) > job["due"]) & (job["weight"] > 0)
        return kinds if is_late.any() else [*kinds, *self.slack_searches()]

    def slack_searches(self) -> list[MinimiserKind]:
        return [partial(PlantTabuSearch, self.data)]

    def span(self, F: np.ndarray) -> float:
        return max(super().span(F), self.data.duration * self.data.weight)

    def width_at(self, F: np.ndarray, cap: float) -> float:
        scales, span = self._SCALES, self.span(F)
        return float(min(scales.width_factor * (cap - F[0, 1]) + scales.least_width * span, span))

    def scale_at(self, F: np.ndarray, cap: float, makespan: float) -> Scale:
        data, scales, busy_time = self.data, self._SCALES, self._busy_time(makespan)
        if cap <= 0:
            scale = self._deadline_scale(F, scales.time_value * abs(F[0, 0]) / busy_time, makespan)
            stops = data.plant.resource["stops"].any()
            factor = scales.strictness_with_downtime if stops else scales.strictness
            return scale._replace(penalty=factor * scale.penalty)
        slope = slope_at(F, max(cap, F[0, 1] + scales.easing * self.span(F)), is_steep=True)
        slope = slope or scales.flat_slope * (abs(F[0, 0]) or 1.0) / busy_time / data.weight
        temperature = data.idle_power * busy_time / self.size
        temperature += scales.of_a_step * data.mode_step if data.mode_step < np.inf else 0.0
        temperature += scales.of_a_delay * slope * data.weight * data.duration
        factor = scales.past_the_end if cap > F[-1, 1] + self.span(F) else scales.past_the_cap
        return Scale(temperature, min(temperature, data.mode_step), factor * slope)
