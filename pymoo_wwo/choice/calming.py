"""A change must earn its place: stands a plan with fewer changes in for a point of the front."""

import time
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from pymoo_wwo.choice.demands import at_most, knee_measure
from pymoo_wwo.choice.transfer import carried_over
from pymoo_wwo.io.result_file import Calm
from pymoo_wwo.problem import EnergyJobShop, decoder_of
from pymoo_wwo.search.few_changes import ChangeRun, Effort, FewChanges, without_gap_filling
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.shop.changes import OpenWork
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.decoder import new_decoder_memory, new_slots, scores
from pymoo_wwo.shop.replanning import earlier_plan
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.options import amount

DEFAULT_MIN_GAIN = 0.02

_MOST_RIVALS = 32  # of the front's own points within the limits, whose changes are counted
# The effort is counted and not timed, so that a pick can be repeated.
_WHEN_PICKING = ChangeRun(Effort(steps=600))


class StandIn(NamedTuple):
    """The plan that is given in place of the front's point at a `position`."""

    position: int
    min_gain: float
    found: Calm
    schedule: Schedule


class Calming:
    """The stand-ins for the points of one front.

    Attributes
    ----------
    stored
        What `solve` has found for its own choice. It is saved with the front.
    """

    def __init__(self, problem: EnergyJobShop) -> None:
        self._problem = problem
        self.stored: Calm | None = None
        self._given: dict[tuple[int, float, tuple[float, float]], StandIn] = {}

    @cached_property
    def work(self) -> OpenWork:
        """What the earlier plan had for the operations that are still open."""
        return OpenWork.of(self._problem.instance)

    @property
    def applies(self) -> bool:
        """Whether anything is left of an earlier plan that could be changed."""
        return self._problem.instance.kept is not None and bool(self.work.is_open.any())

    def get_ready(self) -> None:
        """Compile or load the search's kernels."""
        _ = self._search

    @cached_property
    def _search(self) -> FewChanges:
        decoder = decoder_of(self._waiting)
        return FewChanges(decoder, self.work, self._earlier, self._problem.waiting)

    @cached_property
    def _earlier(self) -> np.ndarray:
        return _earlier_vector(self._waiting)

    def steady_knee(self, F: np.ndarray, knee: int, min_gain: float) -> int:
        """The row that is to count as the knee, so that the earlier plan can stay if it is one.

        The knee of a front is flat, and wanders as work is done. So where the earlier plan can be
        run as it is, and would beat the knee by its own measure if it were `min_gain` better, the
        knee is sought among the rows that this plan can stand in for.
        """
        decoder, x = decoder_of(self._waiting), self._earlier
        n_planned, (excess, *values) = (
            len(self._problem.instance.planned),
            decoder.scores(x[None])[0],
        )
        if excess or n_planned < len(self.work.start) or any(self._unrest(x)):
            return knee
        measure, own = partial(knee_measure, F), np.array(values)
        near = np.flatnonzero((own <= F + min_gain * abs(F)).all(axis=1))
        if len(near) == 0 or measure(own - min_gain * abs(own)) > measure(F[knee]):
            return knee
        return int(near[measure(F[near]).argmin()])

    def restore(self, calm: Calm) -> None:
        """Take over what a result file holds."""
        self.stored = calm._replace(x=as_vectors(decoder_of(self._waiting).tables, calm.x)[0])

    def stand_in(
        self, X: np.ndarray, F: np.ndarray, position: int, wish: Focus, min_gain: float
    ) -> StandIn:
        """That for a point of a front. Unless it is the stored one, it takes a short search."""
        limits = limits_for(F[position], wish, min_gain)
        if (key := (position, min_gain, limits)) not in self._given:
            found = self.stored
            if found is None or not np.allclose(found.limits, limits, ROUND_OFF, 0):
                found = self.find(X, F, position, limits, _WHEN_PICKING)
            self._given[key] = StandIn(position, min_gain, found, self._waiting.decode(found.x))
        return self._given[key]

    def stand_in_of(self, schedule: Schedule) -> StandIn | None:
        """The record of a schedule that was given as a stand-in."""
        given = self._given.values()
        same = (one for one in given if one.schedule.operations == schedule.operations)
        return next((one for one in given if one.schedule is schedule), next(same, None))

    def find(
        self,
        X: np.ndarray,
        F: np.ndarray,
        position: int,
        limits: tuple[float, float],
        run: ChangeRun,
    ) -> Calm:
        """Search for the calmest plan within some limits, which the point at `position` meets."""
        began = time.perf_counter()
        rows = np.flatnonzero(_within(F, limits))
        rows = rows[np.argsort(abs(rows - position), kind="stable")[:_MOST_RIVALS]]
        rivals = list(carried_over(X[rows], self._problem, self._waiting))
        rival = self._calmest([*rivals, *([self.stored.x] if self.stored else [])], limits)
        in_order = self._waiting.encode(self._waiting.decode(rival))
        if seconds := run.effort.seconds:  # In a large shop, all this takes a while.
            left = max(seconds - (time.perf_counter() - began), seconds / 2)
            run = run._replace(effort=Effort(left))
        loose = [limit + ROUND_OFF / 2 * abs(limit) for limit in limits]
        found = self._search.run((loose[0], loose[1]), in_order, run)
        return Calm(limits, self._calmest([*found.X, rival], limits), _values(found.unchanged))

    @cached_property
    def unchanged(self) -> tuple[float, float] | None:
        """Both objectives of the earlier queues without any search; None if they pass a cap."""
        decoder, x = decoder_of(self._problem), _earlier_vector(self._problem)
        assert decoder.plant is not None
        plant = without_gap_filling(decoder.plant)
        return _values(scores(plant, x[None], new_slots(plant), new_decoder_memory(plant))[0])

    @cached_property
    def _waiting(self) -> EnergyJobShop:
        own = self._problem
        if own.waiting:
            return own
        return EnergyJobShop(own.instance, own.idle, objectives=own.objectives, waiting=True)

    def _calmest(self, vectors: list[np.ndarray], limits: tuple[float, float]) -> np.ndarray:
        """Of those within the limits, the first with the fewest changes and the least shift."""
        judged = decoder_of(self._waiting).scores(X := np.array(vectors))
        return min(X[(judged[:, 0] == 0) & _within(judged[:, 1:], limits)], key=self._unrest)

    def _unrest(self, x: np.ndarray) -> tuple[int, float]:
        machine, _, start, _ = decoder_of(self._waiting).timetable(x)
        return len(self.work.changes(machine, start)), self.work.shifts(start).sum()


def checked_min_gain(value: object) -> float:
    """A share, such as 0.02."""
    return amount("min_gain, a share such as 0.02,", value)


def limits_for(values: np.ndarray, wish: Focus, min_gain: float) -> tuple[float, float]:
    """Both objectives a share worse than these values, but within the wish's own limits."""
    first, second = (
        float(min(value + min_gain * abs(value), np.inf if own is None else max(own, value)))
        for value, own in zip(values, (wish.budget, wish.deadline), strict=True)
    )
    return first, second


def _earlier_vector(problem: EnergyJobShop) -> np.ndarray:
    x = earlier_plan(problem.instance, decoder_of(problem))
    assert x is not None
    return x


def _within(F: np.ndarray, limits: tuple[float, float]) -> np.ndarray:
    return at_most(F[:, 0], limits[0]) & at_most(F[:, 1], limits[1])


def _values(scored: np.ndarray) -> tuple[float, float] | None:
    return None if scored[0] > 0 else (float(scored[1]), float(scored[2]))
