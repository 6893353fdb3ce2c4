import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Instance
from tests.helpers import IDLE_RULES, plain_decode, random_shop, random_vector


def one_speed(routes, **options):
    n = 1 + max(k for route in routes for k, _ in route)
    return Instance(routes, [[1]] * n, [[2]] * n, [1] * n, **options)


def starts(schedule):
    return [operation.start for operation in schedule.operations]


@pytest.mark.parametrize("idle", IDLE_RULES)
def test_it_agrees_with_a_plain_decoder_and_the_validator_on_irregular_shops(idle):
    rng = np.random.default_rng(0)
    for seed in range(300):
        instance = random_shop(seed)
        problem = EnergyJobShop(instance, idle)
        for x in (random_vector(instance, rng) for _ in range(4)):
            expected_starts, *objectives = plain_decode(instance, x, idle)
            schedule = problem.decode(x)
            assert starts(schedule) == pytest.approx(expected_starts)
            assert list(problem.evaluate(x)) == pytest.approx(objectives)
            assert [schedule.energy, schedule.makespan] == list(problem.evaluate(x))
            assert schedule.violations() == []


@pytest.mark.parametrize(
    ("idle", "energy"), [("from_start", 20 + 3), ("between_operations", 20 + 2)]
)
def test_a_later_operation_fills_an_earlier_gap(idle, energy):
    # Machine 1 waits until 5 for job 0. Job 1 is released at 1, and takes 1 to 3 of that gap.
    instance = one_speed([[(0, 5), (1, 3)], [(1, 2)]], release=[0, 1])
    schedule = EnergyJobShop(instance, idle).decode([0, 0, 0, 0, 0, 1])
    assert starts(schedule) == [0, 5, 1]
    assert (schedule.energy, schedule.makespan) == (energy, 8)
    assert (schedule.processing_energy, schedule.idle_energy) == (20, energy - 20)


@pytest.mark.parametrize("unit", [1e-9, 1e-3, 1, 1e9])
def test_an_exact_fit_fits_and_a_near_one_does_not_at_any_scale(unit):
    for excess, expected in ((0, 0.1), (1e-7, 1.3)):
        routes = [[(0, 0.3 * unit), (1, unit)], [(1, 0.1 * unit)], [(1, (0.2 + excess) * unit)]]
        schedule = EnergyJobShop(one_speed(routes)).decode([0, 0, 0, 0, 0, 0, 1, 2])
        assert schedule.operations[-1].start / unit == pytest.approx(expected)


def test_the_order_of_a_sum_does_not_show_in_the_objectives():
    problem = EnergyJobShop(one_speed([[(0, 0.1)], [(0, 0.2)], [(0, 0.3)]]))
    F = problem.evaluate(np.array([[0, 0, 0, 0, 1, 2], [0, 0, 0, 2, 1, 0]]))
    assert F.tolist() == [[1.2, 0.6], [1.2, 0.6]]


def test_an_operation_of_zero_duration_neither_waits_for_nor_wakes_its_machine():
    instance = one_speed([[(0, 9)], [(1, 4), (0, 0), (2, 0)]])
    schedule = EnergyJobShop(instance).decode([0, 0, 0, 0, 0, 1, 1, 1])
    assert starts(schedule) == [0, 0, 4, 4]
    assert schedule.energy == 26
