"""The command on shops with people, links and a site."""

import csv
import re
from dataclasses import replace
from pathlib import Path

import pytest

from pymoo_wwo import EnergyJobShop, Front, Instance, Job, Machine, Option, Step, Units, solve
from pymoo_wwo.algorithms.names import NAMES
from pymoo_wwo.io import save_instance
from pymoo_wwo.shop.site import DemandCharge, Site
from pymoo_wwo.study import coverage
from tests.staffed_shops import ALL, mixed_shop

QUICK = ["--generations", "5", "--seed", "1", "--quiet"]
PAPER = [*QUICK, "--algorithm", "nsga2"]


@pytest.fixture(autouse=True)
def undrawn(monkeypatch):
    """Drawing takes most of a small solve's time, and has its own tests."""
    monkeypatch.setattr("pymoo_wwo.cli.solve.write_views", lambda *_: None)


def people(folder, before):
    rows = csv.DictReader(Path(folder, "schedule.csv").read_text().splitlines())
    return [(row["start"], row["worker"]) for row in rows if float(row["start"]) < before]


@pytest.mark.parametrize("algorithm", NAMES)
def test_each_algorithm_plans_people_and_links(command, algorithm):
    save_instance(mixed_shop(1, ALL), "shop.json")
    flags = ["--algorithm", algorithm, "--objectives", "cost", "tardiness"]
    output = command("solve", "shop.json", *QUICK, *flags, "--out", "a")
    assert "Checked: the schedule is valid" in output and "  workers  " in output
    assert "The schedule is valid" in command("check", "shop.json", "a/plan.xlsx")


def test_a_staffed_plan_is_picked_from_resumed_and_kept(command):
    save_instance(shop := mixed_shop(2, ALL), "shop.json")
    command("solve", "shop.json", *PAPER, "--out", "a")
    command("pick", "a", "--pick", "fastest", "--out", "fast.xlsx")
    assert "The schedule is valid" in command("check", "shop.json", "fast.xlsx")
    assert "--rows is for a chart" in command("pick", "a", "--rows", "worker", status=2)
    command("solve", "shop.json", *PAPER, "--resume", "a", "--out", "b")
    assert coverage(Front.load("b"), Front.load("a")) == 1
    command("solve", "shop.json", *PAPER, "--keep", "a/plan.xlsx", "--now", "20", "--out", "c")
    assert people("c", 20) == people("a", 20) != []

    helper = replace(shop.resources[0], name="One more")
    save_instance(shop.replace(resources=[helper, *shop.resources]), "more.json")
    assert "Checked" in command("solve", "more.json", *PAPER, "--resume", "a", "--out", "d")
    save_instance(shop.replace(links=()), "chains.json")
    assert "other routes" in command("solve", "chains.json", *PAPER, "--resume", "a", status=2)


def ovens(cap=None):
    """Three ovens, each of which bakes for two hours at 20 kW or for one at 50 kW."""
    machines = [Machine(name, [1, 2], [20, 50], 0) for name in "XYZ"]
    jobs = [Job(f"for {name}", [Step(Option(name, 2))]) for name in "XYZ"]
    site = cap and Site(0.25, power_cap=cap)
    return Instance.from_parts(jobs, machines, units=Units("h", "kW"), site=site)


def test_the_peak_is_an_objective_without_any_site_flag(command):
    save_instance(ovens(), "shop.json")
    flags = ["--objectives", "peak", "makespan", "--budget", "0.05MW", "--out", "a"]
    output = command("solve", "shop.json", *QUICK, *flags)
    assert "Peak import 50 kW, as a mean over the metering interval of 0.25 h" in output
    assert Front.load("a").F[0].tolist() == [150, 1]
    assert "peak     50 kW (as a mean" in command("check", "shop.json", "a/plan.xlsx")


@pytest.mark.parametrize("algorithm", NAMES)
def test_no_reported_plan_passes_the_cap(command, algorithm):
    save_instance(ovens(45), "shop.json")
    command("solve", "shop.json", *QUICK, "--algorithm", algorithm, "--out", "a")
    assert all(plan.peak <= 45 + 1e-6 and not plan.violations() for plan in Front.load("a"))


@pytest.mark.parametrize("algorithm", ["plus", "nsga2", "modwwo"])
def test_a_cap_that_cannot_be_met_gives_the_cause_and_the_least_cap(command, algorithm):
    save_instance(ovens(15), "shop.json")
    output = command("solve", "shop.json", *QUICK, "--algorithm", algorithm, "--out", "a", status=1)
    assert "job for X operation 0 needs 20 kW" in output and not Path("a").exists()
    least = float(re.search(r"was found for is ([\d.]+) kW", output)[1])
    assert least == 20 if algorithm == "plus" else 20 <= least <= 60


def test_a_front_leaves_out_what_passes_the_cap():
    problem = EnergyJobShop(ovens(45), waiting=True)
    fast, slow = [1, 1, 1, 0, 1, 2, 0, 0, 0], solve(ovens(45), generations=5, seed=1).X[0]
    assert Front(problem, [fast, slow]).X.tolist() == [slow.tolist()]
    with pytest.raises(ValueError, match="keeps the import within the cap"):
        Front(problem, [fast])


def test_the_blind_plan_is_not_bound_by_the_cap_and_is_billed_by_the_site(tmp_path):
    shop = ovens().replace(site=Site(0.25, power_cap=45, demand_charges=[DemandCharge(3)]))
    solve(shop, objectives=("cost", "makespan"), generations=5, seed=1).save(tmp_path / "a.npz")
    front = Front.load(tmp_path / "a.npz")
    saving = front.saving(plan := front.pick("least-energy"))
    assert (plan.cost, saving.over.cost) == pytest.approx((3 * 20, 3 * 60))
    assert "passes the cap by 15 kW" in front.summary(plan)
