"""Machines, changeovers and downtime beside the operations."""

import pytest

from pymoo_wwo import load_instance

SHOP = "Job,Machine,Duration (h),Family\nA,Saw,9,red\nB,Mill,2,blue\nC,Mill,2,green\n"
WEDNESDAY = "2027-03-10 06:00"


def stops(machine, until=170):
    """The stretches that reach into the first week."""
    found = [
        (round(d.start + i * (d.every or 0), 9), round(d.end + i * (d.every or 0), 9))
        for d in machine.downtime
        for i in range(30 if d.every else 1)
    ]
    return sorted((start, end) for start, end in found if end > 0 and start < until)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("start,end\n4,6", [(4, 6)]),
        ("start (min),end (min),every (d)\n60,90,4", [(1, 1.5), (97, 97.5)]),
        ("from,duration\n2027-03-11 08:00,90 min", [(26, 27.5)]),
        ("start,end,every\n22:00,07:00,4 days", [(16, 25), (112, 121)]),
        ("start,end\nFri 22:00,Mon 06:00", [(64, 120)]),
        ("start,end\nSat,Sun", [(66, 114)]),
        ("day\nweekend", [(66, 90), (90, 114)]),
        ("Tag;Von;Bis\nDi-Mi;23:00;07:00", [(-7, 1), (17, 25), (161, 169)]),
        ('start,end,every\n12:00,12:30,"Mon, Thu"', [(30, 30.5), (126, 126.5)]),
        ("date,from,to\n11.03.2027,22:00,02:00", [(40, 44)]),
        ("start,end\n2027-03-12,2027-03-12", [(42, 66)]),
        ("start date,start time,end date,end time\n2027-03-10,08:00,2027-03-11,09:00", [(2, 27)]),
        ("start,end,every\n2027-03-15 08:00,2027-03-15 09:00,daily", [(122, 123), (146, 147)]),
        ("day,start,end\nThu,2027-03-11 08:00,2027-03-11 09:00", [(26, 27)]),
        ("start,end", []),
    ],
)
def test_downtime_as_people_write_it(read, notes, table, expected):
    shop = read(SHOP, downtime=table, start=WEDNESDAY)
    assert [stops(machine) for machine in shop.machines] == [expected, expected]
    assert notes == []


def test_the_night_before_time_zero_counts(read):
    shop = read(SHOP, downtime="machine,start,end,every\nsaw,22:00,06:00,daily\n")
    assert [stops(machine, 30) for machine in shop.machines] == [[], [(-2, 6), (22, 30)]]


def test_daily_downtime_stays_on_the_local_clock_when_that_changes(read, notes):
    nights = "start,end,every\n22:00,06:00,daily\nSat 00:00,Mon 00:00,\n"
    shop = read(SHOP, downtime=nights, start="2027-03-26 06:00", timezone="Europe/Berlin")
    assert stops(shop.machines[0], 100) == [(16, 65), (63, 71), (87, 95)]
    assert notes == []


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"downtime": "start,end\n1,5\n4,6"}, "downtime.csv, line 3: .* overlaps .* see line 2"),
        ({"downtime": "start,end,every\n0,24,24"}, "line 2: .* is endless"),
        ({"downtime": "start,end\n5,4"}, "line 2: .* must end after it starts"),
        ({"downtime": "day,every\nSat,2 weeks"}, "line 2: weekdays come back each week"),
        ({"downtime": "start,end (wk),every\n06:00,1e308,once"}, "line 2: .* finite"),
        ({"downtime": "start,end\n5,"}, "line 2: the end is missing"),
        ({"downtime": "machine,start,end\nSaww,1,2"}, "line 2: .* 'Saww' .* Did you mean Saw"),
        ({"downtime": "start,end\nSat,Sun"}, "line 2: .* give --start"),
        ({"downtime": "start,end\n2027-03-08,2027-03-09"}, "line 2: .* --start"),
        (
            {"downtime": "start,end,every\n4,24,24", "machines": "machine,pausable\nSaw,no\nMill,"},
            "shop.csv, line 2: job A operation 0 fits nowhere",
        ),
        ({"machines": "machine,pausable\nSaw,maybe\nMill,no"}, "line 2: pausable must be yes or"),
        ({"machines": "machine,capacity\nSaw,480\nMill,1"}, "line 2: 'capacity' must count"),
        ({"machines": "machine,power,off energy\nSaw,1,2\nMill,1,"}, "line 2: .* but no on time"),
        ({"changeovers": "from,to,time\nred,blue,1\nRed,blue,2"}, "line 3: .* once; see line 2"),
        ({"changeovers": "from,to,time\nred,,1"}, "line 2: the family after is missing"),
    ],
)
def test_a_fault_names_its_row(read, tables, message):
    with pytest.raises(ValueError, match=message):
        read(SHOP, **tables)


def test_the_changeover_that_names_more_wins(read):
    table = "machine,from,to,time (min)\nMill,BLUE,green,90\n,blue,green,60\nall,*,green,30\n"
    mill, saw = (
        {c.before: c.time for c in m.changeovers} for m in read(SHOP, changeovers=table).machines
    )
    assert (mill, saw) == ({"red": 0.5, "blue": 1.5}, {"red": 0.5, "blue": 1})


def test_a_family_in_two_spellings_is_one(read):
    shop = read(SHOP.replace("green", "RED"), changeovers="from,to,time\nRed,blue,1\n")
    assert shop.jobs[2].steps[0].family == shop.machines[0].changeovers[0].before == "red"


def test_changeovers_need_families(read):
    tables = {"changeovers": "from,to,time\nA,B,1\n"}
    with pytest.raises(ValueError, match="--column family="):
        read("job,machine,time\nA,x,1\nB,x,1\n", **tables)
    shop = read("job,machine,time\nA,x,1\nB,x,1\n", columns={"family": "job"}, **tables)
    assert [job.steps[0].family for job in shop.jobs] == ["A", "B"]


def test_a_capacity_gives_identical_machines(read):
    downtime = "machine,start,end\nMill,1,2\nMill #2,3,4\n"
    shop = read(SHOP, machines="machine,capacity\nSaw,\nMill,2\n", downtime=downtime)
    assert [option.machine for option in shop.jobs[1].steps[0].options] == ["Mill #1", "Mill #2"]
    assert [stops(machine) for machine in shop.machines] == [[(1, 2)], [(1, 2), (3, 4)], []]
    assert shop.power[0] == shop.power[1]


def test_a_work_centre_stands_for_its_machines(read):
    machines = "machine,work centre,power,idle\nM1,Mill,2,0\nM2,Mill,3,0\nS1,Saw,1,0\n"
    shop = read(SHOP, machines=machines, downtime="machine,start,end\nMill,1,2\n")
    assert [option.machine for option in shop.jobs[1].steps[0].options] == ["M1", "M2"]
    assert [len(machine.downtime) for machine in shop.machines] == [1, 1, 0]


def test_a_choice_may_be_for_one_table(read):
    columns = {"downtime.machine": "Where", "downtime.end": "Back"}
    shop = read(SHOP, downtime="Where,Start,Back\nSaw,1,2\n", columns=columns)
    assert [stops(machine) for machine in shop.machines] == [[], [(1, 2)]]


def test_side_tables_go_with_a_benchmark(read, notes):
    plain = load_instance("ft06")
    shop = read("ft06", downtime="machine,start,end,every\n2,22:00,24:00,daily\n")
    assert (shop.routes, shop.power, shop.energy_assumed) == (plain.routes, plain.power, True)
    assert stops(shop.machines[2], 30) == [(22, 24)] and "taken as hours" in notes[0]
    rows = "".join(f"{k},{k + 1},0.5\n" for k in range(6))
    shop = read("ft06", machines="machine,power (kW),idle\n" + rows)
    assert (shop.power[5], shop.units.power, shop.energy_assumed) == ((6,), "kW", False)
