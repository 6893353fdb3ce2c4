import numpy as np
import pytest
from pymoo.core.problem import ElementwiseProblem

from pymoo_wwo import EnergyJobShop, Instance

SHOP = Instance([[(0, 2), (1, 3)], [(1, 1)]], [[1, 2], [1]], [[1, 4], [1]])


def test_it_is_an_elementwise_problem_with_bounds():
    problem = EnergyJobShop(SHOP)
    assert isinstance(problem, ElementwiseProblem)
    assert problem.xu.tolist() == [1, 0, 0, 1, 1, 1]
    assert problem.evaluate(np.array([[1.0, 0, 0, 1, 0, 0]])).tolist() == [[8, 4]]


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([0, 0, 0, 0, 0], "length 6"),
        ([0, 1, 0, 0, 0, 1], r"x\[1\] is level 1, but that operation has levels 0 to 0"),
        ([-1, 0, 0, 0, 0, 1], "level -1"),
        ([0, 0, 0, 0, 0, 2], "the jobs are 0 to 1"),
        ([0, 0, 0, 0, 1, 1], "job 0 appears 1 times"),
        ([0.5, 0, 0, 0, 0, 1], "0.5, but levels and job numbers are small integers"),
        ([np.nan, 0, 0, 0, 0, 1], "integers"),
        ([2**32, 0, 0, 0, 0, 1], "integers"),
        (["a", 0, 0, 0, 0, 1], "all numbers"),
    ],
)
def test_a_wrong_vector_is_refused_with_its_cause(x, cause):
    problem = EnergyJobShop(SHOP)
    for call in (problem.decode, problem.evaluate, lambda x: problem.evaluate(np.array([x]))):
        with pytest.raises(ValueError, match=cause):
            call(x)


def test_wrong_options_are_refused():
    with pytest.raises(ValueError, match="idle must be"):
        EnergyJobShop(SHOP, idle="never")
    with pytest.raises(ValueError, match="Did you mean n_obj"):
        EnergyJobShop(SHOP, n_objs=3)
    with pytest.raises(ValueError, match="load_instance"):
        EnergyJobShop("la01")
