from datetime import datetime

import numpy as np
import pytest

from pymoo_wwo import Front, MODWWOPlus, load_instance, solve
from pymoo_wwo.choice.transfer import unwaited
from pymoo_wwo.cli import main
from pymoo_wwo.io import InputWarning, keep_schedule, save_instance
from pymoo_wwo.search.focus import Focus, SideFocus
from pymoo_wwo.study import coverage
from tests.bakery import bakery

COST = ("cost", "makespan")


@pytest.fixture
def searches(monkeypatch):
    """Each `MODWWOPlus` that is set up."""
    seen, setup = [], MODWWOPlus.setup

    def record(algorithm, *arguments, **options):
        seen.append(algorithm)
        return setup(algorithm, *arguments, **options)

    monkeypatch.setattr(MODWWOPlus, "setup", record)
    return seen


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("", {}),
        ("--pick fastest --focus", {"focus": "fastest"}),
        ("--idle between_operations", {"idle": "between_operations"}),
        (
            "--objectives cost makespan --deadline 2027-03-27T16:00",
            {"objectives": COST, "deadline": datetime(2027, 3, 27, 16)},
        ),
        (
            "--objectives cost makespan --algorithm nsga2",
            {"objectives": COST, "algorithm": "nsga2"},
        ),
    ],
)
def test_it_returns_the_front_that_the_command_saves(tmp_path, monkeypatch, flags, keywords):
    monkeypatch.setattr("pymoo_wwo.cli.solve.write_views", lambda *_: None)
    save_instance(bakery(), path := tmp_path / "shop.json")
    common = ["solve", str(path), "--generations=4", "--seed=3", "--quiet", f"--out={tmp_path}"]
    assert main([*common, *flags.split()]) == 0
    saved, front = Front.load(tmp_path), solve(path, generations=4, seed=3, **keywords)
    assert np.array_equal(front.X, saved.X) and np.array_equal(front.F, saved.F)
    if keywords.get("objectives"):
        assert np.array_equal(front.price_blind.F, saved.price_blind.F)


def test_a_name_and_an_instance_are_the_same_shop(capsys):
    by_name, given = (
        solve(shop, generations=3, seed=1) for shop in ("ft06", load_instance("ft06"))
    )
    assert np.array_equal(by_name.X, given.X) and by_name.price_blind is None
    assert capsys.readouterr() == ("", "")


def test_the_bill_takes_one_search_whose_blind_phase_gives_the_saving(searches):
    front = solve(bakery(), objectives=COST, deadline=600, generations=10, seed=1)
    [search], blind = searches, front.price_blind
    assert search.n_gen - 1 == 10 and search.focus == SideFocus(deadline=600)
    for X in (search._price_blind, front.X):
        assert coverage(blind, Front(blind.problem, unwaited(X, blind.problem))) == 1
    assert front.saving(front.pick(deadline=600), 600).amount > 0


@pytest.mark.parametrize(
    ("keywords", "focus"),
    [
        ({}, None),
        ({"focus": False}, None),
        ({"focus": True}, Focus()),
        ({"focus": True, "deadline": 50}, Focus(deadline=50)),
        ({"focus": {"energy_budget": 900}, "deadline": 50}, Focus(deadline=50, budget=900)),
    ],
)
def test_the_focus_and_the_deadline_reach_the_search(searches, keywords, focus):
    solve("ft06", generations=1, **keywords)
    assert [search.focus for search in searches] == [focus]


def test_going_on_from_a_front_keeps_its_rules_and_loses_nothing():
    plan = solve(bakery(), generations=2, seed=1)[0]
    earlier = solve(keep_schedule(bakery(), plan, 70), objectives=COST, generations=8, seed=1)
    with pytest.warns(InputWarning, match="as in the earlier front, what began before"):
        front = solve(bakery(), resume=earlier, generations=1, seed=2)
    assert front.problem.objectives == COST and front.problem.instance == earlier.problem.instance
    assert coverage(front, earlier) == coverage(front.price_blind, earlier.price_blind) == 1


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"time": 0}, "time must be a finite number above 0"),
        ({"generations": 2.5}, "generations must be a whole number"),
        ({"time": 1, "generations": 5}, "give one limit"),
        ({"seed": -1}, "seed must be"),
        ({"algorithm": "nsga"}, "Did you mean nsga2"),
        ({"algorithm": MODWWOPlus()}, "is a name"),
        ({"algorithm": "moga", "focus": True}, "focus is for"),
        ({"focus": "best"}, "rule must be"),
        ({"deadline": [1]}, "the deadline must be"),
        ({"deadline": "soon"}, "deadline: 'soon' is not a time"),
        ({"objectives": COST}, "prices"),
        ({"resume": 3}, "resume must be a Front"),
    ],
)
def test_a_bad_argument_is_named(keywords, cause):
    with pytest.raises(ValueError, match=cause):
        solve("ft06", **keywords)
