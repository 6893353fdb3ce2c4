"""Schedule files of shops with workers and links: what they hold, and what is said of edits."""

import json

import pytest
from openpyxl import load_workbook

from pymoo_wwo import Instance, Job, Link, Machine, Option, Resource, Schedule, Shift, Step
from pymoo_wwo.choice.load_summary import utilisation
from pymoo_wwo.io import InputError, check_schedule, keep_schedule, save_schedule
from pymoo_wwo.io.schedule_export import export_table
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.schedule import Operation
from tests.helpers import ROOT

pytestmark = pytest.mark.filterwarnings("error::pymoo_wwo.io.InputWarning")

STAFF = [
    Resource("Anna", skills=["weld"], shifts=[Shift(0, 8, 24)]),
    Resource("Ben", skills=["weld"]),
    Resource("007"),
    Resource("Jig"),
]


def welding_shop():
    frame = [Option("Bay", 4, 1, worker="Ben"), Option("Bay", 10, 1, worker="Anna")]
    lid = Option("Saw", 2, 1, worker="Ben", setup_worker="007", tools="Jig")
    jobs = [
        Job("Frame", [Step(frame)]),
        Job("Lid", [Step(lid)]),
        Job("Box", [Step(Option("Saw", 3, worker="weld", crew=2))]),
    ]
    machines = [Machine(name, [1], [10], 1) for name in ("Bay", "Saw")]
    return Instance.from_parts(jobs, machines, resources=STAFF, links=[Link("Frame", "Box")])


def welding_plan():
    """Anna goes home at 8, and ends the frame the next morning."""
    operations = [Operation(0, 0, 0, 1, 27), Operation(1, 1, 0, 1, 3), Operation(2, 1, 0, 27, 30)]
    crews = [Assignment(1, (0,), (0,)), Assignment(0, (1,), (2,)), Assignment(0, (0, 1))]
    return Schedule.from_operations(welding_shop(), operations, assignments=crews)


@pytest.fixture
def edited(tmp_path):
    def write(old="", new=""):
        save_schedule(welding_plan(), path := tmp_path / "plan.csv")
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        return path

    return write


def test_an_export_names_the_crews_and_has_the_energy_of_the_chosen_worker():
    table = export_table(welding_plan())
    assert table["worker"] == ["Anna", "Ben", "Anna|Ben"]
    assert table["setup_worker"] == ["Anna", "007", ""]
    assert table["energy"] == (100, 20, 30)


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_each_format_is_read_back(tmp_path, suffix):
    plan = welding_plan()
    save_schedule(plan, path := tmp_path / f"plan.{suffix}")
    check = check_schedule(plan.instance, path)
    assert check.violations == [] and check.schedule.energy == plan.energy
    assert check.schedule.resource_periods() == plan.resource_periods()
    placements = keep_schedule(plan.instance, path, 5).kept.placements
    assert [p.workers for p in placements] == [("Anna",), ("Ben",), ("Anna", "Ben")]
    assert suffix != "json" or json.loads(path.read_text())["version"] == 3


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Anna|Ben", "Anna | Bert", "line 4: the shop has no worker 'Bert'"),
        ("Anna|Ben", "Anna|007", "job Box operation 0 has 007 for its work"),
        ("Ben,007", "Ben,", None),  # Only one can set it up.
        ("Ben,007", "ben,7", None),
        ("27.0,30.0", "26.0,29.0", "before its predecessor, job Frame operation 0, ends at 27"),
        ("1.0,27.0,100.0,Anna,Anna", "1.0,5.0,40.0,Ben,Ben", "take 2 of worker Ben"),
    ],
)
def test_check_names_the_person_or_the_link_at_fault(edited, old, new, fault):
    violations = check_schedule(welding_shop(), edited(old, new)).violations
    assert any(fault in text for text in violations) if fault else violations == []


def test_somebody_who_has_left_matters_only_for_work_that_has_started(edited):
    path = edited("Anna|Ben", "Anna|Bert")
    assert keep_schedule(welding_shop(), path, 5).kept.placements[2].workers == ()
    with pytest.raises(InputError, match="this has started, but the shop has no worker 'Bert'"):
        keep_schedule(welding_shop(), path, 28)


def test_measured_levels_are_those_of_the_workers_option(tmp_path):
    options = [
        Option("Bay", 1, worker="Anna", measured=[(1, 1)], level_names=["only"]),
        Option("Bay", 1, worker="Ben", measured=[(3, 2), (2, 5)], level_names=["slow", "fast"]),
    ]
    shop = Instance.from_parts([Job("A", [Step(options)])])
    crews = [Assignment(1, (1,))]
    plan = Schedule.from_operations(shop, [Operation(0, 0, 1, 0, 2)], assignments=crews)
    save_schedule(plan, path := tmp_path / "plan.csv")
    assert ",fast," in path.read_text() and check_schedule(shop, path).schedule.energy == 5


def test_each_person_has_a_work_list(tmp_path):
    save_schedule(welding_plan(), path := tmp_path / "plan.xlsx")
    rows = [row[:5] for row in load_workbook(path)["Work lists"].values]
    assert [row for row in rows[1:] if row[0] not in ("Bay", "Saw")] == [
        ("Anna", "set up", 0, 1, "Frame"),
        ("Anna", "run", 1, 27, "Frame"),
        ("Anna", "run", 27, 30, "Box"),
        ("Ben", "run", 1, 3, "Lid"),
        ("Ben", "run", 27, 30, "Box"),
        ("007", "set up", 0, 1, "Lid"),
    ]


def test_the_summary_names_the_bottleneck_and_each_share():
    assert list(utilisation(welding_plan())) == [
        "Bottleneck: worker Anna, busy for 100% of the time on duty until the work ends.",
        "  machines Bay 37%, Saw 20%",
        "  workers  Anna 100%, Ben 17%, 007 3%",
        "  tools    Jig 10%",
    ]


def test_hundreds_of_machines_take_a_few_lines():
    shop = Instance([[(k, k + 1)] for k in range(200)], [[1]] * 200, [[1]] * 200)
    plan = Schedule.from_operations(shop, [Operation(k, k, 0, 0, k + 1) for k in range(200)])
    lines = list(utilisation(plan))
    assert len(lines) <= 4 and lines[-1].endswith("and 188 more, from 94% down to 0%")


@pytest.mark.parametrize("name", ["schedule.csv", "schedule.json", "plan.xlsx"])
def test_stored_schedules_of_version_3_open(name):
    """Never regenerate these files."""
    check = check_schedule(welding_shop(), ROOT / "tests" / "stored" / "schedules-v3" / name)
    assert check.violations == [] and check.schedule.values == (150 + 17 + 25, 30)
    assert [crew.workers for crew in check.schedule.assignments] == [(0,), (1,), (0, 1)]
