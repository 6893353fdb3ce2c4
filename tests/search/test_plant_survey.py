import math
import pickle

import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import Downtime, EnergyJobShop, Instance, Job, Machine, MODWWOPlus, Option, Step
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.search.plant.levelling import Levelling
from pymoo_wwo.search.plant.starts import by_dispatching
from pymoo_wwo.search.plant.survey import Survey
from pymoo_wwo.search.plant.terrain import Terrain
from tests.plants import random_problem

pytestmark = pytest.mark.xdist_group("plant search")


def frugal_and_hungry(n_jobs, downtime=()):
    """Jobs of one hour for either of two machines, of which one draws five times as much."""
    machines = [Machine("frugal", [1], [1], 0, downtime=downtime), Machine("hungry", [1], [5], 0)]
    step = Step([Option("frugal", 1), Option("hungry", 1)])
    return EnergyJobShop(Instance.from_parts([Job(j, [step]) for j in range(n_jobs)], machines))


def frugal_load(problem, makespan):
    terrain = Terrain(decoder_of(problem).plant)
    levelling = Levelling(terrain, np.random.default_rng(0))
    modes = levelling.modes(makespan, np.ones(problem.n_var, np.int32))
    return (terrain.plant.mode["lane"][modes] == 0).sum()


@pytest.mark.parametrize(("makespan", "load"), [(70, 70), (85, 85), (200, 100)])
def test_the_frugal_machine_gets_as_much_as_fits(makespan, load):
    assert frugal_load(frugal_and_hungry(100), makespan) == pytest.approx(load, abs=2)


def test_downtime_is_no_room():
    problem = frugal_and_hungry(100, [Downtime(1, 2, 2)])
    assert frugal_load(problem, 140) == pytest.approx(70, abs=2)


def test_a_large_plant_has_a_dense_front_after_its_second_generation():
    problem = frugal_and_hungry(600)
    first, second = (minimize(problem, MODWWOPlus(), ("n_gen", n), seed=1).F for n in (1, 2))
    assert len(first) < 10 and len(second) > 20
    energy, makespan = second.T
    assert (energy == makespan + 5 * (600 - makespan)).all()  # Each is optimal.


def test_the_survey_gives_valid_schedules_with_any_features():
    for seed in range(40):
        problem = random_problem(seed)
        plant, random = decoder_of(problem).blind().plant, np.random.default_rng(seed)
        if plant is not None:
            terrain = Terrain(plant)
            X = by_dispatching(terrain, random)
            found = Survey(terrain, 1, math.inf, random).between(X[0], X[-1], 4)
            assert len(found) >= 4
            for x in found:
                x = np.append(x, np.zeros(problem.n_var - len(x), int))
                assert problem.decode(x).violations() == [], seed


def test_a_time_limit_stops_the_survey():
    terrain = Terrain(decoder_of(frugal_and_hungry(9)).plant)
    random = np.random.default_rng(0)
    x = by_dispatching(terrain, random)[0]
    assert Survey(terrain, 1, 0.0, random).between(x, x, 4) == []


def test_neither_threads_nor_pickling_change_a_large_plants_result():
    problem = frugal_and_hungry(600)
    algorithm = MODWWOPlus(threads=2).setup(problem, termination=("n_gen", 3), seed=1)
    while algorithm.has_next():
        algorithm.next()
        algorithm = pickle.loads(pickle.dumps(algorithm))
    alone = minimize(problem, MODWWOPlus(threads=1), ("n_gen", 3), seed=1)
    assert np.array_equal(algorithm.result().X, alone.X)
