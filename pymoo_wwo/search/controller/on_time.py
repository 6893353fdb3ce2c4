"""The search for the least energy with no job late.

Where due dates are tight, an annealer cannot leave its sequence without making some job late. A
tabu search on the largest lateness can: it goes on below 0, and so finds sequences with slack for
every job. An annealer then spends that slack on lower speeds, with the due dates as its deadlines.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pymoo_wwo.search.controller.cooling import AnnealingRun, Caps
from pymoo_wwo.search.controller.wave import Task, Wave
from pymoo_wwo.search.interface import Found, Minimiser, MinimiserKind, SearchSpace
from pymoo_wwo.search.progress import Progress
from pymoo_wwo.search.strategies.parameters import Cooling
from pymoo_wwo.support.stream import log_uniform, new_stream


@dataclass(frozen=True)
class OnTimeParams:
    """Both halves are short, since the best of many tries counts. Lengths are in generations."""

    # This share starts at full speed, which suits tight due dates. The others keep their speeds,
    # and so most of a choice of machines that saves energy.
    full_speed: float = 0.6
    tabu: tuple[float, float] = 2, 16
    annealing: tuple[float, float] = 6, 20


_PARAMS = OnTimeParams()


class OnTimeSearch:
    """Again and again: from the front's punctual end, gain slack and then spend it."""

    def __init__(
        self, space: SearchSpace, kind: MinimiserKind, cooling: Cooling, random: np.random.Generator
    ) -> None:
        self._space, self._kind, self._cooling, self._random = space, kind, cooling, random
        self._stream = new_stream(random)
        self._minimiser: Minimiser | None = None
        self._wave: Wave | None = None
        self._tabu_left = 0

    def task(self, x: np.ndarray, F: np.ndarray, progress: Progress) -> Task:
        """The work of one generation. `x` is the best plan so far in which no job is late."""
        space, random = self._space, self._random
        if self._minimiser is not None and not self._tabu_left:
            run = AnnealingRun.at_once(self._cooling, Caps.exactly(0.0), random)
            run.length = round(log_uniform(random, *_PARAMS.annealing))
            run.fit(progress, 1.0)
            self._wave = Wave(space, self._minimiser.best, self._stream)
            self._wave.begin(self._minimiser.best, run)
            self._minimiser = None
        if self._wave is not None and self._wave.run is not None:
            return partial(self._wave.advance, F, progress, space.rounds)
        if self._minimiser is None:
            start = space.at_pace(x, 0) if random.random() < _PARAMS.full_speed else x
            self._minimiser = self._kind(start, 0, random)
            self._tabu_left = round(log_uniform(random, *_PARAMS.tabu))
        self._tabu_left -= 1
        return partial(_gain_slack, self._minimiser, progress)


def _gain_slack(minimiser: Minimiser, progress: Progress) -> Found:
    return Found(minimiser.best[None][:0], minimiser.run(progress))
