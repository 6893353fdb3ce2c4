"""Runs the search of a solve, and makes a `Front` of what it finds."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from tqdm import tqdm

from pymoo_wwo.algorithms.base import PAPER_GENERATIONS
from pymoo_wwo.algorithms.names import algorithm_named
from pymoo_wwo.choice.front import Front
from pymoo_wwo.choice.posing import problem_for
from pymoo_wwo.choice.transfer import carried_over, unwaited
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.search.focus import Focus, SideFocus
from pymoo_wwo.support.options import amount, whole_number
from pymoo_wwo.support.wording import counted

Limit = tuple[str, float]  # A pymoo termination, such as ("time", 10).

_DEFAULT_SECONDS = 10


# The paper's algorithms have no price-blind phase, so this share goes to a run without prices.
_BLIND_SHARE = 0.2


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

    def __post_init__(self) -> None:
        if not isinstance(self.algorithm, str):
            raise ValueError('algorithm is a name, such as "plus"; an object goes to minimize()')
        if self.time is not None:
            amount("time", self.time, positive=True)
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


class Runner:
    """The search for a front that is nowhere worse than some earlier ones.

    Making one compiles the kernels, which may take a while. `run` then only searches.
    """

    def __init__(
        self, problem: EnergyJobShop, earlier: Sequence[Front], wish: Focus, settings: RunSettings
    ) -> None:
        self._problem, self._earlier, self._settings = problem, earlier, settings
        self._focus = _focus_for(wish, settings)
        self._generations = self._evaluations = 0
        self._seconds = 0.0
        first, second = problem.objectives
        self._blind_problem = (
            None
            if first == "energy"
            else problem_for(problem.instance, problem.idle, ("energy", second))
        )
        if self._blind_problem is None or settings.is_plus:
            self._first = self._set_up(problem, earlier, settings.limit)
        else:
            self._first = self._set_up(self._blind_problem, earlier, _split(settings.limit)[0])

    def run(self, should_stop: Callable[[], bool] = lambda: False) -> Front:
        """Search to the limit, or to the end of the generation in which it `should_stop`."""
        problem, earlier, blind_problem = self._problem, self._earlier, self._blind_problem
        found = self._search(self._first, earlier, should_stop)
        if blind_problem is None:
            return found
        if self._settings.is_plus:
            front, blind_vectors = found, self._first._price_blind
        else:
            earlier = [*earlier, found]
            priced = self._set_up(problem, earlier, _split(self._settings.limit)[1])
            front, blind_vectors = self._search(priced, earlier, should_stop), None
        # The priced schedules compete too, without their waits. Otherwise what the longer search
        # gains by its length alone would count as a saving.
        rivals = [unwaited(X, blind_problem) for X in (blind_vectors, front.X) if X is not None]
        blind = _merged(blind_problem, earlier, *rivals)
        return Front(problem, np.vstack([front.X, carried_over(blind, problem)]), price_blind=blind)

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

    def _set_up(self, problem: EnergyJobShop, earlier: Sequence[Front], limit: Limit) -> Any:
        given = {
            "termination": limit,
            "threads": self._settings.threads,
            "focus": self._focus,
            "sampling": _merged(problem, earlier).X if earlier else None,
        }
        options = {name: value for name, value in given.items() if value is not None}
        algorithm = algorithm_named(self._settings.algorithm, **options)
        return algorithm.setup(problem, seed=self._settings.seed)

    def _search(
        self, algorithm: Any, earlier: Sequence[Front], should_stop: Callable[[], bool]
    ) -> Front:
        first = algorithm.problem.objectives[0]
        label = "Searching" if self._blind_problem is None else f"Least {first}"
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
        return _merged(algorithm.problem, earlier, result.X)


def _focus_for(wish: Focus, settings: RunSettings) -> Focus | None:
    if settings.focus:
        return wish
    if settings.is_plus and wish.deadline is not None:
        return SideFocus(wish.rule, wish.deadline, wish.budget)
    return None


def _split(limit: Limit) -> tuple[Limit, Limit]:
    """The limits of a price-blind run, and of the run with prices after it."""
    kind, total = limit
    if kind == "time":
        return (kind, total * _BLIND_SHARE), (kind, total * (1 - _BLIND_SHARE))
    blind = max(round(total * _BLIND_SHARE), 1)
    return (kind, blind), (kind, max(total - blind, 1))


def _merged(problem: EnergyJobShop, fronts: Sequence[Front], *vectors: np.ndarray) -> Front:
    """The best of some vectors of a problem, and of fronts that may belong to other problems."""
    return Front(problem, np.vstack([*vectors, *(carried_over(f, problem) for f in fronts)]))
