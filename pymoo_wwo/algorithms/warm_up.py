"""Compiles or loads kernels ahead of a run, so that the clock of a time limit starts after it."""

from functools import cache

import numpy as np

from pymoo_wwo.operators import Breaking, DispatchSampling, Propagation, Refraction, dominance
from pymoo_wwo.operators.solutions import decoded_scores
from pymoo_wwo.problem import EnergyJobShop, tables_of
from pymoo_wwo.shop.instance import Instance


def tiny_problem() -> tuple[EnergyJobShop, np.ndarray]:
    """A problem and two solutions. Kernels have the same types for every shop."""
    problem = EnergyJobShop(Instance([[(0, 1), (1, 2)], [(1, 1), (0, 2)]]))
    return problem, DispatchSampling()._do(problem, 2, random_state=np.random.default_rng(0))


@cache
def warm_up() -> None:
    """Run each kernel of the published method once."""
    problem, X = tiny_problem()
    scores = decoded_scores(tables_of(problem), X)
    Propagation()._do(problem, X)
    Refraction()._do(problem, (X, X))
    Breaking(q_max=1)._do(problem, X)
    dominance.ranks(scores)
    dominance.non_dominated(scores, 0)
    dominance.covered_by(scores, scores)
    dominance.rows_dominate(scores, scores)
