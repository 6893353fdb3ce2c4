"""What the floor reports, in the kept schedule or in the operations, and the plan that follows."""

import json
import shutil
import subprocess
import warnings
from datetime import datetime

import pytest
from openpyxl import load_workbook

from pymoo_wwo import EnergyJobShop, Progress, load_instance, solve
from pymoo_wwo.io import InputError, check_schedule, keep_schedule, save_instance, save_schedule
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.replanning import earlier_plan

OPERATIONS = """\
Job,Op,Machine,Duration (min),Qty,Family
A,10,Saw,60,40,oak
A,20,Mill,120,40,oak
B,10,Saw,60,10,ash
B,20,Mill,30,10,ash
"""
PLAN = """\
job,operation,machine,start,end,family
A,10,Saw,0,60,oak
A,20,Mill,60,180,oak
B,10,Saw,60,120,ash
B,20,Mill,180,210,ash
"""
MACHINES = "Machine,Power (kW),Idle power (kW)\nSaw,6,1\nMill,12,1\n"
AS_PLANNED = {"A10": (0, 60), "A20": (60, 180), "B10": (60, 120), "B20": (180, 210)}


def with_columns(table, headers, **cells):
    """The table with further columns. `cells` has the texts for rows such as A10."""
    header, *rows = table.splitlines()
    empty = "," * headers.count(",")
    filled = (f"{row},{cells.get(''.join(row.split(',')[:2]), empty)}" for row in rows)
    return "\n".join([f"{header},{headers}", *filled]) + "\n"


def times(schedule):
    shop = schedule.instance
    names = (shop.job_names[j] + shop.operation_name(j, i) for j, i in shop.places())
    return {name: o[3:] for name, o in zip(names, schedule.operations, strict=True)}


def in_old_order(shop):
    problem = EnergyJobShop(shop)
    decoder = Decoder(shop, problem.idle, problem.objectives, problem.waiting)
    schedule = problem.decode(earlier_plan(shop, decoder))
    assert schedule.violations() == []
    return schedule


@pytest.fixture
def again(read, write, notes):
    """Plans again in the old order, with the reader's notes in `notes`."""

    def plan_again(now, plan=PLAN, operations=OPERATIONS, freeze=None, **tables):
        path = write(plan, "plan.csv") if isinstance(plan, str) else plan
        shop = read(operations, machines=MACHINES, start="2027-05-03 06:00", earlier=path, **tables)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            shop = keep_schedule(shop, path, now, freeze=freeze)
        notes[:] = [str(note.message) for note in caught]
        return in_old_order(shop)

    return plan_again


@pytest.fixture(params=["in the schedule", "in the operations"])
def reported(request, again):
    def plan_again(now, headers, tables=(), **cells):
        if request.param == "in the schedule":
            return again(now, with_columns(PLAN, headers, **cells), **dict(tables))
        return again(now, operations=with_columns(OPERATIONS, headers, **cells), **dict(tables))

    return plan_again


def test_it_ran_two_hours_long_and_what_was_to_follow_has_not_begun(reported, notes):
    schedule = reported(200, "actual end", A10="2027-05-03 09:00")
    assert times(schedule) == {
        "A10": (0, 180),
        "A20": (200, 320),
        "B10": (200, 260),
        "B20": (320, 350),
    }
    assert schedule.operation_costs("energy")[0] == 6 * 180
    assert len(notes) == 1 and "cannot have begun" in notes[0]
    assert all(name in notes[0] for name in ("A/20", "B/10", "B/20"))


@pytest.mark.parametrize(
    ("headers", "cells", "span"),
    [
        ("remaining", "45", (60, 145)),
        ("Remaining", "1.5 h", (60, 190)),
        ("Remaining hours", "3", (60, 280)),
        ("Restzeit (min)", "45", (60, 145)),
        ("remaining", "25%", (60, 130)),
        ("Remaining %", "25", (60, 130)),
        ("remaining", "10 pcs", (60, 130)),
        ("Remaining Qty", "30", (60, 190)),
        ("remaining", "0", (60, 100)),
        ("Status", "Finished", (60, 100)),
        ("System Status", "REL CNF", (60, 100)),
        ("status", "In Progress", (60, 180)),
        ("status", "not started", (100, 220)),
        ("remaining", "100%", (100, 220)),
        ("Actual Start Date", "2027-05-03 07:30", (90, 210)),
        ("Ist-Start,Ist-Ende", "03.05.2027 07:10,03.05.2027 07:35", (70, 95)),
        ("Act. start,remaining", "70,15", (70, 115)),
    ],
)
def test_each_way_to_report_on_an_operation(reported, headers, cells, span):
    assert times(reported(100, headers, A20=cells))["A20"] == span


def test_what_remains_pauses_for_a_breakdown(reported):
    tables = {"downtime": "machine,start,end\nMill,110,170\n"}
    assert times(reported(100, "remaining", tables, A20="30"))["A20"] == (60, 190)


def test_facts_that_overlap_or_lie_in_downtime_hold_and_get_a_note(reported, notes):
    tables = {"downtime": "machine,start,end\nSaw,80,130\n"}
    schedule = reported(140, "actual start,actual end", tables, A10="0,100", B10="10,30")
    assert times(schedule) == {
        "A10": (0, 100),
        "A20": (140, 260),
        "B10": (10, 30),
        "B20": (260, 290),
    }
    assert any("overlap" in note and note.endswith("B/10") for note in notes)
    assert any("downtime" in note and note.endswith("A/10") for note in notes)


def test_an_operation_that_has_begun_shows_that_its_predecessor_is_done(reported, notes):
    found = times(reported(50, "actual start", A20="40"))
    assert (found["A10"], found["A20"]) == ((0, 40), (40, 160))
    assert notes[0].endswith("taken as done, since a later operation has begun: A/10")


def test_an_orders_status_on_all_its_rows_does_not_run_them_at_once(reported):
    assert times(reported(30, "status", A10="started", A20="started")) == AS_PLANNED


@pytest.mark.parametrize(
    ("headers", "cells", "cause"),
    [
        (
            "actual start",
            {"A20": "150"},
            "operation 20 has the actual start .*08:30.* only .*07:40",
        ),
        ("actual start,actual end", {"A10": "50,40"}, "line 2: the actual end lies before"),
        ("status", {"A10": "waiting", "A20": "done"}, "10 is reported not to have begun, but"),
        ("remaining", {"A20": "soon"}, "line 3: the remaining 'soon' is not a number"),
        ("remaining", {"A20": "3 kW"}, "line 3: .* no unit of time"),
        ("remaining", {"A20": "-5"}, "line 3: .* is negative"),
        ("pinned", {"B20": "maybe"}, "line 5: pinned is 'maybe', but takes yes or no"),
    ],
)
def test_a_report_that_cannot_be_is_refused(reported, headers, cells, cause):
    with pytest.raises(InputError, match=cause):
        reported(100, headers, **cells)


def test_a_status_that_is_unknown_is_not_guessed(again):
    with pytest.raises(InputError, match="line 3: the status 'nearly done' is none of"):
        again(100, with_columns(PLAN, "status", A20="nearly done"))


def test_a_time_of_day_in_the_schedule_is_the_last_up_to_now(again):
    plan = with_columns(PLAN, "actual start,actual end", A10="23:00,05:30")
    assert times(again("2027-05-04 06:00", plan))["A10"] == (1020, 1410)


@pytest.mark.parametrize("name", ["day2.csv", "day2.json", "day2.xlsx"])
def test_an_export_remembers_the_reports_and_passes_its_check(again, read, tmp_path, name):
    plan = with_columns(PLAN, "actual end,remaining", A10="90,", A20=",200")
    schedule = again(100, plan.replace("A,20,Mill,60", "A,20,Mill,95"))
    save_schedule(schedule, path := tmp_path / name)
    assert times(schedule)["A20"] == (95, 300)
    assert times(again(120, path)) == times(schedule)
    for shop in schedule.instance, schedule.instance.replace(kept=None):
        check = check_schedule(shop, path)
        assert check.violations == [] and check.schedule.energy == pytest.approx(schedule.energy)
    assert (
        check_schedule(schedule.instance, tmp_path / "plan.csv")
        .violations[0]
        .endswith("but its actual end is 2027-05-03 07:30")
    )


def test_reports_may_be_added_to_a_json_export(again, tmp_path):
    save_schedule(again(0), path := tmp_path / "plan.json")
    document = json.loads(path.read_text())
    document["operations"][0] |= {"actual_start": 5, "actual_end": "2027-05-03T07:20"}
    path.write_text(json.dumps(document))
    assert times(again(90, path))["A10"] == (5, 80)


@pytest.mark.parametrize("is_resaved", [False, True])
def test_a_workbook_takes_date_cells_and_per_cent_cells(again, tmp_path, is_resaved):
    if is_resaved and not shutil.which("soffice"):
        pytest.skip("needs LibreOffice")
    save_schedule(again(0), path := tmp_path / "plan.xlsx")
    book = load_workbook(path)
    sheet = book["Schedule"]
    column = {cell.value: cell.column for cell in sheet[1]}
    sheet.cell(2, column["actual end"], datetime(2027, 5, 3, 6, 50))
    sheet.cell(3, column["remaining"], 1).number_format = "0%"
    sheet.cell(4, column["remaining"], 0.75).number_format = "0.0%"
    sheet.cell(5, column["pinned"], "x")
    sheet.cell(5, column["start"], 300)
    book.save(path)
    if is_resaved:
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        saving = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "saved", path]
        subprocess.run(["soffice", profile, *saving], check=True, capture_output=True, timeout=300)
        path = tmp_path / "saved" / "plan.xlsx"
    found = times(again(100, path))
    assert found == {"A10": (0, 50), "A20": (100, 220), "B10": (60, 145), "B20": (300, 330)}


def test_the_operations_alone_may_report_but_never_in_vain(write, tmp_path):
    text = with_columns(OPERATIONS, "Status,Actual start", A10="done,", A20="running,30")
    shop = load_instance(path := write(text, "shop.csv"), machines=write(MACHINES, "m.csv"))
    assert shop.jobs[0].steps[1].progress == Progress(status="running", start=30, machine="Mill")
    save_instance(shop, tmp_path / "shop.json")
    assert load_instance(tmp_path / "shop.json") == shop
    with pytest.raises(ValueError, match="reports progress, so say for what time"):
        EnergyJobShop(shop)
    with pytest.raises(ValueError, match="has actual times, so say what time it is"):
        solve(shop, generations=1)
    found = times(in_old_order(keep_schedule(shop, None, 40)))
    assert (found["A20"], found["B10"]) == ((30, 150), (40, 100))

    path.write_text(with_columns(OPERATIONS, "Status", A10="done", A20="done"))
    shop = load_instance(path, machines=tmp_path / "m.csv")
    assert solve(shop, algorithm="modwwo", generations=2, seed=1).pick().makespan == 90


def test_finished_work_may_have_left_with_its_links_and_leaves_its_family(again, notes):
    operations = "Job,Op,Machine,Duration (min),Family,Predecessor\nB,20,Saw,30,ash,10; A\n"
    plan = PLAN.replace("B,10,Saw,60,120,ash", "B,10,Mill,0,60,ash").replace(
        "20,Mill,180,210", "20,Saw,400,430"
    )
    schedule = again(200, plan, operations, changeovers="from,to,time (min)\n*,ash,25\n")
    assert times(schedule) == {"B20": (225, 255)} and schedule.setup_times() == [25]
    assert "finished, or cancelled since: A" in notes[0] and "taken as done: B/10" in notes[1]


def test_a_link_to_what_no_plan_had_is_still_refused(again):
    with pytest.raises(InputError, match="the predecessor '15' is not one operation"):
        again(200, operations="Job,Op,Machine,Duration (min),Predecessor\nB,20,Mill,30,15\n")


def test_an_operation_that_is_said_to_be_set_up_is_the_next_on_its_machine(again):
    operations = with_columns(OPERATIONS, "Setup (min),Status", B10="15,Rüsten", A10=",waiting")
    found = times(again(10, operations=operations))
    assert (found["B10"], found["A10"]) == ((25, 85), (85, 145))


def test_running_work_without_a_plan_is_spread_over_a_work_centre(read):
    shop = read(
        "Job,Machine,Duration (min),Status,Remaining\nA,Saw,60,running,20\nB,Saw,60,running,30\n",
        machines="Machine,Power (kW),Capacity\nSaw,6,2\n",
    )
    with pytest.warns(UserWarning, match="had to be guessed: A/0, B/0"):
        schedule = in_old_order(keep_schedule(shop, None, 5))
    assert [(o.machine, o.end) for o in schedule.operations] == [(0, 25), (1, 35)]


def test_operations_that_were_all_renamed_are_not_taken_as_done(again):
    with pytest.raises(InputError, match="none of its operations, such as 'Op10' of job 'A'"):
        again(100, PLAN.replace(",10,", ",Op10,").replace(",20,", ",Op20,"))
