"""Set-ups at the time of re-planning, the freeze, and pins."""

from dataclasses import replace

import numpy as np
import pytest

from pymoo_wwo import (
    Changeover,
    EnergyJobShop,
    Instance,
    Job,
    Kept,
    Machine,
    Option,
    Placement,
    Schedule,
    Site,
    Step,
    solve,
)
from pymoo_wwo.exact import sweep
from pymoo_wwo.io import check_schedule, keep_schedule, save_schedule
from pymoo_wwo.shop.schedule import Operation
from tests.reported_shops import any_plan, problem_of, replanned
from tests.staffed_shops import mixed_shop

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

ALGORITHMS = ("plus", "modwwo", "nsga2", "moga", "moiwoa")
MACHINES = [Machine(name, [1], [2], 1) for name in ("Saw", "Mill")]


def job(name, *options, **terms):
    return Job(name, [Step(option, family=name) for option in options], **terms)


def planned(jobs, *operations, machines=MACHINES):
    shop = Instance.from_parts(jobs, machines)
    plan = Schedule.from_operations(shop, map(Operation._make, operations))
    assert plan.violations() == []
    return plan


def with_rush_order(plan, setup=0):
    rush = job("Rush", Option("Saw", 1, setup), due=0)
    return plan.instance.replace(jobs=[*plan.instance.jobs, rush])


def most_punctual(shop, algorithm="plus"):
    front = solve(
        shop, objectives=("energy", "tardiness"), algorithm=algorithm, generations=8, seed=1
    )
    schedule = front.pick("fastest")
    assert schedule.violations() == []
    return [(operation.machine, operation.start) for operation in schedule.operations]


QUEUE = planned(
    [job(name, [Option("Saw", 4, 2), Option("Mill", 5, 2)]) for name in "ABC"],
    *[(0, 0, 0, 2, 6), (1, 0, 0, 8, 12), (2, 0, 0, 14, 18)],
)


@pytest.mark.parametrize(("now", "rush_start"), [(6, 9), (7, 15), (5, 9)])
def test_a_set_up_begins_from_now_on_and_one_that_is_running_holds_its_machine(now, rush_start):
    shop = keep_schedule(with_rush_order(QUEUE, setup=3), QUEUE, now)
    assert most_punctual(shop)[-1] == (0, rush_start)
    exact = sweep(EnergyJobShop(shop, objectives=("energy", "tardiness")), threads=1)[0].schedule
    assert exact.tardiness == rush_start + 1 and exact.violations() == []


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_what_is_frozen_stays_ahead_of_a_rush_order(algorithm):
    shop = keep_schedule(with_rush_order(QUEUE), QUEUE, 3, freeze=6)
    _, second, _, rush = most_punctual(shop, algorithm)
    assert (second, rush) == ((0, 8), (0, 12))


def test_what_is_frozen_moves_up_behind_work_that_ended_early():
    first = Placement("A", 0, "Saw", 0, 0, end=1)
    kept = Kept(1, [first, Placement("B", 0, "Saw", 0, 8)], freeze=20)
    assert most_punctual(with_rush_order(QUEUE).replace(kept=kept))[1] == (0, 3)


def test_the_checker_names_what_breaks_a_freeze_or_a_pin():
    placements = [Placement("A", 0, "Saw", 0, 2), Placement("B", 0, "Saw", 0, 8)]
    placements.append(Placement("C", 0, "Saw", 0, 14, pinned=True))
    shop = QUEUE.instance.replace(kept=Kept(0, placements, freeze=10))
    operations = map(Operation._make, [(0, 1, 0, 2, 7), (1, 0, 0, 8, 12), (2, 0, 0, 2, 6)])
    assert Schedule.from_operations(shop, operations).violations() == [
        "job A operation 0 is frozen, so it must stay on machine Saw",
        "job C operation 0 is pinned, so it must start at 14 on machine Saw",
        "job B operation 0 is frozen, so it must come before job C operation 0 on machine Saw",
    ]


def pinned_shop(start, worker=()):
    """The pinned operation follows a slow one, and needs a changeover after the rush order."""
    saw = Machine("Saw", [1], [2], 1, changeovers=[Changeover("Rush", "A", 3)])
    jobs = [
        job("A", Option("Mill", 8), Option("Saw", 2, worker=worker)),
        job("Rush", Option("Saw", 4, worker=worker), due=0),
    ]
    placements = [Placement("A", 0, "Mill", 0, 1), Placement("A", 1, "Saw", 0, start, pinned=True)]
    machines = [saw, Machine("Mill", [1, 2], [2, 9], 1)]
    return Instance.from_parts(jobs, machines, kept=Kept(0, placements))


@pytest.mark.parametrize("worker", [(), "Ann"])
@pytest.mark.parametrize(("pin", "first", "rush"), [(9, 1, 0), (8, 0, 0), (6, 0, 8)])
def test_work_goes_before_a_pin_if_it_fits_and_its_predecessor_hurries(worker, pin, first, rush):
    assert most_punctual(pinned_shop(pin, worker)) == [(1, first), (0, pin), (0, rush)]


def test_a_pin_that_cannot_be_kept_is_refused_with_its_cause():
    with pytest.raises(
        ValueError, match=r"pinned to 3 .* is 4 on Saw, after its predecessor, job A"
    ):
        EnergyJobShop(pinned_shop(3))


def test_the_cap_does_not_apply_to_what_is_recorded():
    both = [Placement(name, 0, "Saw", 0, 0, end=2) for name in "AB"]
    shop = with_rush_order(QUEUE).replace(kept=Kept(2, both), site=Site(1, power_cap=3.5))
    assert most_punctual(shop, "modwwo")[-1] == (0, 2)


def test_a_recorded_operation_does_not_deteriorate():
    jobs = [job(name, Option("Saw", 4, deterioration=0.5)) for name in "AB"]
    shop = Instance.from_parts(
        jobs, MACHINES, kept=Kept(6, [Placement("A", 0, "Saw", 0, 2, end=5)])
    )
    schedule = EnergyJobShop(shop).decode([0, 0, 0, 1])
    assert [o[3:] for o in schedule.operations] == [(2, 5), (6, 13)]
    assert schedule.violations() == []


@pytest.mark.parametrize("seed", range(24))
def test_any_vector_of_a_mixed_shop_keeps_the_reports_the_freeze_and_the_pins(seed, tmp_path):
    parts = ("reports", "vanished", "freeze") if seed % 3 else ("freeze", "pins")
    _, rows, shop = replanned(seed, tmp_path, parts)
    schedule = any_plan(problem_of(shop, seed), seed)
    assert schedule.violations() == []
    save_schedule(schedule, path := tmp_path / "new.json")
    assert check_schedule(shop, path).violations == []
    names = ((shop.job_names[j], shop.operation_name(j, i)) for j, i in shop.places())
    found = dict(zip(names, schedule.operations, strict=True))
    for row in (row for row in rows if (row["job"], row["operation"]) in found):
        operation = found[row["job"], row["operation"]]
        assert row["actual start"] in ("", operation.start)
        assert row["actual end"] in ("", operation.end)
        assert not row["pinned"] or operation.start == pytest.approx(float(row["start"]))


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_in_which_nothing_has_changed_is_still_valid(seed, tmp_path):
    plan, _, shop = replanned(seed, tmp_path, ("freeze", "pins"))
    assert replace(plan, instance=shop).violations() == []


def test_a_person_who_fits_two_options_on_a_machine_keeps_the_one_that_was_planned():
    for seed in range(150):
        plan = any_plan(EnergyJobShop(mixed_shop(seed, ["people", "pools", "crews"])), seed)
        shop = keep_schedule(plan.instance, plan, plan.makespan + 1)
        again = any_plan(EnergyJobShop(shop), 0)
        assert np.allclose(again.operations, plan.operations), seed
