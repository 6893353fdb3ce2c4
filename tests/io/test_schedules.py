import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Instance
from pymoo_wwo.io import check_schedule, save_schedule
from tests.helpers import IDLE_RULES, random_shop, random_vector

SHOP = Instance(
    [[(0, 4), (1, 2)], [(0, 2)]],
    [[1, 2], [1]],
    [[1, 4], [3]],
    [1, 0.5],
    job_names=["=A1", "007"],
    machine_names=["Lathe", "Mill"],
)
EXPORT = (
    "job,operation,machine,level,speed,start,end,energy\n"
    "'=A1,0,Lathe,0,1.0,0.0,4.0,4.0\n"
    "'=A1,1,Mill,0,1.0,4.0,6.0,6.0\n"
    "007,0,Lathe,1,2.0,4.0,5.0,4.0\n"
)


def test_the_export_has_the_users_names_as_text(tmp_path):
    save_schedule(EnergyJobShop(SHOP).decode([0, 0, 1, 0, 0, 1]), tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text() == EXPORT


@pytest.mark.parametrize("idle", IDLE_RULES)
@pytest.mark.parametrize("name", ["plan.csv", "plan.json"])
def test_an_exported_schedule_passes_its_check(tmp_path, name, idle):
    for seed in range(50):
        instance = random_shop(seed)
        x = random_vector(instance, np.random.default_rng(seed))
        schedule = EnergyJobShop(instance, idle).decode(x)
        save_schedule(schedule, tmp_path / name)
        check = check_schedule(instance, tmp_path / name, idle=idle if "csv" in name else None)
        assert check.violations == []
        assert check.schedule.energy == pytest.approx(schedule.energy)


def test_an_edited_schedule_gets_its_objectives_from_the_times(write):
    edited = EXPORT.replace("007,0,Lathe,1,2.0,4.0,5.0", "7,0,Lathe,,1,7.5,9.5").replace("'", "")
    check = check_schedule(SHOP, write(edited.replace(",", ";").replace(".", ",")))
    assert check.violations == []
    assert (check.schedule.makespan, check.schedule.energy) == (9.5, 4 + 6 + 2 + 3.5 + 2)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("4.0,5.0", "3.0,4.0", ["overlap on machine Lathe from 3 to 4"]),
        ("4.0,6.0", "3.0,6.0", ["lasts 3", "before the job's previous operation ends at 4"]),
        ("0.0,4.0", "-1,3", ["before its release at 0"]),
        ("Mill", "Lathe", ["line 3: job =A1 operation 1 must run on machine Mill"]),
        ("1,2.0", "1,1.0", ["line 4: job 007 operation 0 cannot run at speed 1 at level 1"]),
        ("1,2.0", "5,", ["has no level '5'"]),
        ("007", "008", ["the shop has no job '008'", "job 007 operation 0 is missing"]),
        ("1,Mill", "0,Lathe", ["repeated from line 2", "job =A1 operation 1 is missing"]),
    ],
)
def test_each_violation_is_named(write, old, new, expected):
    violations = check_schedule(SHOP, write(EXPORT.replace(old, new))).violations
    assert len(violations) == len(expected)
    assert all(part in violation for part, violation in zip(expected, violations, strict=True))


def test_rounded_times_pass_only_within_the_tolerance(write):
    path = write(EXPORT.replace("4.0,5.0", "3.99,5.0"))
    assert len(check_schedule(SHOP, path).violations) == 2
    assert check_schedule(SHOP, path, tolerance=0.02).violations == []
