"""The checker against a slow reference, on decoded plans and on plans that are edited at random."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from pymoo_wwo import DemandCharge, EnergyJobShop, Kept, Placement, Schedule, Series, Site
from pymoo_wwo.operators import DispatchSampling
from pymoo_wwo.shop.checker.bookings import booking_of
from pymoo_wwo.shop.checker.duties import Duties
from tests.site_reference import TICK, added
from tests.staffed_reference import BrokenRuleError, judge
from tests.staffed_shops import ALL, mixed_shop

SITE = Site(
    2,
    offset=0.5,
    solar=Series([0, 6, 18, 24], [0, 7, 0], every=24),
    base_load=2,
    feed_in=1.5,
    surcharge=Series([0, 30, 40], [0.5, 1]),
    demand_charges=[DemandCharge(3, 5)],
)


def decoded(shop, seed):
    problem = EnergyJobShop(shop, waiting=False)
    (x,) = DispatchSampling().do(problem, 1, random_state=np.random.default_rng(seed)).get("X")
    return problem.decode(x)


def edited(schedule, rng):
    """One operation moves or gets another person. Mostly, its end is then made to fit."""
    shop, operations = schedule.instance, list(schedule.operations)
    assignments, i = list(schedule.assignments), rng.randrange(len(operations))
    if rng.random() < 0.3:
        field = rng.choice(["workers", "setup_workers"])
        people = (*getattr(assignments[i], field)[1:], rng.randrange(4))
        assignments[i] = assignments[i]._replace(**{field: people})
    else:
        start = max(operations[i].start + rng.choice([-5, -2, -1, 1, 2, 3, 24]), 0)
        operations[i] = operations[i]._replace(start=start)
    booking = booking_of(shop, shop.place_of(i), operations[i], assignments[i])
    end = Duties(shop).of(booking.machine, booking.crew).after(booking.start, booking.duration)
    operations[i] = operations[i]._replace(end=min(end, 400) + rng.choice([-1, 1, *[0] * 12]))
    return operations, assignments


def compare(schedule):
    """The rule that a schedule breaks, if any, once both have been found to agree."""
    try:
        power, load, tardiness = judge(schedule)
    except BrokenRuleError as rule:
        assert schedule.violations(), rule
        return str(rule)
    assert schedule.violations() == []
    assert (schedule.energy, schedule.tardiness) == pytest.approx((power.total(), tardiness))
    by_tick = {round(t / TICK) + k: power[t] for t in power for k in range(round(1 / TICK))}
    expected = added(schedule.instance, by_tick)
    assert [*schedule.bill, 0, schedule.peak] == pytest.approx(list(expected.values()))
    busy = [row.busy for row in schedule.utilisation() if row.kind != "machine"]
    resources = schedule.instance.resources
    assert busy == [sum(load[key] for key in load if key[0] is who) for who in resources]
    return None


def test_the_checker_agrees_with_a_slow_reference():
    verdicts = Counter()
    for seed in range(14):
        rng, shop = random.Random(seed), mixed_shop(seed, ALL if seed % 2 else None)
        plan, shop = decoded(shop, seed), shop.replace(site=SITE)
        rules = rng.choice(["from_start", "between_operations"]), ("cost", "makespan")
        timetables = [(plan.operations, plan.assignments), *(edited(plan, rng) for _ in range(10))]
        found = [compare(Schedule.from_operations(shop, o, *rules, a)) for o, a in timetables]
        assert found[0] is None
        strict = shop.replace(machines=[replace(m, pausable=False) for m in shop.machines])
        verdicts.update(
            [
                *found,
                compare(
                    Schedule.from_operations(strict, plan.operations, *rules, plan.assignments)
                ),
            ]
        )
    rules = {"crew", "skill", "room", "times", "pause", "release", "machine", "link", "count"}
    assert verdicts.keys() == {None, *rules}


@pytest.mark.parametrize("seed", range(12))
def test_what_has_started_keeps_its_times_and_its_people(seed):
    shop = mixed_shop(seed)
    plan, placements = decoded(shop, seed), []
    for (j, i), o, a in zip(shop.places(), plan.operations, plan.assignments, strict=True):
        workers, setters = ([shop.resources[k].name for k in people] for people in a[1:])
        where = shop.job_names[j], i, shop.machine_names[o.machine], o.level, o.start
        placements.append(Placement(*where, workers=workers, setup_workers=setters))
    now = plan.makespan // 3
    again = decoded(shop.replace(kept=Kept(now, placements)), seed + 1)
    assert again.violations() == []
    judge(again)
    for i, operation in enumerate(plan.operations):
        if operation.start < now:
            assert again.operations[i] == operation
            assert again.assignments[i].workers == plan.assignments[i].workers
