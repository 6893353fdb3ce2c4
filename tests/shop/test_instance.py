import json
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Instance, load_instance
from pymoo_wwo.io import save_instance
from pymoo_wwo.shop.job import PackedSteps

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


LISTS = [
    {"routes": SHOP["routes"]},
    {"routes": SHOP["routes"], "n_machines": 3, "energy_seed": 2, "level_names": [[*"abcde"]] * 3},
    {**SHOP, "job_names": ["a", "b"], "machine_names": ["saw", "oven"], "release": [0, 4]},
    {**SHOP, "level_names": [["slow", "fast"], ["on"]], "operation_names": [["10", "20"], ["5"]]},
    {
        "routes": [[(0, 2)], [(1, 3)]],
        "measured": [[[(2, 1), (1, 4)]], [[(3, 3)]]],
        "level_names": [[["eco", "rush"]], [["only"]]],
    },
]


@pytest.mark.parametrize("lists", LISTS)
def test_the_lists_are_views_of_the_parts(lists):
    shop = Instance(**lists)
    jobs, machines = [replace(job) for job in shop.jobs], [replace(m) for m in shop.machines]
    assert (tuple(jobs), tuple(machines)) == (shop.jobs, shop.machines)
    rebuilt = Instance.from_parts(jobs, machines, energy_seed=shop.energy_seed)
    for same in shop, rebuilt, pickle.loads(pickle.dumps(rebuilt)):
        assert same == shop and hash(same) == hash(shop)
        assert json.loads(json.dumps({name: getattr(same, name) for name in lists})) == json.loads(
            json.dumps(lists)
        )


def test_jobs_from_lists_find_their_machines_by_name_in_another_shop():
    shop = Instance(**SHOP)
    assert shop.replace(machines=shop.machines[::-1]).routes == (((1, 21), (0, 53)), ((0, 52),))
    with pytest.raises(ValueError, match="unknown machine '1'"):
        shop.replace(machines=shop.machines[:1])


def test_a_plain_shop_is_solved_and_stored_without_an_object_for_each_step(monkeypatch, tmp_path):
    monkeypatch.delattr(PackedSteps, "unpacked")
    shop = pickle.loads(pickle.dumps(Instance(**SHOP))).replace(name="other")
    assert EnergyJobShop(shop).decode([0, 0, 0, 0, 1, 0]).makespan == 105
    save_instance(shop, tmp_path / "shop.json")
    assert load_instance(tmp_path / "shop.json") == shop
