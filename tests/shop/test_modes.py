import numpy as np
import pytest

from pymoo_wwo.shop.modes import non_dominated_modes


@pytest.mark.parametrize("seed", range(40))
def test_it_keeps_exactly_the_modes_that_no_other_of_their_group_beats(seed):
    random = np.random.default_rng(seed)
    n = random.integers(120)
    group = random.integers(1 + seed % 9, size=n).astype(np.uint32)
    duration = random.integers(12, size=n)
    cost = random.integers(6, size=n) - duration / 2
    rows = list(zip(group, duration, cost, range(n), strict=True))

    def is_beaten(row):
        return any(other[0] == row[0] and other < row and other[2] <= row[2] for other in rows)

    order, is_non_dominated = non_dominated_modes(group, duration, cost)
    assert order.tolist() == [row[3] for row in sorted(rows)]
    assert is_non_dominated.tolist() == [not is_beaten(row) for row in sorted(rows)]


@pytest.mark.parametrize("cost", [0.3, -0.3, 3e12])
def test_a_saving_within_round_off_is_none(cost):
    costs = cost - abs(cost) * np.array([0, 1e-14, 1e-9])
    assert non_dominated_modes(np.zeros(3), np.arange(3), costs)[1].tolist() == [True, False, True]


def test_a_shop_may_have_no_modes_to_compare():
    assert [len(array) for array in non_dominated_modes(*np.empty((3, 0)))] == [0, 0]
