"""Drives one annealer of changes, and adapts the prices that it pays for passing its limits."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.few_changes.anneal import (
    CHANGES,
    N_TERMS,
    OVER_CAP,
    SHIFT,
    ChangeStage,
    Goal,
    Walk,
    anneal_changes,
)
from pymoo_wwo.search.kernels.few_changes.moves import Earlier, Scratch
from pymoo_wwo.search.kernels.lists.anneal import new_timetables
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.support.stream import new_stream

_LIMITS = slice(OVER_CAP + 1)
_FORBIDDEN = 1e12, 1e12  # as the weight of a change

_PRICE_STEP, _LEAST_PRICE = 1.15, 0.1
_SLACK_WEIGHT = 0.01
_PATIENCE = 40  # steps beyond a limit, after which an annealer goes back to its best within them
_KICK_TOLERANCE = 2.0  # temperatures


class ChangeCooling(NamedTuple):
    """Weights in temperatures. Each goes geometrically from its first value to its last."""

    change: tuple[float, float]
    shift: tuple[float, float]  # by an operation's length
    price: tuple[float, float]  # the most for a unit past a limit; above it, all weights shrink
    top_price: float = 10.0  # before they shrink. This sets what a change must gain at the least.
    kicks: bool = False  # Each step begins with a jump of new work, and is undone if that fails.


#: Fits new work, speeds and waits to the earlier queues.
FITTING = ChangeCooling(_FORBIDDEN, (0.001, 0.001), (1.0, 20.0), 30.0, kicks=True)
#: From the earlier queues towards the limits. A light weight on shifts leads back to old places.
CHANGING = ChangeCooling((0.5, 2.0), (0.03, 0.03), (1.0, 10.0))
#: From a plan within the limits towards the earlier queues.
UNDOING = ChangeCooling((0.3, 2.0), (0.03, 0.03), (3.0, 10.0))
#: Brings starts back, with no further change.
SETTLING = ChangeCooling(_FORBIDDEN, (1.0, 30.0), (1e3, 1e3), 1e3)


class ChangeAnnealer:
    """Anneals a copy of `x`. Its `best` came nearest to the limits, and then changed least."""

    def __init__(
        self,
        data: SearchData,
        earlier: Earlier,
        limits: tuple[float, float],
        cooling: ChangeCooling,
        x: np.ndarray,
        may_wait: bool,
        random: np.random.Generator,
    ) -> None:
        plant, n = data.plant, data.size
        second_unit = data.duration * (data.weight if plant.counts_tardiness else 1)
        goal = Goal(*limits, abs(limits[0]) / n or 1.0, second_unit, data.power, data.duration)
        self._problem, self._may_wait = (plant, data.choices, earlier, goal), may_wait
        self._cooling, self._kicks = cooling, cooling.kicks and len(earlier.new) > 0
        self._prices, self._steps_beyond = np.full(OVER_CAP + 1, cooling.top_price / 3), 0
        self._random = np.random.default_rng(random.integers(2**63))
        self.best, self._best_terms = x.copy(), np.full(N_TERMS, np.inf)
        scratch = Scratch(np.empty(n, bool), np.empty(n, np.uint32), np.empty(n))
        own = x.copy(), np.zeros(N_TERMS), self.best, self._best_terms
        self._walk = Walk(*own, new_timetables(plant), scratch, new_stream(random))
        anneal_changes(
            *self._problem, ChangeStage(0, self._weights(0.0), may_wait, False), self._walk
        )

    @property
    def needs_no_change(self) -> bool:
        """Whether its best is within the limits, and has no change."""
        return not self._best_terms[: CHANGES + 1].any()

    @property
    def has_shifts(self) -> bool:
        """Whether any start or speed of its best differs from the earlier one."""
        return bool(self._best_terms[SHIFT])

    def rank(self) -> tuple[float, ...]:
        """A key by which the annealer with the better `best` comes first."""
        return self._best_terms[_LIMITS].sum(), *self._best_terms[CHANGES:]

    def run(self, steps: int, moves: int, share: float) -> None:
        """Make some steps of so many moves, at a share of the cooling."""
        for _ in range(steps):
            self._step(moves, share)

    def _step(self, moves: int, share: float) -> None:
        walk, weights = self._walk, self._weights(share)
        x, terms = walk.x.copy(), walk.terms.copy()
        anneal_changes(
            *self._problem, ChangeStage(moves, weights, self._may_wait, self._kicks), walk
        )
        harm = weights @ (walk.terms - terms) if self._kicks else 0.0
        if harm > _KICK_TOLERANCE * self._random.exponential():
            walk.x[:], walk.terms[:] = x, terms
        is_beyond = walk.terms[_LIMITS] > 0
        self._prices *= np.where(is_beyond, _PRICE_STEP, 1 / _PRICE_STEP)
        self._prices = self._prices.clip(_LEAST_PRICE, self._cooling.top_price)
        self._steps_beyond = self._steps_beyond + 1 if is_beyond.any() else 0
        if self._steps_beyond > _PATIENCE and not self._best_terms[_LIMITS].any():
            walk.x[:], self._steps_beyond = self.best, 0

    def _weights(self, share: float) -> np.ndarray:
        change, shift, price = (a * (b / a) ** share for a, b in self._cooling[:3])
        weights = np.array([*self._prices, change, shift, _SLACK_WEIGHT])
        return weights * min(price / self._prices.max(), 1)
