"""Plans each generation of the search, for any space and any strategy."""

import math
from functools import partial

import numpy as np

from pymoo_wwo.search.controller.cooling import AnnealingRun, Caps
from pymoo_wwo.search.controller.fast_end import FastEnd
from pymoo_wwo.search.controller.on_time import OnTimeSearch
from pymoo_wwo.search.controller.targets import drawn_caps, tiled_caps
from pymoo_wwo.search.controller.wave import Task, Wave, holding_caps, run_task
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.fronts import in_steps
from pymoo_wwo.search.interface import Mapper, SearchSpace
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.search.strategies.parameters import Cooling, FastEndEffort, Strategy
from pymoo_wwo.support.stream import new_stream

_TIGHT = 1.02  # the fast end over its lower bound, up to which a shop counts as tight
_MOST_STRIDE = 3  # Where few tiled waves work, each does up to this many times its rounds.

# All that a task finds has to be decoded: so many operations at most, but always some vectors.
_DECODED_OPERATIONS, _FEWEST_DECODED = 500_000, 6


class Controller:
    """Annealing waves for the intervals of the front, and minimisers for its fast end.

    It can be pickled, and draws from `random` alone.

    Attributes
    ----------
    n_moves
        The moves tried so far.
    """

    def __init__(
        self,
        space: SearchSpace,
        strategy: Strategy,
        n_waves: int,
        focus: Focus | None,
        random: np.random.Generator,
    ) -> None:
        self.space, self._whole, self._wish, self._random = space, strategy, focus, random
        self._focus = focus
        self._n_waves, self._needs_construction = n_waves, strategy.constructed_points > 0
        self._waves: list[Wave] = []
        self._fast_end = FastEnd(space, strategy.hold, random)
        self._on_time: list[OnTimeSearch] = []
        self._period = 1.0, 1.0
        self._age = self.n_moves = 0

    @property
    def is_focused(self) -> bool:
        """Whether most of the time goes to one plan."""
        return self._focus is not None and self._focus.is_exclusive

    def starts(self, sample: np.ndarray) -> np.ndarray:
        """Vectors for the first generation, besides the `sample`."""
        return self.space.starts(sample, self._random)

    def advance(
        self, X: np.ndarray, F: np.ndarray, progress: RunProgress, each: Mapper
    ) -> np.ndarray:
        """Search on from the front `X`, `F`. Returns the waves' positions, then the candidates."""
        space, random = self.space, self._random
        if not self._waves:
            self._waves = [Wave(space, X[0], new_stream(random)) for _ in range(self._n_waves)]
        if self._needs_construction:
            self._needs_construction, n_points = False, self._strategy.constructed_points
            return np.vstack(
                [self.positions(X), *space.constructed_front(X, n_points, each, random)]
            )
        self._age += 1
        progress = self._within_period(progress)
        effort, steps = self._effort(F, progress), in_steps(F, self._strategy.least_points)
        tasks = self._fast_end.tasks(X, F, effort, progress, self._age)
        tasks += self._on_time_tasks(X, F, effort.searches, progress)
        n_active = len(self._waves[: effort.waves])
        for index in range(n_active):
            tasks += self._wave_task((index, n_active), X, F, steps, progress)
        found = each(run_task, tasks)
        self.n_moves += sum(part.n_moves for part in found)
        most = max(_DECODED_OPERATIONS // space.size, _FEWEST_DECODED)
        thinned = (part.X[:: math.ceil(len(part.X) / most)] for part in found if len(part.X))
        return np.vstack([self.positions(X), *thinned])

    def positions(self, X: np.ndarray) -> np.ndarray:
        """The waves' schedules. Until they start, that is the fastest of `X`."""
        return np.array([wave.x for wave in self._waves] or [X[0]] * self._n_waves)

    def wants_faster(self, F: np.ndarray) -> bool:
        """Whether a faster plan is all that counts, and may exist."""
        is_wanted = self.is_focused and self._focus is not None and self._focus.wants_less_than(F)
        return (is_wanted or self.space.is_one_point) and F[0, 1] > self.space.lower_bound

    def _within_period(self, progress: RunProgress) -> RunProgress:
        """The progress in the time that is left for the waves, or in the scouting before that."""
        if not self._period[0] <= progress.now < self._period[1]:
            wish, scouting = self._wish, self._whole.scouting
            scouts = wish is not None and wish.is_exclusive and wish.needs_front
            scouts = scouts and progress.now < scouting / 2
            self._period = progress.now, scouting if scouts else 1.0
            self._focus = None if scouts else wish
            for wave in self._waves:
                wave.run = None
        return progress.within(*self._period)

    @property
    def _strategy(self) -> Strategy:
        return (self._whole.focused if self.is_focused else None) or self._whole

    def _effort(self, F: np.ndarray, progress: RunProgress) -> FastEndEffort:
        """How this generation is shared between the fast end and the waves."""
        strategy, focus = self._strategy, self._focus
        is_racing = self.wants_faster(F) and progress.now + progress.step < strategy.racing_until
        wants_on_time = focus is not None and focus.is_exclusive and focus.aim(F) <= 0
        is_saving = wants_on_time and bool(self.space.slack_searches())
        return strategy.racing if is_racing or is_saving else strategy.fast_end

    def _on_time_tasks(
        self, X: np.ndarray, F: np.ndarray, count: int, progress: RunProgress
    ) -> list[Task]:
        """Once no job is late, the minimisers are done, and so many of these take their place."""
        if F[0, 1] > 0:
            return []
        cooling = self._strategy.cooling
        for kind in self.space.slack_searches() * (count - len(self._on_time)):
            self._on_time.append(OnTimeSearch(self.space, kind, cooling, self._random))
        return [search.task(X, F, progress) for search in self._on_time[:count]]

    def _wave_task(
        self,
        interval: tuple[int, int],
        X: np.ndarray,
        F: np.ndarray,
        steps: np.ndarray,
        progress: RunProgress,
    ) -> list[Task]:
        """A wave's work in this generation, if it is its turn."""
        (index, count), targets = interval, self._strategy.targets
        wave, rounds = self._waves[index], self.space.rounds
        turn = targets.tail_turn if index > count / 2 and not self.is_focused else 1
        if (self._age + index) % turn and self._age > 1:
            return []
        progress = progress._replace(step=progress.step * turn)
        run = wave.run
        is_holding = run is not None and run.cooling.is_strict
        if run is None or (is_holding and holding_caps(F[0, 1]) < run.caps):
            self._begin_run(wave, interval, X, F, progress, math.ceil(self._age / turn))
        elif targets.is_tiled and not (is_holding or run.is_sliding):
            run.cooling = self._phase(F, progress)[0]
            run.caps = self._caps(interval, F, run.cooling)
        if targets.is_tiled:
            rounds *= min(self._n_waves // count, _MOST_STRIDE)
        return [partial(wave.advance, steps, progress, rounds)]

    def _begin_run(
        self,
        wave: Wave,
        interval: tuple[int, int],
        X: np.ndarray,
        F: np.ndarray,
        progress: RunProgress,
        age: int,
    ) -> None:
        """Choose a cap, take over a schedule near it (refraction), and draw a run (propagation)."""
        space, strategy, random = self.space, self._strategy, self._random
        cooling, borrowing, until = self._phase(F, progress)
        caps = self._caps(interval, F, cooling)
        if caps.cooling <= F[0, 1] and random.random() < strategy.targets.holding:
            x, cooling, caps = X[0], strategy.hold, holding_caps(F[0, 1])
        else:
            spread = borrowing * space.width_at(F, caps.cooling)
            x = space.guide(X, F, caps.cooling, spread, random)
        run = AnnealingRun.drawn(cooling, caps, age, space.size**2 / space.rounds, random)
        run.fit(progress, until)
        n_steps = 0
        if cooling.scan is not None:
            n_steps = cooling.scan.focused_steps if self.is_focused else cooling.scan.steps
        wave.begin(x, run, n_steps)

    def _caps(self, interval: tuple[int, int], F: np.ndarray, cooling: Cooling) -> Caps:
        targets, focus = self._strategy.targets, self._focus
        if targets.is_tiled:
            focus = focus if self.is_focused else None
            return tiled_caps(self.space, F, targets, cooling.slide, interval, focus)
        return drawn_caps(self.space, F, targets, cooling.slide, interval, focus, self._random)

    def _phase(self, F: np.ndarray, progress: RunProgress) -> tuple[Cooling, float, float]:
        """The cooling and the borrowing of a run that starts now, and when it has to be over."""
        strategy = self._strategy
        early, final, phase = strategy.early, strategy.final, None
        until = 1 - final.share_at(progress) if final else 1.0
        if final and progress.generations_until(until) <= 1:
            phase, until = final, 1.0
        elif early and self._age <= early.generations:
            phase = early
        if phase is not None:
            return phase.cooling, phase.borrowing or strategy.targets.borrowing, until
        tight = strategy.tight if F[0, 1] < _TIGHT * self.space.lower_bound else None
        return tight or strategy.cooling, strategy.targets.borrowing, until
