"""What links, workers and tools add to the bound."""

import math

import pytest

from pymoo_wwo import (
    Downtime,
    EnergyJobShop,
    Instance,
    Job,
    Link,
    Machine,
    Option,
    Resource,
    Shift,
    Site,
    Step,
    lower_bound,
)
from pymoo_wwo.bound import lagrangian


def saws(**rules):
    """An hour of base time takes 1 unit of energy slowly, and 2 in half the time."""
    return [Machine(name, [1, 2], [1, 4], 0, **rules) for name in "ABCD"]


def side_by_side(needs, resources, machines=None, **parts):
    """Jobs of 4 hours, each on a machine of its own."""
    jobs = [Job(k, [Step(Option(k, 4, **own))]) for k, own in zip("ABCD", needs, strict=False)]
    return Instance.from_parts(jobs, machines or saws(), resources=resources, **parts)


def bounds(shop, caps, rel=2e-3):
    return pytest.approx(lower_bound(EnergyJobShop(shop), caps).tolist(), rel=rel)


@pytest.mark.parametrize(
    ("needs", "count"),
    [({"worker": "R"}, 2), ({"worker": "R", "crew": 0.5}, 1), ({"tools": "R"}, 2)],
)
def test_a_pool_or_a_tool_that_is_short_costs_time_and_then_energy(needs, count):
    assert bounds(side_by_side([{}] * 4, []), [2, 4]) == [32, 16]
    shop = side_by_side([needs] * 4, [Resource("R", count)])
    assert bounds(shop, [3.9, 4, 6, 8]) == [math.inf, 32, 24, 16]


def test_the_linear_programme_alone_counts_the_workload(monkeypatch):
    monkeypatch.setattr(lagrangian, "_WORK", 0)
    assert bounds(side_by_side([{"worker": "Ann"}] * 2, []), [6]) == [12]


def test_skills_that_share_a_person_are_counted_together():
    staff = [Resource("Ann", skills=["turn"]), Resource("Bob", skills=["turn", "mill"])]
    staff += [Resource("Cy", skills=["mill"]), Resource("Pool", 9)]
    needs = [{"worker": "turn", "crew": 2}, {"worker": "mill", "crew": 2}, {"worker": "Pool"}]
    assert bounds(side_by_side(needs, staff), [2.6, 4]) == [math.inf, 16]


def test_only_the_time_counts_in_which_workers_and_machines_are_on_duty():
    shifts = [Shift(0, 2, 24), Shift(2, 4, 24, count=1)]
    pool = Resource("Pool", 2, shifts=shifts, downtime=[Downtime(24, 25)])
    machines = saws(downtime=[Downtime(3, 4)])
    shop = side_by_side([{"worker": "Pool"}] * 4, [pool], machines)
    # It has 5 hours on the first day, then 2 until 26, and 1 in each further hour.
    assert bounds(shop, [26.9, 27, 28]) == [math.inf, 32, 30]


def test_a_setter_may_work_long_before_the_release():
    step = Step(Option("A", 4, 2, setup_worker="Sam"))
    sam = Resource("Sam", shifts=[Shift(0, 2, 100)])
    shop = Instance.from_parts([Job("J", [step], release=50)], saws(), resources=[sam])
    assert bounds(shop, [54]) == [4]


def test_branches_run_side_by_side_in_whatever_order_they_are_listed():
    steps = [Step(Option(k, 4)) for k in "ABC"]
    links = [Link(("J", "1"), ("J", "0")), Link(("J", "2"), ("J", "0"))]
    shop = Instance.from_parts([Job("J", steps)], saws(), links=links)
    assert bounds(shop, [3.9, 4, 8], rel=0.01) == [math.inf, 24, 12]


def test_a_link_between_two_chains_has_its_price():
    links = [Link(before, after) for before in "AB" for after in "CD"]
    jobs = [Job(k, [Step(Option(k, 4))]) for k in "ABCD"]
    # Either chain alone would hurry on its cheaper machine, but then A and D are both slow.
    machines = [Machine(k, [1, 2], [1, 9 if k in "AD" else 3], 0) for k in "ABCD"]
    shop = Instance.from_parts(jobs, machines, links=links)
    assert bounds(shop, [6], rel=0.03) == [16 + 14 + 2]


def test_deterioration_may_fill_a_gap_for_less_than_idling_would():
    frugal = Machine("A", [1], [1], 5)
    jobs = [
        Job("Worn", [Step(Option("A", 1, deterioration=8))]),
        Job("First", [Step(Option("A", 1))]),
        Job("Last", [Step(Option("A", 1))], release=10),
    ]
    # In the order First, Worn, Last the machine never idles, and uses 11.
    assert bounds(Instance.from_parts(jobs, [frugal]), [11], rel=0.02) == [11]


def test_a_site_is_left_out():
    assert bounds(side_by_side([{}], [], site=Site(1, solar=9, power_cap=9)), [4]) == [4]
