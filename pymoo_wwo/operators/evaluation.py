"""Evaluates batches on an algorithm's account, and reads how many it may still spend."""

import math
from typing import Any

import numpy as np
from pymoo.core.evaluator import Evaluator
from pymoo.core.population import Population
from pymoo.core.termination import TerminateIfAll, Termination
from pymoo.termination.max_eval import MaximumFunctionCallTermination

from pymoo_wwo.operators.solutions import Solutions
from pymoo_wwo.problem import EnergyJobShop, is_stock, tables_of


def can_skip_pymoo(problem: EnergyJobShop, evaluator: Evaluator) -> bool:
    """Whether nobody could tell the decoder, called directly, from pymoo's evaluation."""
    return type(evaluator) is Evaluator and evaluator.callback is None and is_stock(problem)


def evaluate(problem: EnergyJobShop, X: np.ndarray, evaluator: Evaluator) -> Solutions:
    """Score valid vectors, and count them as evaluations."""
    if can_skip_pymoo(problem, evaluator):
        evaluator.n_eval += len(X)
        return Solutions.decoded(tables_of(problem), X)
    pop = evaluator.eval(problem, Population.new(X=X))
    return Solutions.from_population(tables_of(problem), pop, problem.n_obj)


def evaluations_left(algorithm: Any) -> float:
    """How many more evaluations the algorithm's termination allows; infinite without a limit."""
    limit = math.inf if algorithm is None else _limit(algorithm.termination)
    return limit if math.isinf(limit) else max(math.ceil(limit) - algorithm.evaluator.n_eval, 0)


def _limit(termination: Termination) -> float:
    if isinstance(termination, MaximumFunctionCallTermination):
        return math.inf if termination.n_max_evals is None else termination.n_max_evals
    parts = getattr(termination, "criteria", None) or getattr(termination, "terminations", ())
    combine = max if isinstance(termination, TerminateIfAll) else min
    return combine(map(_limit, parts), default=math.inf)
