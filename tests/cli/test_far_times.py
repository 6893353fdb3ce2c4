"""Huge times and tiny periods give a plan or a clear refusal."""

from datetime import datetime
from pathlib import Path

import pytest

from pymoo_wwo import Downtime, Instance, Job, Machine, Option, Series, Step, Units
from pymoo_wwo.io import save_instance
from pymoo_wwo.plotting.curves import rate_steps

SOLVE = ["solve", "shop.json", "--algorithm", "modwwo", "--generations", "2", "--out", "plan"]


def save_shop(hours=4, lag=0, speeds=(1,), downtime=(), prices=None, **dates):
    job = Job("A", [Step(Option("Saw", 1), lag=lag), Step(Option("Saw", hours))], **dates)
    saw = Machine("Saw", speeds, [speed**2 for speed in speeds], downtime=downtime)
    units = Units("h", "kW", start=datetime(2027, 5, 3, 6))
    save_instance(Instance.from_parts([job], [saw], units=units, prices=prices), "shop.json")


@pytest.mark.parametrize(
    ("shop", "cause"),
    [
        ({"hours": 1e9}, "job A operation 1 would end after the year 9999"),
        ({"lag": 1e9}, "job A operation 1 would end after the year 9999"),
        ({"release": 1e20}, "job A operation 0 would end after the year 9999"),
        ({"downtime": [Downtime(0, 1e-6, every=2e-6)]}, "come back more than 100,000 times"),
        ({"hours": 1e7, "downtime": [Downtime(16, 24, every=24)]}, "about 10,000,001 h"),
    ],
)
def test_a_plan_that_could_not_be_written_is_refused_before_the_search(command, shop, cause):
    save_shop(**shop)
    assert cause in command(*SOLVE, status=2)
    assert not Path("plan").exists()


def test_a_time_past_the_calendar_that_only_the_search_finds_is_named(command):
    save_shop(hours=1e7, speeds=(1, 0.01))
    output = command(*SOLVE, "--pick", "least-energy", status=2)
    assert "has no date in the years 1 to 9999" in output and "its front is in plan" in output


def test_a_due_date_or_a_deadline_past_the_calendar_is_shown_as_a_number(command):
    save_shop(due=-1e9)
    output = command(*SOLVE, "--deadline", "1e12")
    assert "within deadline 1e+12 h)" in output and "(due -1,000,000,000 h, ends 2027" in output


def test_a_tariff_with_a_tiny_period_is_billed_and_drawn_as_its_mean(command):
    prices = Series([0, 1e-6, 2e-6], [0.1, 0.3], every=2e-6, unit="EUR")
    times, values = rate_steps(prices, 5)
    assert times.tolist() == [0, 1e-6, 2e-6, 5] and values == pytest.approx([0.1, 0.3, 0.2])
    save_shop(prices=prices)
    assert "Bill 1" in command(*SOLVE)
    assert Path("plan/report.html").stat().st_size < 100_000
