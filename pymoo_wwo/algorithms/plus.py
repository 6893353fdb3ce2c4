"""Water wave optimization with a real search in each wave: the algorithm for real work."""

import math
from functools import partial
from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.core.termination import Termination
from pymoo.termination.max_time import TimeBasedTermination

from pymoo_wwo.algorithms.base import ArchiveAlgorithm, Batch
from pymoo_wwo.algorithms.moves_output import MovesOutput
from pymoo_wwo.algorithms.warm_up import warm_up_basics
from pymoo_wwo.operators.propagation import Propagation
from pymoo_wwo.pareto.archive import thinned, updated_archive
from pymoo_wwo.pareto.evaluation import deadline_of
from pymoo_wwo.pareto.solutions import Solutions
from pymoo_wwo.problem import decoder_of, is_stock
from pymoo_wwo.search.assembly import search_for
from pymoo_wwo.search.controller.phases import TwoPhases
from pymoo_wwo.search.controller.threads import map_until
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.fronts import member_at
from pymoo_wwo.search.progress import ProgressMeter
from pymoo_wwo.search.warm_ups import warm_ups_for
from pymoo_wwo.support.options import whole_number
from pymoo_wwo.support.second_compiler import compile_all

_MUTATED_OPERATIONS = 20_000  # in a generation; in a large shop, one move is worth no decoding

# The archive holds about so many operations, within a range of points, which bounds its memory.
_ARCHIVED_OPERATIONS, _ARCHIVED_POINTS = 2_000_000, (80, 1000)


class MODWWOPlus(ArchiveAlgorithm):
    """The algorithm for real work: each wave searches its own interval of the front.

    The waves anneal on the disjunctive graph, and one more runs a tabu search for the fast end.
    Their inner moves are not pymoo evaluations, so compare this algorithm with others by time.
    Without a termination it runs for 10 seconds.

    The search optimises the two named `objectives`. With an overridden `_evaluate`, all that it
    finds is evaluated through the problem, and the result is the best by those values.

    Parameters
    ----------
    pop_size
        The number of annealing waves, and so of intervals.
    focus
        Spend the time on one plan, and leave the rest of the front rough: ``"fastest"``,
        ``"least-energy"``, ``"knee"``, a deadline, or a dict with the keywords of `Front.pick`.
    threads
        By default one for each core. Under a generation limit they do not change the result.
    archive_size
        The most points on the front; both ends are always kept. By default 1,000, and for large
        shops 2,000,000 / operations, but at least 80.
    sampling, **options
        As for `MODWWO`.

    Attributes
    ----------
    n_moves
        The inner moves tried so far.
    """

    def __init__(
        self,
        pop_size: int = 11,
        *,
        focus: str | float | dict[str, Any] | None = None,
        threads: int | None = None,
        archive_size: int | None = None,
        sampling: Any = None,
        **options: Any,
    ) -> None:
        super().__init__(pop_size, sampling, {"output": MovesOutput(), **options})
        self.focus = None if focus is None else Focus.of(focus)
        self.threads = None if threads is None else whole_number("threads", threads, 1)
        self.archive_size = (
            None if archive_size is None else whole_number("archive_size", archive_size, 2)
        )
        self.n_moves = 0

    @property
    def _price_blind(self) -> np.ndarray | None:
        """Where waiting can pay: the front for the least energy, as vectors without waits."""
        return self._search.front.X if isinstance(self._search, TwoPhases) else None

    def _default_termination(self) -> Termination:
        return TimeBasedTermination(10)

    def _warm_up(self) -> None:
        """Nothing yet: which kernels it needs depends on the shop."""

    def _warm_up_on(self, problem: Problem) -> None:
        searches = warm_ups_for(decoder_of(problem))
        compile_all([partial(warm_up_basics, problem), *searches], self.threads)

    def _setup(self, problem: Problem, **kwargs: Any) -> None:
        self._warm_up_on(problem)
        self._search = search_for(self._decoder, self.pop_size, self.focus, self.random_state)
        self._meter = ProgressMeter()
        points = np.clip(_ARCHIVED_OPERATIONS // len(self._shop.job), *_ARCHIVED_POINTS)
        self._most_points = self.archive_size or int(points)
        self._stock_front: Solutions | None = None

    def _initial_vectors(self) -> np.ndarray:
        sample = super()._initial_vectors()
        return np.vstack([sample, self._search.starts(sample)])

    def _generation(self) -> Batch:
        guide, termination = self._guide, self.termination
        # A run that is driven on past its limit does whole generations, as pymoo's own do.
        deadline = math.inf if termination.has_terminated() else deadline_of(self)
        each = partial(map_until, threads=self.threads, deadline=deadline)
        progress = self._meter.read(termination.perc, self.n_gen - 1)
        X = self._search.advance(guide.X, guide.F, progress, each)
        self.n_moves = self._search.n_moves
        return Batch(np.vstack([X, self._mutants()]), self._settle)

    def _mutants(self) -> np.ndarray:
        """Archive members after the paper's moves, which reach what the graph does not model."""
        random = self.random_state
        count = min(self.pop_size, math.ceil(_MUTATED_OPERATIONS / len(self._shop.job)))
        X = self._front.X[random.integers(len(self._front), size=count)]
        rank = np.arange(len(X))
        return Propagation()._children(self._decoder, X, rank, random)

    def _settle(self, evaluated: Solutions) -> None:
        reached = np.flatnonzero(evaluated.evaluated[: len(self._members)])
        self._members[reached] = evaluated[reached]
        self._update_front(evaluated)

    def _update_front(self, candidates: Solutions) -> None:
        merged = updated_archive(self._front, candidates)
        if self._stock_front is None and is_stock(self.problem):
            self._front = self._thinned_guide(merged)
            return
        self._front = thinned(merged, self._most_points)
        scored = Solutions.decoded(self._decoder, candidates.X)
        merged = updated_archive(self._stock_front or scored[:0], scored)
        self._stock_front = self._thinned_guide(merged)

    def _thinned_guide(self, front: Solutions) -> Solutions:
        wanted = member_at(front.F, self.focus.aim(front.F)) if self.focus else None
        return thinned(front, self._most_points, wanted)

    @property
    def _guide(self) -> Solutions:
        """The front under the stock objectives, which the search steers by."""
        return self._stock_front or self._front
