import multiprocessing
import os
import subprocess
import sys

import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, MODWWOPlus, load_instance, nsga2
from pymoo_wwo.operators import GraphSearch
from pymoo_wwo.pareto.archive import thinned
from pymoo_wwo.pareto.solutions import Solutions
from pymoo_wwo.study import coverage, indicators
from tests.helpers import IDLE_RULES, enumerated_front, scaled, tiny_shops


def solve(instance, generations=12, **options):
    return minimize(EnergyJobShop(instance), MODWWOPlus(**options), ("n_gen", generations), seed=1)


def vectors_from_two_threads():
    return solve(load_instance("la01"), threads=2).X.tolist()


@pytest.mark.parametrize("idle", IDLE_RULES)
def test_it_finds_the_exact_fronts_of_tiny_shops(idle):
    for instance in tiny_shops(15):
        problem = EnergyJobShop(instance, idle)
        exact = enumerated_front(problem)
        algorithm = MODWWOPlus(threads=1).setup(problem, termination=("n_gen", 150), seed=1)
        while algorithm.has_next():
            algorithm.next()
            found = algorithm.opt.get("F")
            if found.shape == exact.shape and np.allclose(found, exact, rtol=0, atol=1e-8):
                break
        np.testing.assert_allclose(found, exact, atol=1e-8)


def test_the_result_does_not_depend_on_the_threads():
    one, many = (solve(load_instance("la01"), threads=threads) for threads in (1, 5))
    assert one.X.tolist() == many.X.tolist() == vectors_from_two_threads()
    assert one.algorithm.n_moves == many.algorithm.n_moves > 1000 * one.algorithm.evaluator.n_eval


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods()[:2])
def test_threads_work_inside_a_worker_process(method):
    expected = vectors_from_two_threads()
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(vectors_from_two_threads).get(timeout=200) == expected


@pytest.mark.parametrize(("name", "optimum"), [("la01", 666), ("la04", 590), ("ft06", 55)])
def test_the_fast_end_is_the_known_optimum(name, optimum):
    assert solve(load_instance(name)).F[0, 1] == optimum / 2


def test_the_fastest_schedule_slows_the_operations_that_have_slack():
    problem = EnergyJobShop(load_instance("la27"))
    x = solve(problem.instance, 3).X[0]
    greedy = np.concatenate([np.full(200, 4), x[200:]])
    for operation in [*range(200)] * 4:
        trial = greedy.copy()
        trial[operation] = max(trial[operation] - 1, 0)
        if (problem.evaluate(trial) <= problem.evaluate(greedy)).all():
            greedy = trial
    # A search may pass through a faster schedule before it has cooled. Full speed takes 7% more.
    assert problem.evaluate(x)[0] <= 1.01 * problem.evaluate(greedy)[0]


@pytest.mark.parametrize(("time", "power"), [(1000, 1), (1, 1000), (1e-3, 1e-3)])
def test_units_do_not_change_the_quality(time, power):
    instance = load_instance("la01")
    plain = solve(instance, 40).F
    other = solve(scaled(instance, time, power), 40).F / [time * power, time]
    expected = indicators(plain, plain)["hypervolume"]
    assert indicators(other, plain)["hypervolume"] == pytest.approx(expected, rel=0.005)


def test_the_archive_keeps_to_its_size_and_keeps_both_ends():
    result = solve(load_instance("la01"), 30, archive_size=10)
    assert len(result.F) == 10 and result.F[0, 1] == 333

    makespan = np.array([1, 2, 2.01, 3, 3.99, 4])
    scores = np.column_stack([np.zeros(6), 9 - makespan, makespan])
    archive = Solutions(np.zeros((6, 2), np.int32), scores, np.empty(6, object))
    assert thinned(archive, 4).F[:, 1].round().tolist() == [1, 2, 3, 4]
    assert thinned(archive, 2).F[:, 1].tolist() == [1, 4]


@pytest.mark.parametrize("seconds", [3600, 1e-9])
def test_it_searches_within_a_time_limit_and_when_driven_past_it(seconds):
    problem = EnergyJobShop(load_instance("ft06"))
    algorithm = MODWWOPlus(threads=1).setup(problem, termination=("time", seconds), seed=1)
    counts = []
    for _ in range(4):
        algorithm.next()
        counts.append(algorithm.n_moves)
    assert algorithm.has_next() == (seconds > 1)
    assert (np.diff(counts) > 10_000).all()


def test_it_runs_without_the_compiler():
    script = (
        "from pymoo.optimize import minimize; from pymoo_wwo import *\n"
        "problem = EnergyJobShop(Instance([[(0, 2), (1, 4)], [(1, 2)]]))\n"
        "print(minimize(problem, MODWWOPlus(2, threads=2), ('n_gen', 2), seed=1).F[0, 1])"
    )
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    run = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert run.stdout.split() == [b"3.0"], run.stderr


def test_its_search_improves_nsga2():
    problem = EnergyJobShop(load_instance("la01"))
    plain, repaired = (
        minimize(problem, nsga2(pop_size=20, repair=repair), ("n_gen", 10), seed=1)
        for repair in (None, GraphSearch(threads=2))
    )
    assert coverage(repaired.F, plain.F) == 1
    assert repaired.F[:, 1].min() == 333 and repaired.algorithm.repair.n_moves > 0
