"""The command on shops with people, links and a site."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

from pymoo_wwo import Front
from pymoo_wwo.algorithms.names import NAMES
from pymoo_wwo.io import save_instance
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
