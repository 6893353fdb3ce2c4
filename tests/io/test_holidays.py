"""Lists of holidays, iCalendar files, and side tables that come in several parts."""

import random

import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.cli.arguments import build_parser
from pymoo_wwo.io import InputError, InputWarning, check_schedule
from tests.io.test_shifts import MONDAY, OFFICE, SHOP, on_duty

pytestmark = pytest.mark.filterwarnings("ignore:.*benchmark model")

BUT_TUESDAY = [(0, 24), (48, 168)]


def calendar(*events):
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0"]
    for i, event in enumerate(events):
        lines += ["BEGIN:VEVENT", f"UID:{i}", *event.split("|"), "END:VEVENT"]
    return "\r\n".join([*lines, "END:VCALENDAR", ""])


@pytest.mark.parametrize(
    "table",
    [
        "Holiday Date,Description\n2027-03-09,Works holiday\n2027-05-01,May Day",
        "2027-03-09\n2027-05-01",
        "Date,Working day\n2027-03-08,yes\n2027-03-09,no",
        "09.03.2027;Betriebsruhe\n01.05.2027;Tag der Arbeit",
        "Holidays 2027\nSvátek;Kdy\nZávodní volno;9.3.2027",
        "Date,Day,Holiday\n2027-03-09,Tuesday,Founding\n2027-03-09,Tuesday,Carnival",
        "国民の祝日・休日月日,国民の祝日・休日名称\n2027/3/9,休日",
        calendar("DTSTART;VALUE=DATE:20270309|DTEND;VALUE=DATE:20270310|SUMMARY:Day\\, off"),
        calendar("DTSTART;VALUE=DATE:20200309|RRULE:FREQ=YEARLY", "DTSTART;VALUE=DATE:20270309"),
        calendar("DTSTART:20270309|DTEND:20270309", "DTSTART:20270311|STATUS:CANCELLED"),
        calendar("DTSTART:20270309|DURATION:P1D|RRULE:FREQ=DAILY;COUNT=2|EXDATE:20270310"),
        calendar("DTSTART:20270308T230000Z|DTEND:20270309T230000Z").encode("utf-16"),
        calendar("DTSTART;TZID=Europe/London:20270308T230000|DURATION:PT24H"),
    ],
)
def test_a_list_of_holidays(read, notes, table):
    shop = read(SHOP, downtime=table, start=MONDAY, timezone="Europe/Berlin")
    assert ([on_duty(machine) for machine in shop.machines], notes) == ([BUT_TUESDAY] * 2, [])


def test_a_holiday_may_fall_into_a_longer_stop(read):
    table = "Machine,Start,End\nSaw,2027-03-08 12:00,2027-03-09 12:00\n,2027-03-09,"
    mill, saw = read(SHOP, downtime=table, start=MONDAY).machines
    assert (on_duty(mill), on_duty(saw)) == (BUT_TUESDAY, [(0, 12), (48, 168)])


def test_an_event_may_name_its_machine_as_its_location(read):
    events = calendar("DTSTART:20270309|LOCATION:saw")
    mill, saw = read(SHOP, downtime=events, start=MONDAY).machines
    assert (mill.downtime, on_duty(saw)) == ((), BUT_TUESDAY)


def test_a_machine_that_is_only_mentioned_gets_a_note(read, notes):
    shop = read(SHOP, downtime=calendar("DTSTART:20270309|SUMMARY:Saw service"), start=MONDAY)
    assert [on_duty(machine) for machine in shop.machines] == [BUT_TUESDAY] * 2
    assert "'Saw service' names a machine or a person, but every row stops all" in notes[0]


def test_a_calendar_of_working_time_is_one_of_shifts(read):
    rule = "RRULE:FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR"
    events = calendar(f"DTSTART:20270104T080000|DTEND:20270104T160000|{rule}")
    assert on_duty(read(SHOP, shifts=events, start=MONDAY).machines[0]) == OFFICE
    with pytest.raises(InputError, match="--shifts"):
        read(SHOP, downtime=events, start=MONDAY)


@pytest.mark.parametrize(
    ("event", "said"),
    [
        ("DTSTART:20270309|SUMMARY:Halloween|DESCRIPTION:Observance\\nTo hide", "'Halloween' were"),
        ("DTSTART:20270309T080000|SUMMARY:Call", "they take no time"),
        ("DTSTART:20250309", "no event is in the 2 years from time 0"),
    ],
)
def test_an_event_that_stops_nothing_gets_a_note(read, notes, event, said):
    assert read(SHOP, downtime=calendar(event), start=MONDAY).machines[0].downtime == ()
    assert said in notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (calendar("SUMMARY:Eve"), "event 'Eve': DTSTART is missing"),
        (calendar("DTSTART:2027-13-45"), "DTSTART cannot be read"),
        (calendar("DTSTART:20270309T080000|RRULE:FREQ=SECONDLY"), "may repeat daily at most"),
        (calendar("DTSTART:20270309|RRULE:FREQ=DAILY;INTERVAL=0"), "may repeat daily at most"),
        (calendar("DTSTART:20270309")[:-20], "cut off|not a readable calendar"),
        (calendar("DTSTART:20270309T080000Z|DURATION:PT1H"), "give --timezone"),
        (calendar("DTSTART;TZID=Atlantis:20270309T080000|DURATION:PT1H"), "zone 'Atlantis'"),
    ],
)
def test_a_faulty_calendar_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(SHOP, downtime=text, start=MONDAY)


def test_a_calendar_needs_a_date_for_time_0(read):
    with pytest.raises(InputError, match="give --start"):
        read(SHOP, downtime=calendar("DTSTART:20270309"))


def test_a_spreadsheets_day_numbers_are_dates_near_time_0(read, notes):
    shop = read(SHOP, downtime="Start,End\n46455,46455.5", start=MONDAY)
    assert on_duty(shop.machines[0]) == [(0, 24), (36, 168)]
    assert "read as a spreadsheet's dates" in notes[0]


@pytest.mark.parametrize("seed", range(30))
def test_downtime_from_several_files_is_their_union(read, seed):
    rng, tables = random.Random(seed), []
    for _ in range(4):
        start, every = rng.randint(-10, 40), rng.choice(["", 24, 24, 48])
        tables.append(f"start,end,every\n{start},{start + rng.randint(1, 5)},{every}")

    def hours(downtime):
        found = on_duty(read(SHOP, downtime=downtime).machines[0])
        return {hour for start, end in found for hour in range(int(start), int(end))}

    assert hours(tables) == set.intersection(*map(hours, tables))


def test_files_that_together_leave_no_time_are_refused(read):
    with pytest.raises(InputError, match="line 2: the downtime is endless"):
        read(SHOP, downtime=["start,end,every\n0,14,24", "start,end,every\n12,24,24"])


def test_machines_and_changeovers_add_up(read):
    machines = [
        "machine,power,idle\nSaw,1,0",
        "machine,power,idle\nMill,2,1",
        "machine,OEE\nSaw,50%",
    ]
    changeovers = ["from,to,time\nA,B,1", "machine,from,to,time\nSaw,A,B,2"]
    shop = read(SHOP, machines=machines, changeovers=changeovers, columns={"family": "Job"})
    assert [(m.power, m.changeovers[0].time) for m in shop.machines] == [((2,), 1), ((1,), 2)]
    assert shop.routes[0] == ((1, 6),)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"machines": ["machine,power\nSaw,1\nMill,1", "machine,power\nSaw,2"]},
            "machines1.csv, line 2: another machine table gives 'Saw' other power",
        ),
        (
            {"machines": ["machine,capacity\nSaw,2\nMill,1", "machine,capacity\nSaw,3"]},
            "machines1.csv, line 2: another machine table gives 'Saw' other capacity",
        ),
        (
            {"changeovers": ["from,to,time\nA,B,1", "from,to,time\nA,B,2"]},
            r"changeovers1.csv, line 2: .* more than once; see .*changeovers.csv, line 2",
        ),
        ({"prices": ["a.csv", "b.csv"]}, "--prices takes one file"),
        ({"prices": 3}, "prices must be a path"),
    ],
)
def test_files_that_do_not_add_up_are_refused(read, tables, message):
    with pytest.raises(ValueError, match=message):
        read(SHOP, columns={"family": "Job"}, **tables)


def test_sheets_add_up_unless_one_is_named(workbook, write):
    book = workbook({"Line #1": "Date\n2027-03-09", "Line #2": "Date\n2027-03-10"})

    def stops(downtime):
        shop = load_instance(write(SHOP), downtime=downtime, start=MONDAY)
        return [stop.start for stop in shop.machines[0].downtime]

    assert [stops(f"{book}{choice}") for choice in ("", "#line #2", "#1")] == [[24, 48], [48], [24]]
    with pytest.raises(InputError, match="no sheet 'Hall'; the sheets are 'Line #1', 'Line #2'"):
        stops(f"{book}#Hall")
    with pytest.raises(InputError, match="no workbook, so it has no sheet 'Hall'"):
        stops(f"{write('Date', 'stops.csv')}#Hall")


def test_a_schedule_may_be_named_by_its_sheet(read, workbook):
    plan = "job,operation,machine,speed,start,end\nA,0,Saw,1,0,{}\nB,0,Mill,1,0,2"
    book, shop = workbook({"Old": plan.format(1), "New": plan.format(3)}), read(SHOP)
    assert [not check_schedule(shop, f"{book}#{name}").violations for name in ("Old", "New")] == [
        False,
        True,
    ]


def test_a_stray_date_on_another_sheet_is_no_holiday(workbook, write):
    book = workbook({"Info": "Exported,2027-03-08", "Holidays": "Date\n2027-03-09"})
    with pytest.warns(InputWarning, match="sheet 'Info': this sheet was ignored"):
        shop = load_instance(write(SHOP), downtime=book, start=MONDAY)
    assert on_duty(shop.machines[0]) == BUT_TUESDAY


def test_a_sheet_of_holidays_that_is_not_understood_gets_a_note(workbook):
    with pytest.warns(InputWarning, match="sheet 'Holidays': this sheet is none of the known"):
        load_instance(workbook({"Plan": SHOP, "Holidays": "Easter\nChristmas"}), start=MONDAY)


def test_a_file_adds_to_the_workbooks_calendar_but_replaces_its_machines(workbook, write):
    sheets = {"Plan": SHOP, "Holidays": "When\n2027-03-09", "Plant": "Machine,Count\nSaw,2\nMill,2"}
    files = {
        "downtime": write("Date\n2027-03-10"),
        "machines": write("Machine\nSaw\nMill", "m.csv"),
    }
    with pytest.warns(InputWarning, match="sheet 'Plant': .* ignored, since --machines is given"):
        shop = load_instance(workbook(sheets), start=MONDAY, **files)
    assert [on_duty(machine) for machine in shop.machines] == [[(0, 24), (72, 168)]] * 2


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        ("solve ft06 --seed 1 --seed 2", "note: --seed is given twice: 2 counts, not 1\n"),
        ("pick out --deadline 5 --deadline 2d", "2d counts, not 5"),
        ("compare la01 --out o --algorithms moga plus --algorithms nsga2", "not moga plus"),
        ("solve ft06 --seed 1 --seed 1 --downtime a --downtime b", ""),
    ],
)
def test_a_repeated_flag_drops_no_value_silently(capsys, arguments, note):
    parser = build_parser()
    for _ in range(2):
        parser.parse_args(arguments.split())
        said = capsys.readouterr().err
        assert note in said and said.count("\n") == bool(note)
