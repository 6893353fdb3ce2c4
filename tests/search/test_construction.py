import math
import pickle
from functools import partial

import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import (
    Downtime,
    EnergyJobShop,
    Instance,
    Job,
    Link,
    Machine,
    MODWWOPlus,
    Option,
    Step,
)
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.search.controller.threads import map_until
from pymoo_wwo.search.kernels.plant.construction import by_dispatching, constructed_front
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.plant.levelling import Levelling
from tests.plants import FEATURES, random_problem

pytestmark = pytest.mark.xdist_group("plant search")


def frugal_and_hungry(n_jobs, downtime=()):
    """Jobs of one hour for either of two machines, of which one draws five times as much."""
    machines = [Machine("frugal", [1], [1], 0, downtime=downtime), Machine("hungry", [1], [5], 0)]
    step = Step([Option("frugal", 1), Option("hungry", 1)])
    return EnergyJobShop(Instance.from_parts([Job(j, [step]) for j in range(n_jobs)], machines))


def frugal_load(problem, makespan):
    data = SearchData(decoder_of(problem).plant)
    levelling = Levelling(data, np.random.default_rng(0))
    modes = levelling.modes(makespan, np.ones(problem.n_var, np.int32))
    return (data.plant.mode["resource"][modes] == 0).sum()


@pytest.mark.parametrize(("makespan", "load"), [(70, 70), (85, 85), (200, 100)])
def test_the_frugal_machine_gets_as_much_as_fits(makespan, load):
    assert frugal_load(frugal_and_hungry(100), makespan) == pytest.approx(load, abs=2)


def test_downtime_is_no_room():
    problem = frugal_and_hungry(100, [Downtime(1, 2, 2)])
    assert frugal_load(problem, 140) == pytest.approx(70, abs=2)


def test_jobs_that_feed_one_another_share_the_time():
    machines = [Machine(name, [1, 2], [1, 8], 0) for name in "ABCD"]
    jobs = [Job(name, [Step(Option(name, 10))]) for name in "ABCD"]
    problem = EnergyJobShop(Instance.from_parts(jobs, machines, links=[Link(*"AB"), Link(*"BC")]))
    data = SearchData(decoder_of(problem).plant)
    modes = Levelling(data, np.random.default_rng(0)).modes(12, np.zeros(problem.n_var, np.int32))
    assert data.plant.mode["duration"][modes].tolist() == [5, 5, 5, 10]


def test_a_large_plant_has_a_dense_front_after_its_second_generation():
    problem = frugal_and_hungry(600)
    first, second = (minimize(problem, MODWWOPlus(), ("n_gen", n), seed=1).F for n in (1, 2))
    assert len(first) < 10 and len(second) > 20
    energy, makespan = second.T
    assert (energy == makespan + 5 * (600 - makespan)).all()  # Each is optimal.


def test_the_construction_gives_valid_schedules_with_any_features(links):
    for seed in range(40):
        problem = random_problem(seed, [*links, *FEATURES[seed % 5 :]] if links else None)
        plant, random = decoder_of(problem).blind().plant, np.random.default_rng(seed)
        if plant is not None:
            data = SearchData(plant)
            X = by_dispatching(data, random)
            found = constructed_front(
                data, X, 4, partial(map_until, threads=1, deadline=math.inf), random
            )
            assert len(found) >= 4
            for x in found:
                x = np.append(x, np.zeros(problem.n_var - len(x), int))
                assert problem.decode(x).violations() == [], seed


def test_a_time_limit_stops_the_construction():
    data = SearchData(decoder_of(frugal_and_hungry(9)).plant)
    random = np.random.default_rng(0)
    x = by_dispatching(data, random)[0]
    assert (
        constructed_front(data, x[None], 4, partial(map_until, threads=1, deadline=0), random) == []
    )


def test_neither_threads_nor_pickling_change_a_large_plants_result():
    problem = frugal_and_hungry(600)
    algorithm = MODWWOPlus(threads=2).setup(problem, termination=("n_gen", 3), seed=1)
    while algorithm.has_next():
        algorithm.next()
        algorithm = pickle.loads(pickle.dumps(algorithm))
    alone = minimize(problem, MODWWOPlus(threads=1), ("n_gen", 3), seed=1)
    assert np.array_equal(algorithm.result().X, alone.X)
