"""When machines are on duty, and that this is never taken for when they stand still."""

import random

import pytest

from pymoo_wwo import Shift, load_instance, off_duty
from pymoo_wwo.io import InputError, InputWarning
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.shop_tables.sheet_kinds import kind_of
from pymoo_wwo.io.tables.choices import ColumnChoices
from pymoo_wwo.io.tables.sheet import csv_sheet

SHOP = "Job,Machine,Duration (h)\nA,Saw,3\nB,Mill,2\n"
MONDAY = "2027-03-08 00:00"
OFFICE = [(24 * day + 8, 24 * day + 16) for day in range(5)]


def is_covered(stretch, time):
    since = time - stretch.start
    return (
        0
        <= (since % stretch.every if stretch.every and since > 0 else since)
        < (stretch.end - stretch.start)
    )


def on_duty(machine, until=168, since=0):
    """The hours in which a machine works, found by looking at each half hour."""
    found = []
    for time in (half / 2 for half in range(2 * since, 2 * until)):
        if not any(is_covered(stop, time + 0.25) for stop in machine.downtime):
            start = found.pop()[0] if found and found[-1][1] == time else time
            found.append((start, time + 0.5))
    return found


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Shift,Day,Start,End\nDay,Mon-Fri,08:00,16:00", OFFICE),
        ("Day,From,To\nMon-Fri,08:00,12:00\nMon-Fri,11:00,16:00\nSat,,\nSun,,", OFFICE),
        ("Shift Start,Shift End,Days\n8 am,4 pm,weekdays", OFFICE),
        ("Day,Start,End\nMon-Fri,08:00,16:00\nSat,closed,closed", OFFICE),
        ("Day,Work from,Work to\nMon,8,12.5\nTue,22,6", [(8, 12.5), (46, 54)]),
        ("Day,Start,End,Working\nMon-Fri,08:00,16:00,yes\nSat,08:00,16:00,no", OFFICE),
        ("Day,Hours\nMon-Fri,8-16\nSat-Sun,closed", OFFICE),
        ("Start,End,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n08:00,16:00,x,x,x,yes,true,no,", OFFICE),
        ("Mo;Di;Mi;Do;Fr;Sa\n8:00-12:00, 13:00-16:00;-;;;;6-9", [(8, 12), (13, 16), (126, 129)]),
        ("Day,Start,Duration\nFri,22:00,8 h", [(118, 126)]),
        ("Day,Start,End\nSun,22:00,06:00", [(0, 6), (166, 168)]),
        ("Start,End\nMon 06:00,Fri 22:00", [(6, 118)]),
        ("Day,Start,End\nMon-Fri,06:00,06:00", [(6, 126)]),
        ("Day\nMon-Fri", [(0, 120)]),
        ("Start,End,Every\n00:00,24:00,daily", [(0, 168)]),
        ("start (min),end,every\n0,960,5040", [(0, 16), (84, 100)]),
        ("Day,Start,End\nMon-Fri,08:00,16:00\n2027-03-13,08:00,12:00", [*OFFICE, (128, 132)]),
        ("Dia;Início;Fim\nsegunda-feira a sexta-feira;08:00;16:00", OFFICE),
        ("Giorno;Inizio;Fine\nlun-ven;08:00;16:00", OFFICE),
        ("Dzień;Od;Do\nPn-Pt;08:00;16:00\nSo;08:00;12:00", [*OFFICE, (128, 132)]),
        ("Dag;Van;Tot\nma t/m vr;08:00;16:00", OFFICE),
        ("Gün;Başlangıç;Bitiş\nPzt-Cum;08:00;16:00", OFFICE),
        ("曜日,開始時刻,終了時刻\n月〜金,08:00,16:00", OFFICE),
        ("resource,start,end", [(0, 168)]),
    ],
)
def test_shifts_as_people_write_them(read, notes, table, expected):
    shop = read(SHOP, shifts=table, start=MONDAY)
    assert [on_duty(machine) for machine in shop.machines] == [expected, expected]
    assert notes == []


def test_a_row_without_a_resource_is_for_those_that_have_none(read):
    mill, saw = read(SHOP, shifts="resource,start,end,every\n,0,8,24\nSaw,4,20,24").machines
    assert (on_duty(mill, 24), on_duty(saw, 24)) == ([(0, 8)], [(4, 20)])
    mill, saw = read(SHOP, shifts="Stroj,start,end,every\nSaw,4,20,24").machines
    assert (mill.downtime, on_duty(saw, 24)) == ((), [(4, 20)])


def test_downtime_wins_and_tables_add_up(read):
    shifts = ["day,start,end\nMon-Wed,06:00,14:00", "day,start,end\nWed,14:00,22:00"]
    downtime = ["Date\n2027-03-09", "day,start,end\nMon,13:00,15:00"]
    shop = read(SHOP, shifts=shifts, downtime=downtime, start=MONDAY)
    assert on_duty(shop.machines[0], 200) == [(6, 13), (54, 70), (174, 181), (198, 200)]


def test_the_counts_of_a_pool_add_up_where_its_shifts_overlap(read):
    shifts = "resource,start,end,every,count\nMill,0,8,24,2\nMill,6,16,24,1"
    shop = read(SHOP, machines="machine,capacity\nMill,3\nSaw,1", shifts=shifts)
    assert [on_duty(m, 24) for m in shop.machines] == [[(0, 16)], [(0, 8)], [(6, 8)], [(0, 24)]]


def test_shifts_stay_on_the_local_clock_when_that_changes(read):
    shifts = "start,end,every\n06:00,14:00,daily"
    shop = read(SHOP, shifts=shifts, start="2027-03-27 00:00", timezone="Europe/Berlin")
    assert on_duty(shop.machines[0], 72) == [(6, 14), (29, 37), (53, 61)]


def test_a_roster_starts_again_after_its_last_week(read, notes):
    roster = "date,start,end\n2027-03-09,08:00,16:00\n2027-03-18,08:00,12:00"
    shop = read(SHOP, shifts=roster, start=MONDAY)
    assert on_duty(shop.machines[0], 400) == [(32, 40), (248, 252), (368, 376)]
    assert "listed up to 2027-03-18 12:00" in notes[0] and "every 336 h" in notes[0]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("Shift,Start,End\nEarly,06:00,14:00", "holds on every day, weekends too"),
        ("Name,Day,Start,End\nAnna,Mon,06:00,14:00", "resource=Name"),
        ("Day,Start,End,Break (min)\nMon,06:00,14:00,30", "'Break (min)' was ignored"),
        ("Machine,Day,Start,End,Count\nSaw,Mon,06:00,14:00,4", "more machines than its row names"),
        ("Start,End,Every\n22:00,06:00,daily\nSat,Sun,", "give the table as --downtime"),
    ],
)
def test_doubtful_shifts_get_a_note(read, notes, table, said):
    read(SHOP, shifts=table, start=MONDAY)
    assert len(notes) == 1 and said in notes[0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Worker,start,end,every\nAnna,0,8,24", "line 2: .*machine or worker 'Anna' is missing"),
        ("resource,start,end,every\nSaww,0,8,24", "line 2: .* Did you mean Saw"),
        ("start,end,every\n0,30,24", "line 2: .* longer than its period"),
        ("start,end,every\n8,6,24", "line 2: .* must end after it starts"),
        ("start,end,every,count\n0,8,24,0", "line 2: .* machine Mill: .* never on duty"),
        ("start,end,every,count\n0,8,24,0.5", "line 2: the count 0.5 is not a whole number"),
        ("start,end,every\n0,1e-7,2e-7\n0,1,24", "look for a period that is tiny"),
        ("day,start,end\nPondělí,06:00,14:00", "line 2: 'Pondělí' is not a weekday or a date"),
        ("day,start,end\nSat,00:00,00:00", "line 2: .* all day or none"),
        ("day,start,end\nMon,06:00,14:00\n2027-05-01,,", "line 3: .* under --downtime"),
        ("day,start,end,type\nMon,06:00,14:00,\nMon,09:00,09:30,Break", "line 3: .* --downtime"),
        ("Mon,Tue,Wed,Thu,Fri\n8,8,8,8,6", "line 2: '8' under 'Mon' must be yes, no, or hours"),
        ("Mon,Tue,Wed,Thu,Fri\n9-5,,,,", "'9-5' under 'Mon' must be"),
    ],
)
def test_a_fault_names_its_row(read, table, message):
    with pytest.raises(InputError, match=message):
        read(SHOP, shifts=table, start=MONDAY)


@pytest.mark.parametrize(
    "table",
    [
        "Shift,Start,End,Every\nNight,22:00,06:00,daily",
        "shift start,shift end\n06:00,14:00",
        "Machine,Available from,Available to\nSaw,06:00,14:00",
        "Start,End,Every,Type\n1,2,24,Working",
        "Day,Start,End\nMon-Thu,08:00,16:00\nFri,08:00,13:00",
        "Směna,Day,Start,End\nRanní,Mon-Fri,06:00,14:00\nOdpolední,Mon-Fri,14:00,22:00",
        "Start,End,Every\n06:00,14:00,daily\n14:00,22:00,daily\n22:00,06:00,daily",
        "Start,End\nMon 06:00,Sat 06:00",
        "Start,End\n06:00,22:00",
        "Machine,Day,Start,End\nSaw,Sun-Thu,14:00,22:00",
        "Day,Start,End,Name\nMon-Fri,08:00,16:00,Day\nMon-Fri,12:00,12:30,Lunch",
        "Date,Start,End\n" + "\n".join(f"2027-03-{day:02},07:00,15:30" for day in range(8, 13)),
        "Mon,Tue,Wed,Thu,Fri\n6-14,6-14,6-14,6-14,6-12",
    ],
)
def test_working_time_is_refused_as_downtime(read, table):
    with pytest.raises(InputError, match="Give working time as --shifts"):
        read(SHOP, downtime=table, start=MONDAY)


@pytest.mark.parametrize(
    "table",
    [
        "Start,End,Every\n14:00,06:00,daily",
        "Start,End,Day\n16:00,08:00,Mon-Thu\nFri 13:00,Mon 08:00,",
        "Start,End,Every\n12:00,12:30,daily\n17:00,22:00,daily",
        "Day,Start,End\nWed,08:00,16:00",
        "Start,End\n2027-03-08 00:00,2027-03-13 00:00",
        "Date\n" + "\n".join(f"2027-03-{day:02}" for day in range(8, 13)),
        "Day,Start,End,Description\nMon-Fri,08:00,16:00,Spindle repair",
        "Day,Start,End,Reason\nMon-Fri,08:00,16:00,Training",
        "start,end,every\n8,24,24",
    ],
)
def test_downtime_is_read_whatever_its_file_is_called(write, table):
    shop = write(SHOP.replace(")", "),Power,Idle").replace("3", "3,1,0").replace("2", "2,1,0"))
    assert (
        load_instance(shop, downtime=write(table, "shifts.csv"), start=MONDAY).machines[0].downtime
    )


def test_numbers_that_may_be_working_time_get_a_note(read, notes):
    read(SHOP, downtime="start,end,every\n6,22,24")
    assert "give --shifts" in notes[0]


def test_a_sheet_of_shifts_is_told_by_its_title(workbook):
    hours = "Machine,Day,Start,End\nSaw,Mon-Fri,08:00,16:00"
    with pytest.warns(InputWarning, match="benchmark model"):
        shop = load_instance(workbook({"Plan": SHOP, "Schichtplan": hours}), start=MONDAY)
    assert on_duty(shop.machines[1]) == OFFICE
    with pytest.raises(InputError, match="on a sheet called Shifts"):
        load_instance(workbook({"Plan": SHOP, "Sheet2": hours}), start=MONDAY)


@pytest.mark.parametrize(
    ("title", "table", "kind"),
    [
        ("Non-working hours", "Start,End,Every\n22:00,06:00,daily", "downtime"),
        ("Working hours", "Start,End,Every\n06:00,22:00,daily", "shifts"),
        ("Working copy", "Start,End,Every\n06:00,22:00,daily", None),
        ("Maintenance", "Order,Machine,Start,End\n7,Saw,1,2", "downtime"),
        ("Sheet2", "Holiday Date\n2027-05-01", "downtime"),
        ("Nonconformities", "Date,Text\n2027-05-01,Burr", None),
        ("Sheet2", "Machine,Power,Shift start,Shift end\nSaw,2,06:00,14:00", "machines"),
        ("Sheet2", "Machine,Start,End,Count,Shift\nSaw,06:00,14:00,2,Early", None),
    ],
)
def test_which_table_a_sheet_is(title, table, kind):
    sheet = csv_sheet(table, Origin("book"))
    sheet.title = title
    assert kind_of(sheet, ColumnChoices()) == kind


@pytest.mark.parametrize("seed", range(40))
def test_a_machine_is_off_duty_exactly_when_its_shifts_have_too_few(seed):
    rng, shifts = random.Random(seed), [Shift(1, 2, 12)]
    for _ in range(rng.randint(0, 6)):
        start, every = rng.randint(-30, 60), rng.choice([None, 8, 12, 24, 7.5])
        shifts.append(Shift(start, start + rng.randint(1, 7), every, rng.choice([None, 0, 1, 2])))
    position = rng.randint(1, 3)
    downtime = off_duty(shifts, position)
    for time in (half / 2 + 0.25 for half in range(700)):
        counts = [position if s.count is None else s.count for s in shifts if is_covered(s, time)]
        assert sum(is_covered(stop, time) for stop in downtime) == (sum(counts) < position)


def test_shifts_that_all_end_are_refused_in_python():
    with pytest.raises(ValueError, match="no shift repeats"):
        off_duty([Shift(0, 8)])
