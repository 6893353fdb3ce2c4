from dataclasses import replace

import pytest

from pymoo_wwo import EnergyJobShop, Instance, Schedule

SHOP = Instance([[(0, 4), (1, 2)], [(0, 2)]], [[1, 2], [1]], [[1, 4], [1]], [1, 1], release=[0, 3])


@pytest.fixture
def schedule():
    return EnergyJobShop(SHOP).decode([0, 0, 0, 0, 0, 1])


@pytest.mark.parametrize(
    ("index", "change", "cause"),
    [
        (1, {"start": 3, "end": 5}, "before the job's previous operation ends at 4"),
        (2, {"start": 3, "end": 5}, "overlap on machine 0 from 3 to 4"),
        (2, {"start": 2, "end": 4}, "before its release at 3"),
        (2, {"level": 1}, "lasts 2, but its duration at level 1 is 1"),
        (2, {"level": 2}, "has no level 2"),
        (2, {"machine": 1}, "not on its machine"),
        (2, {"end": float("nan")}, "not a finite number"),
        (2, {"start": 9, "end": 11}, "makespan is stated as 6, but the times give 11"),
        (2, {"start": 9, "end": 11}, "energy is stated as 12, but the times give 17"),
    ],
)
def test_each_broken_rule_is_named(schedule, index, change, cause):
    operations = list(schedule.operations)
    operations[index] = operations[index]._replace(**change)
    with pytest.raises(ValueError, match=cause):
        replace(schedule, operations=tuple(operations)).validate()


def test_objectives_can_be_worked_out_from_times(schedule):
    assert Schedule.from_operations(SHOP, schedule.operations) == schedule
    with pytest.raises(ValueError, match="has 2 operations, the shop 3"):
        Schedule.from_operations(SHOP, schedule.operations[:2])
