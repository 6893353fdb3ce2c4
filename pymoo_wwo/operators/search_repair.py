"""The base of the repairs that search."""

from typing import Any

from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair


class SearchRepair(Repair):
    """A repair that marks its individuals as not evaluated. pymoo would keep their old values."""

    def do(self, problem: Problem, pop: Population, **kwargs: Any) -> Population:
        if len(pop) == 0:
            return pop
        for individual in super().do(problem, pop, **kwargs):
            x = individual.X
            individual.reset(data=False)
            individual.X = x
        return pop
