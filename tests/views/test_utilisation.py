from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from pymoo_wwo import Units
from pymoo_wwo.plotting.scene import scene_of
from pymoo_wwo.report.utilisation import days_until, times_by_day, utilisation_data
from tests.paper_plant import paper_plan
from tests.views.mixed_plans import mixed_plan


def test_a_days_utilisation_is_over_that_days_time_on_duty():
    schedule = paper_plan()
    data = utilisation_data(schedule, scene_of(schedule))
    assert data["days"] == ["Mon 8 Mar", "Tue 9 Mar"]
    # Saw 6/16 and 5/9, Mill 8/16 and 4/9, Ann 6/8 and 5/8, Pool 4/36 and 5/30, Jig 0/18 and 3/15.
    assert data["byDay"] == [[38, 56], [50, 44], [75, 62], [11, 17], [0, 20]]
    assert (data["bottleneck"], data["total"][2]) == (2, 69)


@pytest.mark.parametrize("seed", range(6))
def test_the_days_add_up_to_the_utilisation_in_the_summary(seed):
    schedule = mixed_plan(seed)
    busy, on_duty = times_by_day(schedule, scene_of(schedule), np.linspace(0, schedule.makespan, 5))
    assert busy.sum(axis=1) == pytest.approx([row.busy for row in schedule.utilisation()])
    assert on_duty.sum(axis=1) == pytest.approx([row.on_duty for row in schedule.utilisation()])


def test_days_follow_the_wall_clock_and_give_way_to_weeks():
    units = Units("h", start=datetime(2027, 3, 27, 12, tzinfo=ZoneInfo("Europe/Berlin")))
    assert days_until(units, 40)[1].tolist() == [0, 12, 35, 40]
    labels, edges = days_until(units, 24 * 100)
    assert (labels[:2], edges[1]) == (["Week of Mon 22 Mar", "Week of Mon 29 Mar"], 35)
    assert days_until(Units("min"), 2000)[0] == ["Day 1", "Day 2"]
    assert [days_until(*case)[0] for case in ((Units(), 99), (units, 9), (units, 1e9))] == [[]] * 3
