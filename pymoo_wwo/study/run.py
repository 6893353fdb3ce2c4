"""One run of one algorithm on one instance: what a worker does, and what it sends back."""

import copy
import platform
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import Any, NamedTuple

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.optimize import minimize

import pymoo_wwo
from pymoo_wwo.algorithms.plus import MODWWOPlus
from pymoo_wwo.algorithms.warm_up import warm_up_for
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.study.budget import Budget

_SNAPSHOTS = 30


class Key(NamedTuple):
    """Which run of a study."""

    instance: str
    algorithm: str
    seed: int


class ProblemSettings(NamedTuple):
    """What makes a problem of each instance in a study: the arguments of `EnergyJobShop`."""

    idle: str
    objectives: tuple[str, str] = DEFAULT
    waiting: bool | None = None

    def problem(self, instance: Instance) -> EnergyJobShop:
        """The problem of an instance."""
        return EnergyJobShop(instance, self.idle, objectives=self.objectives, waiting=self.waiting)


class Snapshot(NamedTuple):
    """A front on the way."""

    generations: int
    evaluations: int
    seconds: float
    F: np.ndarray


@dataclass(frozen=True)
class Run:
    """A finished run. `moves` counts inner moves, which are not evaluations."""

    key: Key
    generations: int
    evaluations: int
    moves: int
    seconds: float
    versions: dict[str, str] = field(repr=False)
    X: np.ndarray = field(repr=False)
    F: np.ndarray = field(repr=False)
    snapshots: list[Snapshot] = field(repr=False)


def run_once(
    key: Key, instance: Instance, rules: ProblemSettings, algorithm: Algorithm, budget: Budget
) -> Run:
    """Do a run. It touches no file, so a worker needs no access to the study's folder."""
    algorithm = copy.deepcopy(algorithm)
    if isinstance(algorithm, MODWWOPlus) and algorithm.threads is None:
        algorithm.threads = 1  # The other cores have runs of their own.
    warm_up_for(algorithm)
    recorder = _Recorder(algorithm.callback)
    problem = rules.problem(instance)
    result = minimize(problem, algorithm, budget.termination, seed=key.seed, callback=recorder)
    if result.F is None:
        raise ValueError("the algorithm returned no solution")
    ended = result.algorithm
    return Run(
        key,
        generations=int(ended.n_gen - 1),
        evaluations=int(ended.evaluator.n_eval),
        moves=sum(getattr(p, "n_moves", 0) for p in (ended, getattr(ended, "repair", None))),
        seconds=float(result.exec_time),
        versions=versions(),
        X=np.atleast_2d(result.X).astype(np.int32),
        F=np.atleast_2d(result.F).astype(float),
        snapshots=recorder.snapshots,
    )


@cache
def versions() -> dict[str, str]:
    """The versions of what decides a run's result."""
    libraries = {name: version(name) for name in ("pymoo", "numba", "numpy")}
    return {"pymoo-wwo": pymoo_wwo.__version__, "python": platform.python_version(), **libraries}


class _Recorder:
    """Takes snapshots, closer together early on, and calls the algorithm's own callback."""

    def __init__(self, callback: Callable[[Any], None] | None) -> None:
        self.snapshots: list[Snapshot] = []
        self._callback = callback
        self._next = 0.0

    def __call__(self, algorithm: Any) -> None:
        progress = algorithm.termination.perc
        if progress >= self._next:
            self._next = min((progress**0.5 + 1 / _SNAPSHOTS) ** 2, 1)
            counts = int(algorithm.n_gen), int(algorithm.evaluator.n_eval)
            seconds = time.time() - algorithm.start_time
            self.snapshots.append(Snapshot(*counts, seconds, algorithm.opt.get("F")))
        if self._callback is not None:
            self._callback(algorithm)
