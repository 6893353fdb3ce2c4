"""Seeded properties of the readers."""

import json
import random

import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.io.instance_json import to_document
from tests.helpers import random_shop
from tests.io.test_json import LIB, igjsp, records
from tests.io.test_tables import MACHINES, OPERATIONS
from tests.io.test_text import LIBRARY, STANDARD, TAILLARD

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

DEBRIS = [
    *'0123456789-+.,;:"[]{}# \n\t\0eé²',
    "",
    "-1",
    "null",
    "true",
    "[]",
    "{}",
    "1e999",
    "9" * 30,
]


def as_text(instance, layout):
    def lines(cells):
        return "".join(" ".join(map(str, cells(route))) + "\n" for route in instance.routes)

    header = f"{instance.n_jobs} {instance.n_machines}"
    if layout == "standard":
        return f"{header}\n" + lines(lambda route: [n for visit in route for n in visit])
    if layout == "fjs":
        return f"{header} 1\n" + lines(lambda r: [len(r), *(f"1 {k + 1} {t}" for k, t in r)])
    times, machines = lines(lambda r: [t for _, t in r]), lines(lambda r: [k + 1 for k, _ in r])
    return f"{header}\nTimes\n{times}Machines\n{machines}"


@pytest.mark.parametrize("layout", ["standard", "fjs", "taillard"])
def test_written_text_reads_back(write, layout):
    for instance in map(random_shop, range(400)):
        assert load_instance(write(as_text(instance, layout))).routes == instance.routes


def test_a_shuffled_table_of_levels_reads_back(write):
    for seed in range(100):
        instance = random_shop(seed)
        rows = [
            f"{j},{i},{instance.machine_of(j, i)},{level},{time},{energy},{instance.release[j]}\n"
            for j, i in instance.places()
            for level, (time, energy) in enumerate(instance.levels(j, i))
        ]
        random.Random(seed).shuffle(rows)
        idle = "".join(f"{k},{power}\n" for k, power in enumerate(instance.idle_power))
        found = load_instance(
            write("job,operation,machine,level,time,energy,release\n" + "".join(rows)),
            machines=write("machine,idle power\n" + idle, "machines.csv"),
        )
        assert (found.release, found.idle_power) == (instance.release, instance.idle_power)
        for place in instance.places():
            assert found.levels(*place) == instance.levels(*place)
            assert found.machine_of(*place) == instance.machine_of(*place)


def damaged_text(text, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        text = text[:start] + rng.choice(DEBRIS) + text[start + rng.choice([0, 1, 1, 2, 9]) :]
    return text


def damaged_document(value, rng):
    if not isinstance(value, list | dict) or not value or rng.random() < 0.15:
        return rng.choice([None, True, -1, 0.5, 10**400, "x", [], {}, [[1]], {"a": 1}])
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    value = value.copy()
    value[key] = damaged_document(value[key], rng)
    return value


def count_refusals(loads):
    """Any other exception than a ValueError that names the file fails the test."""
    refused = 0
    for path, load in loads:
        try:
            assert load().n_operations > 0
        except ValueError as error:
            assert str(path.parent) in str(error)
            refused += 1
    return refused


DOCUMENTS = [LIB, igjsp(), records((0, 0, 1, 5), (1, 0, 0, 2))]
DOCUMENTS += [json.loads(json.dumps(to_document(random_shop(seed)))) for seed in (3, 4)]
TEXTS = [STANDARD, TAILLARD, LIBRARY, OPERATIONS, as_text(random_shop(5), "fjs")]


@pytest.mark.parametrize(
    "sample", [*TEXTS, *map(json.dumps, DOCUMENTS), *DOCUMENTS], ids=lambda _: ""
)
def test_damage_gives_an_instance_or_a_value_error(write, sample):
    rng = random.Random(1)

    def damaged():
        if isinstance(sample, str):
            return write(damaged_text(sample, rng))
        return write(json.dumps(damaged_document(sample, rng)))

    paths = (damaged() for _ in range(500))
    assert count_refusals((p, lambda p=p: load_instance(p, which=1)) for p in paths) > 100


def test_damage_to_a_machine_table_does_too(write):
    rng, operations = random.Random(1), write(OPERATIONS)
    paths = (write(damaged_text(MACHINES, rng), "machines.csv") for _ in range(500))
    loads = ((p, lambda p=p: load_instance(operations, machines=p)) for p in paths)
    assert count_refusals(loads) > 100
