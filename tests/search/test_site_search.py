"""The searches on a site: every algorithm under a cap, and MODWWOPlus against brute force."""

import pickle
from itertools import product

import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import (
    MODWWO,
    MOGA,
    MOIWOA,
    DemandCharge,
    EnergyJobShop,
    Instance,
    Job,
    Machine,
    MODWWOPlus,
    Option,
    Schedule,
    Series,
    Site,
    Step,
    nsga2,
)
from pymoo_wwo.operators import GraphSearch
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.search.assembly import space_and_strategy
from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.candidates import new_candidates
from pymoo_wwo.search.kernels.plant.graph import graph_of
from pymoo_wwo.search.kernels.plant.journal import new_journal
from pymoo_wwo.search.kernels.start_times.anneal import StartTimeSettings, anneal_start_times
from pymoo_wwo.search.kernels.start_times.metering import MeteringSettings, new_metering
from pymoo_wwo.shop.schedule import Operation
from pymoo_wwo.support.stream import new_stream
from tests.site_shops import STAFFED, one_step_jobs, random_vectors, shop_on_site

ALGORITHMS = {
    "MODWWO": lambda: MODWWO(10),
    "MOGA": lambda: MOGA(10),
    "MOIWOA": lambda: MOIWOA(10),
    "nsga2": lambda: nsga2(pop_size=10),
    "GraphSearch": lambda: nsga2(pop_size=4, repair=GraphSearch(rounds=10)),
    "MODWWOPlus": lambda: MODWWOPlus(3, threads=1),
}


def assert_valid_front(problem, result):
    assert result.G.tolist() == [[0]] * len(result.X)
    for x, values in zip(result.X, result.F, strict=True):
        plan = problem.decode(x)
        plan.validate()
        assert plan.values == tuple(values)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_algorithm_reports_plans_within_the_cap(name):
    problem = EnergyJobShop(shop_on_site(3, cap=10, n_jobs=6), objectives=("cost", "makespan"))
    assert_valid_front(problem, minimize(problem, ALGORITHMS[name](), ("n_gen", 5), seed=1))


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_cap_that_cannot_be_met_leaves_the_least_infeasible_plan(name):
    problem = EnergyJobShop(one_step_jobs(Site(1, power_cap=5), (2, 4), (3, 7), (1, 2)))
    result = minimize(problem, ALGORITHMS[name](), ("n_gen", 4), seed=1)
    assert result.X is None
    assert result.algorithm.opt.get("G").min() == 2


@pytest.mark.parametrize(
    ("objectives", "options"),
    [
        (("energy", "tardiness"), {}),
        (("peak", "makespan"), {"idle": "between_operations"}),
        (("carbon", "tardiness"), {}),
        (("cost", "makespan"), {"waiting": False}),
        (("cost", "tardiness"), {"features": STAFFED}),
    ],
)
def test_the_search_improves_on_its_first_front(objectives, options):
    options = dict(options)
    features = [options.pop("features")] if "features" in options else []
    shop = shop_on_site(5, *features, cap=10, n_jobs=6)
    problem = EnergyJobShop(shop, objectives=objectives, **options)
    first, last = (minimize(problem, MODWWOPlus(3), ("n_gen", n), seed=1) for n in (1, 8))
    assert_valid_front(problem, last)
    assert all((values >= last.F).all(axis=1).any() for values in first.F)
    assert last.F[:, 1].min() < first.F[:, 1].min()


@pytest.mark.parametrize("seed", range(12))
def test_the_annealers_load_stays_that_of_its_timetable(seed):
    first = ("cost", "carbon", "peak")[seed % 3]
    problem = EnergyJobShop(shop_on_site(seed), objectives=(first, "makespan"))
    data, rng = space_and_strategy(decoder_of(problem))[0].data, np.random.default_rng(seed)
    x = random_vectors(problem, 1, rng)[0]
    graph = graph_of(data.plant, x)
    metering = new_metering(data.plant.site, MeteringSettings(4.0, 1.0, 1.0, 1.0), graph)
    acceptance, before = Acceptance(2.0, 90.0, 1.0), x.copy()
    anneal_start_times(
        *(metering, data.plant, data.choices, graph, new_journal(graph)),
        *(Stage(acceptance, acceptance, 20), StartTimeSettings(50, np.inf)),
        *(new_candidates(np.ones((1, 2)), len(x)), x, new_stream(rng)),
    )
    drawn = problem.decode(x).site_load().machines
    assert (x != before).any()
    assert metering.load.interval["power"][: len(drawn)] == pytest.approx(drawn, abs=1e-3)


def tiny_shop(seed):
    """Three operations, whose whole starts up to 9 can all be tried."""
    rng = np.random.default_rng(seed)
    site = Site(
        2,
        solar=Series(range(0, 11, 2), rng.integers(0, 7, 5)),
        feed_in=Series(range(0, 11, 2), rng.integers(0, 5, 5)),
        demand_charges=[DemandCharge(3, paid=2)],
        power_cap=6,
    )
    a, b, c = (Step([Option(machine, rng.integers(1, 4))]) for machine in "ABB")
    return Instance.from_parts(
        [Job("1", [a, b]), Job("2", [c])],
        [Machine("A", [1], [5], 1), Machine("B", [1], [4], 0)],
        prices=Series(range(11), rng.integers(-2, 6, 10)),
        site=site,
    )


@pytest.mark.parametrize(("seed", "first"), [(0, "cost"), (1, "cost"), (2, "peak")])
def test_no_plan_with_whole_starts_beats_the_front(seed, first):
    problem = EnergyJobShop(shop := tiny_shop(seed), objectives=(first, "makespan"))
    F = minimize(problem, MODWWOPlus(6), ("n_gen", 25), seed=1).F
    steps = [(job, *step) for job, route in enumerate(shop.routes) for step in route]
    n_valid = 0
    for starts in product(range(7), repeat=3):
        operations = [
            Operation(job, machine, 0, start, start + time)
            for (job, machine, time), start in zip(steps, starts, strict=True)
        ]
        if operations[0].end > operations[1].start:
            continue
        plan = Schedule.from_operations(shop, operations, objectives=problem.objectives)
        if not list(plan.violations()):
            n_valid += 1
            assert F[F[:, 1] <= plan.makespan + 0.05, 0].min() <= plan.values[0] + 0.05
    assert n_valid > 10


def test_the_fast_end_under_a_cap_pairs_strong_operations_with_weak_ones():
    powers = 9, 8, 7, 6, 4, 3, 2, 1
    shop = one_step_jobs(Site(1, power_cap=10), *((5, power) for power in powers))
    result = minimize(EnergyJobShop(shop), MODWWOPlus(focus="fastest"), ("n_gen", 6), seed=1)
    assert result.F[:, 1].min() == pytest.approx(20)


def test_a_search_on_a_site_goes_on_alike_after_pickling():
    problem = EnergyJobShop(shop_on_site(3, cap=10, n_jobs=6), objectives=("cost", "makespan"))
    algorithm = MODWWOPlus(3).setup(problem, termination=("n_gen", 6), seed=1)
    for _ in range(4):
        algorithm.next()
    stored = pickle.dumps(algorithm)
    assert pickle.loads(stored).run().F.tolist() == algorithm.run().F.tolist()


def annealed(problem, x, cap, rounds):
    """Both objectives after a cold run under a cap on the makespan."""
    decoder, acceptance = decoder_of(problem), Acceptance(1e-6, cap, 1.0)
    annealer = space_and_strategy(decoder)[0].annealer(x, new_stream(np.random.default_rng(0)))
    annealer.run([Stage(acceptance, acceptance, rounds)], np.ones((1, 2)))
    return decoder.evaluate(annealer.x[None])[0]


def test_a_slow_timetable_is_sped_up_to_meet_an_earlier_deadline():
    job, machine = Job("J", [Step([Option("M", 2)])] * 3), Machine("M", [1, 2], [1, 4], 0)
    shop = Instance.from_parts([job], [machine], prices=Series([0, 9], [1]), site=Site(1))
    problem = EnergyJobShop(shop, objectives=("cost", "makespan"))
    assert annealed(problem, np.zeros(9, np.int32), 5.0, 5) == pytest.approx([8, 5])


def test_a_year_of_solar_does_not_draw_a_short_plan_out():
    hours = np.arange(365 * 24 + 1)
    solar = Series(hours, np.random.default_rng(0).uniform(0, 3, len(hours) - 1))
    site = Site(1, solar=solar, base_load=Series([0, 8, 24], [1, 2], every=24), surcharge=1)
    problem = EnergyJobShop(one_step_jobs(site, (5, 4), (3, 2)), objectives=("cost", "makespan"))
    assert minimize(problem, MODWWOPlus(4), ("n_gen", 6), seed=1).F[:, 1].max() < 10 * 24


def test_the_least_peak_is_that_of_one_operation_at_a_time():
    problem = EnergyJobShop(one_step_jobs(Site(1), *[(2, 5)] * 4), objectives=("peak", "makespan"))
    F = minimize(problem, MODWWOPlus(), ("n_gen", 20), seed=1).F
    assert F[F[:, 0].argmin()] == pytest.approx([5, 8], rel=0.02)
