"""Runs the search of a solve, and makes a `Front` of what it finds."""

import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

from pymoo_wwo.algorithms.base import PAPER_GENERATIONS
from pymoo_wwo.algorithms.names import algorithm_named
from pymoo_wwo.choice.calming import DEFAULT_MIN_GAIN, Calming, checked_min_gain
from pymoo_wwo.choice.cap import PowerCapError, cap_error
from pymoo_wwo.choice.front import Front, without_site
from pymoo_wwo.choice.posing import problem_for
from pymoo_wwo.choice.transfer import carried_over, unwaited
from pymoo_wwo.pareto.dominance import non_dominated
from pymoo_wwo.pareto.solutions import scores_of
from pymoo_wwo.problem import EnergyJobShop, decoder_of, tables_of
from pymoo_wwo.search.few_changes import ChangeRun, Effort
from pymoo_wwo.search.focus import Focus, SideFocus
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.support.options import amount, whole_number
from pymoo_wwo.support.wording import counted

Limit = tuple[str, float]  # A pymoo termination, such as ("time", 10).

_DEFAULT_SECONDS = 10


# The paper's algorithms have no price-blind phase, so this share goes to a run without prices.
_BLIND_SHARE = 0.2
# Where no plan keeps the power cap, this share of the limit is added to look for the least peak.
_PEAK_SHARE = 0.3
# The search for few changes gets this share of a time limit. Under a count, it comes on top, with
# so many steps for each generation or evaluation, within a range.
_CALM_SHARE = 1 / 3
_CALM_STEPS, _CALM_RANGE = {"n_gen": 10, "n_eval": 0.2}, (100, 2000)


@dataclass(frozen=True)
class RunSettings:
    """How to search. The fields are the flags of ``pymoo-wwo solve``."""

    algorithm: str = "plus"
    time: float | None = None
    generations: int | None = None
    evaluations: int | None = None
    seed: int | None = None
    threads: int | None = None
    focus: bool = False
    progress: bool = False
    min_gain: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.algorithm, str):
            raise ValueError('algorithm is a name, such as "plus"; an object goes to minimize()')
        if self.time is not None:
            amount("time", self.time, positive=True)
        if self.min_gain is not None:
            checked_min_gain(self.min_gain)
        for name, least in (("generations", 1), ("evaluations", 1), ("seed", 0), ("threads", 1)):
            if getattr(self, name) is not None:
                whole_number(name, getattr(self, name), least)
        if len(self._given_limits) > 1:
            raise ValueError("give one limit: a time, or a number of generations")
        for name in ("threads", "focus"):
            if getattr(self, name) and not self.is_plus:
                raise ValueError(f"--{name} is for --algorithm plus")

    @property
    def is_plus(self) -> bool:
        """Whether the algorithm is `MODWWOPlus`."""
        return self.algorithm == "plus"

    @property
    def limit(self) -> Limit:
        """The limit that is given, or the algorithm's default."""
        default = ("time", _DEFAULT_SECONDS) if self.is_plus else ("n_gen", PAPER_GENERATIONS)
        return next(iter(self._given_limits), default)

    @property
    def _given_limits(self) -> list[Limit]:
        limits = {"time": self.time, "n_gen": self.generations, "n_eval": self.evaluations}
        return [(kind, limit) for kind, limit in limits.items() if limit is not None]


class Vectors(NamedTuple):
    """Vectors of a problem. Unlike those of a `Front`, they may pass the power cap."""

    problem: EnergyJobShop
    X: np.ndarray


class Runner:
    """The search for a front that is nowhere worse than some earlier ones.

    Making one compiles the kernels, which may take a while. `run` then only searches.
    """

    def __init__(
        self, problem: EnergyJobShop, earlier: Sequence[Front], wish: Focus, settings: RunSettings
    ) -> None:
        self._problem, self._wish, self._calming = problem, wish, Calming(problem)
        given = DEFAULT_MIN_GAIN if settings.min_gain is None else settings.min_gain
        self._min_gain = given if self._calming.applies else 0.0
        self._calm_effort = _calm_effort(settings.limit)
        if self._min_gain and settings.limit[0] == "time":
            settings = replace(settings, time=_rest(settings.limit, _CALM_SHARE)[1])
        self._settings = settings
        self._earlier = [Vectors(front.problem, front.X) for front in earlier]
        self._focus = _focus_for(wish, settings)
        self._generations = self._evaluations = 0
        self._seconds = 0.0
        first, second = problem.objectives
        self._blind_problem = (
            None
            if first == "energy"
            else problem_for(without_site(problem.instance), problem.idle, ("energy", second))
        )
        if self._min_gain:
            self._calming.get_ready()
        if self._blind_problem is None or settings.is_plus:
            self._first = self._set_up(problem, self._earlier, settings.limit, self._focus)
        else:
            limit = _share(settings.limit, _BLIND_SHARE)
            self._first = self._set_up(self._blind_problem, self._earlier, limit)

    def run(self, should_stop: Callable[[], bool] = lambda: False) -> Front:
        """Search to the limit, or to the end of the generation in which it `should_stop`.

        Raises a `PowerCapError` if no schedule that it finds keeps the site's cap.
        """
        front = self._search_front(should_stop)
        if self._min_gain:
            began, settings = time.perf_counter(), self._settings
            run = ChangeRun(self._calm_effort, settings.seed, settings.threads, should_stop)
            front._calm(self._calming, self._wish, self._min_gain, run)
            self._seconds += time.perf_counter() - began
        return front

    def _search_front(self, should_stop: Callable[[], bool]) -> Front:
        problem, blind_problem, limit = self._problem, self._blind_problem, self._settings.limit
        found = [self._search(self._first, should_stop), *self._earlier]
        if blind_problem is None:
            return self._front(found, None, should_stop)
        if not self._settings.is_plus:
            priced = self._set_up(problem, found, _rest(limit, _BLIND_SHARE))
            found.insert(0, self._search(priced, should_stop))
        # The priced schedules compete too, without their waits. Otherwise what the longer search
        # gains by its length alone would count as a saving.
        own = self._first._price_blind if self._settings.is_plus else None
        rivals = (X for X in (own, _best(problem, found)) if X is not None)
        unpriced = [Vectors(blind_problem, unwaited(X, blind_problem)) for X in rivals]
        blind = Front(blind_problem, _best(blind_problem, [*unpriced, *found[1:]]))
        return self._front([*found, Vectors(blind_problem, blind.X)], blind, should_stop)

    def work(self) -> str:
        """What the search has done, in words."""
        settings = self._settings
        counts = [
            counted(self._generations, "generation"),
            counted(self._evaluations, "evaluation"),
        ]
        if settings.is_plus:
            counts.append(counted(self._first.n_moves, "inner move"))
        return (
            f"{settings.algorithm}, seed {settings.seed}: {', '.join(counts)} "
            f"in {self._seconds:.1f} s"
        )

    def _front(
        self, found: Sequence[Vectors], blind: Front | None, should_stop: Callable[[], bool]
    ) -> Front:
        problem = self._problem
        try:
            return Front(problem, _best(problem, found), price_blind=blind)
        except PowerCapError:
            flattest = self._least_peak(found, should_stop)
        X = _best(problem, [*found, flattest])
        try:
            return Front(problem, X, price_blind=blind)
        except PowerCapError:
            last = carried_over(_best(flattest.problem, [flattest])[-1:], flattest.problem, problem)
            raise cap_error([problem.decode(x) for x in (X[0], last[0])]) from None

    def _least_peak(self, found: Sequence[Vectors], should_stop: Callable[[], bool]) -> Vectors:
        """A short search for the least peak, without the cap."""
        instance, limit = self._problem.instance, _share(self._settings.limit, _PEAK_SHARE)
        assert instance.site is not None
        uncapped = instance.replace(site=replace(instance.site, power_cap=None))
        problem = problem_for(uncapped, self._problem.idle, ("peak", "makespan"))
        focus = Focus("least-energy") if self._settings.is_plus else None
        return self._search(self._set_up(problem, found, limit, focus), should_stop)

    def _set_up(
        self,
        problem: EnergyJobShop,
        earlier: Sequence[Vectors],
        limit: Limit,
        focus: Focus | None = None,
    ) -> Any:
        given = {
            "termination": limit,
            "threads": self._settings.threads,
            "focus": focus,
            "sampling": _best(problem, earlier) if earlier else None,
        }
        options = {name: value for name, value in given.items() if value is not None}
        algorithm = algorithm_named(self._settings.algorithm, **options)
        return algorithm.setup(problem, seed=self._settings.seed)

    def _search(self, algorithm: Any, should_stop: Callable[[], bool]) -> Vectors:
        first = algorithm.problem.objectives[0]
        is_only = self._blind_problem is None and algorithm is self._first
        label = "Searching" if is_only else f"Least {first}"
        with tqdm(
            total=1,
            bar_format=label + " {percentage:3.0f}%|{bar:30}| {elapsed}{postfix}",
            mininterval=0.2 if sys.stderr.isatty() else 2,
            disable=not self._settings.progress,
        ) as bar:
            while algorithm.has_next() and not (should_stop() and algorithm.is_initialized):
                algorithm.next()
                bar.set_postfix_str(f"generation {algorithm.n_gen - 1}", refresh=False)
                bar.update(min(algorithm.termination.perc, 1) - bar.n)
        result = algorithm.result()
        self._generations += algorithm.n_gen - 1
        self._evaluations += algorithm.evaluator.n_eval
        self._seconds += result.exec_time
        # pymoo's result leaves out what is not feasible, while `opt` has the least infeasible.
        return Vectors(
            algorithm.problem, as_vectors(tables_of(algorithm.problem), algorithm.opt.get("X"))
        )


def _focus_for(wish: Focus, settings: RunSettings) -> Focus | None:
    if settings.focus:
        return wish
    if settings.is_plus and wish.deadline is not None:
        return SideFocus(wish.rule, wish.deadline, wish.budget)
    return None


def _calm_effort(limit: Limit) -> Effort:
    kind, total = limit
    if kind == "time":
        return Effort(total * _CALM_SHARE)
    return Effort(steps=int(np.clip(total * _CALM_STEPS[kind], *_CALM_RANGE)))


def _share(limit: Limit, share: float) -> Limit:
    kind, total = limit
    return kind, total * share if kind == "time" else max(round(total * share), 1)


def _rest(limit: Limit, share: float) -> Limit:
    """What is left of a limit after a `_share` of it."""
    kind, rest = limit[0], limit[1] - _share(limit, share)[1]
    return kind, rest if kind == "time" else max(rest, 1)


def _best(problem: EnergyJobShop, found: Sequence[Vectors]) -> np.ndarray:
    """The vectors that no other beats, by rising second objective, of any problem of the shop."""
    X = np.vstack([carried_over(own.X, own.problem, problem) for own in found])
    scores = scores_of(decoder_of(problem), X)
    kept = non_dominated(scores, 0)
    return X[kept[np.argsort(scores[kept, 2], kind="stable")]]
