import json

import pytest

from pymoo_wwo import Instance, load_instance
from pymoo_wwo.io import InputWarning, save_instance
from tests.helpers import WORKSHOP, random_shop

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

ROUTES = (((1, 5), (0, 7)), ((0, 6),))
LIB = {"name": "tiny", "duration_matrix": [[5, 7], [6]], "machines_matrix": [[1, [0]], [0]]}
OWN = {"format": "pymoo-wwo-instance", "version": 1, "routes": ROUTES}


def records(*rows, jobs=2):
    keys = ("job", "operation", "machine", "duration")
    return {"jobs": jobs, "machines": 2, "data": [dict(zip(keys, r, strict=True)) for r in rows]}


def igjsp(**extra):
    def levels(time):
        return {"speed-scaling": [{"procTime": t, "energyCons": 10 - t} for t in (1, time)]}

    first = {"jobId": 0, "operations": {"1": levels(5), "0": levels(7)}, **extra}
    jobs = [first, {"jobId": 1, "operations": {"0": levels(6)}}]
    return {"nbJobs": [0, 1], "nbMchs": [0, 1], "speed": 2, "timeEnergy": jobs}


def load(write, document, **options):
    return load_instance(write(json.dumps(document), "shop.json"), **options)


@pytest.mark.parametrize(
    "document", [LIB, OWN, igjsp(), records((1, 0, 0, 6), (0, 1, 0, 7), (0, 0, 1, 5))]
)
def test_each_format_gives_the_same_routes(write, document):
    assert load(write, document).routes == ROUTES


def test_igjsp_keeps_its_levels_and_releases_and_warns_of_due_dates(write):
    with pytest.warns(InputWarning, match="due dates were ignored"):
        instance = load(write, igjsp(**{"release-date": 4, "due-date": 30}))
    assert instance.levels(0, 1) == ((1, 9), (7, 3))
    assert (instance.release, instance.energy_assumed) == ((4, 0), False)


@pytest.mark.parametrize(
    "document",
    [
        {**LIB, "machines_matrix": [[1, [0, 1]], [0]]},
        records((0, 0, 1, 5), (0, 1, 0, 7), (1, 0, 0, 6), (0, 1, 1, 7)),
    ],
)
def test_alternative_machines_are_kept(write, document):
    shop = load(write, document)
    assert shop.routes == ROUTES
    assert [(o.machine, o.duration) for o in shop.jobs[0].steps[1].options] == [("0", 7), ("1", 7)]


def test_job_shop_lib_collections_and_releases(write):
    released = {**LIB, "release_dates_matrix": [[0, 0], [3]]}
    assert load(write, {"a": LIB, "b": released}, which="b").release == (0, 3)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({**LIB, "machines_matrix": [[1], [0]]}, "1 value for 2 durations"),
        ({**LIB, "duration_matrix": [[5, -7], [6]]}, "job 0, operation 1: the duration"),
        (records((0, 0, 0, 1), (0, 0, 0, 1), jobs=1), r"data\[1\]: job 0 operation 0 is repeated"),
        (records((0, 0, 0, 1), (0, 2, 0, 1), jobs=1), "an operation is missing"),
        (records((0, 0, 0, 1)), "states 2 jobs, but its data has 1"),
        (igjsp(available_machines=[[0, 1]]), "alternative machines"),
        ({**igjsp(), "speed": 3}, "contradicts the 2 levels"),
        ({**OWN, "version": 4}, "version is 4"),
        ({**OWN, "relase": [0, 1]}, "Did you mean release"),
        ({"hello": 1}, "not an instance"),
    ],
)
def test_a_fault_gets_its_place_and_cause(write, document, message):
    with pytest.raises(ValueError, match=rf"shop\.json.*{message}"):
        load(write, document)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n"a": 1,\n"b": }', "line 3: this is not valid JSON"),
        ('{"a": 1, "a": 2}', "appears twice"),
        ("[" * 40 + "]" * 40, "nested deeper"),
        ("[" * 100_000, "nested deeper"),
    ],
    ids=range(4),
)
def test_broken_json_is_refused(write, text, message):
    with pytest.raises(ValueError, match=message):
        load_instance(write(text))


def test_the_own_format_round_trips_everything(tmp_path):
    named = Instance(
        ROUTES,
        measured=[[[(1, 2)], [(0.1, 1 / 3), (2, 1)]], [[(3, 4)]]],
        n_machines=4,
        job_names=["\u2603", '"'],
        level_names=[[["a"], ["b", "c"]], [["d"]]],
    )
    workshop = load_instance(WORKSHOP / "operations.csv", machines=WORKSHOP / "machines.csv")
    seeded = load_instance("la01", energy_seed=7)
    for instance in (named, workshop, seeded, *map(random_shop, range(60))):
        save_instance(instance, tmp_path / "shop")
        assert load_instance(tmp_path / "shop") == instance
