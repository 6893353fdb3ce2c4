import os
import re
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from pymoo_wwo import EnergyJobShop, Front, Instance, Job, Machine, Option, Series, Step
from pymoo_wwo.cli import main
from pymoo_wwo.io import save_instance
from pymoo_wwo.study import coverage
from tests.bakery import bakery, order
from tests.test_stored import V2

QUICK = ["--algorithm", "modwwo", "--generations", "10", "--seed", "1", "--quiet"]


@pytest.fixture(autouse=True)
def shop(command, monkeypatch):
    """Drawing takes most of a small solve's time, and has its own tests."""
    monkeypatch.setattr("pymoo_wwo.cli.solve.write_views", lambda *_: None)
    save_instance(bakery(), "shop.json")


def test_a_plan_for_the_bill_states_its_saving_here_and_later(command):
    wish = ["--deadline", "2027-03-27 16:00"]
    output = command(
        "solve", "shop.json", *QUICK, "--objectives", "cost", "makespan", *wish, "--out", "a"
    )
    front = Front.load("a")
    chosen = front.pick(deadline=600)
    saving = front.saving(chosen, 600)
    assert saving.amount == saving.over.cost - chosen.cost > 0
    line = f"cost saved  {saving.amount:.2f} EUR ({saving.share:.1%})"
    assert line in output and line in command("pick", "a", *wish)
    assert "least cost within deadline 600 min" in output and "10 generations" in output
    assert "Checked: the schedule is valid" in output
    assert Path("a/front.csv").read_text().startswith("schedule,cost,makespan")
    bill = f"cost     {chosen.cost:.10g} EUR"
    assert bill in command("check", "shop.json", "a/schedule.json")
    assert bill in command(
        "check", "shop.json", "a/schedule.csv", "--objectives", "cost", "makespan"
    )
    assert "costs at most -5 EUR" in command("pick", "a", "--budget", "-5", status=1)

    command("solve", "shop.json", *QUICK, "--resume", "a", "--out", "b")
    resumed = Front.load("b")
    assert coverage(resumed, front) == coverage(resumed.price_blind, front.price_blind) == 1


def test_the_front_reaches_a_far_deadline(command):
    prices = Series(range(1001), [5 + hour % 2 for hour in range(998)] + [1, 1])
    jobs = [Job("A", [Step(Option("Oven", 2))])]
    save_instance(Instance.from_parts(jobs, [Machine("Oven", [1], [1])], prices=prices), "far.json")
    flags = ["--objectives", "cost", "makespan", "--deadline", "1000"]
    assert "Bill 2," in command("solve", "far.json", *QUICK[2:], *flags)


def test_prices_alone_give_the_bill_and_a_hint(command):
    output = command("solve", "shop.json", *QUICK, "--budget", "200kWh", "--out", "a")
    assert "fastest within budget 200 kWh" in output and "Bill " in output
    assert "add --objectives cost makespan" in output and "blind" not in output
    assert "counts in kW x min" in command("pick", "a", "--energy-budget", "12000")
    command(
        "solve",
        "shop.json",
        *QUICK,
        "--resume",
        "a",
        "--objectives",
        "carbon",
        "tardiness",
        "--out",
        "b",
    )
    assert "carbon-blind" in command("pick", "b", "--deadline", "10:00")


def test_planning_again_keeps_what_has_started(command):
    command("solve", "shop.json", *QUICK, "--pick", "fastest", "--out", "a")
    save_instance(bakery(order("Rush", 10, 20, "dark", due=0)), "rush.json")
    again = ["--keep", "a/schedule.csv", "--now", "2027-03-27 07:10"]
    output = command(
        "solve", "rush.json", *QUICK, *again, "--objectives", "energy", "tardiness", "--out", "b"
    )
    assert re.search(r"Rush by \d h( \d+ min)? \(due 2027-03-27 06:00", output)
    assert "is kept" in command("solve", "rush.json", *QUICK, "--resume", "b", "--out", "c")
    started = [(i, o) for i, o in enumerate(Front.load("a")[0].operations) if o.start < 70]
    assert f"Kept: {len(started)} operations" in output
    for schedule in Front.load("c"):
        assert all(schedule.operations[i] == pytest.approx(o) for i, o in started)
        assert sum(o.start < 70 for o in schedule.operations) == len(started)
    assert "is valid" in command("check", "rush.json", "c/schedule.csv", *again)
    assert "is not kept" in command(
        "check", "rush.json", "c/schedule.csv", *again[:3], "900", status=1
    )


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--keep", V2 / "schedule.csv"], "--keep and --now go together"),
        (["--now", "5"], "--keep and --now go together"),
        (["--keep", "a.csv", "--now", "5"], "a.csv: No such file"),
        (["--objectives", "costs", "makespan"], "Did you mean cost"),
        (["--deadline", "soon"], "--deadline: 'soon' is not a time"),
        (["--deadline", "04/05/2027"], "day or its month first"),
        (["--deadline", "2026-01-01"], "lies before time 0"),
        (["--deadline", "2027-03-29", "--objectives", "energy", "tardiness"], "not a date"),
        (["--budget", "5 kW"], "not an amount of energy, such as 500kWh"),
        (["--budget", "-5"], "at least 0"),
        (["--focus"], "--focus is for --algorithm plus"),
    ],
)
def test_a_bad_demand_is_refused_before_the_search(command, flags, cause):
    assert cause in command("solve", "shop.json", *QUICK, *flags, "--out", "a", status=2)
    assert not Path("a").exists()


def test_a_choice_that_fails_its_check_is_not_handed_out(command, monkeypatch):
    decode = EnergyJobShop.decode

    def faulty(problem, x):
        first, *rest = (schedule := decode(problem, x)).operations
        return replace(schedule, operations=(first._replace(end=first.end - 1), *rest))

    monkeypatch.setattr(EnergyJobShop, "decode", faulty)
    assert "fails its check" in command("solve", "shop.json", *QUICK, "--out", "a", status=1)
    assert Path("a/result.npz").exists() and not Path("a/schedule.csv").exists()


def test_an_oven_that_idles_from_its_first_operation_starts_late(command):
    jobs = [Job("A", [Step(Option("Oven", 2))]), Job("B", [Step(Option("Oven", 3))], release=9)]
    save_instance(Instance.from_parts(jobs, [Machine("Oven", [1], [10], 8)]), "oven.json")
    output = command(
        "solve", "oven.json", *QUICK, "--idle", "between_operations", "--pick", "fastest"
    )
    assert "Makespan 12, energy 50 " in output


def test_a_focused_plan_gets_a_proof(command, monkeypatch):
    monkeypatch.setattr("pymoo_wwo.choice.proof._N_CAPS", 1)
    output = command(
        "solve", "ft06", *QUICK[2:], "--deadline", "40", "--focus", "--bound", "--out", "a"
    )
    bound, gap = re.search(
        r"40 has less energy than ([\d.]+), .* at most ([\d.]+)%", output
    ).groups()
    assert (
        0 <= float(gap) - 100 * (Front.load("a").pick(deadline=40).energy / float(bound) - 1) < 0.11
    )


def test_a_plan_that_meets_its_bound_is_called_optimal(command):
    jobs = [Job("A", [Step(Option("Oven", 2))]), Job("B", [Step(Option("Oven", 3))])]
    save_instance(Instance.from_parts(jobs, [Machine("Oven", [1], [10], 8)]), "oven.json")
    output = command("solve", "oven.json", *QUICK, "--bound")
    assert "has less energy than 50, so this one is optimal." in output


@pytest.mark.parametrize("buffering", [1, -1])
def test_without_a_reader_all_is_saved_but_it_is_no_success(monkeypatch, buffering):
    def unread(*arguments):
        reading, writing = os.pipe()
        os.close(reading)
        with open(writing, "w", buffering) as pipe, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", pipe)
            return main(arguments)

    assert unread("solve", "shop.json", *QUICK, "--out", "a") == 1
    text = Path("a/schedule.csv").read_text()
    Path("bad.csv").write_text(text.replace("Oven", "Bowl"))
    assert unread("check", "shop.json", "bad.csv") == 1
