"""Schedules that a spreadsheet program has saved again, and what is said of their faults."""

import csv
from datetime import datetime

import pytest

from pymoo_wwo import Instance, Job, Machine, Option, Schedule, Step, Units
from pymoo_wwo.cli import main
from pymoo_wwo.io import InputWarning, check_schedule, keep_schedule, save_instance, save_schedule
from pymoo_wwo.shop.schedule import Operation

pytestmark = pytest.mark.filterwarnings("error::pymoo_wwo.io.InputWarning")

MDY, DMY = "{0.month}/{0.day}/{0.year} {0.hour}:{0:%M}", "{0:%d/%m/%Y %H:%M}"


def shop(unit="min", day=3, speed=3):
    """At speed 3 its operations take 33 min 20 s."""
    units = Units(unit, start=datetime(2027, 5, day, 6))
    jobs = [Job(name, [Step(Option("Saw", {"min": 100, "h": 100 / 60}[unit]))]) for name in "ABC"]
    return Instance.from_parts(jobs, [Machine("Saw", [speed], [1])], units=units)


@pytest.fixture
def resaved(tmp_path):
    """Writes a shop's jobs back to back, with dates and numbers in other forms."""

    def write(instance, dates=MDY, number=str, overlap=0):
        length = instance.levels(0, 0)[0][0]
        starts = (j * (length - overlap) for j in range(3))
        operations = [Operation(j, 0, 0, start, start + length) for j, start in enumerate(starts)]
        save_schedule(Schedule.from_operations(instance, operations), path := tmp_path / "plan.csv")
        rows = list(csv.DictReader(path.read_text().splitlines()))
        for row in rows:
            row |= {
                k: dates.format(datetime.fromisoformat(row[k])) for k in ("starts_at", "ends_at")
            }
            row |= {key: number(float(row[key])) for key in ("start", "end")}
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([list(rows[0]), *(row.values() for row in rows)])
        return path

    return write


def cleared(_):
    return ""


@pytest.mark.parametrize("dates", [MDY, DMY])
def test_the_numbers_show_whether_the_day_or_the_month_is_first(resaved, dates):
    check = check_schedule(shop(), path := resaved(shop(), dates))
    assert check.violations == [] and check.schedule.makespan == pytest.approx(100)
    assert len(keep_schedule(shop(), path, 40).kept.placements) == 3


def test_a_date_that_has_lost_its_format_is_still_a_date(resaved):
    path = resaved(shop(speed=1), "{0}", number=cleared)
    for hour, serial in ((6, "46510.25"), (11, "46510.4583333333")):
        clock = f"2027-05-03 {hour:02}:00:00"
        assert clock in path.read_text()
        path.write_text(path.read_text().replace(clock, serial))
    check = check_schedule(shop(speed=1), path)
    assert check.violations == [] and check.schedule.makespan == 300


def test_without_that_proof_the_order_must_be_given(resaved):
    path = resaved(shop(speed=1), number=cleared)
    with pytest.raises(ValueError, match="or give --date-order"):
        check_schedule(shop(speed=1), path)
    assert check_schedule(shop(speed=1), path, date_order="mdy").schedule.makespan == 300
    with pytest.raises(ValueError, match="must be 'dmy' or 'mdy'"):
        check_schedule(shop(speed=1), path, date_order="ymd")

    path = resaved(shop())
    with pytest.raises(ValueError, match="or give --date-order"):
        keep_schedule(shop(day=2), path, 0)
    with pytest.warns(InputWarning, match="its time 0 is 2027-05-03 06:00"):
        kept = keep_schedule(shop(day=2), path, "5/3/2027 6:10", date_order="mdy").kept
    assert (kept.now, kept.placements[0].start) == (1450, 1440)


def test_a_date_that_shows_its_order_wins_over_the_flag(resaved):
    assert not check_schedule(shop(day=25), resaved(shop(day=25)), date_order="dmy").violations


def test_the_flag_reaches_the_schedule_now_and_the_deadline(resaved, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("pymoo_wwo.cli.solve.write_views", lambda *_: None)
    save_instance(shop(speed=1), path := str(tmp_path / "shop.json"))
    plan, order = str(resaved(shop(speed=1), number=cleared)), ["--date-order", "mdy"]
    assert main(["check", path, plan, *order]) == 0
    flags = ["--keep", plan, "--now", "5/3/2027 7:25", "--deadline", "5/4/2027", *order]
    assert main(["solve", path, *flags, "--generations=1", f"--out={tmp_path / 'new'}"]) == 0
    output = capsys.readouterr().out
    assert "begun before 2027-05-03 07:25" in output and "(2027-05-04 00:00:00)" in output


@pytest.mark.parametrize(
    ("unit", "form", "step", "tolerance"),
    [
        ("min", {"number": cleared}, "1 min", 1),
        ("h", {"number": cleared}, "1 min", 0.0167),
        ("h", {"number": "{:.2f}".format, "dates": "{0}"}, "36 s", 0.01),
    ],
)
def test_rounded_times_get_the_tolerance_that_allows_for_them(resaved, unit, form, step, tolerance):
    path = resaved(shop(unit), **form)
    advice = rf"rounded to {step}, which would explain (\d) of \1 violations. .*nce {tolerance}$"
    with pytest.warns(InputWarning, match=advice):
        assert check_schedule(shop(unit), path, date_order="mdy").violations
    assert not check_schedule(shop(unit), path, date_order="mdy", tolerance=tolerance).violations


def test_a_real_overlap_is_told_by_the_clock_and_is_not_put_down_to_rounding(resaved):
    check = check_schedule(shop(speed=1), resaved(shop(speed=1), overlap=1))
    assert check.violations[0].endswith("on machine Saw from 2027-05-03 07:39 to 2027-05-03 07:40")


def test_a_wrong_length_is_told_to_the_second():
    operations = [Operation(j, 0, 0, 100 * j, 100 * j + 90) for j in range(3)]
    first, *_ = Schedule.from_operations(shop(), operations).violations()
    assert first.endswith("lasts 1 h 30 min, but its duration at level 0 is 33 min 20 s")


@pytest.mark.parametrize(
    ("unit", "time", "text"),
    [
        ("min", 10_146.7, "169 h 6 min"),
        ("h", 7.33333, "7 h 20 min"),
        ("h", 1.9999, "2 h"),
        ("h", -0.5, "-30 min"),
        ("s", 95.4, "1 min 35 s"),
        ("d", 2.25, "2 d 6 h"),
        ("ms", 250, "250 ms"),
        ("h", 0, "0 h"),
    ],
)
def test_with_a_clock_a_length_is_in_hours_and_minutes(unit, time, text):
    assert Units(unit, start=datetime(2027, 5, 3)).time_text(time) == text
