"""The exact model with links, workers and tools."""

import math

import numpy as np
import pytest

from pymoo_wwo import (
    Changeover,
    Downtime,
    EnergyJobShop,
    Instance,
    Job,
    Kept,
    Link,
    Machine,
    Option,
    Placement,
    Resource,
    Shift,
    Site,
    Step,
)
from pymoo_wwo.exact import least_energy, sweep
from pymoo_wwo.study import reference_set
from tests.helpers import IDLE_RULES
from tests.tiny_staffed import eager_schedules, scarce_shop


def shop_of(*options, resources=(), changeovers=(), **parts):
    """A job for each option. The machines have one speed, and draw 1 whenever they are on."""
    names = dict.fromkeys(option.machine for option in options)
    machines = [Machine(name, [1], [1], 1, changeovers=changeovers) for name in names]
    jobs = [Job(j, [Step(option, family="x")]) for j, option in enumerate(options)]
    return Instance.from_parts(jobs, machines, resources=resources, **parts)


def fastest(shop, second="makespan"):
    point = sweep(EnergyJobShop(shop, objectives=("energy", second)), threads=1)[0]
    assert point.proven and point.schedule.violations() == []
    return point.schedule


@pytest.mark.parametrize("number", range(12))
def test_the_sweep_is_the_front_of_all_that_the_checker_accepts(number):
    shop = scarce_shop(number, most_ways=48)
    rules = {"objectives": ("energy", ("makespan", "tardiness")[number % 2])}
    front = reference_set([[each.values for each in eager_schedules(shop, **rules)]])
    problem = EnergyJobShop(shop, **rules)
    points = sweep(problem, threads=1)
    np.testing.assert_allclose([point.schedule.values for point in points], front[::-1])
    for point in points:
        assert point.proven and point.schedule.violations() == []
        assert point.x is None or problem.decode(point.x) == point.schedule


@pytest.mark.parametrize("number", range(6))
def test_schedules_of_larger_shops_are_valid(number):
    problem = EnergyJobShop(scarce_shop(number, operations=7), IDLE_RULES[number % 2])
    for point in sweep(problem, 2, threads=1):
        assert point.proven and point.schedule.violations() == []


@pytest.mark.parametrize(
    ("crew", "people", "makespan"),
    [(1, 1, 12), (0.5, 1, 8), (1 / 3, 1, 4), (0, 1, 4), (1, 2, 8), (1.5, 3, 8), (2, 6, 4)],
)
def test_crews_of_any_size_share_a_pool(crew, people, makespan):
    options = [Option(machine, 4, worker="Pool", crew=crew) for machine in "ABC"]
    assert fastest(shop_of(*options, resources=[Resource("Pool", people)])).makespan == makespan


def test_a_crew_may_come_from_several_resources():
    staff = [Resource("Ann", skills=["lift"]), Resource("Pool", 2, skills=["lift"])]
    schedule = fastest(shop_of(Option("A", 4, worker="lift", crew=3), resources=staff))
    assert schedule.assignments[0].workers == (0, 1, 1)


def test_a_crew_off_any_grid_gives_a_valid_schedule_but_no_proof():
    shop = shop_of(Option("A", 4, worker="Ann", crew=1 / math.pi), Option("B", 4, worker="Ann"))
    point = least_energy(EnergyJobShop(shop), 8)
    assert point.schedule.violations() == [] and not point.proven


@pytest.mark.parametrize(
    ("needs", "makespan"),
    [({"setup_worker": "Sam"}, 10), ({"worker": "Sam"}, 14), ({"tools": "Die"}, 14)],
)
def test_a_setter_is_free_after_the_set_up_but_a_worker_or_a_tool_is_not(needs, makespan):
    assert (
        fastest(shop_of(Option("A", 4, 3, **needs), Option("B", 4, 3, **needs))).makespan
        == makespan
    )


def test_a_changeover_needs_the_setter():
    options = [Option(machine, 1, setup_worker="Sam") for machine in "AABB"]
    schedule = fastest(shop_of(*options, changeovers=[Changeover("x", "x", 5)]))
    assert schedule.makespan == 12
    assert sorted(crew.setup_workers for crew in schedule.assignments) == [(), (), (0,), (0,)]


def test_a_slower_worker_is_taken_while_the_faster_one_is_busy():
    either = Step([Option("A", 4, 1, worker="Ann"), Option("A", 5, 2, worker="Bob")])
    jobs = [Job("Either", [either]), Job("Hers", [Step(Option("B", 6, worker="Ann"))])]
    shop = Instance.from_parts(jobs, [Machine(name, [1], [1], 1) for name in "AB"])
    schedule = fastest(shop)
    assert (schedule.makespan, schedule.assignments[0]) == (7, (1, (1,), (1,)))


def test_a_kept_operation_holds_its_worker_and_its_tool():
    kept = Kept(1, [Placement(0, 0, "A", 0, 0, workers=["Ann"])])
    first = Option("A", 5, worker="Ann", tools="Die")
    for needs in ({"worker": "Ann"}, {"tools": "Die"}):
        assert fastest(shop_of(first, Option("B", 1, 2, **needs), kept=kept)).makespan == 8


def test_a_job_is_done_when_its_longest_branch_is_and_a_lag_holds_for_all_that_follow():
    steps = [Step(Option("A", 9)), Step(Option("B", 1), lag=2), Step(Option("C", 1))]
    links = [Link(("J", "1"), ("J", "0")), Link(("J", "1"), ("J", "2"))]
    machines = [Machine(name, [1], [1], 1) for name in "ABC"]
    shop = Instance.from_parts([Job("J", steps, due=5)], machines, links=links)
    assert fastest(shop, "tardiness").tardiness == 7


def test_a_site_without_a_cap_changes_nothing():
    assert fastest(shop_of(Option("A", 4), site=Site(1, solar=3))).values == (4, 4)


@pytest.mark.parametrize(
    ("option", "parts", "named"),
    [
        ({}, {"resources": [Resource("Ann", shifts=[Shift(0, 8, 24)])]}, "workers' shifts"),
        ({}, {"resources": [Resource("Ann", downtime=[Downtime(0, 8)])]}, "workers' shifts"),
        ({}, {"site": Site(1, power_cap=9)}, "a power cap"),
        ({"deterioration": 0.1}, {}, "deterioration"),
    ],
)
def test_what_the_model_lacks_is_refused_by_name(option, parts, named):
    problem = EnergyJobShop(shop_of(Option("A", 4, worker="Ann", **option), **parts))
    with pytest.raises(ValueError, match=f"does not cover {named}"):
        least_energy(problem)
