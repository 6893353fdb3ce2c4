"""A plant whose operations may wait, for the controller."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from pymoo_wwo.search.fronts import member_at, slope_at
from pymoo_wwo.search.interface import Annealer, Scale, SearchSpace
from pymoo_wwo.search.kernels.plant.annealer import PlantAnnealer
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.start_times.anneal import StartTimeSettings, anneal_start_times
from pymoo_wwo.search.kernels.start_times.blind_front import BlindFront
from pymoo_wwo.search.kernels.start_times.prices import PriceStatistics
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.gene_layout import with_zero_waits


@dataclass(frozen=True)
class StartTimeParams:
    """How much a generation does, and where its searches start."""

    visits: int = 10_000  # operations x rounds in a generation: some milliseconds
    rounds: tuple[int, int] = 2, 100
    least_moves: int = 50  # in a round, which else has one for each operation
    # Beyond so many operations, each gets several moves while it is in the processor's cache.
    most_cached: int = 5000
    moves_per_visit: int = 10
    from_blind: float = 0.25  # the share of searches that start from a price-blind schedule
    blind_margin: float = 0.15  # of the cap: the most that such a schedule leaves for waiting
    # Past this multiple of the price-blind makespan, little changes, so caps lie more thinly.
    near: float = 1.6
    far_density: float = 0.4
    # This share of caps goes back to a change of price, if that is at least the next share of it.
    to_price_change: float = 0.8
    nearest_change: float = 0.98
    width: float = 0.5  # of a cap; the front's span is mostly waiting, and so no measure
    past_the_cap: float = 2.5  # the penalty on tardiness over the front's slope


_PARAMS = StartTimeParams()


class StartTimeAnnealer(PlantAnnealer):
    """Anneals a timetable with its waits."""

    _kernel = staticmethod(partial(anneal_start_times, None))


class StartTimeSpace(SearchSpace):
    """Timetables under a cap on the makespan.

    Attributes
    ----------
    blind
        The price-blind front, which another search fills.
    """

    def __init__(self, decoder: Decoder) -> None:
        super().__init__(decoder)
        assert decoder.plant is not None
        self.data, self.blind = SearchData(decoder.plant), BlindFront(decoder.blind())
        self._prices = PriceStatistics(self.data)
        self.rounds = int(np.clip(_PARAMS.visits // self.size, *_PARAMS.rounds))
        self._moves = max(self.size, _PARAMS.least_moves)
        if self.size > _PARAMS.most_cached:
            self.rounds, self._moves = 1, _PARAMS.moves_per_visit * self.size

    def annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        settings = StartTimeSettings(self._moves, self._horizon(x))
        return StartTimeAnnealer(self.data, settings, self.scale_at, x, stream)

    def scale_at(self, F: np.ndarray, cap: float, makespan: float) -> Scale:
        """The scale under a cap, for a schedule with this makespan."""
        temperature = self._prices.temperature(cap)
        return Scale(temperature, temperature, 1.0)  # The cap is strict, and needs no penalty.

    def at_pace(self, x: np.ndarray, pace: float) -> np.ndarray:
        return with_zero_waits(self.data.at_pace(x, pace), self.size)

    def span(self, F: np.ndarray) -> float:
        return max(super().span(F), self.data.duration)

    def width_at(self, F: np.ndarray, cap: float) -> float:
        return _PARAMS.width * cap

    def cap_at(self, F: np.ndarray, place: float, random: np.random.Generator) -> float:
        low = F[0, 1] or self.data.duration
        least = low if self.decoder.is_capped else 0.0  # A site's cap may delay every plan.
        high = max(self._prices.horizon(max(self.blind.F[-1, 1], least)), low)
        near = _PARAMS.near * max(self.blind.makespan, least)
        marks = np.log([low, min(max(near, low), high), high])
        effort = np.append(0, np.cumsum(np.diff(marks) * [1, _PARAMS.far_density]))
        cap = min(max(math.exp(np.interp(place * effort[-1], effort, marks)), low), high)
        change = self._prices.last_change(cap)
        is_near = change >= max(_PARAMS.nearest_change * cap, low)
        return float(change if is_near and random.random() < _PARAMS.to_price_change else cap)

    def guide(
        self, X: np.ndarray, F: np.ndarray, cap: float, spread: float, random: np.random.Generator
    ) -> np.ndarray:
        if random.random() >= _PARAMS.from_blind:
            return super().guide(X, F, cap, spread, random)
        row = member_at(self.blind.F, cap * (1 - _PARAMS.blind_margin * random.random() ** 2))
        return with_zero_waits(self.blind.X[row], self.size)

    def _horizon(self, x: np.ndarray) -> float:
        return math.inf


class TardyStartTimeSpace(StartTimeSpace):
    """Timetables under a cap on the tardiness."""

    def scale_at(self, F: np.ndarray, cap: float, makespan: float) -> Scale:
        data, horizon = self.data, self._prices.horizon(self.blind.makespan)
        temperature = self._prices.temperature(max(horizon, makespan))
        slope = slope_at(F, cap, is_steep=True) or temperature / data.weight / data.duration
        return Scale(temperature, temperature, _PARAMS.past_the_cap * slope)

    def span(self, F: np.ndarray) -> float:
        return max(SearchSpace.span(self, F), self.data.duration * self.data.weight)

    def cap_at(self, F: np.ndarray, place: float, random: np.random.Generator) -> float:
        return SearchSpace.cap_at(self, F, place, random)

    def _horizon(self, x: np.ndarray) -> float:
        makespan = float(self.decoder.timetable(x).end.max())
        return max(self._prices.horizon(self.blind.makespan), makespan)
