"""A workbook or a folder that has all of a shop: its tables, settings and own columns."""

import shutil
import subprocess
from datetime import date

import openpyxl
import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.cli import main
from pymoo_wwo.io import InputWarning
from pymoo_wwo.io.settings import run_settings
from pymoo_wwo.io.template import template_bytes
from pymoo_wwo.shop.job import detail_labels, details_of
from tests.helpers import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

OPERATIONS = "Job,Machine,Time (h),Qty,Due\nA,Saw,2,3,2027-03-09"
MACHINES = "Machine,Power (kW),Idle power (kW)\nSaw,4,1"
WORKSHOP = ROOT / "examples" / "workshop"


@pytest.fixture
def folder(tmp_path):
    def save(**files):
        for name, text in ({"operations": OPERATIONS, "machines": MACHINES} | files).items():
            (tmp_path / (name if "." in name else f"{name}.csv")).write_text(text, encoding="utf-8")
        return tmp_path

    return save


def test_a_folder_gives_the_shop_of_its_files_as_flags():
    kinds = ("machines", "changeovers", "downtime", "prices")
    files = {kind: WORKSHOP / f"{kind}.csv" for kind in kinds}
    for name in ("operations", "operations-rush"):
        flagged = load_instance(WORKSHOP / f"{name}.csv", **files)
        found = load_instance(WORKSHOP if name == "operations" else f"{WORKSHOP}#{name}")
        assert found.replace(name=name) == flagged


def test_the_staffed_workshop_has_people_a_tool_and_an_assembly():
    shop = load_instance(WORKSHOP / "staffed")
    assert {"workers", "tools", "links", "prices", "changeovers"} <= shop.features


def test_a_folder_has_series_and_calendars_by_name_and_skips_plans(folder):
    event = "BEGIN:VEVENT\nUID:1\nDTSTART;VALUE=DATE:20270310\nEND:VEVENT"
    source = folder(
        **{"Day-ahead prices": "start,end,price\n0,99,0.5", "base_load": "start,end,power\n0,99,7"},
        **{"holidays.ics": f"BEGIN:VCALENDAR\n{event}\nEND:VCALENDAR\n", "notes.txt": "\0"},
        **{"machines old": "Machine,Power\nSaw,9", "schedule": "job,machine,duration\nZ,Saw,1"},
        settings="start,2027-03-08",
    )
    with pytest.warns(InputWarning, match="machines old.csv: this file was ignored"):
        shop = load_instance(source)
    assert (list(shop.prices.values), list(shop.base_load.values)) == ([0.5], [7])
    assert (shop.job_names, shop.power, shop.machines[0].downtime[0].start) == (("A",), ((4,),), 48)


def test_a_keyword_replaces_a_folders_table_and_adds_to_its_calendar(folder, tmp_path_factory):
    other = tmp_path_factory.mktemp("other")
    (other / "m.csv").write_text(MACHINES.replace("4", "8"))
    (other / "d.csv").write_text("Machine,Start,End\nSaw,5,6")
    source = folder(downtime="Machine,Start,End\nSaw,1,2")
    shop = load_instance(source, machines=other / "m.csv", downtime=other / "d.csv")
    assert (shop.power, [s.start for s in shop.machines[0].downtime]) == (((8,),), [1, 5])


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"prices-a": "x", "prices-b": "x"}, "choose one with --prices"),
        ({"shifts": "When,Who\nx,y"}, "shifts.csv, line 1: there is no column"),
        ({"settings": "per-piece,perhaps"}, "line 1: per-piece must be yes or no"),
        ({"settings": "Name,Value\ntimezone,Mars"}, "line 2: .*Mars"),
        ({"settings": "start,soon"}, "line 1: start must be a date"),
        ({"settings": "due-time,25:00"}, "line 1: --due-time takes"),
        ({"settings": "prices,gone.csv"}, "line 1: there is no file"),
        ({"settings": "column,jb=Order"}, "line 1: no column has the role"),
        ({"settings": "time,5\ntime,6"}, "line 2: time is set twice"),
        ({"settings": "Name,Value\ntime,1,5"}, "line 2: .* needs quotation marks"),
    ],
)
def test_a_fault_in_a_folder_names_its_file(folder, files, message):
    with pytest.raises(ValueError, match=message):
        load_instance(folder(**files))


def test_a_folder_without_tables_is_refused(tmp_path):
    with pytest.raises(ValueError, match="this folder has no table"):
        load_instance(tmp_path)


SETTINGS = "Setting,Value,Note\nStart,2027-03-08,x\n--per-piece,yes\nDue time,17:00\ntime,3\nseed,"


@pytest.mark.parametrize("is_workbook", [True, False])
def test_settings_hold_unless_a_keyword_is_given(folder, workbook, is_workbook):
    sheets = {"Operations": OPERATIONS, "Settings": SETTINGS}
    source = workbook(sheets) if is_workbook else folder(settings=SETTINGS)
    shop = load_instance(source)
    assert (shop.routes[0][0][1], shop.jobs[0].due) == (6, 41)
    shop = load_instance(source, per_piece=False, start="2027-03-09")
    assert (shop.routes[0][0][1], shop.jobs[0].due) == (2, 17)
    assert [(one.name, one.value, one.line) for one in run_settings(source)] == [("time", "3", 5)]


@pytest.mark.parametrize(
    "text", ["Value,Name\ncost makespan,objectives", "objectives,cost,makespan"]
)
def test_settings_may_be_laid_out_in_other_ways(folder, text):
    assert [one[:2] for one in run_settings(folder(settings=text))] == [
        ("objectives", "cost makespan")
    ]


def test_another_programs_settings_are_left_alone(workbook):
    source = workbook({"Operations": OPERATIONS, "Settings": "Colour,red\nFont,big"})
    with pytest.warns(InputWarning, match="none is a flag of solve"):
        assert load_instance(source).n_jobs == 1
    assert run_settings(source) == []


@pytest.mark.parametrize(
    ("cell", "due_time", "due"),
    [
        ("2027-03-09", None, 24),
        ("2027-03-09", "24:00", 48),
        ("9.3.2027", "end of day", 48),
        ("2027-03-09 00:00:00", "4 pm", 40),
        ("2027-03-09 00:00", "16:00", 24),
        ("2027-03-09 10:00", "16:00", 34),
    ],
)
def test_the_due_time_is_that_of_bare_dates(read, notes, cell, due_time, due):
    shop = read(f"Job,Machine,Time (h),Due\nA,x,1,{cell}", start="2027-03-08", due_time=due_time)
    assert shop.jobs[0].due == due
    assert ["--due-time" in note for note in notes] == [True] * (due_time is None)


def test_priorities_in_words_become_weights_and_numbers_do_not(read, notes):
    text = "Job,Machine,Time,Due,Priority\nA,x,1,5,{}\nB,x,1,5,{}\nC,x,1,5,"
    assert [job.weight for job in read(text.format("1 - High", "niedrig")).jobs] == [2, 0.5, 1]
    assert "1 - High = 2" in notes[0]
    for cells in (("1", "2"), ("high", "whenever")):
        assert [job.weight for job in read(text.format(*cells)).jobs] == [1, 1, 1]
        assert "'Priority' was ignored" in notes[0]


def test_the_planners_own_columns_are_carried_but_change_no_shop(read):
    rows = "A,x,1,P-7,Cut,12,Acme,5\nA,y,1,P-7,Turn,12,,5"
    shop = read(f"Order,Machine,Time,Part No.,Description,Customer No.,Customer Name,Qty\n{rows}")
    assert details_of(shop.jobs[0]) == {"part": "P-7", "customer": "Acme", "quantity": "5"}
    assert details_of(shop.jobs[0], 1)["description"] == "Turn"
    assert shop == read("Order,Machine,Time\nA,x,1\nA,y,1") and not shop.features


def test_orders_and_routings_both_give_details_which_can_be_chosen(read):
    routings = "Product,Machine,Time,Description\nLid,x,1,Press"
    orders, chosen = "Order,Product,For\n1,Lid,Acme", {"customer": "For"}
    job = read(orders, routings=routings, columns=chosen).jobs[0]
    assert details_of(job, 0) == {"part": "Lid", "customer": "Acme", "description": "Press"}
    assert detail_labels(read(orders, routings=routings, columns={"description": ""}).jobs) == [
        "part"
    ]


@pytest.fixture
def template(tmp_path):
    (tmp_path / "shop.xlsx").write_bytes(template_bytes(date(2027, 3, 3)))
    return tmp_path / "shop.xlsx"


def test_the_template_has_help_and_lists_and_is_read_whole(template, recwarn):
    shop = load_instance(template)
    assert {"workers", "tools", "links", "prices", "changeovers", "downtime"} <= shop.features
    assert (shop.n_operations, shop.jobs[3].due) == (8, 42 * 60)  # the end of Tuesday
    assert not [warning for warning in recwarn if "ignored" in str(warning.message)]
    book = openpyxl.load_workbook(template)
    assert all(cell.value for sheet in book for row in sheet["1:2"] for cell in row)
    assert book["Operations"].data_validations.count > 3


def test_the_templates_spare_sheets_are_read_once_they_are_filled(template):
    book = openpyxl.load_workbook(template)
    book["Operations"].delete_rows(3, 99)
    book["Changeovers"].delete_rows(3, 99)
    book["Orders"].append(["B-1", "Lid", 10])
    book["Routings"].append(["Lid", 10, "Cut", "Saw", 5, 2])
    for title, value in (("Carbon", 300), ("Solar", 5), ("Base load", 7)):
        book[title].append(["2027-03-08 00:00", "2027-03-20 00:00", value])
    book.save(template)
    shop = load_instance(template)
    assert (shop.routes[0][0][1], shop.solar.values[0], shop.base_load.values[0]) == (20, 5, 7)
    assert shop.carbon is not None


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_the_template_is_the_same_shop_after_libreoffice_has_saved_it(template, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    saving = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "saved", template]
    subprocess.run(["soffice", profile, *saving], check=True, capture_output=True, timeout=300)
    assert load_instance(tmp_path / "saved" / "shop.xlsx") == load_instance(template)


def test_the_command_writes_a_template_that_plans_and_replaces_nothing(tmp_path, capsys):
    path, run = str(tmp_path / "shop.xlsx"), ["--algorithm", "nsga2", "--generations", "1"]
    assert main(["template", path]) == 0
    assert main(["template", path]) == 2 and "--overwrite" in capsys.readouterr().err
    assert main(["solve", path, *run, "--quiet", "--out", str(tmp_path / "plan")]) == 0
    assert main(["check", path, str(tmp_path / "plan" / "schedule.csv")]) == 0
