import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import NoDuplicateElimination
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.repair import Repair
from pymoo.core.sampling import Sampling
from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, MOGA, MOIWOA, nsga2
from pymoo_wwo.operators import DispatchSampling, Propagation


def tell(algorithm, F):
    """Answer the next request with made-up objectives."""
    pop = algorithm.ask()
    assert len(pop) == len(F)
    algorithm.tell(infills=pop.set("F", np.array(F, float)))


def test_generations_by_hand(problem):
    algorithm = MODWWO(pop_size=3, h_max=2, q_max=2).setup(problem, seed=1)
    tell(algorithm, [[5, 5], [8, 8], [9, 2]])
    assert algorithm.opt.get("F").tolist() == [[9, 2], [5, 5]]

    # Child 0 dominates its parent and is new, so it is broken. Child 1 dominates its parent, but
    # the archive covers it. Child 2 is only a trade-off, and is dropped.
    tell(algorithm, [[4, 5], [6, 6], [1, 3]])
    tell(algorithm, [[4, 4]])
    tell(algorithm, [[0, 9]])
    assert algorithm.pop.get("F").tolist() == [[4, 4], [6, 6], [9, 2]]
    assert algorithm.opt.get("F").tolist() == [[9, 2], [4, 4]]

    # No child wins. Wave 2 has now failed twice, and becomes its better refracted child.
    tell(algorithm, [[9, 9]] * 3)
    tell(algorithm, [[12, 12], [11, 11]])
    assert algorithm.pop.get("F").tolist() == [[4, 4], [6, 6], [11, 11]]
    assert algorithm.opt.get("F").tolist() == [[9, 2], [4, 4]]
    assert (algorithm._heights.tolist(), algorithm.n_gen) == ([1, 1, 2], 4)


def test_telling_other_than_what_was_asked_is_an_error(problem):
    algorithm = MODWWO(pop_size=3).setup(problem, seed=1)
    pop = algorithm.ask()
    with pytest.raises(ValueError, match="whole population"):
        algorithm.tell(infills=pop[:2])
    with pytest.raises(ValueError, match="must be evaluated"):
        algorithm.tell(infills=pop)


def test_a_users_operators_are_really_used(problem):
    """With operators that only ever speed things up, a slow start ends all fast."""
    calls = set()

    def faster(name, X):
        calls.add(name)
        X = X.copy()
        X[..., :36] = 4
        return X

    class Slow(Sampling):
        def _do(self, problem, n_samples, **kwargs):
            return np.tile([0] * 36 + sorted([*range(6)] * 6), (n_samples, 1))

    class Interleave(Mutation):
        def _do(self, problem, X, **kwargs):
            calls.add("mutation")
            return np.hstack([X[:, :36], np.tile(np.arange(36) % 6, (len(X), 1))])

    class Cross(Crossover):
        def _do(self, problem, X, **kwargs):
            return faster("crossover", X[:1])

    class Fix(Repair):
        def _do(self, problem, X, **kwargs):
            return faster("repair", X)

    parts = {"sampling": Slow(), "mutation": Interleave(), "crossover": Cross(2, 1, prob=1.0)}
    result = minimize(problem, MODWWO(4, 1, repair=Fix(), **parts), ("n_gen", 4), seed=1)
    assert calls == {"mutation", "crossover", "repair"}
    assert (result.pop.get("X")[:, :36] == 4).all()


def test_a_subclass_of_a_stock_operator_is_used_and_its_output_checked(problem):
    class Broken(Propagation):
        def _do(self, problem, X, **kwargs):
            return X + 9

    with pytest.raises(ValueError, match="is level"):
        minimize(problem, MODWWO(mutation=Broken()), ("n_gen", 2))


@pytest.mark.parametrize("algorithm", [MODWWO, MOGA, MOIWOA, nsga2])
def test_it_improves_on_its_start(problem, algorithm):
    start, end = (minimize(problem, algorithm(pop_size=30), ("n_gen", n), seed=1) for n in (1, 150))
    assert all((point > end.F).all(axis=1).any() for point in start.F)


def test_nsga2_is_pymoos_own_and_passes_options_through():
    algorithm = nsga2(pop_size=10, eliminate_duplicates=False, termination=("n_gen", 3))
    assert type(algorithm) is NSGA2
    assert isinstance(algorithm.eliminate_duplicates, NoDuplicateElimination)
    assert (algorithm.pop_size, algorithm.termination) == (10, ("n_gen", 3))


def test_nsga2s_duplicate_check_finds_equal_vectors(problem):
    a, b, c = DispatchSampling()._do(problem, 3, random_state=np.random.default_rng(0))
    pop, known = Population.new(X=[a, b, a, c]), Population.new(X=[b.astype(float)])
    assert nsga2().eliminate_duplicates.do(pop, known).get("X").tolist() == [list(a), list(c)]
