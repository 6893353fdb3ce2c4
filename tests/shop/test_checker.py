from dataclasses import replace

import numpy as np
import pytest

from pymoo_wwo import (
    Changeover,
    Downtime,
    EnergyJobShop,
    Instance,
    Job,
    Kept,
    Machine,
    Option,
    Placement,
    Schedule,
    Series,
    Step,
    Switching,
)
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.schedule import Operation
from tests.plants import random_genes, random_problem

NIGHTS = [Downtime(8, 24, every=24)]
SAW = Machine("Saw", [1, 2], [2, 6], 1, downtime=NIGHTS, changeovers=[Changeover("a", "b", 2)])
OVEN = Machine(
    "Oven", [1], [10], 4, downtime=NIGHTS, pausable=False, switching=Switching(1, 6, 1, 1)
)
SHOP = Instance.from_parts(
    [
        Job("A", [Step(Option("Saw", 2, 1), family="a", lag=1), Step(Option("Oven", 3))], due=9),
        Job("B", [Step(Option("Saw", 4), family="b"), Step(Option("Oven", 2))], due=29, weight=2),
    ],
    [SAW, OVEN],
    prices=Series([0, 6, 24], [1, 3], every=24),
)
PLAN = [
    Operation(0, 0, 0, 1, 3),
    Operation(0, 1, 0, 4, 7),
    Operation(1, 0, 0, 6, 26),
    Operation(1, 1, 0, 30, 32),
]


def stretched(shop, factor):
    """The same shop with all its times multiplied."""

    def times(part, *names):
        return replace(part, **{n: getattr(part, n) and getattr(part, n) * factor for n in names})

    def step(s):
        options = [times(option, "duration", "setup") for option in s.options]
        return Step(options, family=s.family, lag=s.lag * factor)

    def machine(m):
        return replace(
            m,
            changeovers=[times(c, "time") for c in m.changeovers],
            downtime=[times(d, "start", "end", "every") for d in m.downtime],
            switching=m.switching and times(m.switching, "on_time", "off_time"),
        )

    def series(s):
        return s and Series(
            np.multiply(s.times, factor), s.values, every=s.every and s.every * factor
        )

    return shop.replace(
        jobs=[replace(times(j, "release", "due"), steps=[*map(step, j.steps)]) for j in shop.jobs],
        machines=[*map(machine, shop.machines)],
        prices=series(shop.prices),
        carbon=series(shop.carbon),
        kept=shop.kept
        and Kept(shop.kept.now * factor, [times(p, "start") for p in shop.kept.placements]),
    )


@pytest.mark.parametrize("factor", [1, 1 / 60, 1234.567])
def test_the_second_reading_agrees_with_the_decoder(factor):
    for seed in range(100):
        model = random_problem(seed)
        shop = stretched(model.instance, factor)
        problem = EnergyJobShop(
            shop, model.idle, objectives=model.objectives, waiting=model.waiting
        )
        x, n = random_genes(model, np.random.default_rng(seed)), shop.n_operations
        if problem.waiting:
            x[2 * n :] = x[2 * n :] * (
                factor * problem._decoder.plant.ticks / model._decoder.plant.ticks
            )
        schedule = problem.decode(x)
        assert schedule.violations() == [], seed
        read = Schedule.from_operations(shop, schedule.operations, model.idle, model.objectives)
        assert read.values == pytest.approx(problem.evaluate(x), abs=1e-7 * factor), seed


def test_a_timeline_worked_out_by_hand():
    schedule = Schedule.from_operations(SHOP, PLAN)
    assert schedule.periods() == [
        (0, "setup", 0, 1, 1, 0),
        (0, "work", 1, 3, 2, 0),
        (0, "idle", 3, 4, 1, None),
        (0, "setup", 4, 6, 1, 2),
        (0, "work", 6, 8, 2, 2),
        (0, "work", 24, 26, 2, 2),
        (1, "off", 0, 3, 0, None),
        (1, "switching on", 3, 4, 6, None),
        (1, "work", 4, 7, 10, 1),
        (1, "switching off", 7, 8, 1, None),
        (1, "off", 24, 29, 0, None),
        (1, "switching on", 29, 30, 6, None),
        (1, "work", 30, 32, 10, 3),
        (1, "switching off", 48, 49, 1, None),
    ]
    assert (schedule.processing_energy, schedule.idle_energy, schedule.switching_energy) == (
        62,
        4,
        14,
    )
    assert schedule.operation_costs() == [4, 50, 16, 60]
    assert (schedule.energy, schedule.cost, schedule.carbon) == (80, 150, None)
    assert (schedule.peak_power, schedule.setup_times()) == (12, [1, 0, 2, 0])
    assert (schedule.late_jobs(), schedule.tardiness) == ([(1, 29, 32, 3)], 6)


def test_the_first_objective_decides_whether_a_gap_is_switched_off():
    shop = SHOP.replace(prices=Series([0, 24, 29, 99], [1, -9, 1]))
    for first, times_off in (("energy", 2), ("cost", 1)):
        periods = Schedule.from_operations(shop, PLAN, objectives=(first, "makespan")).periods()
        assert sum(period.kind == "switching off" for period in periods) == times_off


@pytest.mark.parametrize(
    ("index", "start", "end", "cause"),
    [
        (0, 0.5, 2.5, "needs 1 for its set-up, and has only 0.5 after time 0"),
        (1, 0.5, 3.5, "needs 1 for switching on"),
        (1, 3.5, 6.5, "the lag of 1 after the job's previous operation lasts until 4"),
        (1, 6, 25, "pauses for downtime at 8, but machine Oven is not pausable"),
        (2, 4, 8, "needs 2 for the changeover, and has only 1 after job A operation 0"),
        (2, 8, 28, "starts at 8, in the downtime of machine Saw from 8 to 24"),
        (2, 6, 27, "lasts 5 without its pauses"),
        (3, 30, 33, "ends at 33, in the downtime of machine Oven from 32 to 48"),
        (3, 1e15, 2e15, "look for a time that is far off"),
    ],
)
def test_each_broken_rule_is_named(index, start, end, cause):
    plan = [o._replace(start=start, end=end) if i == index else o for i, o in enumerate(PLAN)]
    with pytest.raises(ValueError, match=cause):
        Schedule.from_operations(SHOP, plan).validate()


def test_a_machine_may_be_switched_on_each_of_many_days():
    shop = Instance.from_parts([Job("A", [Step(Option("Oven", 3))] * 100)], [OVEN])
    plan = [Operation(0, 0, 0, 24 * day + 1, 24 * day + 4) for day in range(100)]
    assert Schedule.from_operations(shop, plan).energy == 100 * (6 + 30 + 1)


def test_a_misstated_bill_or_tardiness_is_named():
    schedule = Schedule.stating(SHOP, tuple(PLAN), "from_start", {"cost": 149, "tardiness": 3})
    assert schedule.violations() == [
        "the cost is stated as 149, but the times give 150",
        "the tardiness is stated as 3, but the times give 6",
    ]


def test_what_has_started_stays_and_the_rest_waits_for_now():
    shop = SHOP.replace(kept=Kept(5, [Placement("A", 0, "Saw", 1, 1)]))
    assert Schedule.from_operations(shop, PLAN).violations() == [
        "job A operation 0 is kept, so it must start at 1 on machine Saw at level 1",
        "job A operation 1 starts at 4, but is not kept, and it is now 5",
        "job B operation 0 starts at 6, so its set-up begins at 4, but it is now 5",
    ]


@pytest.mark.parametrize(
    ("culprit", "cause"),
    [
        (Placement("B", 0, "Saw", 0, 2), "overlap on machine Saw"),
        (Placement("B", 0, "Saw", 0, 4), "the changeover"),
        (Placement("B", 0, "Saw", 0, 9), "in the downtime"),
        (Placement("A", 1, "Oven", 0, 3), "the lag"),
        (Placement("A", 1, "Oven", 0, 6), "not pausable"),
    ],
)
def test_a_kept_plan_that_contradicts_the_shop_is_refused(culprit, cause):
    shop = SHOP.replace(kept=Kept(10, [Placement("A", 0, "Saw", 0, 1), culprit]))
    with pytest.raises(ShopError, match=cause) as refusal:
        EnergyJobShop(shop)
    assert refusal.value.parts[-1] is culprit
