import json

import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Front, Instance
from pymoo_wwo.io.result_file import write_archive
from tests.helpers import ROOT

LEVELS = [(10, 100), (12, 60), (20, 50), (15, 70), (30, 45)]


@pytest.fixture
def front():
    instance = Instance([[(0, 1)]], measured=[[LEVELS]], idle_power=[2], release=[5])
    return Front(EnergyJobShop(instance), [[level, 0] for level in (4, 3, 2, 1, 0, 0)])


@pytest.mark.parametrize(
    ("demand", "makespan"),
    [
        ({}, 17),
        ({"rule": "fastest"}, 15),
        ({"rule": "least-energy"}, 35),
        ({"deadline": 25}, 25),
        ({"deadline": 24.9}, 17),
        ({"energy_budget": 60}, 25),
        ({"rule": "fastest", "deadline": 30}, 15),
    ],
)
def test_each_rule_picks_its_schedule(front, demand, makespan):
    assert len(front) == 4
    assert front.pick(**demand).makespan == makespan


@pytest.mark.parametrize(
    ("demand", "message"),
    [
        ({"deadline": 14}, "the fastest has makespan 15 and energy 110"),
        ({"energy_budget": 50}, "the nearest has makespan 35 and energy 55"),
        ({"deadline": 20, "energy_budget": 60}, "the nearest has makespan 17 and energy 70"),
        ({"deadline": float("nan")}, "finite number"),
        ({"rule": "best"}, "rule must be"),
    ],
)
def test_an_impossible_demand_names_the_nearest_schedule(front, demand, message):
    with pytest.raises(ValueError, match=message):
        front.pick(**demand)


def test_the_summary_says_what_the_choice_buys(front):
    summary = front.summary(front.pick())
    assert "energy 70 (processing 60, idle 10)" in summary
    assert "energy saved  40 (36.4%): processing 40, idle 0" in summary
    assert "time added    2 (13.3%)" in summary


def test_a_saved_front_opens_whole(front, tmp_path):
    front.save(tmp_path / "front.npz")
    assert list(Front.load(tmp_path / "front.npz")) == list(front)
    with np.load(tmp_path / "front.npz") as archive:
        assert (archive["F"] == front.F).all()
        about = json.loads(archive["about"].tobytes())
    write_archive(tmp_path / "newer.npz", {**about, "version": 2}, X=front.X)
    with pytest.raises(ValueError, match="version is 2"):
        Front.load(tmp_path / "newer.npz")


def test_a_damaged_result_is_named(write):
    whole = (ROOT / "tests" / "stored" / "v1" / "result.npz").read_bytes()
    with pytest.raises(ValueError, match=r"cut\.npz: this is not a whole"):
        Front.load(write(whole[:200], "cut.npz"))
