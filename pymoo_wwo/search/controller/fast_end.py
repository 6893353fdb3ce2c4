"""The search for the least second objective, and then for the least first one at that value."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from pymoo_wwo.search.controller.cooling import AnnealingRun
from pymoo_wwo.search.controller.population import Elite
from pymoo_wwo.search.controller.wave import Task, Wave, holding_caps, joined
from pymoo_wwo.search.interface import Found, Minimiser, MinimiserKind, SearchSpace
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.search.strategies.parameters import Cooling, FastEndEffort
from pymoo_wwo.shop.gene_layout import sequence_genes
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.support.stream import log_uniform, new_stream

_TURN = 4  # Work that seldom pays is done in one of this many generations.
_GRACE = 20  # generations, before a further kind of minimiser can count as one that does not pay


@dataclass
class Attempt:
    """A minimiser at work.

    Attributes
    ----------
    rival
        The member of the population that its result may replace.
    second
        The second objective of its best vector.
    """

    minimiser: Minimiser
    rival: int | None
    stream: np.ndarray
    second: float = math.inf


class MinimiserPool:
    """Minimisers of one kind. One that has ended gives way to a new one."""

    def __init__(
        self, space: SearchSpace, kind: MinimiserKind, random: np.random.Generator
    ) -> None:
        self._space, self._kind, self._random = space, kind, random
        self.attempts: list[Attempt] = []
        self.elite = Elite(space)
        self._best_value = self._best_second = math.inf
        self.last_gain = 0

    def fill(self, X: np.ndarray, effort: FastEndEffort, age: int) -> None:
        """Retire the minimisers that have ended, and start others in their place."""
        patience = min(effort.patience * self._space.size, effort.most_patience)
        for attempt in self.attempts:
            best, value = attempt.minimiser.best, attempt.minimiser.value
            self._best_second = min(self._best_second, attempt.second)
            if value < self._best_value:
                self._best_value, self.last_gain = value, age
            if attempt.minimiser.stalled >= patience and effort.population > 1:
                self.elite.admit(best, value, attempt.rival)
        self.attempts = [a for a in self.attempts if a.minimiser.stalled < patience][
            : effort.searches
        ]
        while len(self.attempts) < effort.searches:
            self.attempts.append(self._attempt(*self._next_start(X, effort), age))

    def keep_up(self, x: np.ndarray, second: float, age: int) -> None:
        """Let one minimiser go on from `x`, if another search has found that and it beats all."""
        if self.attempts and second < self._best_second * (1 - ROUND_OFF):
            self.attempts[0], self._best_second = (
                self._attempt(x, self.attempts[0].rival, age),
                second,
            )

    def _next_start(self, X: np.ndarray, effort: FastEndEffort) -> tuple[np.ndarray, int | None]:
        elite, random = self.elite, self._random
        if elite.founders:
            return elite.founders.pop(), None
        if effort.population == 1:
            return X[0], None
        if len(elite) >= effort.population:
            return elite.child(random)
        x = X[random.integers(len(X))].copy()
        random.shuffle(x[sequence_genes(self._space.size)])
        return x, None

    def _attempt(self, x: np.ndarray, rival: int | None, age: int) -> Attempt:
        minimiser = self._kind(self._space.at_pace(x, 0), age, self._random)
        return Attempt(minimiser, rival, new_stream(self._random))


class FastEnd:
    """Runs a space's minimisers, and slows the operations that have slack in what they find."""

    def __init__(self, space: SearchSpace, hold: Cooling, random: np.random.Generator) -> None:
        self._space, self._hold, self._random = space, hold, random
        self._pools = [MinimiserPool(space, kind, random) for kind in space.minimisers()]
        self._smoothing = [MinimiserPool(space, kind, random) for kind in space.smoothers()]

    def tasks(
        self, X: np.ndarray, F: np.ndarray, effort: FastEndEffort, progress: RunProgress, age: int
    ) -> list[Task]:
        """The work of one generation."""
        if not effort.searches:
            return []
        start = log_uniform(self._random, *self._hold.start)
        saving = partial(save, self._space, self._hold, start, F)
        tasks: list[Task] = []
        is_at_bound = F[0, 1] <= self._space.lower_bound
        if is_at_bound or age % _TURN == 0:
            tasks.append(partial(saving, X[0], F[0, 1], new_stream(self._random)))
        if is_at_bound:
            return tasks
        first, last = effort.smoothing or (0, 0)
        # The last generation is never for smoothing, since that leaves no operation slowed.
        is_smoothing = first <= progress.now < last and progress.generations_until(1) > 1
        if is_smoothing:
            attempts, progress = self._smoothers(X, effort, age), progress.within(first, last)
        else:
            attempts = self._minimisers(X, F, effort, age)
        work = partial(minimise, self._space, F, progress, None if is_smoothing else saving)
        return [*(partial(work, attempt) for attempt in attempts), *tasks]

    def _smoothers(self, X: np.ndarray, effort: FastEndEffort, age: int) -> list[Attempt]:
        for pool in self._pools:
            pool.attempts = []
        for pool in self._smoothing:
            pool.fill(X, FastEndEffort(effort.searches), age)
        return [attempt for pool in self._smoothing for attempt in pool.attempts]

    def _minimisers(
        self, X: np.ndarray, F: np.ndarray, effort: FastEndEffort, age: int
    ) -> list[Attempt]:
        main, *others = self._pools
        for pool in self._smoothing:
            if effort.population > 1:
                main.elite.founders += [attempt.minimiser.best for attempt in pool.attempts]
            pool.attempts = []
        # A kind that has gained nothing in the second half of its time seldom gets a turn.
        others = [p for p in others if age < 2 * p.last_gain + _GRACE or age % _TURN == 0]
        for pool in (main, *others):
            pool.fill(X, effort, age)
        main.keep_up(X[0], F[0, 1], age)
        return [attempt for pool in (main, *others) for attempt in pool.attempts]


def minimise(
    space: SearchSpace,
    F: np.ndarray,
    progress: RunProgress,
    saving: partial | None,
    attempt: Attempt,
) -> Found:
    """Run a minimiser. Returns its best vector if new, and what `saving` makes of it.

    A tie with the front is worth saving too, since its other sequence may need less energy.
    """
    minimiser, before = attempt.minimiser, attempt.minimiser.value
    n_moves = minimiser.run(progress)
    best = minimiser.best[None].copy()
    if minimiser.value >= before:
        return Found(best[:0], n_moves)
    attempt.second = float(space.decoder.evaluate(best)[0, 1])
    if saving is None or attempt.second > F[0, 1] * (1 + ROUND_OFF):
        return Found(best, n_moves)
    return joined([Found(best, n_moves), saving(best[0], attempt.second, attempt.stream)])


def save(
    space: SearchSpace,
    hold: Cooling,
    start: float,
    F: np.ndarray,
    x: np.ndarray,
    second: float,
    stream: np.ndarray,
) -> Found:
    """Anneal for one generation, strictly within a second objective that was hard to reach."""
    wave = Wave(space, x, stream)
    wave.begin(x, AnnealingRun(hold, holding_caps(second), start, hold.strictness[0], length=1))
    found = wave.advance(F, RunProgress(0, 1), space.rounds)
    return Found(np.vstack([found.X, wave.x]), found.n_moves)
