import math
import pickle

import numpy as np
import pytest

from pymoo_wwo import Instance

SHOP = {
    "routes": [[(0, 21), (1, 53)], [(1, 52)]],
    "speeds": [[1.0, 1.5], [1.0]],
    "power": [[2.0, 4.5], [3.0]],
    "idle_power": [0.5, 0.75],
}
MEASURED = {"speeds": None, "power": None}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"routes": []}, "routes is empty"),
        ({"routes": [[(0, 1)], []]}, r"routes\[1\] is empty"),
        ({"routes": [[(2, 1)]]}, "routes use machine 2"),
        ({"routes": [[(-1, 1)]]}, "job 0, operation 0: the machine"),
        ({"routes": [[(0.5, 1)]]}, "the machine"),
        ({"routes": [[(0, -1)]]}, "the base time"),
        ({"routes": [[(0, math.nan)]]}, "the base time"),
        ({"routes": [[(0, "3")]]}, "the base time"),
        ({"routes": [[(0, 1, 2)]]}, "pair has 3 entries"),
        ({"routes": [[(0, 1e308), (0, 1e308)]]}, "overflow"),
        ({"speeds": [[1.0, 0], [1.0]]}, r"speeds\[0\]\[1\] must be a finite number above 0"),
        ({"power": [[2.0], [3.0]]}, r"power\[0\] has 1 entries, but needs 2"),
        ({"power": None}, "both or neither"),
        ({"idle_power": [1]}, "idle_power has 1 entries"),
        ({"release": [0, -1]}, r"release\[1\]"),
        ({"job_names": ["a", "a"]}, "'a' more than once"),
        ({"measured": [[[(1, 1)], [(1, 1)]], [[(1, 1)]]]}, "not both"),
        ({**MEASURED, "measured": [[[(1, 1)]], [[(1, 1)]]]}, r"measured\[0\] has 1 entries"),
        ({**MEASURED, "idle_power": None, "routes": [[(10**9, 1)]]}, "limit"),
    ],
)
def test_an_inconsistent_instance_is_refused_with_its_cause(change, cause):
    with pytest.raises(ValueError, match=cause):
        Instance(**{**SHOP, **change})


def test_a_shop_without_energy_data_gets_the_benchmark_model():
    instance = Instance([[(k, 10) for k in range(5)]])
    assert instance.energy_assumed
    assert instance.idle_power == (0.5, 0.75, 0.5, 0.75, 0.75)
    assert instance.speeds[1] == (1.0, 1.3, 1.5, 1.8, 2.0)
    assert instance.power[1] == pytest.approx((3, 5.07, 6.75, 9.72, 12))
    assert Instance(instance.routes, energy_seed=2).power != instance.power


def test_an_instance_is_a_value():
    routes = np.array([[(0, 2.5), (1, 3)]])
    instance = Instance(routes)
    routes[0, 0, 1] = 9
    assert instance.routes == (((0, 2.5), (1, 3)),)
    assert pickle.loads(pickle.dumps(instance)) == instance
    with pytest.raises(AttributeError, match="cannot be changed"):
        instance.release = [1]
