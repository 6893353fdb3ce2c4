"""Units, dates and time zones."""

from datetime import datetime, timedelta

import openpyxl
import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.io import InputWarning
from pymoo_wwo.shop.machine import Switching

DATED = 'Job,Machine,Duration (h),Release\nA,x,1,"{}"\nB,x,1,"{}"\n'


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("2027-03-12T22:00", "2027-03-13T06:30:00"),
        ("12.03.27 22:00 Uhr", "13.3.2027 6:30"),
        ("12/03/2027 22:00", "13/03/2027 06h30"),
        ("3/12/2027 10:00 PM", "3/13/2027 6:30 AM"),
        ("12-Mar-27 22:00", "Sat, March 13, 2027 6:30 am"),
        ("12 de marzo de 2027 22:00", "13. März 2027 06:30"),
        ("2027年3月12日 22:00", "\uff12027/3/13 6:30"),
        ("2027-03-12 21:00Z", "2027-03-13 06:30+01:00"),
    ],
)
def test_dates_count_from_the_earliest_release(read, notes, first, second):
    assert (read(DATED.format(first, second)).release, notes) == ((0, 8.5), [])


@pytest.mark.parametrize(
    ("first", "second", "options", "message"),
    [
        ("03/06/2027", "04/06/2027", {}, "line 2: in 'Release', .* day or its month first"),
        ("13/06/2027", "06/13/2027", {}, "has its day first, but"),
        ("2027-02-30", "", {}, "line 2: .* not a valid date"),
        ("2027-03-08", "5", {}, "line 3: the release time '5' is not a date"),
        ("2027-03-08", "soon", {}, "line 3: the release time 'soon' is not a number"),
        ("2027-03-08", "2027-03-08 06:00Z", {}, "give --timezone"),
        ("2027-03-28 02:30", "", {"timezone": "Europe/Berlin"}, "line 2: .* does not exist"),
        ("2027-10-31 02:30", "", {"timezone": "Europe/Berlin"}, "line 2: .* happens twice"),
        ("0", "", {"timezone": "Europe/Berln"}, "Did you mean Europe/Berlin"),
        ("0", "", {"start": "Monday"}, "the start 'Monday' is not a date"),
        ("-1", "", {}, "line 2: the release time -1 is negative"),
    ],
)
def test_an_unclear_date_is_refused(read, first, second, options, message):
    with pytest.raises(ValueError, match=message):
        read(DATED.format(first, second), **options)


def test_the_order_of_day_and_month_can_be_given(read):
    text = DATED.format("03/06/2027", "04/06/2027")
    assert read(text, date_order="dmy").release == (0, 24)
    assert read(text.replace("Release", "Release (mm/dd/yyyy)")).release == (0, 31 * 24)


def test_time_zero_can_be_given_and_an_earlier_release_is_now(read):
    shop = read(DATED.format("2027-03-01", "2027-03-08 09:00"), start="2027-03-08 06:00")
    assert (shop.release, shop.units.start) == ((0, 3), datetime(2027, 3, 8, 6))
    assert read(DATED.format("07:30", "2"), start=datetime(2027, 3, 8, 6)).release == (1.5, 2)


def test_a_night_in_which_the_clocks_change_is_shorter(read):
    text = DATED.format("2027-03-27 22:00", "2027-03-28 06:00")
    assert (read(text).release[1], read(text, timezone="Europe/Berlin").release[1]) == (8, 7)


@pytest.mark.parametrize("none", ["1753-01-01", "01.01.1900 00:00", "12/31/9999", "00.00.0000"])
def test_a_placeholder_is_no_date(read, none):
    assert read(DATED.format(none, "2027-03-08")).units.start == datetime(2027, 3, 8)


def test_a_date_and_a_time_may_stand_apart(read):
    text = "Job,Machine,Hours,Release date,Release time,Due\nA,x,1,08.03.2027,06:00,09.03.2027\n"
    shop = read(text)
    assert (shop.units.start, shop.jobs[0].due) == (datetime(2027, 3, 8, 6), 18)


def test_dates_for_each_operation_give_the_first_release_and_the_last_due_date(read, notes):
    rows = "A,2,y,1,2027-03-09,2027-03-12\nA,1,x,1,2027-03-08,2027-03-10\n"
    job = read("Job,Op,Machine,Hours,Earliest start,Due date\n" + rows).jobs[0]
    assert (job.release, job.due, len(notes)) == (0, 96, 3)


def test_dates_that_lost_their_format_are_dates(read, notes):
    shop = read(DATED.replace("Release", "Release date").format(46454.25, 46455))
    assert (shop.units.start, shop.release) == (datetime(2027, 3, 8, 6), (0, 18))
    assert "spreadsheet's dates" in notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DATED.replace(" (h)", "").format("2027-03-08", ""), "'Duration' has no unit"),
        ("Job,Machine,Time (min)\nA,x,12:30\n", "could be hours or minutes"),
        ("Job,Machine,Run time (pcs/h)\nA,x,12\n", "is not in a unit of time"),
        ("Job,Machine,Time,Unit\nA,x,1,h\nB,x,1,shift\n", "line 3: 'shift' is not a unit of time"),
        ("Job,Machine,Time,Power (kWh)\nA,x,1,2\n", "is in kWh, but must be in one of W"),
    ],
)
def test_an_unclear_unit_is_refused(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_a_bare_number_beside_clock_times_gets_a_note(read, notes):
    read("Job,Machine,Time,Setup\nA,x,1:30,15\n")
    assert "'Setup' has no unit, so it was taken to be in h" in notes[0]


def test_power_and_energy_come_to_one_unit(read):
    machines = "Machine,Power (kW),Idle (W),On time (h),On energy (kWh)\nx,4,500,0.5,2\n"
    shop = read("Job,Machine,Minutes\nA,x,30\n", machines=machines)
    assert (shop.idle_power, shop.machines[0].switching) == ((0.5,), Switching(30, 120))
    assert shop.units.energy_text(shop.levels(0, 0)[0][1]) == "2 kWh"


@pytest.mark.parametrize("speeds", ["Speed (%),80,120", "Speed,80%,120 %", "Speed (%),0.8,1.2"])
def test_speeds_may_be_percentages(read, speeds):
    machines = "Machine,{},Power,Idle\nx,{},1,0\n,{},2,\n".format(*speeds.split(","))
    assert read("Job,Machine,Time\nA,x,1\n", machines=machines).speeds == ((0.8, 1.2),)


def test_a_workbook_with_every_table(tmp_path):
    book = openpyxl.Workbook()
    monday = datetime(2027, 3, 8, 6)
    sheets = {
        "Aufträge": [
            ("Auftrag", "Maschine", "Dauer", "Familie", "Freigabe"),
            ("A", "Ofen", timedelta(hours=26), "rot", monday),
            ("B", None, timedelta(minutes=30), "blau"),
        ],
        "Maschinen": [("Maschine", "Leistung", "Leerlauf", "Anzahl"), ("Ofen", 3, 1, 2)],
        "Rüstmatrix": [("min", "rot", "blau"), ("rot", None, 30), ("blau", 15)],
        "Wartung": [("Von", "Bis"), (monday + timedelta(1), monday + timedelta(1.5))],
        "Kalender": [("Maschine", "Von", "Bis"), ("Ofen", "06:00", "14:00")],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["Aufträge"].merge_cells("B2:B3")
    book["Aufträge"].row_dimensions[3].hidden = True
    book.save(tmp_path / "plan.xlsx")
    with pytest.warns(InputWarning) as caught:
        shop = load_instance(tmp_path / "plan.xlsx")
    assert ["'Kalender'" in str(w.message) for w in caught] == [True, False]
    assert "row 3: 1 hidden row(s) were read" in str(caught[1].message)
    assert (shop.machine_names, shop.routes) == (("Ofen #1", "Ofen #2"), (((0, 26),), ((0, 0.5),)))
    for machine in shop.machines:
        assert [change.time for change in machine.changeovers] == [0.5, 0.25]
        assert [(stop.start, stop.end) for stop in machine.downtime] == [(24, 36)]
