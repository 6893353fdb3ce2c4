"""Compiles or loads kernels ahead of a run, so that the clock of a time limit starts after it."""

from functools import cache
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from pymoo_wwo.operators import Breaking, DispatchSampling, Propagation, Refraction
from pymoo_wwo.operators.graph_search import GraphSearch
from pymoo_wwo.pareto import dominance
from pymoo_wwo.pareto.solutions import scores_of
from pymoo_wwo.problem import EnergyJobShop, decoder_of
from pymoo_wwo.shop.instance import Instance


def tiny_problem() -> tuple[EnergyJobShop, np.ndarray]:
    """A problem and two solutions. Kernels have the same types for every shop."""
    problem = EnergyJobShop(Instance([[(0, 1), (1, 2)], [(1, 1), (0, 2)]]))
    return problem, DispatchSampling()._do(problem, 2, random_state=np.random.default_rng(0))


def warm_up_basics(problem: Problem) -> None:
    """Run once the kernels that every algorithm uses on such a problem."""
    X = DispatchSampling()._do(problem, 1, random_state=np.random.default_rng(0))
    dominance.non_dominated(scores_of(decoder_of(problem), X), 0)
    Propagation()._do(problem, X)


@cache
def warm_up() -> None:
    """Run each kernel of the published method once."""
    problem, X = tiny_problem()
    warm_up_basics(problem)
    scores = scores_of(decoder_of(problem), X)
    Refraction()._do(problem, (X, X))
    Breaking(q_max=1)._do(problem, X)
    dominance.ranks(scores)
    dominance.covered_by(scores, scores)
    dominance.rows_dominate(scores, scores)


def warm_up_for(algorithm: Any, problem: Problem | None = None) -> None:
    """Get the kernels of any algorithm ready: one of ours, or one that has our operators."""
    getattr(algorithm, "_warm_up", warm_up)()
    if problem is not None and hasattr(algorithm, "_warm_up_on"):
        algorithm._warm_up_on(problem)
    if problem is not None and isinstance(getattr(algorithm, "repair", None), GraphSearch):
        algorithm.repair._get_ready(decoder_of(problem))
