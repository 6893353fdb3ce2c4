"""Exports whose units or dates are easily taken for something else."""

import pytest

from pymoo_wwo import EnergyJobShop
from pymoo_wwo.io import InputError

SHOP = "job,machine,duration (h),family\nA,M1,2,x\nA,M1,3,y"
START = "2027-03-08 06:00"


def with_column(header, *cells):
    rows = [f"J{i},M1,2,{cell}" for i, cell in enumerate(cells)]
    return "\n".join([f"job,machine,duration (h),{header}", *rows])


@pytest.mark.parametrize(
    ("table", "duration", "setup"),
    [
        ("Auftrag;Arbeitsplatz;Losgröße;tr (min);te (min)\nA;M1;20;15;1,5", 30, 15),
        ("Job,Machine,Setup,Setup Unit,Run,Run Unit\nA,M1,30,MIN,2,HUR", 2, 0.5),
        ("All times in minutes\nJob,Machine,Setup,Run (h)\nA,M1,30,2", 2, 0.5),
        ("工件,可选机器,加工时间\nA,M1、M2,2", 2, 0),
        ("| Job | Machine | Duration |\n|---|---|---|\n| A | M1 | 2 |", 2, 0),
    ],
)
def test_the_times_of_an_operation(read, table, duration, setup):
    option = read(table).jobs[0].steps[0].options[0]
    assert (option.machine, option.duration, option.setup) == ("M1", duration, setup)


@pytest.mark.parametrize(
    ("cells", "dues"),
    [
        (["202703081200", "20270308133000"], [6, 7.5]),
        (["20270309.0", ""], [18, None]),
        (["202703081200.0", ""], [6, None]),
        (["20270309", "0"], [18, None]),
        (["46455", "0"], [18, None]),
    ],
)
def test_due_dates_of_digits_alone(read, cells, dues):
    shop = read(with_column("Due Date", *cells), start=START)
    assert [job.due for job in shop.jobs] == dues


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Release", ["1800000000", "1800007200"]),
        ("Release", ["1800000000000"]),
        ("Release Date", ["270430", "270501"]),
        ("Due Date", ["9032027", "10032027"]),
        ("Due", ["20270309", "99999999"]),
        ("Due", ["12.2027", "01.2030"]),
        ("Due Date", ["2027.12", "2028.01"]),
    ],
)
def test_coded_dates_do_not_pass_for_times(read, header, cells):
    with pytest.raises(InputError, match="look like dates in a code"):
        read(with_column(header, *cells))
    job = read(with_column(f"{header} (h)", *cells)).jobs[0]
    assert (job.due or job.release) == float(cells[0])


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ("Release (shifts)", "times in the shop's unit"),
        ("Due (working days)", "days of 24 hours"),
        ("Due week", "not as weeks of the calendar"),
        ("Setup (perc)", "'perc' is not a known unit"),
        ("Cavities", "looks as if it matters"),
    ],
)
def test_what_cannot_be_converted_gets_a_note(read, notes, header, said):
    read(with_column(header, 3))
    assert len(notes) == 1
    assert said in notes[0]


@pytest.mark.parametrize("unit", ["h.mm", "1/100 h"])
def test_false_hours_are_refused(read, unit):
    with pytest.raises(InputError, match="write decimal hours"):
        read(f"job,machine,duration ({unit})\nA,M1,1.30")


@pytest.mark.parametrize(
    "table",
    [
        "Changeover times in minutes\n,x,y\nx,0,30\ny,60,0",
        "Rüstzeiten in Minuten\nVon;Nach;Zeit\nx;y;30\ny;x;60",
        "To \\ From,x,y\nx,0,1\ny,0.5,0",
        "Time to change (min),x,y\nx,0,30\ny,60,0",
    ],
)
def test_the_unit_and_direction_of_changeovers(read, table):
    (machine,) = read(SHOP, changeovers=table).machines
    assert {(c.before, c.time) for c in machine.changeovers if c.time} == {("x", 0.5), ("y", 1)}


def test_a_bare_period_has_the_unit_of_its_start(read, write):
    shop = read(
        SHOP,
        downtime="start (min),end,every\n960,1440,1440",
        prices=write("start (min),end,price,every\n0,600,1,1440\n600,1440,2,1440", "prices.csv"),
    )
    (night,) = shop.machines[0].downtime
    assert (night.start, night.end, night.every, shop.prices.every) == (16, 24, 24, 24)


def test_a_column_that_limits_a_downtime_gets_a_note(read, notes):
    read(SHOP, downtime="start,end,every,Repeat Until\n1,2,24,2027-03-10")
    assert "'Repeat Until' was ignored" in notes[0]


@pytest.mark.parametrize(
    ("role", "cell"),
    [("setup", c) for c in ("Fixture 7", "-1", "#REF!", "5 kg")]
    + [("due", c) for c in ("ASAP", "03/04/2027", "#N/A")],
)
def test_an_error_in_an_optional_column_says_how_to_ignore_it(read, role, cell):
    with pytest.raises(InputError) as caught:
        read(with_column(role, cell), start=START)
    assert str(caught.value).count(f'--column "{role}="') == 1
    (job,) = read(with_column(role, cell), start=START, columns={role: ""}).jobs
    assert (job.due, job.steps[0].options[0].setup) == (None, 0)


def test_decimals_that_only_partly_look_like_months_are_times(read):
    shop = read(with_column("Due Date", "12.2027", "2027.5"))
    assert [job.due for job in shop.jobs] == [12.2027, 2027.5]


@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        ("downtime", "start{},end,every\n22,24,24"),
        ("downtime", "start{},end,every\n120,168,168"),
        ("prices", "start{},end,price,every\n0,6,1,24\n6,24,2,24"),
        ("prices", "start{},end,price\n0,6,1\n6,24,2"),
        ("prices", "start{},price\n" + "\n".join(f"{hour},{hour % 5}" for hour in range(48))),
    ],
)
def test_bare_hours_do_not_pass_for_a_shops_minutes(read, write, kind, rows):
    def first_change(unit, header):
        table = rows.format(header)
        table = write(table, "prices.csv") if kind == "prices" else table
        shop = read(f"job,machine,duration ({unit})\nA,M1,1", **{kind: table})
        return shop.prices.times[1] if kind == "prices" else shop.machines[0].downtime[0].start

    with pytest.raises(InputError, match="looks like hours"):
        first_change("min", "")
    hours = first_change("h", "")
    assert (first_change("min", " (h)"), first_change("min", " (min)")) == (60 * hours, hours)


def test_a_date_with_thousands_separators_is_refused(read):
    with pytest.raises(InputError, match="look like dates in a code"):
        read(with_column("Release", '"20,270,308"'))


def test_tardiness_without_a_time_0_asks_for_the_start(read):
    with pytest.raises(ValueError, match="--start"):
        EnergyJobShop(read(with_column("due", "2027-03-09")), objectives=("energy", "tardiness"))
