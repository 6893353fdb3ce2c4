"""MODWWOPlus with people and tools: its kernels against the decoder, and against brute force."""

import gc
import pickle
from functools import partial

import numpy as np
import pytest
from loky import ProcessPoolExecutor
from numba.core.dispatcher import Dispatcher
from pymoo.optimize import minimize

from pymoo_wwo import (
    EnergyJobShop,
    Instance,
    Job,
    Link,
    MODWWOPlus,
    Option,
    Resource,
    Step,
)
from pymoo_wwo.exact import sweep
from pymoo_wwo.io import keep_schedule
from pymoo_wwo.operators import DispatchSampling
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.search.assembly import space_and_strategy
from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.staffed.common_hours import first_run, last_run
from pymoo_wwo.search.kernels.staffed.space import StaffedMakespanSpace
from pymoo_wwo.search.kernels.staffed.tabu_minimiser import InsertionSearch
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.shop.plant.duty import earliest_run, latest_run
from pymoo_wwo.study import reference_set
from pymoo_wwo.support.stream import new_stream
from tests.staffed_shops import ALL, mixed_shop, random_links
from tests.tiny_staffed import WITHOUT_CALENDARS, eager_schedules, scarce_shop

SECOND = "makespan", "tardiness"
ON_SERVERS = [name for name in ALL if name not in ("pools", "switching", "prices")]


def front_of(problem, generations, **options):
    result = minimize(problem, MODWWOPlus(3, **options), ("n_gen", generations), seed=1)
    for x, values in zip(result.X, result.F, strict=True):
        plan = problem.decode(x)
        assert plan.violations() == [] and plan.values == pytest.approx(values)
    return result


def attended_shop(seed, n_jobs=4):
    """Times that depend on the machine and the person, with links, lags and releases."""
    rng = np.random.default_rng(seed)

    def step():
        people = rng.choice(["Ann", "Bob", "Cy", "any"], 2, replace=False).tolist()
        options = [
            Option(f"M{k}", rng.integers(1, 9), worker=person)
            for k in rng.permutation(4)[: rng.integers(1, 3)]
            for person in people
        ]
        return Step(options, lag=rng.integers(2))

    jobs = [
        Job(f"J{j}", [step() for _ in range(3)], release=rng.integers(3)) for j in range(n_jobs)
    ]
    people = [Resource("Ann", skills=["any"]), Resource("Bob", skills=["any"]), Resource("Cy")]
    return Instance.from_parts(jobs, links=random_links(rng, jobs), resources=people)


def space_and_start(problem, seed):
    x = DispatchSampling()._do(problem, 1, random_state=np.random.default_rng(seed))[0]
    space = space_and_strategy(decoder_of(problem))[0]
    assert type(space) is StaffedMakespanSpace
    return space, x.astype(np.int32)


@pytest.mark.parametrize("number", range(8))
def test_it_finds_the_whole_front_of_a_tiny_shop(number):
    shop = scarce_shop(number, most_ways=48)
    rules = {"objectives": ("energy", SECOND[number % 2])}
    front = reference_set([[each.values for each in eager_schedules(shop, **rules)]])
    found = front_of(EnergyJobShop(shop, **rules), 12).F
    np.testing.assert_allclose(reference_set([found]), front)


@pytest.mark.parametrize("seed", range(8))
def test_it_improves_on_its_first_front_where_all_features_are_mixed(seed):
    shop = mixed_shop(seed, ALL[:-1] if seed % 4 > 1 else ON_SERVERS, n_jobs=8)
    problem = EnergyJobShop(shop, objectives=("energy", SECOND[seed % 2]))
    first, last = (front_of(problem, generations).F for generations in (1, 6))
    assert (last.min(axis=0) < first.min(axis=0)).all()


@pytest.mark.parametrize("seed", range(10))
def test_the_decoder_is_as_fast_as_the_annealer_reckons(seed):
    problem = EnergyJobShop(
        mixed_shop(seed, ON_SERVERS if seed % 2 else WITHOUT_CALENDARS, n_jobs=8)
    )
    space, x = space_and_start(problem, seed)
    annealer, warm = (
        space.annealer(x, new_stream(np.random.default_rng(0))),
        Acceptance(3.0, 0.0, 1.0),
    )
    for _ in range(20):
        annealer.run([Stage(warm, warm, 2)], np.zeros((1, 2)))
        assert problem.evaluate(annealer.x)[1] <= annealer._listing.nodes["end"].max() + 1e-9


@pytest.mark.parametrize("seed", range(6))
def test_the_tabu_search_reaches_the_proven_least_makespan(seed):
    problem = EnergyJobShop(attended_shop(seed))
    space, x = space_and_start(problem, seed)
    [kind] = [kind for kind in space.minimisers() if kind.func is InsertionSearch]
    search = kind(space.at_pace(x, 0), 0, np.random.default_rng(seed))
    for _ in range(60):
        search.run(RunProgress(0, 1))
        assert problem.evaluate(search.best)[1] <= search.value + 1e-9
    least = min(point.schedule.makespan for point in sweep(problem, 2, threads=1))
    assert search.value == pytest.approx(least)


@pytest.mark.parametrize("make", [attended_shop, partial(mixed_shop, features=ON_SERVERS)])
def test_planning_again_keeps_what_has_started_and_loses_nothing(make):
    problem = EnergyJobShop(make(1, n_jobs=8))
    result = front_of(problem, 4)
    plan = problem.decode(result.X[result.F[:, 1].argmin()])
    again = EnergyJobShop(keep_schedule(problem.instance, plan, plan.makespan / 3))
    assert front_of(again, 4).F[:, 1].min() <= plan.makespan + 1e-9


def kernels_loaded_after_setup(shop):
    def loaded():
        kernels = (each for each in gc.get_objects() if issubclass(type(each), Dispatcher))
        return {(each.__name__, str(types)) for each in kernels for types in each.signatures}

    algorithm = MODWWOPlus(3).setup(EnergyJobShop(shop), termination=("n_gen", 6), seed=1)
    before = loaded()
    algorithm.run()
    return [name for name, _ in loaded() - before]


@pytest.mark.parametrize(
    "shop", [attended_shop(0), mixed_shop(0, ON_SERVERS, 220), mixed_shop(0, ALL)]
)
def test_nothing_is_compiled_under_the_time_limit(shop):
    with ProcessPoolExecutor(1) as fresh:
        assert fresh.submit(kernels_loaded_after_setup, shop).result() == []


def test_with_shifts_a_run_for_the_fast_end_never_ends_later_than_it_began():
    problem = EnergyJobShop(mixed_shop(3, ["links", "people", "shifts", "downtime"], n_jobs=40))
    space, x = space_and_start(problem, 0)
    x = space.at_pace(x, 0)
    search = space.minimisers()[0](x, 10, np.random.default_rng(0))
    makespans = []
    while not search.stalled:
        search.run(RunProgress(0, 1e-3))
        makespans.append(search._annealer._listing.nodes["end"].max())
    assert (np.diff(makespans) <= 1e-6).all() and search.value < problem.evaluate(x)[1]


def test_the_table_of_common_hours_agrees_with_the_calendars():
    problem = EnergyJobShop(
        mixed_shop(1, ["links", "people", "shifts", "crews", "downtime"], n_jobs=8)
    )
    shop, rng = space_and_start(problem, 0)[0]._shop, np.random.default_rng(0)
    tables = shop.plant, shop.staff, shop.hours
    for number, row in enumerate(shop.hours.row):
        pair = shop.staff, shop.plant.resource[row.machine], shop.staff.team[row.team]
        for time in (*rng.integers(60, size=20), *rng.uniform(0, 30_000, 10)):
            work = float(time), float(rng.integers(1, 4)), bool(rng.integers(2)) and row.team == 0
            assert first_run(*tables, number, *work) == pytest.approx(earliest_run(*pair, *work))
            assert last_run(*tables, number, *work) == pytest.approx(latest_run(*pair, *work))


def test_threads_and_pickling_do_not_change_the_result():
    problem = EnergyJobShop(attended_shop(2, n_jobs=8).replace(links=[Link("J0", "J1")]))
    algorithm = MODWWOPlus(3, threads=2).setup(problem, termination=("n_gen", 5), seed=1)
    for _ in range(3):
        algorithm.next()
    resumed = pickle.loads(pickle.dumps(algorithm)).run()
    np.testing.assert_array_equal(resumed.F, front_of(problem, 5, threads=1).F)
