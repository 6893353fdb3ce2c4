"""Files that earlier releases wrote must keep opening. Never regenerate those in stored/."""

import csv

import pytest

from pymoo_wwo import Front, load_instance
from pymoo_wwo.io import check_schedule
from pymoo_wwo.study import load_study
from tests.bakery import bakery
from tests.helpers import ROOT, WORKSHOP

V1 = ROOT / "tests" / "stored" / "v1"
V2 = ROOT / "tests" / "stored" / "v2"


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_a_version_1_instance_result_and_schedules_open():
    instance = load_instance(V1 / "instance.json")
    tables = load_instance(WORKSHOP / "operations.csv", machines=WORKSHOP / "machines.csv")
    assert instance == tables.replace(units=None)
    front = Front.load(V1)
    assert front.problem.instance == instance
    expected = [[float(row["energy"]), float(row["makespan"])] for row in rows(V1 / "front.csv")]
    assert front.F.tolist() == expected
    for name in ("schedule.csv", "schedule.json"):
        check = check_schedule(instance, V1 / name)
        assert check.violations == []
        assert check.schedule.energy == pytest.approx(front.pick().energy)


def test_a_version_1_study_opens():
    study, expected = load_study(V1 / "study"), rows(V1 / "study" / "runs.csv")
    assert len(study.rows) == len(expected) == 2
    for row, stored in zip(study.rows, expected, strict=True):
        assert (row["algorithm"], row["evaluations"]) == (
            stored["algorithm"],
            int(stored["evaluations"]),
        )
        assert row["hypervolume"] == pytest.approx(float(stored["hypervolume"]))


def assert_opens_to_its_schedules(folder):
    """The result must decode to the starts and ends in the schedules.csv beside it."""
    front = Front.load(folder)
    schedules = [front.problem.decode(x) for x in front.X]
    times = [time for plan in schedules for operation in plan.operations for time in operation[3:]]
    stored = [float(row[key]) for row in rows(folder / "schedules.csv") for key in ("start", "end")]
    assert times == pytest.approx(stored)
    assert not any(schedule.violations() for schedule in schedules)
    return front


def test_a_result_with_a_set_up_before_now_opens_and_is_saved_as_it_was(tmp_path):
    front = assert_opens_to_its_schedules(V2.with_name("v2-early-setup"))
    assert front.F[:, 1].tolist() == [255, 270]
    front.save(tmp_path / "again.npz")
    assert Front.load(tmp_path / "again.npz").F.tolist() == front.F.tolist()


def test_a_version_2_instance_result_and_schedules_open():
    instance, front = load_instance(V2 / "instance.json"), Front.load(V2)
    assert instance == front.problem.instance
    assert instance.replace(kept=None) == bakery() and instance.kept.now == 30
    expected = [[float(row["cost"]), float(row["tardiness"])] for row in rows(V2 / "front.csv")]
    assert front.F.tolist() == expected
    assert front.saving(front.pick()).amount == pytest.approx(15.485)
    for name in ("schedule.csv", "schedule.json"):
        check = check_schedule(instance, V2 / name, objectives=("cost", "tardiness"))
        assert check.violations == []
        assert check.schedule.values == pytest.approx(front.pick().values)
