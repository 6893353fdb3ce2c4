import pytest

from pymoo_wwo import (
    Downtime,
    Instance,
    Job,
    Kept,
    Link,
    Machine,
    Option,
    Schedule,
    Step,
)
from pymoo_wwo.plotting.scene import scene_of
from pymoo_wwo.report.lead_time import LeadTimes
from pymoo_wwo.shop.schedule import Operation
from tests.paper_plant import paper_plan
from tests.views.mixed_plans import mixed_plan


def causes(schedule, job):
    parts = LeadTimes(schedule, scene_of(schedule)).of(job)
    return {" ".join(cause).strip(): time for cause, time in parts.items()}


def plan(shop, *rows):
    return Schedule.from_operations(shop, [Operation(j, k, 0, a, b) for j, k, a, b in rows])


def test_each_wait_goes_to_the_machine_person_tool_part_or_shift_that_caused_it():
    schedule = paper_plan()
    assert schedule.violations() == []
    assert causes(schedule, 1) == {
        "shift Ann": 8,
        "shift Mill": 8,
        "work": 6,
        "part Part": 5,
        "tool Jig": 2,
        "machine Mill": 1,
        "setup": 1,
        "worker Ann": 1,
        "held": 1,
    }
    assert causes(schedule, 4) == {"work": 1.5, "setup": 0.5}


def test_of_two_branches_only_the_one_that_kept_the_job_waiting_counts():
    steps = [Step(Option("A", 2), lag=5), Step(Option("B", 6)), Step(Option("B", 1))]
    links = [Link(("J", "0"), ("J", "2")), Link(("J", "1"), ("J", "2"))]
    shop = Instance.from_parts([Job("J", steps)], links=links)
    assert causes(plan(shop, (0, 0, 0, 2), (0, 1, 0, 6), (0, 1, 7, 8)), 0) == {"lag": 5, "work": 3}


def test_a_job_ends_with_its_latest_operation_though_that_is_not_its_last():
    steps = [Step(Option("A", 1)), Step(Option("A", 8)), Step(Option("B", 1))]
    links = [Link(("J", "0"), ("J", "1")), Link(("J", "0"), ("J", "2"))]
    shop = Instance.from_parts([Job("J", steps)], links=links)
    assert causes(plan(shop, (0, 0, 0, 1), (0, 0, 1, 9), (0, 1, 1, 2)), 0) == {"work": 9}


@pytest.mark.parametrize(("setup", "more"), [(0, {}), (1, {"setup": 1})])
def test_the_rest_of_a_shift_that_is_too_short_for_an_oven_goes_to_the_shift(setup, more):
    oven = Machine("Oven", downtime=[Downtime(8, 24, 24)], pausable=False)
    shop = Instance.from_parts([Job("J", [Step(Option("Oven", 4, setup))], release=5)], [oven])
    assert causes(plan(shop, (0, 0, 24, 28)), 0) == {"shift Oven": 19 - setup, "work": 4} | more


def test_the_time_before_planning_again_is_not_blamed_on_the_plan():
    shop = Instance.from_parts([Job("J", [Step(Option("M", 4))], release=1)], kept=Kept(6))
    assert causes(plan(shop, (0, 0, 8, 12)), 0) == {"past": 5, "work": 4, "held": 2}


def test_times_that_break_the_rules_still_add_up():
    shop = Instance.from_parts([Job("J", [Step(Option(m, 4), lag=1) for m in "AB"], release=1)])
    assert causes(plan(shop, (0, 0, 0, 4), (0, 1, 3, 7)), 0) == {"work": 6}


@pytest.mark.parametrize("seed", range(25))
def test_the_parts_add_up_to_the_lead_time_in_any_shop(seed):
    schedule = mixed_plan(seed)
    shop = schedule.instance
    for job, release in enumerate(shop.release):
        parts = causes(schedule, job)
        own = [i for i, operation in enumerate(schedule.operations) if operation.job == job]
        end = max(schedule.operations[i].end for i in own)
        assert sum(parts.values()) == pytest.approx(end - release)
        assert "held" not in parts  # The decoder starts each operation as early as it can.
        if not shop.links:
            assert parts["work"] == pytest.approx(sum(schedule.work_times()[i] for i in own))
            assert parts.get("lag", 0) == sum(step.lag for step in shop.jobs[job].steps[:-1])
