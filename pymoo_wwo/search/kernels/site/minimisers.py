"""The searches for the fast end under a cap, which a search that is blind to it cannot supply."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Annealer, Stage
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.support.stream import log_uniform, new_stream


@dataclass(frozen=True)
class CappedCooling:
    """Temperatures and margins are in mean durations. Each run draws its own, as shops differ."""

    start: tuple[float, float]
    factor: float  # by which a run cools
    margin: tuple[float, float] = 1, 1  # how far below its best makespan a run aims
    of_makespan: float = 0.0  # The largest margin is at least this share of the makespan.
    growth: tuple[float, float] = 0.1, 0.5  # a run's generations, for each generation so far


class CappedMinimiser:
    """One cooling of an annealer to which energy is free. Only plans within the cap count."""

    def __init__(
        self,
        decoder: Decoder,
        annealer: Callable[[np.ndarray, np.ndarray], Annealer],
        cooling: CappedCooling,
        unit: float,
        rounds: int,
        x: np.ndarray,
        age: int,
        random: np.random.Generator,
    ) -> None:
        assert decoder.plant is not None
        self._decoder, self._rounds = decoder, rounds
        self._is_for_tardiness = decoder.plant.counts_tardiness
        length = 2 + round(random.uniform(*cooling.growth) * age)
        start = log_uniform(random, *cooling.start) * unit
        self._temperatures = np.geomspace(start, start / cooling.factor, length + 1).tolist()
        self._annealer = annealer(x, new_stream(random))
        excess, _, self._second = decoder.scores(x[None])[0].tolist()
        self.best, self.value, self.stalled = x, np.inf if excess else self._second, 0.0
        most = max(cooling.margin[1] * unit, cooling.of_makespan * self._second)
        self._margin = log_uniform(random, cooling.margin[0] * unit, most)

    def run(self, progress: RunProgress) -> int:
        # Under a cap just above 0, all tardiness counts.
        aim = max(self._second - self._margin, self._second / 2)
        cap = ROUND_OFF if self._is_for_tardiness else aim
        first, last = (Acceptance(t, cap, 1.0) for t in self._temperatures[:2])
        del self._temperatures[0]
        to_beat = np.array([[-np.finfo(float).max / 4, min(self.value, 2 * self._second + 1)]])
        better, n_moves = self._annealer.run([Stage(first, last, self._rounds)], to_beat)
        X = np.vstack([better, self._annealer.x])  # The decoder may bring the last within the cap.
        for x, (excess, _, second) in zip(X, self._decoder.scores(X).tolist(), strict=True):
            if not excess and second < self.value:
                self.best, self.value, self._second = x, second, second
        self.stalled = 0 if len(self._temperatures) > 1 else np.inf
        return n_moves
