import pickle
import time
from dataclasses import replace
from itertools import permutations, product
from types import SimpleNamespace

import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import (
    EnergyJobShop,
    Front,
    Instance,
    Job,
    Machine,
    MODWWOPlus,
    Option,
    Series,
    Step,
    Switching,
    load_instance,
    nsga2,
)
from pymoo_wwo.operators import GraphSearch, graph_search
from pymoo_wwo.problem import decoder_of
from tests.plants import FEATURES, random_problem, ticks_of

# One worker compiles these kernels, rather than each.
pytestmark = pytest.mark.xdist_group("plant search")

WITHOUT_WAITING = [f for f in FEATURES if f not in ("switching", "prices", "carbon")]


def plus(problem, generations, **options):
    return minimize(problem, MODWWOPlus(4, threads=1, **options), ("n_gen", generations), seed=1)


def every_vector(problem, waits):
    shop = problem.instance
    modes = list(product(*(range(len(shop.modes(*place))) for place in shop.places())))
    sequences = set(permutations(decoder_of(problem).tables.job.tolist()))
    ticks = [wait * ticks_of(problem) for wait in waits]
    holds = list(product(ticks, repeat=shop.n_operations * problem.waiting))
    return np.array([a + b + c for a, b, c in product(modes, sequences, holds)])


def shortfall(found, true):
    """The most by which a true point is cheaper than all that was found within its limit."""
    within = found[None, :, 1] <= true[:, None, 1] + 1e-5
    return (np.where(within, found[:, 0], np.inf).min(axis=1) - true[:, 0]).max()


def test_it_finds_the_exact_fronts_of_tiny_plants(links):
    features = [*links, *WITHOUT_WAITING]
    problems = (random_problem(4 * s + 1, features, jobs=2, length=2) for s in range(999))
    useful = (p for p in problems if p.n_var == 10 and 30 < np.prod(p.xu[:5] + 1) < 600)
    for problem in (next(useful) for _ in range(12)):
        true = np.unique(problem.evaluate(every_vector(problem, [])), axis=0)
        assert shortfall(plus(problem, 12).F, true) < 1e-9, problem.instance.name


def test_with_waiting_it_matches_all_whole_waits_on_tiny_plants():
    problems = (random_problem(4 * s, jobs=2, length=2, levels=2) for s in range(999))
    useful = (p for p in problems if p.n_var == 9 and 1 < np.prod(p.xu[:3] + 1) < 13)
    for problem in (next(useful) for _ in range(10)):
        true = np.unique(problem.evaluate(every_vector(problem, range(12))), axis=0)
        found = plus(problem, 30).F
        assert found[:, 0].min() <= true[:, 0].min() + 1e-4, problem.instance.name
        assert shortfall(found, true[true[:, 1] == true[:, 1].min()]) < 1e-4, problem.instance.name


def test_every_schedule_of_a_front_passes_the_checker():
    for seed in range(30):
        problem = random_problem(seed)
        for x in plus(problem, 3).X[::3]:
            assert problem.decode(x).violations() == [], seed


def test_so_does_every_one_of_a_shop_with_links():
    for seed in range(16):
        problem = random_problem(seed, ["links", *(FEATURES if seed % 2 else WITHOUT_WAITING)])
        for x in plus(problem, 3).X[::3]:
            assert problem.decode(x).violations() == [], seed


def test_an_oven_waits_so_that_it_need_not_idle():
    jobs = [Job("A", [Step(Option("Oven", 2))]), Job("B", [Step(Option("Oven", 3))], release=9)]
    shop = Instance.from_parts(jobs, [Machine("Oven", [1], [10], 8)])
    problem = EnergyJobShop(shop, "between_operations", waiting=True)
    res = plus(problem, 4)
    assert res.F.tolist() == [[50, 12]]
    assert problem.decode(res.X[0]).operations[0].start == 7


def test_a_block_moves_into_the_cheap_hours_with_its_switching():
    furnace = Machine("Furnace", [1], [4], 2, switching=Switching(2, 10, 1, 1))
    jobs = [Job(name, [Step(Option("Furnace", time))]) for name, time in enumerate([1, 2, 3, 4])]
    shop = Instance.from_parts(jobs, [furnace], prices=Series([0, 17, 30, 40], [9, -1, 9]))
    assert plus(EnergyJobShop(shop, objectives=("cost", "makespan")), 25).F[-1].tolist() == [
        -51,
        29,
    ]


@pytest.mark.parametrize("seed", [2, 4])
def test_neither_threads_nor_pickling_change_a_result(seed):
    problem = random_problem(seed, FEATURES if seed == 4 else WITHOUT_WAITING, jobs=8)
    algorithm = MODWWOPlus(4, threads=2).setup(problem, termination=("n_gen", 5), seed=1)
    while algorithm.has_next():
        algorithm.next()
        algorithm = pickle.loads(pickle.dumps(algorithm))
    assert np.array_equal(algorithm.result().X, plus(problem, 5).X)


@pytest.mark.parametrize("features", [WITHOUT_WAITING, FEATURES])
def test_the_search_improves_another_algorithm(features):
    problem = random_problem(5, features, jobs=12)
    runs = (nsga2(pop_size=8, repair=GraphSearch(50)), nsga2(pop_size=8))
    helped, alone = (minimize(problem, run, ("n_gen", 3), seed=1).F for run in runs)
    assert helped[:, 0].min() < alone[:, 0].min()


def test_it_finds_the_least_energy_with_no_job_late_on_tiny_plants():
    problems = (random_problem(4 * s + 1, WITHOUT_WAITING, jobs=3, length=2) for s in range(2000))
    small = (p for p in problems if p.n_var == 10 and 30 < np.prod(p.xu[:5] + 1) < 400)
    n_checked = 0
    for problem in (p for p in small if p.objectives[1] == "tardiness"):
        energy, tardiness = problem.evaluate(every_vector(problem, [])).T
        if tardiness.min() == 0 < tardiness[energy.argmin()] and n_checked < 5:
            found = plus(problem, 8, focus="fastest").F[0]
            assert found == pytest.approx([energy[tardiness == 0].min(), 0])
            n_checked += 1
    assert n_checked >= 3


def test_it_meets_due_dates_that_only_a_near_optimal_schedule_meets_and_then_saves_energy():
    shop = load_instance("la16")
    fastest = Front(problem := EnergyJobShop(shop), plus(problem, 6, focus="fastest").X)[0]
    ends = {operation.job: operation.end for operation in fastest.operations}
    jobs = [replace(job, due=1.02 * ends[j]) for j, job in enumerate(shop.jobs)]
    problem = EnergyJobShop(shop.replace(jobs=jobs), objectives=("energy", "tardiness"))
    energy, tardiness = plus(problem, 30, focus="fastest").F[0]
    assert tardiness == 0 and energy < fastest.energy


def test_a_repair_gives_its_compile_time_back_to_the_algorithm(monkeypatch):
    now = [1000.0]
    monkeypatch.setattr(graph_search, "time", SimpleNamespace(time=lambda: now[0]))
    monkeypatch.setattr(graph_search, "compile_all", lambda *_: now.__setitem__(0, now[0] + 30))
    problem = random_problem(4, FEATURES)
    algorithm = nsga2(pop_size=4, repair=GraphSearch(1)).setup(problem, seed=1)
    began = time.time()
    algorithm.next()
    assert algorithm.start_time >= began + 30
