"""Mistakes that a pymoo user is likely to make are answered with what to do instead."""

import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, MOGA, MOIWOA, MODWWOPlus
from pymoo_wwo.operators import DispatchSampling, Propagation


@pytest.mark.parametrize("algorithm", [MODWWOPlus, MOGA, MOIWOA])
@pytest.mark.parametrize("operator", ["mutation", "crossover", "repair"])
def test_an_algorithm_with_fixed_operators_names_those_that_take_others(algorithm, operator):
    with pytest.raises(
        TypeError, match=f"no option '{operator}'.* MODWWO and nsga2 take your own$"
    ):
        algorithm(**{operator: Propagation()})


def test_only_real_options_are_accepted_or_suggested():
    with pytest.raises(TypeError, match="no option 'options'"):
        MODWWO(options={})


@pytest.mark.parametrize("algorithm", [NSGA2, SMSEMOA])
@pytest.mark.parametrize("operators", [{}, {"sampling": DispatchSampling()}])
def test_pymoos_real_valued_operators_are_answered_with_ours(problem, algorithm, operators):
    with pytest.raises(ValueError, match=r"pymoo_wwo.nsga2\(\).* pymoo_wwo.operators"):
        minimize(problem, algorithm(pop_size=10, **operators), ("n_gen", 3), seed=1)
