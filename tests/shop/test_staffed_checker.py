"""The checker on links, workers and tools, with timetables worked out by hand."""

import pytest

from pymoo_wwo import Downtime, Instance, Job, Link, Machine, Option, Resource, Shift, Step
from pymoo_wwo.shop.checker.inference import infer_assignment
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.machine import Switching
from pymoo_wwo.shop.schedule import Operation, Schedule

ANNA = Resource("Anna", skills=["weld"], shifts=[Shift(0, 8, 24)])
BEN = Resource("Ben", skills=["weld"])
POOL = Resource("Pool", 3, shifts=[Shift(0, 8, 24, 3), Shift(8, 16, 24, 1)])
JIG = Resource("Jig")
STAFF = [ANNA, BEN, POOL, JIG]


def shop_of(*steps, links=(), **machine):
    jobs = [Job(name, [Step(options)]) for name, options in zip("ABC", steps, strict=False)]
    machines = [Machine(name, [1], [10], 1, **machine) for name in ("M0", "M1", "M2")]
    return Instance.from_parts(jobs, machines, resources=STAFF, links=links)


def plan(shop, *rows):
    """Each row has a machine, a start, an end, and perhaps workers and setters as text."""
    operations, assignments = [], []
    for place, (machine, start, end, *crews) in zip(shop.places(), rows, strict=True):
        operations.append(Operation(place[0], machine, 0, start, end))
        assignments.append(infer_assignment(shop, place, operations[-1], *map(str.split, crews)))
    return Schedule.from_operations(shop, operations, "between_operations", assignments=assignments)


def test_work_pauses_for_its_worker_while_the_machine_idles():
    schedule = plan(shop_of(Option("M0", 10, 1, worker="Anna")), (0, 1, 27))
    assert schedule.violations() == []
    assert schedule.energy == 100 + 1 + 16
    assert [period[1:5] for period in schedule.periods()] == [
        ("setup", 0, 1, 1),
        ("work", 1, 8, 10),
        ("idle", 8, 24, 1),
        ("work", 24, 27, 10),
    ]
    assert [period[:5] for period in schedule.resource_periods()] == [
        (0, "setup", 0, 1, 1),
        (0, "work", 1, 8, 1),
        (0, "work", 24, 27, 1),
    ]
    assert schedule.bottleneck == ("worker", 0, "Anna", 11, 11)
    assert schedule.utilisation()[0].share == 11 / 27
    assert schedule.utilisation()[5].on_duty == 3 * 8 + 8 + 3 * 3


def test_a_setter_takes_the_last_stretch_on_duty_and_the_tool_is_held_from_then():
    shop = shop_of(
        Option("M0", 2, 3, worker="Ben", setup_worker="Anna", tools="Jig"),
        Option("M1", 1, tools="Jig"),
    )
    good = plan(shop, (0, 12, 14), (1, 4, 5))
    assert good.violations() == [] and good.energy == 20 + 7 + 10
    assert plan(shop, (0, 12, 14), (1, 9, 10)).violations() == [
        "the set-up of job A operation 0 and job B operation 0 take 2 of tool Jig from 9 to 10, "
        "but there is only 1"
    ]


def test_switching_on_needs_nobody_but_comes_before_the_set_up():
    shop = shop_of(Option("M0", 2, 3, worker="Ben", setup_worker="Anna"), switching=Switching(6))
    assert plan(shop, (0, 25, 27)).violations() == []
    assert plan(shop, (0, 12, 14)).violations() == [
        "job A operation 0 starts at 12, but machine M0 needs 3 with Anna for its set-up, "
        "and has only 2 after switching on"
    ]


@pytest.mark.parametrize(
    ("option", "row", "fault"),
    [
        ({"worker": "Anna"}, (0, 2, "Ben"), "has Ben for its work, which needs Anna"),
        ({"worker": "weld"}, (0, 2), "has nobody for its work, which needs Anna or Ben"),
        ({"worker": "Anna"}, (9, 26), "starts at 9, while Anna is off duty from 8 to 24"),
        ({"worker": "Anna"}, (6, 9), "ends at 9, while Anna is off duty from 8 to 24"),
        ({"worker": "Anna"}, (7, 24), "lasts 1 without its pauses, but its duration with Anna"),
        ({"worker": "Pool", "crew": 2}, (9, 26), "while Pool has fewer than 2 on duty"),
        ({"worker": "weld", "crew": 2}, (0, 2, "Ben"), "takes 2 of worker Ben from 0 to 2"),
        ({"worker": "weld"}, (0, 2, "Anna Ben"), "has 2 people (Anna and Ben)"),
        ({"worker": "weld", "setup": 1}, (1, 3, "Anna", "Ben"), "is set up by Ben"),
        ({"worker": "Ben", "setup": 1, "setup_worker": "weld"}, (1, 3), "nobody for its set-up"),
        ({"worker": "Ben", "crew": 0}, (0, 2, "Ben"), "has Ben for its work, which takes nobody"),
    ],
)
def test_a_fault_names_the_person(option, row, fault):
    assert fault in plan(shop_of(Option("M0", 2, **option)), (0, *row)).violations()[0]


def test_a_machine_that_may_not_pause_does_not_wait_for_a_worker():
    schedule = plan(shop_of(Option("M0", 2, worker="Anna"), pausable=False), (0, 7, 25))
    assert schedule.violations() == [
        "job A operation 0 pauses for Anna at 8, but machine M0 is not pausable"
    ]


def test_a_worker_who_never_meets_the_machine_is_a_fault():
    shop = shop_of(Option("M0", 2, 1, worker="weld"), downtime=[Downtime(0, 9, 24)])
    assert "while Anna is off duty" in " ".join(plan(shop, (0, 10, 12, "Anna")).violations())


def test_halves_share_a_person_and_a_pool_shrinks_with_the_shift():
    halves = shop_of(*(Option(f"M{k}", 2, worker="Ben", crew=0.5) for k in range(3)))
    assert plan(halves, (0, 0, 2), (1, 0, 2), (2, 2, 4)).violations() == []
    (fault,) = plan(halves, (0, 0, 2), (1, 0, 2), (2, 1, 3)).violations()
    assert "take 1.5 of worker Ben from 1 to 2" in fault
    pool = shop_of(*(Option(f"M{k}", 2, worker="Pool") for k in range(2)))
    assert plan(pool, (0, 6, 8), (1, 7, 9)).violations() == []
    (fault,) = plan(pool, (0, 7, 9), (1, 7, 9)).violations()
    assert "take 2 of worker Pool from 8 to 9, but fewer are on duty" in fault


def test_the_option_follows_from_the_worker_and_the_times():
    shop = shop_of([Option("M0", 4, worker="weld"), Option("M0", 3, worker="Ben")])
    for row, option in [((0, 4, "Anna"), 0), ((0, 4, "Ben"), 0), ((0, 3, "Ben"), 1)]:
        schedule = plan(shop, (0, *row))
        assert schedule.violations() == [] and schedule.assignments[0].option == option
        assert schedule.work_times() == [row[1]]
        assert schedule.operation_costs("energy") == [10 * row[1]]
    with pytest.raises(ValueError, match="no worker 'weld'"):
        plan(shop, (0, 0, 4, "weld"))


def test_assignments_must_be_there_and_make_sense():
    shop, operations = shop_of(Option("M0", 2, worker="weld")), [Operation(0, 0, 0, 0, 2)]
    assert Schedule.from_operations(shop, operations).violations() == [
        "the shop has workers, but the schedule names none"
    ]
    for assignment, fault in [(Assignment(1), "no option 1"), (Assignment(0, (9,)), "number 9")]:
        with pytest.raises(ValueError, match=fault):
            Schedule.from_operations(shop, operations, assignments=[assignment])


def test_links_order_branches_and_a_job_ends_with_its_last_branch():
    steps = [Step(Option("M0", 1), lag=2), Step(Option("M1", 5)), Step(Option("M0", 1))]
    shop = Instance.from_parts(
        [Job("A", steps, due=6), Job("B", [Step(Option("M0", 1))])],
        links=[Link(("A", "0"), ("A", "1")), Link(("A", "0"), ("A", "2")), Link("A", "B")],
    )

    def timed(*starts):
        rows = zip(shop.places(), starts, strict=True)
        return plan(shop, *((shop.machine_of(*p), t, t + shop.levels(*p)[0][0]) for p, t in rows))

    shop = shop.replace(machines=[Machine(name, [1], [1]) for name in shop.machine_names])
    assert timed(0, 3, 3, 8).violations() == [] and timed(0, 3, 3, 8).tardiness == 2
    assert timed(0, 3, 2, 7).violations() == [
        "job A operation 2 starts at 2, but the lag of 2 after its predecessor, "
        "job A operation 0, lasts until 3",
        "job B operation 0 starts at 7, before its predecessor, job A operation 1, ends at 8",
    ]


@pytest.mark.parametrize(("base", "duration"), [(4, 3.5), (0, 1.5)])
def test_an_operation_takes_longer_the_later_it_starts(base, duration):
    job = Job("A", [Step(Option("M0", base, deterioration=0.5))], release=2)
    shop = Instance.from_parts([job], [Machine("M0", [2], [10], 0)])
    schedule = plan(shop, (0, 8, 8 + duration))
    assert schedule.violations() == [] and schedule.energy == 10 * duration
    assert f"is {duration}" in plan(shop, (0, 8, 8 + base / 2)).violations()[0]
    with pytest.raises(ValueError, match="cannot deteriorate"):
        Option("M0", base, measured=[(1, 1)], deterioration=0.5)
