"""The workbook of a plan: what it shows, and that it is read back after people have saved it."""

import shutil
import subprocess
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from openpyxl import load_workbook

from pymoo_wwo import Instance, Job, Machine, Option, Schedule, Step, Units
from pymoo_wwo.choice import folder
from pymoo_wwo.io import InputError, check_schedule, keep_schedule, save_schedule
from pymoo_wwo.shop.schedule import Operation
from tests.small_plant import oven_shop

pytestmark = pytest.mark.filterwarnings("error::pymoo_wwo.io.InputWarning")

NAMES = ["007", "=1+1", "1E5", "2027-03-08", "<r>&</r>", "_x0041_", "https://example.org", "a\x01b"]


def at(hour, minute=0):
    return datetime(2027, 3, 8, hour, minute)


def oven_plan():
    operations = [(0, 0, 0, 30, 90), (0, 1, 0, 90, 150), (1, 0, 0, 120, 300)]
    return Schedule.from_operations(
        oven_shop(), map(Operation._make, operations), "between_operations", ("cost", "tardiness")
    )


def queue(names, start, length=100 / 3):
    """Jobs of one step, back to back on one machine."""
    jobs = [Job(name, [Step(Option("01", length), name="0010")]) for name in names]
    shop = Instance.from_parts(jobs, [Machine("01", [1], [1])], units=Units("min", start=start))
    operations = (Operation(j, 0, 0, j * length, (j + 1) * length) for j in range(len(names)))
    return Schedule.from_operations(shop, operations)


def saved(schedule, tmp_path):
    save_schedule(schedule, path := tmp_path / "plan.xlsx")
    return path


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in load_workbook(path)}


def test_it_has_the_orders_the_schedule_and_what_each_machine_has_still_to_do(tmp_path):
    book = sheets(saved(oven_plan(), tmp_path))
    assert list(book) == ["Summary", "Orders", "Schedule", "Work lists", "Changes", "Utilisation"]
    assert ("Tardiness", 60, "min") in book["Summary"]
    assert book["Orders"] == [
        ("job", "release", "start", "finish", "due", "late by (min)"),
        ("A", at(6), at(6, 30), at(8, 30), at(9, 20), None),
        ("B", at(6), at(8), at(11), at(10, 30), 30),
    ]
    last = dict(zip(book["Schedule"][0], book["Schedule"][-1], strict=True))
    assert (last["start"], last["starts_at"], last["ends_at"]) == (120, at(8), at(11))
    assert [last[name] for name in ("actual start", "actual end", "status", "remaining")] == [
        None
    ] * 4
    assert [row[:5] for row in book["Work lists"][1:]] == [
        ("Saw", "run", at(6, 30), at(7, 30), "A"),
        ("Saw", "set up", at(7, 30), at(8), "B"),
        ("Saw", "run", at(8), at(11), "B"),
        ("Oven", "switch on", at(7), at(7, 30), None),
        ("Oven", "run", at(7, 30), at(8, 30), "A"),
        ("Oven", "switch off", at(8, 30), at(8, 45), None),
    ]


def test_check_takes_the_objectives_and_the_idle_rule_from_the_summary(tmp_path):
    plan = oven_plan()
    check = check_schedule(plan.instance, saved(plan, tmp_path))
    assert check.violations == [] and check.schedule == plan


def test_names_stay_text(tmp_path):
    plan = queue(NAMES, at(6))
    path = saved(plan, tmp_path)
    cells = [row[0] for row in load_workbook(path)["Schedule"].iter_rows(min_row=2)]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.value for cell in cells][:5] == NAMES[:5]
    assert check_schedule(plan.instance, path).violations == []


def test_a_time_that_the_clock_shows_twice_keeps_its_offset(tmp_path):
    plan = queue("ABCD", datetime(2027, 10, 31, 1, 30, tzinfo=ZoneInfo("Europe/Berlin")), 60)
    path = saved(plan, tmp_path)
    assert [row[2] for row in sheets(path)["Orders"][1:]] == [
        datetime(2027, 10, 31, 1, 30),
        "2027-10-31 02:30:00+02:00",
        "2027-10-31 02:30:00+01:00",
        datetime(2027, 10, 31, 3, 30),
    ]
    assert check_schedule(plan.instance, path).violations == []


def test_an_operation_is_moved_by_its_date_cells(tmp_path):
    plan = queue("AB", at(6), 60)
    book = load_workbook(path := saved(plan, tmp_path))
    book["Schedule"]["F3"] = book["Schedule"]["G3"] = None
    book["Schedule"]["I3"], book["Schedule"]["J3"] = at(9), at(10)
    book.save(path)
    assert check_schedule(plan.instance, path).schedule.operations[1][3:] == (180, 240)


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_it_is_kept_and_checked_after_libreoffice_has_saved_it(tmp_path):
    plan = queue(NAMES[:-1], at(6))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "again"]
    subprocess.run(["soffice", profile, *convert, saved(plan, tmp_path)], check=True)
    path = tmp_path / "again" / "plan.xlsx"
    assert check_schedule(plan.instance, path).violations == []
    placements = keep_schedule(plan.instance, path, at(8)).kept.placements
    assert [p.job for p in placements] == NAMES[:-1]
    assert [p.start for p in placements] == pytest.approx([o.start for o in plan.operations])


def test_the_workbook_of_a_large_shop_says_where_its_operations_are(tmp_path, monkeypatch):
    monkeypatch.setattr(folder, "MAX_IN_WORKBOOK", 2)
    folder.write_choice(plan := oven_plan(), "A remark.", folder.ResultFolder(tmp_path, "", False))
    book = sheets(tmp_path / "plan.xlsx")
    assert "Schedule" not in book and ("A remark.", None, None) in book["Summary"]
    with pytest.raises(InputError, match=r"use the schedule\.csv"):
        check_schedule(plan.instance, tmp_path / "plan.xlsx")


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_the_planners_own_columns_are_carried_along_and_mislead_no_reader(tmp_path, suffix):
    details = {"part": "0815", "order": "=B2", "quantity": 20, "start": "soon", "weight": "1,5"}
    job = Job("A", [Step(Option("Saw", 1.5), details={"description": "Cut"})], details=details)
    shop = Instance.from_parts([job], [Machine("Saw", [1], [1])])
    plan = Schedule.from_operations(shop, [Operation(0, 0, 0, 0, 1.5)])
    save_schedule(plan, path := tmp_path / f"plan.{suffix}")
    assert check_schedule(shop, path).violations == []
    if suffix == "xlsx":
        book, own = sheets(path), ("0815", "=B2", 20, "soon", "1,5")
        assert book["Orders"][1][1:6] == own and book["Work lists"][1][-6:] == (*own, "Cut")
        assert book["Schedule"][0][8:12] == ("part", "order", "quantity", "own start")
    else:
        assert "0815" in path.read_text() and "Cut" in path.read_text()
