"""The checker's metering and bill: by hand, against a slow reference, and against eeco."""

import random
from collections import Counter
from itertools import accumulate

import numpy as np
import pytest

from pymoo_wwo import DemandCharge, Instance, Job, Machine, Option, Series, Shift, Site, Step
from pymoo_wwo.shop.machine import Switching
from pymoo_wwo.shop.readouts import measures_of
from pymoo_wwo.shop.schedule import Operation, Schedule
from pymoo_wwo.shop.series import sum_of
from tests.site_reference import TICK, added, intervals, value_at


def plan(site, *runs, objective="energy", **parts):
    """Each run is a start, an end and a power, on a machine of its own."""
    jobs = [Job(k, [Step(Option(k, end - start))]) for k, (start, end, _) in enumerate(runs)]
    machines = [Machine(k, [1], [run[2]], 0) for k, run in enumerate(runs)]
    shop = Instance.from_parts(jobs, machines, site=site, **parts)
    operations = [Operation(k, k, 0, *run[:2]) for k, run in enumerate(runs)]
    return Schedule.from_operations(shop, operations, objectives=(objective, "makespan"))


def random_series(rng, low, high):
    steps = [TICK * rng.randint(1, 12) for _ in range(rng.randint(1, 6))]
    times = list(accumulate(steps, initial=-rng.choice([0, 0, TICK, 5])))
    every = sum(steps[-rng.randint(1, len(steps)) :]) if times[-1] <= 0 or rng.random() < 0.5 else 0
    return Series(times, [rng.uniform(low, high) for _ in steps], every=every or None)


def random_plan(seed, meter=None):
    """Prices may be negative, and export may earn more than import costs."""
    rng = random.Random(seed)
    site = Site(
        meter or rng.choice([0.25, 1, 1.5]),
        offset=TICK * rng.randint(0, 5),
        solar=random_series(rng, 0, 40),
        base_load=random_series(rng, 0, 15),
        feed_in=random_series(rng, -0.1, 0.6),
        surcharge=random_series(rng, 0, 0.1),
        demand_charges=[
            DemandCharge(3, rng.choice([0, 20])),
            DemandCharge(2, hours=[Shift(1, 2.5, 4), Shift(11, 12)]),
        ],
    )
    ticks = [(rng.randint(0, 60), rng.randint(1, 30), rng.uniform(1, 20)) for _ in range(5)]
    power = Counter()
    for first, count, level in ticks:
        power.update(dict.fromkeys(range(first, first + count), level))
    runs = [(first * TICK, (first + count) * TICK, level) for first, count, level in ticks]
    prices, carbon = random_series(rng, -0.3, 0.4), random_series(rng, 0, 1)
    return plan(site, *runs, prices=prices, carbon=carbon), power


def test_the_bill_is_what_the_plan_adds():
    site = Site(
        1,
        solar=Series([0, 1, 2], [10, 0]),
        base_load=4,
        feed_in=0.05,
        surcharge=0.1,
        demand_charges=[DemandCharge(2, paid=5)],
    )
    schedule = plan(site, (0, 1.5, 8), prices=Series([0, 1], [0.2], unit="EUR"))
    assert schedule.site_load().net.tolist() == [2, 8]
    assert schedule.site_load(until=3).net.tolist() == [2, 8, 4]
    assert schedule.bill == pytest.approx((6 * 0.2, 6 * 0.1, 2 * 3, 6 * 0.05))
    assert schedule.cost == pytest.approx(8.1)
    assert schedule.operation_costs() == pytest.approx([2.1])
    assert (schedule.peak, schedule.billed_peak, schedule.solar_share) == (8, 8, 0.5)


@pytest.mark.parametrize("seed", range(40))
def test_the_bill_agrees_with_a_slow_reference(seed):
    schedule, power = random_plan(seed)
    found = [*schedule.bill, schedule.carbon, schedule.peak]
    assert found == pytest.approx(list(added(schedule.instance, power).values()), abs=1e-9)
    assert sum(schedule.operation_costs()) + schedule.bill.demand_charge == pytest.approx(
        schedule.cost
    )


def test_the_bill_agrees_with_eeco():
    costs = pytest.importorskip("eeco.costs")
    for seed in range(8):
        schedule, power = random_plan(seed, meter=0.25)
        rows = intervals(schedule.instance, power)
        column = {name: np.array([row[name] for row in rows]) for name in rows[0]}
        in_hours = (abs(column["start"] % 4 - 1.6) < 0.7) | (column["start"] // 1 == 11)
        rates = {
            "energy_spot": column["prices"],
            "energy_fees": column["surcharge"],
            "export_roof": column["feed_in"],
            "demand_always": np.full(len(rows), 3.0),
            "demand_hours": 2.0 * in_hours,
        }
        charges = {f"electric_{name}_20270308_20270309_0": rate for name, rate in rates.items()}
        paid = schedule.instance.site.demand_charges[0].paid
        before = {key: {"demand": paid * ("always" in key)} for key in charges}
        before = {key: row | {"cost": 3 * row["demand"]} for key, row in before.items()}
        bills = []
        for machines in (column["machines"], 0):
            net = machines + column["base_load"] - column["solar"]
            flows = {"electric": {"imports": np.maximum(net, 0), "exports": np.maximum(-net, 0)}}
            bills.append(costs.calculate_cost(charges, flows, prev_demand_dict=before)[0])
        assert schedule.cost == pytest.approx(bills[0] - bills[1])


def test_a_cap_concerns_the_mean_over_an_interval():
    site = Site(1, base_load=1, power_cap=6)
    burst = plan(site, (0.5, 1, 10), objective="peak")
    assert (burst.values, burst.peak_power, burst.violations()) == ((6, 1), 10, [])
    assert plan(site, (1, 3, 7), (2, 3, 1)).violations() == [
        "the site imports 9 as a mean over the metering interval from 2 to 3, which is 3 above "
        "the cap of 6; all 2 intervals from 1 to 3 pass it"
    ]


def test_intervals_after_the_last_draw_do_not_count():
    site = Site(0.1, base_load=Series([0, 0.3, 1], [0, 50]), power_cap=6)
    schedule = plan(site, (0, 0.1 + 0.2, 5))
    assert schedule.violations() == [] and schedule.peak == pytest.approx(5)


def test_a_misstated_peak_is_a_violation():
    right = plan(Site(1), (0, 1, 5))
    wrong = Schedule.stating(
        right.instance, right.operations, right.idle, {"peak": 4, "makespan": 1}
    )
    assert wrong.violations() == ["the peak is stated as 4, but the times give 5"]


def test_each_objective_needs_its_data():
    assert plan(None, (0, 1, 5)).peak is None and plan(Site(1), (0, 1, 5)).cost is None
    with pytest.raises(ValueError, match="peak needs a site"):
        plan(None, (0, 1, 5), objective="peak")
    charged = plan(Site(1, demand_charges=[DemandCharge(2)]), (0, 1, 5), objective="cost")
    assert charged.cost == 10 and {"cost", "peak"} <= measures_of(charged.instance).keys()


@pytest.mark.parametrize(("surcharge", "switchings"), [(0, 1), (2, 2)])
def test_the_import_price_alone_decides_on_switching_off(surcharge, switchings):
    shop = Instance.from_parts(
        [Job("A", [Step(Option("M", 1))] * 2)],
        [Machine("M", [1], [5], 1, switching=Switching(0, 2))],
        prices=Series([0, 9, 20], [-1, 1]),
        site=Site(1, surcharge=surcharge, solar=100),
    )
    operations = [Operation(0, 0, 0, 0, 1), Operation(0, 0, 0, 9, 10)]
    schedule = Schedule.from_operations(shop, operations, objectives=("cost", "makespan"))
    assert schedule.switching_energy == 2 * switchings
    assert schedule.site_load().machines.sum() == schedule.energy


@pytest.mark.parametrize("seed", range(30))
def test_a_sum_of_series_holds_at_all_times(seed):
    rng = random.Random(seed)
    first, second = random_series(rng, -1, 1), random_series(rng, -1, 1)
    total, times = sum_of(first, second), np.arange(0, 80, TICK)
    expected = [value_at(first, time) + value_at(second, time) for time in times]
    assert [value_at(total, time) for time in times] == pytest.approx(expected)
