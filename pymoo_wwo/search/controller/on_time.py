"""The search for the least energy with no job late.

Where due dates are tight, an annealer cannot leave its sequence without making some job late. So it
takes turns with a tabu search on the largest lateness. That one goes on below 0, which gives every
job slack, and the annealer spends the slack on energy, with the due dates as its deadlines.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pymoo_wwo.search.controller.cooling import AnnealingRun, Caps
from pymoo_wwo.search.controller.wave import Task, Wave
from pymoo_wwo.search.interface import Found, Minimiser, MinimiserKind, SearchSpace
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.search.strategies.parameters import Cooling
from pymoo_wwo.support.stream import log_uniform, new_stream


@dataclass(frozen=True)
class OnTimeParams:
    """Both halves are short, since the best of many tries counts. Lengths are in generations."""

    # This share of tabu searches is at full speed, which suits tight due dates. The others keep
    # their speeds, and so most of a choice of machines that saves energy.
    full_speed: float = 0.6
    tabu: tuple[float, float] = 2, 16
    annealing: tuple[float, float] = 6, 20
    annealing_rounds: int = 1000  # at most, of which a tiny shop does hundreds in a generation
    strictness: tuple[float, float] = 0.05, 0.8  # A low penalty lets the annealer change more.


_PARAMS = OnTimeParams()


class OnTimeSearch:
    """Tabu search and annealing from the punctual end, and once more to repair a late result."""

    def __init__(
        self, space: SearchSpace, kind: MinimiserKind, cooling: Cooling, random: np.random.Generator
    ) -> None:
        self._space, self._kind, self._cooling, self._random = space, kind, cooling, random
        self._stream = new_stream(random)
        self._minimiser: Minimiser | None = None
        self._wave: Wave | None = None
        self._tabu_left, self._is_repair = 0, False

    def task(self, X: np.ndarray, F: np.ndarray, progress: RunProgress) -> Task:
        """The work of one generation."""
        if self._minimiser is not None and not self._tabu_left:
            self._begin_annealing(self._minimiser.best, progress)
        if self._wave is not None and self._wave.run is not None:
            return partial(self._wave.advance, F, progress, self._space.rounds)
        self._minimiser = self._minimiser or self._new_tabu_search(X)
        self._tabu_left -= 1
        return partial(_gain_slack, self._minimiser, progress)

    def _new_tabu_search(self, X: np.ndarray) -> Minimiser:
        space, random = self._space, self._random
        last = None if self._wave is None or self._is_repair else self._wave.x
        self._is_repair = last is not None and space.decoder.evaluate(last[None])[0, 1] > 0
        x = last if last is not None and self._is_repair else X[0]
        self._tabu_left = round(log_uniform(random, *_PARAMS.tabu))
        return self._kind(
            space.at_pace(x, 0) if random.random() < _PARAMS.full_speed else x, 0, random
        )

    def _begin_annealing(self, x: np.ndarray, progress: RunProgress) -> None:
        cooling, random = self._cooling, self._random
        run = AnnealingRun.at_once(cooling, Caps.exactly(0.0), random)
        length = min(
            log_uniform(random, *_PARAMS.annealing), _PARAMS.annealing_rounds / self._space.rounds
        )
        run.length = max(round(length), 1)
        if not self._is_repair:
            run.strictness = log_uniform(random, *_PARAMS.strictness)
        run.fit(progress, 1.0)
        self._minimiser, self._wave = None, Wave(self._space, x, self._stream)
        self._wave.begin(x, run)


def _gain_slack(minimiser: Minimiser, progress: RunProgress) -> Found:
    return Found(minimiser.best[None][:0], minimiser.run(progress))
