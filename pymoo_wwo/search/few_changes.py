"""Searches for the plan that changes an earlier one least, within limits on both objectives.

It has three stages:

1. With the earlier queues as they are, new work, speeds and waits are set to come near the limits.
   If that reaches them, no change is needed. If not, it shows what the changes buy.
2. Two annealers minimise the changes. One goes on from there, and makes those that pay most. The
   other starts from a plan within the limits, and undoes those that pay least. Passing a limit has
   a price, which rises while an annealer is beyond that limit and falls while it is not.
3. With no further change allowed, the starts are brought back towards the earlier ones.
"""

import time
from collections.abc import Callable, Iterator
from operator import methodcaller
from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.controller.threads import map_in_threads
from pymoo_wwo.search.kernels.few_changes.annealer import (
    CHANGING,
    FITTING,
    SETTLING,
    UNDOING,
    ChangeAnnealer,
    ChangeCooling,
)
from pymoo_wwo.search.kernels.few_changes.moves import Earlier
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.shop.changes import NONE, OpenWork
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.gene_layout import mode_genes, sequence_genes, wait_genes, with_zero_waits
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots
from pymoo_wwo.shop.plant.waits import tick_at

_ENDS = 0.15, 0.85  # of the first two stages, as shares of the effort
_PLACEMENTS = 30_000  # operations x moves in a step: about a millisecond
_WITH_STAFF, _ON_SITE = 8, 3  # A placement takes about so many times as long there.
_LEAST_MOVES, _MOVES_PER_OPERATION = 4, 5  # in a step; the second is the most
_MOST_ROUNDS = 30  # of inserting new work
_STEPS_AT_ONCE = 5  # before the threads meet and look at the clock


class Effort(NamedTuple):
    """How long to search: for some seconds, or else for a number of steps."""

    seconds: float | None = None
    steps: int = 1000


class ChangeRun(NamedTuple):
    """How to search. Under a count of steps, the threads do not change the result."""

    effort: Effort
    seed: int | None = 0
    threads: int | None = None
    should_stop: Callable[[], bool] = lambda: False


class Outcome(NamedTuple):
    """What a search has found."""

    X: np.ndarray  # vectors for the decoder, which are to be checked against the limits
    unchanged: np.ndarray  # the scores of the best plan with the earlier queues


class FewChanges:
    """The search on one shop. Making it compiles its kernel.

    Parameters
    ----------
    decoder
        One with waiting, since it takes waits to hold a start or a place in a queue.
    work, x
        The earlier plan, and its vector.
    waiting_pays
        Whether waits can lower the first objective. Otherwise only stage 3 sets any.
    """

    def __init__(self, decoder: Decoder, work: OpenWork, x: np.ndarray, waiting_pays: bool) -> None:
        assert decoder.plant is not None
        self._decoder, self._waiting_pays = decoder, waiting_pays
        self._data = data = SearchData(without_gap_filling(decoder.plant))
        follower, followers = np.full(data.size, NONE), np.flatnonzero(work.predecessor != NONE)
        follower[work.predecessor[followers]] = followers
        self._earlier = Earlier(work, follower, x, np.flatnonzero(data.is_open & ~work.is_open))
        plant = data.plant
        cost = (1 if plant.staff is None else _WITH_STAFF) * (1 if plant.site is None else _ON_SITE)
        moves = _PLACEMENTS // cost // data.size
        self._moves = min(max(moves, _LEAST_MOVES), _MOVES_PER_OPERATION * data.size)
        self._is_worth_threads = 3 * self._moves > moves  # Shorter steps are mostly Python.
        self._annealer(x, (0.0, 0.0), FITTING, np.random.default_rng(0))

    def run(self, limits: tuple[float, float], within: np.ndarray, run: ChangeRun) -> Outcome:
        """Search, given the vector of a plan `within` the limits."""
        clock, random, earlier = _EffortShares(run), np.random.default_rng(run.seed), self._earlier

        def annealer(
            x: np.ndarray, cooling: ChangeCooling, with_waits: bool = False
        ) -> ChangeAnnealer:
            x = x if with_waits or self._waiting_pays else with_zero_waits(x, self._data.size)
            return self._annealer(x, limits, cooling, random)

        def anneal(some: list[ChangeAnnealer], end: float, *done: ChangeAnnealer) -> ChangeAnnealer:
            """The best of all. Before the last stage, a plan that needs no change is enough."""
            for share in clock.until(end):
                if end < 1 and any(one.needs_no_change for one in (*some, *done)):
                    break
                work = methodcaller("run", _STEPS_AT_ONCE, self._moves, share)
                map_in_threads(work, some, run.threads if self._is_worth_threads else 1)
            return min(*done, *some, key=ChangeAnnealer.rank)

        best = unchanged = annealer(earlier.x, FITTING, with_waits=True)
        if not best.needs_no_change or best.has_shifts or len(earlier.new):
            starts = [earlier.x, self._merged(within), *self._insertions()]
            first = sorted((annealer(x, FITTING) for x in starts), key=ChangeAnnealer.rank)
            held = [annealer(x, FITTING, with_waits=True) for x in starts[2:]]
            unchanged = anneal(first[:2], _ENDS[0], best, *held)
            both = [annealer(unchanged.best, CHANGING), annealer(within, UNDOING)]
            best = anneal(both, _ENDS[1], unchanged, annealer(within, UNDOING, with_waits=True))
            best = anneal([annealer(best.best, SETTLING, True) for _ in range(2)], 1.0, best)
        X = np.array([self._held(one.best) for one in (best, unchanged)])
        return Outcome(X, self._decoder.scores(X[1:])[0])

    def _annealer(
        self,
        x: np.ndarray,
        limits: tuple[float, float],
        cooling: ChangeCooling,
        random: np.random.Generator,
    ) -> ChangeAnnealer:
        return ChangeAnnealer(
            self._data, self._earlier, limits, cooling, x, self._waiting_pays, random
        )

    def _merged(self, other: np.ndarray) -> np.ndarray:
        """The earlier queues, with the new work where another plan has it."""
        decoder, work, n = self._decoder, self._earlier.work, self._data.size
        plan = decoder.timetable(other)
        modes = np.where(work.is_open, self._earlier.x[mode_genes(n)], other[mode_genes(n)])
        start = np.where(work.is_open, work.start, plan.start)
        return decoder.vector(modes, start, np.ones(n, bool))

    def _insertions(self) -> Iterator[np.ndarray]:
        """The earlier plan with new work in its gaps, and with that as soon as it is ready.

        An operation that is queued before it is ready holds up its machine. So all new work begins
        at the end of the list, and each round brings one more step of each job to its place.
        """
        plant, n, new = self._data.plant, self._data.size, self._earlier.new
        if len(new) == 0:
            return

        def sorted_by(keys: np.ndarray) -> np.ndarray:
            x = self._earlier.x.copy()
            x[sequence_genes(n)] = plant.operation["branch"][np.argsort(keys, kind="stable")]
            return x

        keys, slots = self._earlier.work.start.copy(), new_slots(plant)
        keys[new] = np.inf
        yield sorted_by(self._decoder.timetable(sorted_by(keys)).start)
        for _ in range(min(np.bincount(plant.operation["branch"][new]).max(), _MOST_ROUNDS)):
            evaluate(plant, sorted_by(keys)[None], slots)
            keys, before = slots["start"][:n].copy(), slots[slots["job_before"][new]]
            keys[new] = np.maximum(slots["earliest"][new], before["end"] + before["lag"])
        yield sorted_by(keys)

    def _held(self, x: np.ndarray) -> np.ndarray:
        """A vector with the waits that keep the real decoder from filling a gap."""
        plant, n, held = self._data.plant, self._data.size, x.copy()
        evaluate(plant, x[None], slots := new_slots(plant))
        if (self._decoder.timetable(x).start != (start := slots["start"][:n])).any():
            held[wait_genes(n)] = np.maximum(x[wait_genes(n)], tick_at(plant, start))
        return held


def without_gap_filling(plant: Plant) -> Plant:
    """The same plant, with changeovers of no length on each machine that has none.

    The decoder then puts each operation at the end of its machine's queue.
    """
    resource = plant.resource.copy()
    resource["changeovers"][resource["changeovers"] == 0] = len(plant.changeover)
    changeover = np.concatenate([plant.changeover, plant.changeover[:1]])
    return plant._replace(resource=resource, changeover=changeover)


class _EffortShares:
    """Shares an effort out among the stages. What one does not use goes to the next."""

    def __init__(self, run: ChangeRun) -> None:
        self._effort, self._should_stop = run.effort, run.should_stop
        self._began, self._steps = time.perf_counter(), 0

    def until(self, end: float) -> Iterator[float]:
        """For each few steps up to a share of the whole effort, how far the stage has come."""
        start = self._used()
        while (used := self._used()) < end and not self._should_stop():
            yield (used - start) / (end - start)
            self._steps += _STEPS_AT_ONCE

    def _used(self) -> float:
        if self._effort.seconds is None:
            return self._steps / self._effort.steps
        return (time.perf_counter() - self._began) / self._effort.seconds
