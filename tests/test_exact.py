import math

import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Instance, load_instance
from pymoo_wwo.exact import least_energy, sweep
from pymoo_wwo.study import coverage
from tests.helpers import enumerated_front, tiny_shops


def objectives(points):
    for point in points:
        assert point.proven and point.schedule.violations() == []
    return np.array([(point.schedule.energy, point.schedule.makespan) for point in points])


@pytest.mark.parametrize("instance", [*tiny_shops(15), Instance([[(0, 3), (1, 2)], [(1, 4)]])])
def test_the_sweep_is_the_front_that_enumeration_gives(instance):
    problem = EnergyJobShop(instance)
    points = sweep(problem, threads=1)
    np.testing.assert_allclose(objectives(points), enumerated_front(problem), atol=1e-8)
    assert [problem.decode(point.x) for point in points] == [point.schedule for point in points]


@pytest.mark.parametrize("instance", tiny_shops(8))
def test_between_operations_it_is_at_least_as_good_as_any_vector(instance):
    problem = EnergyJobShop(instance, "between_operations")
    assert coverage(objectives(sweep(problem, threads=1)).round(9), enumerated_front(problem)) == 1


def test_between_operations_it_may_start_a_machine_late():
    instance = Instance([[(0, 9), (1, 1)], [(1, 1)]], [[1], [1]], [[1], [1]], [1, 1])
    point = least_energy(EnergyJobShop(instance, "between_operations"), cap=10)
    assert (point.schedule.energy, point.schedule.operations[2].start, point.x) == (11, 8, None)


def test_a_cap_is_met_exactly_or_proven_impossible():
    problem = EnergyJobShop(Instance([[(0, 13)]]))
    low, exact = sweep(problem, [10, 6.4])
    assert (low.schedule, low.proven) == (None, True)
    assert (exact.schedule.makespan, exact.schedule.operations[0].level) == (10, 1)
    assert objectives(sweep(problem, 3))[:, 1].round(2).tolist() == [6.5, 8.67, 13]


def test_times_off_any_grid_give_a_valid_schedule_but_no_proof():
    point = least_energy(EnergyJobShop(Instance([[(0, math.pi), (0, math.e)]])), cap=4)
    assert point.schedule.makespan <= 4 and not point.proven


def test_running_out_of_time_is_no_proof():
    assert not least_energy(EnergyJobShop(load_instance("la27")), 900, seconds=0.05).proven
