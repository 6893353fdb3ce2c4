"""No schedule beats the bound. It is tight on these tiny shops, so a slip would show."""

from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Step, lower_bound
from pymoo_wwo.exact import sweep
from tests.helpers import IDLE_RULES, enumerated_front, tiny_shops
from tests.plants import FEATURES, random_genes, random_plant
from tests.staffed_shops import ALL
from tests.tiny_staffed import WITHOUT_CALENDARS, eager_schedules, scarce_shop


def gaps(problem, F):
    """At the fast end, the middle and the frugal end of the front of these schedules."""
    F = F[np.lexsort(F.T)]
    front = F[F[:, 0] < np.minimum.accumulate(np.append(np.inf, F[:-1, 0]))]
    energy, makespan = front[sorted({0, len(front) // 2, len(front) - 1})].T
    bounds = lower_bound(problem, makespan)
    assert (bounds <= energy).all()
    return list((energy - bounds)[energy > 0] / energy[energy > 0])


def all_vectors(problem):
    shop = problem.instance
    modes = product(*(range(len(shop.modes(*place))) for place in shop.places()))
    sequences = set(permutations([job for job, _ in shop.places()]))
    return np.array([a + b for a, b in product(modes, sequences)])


def tiny_plants(features, count):
    shops = (random_plant(seed, features, jobs=3, length=3, levels=2) for seed in range(10_000))
    useful = (shop for shop in shops if 4 <= shop.n_operations <= 5 and shop.features)
    return [next(useful) for _ in range(count)]


def plant_gaps(shop, idle):
    """Against every schedule that does not wait, and some that do."""
    eager, patient = (EnergyJobShop(shop, idle, waiting=waits) for waits in (False, True))
    rng = np.random.default_rng(0)
    waiting = np.array([random_genes(patient, rng) for _ in range(50)])
    return gaps(patient, np.vstack([eager.evaluate(all_vectors(eager)), patient.evaluate(waiting)]))


def test_against_brute_force():
    problems = map(EnergyJobShop, tiny_shops(12))
    found = [gap for problem in problems for gap in gaps(problem, enumerated_front(problem))]
    assert np.median(found) < 0.01


@pytest.mark.parametrize("is_plant", [False, True])
def test_against_the_exact_model_which_may_start_machines_late(is_plant):
    found, features = [], ["alternatives", "setups", "lags", "kept"]
    for shop in tiny_plants(features, 8) if is_plant else tiny_shops(8):
        problem = EnergyJobShop(shop, "between_operations")
        schedules = [point.schedule for point in sweep(problem, 3, threads=1)]
        found += gaps(problem, np.array([(s.energy, s.makespan) for s in schedules]))
    assert np.median(found) < (0.1 if is_plant else 0.01)


@pytest.mark.parametrize(
    "feature", ["alternatives", "setups", "changeovers", "lags", "downtime", "switching", "kept"]
)
def test_against_brute_force_with_one_feature(feature):
    shops = zip(tiny_plants([feature], 4), IDLE_RULES * 2, strict=True)
    assert min(gap for shop, idle in shops for gap in plant_gaps(shop, idle)) < 0.01


def test_against_brute_force_with_mixed_features():
    shops = zip(tiny_plants(None, 12) + tiny_plants(FEATURES, 4), IDLE_RULES * 8, strict=True)
    assert min(gap for shop, idle in shops for gap in plant_gaps(shop, idle)) < 0.01


@pytest.mark.parametrize("features", [["links"], WITHOUT_CALENDARS], ids=["links", "staff"])
def test_against_the_exact_model_with_links_and_staff(features):
    found = []
    for number, idle in enumerate(IDLE_RULES * 2):
        problem = EnergyJobShop(scarce_shop(number, features, operations=5), idle)
        found += gaps(problem, np.array([p.schedule.values for p in sweep(problem, 2, threads=1)]))
    assert min(found) < 0.05


def test_against_brute_force_with_workers_on_shifts():
    found = []
    for number, idle in enumerate(IDLE_RULES * 2):
        shop = scarce_shop(number, ALL, most_ways=32)
        F = np.array([schedule.values for schedule in eager_schedules(shop, idle=idle)])
        found += gaps(EnergyJobShop(shop, idle), F)
    assert min(found) < 0.05


def test_against_brute_force_with_deterioration():
    def worn(step):
        return Step([replace(option, deterioration=0.25) for option in step.options], lag=step.lag)

    found = []
    for number, idle in enumerate(IDLE_RULES * 2):
        shop = scarce_shop(number, WITHOUT_CALENDARS, most_ways=32)
        shop = shop.replace(
            jobs=[replace(job, steps=[*map(worn, job.steps)]) for job in shop.jobs],
            machines=[replace(machine, idle_power=3 * (number // 2)) for machine in shop.machines],
        )
        F = np.array([schedule.values for schedule in eager_schedules(shop, idle=idle)])
        found += gaps(EnergyJobShop(shop, idle), F)
    assert min(found) < 0.3
