"""Links, people, tools and sites that no plan could satisfy, and kept plans with them."""

import pickle
import random
from dataclasses import replace
from itertools import combinations, groupby

import pytest

from pymoo_wwo import (
    Downtime,
    Instance,
    Job,
    Kept,
    Link,
    Machine,
    Option,
    Placement,
    Resource,
    Series,
    Shift,
    Site,
    Step,
)
from pymoo_wwo.shop import link
from pymoo_wwo.shop.availability import longest_together
from pymoo_wwo.shop.checker.validation import refuse_contradicted_plan
from pymoo_wwo.shop.checks import ShopError

STAFF = [
    Resource("Early", skills=["weld"], shifts=[Shift(0, 8, 24)]),
    Resource("Late", skills=["weld"], shifts=[Shift(5, 16, 24)]),
    Resource("Night", shifts=[Shift(16, 24, 24)]),
    Resource("Pool", 3, shifts=[Shift(0, 8, 24, 2), Shift(30, 32, count=1)]),
    Resource("Jig", skills=["hold"]),
]
DAYS = [Downtime(16, 24, 24)]
MACHINES = [
    Machine("Saw", [1, 2], [3, 8], downtime=DAYS),
    Machine("Oven", [1], [9], downtime=DAYS, pausable=False),
]


def shop_of(*steps, **parts):
    job = Job("A", [Step(options) for options in steps])
    return Instance.from_parts([job], MACHINES, **{"resources": STAFF} | parts)


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        (Option("Saw", 1, worker="wled"), "'wled', which is nobody's name or skill.*weld"),
        (Option("Saw", 1, setup_worker="set"), "'set', which is nobody's"),
        (Option("Saw", 1, tools="hold"), "unknown tool 'hold'"),
        (Option("Saw", 1, worker="hold", tools="Jig"), "Jig is a worker for job A and a tool"),
        (Option("Saw", 1, worker="weld", crew=2.5), "2.5 from Early or Late, but there are only 2"),
        (Option("Saw", 1, worker="Night"), "never on duty together with machine Saw"),
        (Option("Saw", 1, 1, setup_worker="Night"), "its set-up needs Night"),
        (Option("Saw", 1, worker="Pool", crew=3), "never on duty at once"),
        (Option("Oven", 12, worker="weld"), "with Early or Late for at most 11$"),
        (Option("Oven", 4, worker="weld", crew=2), "for at most 3$"),
    ],
)
def test_an_option_that_can_never_be_done_is_named(option, cause):
    with pytest.raises(ShopError, match=cause) as refusal:
        shop_of(option)
    assert option in refusal.value.parts


def test_one_feasible_option_is_enough():
    shop = shop_of(
        [Option("Saw", 1, worker="Night"), Option("Oven", 11, worker="weld")],
        Option("Saw", 0, worker="Night"),
        Option("Saw", 1, setup_worker="Night"),
    )
    assert shop.n_operations == 3


def test_resources_need_distinct_names_and_tools_have_no_shifts():
    with pytest.raises(ShopError, match="two resources are called Jig") as refusal:
        shop_of(Option("Saw", 1), resources=(twins := (Resource("Jig"), Resource("Jig", 2))))
    assert refusal.value.parts == twins
    with pytest.raises(ShopError, match="Night is a tool, which can have no shifts"):
        shop_of(Option("Saw", 1, tools="Night"))


@pytest.mark.parametrize("seed", range(40))
def test_the_longest_time_together_is_that_of_the_best_team(seed):
    rng = random.Random(seed)
    hours = [(start := rng.randrange(12), start + rng.randint(1, 11)) for _ in range(5)]
    people = [Resource(i, shifts=[Shift(*span, 12)]) for i, span in enumerate(hours[1:])]
    heads = rng.randint(1, 3)

    def longest(team):
        is_on = [all((t - a) % 12 < b - a for a, b in (hours[0], *team)) for t in range(24)]
        return max((len(list(run)) for on, run in groupby(is_on) if on), default=0)

    stop = Downtime(hours[0][1], hours[0][0] + 12, 12)
    assert longest_together([stop], people, heads) == max(
        map(longest, combinations(hours[1:], heads))
    )


def linked(*links, n_steps=2):
    jobs = [Job(name, [Step(Option("Saw", 1))] * n_steps) for name in "ABC"]
    return Instance.from_parts(jobs, links=links)


def test_a_cycle_is_named_with_its_links():
    links = Link("A", "B"), Link(("B", 0), ("A", 1)), Link("B", "C")
    with pytest.raises(ShopError, match=r"cycle: .*A operation 1 -> job B operation 0") as refusal:
        linked(*links)
    assert refusal.value.parts == links[:2]


def test_a_long_cycle_gets_a_short_message():
    with pytest.raises(ShopError, match="9,992 more") as refusal:
        linked(Link("A", "B"), Link("B", "A"), n_steps=5000)
    assert len(str(refusal.value)) < 400


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (Link("A", "D"), "unknown job 'D'"),
        (Link(("A", 2), "B"), "operation '2', which job A lacks"),
        (Link("A", "A"), "cycle"),
    ],
)
def test_a_link_to_nothing_or_to_itself_is_refused(wrong, cause):
    with pytest.raises(ShopError, match=cause) as refusal:
        linked(wrong)
    assert refusal.value.parts == (wrong,)


def test_sizes_have_limits(monkeypatch):
    monkeypatch.setattr(link, "MAX_ARCS", 3)
    for build in (
        lambda: linked(Link("A", "A")),
        lambda: Option("Saw", 1, crew=1e6),
        lambda: Resource("Pool", 10**10),
        lambda: shop_of(Option("Saw", 1), site=Site(1e-9)),
    ):
        with pytest.raises(ValueError, match="more than"):
            build()
    with pytest.raises(ValueError, match="overflow"):
        shop_of(Option("Saw", 1), site=Site(1, base_load=1e200, surcharge=1e200))
    with pytest.raises(ValueError, match="overflow"):
        shop_of(*[Option("Saw", 1, deterioration=9)] * 400)


def test_a_base_load_that_leaves_no_room_under_the_cap_is_refused():
    def capped(**terms):
        return shop_of(Option("Saw", 1), site=Site(1, power_cap=10, **terms))

    with pytest.raises(ShopError, match="imports 12 as a mean over the first metering interval"):
        capped(base_load=Series([0, 0.5, 9], [24, 0]))
    with pytest.raises(ShopError, match="leaves the machines no power"):
        capped(base_load=10)
    assert capped(base_load=12, solar=Series([0, 9], [6])).site  # A plan may end before dusk.


EITHER = [Option("Saw", 4, worker="Early"), Option("Saw", 2, worker="Late")]


def keeping(options, start=6, **people):
    return shop_of(options, kept=Kept(7, [Placement("A", "0", "Saw", 1, start, **people)]))


def test_a_placement_finds_its_option_by_its_worker():
    assert keeping(EITHER, workers="Early").planned[0, 0][::4] == (1, (0,))
    assert keeping(EITHER, workers=["Late"]).planned[0, 0][::4] == (3, (1,))
    assert keeping(EITHER[1]).planned[0, 0].workers == (1,)
    assert keeping(EITHER, start=9, workers="Gone").planned[0, 0].workers == ()


@pytest.mark.parametrize(
    ("options", "people", "cause"),
    [
        (EITHER, {}, "names no worker"),
        (EITHER, {"workers": "Gone"}, "the shop has no worker 'Gone'"),
        (Option("Saw", 2, 1, setup_worker="weld"), {}, "names no set-up worker"),
        (EITHER[0], {"workers": "Late"}, "has Late for its work, which needs Early"),
        (EITHER[0], {"workers": "Night"}, "never on duty together"),
    ],
)
def test_started_work_needs_its_people(options, people, cause):
    with pytest.raises(ShopError, match=cause) as refusal:
        refuse_contradicted_plan(keeping(options, **people))
    assert isinstance(refusal.value.parts[0], Placement)


def test_started_work_follows_its_links_and_not_its_place_in_the_job():
    shop, kept = linked(Link(("A", 1), ("A", 0))), Kept(1, [Placement("A", "1", "Saw", 0, 0)])
    assert shop.replace(kept=kept).planned[0, 1].is_kept
    with pytest.raises(ShopError, match="its predecessor, job C operation 1, has not"):
        shop.replace(kept=kept, links=[*shop.links, Link("C", "A")])


def test_parts_that_were_pickled_with_fewer_fields_get_the_defaults():
    step = Step(Option("Saw", 4, 1))
    old = {step.options[0]: 5, step: 4, Job("A", [step]): 5, Placement("A", "0", "Saw", 1, 2): 5}
    for part, n_fields in old.items():
        restored = object.__new__(type(part))
        restored.__setstate__(part.__getstate__()[:n_fields])
        assert repr(restored) == repr(part)


def test_shops_differ_by_their_new_parts_and_survive_pickling():
    shop = keeping(EITHER, workers="Late")
    assert pickle.loads(pickle.dumps(shop)) == shop
    assert shop != shop.replace(resources=[*STAFF[:-1], replace(STAFF[-1], count=2)])
    assert shop != shop.replace(site=Site(1))
