"""The decoder on a site, against the independent checker and against sums by hand."""

import numpy as np
import pytest

from pymoo_wwo import (
    DemandCharge,
    EnergyJobShop,
    Instance,
    Job,
    Kept,
    Machine,
    Option,
    Placement,
    Schedule,
    Series,
    Site,
    Step,
    Switching,
)
from pymoo_wwo.problem import decoder_of, is_stock
from pymoo_wwo.shop.plant.decoder import evaluate, new_decoder_memory, new_slots
from tests.site_shops import STAFFED, UNSTAFFED, one_step_jobs, random_vectors, shop_on_site

FIRSTS = "cost", "carbon", "peak", "energy"


def checked(problem, x):
    """The checker's own reading of a decoded vector's times."""
    plan = problem.decode(x)
    return Schedule.from_operations(
        problem.instance, plan.operations, problem.idle, problem.objectives, plan.assignments
    )


def assert_agrees(problem, X):
    """Returns which of the vectors meet the cap."""
    found = problem.evaluate(X, return_as_dictionary=True, return_values_of=["F", "G"])
    for x, values, G in zip(X, found["F"], found["G"], strict=True):
        plan = checked(problem, x)
        load = plan.site_load()
        assert values == pytest.approx(plan.values, rel=1e-9, abs=1e-8)
        assert G.sum() == pytest.approx((load.imported - load.cap).max(initial=0), abs=1e-7)
        assert list(plan.violations()) == list(plan.cap_violations() if G.any() else [])
    return ~found["G"].any(axis=1)


def starts(shop, waits=None):
    problem, n = EnergyJobShop(shop), shop.n_jobs
    ticks = np.multiply(waits or [0] * n, decoder_of(problem).plant.ticks)
    return [o.start for o in problem.decode([*[0] * n, *range(n), *ticks]).operations]


@pytest.mark.parametrize("features", [UNSTAFFED, STAFFED])
@pytest.mark.parametrize("seed", range(24))
def test_objectives_and_excess_are_the_checkers(seed, features):
    first, rng = FIRSTS[seed % 4], np.random.default_rng(seed)
    shop = shop_on_site(seed, features, cap=9 if seed % 3 or first == "energy" else None)
    idle = "between_operations" if seed % 5 == 0 else "from_start"
    problem = EnergyJobShop(shop, idle, objectives=(first, ("makespan", "tardiness")[seed % 7 < 2]))
    assert_agrees(problem, random_vectors(problem, 3, rng))


@pytest.mark.parametrize("features", [UNSTAFFED, STAFFED])
def test_most_vectors_decode_within_a_cap_that_they_would_pass(features):
    within, unaided = [], []
    for seed in range(8):
        shop = shop_on_site(seed, features, cap=11, n_jobs=8)
        problem, rng = EnergyJobShop(shop), np.random.default_rng(seed)
        X = random_vectors(problem, 20, rng, waiting=0)
        within += list(problem.evaluate(X)[1] == 0)
        blind = EnergyJobShop(shop.replace(site=None), waiting=True)
        for x in X[:3]:
            plan = blind.decode(x)
            plan = Schedule.from_operations(shop, plan.operations, assignments=plan.assignments)
            unaided.append(not list(plan.cap_violations()))
    assert np.mean(within) > 0.85 > np.mean(unaided)


@pytest.mark.parametrize("features", [UNSTAFFED, STAFFED])
@pytest.mark.parametrize("seed", range(6))
def test_a_plan_within_the_cap_survives_encoding_and_planning_again(seed, features):
    shop, rng = shop_on_site(seed, features, cap=14, n_jobs=6), np.random.default_rng(seed)
    problem = EnergyJobShop(shop, objectives=("cost", "makespan"))
    X = random_vectors(problem, 10, rng, waiting=0.1)
    plan = problem.decode(X[problem.evaluate(X)[1].argmin()])
    again = problem.decode(problem.encode(plan))
    assert np.allclose(again.operations, plan.operations, rtol=1e-9)
    if features == UNSTAFFED:
        placements = [
            Placement(
                shop.job_names[j], shop.operation_name(j, i), f"M{o.machine}", o.level, o.start
            )
            for (j, i), o in zip(shop.places(), plan.operations, strict=True)
        ]
        later = shop.replace(kept=Kept(plan.makespan / 3, placements))
        problem = EnergyJobShop(later, objectives=("cost", "makespan"))
        assert_agrees(problem, random_vectors(problem, 3, rng))


def test_an_operation_waits_just_until_its_intervals_have_room():
    # The first leaves 4 of the first interval's 20, which last the second for one unit of time.
    assert starts(one_step_jobs(Site(4, power_cap=5), (4, 4), (3, 4))) == [0, 3]


def test_an_operation_waits_for_the_sun():
    site = Site(1, power_cap=5, solar=Series([0, 30, 32, 50, 55], [0, 3, 0, 3]))
    assert starts(one_step_jobs(site, (4, 8))) == [50 - 5 / 8]


def test_a_timetable_within_the_cap_is_left_as_it_is():
    # There is room for the second only because the first one's machine is done by then.
    shop = one_step_jobs(Site(1, power_cap=6), (2, 3), (2, 6), idle=2)
    assert starts(shop, waits=[0, 7]) == [0, 7]


def test_an_operation_that_is_too_strong_runs_alone_and_breaks_the_constraint():
    shop = one_step_jobs(Site(1, power_cap=5), (2, 4), (3, 7))
    problem = EnergyJobShop(shop)
    assert starts(shop) == [0, 2]
    assert problem.evaluate([0, 0, 0, 1, 0, 0])[1] == [2]
    assert problem.n_ieq_constr == 1 and problem.waiting and is_stock(problem)


def test_a_users_constraint_stands_beside_the_cap():
    class Early(EnergyJobShop):
        def _evaluate(self, x, out, *args, **kwargs):
            super()._evaluate(x, out, *args, **kwargs)
            out["G"] = out["F"][1] - 10

    shop, x = one_step_jobs(Site(1, power_cap=5), (3, 7)), [0, 0, 0]
    assert Early(shop, n_ieq_constr=1).evaluate(x)[1].tolist() == [-7, 2]
    with pytest.raises(ValueError, match="adds one for the cap"):
        Early(shop).evaluate(x)


def test_a_site_that_no_objective_reads_leaves_the_plain_decoder():
    shop = one_step_jobs(Site(1, demand_charges=[DemandCharge(3)]), (3, 7))
    assert decoder_of(EnergyJobShop(shop)).plant is None
    assert decoder_of(EnergyJobShop(shop, objectives=("cost", "makespan"))).blind().plant is None


def test_only_the_plans_own_intervals_are_touched_and_the_latest_wait_is_metered():
    year = Series(np.arange(35_041) / 4, np.arange(35_040) % 5)
    shop = one_step_jobs(
        Site(0.25, solar=year, base_load=Series([0, 6, 24], [1, 2], every=24)), (3, 7)
    )
    problem = EnergyJobShop(shop, objectives=("peak", "makespan"))
    plant = decoder_of(problem).plant
    memory = new_decoder_memory(plant)
    evaluate(plant, np.zeros((1, 3), np.int32), new_slots(plant), memory)
    assert memory.load.state["n_cleared"] == 12
    assert_agrees(problem, problem.xu[None].astype(int))


def test_a_meter_far_too_short_is_refused():
    with pytest.raises(ValueError, match="meter that is too short"):
        EnergyJobShop(one_step_jobs(Site(1e-5, power_cap=9), (30, 7)))


def test_power_is_kept_in_reserve_where_switching_would_pass_the_cap():
    # Two fit under the cap at work, but not beside a third that is being switched on.
    machines = [Machine(name, [1], [5], 0, switching=Switching(1, 2, 1, 2)) for name in "ABC"]
    jobs = [Job(name, [Step([Option(name, 4)])]) for name in "ABC"]
    problem = EnergyJobShop(Instance.from_parts(jobs, machines, site=Site(1, power_cap=10)))
    assert assert_agrees(problem, np.array([[0, 0, 0, 0, 1, 2, 0, 0, 0]])).all()
