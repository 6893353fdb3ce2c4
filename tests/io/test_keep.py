import csv
import re
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from pymoo_wwo import Downtime, EnergyJobShop, Instance, Job, Machine, Option, Schedule, Step
from pymoo_wwo.io import InputError, InputWarning, check_schedule, keep_schedule, save_schedule
from pymoo_wwo.shop.schedule import Operation
from tests.bakery import bakery, order, starting_at
from tests.plants import random_genes, random_problem

SHOP = bakery()
PLAN = Schedule.from_operations(
    SHOP,
    [
        Operation(0, 0, 1, 10, 10 + 80 / 3),
        Operation(0, 2, 0, 60, 130),
        Operation(1, 1, 0, 0, 50),
        Operation(1, 2, 1, 145, 145 + 100 / 3),
        Operation(2, 0, 0, 100.5, 135.5),
        Operation(2, 2, 0, 1440, 1540),
    ],
    objectives=("cost", "tardiness"),
)


@pytest.fixture
def export(tmp_path):
    save_schedule(PLAN, tmp_path / "plan.csv")
    return (tmp_path / "plan.csv").read_text()


def kept_starts(shop):
    return {
        (p.placement.job, p.placement.step): p.start for p in shop.planned.values() if p.is_kept
    }


def test_an_export_has_set_ups_clock_times_and_costs(export):
    first, *_, last = csv.DictReader(export.splitlines())
    assert (first["machine"], first["setup"], first["cost"]) == ("Mixer", "10.0", "0.96")
    assert first["ends_at"] == "2027-03-27 06:36:40+01:00"
    assert (last["starts_at"], last["carbon"]) == ("2027-03-28 07:00:00+02:00", "8.0")


@pytest.mark.parametrize("name", ["plan.csv", "plan.json"])
def test_any_plants_export_passes_its_check_and_can_be_kept(tmp_path, name):
    for seed in range(20):
        problem = random_problem(seed)
        shop, path = problem.instance, tmp_path / name
        plan = problem.decode(random_genes(problem, np.random.default_rng(seed)))
        save_schedule(plan, path)
        told = {"idle": plan.idle, "objectives": plan.objectives} if "csv" in name else {}
        check = check_schedule(shop, path, **told)
        assert check.violations == [] and check.schedule.values == pytest.approx(plan.values), seed
        again = EnergyJobShop(keep_schedule(shop, path, 9))
        new = again.decode(random_genes(again, np.random.default_rng(0)))
        for old, now in zip(plan.operations, new.operations, strict=True):
            assert now == old if old.start < 9 else now.start >= 9, seed


@pytest.mark.parametrize("now", [120, "2 h", "2027-03-27 08:00", datetime(2027, 3, 27, 8)])
def test_what_has_started_is_kept_beside_a_rush_order(now):
    shop = keep_schedule(bakery(order("Rush", 5, 5, "dark")), PLAN, now)
    assert shop.kept.now == 120
    assert list(kept_starts(shop).values()) == [10, 60, 0, 100.5]


def test_a_retyped_name_is_no_cancelled_job(export, write):
    retyped = export.replace("Rye", "RYE").replace("Mixer", "mixer")
    assert keep_schedule(SHOP, write(retyped), 70) == keep_schedule(SHOP, write(export), 70)


def test_jobs_that_have_left_the_tables_get_a_note(export, write):
    with pytest.warns(InputWarning) as notes:
        shop = keep_schedule(SHOP.replace(jobs=SHOP.jobs[:1]), write(export), 70)
    assert "taken as cancelled: Spelt" in str(notes[0].message)
    assert "taken as finished, or cancelled since: Wheat" in str(notes[1].message)
    assert kept_starts(shop) == {("Rye", "mix"): 10, ("Rye", "bake"): 60}
    with pytest.raises(InputError, match="none of its jobs"):
        keep_schedule(SHOP.replace(jobs=[order("Other", 1, 1, "dark")]), write(export), 70)


@pytest.mark.parametrize("through_a_spreadsheet", [False, True])
def test_time_0_may_have_moved(export, write, through_a_spreadsheet):
    if through_a_spreadsheet:
        export = re.sub(r"2027-03-(\d\d) (\d\d:\d\d):\d\d\+0\d:00", r"\1.03.2027 \2", export)
    earlier, later = (starting_at(SHOP, SHOP.units.start + timedelta(hours=h)) for h in (-1, 1))
    with pytest.warns(InputWarning, match="its time 0 is 2027-03-27 06:00"):
        shop = keep_schedule(earlier, write(export), "2027-03-27 08:00")
        assert list(kept_starts(shop).values()) == [70, 120, 60, 160.5]
        with pytest.raises(
            InputError, match=r'line 2: .* try --start "2027-03-27 06:00:00\+01:00"'
        ):
            keep_schedule(later, write(export), 60)
    assert check_schedule(SHOP, write(export)).violations == []


def test_a_number_counts_before_its_clock_time_which_counts_alone(export, write):
    moved = export.replace("1440.0,1540.0", "1450,1550")
    with pytest.warns(InputWarning, match="line 7: the start 1450 disagrees with its clock time"):
        assert check_schedule(SHOP, write(moved)).schedule.makespan == 1550
    cleared = (
        export.replace("1440.0,1540.0", ",").replace("28 07:", "28 09:").replace("28 08:", "28 10:")
    )
    check = check_schedule(SHOP, write(cleared))
    assert check.violations == [] and check.schedule.makespan == 1660


def test_a_plan_in_another_unit_is_converted_or_refused(export, write):
    in_hours = SHOP.replace(units=replace(SHOP.units, time="h"))
    with pytest.warns(InputWarning, match="ends at 2027-03-29 09:00.*, not at 2027-03-27 06:50"):
        assert kept_starts(keep_schedule(in_hours, PLAN, 0.1)) == {("Wheat", "mix"): 0}
    with pytest.raises(InputError, match="read in h, disagree with the clock times"):
        keep_schedule(in_hours, write(export), 0.1)


@pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("100.5,", "59,", "line 6: .* before its release at 2027-03-27 07:00"),
        ("145.0,", "120,", "line 5: .* overlap on machine Oven"),
        ("145.0,", "135,", "line 5: .* needs 15 min for the changeover"),
        ("60.0,130", "40,130", "line 3: .* the lag of 20"),
        ("1440.0,", "1000,", "line 7: .* in the downtime of machine Oven"),
        ("1440.0,", "900,", "line 7: .* Oven is not pausable"),
        ("Wheat,mix,Bowl", "Wheat,mix,Oven", "line 4: this has started, but .* Mixer or Bowl"),
        ("Wheat,mix", "Wheat,knead", "line 5: .* the operation before it has not"),
        ("Wheat,mix", "Rye,mix", "line 4: .* repeated from line 2"),
        ("100.5,", "1500,", "line 7: .* the operation before it has not"),
    ],
)
def test_a_contradiction_is_refused_by_its_row(export, write, old, new, cause):
    with pytest.raises(InputError, match=cause):
        keep_schedule(SHOP, write(export.replace(old, new)), 1450)


def test_a_breakdown_pauses_what_is_running():
    mixer, *others = SHOP.machines
    broken = SHOP.replace(machines=[replace(mixer, downtime=[Downtime(110, 170)]), *others])
    with pytest.warns(InputWarning, match="record 5: .* ends at .* 09:15:30.*, not at .* 08:15:30"):
        problem = EnergyJobShop(keep_schedule(broken, PLAN, 110))
    schedule = problem.decode(problem.encode(PLAN))
    assert schedule.operations[4][3:] == (100.5, 195.5) and schedule.violations() == []


def test_a_rounded_start_does_not_push_its_operation_over_the_night(write):
    saw = Machine("Saw", [3], [1], downtime=[Downtime(8, 24, 24)], pausable=False)
    shop = Instance.from_parts([Job("A", [Step(Option("Saw", 10))])], [saw])
    path = write("job,operation,machine,start\nA,0,Saw,4.666666667\n")
    schedule = EnergyJobShop(keep_schedule(shop, path, 6)).decode([0, 0])
    assert schedule.makespan == 8 and schedule.violations() == []
