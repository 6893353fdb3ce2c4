import json
from datetime import datetime

import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Front, Instance, Job, Machine, Option, Series, Step, Units
from pymoo_wwo.io.result_file import write_archive
from tests.helpers import ROOT
from tests.plants import ticks_of

LEVELS = [(10, 100), (12, 60), (20, 50), (15, 70), (30, 45)]


@pytest.fixture
def front():
    instance = Instance([[(0, 1)]], measured=[[LEVELS]], idle_power=[2], release=[5])
    return Front(EnergyJobShop(instance), [[level, 0] for level in (4, 3, 2, 1, 0, 0)])


@pytest.mark.parametrize(
    ("demand", "makespan"),
    [
        ({}, 17),
        ({"rule": "fastest"}, 15),
        ({"rule": "least-energy"}, 35),
        ({"deadline": 25}, 25),
        ({"deadline": 24.9}, 17),
        ({"energy_budget": 60}, 25),
        ({"rule": "fastest", "deadline": 30}, 15),
    ],
)
def test_each_rule_picks_its_schedule(front, demand, makespan):
    assert len(front) == 4
    assert front.pick(**demand).makespan == makespan


@pytest.mark.parametrize(
    ("demand", "message"),
    [
        ({"deadline": 14}, "the fastest has makespan 15 and energy 110"),
        ({"energy_budget": 50}, "the nearest has makespan 35 and energy 55"),
        ({"deadline": 20, "energy_budget": 60}, "the nearest has makespan 17 and energy 70"),
        ({"deadline": float("nan")}, "finite number"),
        ({"rule": "best"}, "rule must be"),
    ],
)
def test_an_impossible_demand_names_the_nearest_schedule(front, demand, message):
    with pytest.raises(ValueError, match=message):
        front.pick(**demand)


def test_the_summary_says_what_the_choice_buys(front):
    summary = front.summary(front.pick())
    assert "energy 70 (processing 60, idle 10)" in summary
    assert "energy saved  40 (36.4%): processing 40, idle 0" in summary
    assert "time added    2 (13.3%)" in summary


def test_a_saved_front_opens_whole(front, tmp_path):
    front.save(tmp_path / "front.npz")
    assert list(Front.load(tmp_path / "front.npz")) == list(front)
    with np.load(tmp_path / "front.npz") as archive:
        assert (archive["F"] == front.F).all()
        about = json.loads(archive["about"].tobytes())
    write_archive(tmp_path / "newer.npz", {**about, "version": 99}, X=front.X)
    with pytest.raises(ValueError, match="version is 99"):
        Front.load(tmp_path / "newer.npz")


def test_a_damaged_result_is_named(write):
    whole = (ROOT / "tests" / "stored" / "v1" / "result.npz").read_bytes()
    with pytest.raises(ValueError, match=r"cut\.npz: this is not a whole"):
        Front.load(write(whole[:200], "cut.npz"))


@pytest.fixture
def priced():
    """An oven that is cheapest if it waits two hours, when its job is late."""
    shop = Instance.from_parts(
        [Job("Loaf", [Step(Option("Oven", 60))], due=90)],
        [Machine("Oven", [1, 2], [6, 24])],
        units=Units("min", "kW", start=datetime(2027, 3, 8, 6)),
        prices=Series([0, 120, 150], [0.5 / 60, -1.5 / 60], unit="EUR"),
    )
    problem = EnergyJobShop(shop, objectives=("cost", "tardiness"))
    blind = Front(EnergyJobShop(shop, objectives=("energy", "tardiness")), [[0, 0], [1, 0]])
    wait = 120 * ticks_of(problem)
    return Front(problem, [[0, 0, 0], [1, 0, 0], [1, 0, wait]], price_blind=blind)


def test_limits_apply_to_the_problems_own_objectives(priced):
    assert priced.F.tolist() == [[3, 0], [-18, 60]]
    assert priced.pick(deadline=0).values == (3, 0)
    assert priced.pick(budget=-18).values == priced.pick(energy_budget=0).values == (-18, 60)
    with pytest.raises(ValueError, match="costs at most -19 EUR; the nearest has tardiness 60 min"):
        priced.pick(budget=-19)
    with pytest.raises(ValueError, match="an amount and not a date"):
        priced.pick(deadline=datetime(2027, 3, 9))


def test_the_summary_has_units_the_clock_late_jobs_and_the_saving(priced, tmp_path):
    priced.save(tmp_path / "front.npz")
    front = Front.load(tmp_path / "front.npz")
    assert front.summary(front[1]).splitlines() == [
        "Makespan 2 h 30 min, energy 12 kWh (processing 12, idle 0).",
        "Time 0 is 2027-03-08 06:00; the work ends 2027-03-08 08:30.",
        "Bill -18.00 EUR, peak power 24 kW.",
        "Late: 1 of 1 job, tardiness 1 h.",
        "  Loaf by 1 h (due 2027-03-08 07:30, ends 2027-03-08 08:30)",
        "Bottleneck: machine Oven, busy for 20% of the time on duty until the work ends.",
        "Against the most punctual schedule (tardiness 0 min, cost 3.00 EUR):",
        "  cost saved       21.00 EUR (700.0%)",
        "  tardiness added  1 h",
        "Against the best price-blind plan at the same deadline "
        "(tardiness 0 min, energy 6 kWh, cost 3.00 EUR):",
        "  cost saved  21.00 EUR (700.0%)",
        "  peak raised  18 kW, from 6 kW to 24 kW, as a mean over the metering interval of 15 min",
        "  If you pay for the peak, add --demand-charge. To limit it, add --power-cap.",
    ]
    overrun = front.problem.decode([0, 0, 120 * ticks_of(front.problem)])
    assert "prices end at 2027-03-08 08:30, and the schedule runs 30 min" in front.summary(overrun)


def test_there_is_no_saving_without_a_blind_plan_in_time(priced):
    shop = priced.problem.instance
    slow = Front(EnergyJobShop(shop), [[0, 0]])
    problem = EnergyJobShop(shop, objectives=("cost", "makespan"))
    front = Front(problem, [[1, 0, 0]], price_blind=slow)
    assert front.saving(front[0]) is None
    assert "nearest price-blind plan, as none was found at the same" in front.summary(front[0])
    assert front.saving(front[0], datetime(2027, 3, 8, 7)).amount == pytest.approx(-3)
    with pytest.raises(ValueError, match="energy against tardiness"):
        Front(priced.problem, priced.X, price_blind=slow)
