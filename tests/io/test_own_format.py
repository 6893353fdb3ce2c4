import json
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from pymoo_wwo import (
    DemandCharge,
    EnergyJobShop,
    Front,
    Resource,
    Series,
    Shift,
    Site,
    Units,
    load_instance,
    nsga2,
)
from pymoo_wwo.io import InputError, save_instance
from pymoo_wwo.io.instance_json import to_document
from pymoo_wwo.io.result_file import read_archive
from pymoo_wwo.study import Budget, compare, load_study
from pymoo_wwo.study.fingerprint import instance_fingerprint
from tests.helpers import random_shop
from tests.plants import FEATURES, random_plant
from tests.staffed_shops import ALL, mixed_shop

# The second 02:30 of the night in which the clocks go back.
UNITS = Units(
    "min", "kW", start=datetime(2027, 10, 31, 2, 30, fold=1, tzinfo=ZoneInfo("Europe/Berlin"))
)


@pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")
@pytest.mark.parametrize("make", [random_plant, random_shop, mixed_shop])
def test_any_shop_opens_as_it_was_saved(tmp_path, make):
    for seed in range(25):
        shop = make(seed).replace(units=UNITS) if seed % 2 else make(seed)
        save_instance(shop, tmp_path / "shop.json")
        opened = load_instance(tmp_path / "shop.json")
        assert opened == shop, seed
        if seed % 2:
            assert opened.units.clock(250_000).isoformat() == UNITS.clock(250_000).isoformat()


def test_a_shop_that_version_1_can_hold_stays_at_version_1():
    shop = random_shop(1)
    assert to_document(shop)["version"] == 1
    assert instance_fingerprint(shop.replace(units=UNITS)) == instance_fingerprint(shop)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            '"duration"',
            '"duraton"',
            r"jobs\[0\].steps\[0\].options\[0\]: the key 'duraton'.*duration",
        ),
        ('"name": "J1", ', "", r'jobs\[1\]: "name" is missing'),
        ('"duration": ', '"duration": -1', "the duration must be"),
        ('"jobs": [', '"jobs": [3, ', "expected an object, not 3"),
        ("Europe/Berlin", "Europe/Bonn", "the time zone 'Europe/Bonn' is unknown"),
        ('"version": 3', '"version": 4', "a newer release may open it"),
    ],
)
def test_a_slip_in_a_document_is_named_by_its_place(write, old, new, cause):
    text = json.dumps(to_document(random_plant(0, FEATURES).replace(units=UNITS)))
    with pytest.raises(InputError, match=cause):
        load_instance(write(text.replace(old, new, 1)))


SITE = Site(
    0.25,
    offset=0.1,
    solar=Series([0, 6, 18], [0, 9]),
    feed_in=-0.1,
    power_cap=90,
    demand_charges=[DemandCharge(3, 5, hours=[Shift(8, 20, 24)])],
)


@pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")
@pytest.mark.parametrize("make", [random_plant, random_shop])
def test_only_a_shop_with_the_newer_parts_takes_version_3(tmp_path, make):
    shop = make(1).replace(kept=None)
    labelled = shop.replace(jobs=[replace(job, details={"customer": "Acme"}) for job in shop.jobs])
    assert to_document(shop)["version"] < 3
    assert instance_fingerprint(labelled) == instance_fingerprint(shop)
    for newer in shop.replace(site=SITE), shop.replace(resources=[Resource("Idle")]), labelled:
        save_instance(newer, tmp_path / "shop.json")
        opened = load_instance(tmp_path / "shop.json")
        assert to_document(newer)["version"] == 3 and opened == newer
        assert opened.jobs[0].details == newer.jobs[0].details


def test_a_series_of_the_site_may_be_a_number(write):
    document = to_document(random_plant(1)) | {"version": 3, "site": {"meter": 1, "base_load": 4}}
    assert load_instance(write(json.dumps(document))).site == Site(1, base_load=4)


def test_a_staffed_shop_is_studied_and_its_front_is_stored_as_version_4(tmp_path):
    shop, algorithms = mixed_shop(3, ALL), {"nsga2": nsga2(pop_size=8)}
    compare(shop, algorithms, Budget(generations=2), out=tmp_path, runs=1, workers=1)
    (run,) = load_study(tmp_path).runs
    front = Front(EnergyJobShop(shop), run.X)
    assert sorted(front.F.tolist()) == sorted(run.F.tolist())
    front.save(tmp_path / "result.npz")
    assert read_archive(tmp_path / "result.npz", "pymoo-wwo-result", 4)[0]["version"] == 4
    assert Front.load(tmp_path).pick() == front.pick()
