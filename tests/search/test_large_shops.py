import pickle

import numpy as np
import pytest
from pymoo.core.termination import NoTermination
from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, Front, Instance, MODWWOPlus, load_instance
from pymoo_wwo.problem import tables_of
from pymoo_wwo.search import assembly
from pymoo_wwo.search.kernels.plain import renumbered
from pymoo_wwo.search.strategies import plain
from tests.helpers import IDLE_RULES, is_valid, random_shop

WISHES = [None, "fastest", "knee", "least-energy", 0.0, 2.5, {"energy_budget": 8}]


def full_shop(n_jobs, n_machines):
    rng = np.random.default_rng(0)
    machines = rng.permuted(np.tile(np.arange(n_machines), (n_jobs, 1)), axis=1)
    routes = np.dstack([machines, rng.integers(1, 100, machines.shape)])
    return EnergyJobShop(Instance(routes.tolist()))


def solve(problem, generations, **options):
    return minimize(
        problem, MODWWOPlus(**{"threads": 1, **options}), ("n_gen", generations), seed=1
    )


def test_where_jobs_outnumber_machines_the_first_front_is_near_the_load_bound():
    problem = full_shop(200, 5)
    shop, F = tables_of(problem), solve(problem, 2).F
    loads, energies = (
        np.array([table[shop.machine == machine].sum(axis=0)[::-1] for machine in range(5)])
        for table in (shop.duration, shop.energy)
    )
    assert len(F) >= 50 and F[0, 1] == pytest.approx(loads.min(axis=1).max(), rel=0.002)
    for cap in F[0, 1] * np.linspace(1.05, 2, 8):
        bound = sum(np.interp(cap, *machine) for machine in zip(loads, energies, strict=True))
        assert bound <= F[F[:, 1] <= cap, 0].min() * (1 + 1e-9) <= 1.02 * bound


def test_a_square_shop_gets_far_beyond_dispatching():
    problem = full_shop(24, 24)
    constructed, searched = solve(problem, 2).F, solve(problem, 10).F
    assert searched[0, 1] < 0.95 * constructed[0, 1]
    cap = 1.2 * constructed[0, 1]
    assert np.interp(cap, *searched.T[::-1]) < 0.85 * np.interp(cap, *constructed.T[::-1])


def test_threads_pickling_and_renumbering_change_nothing(monkeypatch):
    problem = full_shop(24, 24)
    expected = solve(problem, 5, pop_size=3).X
    monkeypatch.setattr(renumbered, "MOST_CACHED", 0)
    algorithm = MODWWOPlus(3, threads=3).setup(problem, termination=("n_gen", 5), seed=1)
    while algorithm.has_next():
        algorithm.next()
        algorithm = pickle.loads(pickle.dumps(algorithm))
    assert algorithm.result().X.tolist() == expected.tolist()


@pytest.mark.parametrize("large", [0, 500])
def test_any_focus_works_on_irregular_shops(monkeypatch, large):
    monkeypatch.setattr(assembly, "LARGE", large)
    monkeypatch.setattr(plain, "LARGE", large)
    for seed in range(35):
        problem = EnergyJobShop(random_shop(seed), IDLE_RULES[seed % 2])
        result = solve(problem, 6, pop_size=2, focus=WISHES[seed % len(WISHES)])
        assert all(is_valid(problem.instance, x) for x in result.X)
        np.testing.assert_array_equal(problem.evaluate(result.X), result.F)


def test_a_focus_on_a_deadline_saves_energy_there_and_survives_thinning():
    problem = full_shop(24, 24)
    whole = Front(problem, solve(problem, 12).X)
    deadline = 1.25 * whole.F[0, 1]
    focused = Front(problem, solve(problem, 20, focus=deadline, archive_size=4).X)
    assert focused.pick(deadline=deadline).energy < whole.pick(deadline=deadline).energy


def test_at_the_bound_a_focus_on_speed_saves_energy_on_the_other_machines():
    problem = full_shop(110, 5)
    shop, F = tables_of(problem), solve(problem, 6, focus="fastest").F
    assert F[0, 1] == np.bincount(shop.machine, shop.duration[:, -1]).max()
    assert F[0, 0] < 0.97 * shop.energy[:, -1].sum()


def test_a_focus_on_speed_breeds_the_optimum():
    assert solve(EnergyJobShop(load_instance("la24")), 24, focus="fastest").F[0, 1] == 935 / 2


def test_it_searches_where_the_termination_shows_no_progress():
    algorithm = MODWWOPlus(2, threads=1).setup(full_shop(24, 24), termination=NoTermination())
    counts = []
    for _ in range(5):
        algorithm.next()
        counts.append(algorithm.n_moves)
    assert (np.diff(counts[1:]) > 0).all()
