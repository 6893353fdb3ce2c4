"""A change must earn its place: counting changes, and `min_gain`."""

import csv
import io
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from pymoo_wwo import (
    Downtime,
    EnergyJobShop,
    Front,
    Instance,
    Job,
    Machine,
    Option,
    Schedule,
    Site,
    Step,
    load_instance,
    solve,
)
from pymoo_wwo.choice.calming import Calming
from pymoo_wwo.io import keep_schedule
from pymoo_wwo.io.result_file import read_archive, write_archive
from pymoo_wwo.io.schedule_changes import changes_csv
from pymoo_wwo.shop.kept import Kept, Placement
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Operation
from tests.staffed_shops import ALL, mixed_shop

DUE = ("energy", "tardiness")
QUICK = {"generations": 10, "seed": 1}


def queue(dues, old, now=0, machines="A"):
    """Jobs of one step that takes 10. The old plan has the `old` ones on A, back to back."""
    step = Step([Option(machine, 10) for machine in machines], name="1")
    jobs = [Job(name, [step], due=due) for name, due in dues.items()]
    kept = Kept(now, [Placement(name, "1", "A", 0, 10 * i) for i, name in enumerate(old)])
    return Instance.from_parts(jobs, [Machine(m, [1], [1], 0) for m in machines], kept=kept)


def in_order(shop, *queues):
    starts = {name: (k, 10 * i) for k, names in enumerate(queues) for i, name in enumerate(names)}
    operations = (
        Operation(j, starts[name][0], 0, starts[name][1], starts[name][1] + 10)
        for j, name in enumerate(shop.job_names)
    )
    return Schedule.from_operations(shop, operations, objectives=DUE)


@pytest.mark.parametrize(
    ("queues", "changed"),
    [
        (["abcde"], ""),
        (["aebcd"], ""),  # e is new
        (["acbde"], "cbd"),
        (["acdbe"], "cb"),
        (["acde", "b"], "cb"),
        (["abce", "d"], "d"),
    ],
)
def test_a_change_is_another_machine_or_predecessor_without_new_and_vanished_work(queues, changed):
    shop = queue(dict.fromkeys("abcde", 99), "abxcd", now=5, machines="AB")
    changes = in_order(shop, *queues).changes()
    assert "".join(shop.job_names[change.operation] for change in changes) == changed


def test_the_list_of_changes_has_both_places():
    shop = queue(dict.fromkeys("abc", 99), "abc", machines="AB")
    assert list(csv.reader(io.StringIO(changes_csv(in_order(shop, "ac", "b")))))[1:] == [
        ["c", "1", "predecessor", "A", "A", "b/1", "a/1", "20.0", "10.0"],
        ["b", "1", "machine", "A", "B", "a/1", "", "10.0", "0.0"],
    ]


@pytest.mark.parametrize("min_gain", [0.02, 0.3, 0.6, 3])
def test_the_fewest_changes_are_those_that_enumeration_finds(min_gain):
    shop = queue({"a": 70, "b": 25, "c": 28, "d": 5, "e": 45, "f": 33, "g": 12}, "abcdef")
    plans = [in_order(shop, order) for order in permutations("abcdefg")]
    limit = (1 + min_gain) * min(plan.tardiness for plan in plans)
    fewest = min(len(plan.changes()) for plan in plans if plan.tardiness <= limit)
    plan = solve(shop, objectives=DUE, pick="fastest", min_gain=min_gain, **QUICK).pick("fastest")
    assert (len(plan.changes()), plan.violations()) == (fewest, []) and plan.tardiness <= limit


def test_changes_are_made_only_for_more_than_the_min_gain_and_say_what_they_buy():
    """In the old order the tardiness is 100, and with a job that is due at 0 first it is 99."""
    shop = queue({"a": 11, "b": 0, "c": 0, "d": 40, "e": 0}, "abcde")
    front = solve(shop, objectives=DUE, **QUICK)
    free, calm = front.pick(min_gain=0), front.pick(min_gain=0.02)
    assert (calm.tardiness, free.tardiness) == (100, 99) and free.changes()
    assert "Changes: none among 5 open operations. No start has moved." in front.summary(calm)
    urgent = solve(queue({"a": 99, "b": 10}, "ab"), objectives=DUE, **QUICK)
    assert (
        "Changes: 2 among 2 open operations (2 with another predecessor). 2 starts moved, by "
        "at most 10.\nAgainst the earlier queues (tardiness 10, energy 20), the changes buy:\n"
        "  energy saved     0 (0.0%)\n  tardiness saved  10 (100.0%)"
    ) in urgent.summary(urgent.pick())


def test_starts_stay_where_they_were_when_an_order_is_cancelled():
    plan = solve(queue({"a": 99, "c": 99, "d": 99}, "abcd"), objectives=DUE, **QUICK).pick()
    assert [operation.start for operation in plan.operations] == [0, 20, 30]


@pytest.fixture(scope="module")
def la01():
    shop = load_instance("la01")
    return shop, solve(shop, generations=40, seed=1)


@pytest.mark.parametrize("rule", ["knee", "fastest"])
@pytest.mark.parametrize("share", [0.1, 0.5])
def test_with_nothing_changed_a_well_searched_plan_stays_as_it_is(la01, rule, share):
    shop, plan = la01[0], la01[1].pick(rule)
    kept = keep_schedule(shop, plan, share * plan.makespan)
    new = solve(kept, pick=rule, generations=10, seed=2).pick(rule)
    assert np.array(new.operations) == pytest.approx(np.array(plan.operations), abs=1e-3)


@pytest.fixture(scope="module")
def rushed(la01):
    shop, plan = la01[0], la01[1].pick()
    shop = shop.replace(jobs=[*shop.jobs, replace(shop.jobs[0], name="rush")])
    return solve(keep_schedule(shop, plan, 100), **QUICK)


def test_a_rush_order_takes_at_most_half_as_many_changes(rushed):
    free, calm = rushed.pick(min_gain=0), rushed.pick()
    assert 2 * len(calm.changes()) <= len(free.changes()) > 0
    assert np.less_equal(calm.values, 1.02001 * np.array(free.values)).all()
    assert rushed.index(calm) == rushed.index(free) and calm.violations() == []


def test_a_deadline_and_a_budget_hold_for_the_calm_plan_too(rushed):
    energy, makespan = rushed.F[len(rushed) // 2]
    assert rushed.pick(deadline=makespan).makespan <= makespan * (1 + 1e-9)
    assert rushed.pick(budget=energy).energy <= energy * (1 + 1e-9)


def test_a_stored_front_picks_the_same_plans(rushed, tmp_path):
    rushed.save(tmp_path / "front.npz")
    loaded = Front.load(tmp_path / "front.npz")
    for rule in ("fastest", "knee"):
        plan = loaded.pick(rule)
        assert plan == rushed.pick(rule)
        assert loaded.summary(plan) == rushed.summary(rushed.pick(rule))


@pytest.mark.parametrize(
    "damage", [{"min_gain": -1}, {"calm": 3}, {"calm": {"limits": [1], "unchanged": None}}]
)
def test_a_damaged_record_of_the_calm_plan_is_refused(rushed, tmp_path, damage):
    rushed.save(path := tmp_path / "front.npz")
    about, arrays = read_archive(path, "pymoo-wwo-result", 4, "X", "calm_x")
    write_archive(path, about | damage, **arrays)
    with pytest.raises(ValueError, match="is damaged"):
        Front.load(path)


def test_a_front_from_pymoo_picks_its_own_points_unless_asked(rushed):
    front = Front(rushed.problem, rushed.X)
    assert front.pick() == rushed.pick(min_gain=0)
    assert len(front.pick(min_gain=0.02).changes()) < len(front.pick().changes())
    with pytest.raises(ValueError, match="min_gain, a share"):
        front.pick(min_gain="2%")


def test_a_problems_own_constraints_are_not_overruled(rushed):
    class Own(EnergyJobShop):
        def _evaluate(self, x, out, *args, **kwargs):
            super()._evaluate(x, out)

    with pytest.raises(ValueError, match="own objectives or constraints"):
        Front(Own(rushed.problem.instance), rushed.X).pick(min_gain=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_every_rule_of_a_whole_plant_holds_after_a_breakdown(seed):
    shop = mixed_shop(seed, ALL, n_jobs=6).replace(site=Site(2, power_cap=12))
    settings = {"objectives": ("cost", "tardiness"), "generations": 3, "seed": seed}
    settings["algorithm"] = "nsga2"  # It needs no further kernels for this kind of shop.
    plan = solve(shop, **settings).pick()
    first, *others = shop.machines
    start = max([6, *(o.end for o in plan.operations if o.machine == 0 and o.start < 6)])
    broken = replace(first, downtime=[*first.downtime, Downtime(start, start + 9)])
    front = solve(keep_schedule(shop.replace(machines=[broken, *others]), plan, 6), **settings)
    free, calm = np.array(front.pick(min_gain=0).values), front.pick()
    assert calm.violations() == [] and (calm.values <= free + 0.02001 * abs(free)).all()
    assert len(calm.changes()) <= len(front.pick(min_gain=0).changes())


def test_round_off_is_shown_as_nothing_but_a_small_shops_amounts_are_not():
    shop = mixed_shop(0, ["prices"])
    assert [amount_text(shop, "cost", value) for value in (-2.27e-13, 4.3e-9)] == ["0", "0"]
    tiny = Instance([[(0, 1e-9)]], speeds=[[1]], power=[[1]])
    assert amount_text(tiny, "energy", 1e-9) == "1e-09"


def test_new_work_is_queued_only_when_it_is_ready():
    """Its first step waits for the night to end. Queued by durations, its second would block B."""
    machines = [Machine("A", [1], [1], 0, downtime=[Downtime(0, 500)]), Machine("B", [1], [1], 0)]
    jobs = [Job(str(i), [Step(Option("B", 10), name="1")], due=10 * i + 20) for i in range(100)]
    rush = Job("rush", [Step(Option(machine, 10)) for machine in "AB"], due=530)
    kept = Kept(0, [Placement(str(i), "1", "B", 0, 10 * i) for i in range(100)])
    shop = Instance.from_parts([*jobs, rush], machines, kept=kept)
    calming = Calming(EnergyJobShop(shop, objectives=DUE))
    plans = [calming._waiting.decode(x) for x in calming._search._insertions()]
    assert [(plan.operations[-1].start, plan.changes()) for plan in plans] == [
        (1000, []),
        (520, []),
    ]
