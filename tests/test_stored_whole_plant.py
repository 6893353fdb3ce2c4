"""A shop with links, people, tools and a site, as it was first stored. Never regenerate it."""

import pytest

from pymoo_wwo import Front, load_instance
from tests.helpers import ROOT
from tests.test_stored import assert_opens_to_its_schedules, rows

V4 = ROOT / "tests" / "stored" / "v4"


def test_a_version_3_instance_and_a_version_4_result_open():
    instance, front = load_instance(V4 / "instance.json"), Front.load(V4)
    assert instance == front.problem.instance
    assert {"links", "workers", "tools", "site"} <= instance.features
    assert dict(front.problem.instance.jobs[0].details) == {"customer": "Acme"}
    assert front.X.shape[1] == 4 * instance.n_operations
    expected = [[float(row["cost"]), float(row["makespan"])] for row in rows(V4 / "front.csv")]
    assert front.F.tolist() == expected
    for x, (cost, _) in zip(front.X, expected, strict=True):
        schedule = front.problem.decode(x)
        assert schedule.violations() == [] and schedule.bill.total == pytest.approx(cost)


def test_a_result_with_reports_a_freeze_and_pins_opens():
    shop = assert_opens_to_its_schedules(V4 / "reports").problem.instance
    assert "recorded operations" in shop.features and shop.frozen and shop.pinned
    assert shop.kept.families and not shop.kept.early_setups


def test_a_result_with_deterioration_opens():
    shop = assert_opens_to_its_schedules(V4 / "deterioration").problem.instance
    assert "deterioration" in shop.features


def test_a_result_opens_to_its_plan_with_the_fewest_changes():
    front = Front.load(V4 / "changes")
    stored = [float(row["start"]) for row in rows(V4 / "changes" / "schedule.csv")]
    assert front.min_gain == 0.05
    assert [operation.start for operation in front.pick().operations] == pytest.approx(stored)
    assert front.pick() != front.pick(min_gain=0)
