"""What is said of a plan at a site. One oven of 40 kW bakes for an hour, early or late."""

from dataclasses import replace
from datetime import datetime

import pytest

from pymoo_wwo import Instance, Job, Machine, Option, Schedule, Series, Step, Switching, Units
from pymoo_wwo.choice import summary
from pymoo_wwo.choice.cap import cap_error
from pymoo_wwo.choice.site_summary import bill_items
from pymoo_wwo.io import check_schedule, save_schedule
from pymoo_wwo.shop.schedule import Operation
from pymoo_wwo.shop.site import DemandCharge, Site

HOURS = Units("h", "kW", start=datetime(2027, 3, 8, 6))
PRICES = Series([0, 2, 9], [0.3, 0.1], unit="EUR")
ROOF = Site(
    0.25,
    solar=Series([0, 2, 9], [0, 40]),
    base_load=10,
    feed_in=0.05,
    surcharge=0.1,
    demand_charges=[DemandCharge(2, 15)],
)


def bakery(site=None, n_ovens=1, duration=1, units=HOURS):
    ovens = [Machine(f"Oven {k}", [1], [40], 0) for k in range(n_ovens)]
    jobs = [Job("AB"[k], [Step(Option(oven.name, duration))]) for k, oven in enumerate(ovens)]
    return Instance.from_parts(jobs, ovens, units=units, prices=PRICES, site=site)


def plan(shop, *starts, first="cost"):
    length = shop.levels(0, 0)[0][0]
    operations = [Operation(k, k, 0, start, start + length) for k, start in enumerate(starts)]
    return Schedule.from_operations(shop, operations, objectives=(first, "makespan"))


def comparison(own, blind):
    return list(summary.against_price_blind(own, "cost", blind.cost - own.cost, None, blind))


def test_the_bill_is_itemised():
    assert list(summary.further_facts(plan(bakery(ROOF), 2)))[1:5] == [
        "Bill 3.50 EUR, which is what the plan adds to the site's:",
        "  energy 1.00 EUR, surcharge 1.00 EUR, demand charge 0 EUR, feed-in forgone 1.50 EUR",
        "Peak import 10 kW, as a mean over the metering interval of 15 min; billed peak 15 kW.",
        "Own solar covers 75% of the plan's energy.",
    ]


def test_the_saving_is_itemised_and_a_blind_plan_above_the_cap_is_named():
    shop = bakery(replace(ROOF, power_cap=30))
    _, saved, peak, cap = comparison(plan(shop, 2), plan(shop, 0, first="energy"))
    assert saved == (
        "  cost saved  82.50 EUR: energy 11.00 EUR, surcharge 3.00 EUR, demand charge 70.00 EUR, "
        "feed-in forgone -1.50 EUR"
    )
    assert peak.startswith("  peak lowered  40 kW, from 50 kW to 10 kW, as a mean over the meter")
    assert "passes the cap by 20 kW, as a mean over the metering interval" in cap


@pytest.mark.parametrize(
    ("shop", "change", "names_flag"),
    [
        (bakery(None, 2), "40 kW, from 40 kW to 80 kW, as a mean over the metering", True),
        (bakery(None, 2, 0.125), "20 kW, from 20 kW to 40 kW, as a mean over the metering", True),
        (bakery(None, 2, units=Units()), "40, from 40 to 80, at any one time; with --meter", True),
        (bakery(Site(2, power_cap=99), 2), "20 kW, from 20 kW to 40 kW", False),
    ],
)
def test_a_cheaper_plan_says_how_far_it_raises_the_peak(shop, change, names_flag):
    text = "\n".join(comparison(plan(shop, 2, 2), plan(shop, 0, 2)))
    assert f"peak raised  {change}" in text and ("--demand-charge" in text) == names_flag


def test_a_plan_past_the_end_of_the_solar_values_gets_a_note():
    assert "solar values end at 2027-03-08 15:00" in "".join(summary.notes(plan(bakery(ROOF), 9)))


@pytest.mark.parametrize(
    ("site", "cause", "least"),
    [
        (
            Site(1, power_cap=60),
            "job A operation 0 with 40 kW, job B operation 0 with 40 kW.",
            "80",
        ),
        (Site(0.25, power_cap=30), "at most 30 kW, but job A operation 0 needs 40 kW", "80"),
        (
            Site(1, power_cap=90, base_load=Series([0, 1, 2, 9], [0, 100.001, 0])),
            "base load alone is 100.001 kW from 2027-03-08 07:00 to 2027-03-08 08:00",
            "100.1",
        ),
    ],
)
def test_a_cap_that_is_not_met_is_explained(site, cause, least):
    text = str(cap_error([plan(bakery(site, 2), 2, 2)]))
    assert cause in text and "as a mean over the metering interval" in text
    assert text.endswith(f"The least cap that a plan was found for is {least} kW.")


def test_a_machine_that_passes_the_cap_as_it_is_switched_on_is_named():
    oven = Machine("Oven", [1], [40], 0, switching=Switching(1, 70, 0, 0))
    jobs = [Job("A", [Step(Option("Oven", 1))])]
    shop = Instance.from_parts(jobs, [oven], units=HOURS, site=Site(1, power_cap=50))
    assert "switching on machine Oven with 70 kW." in str(cap_error([plan(shop, 1, first="peak")]))


def test_check_reports_a_passed_cap_and_meters_a_shop_without_a_site(tmp_path):
    save_schedule(plan(bakery(), 2), path := tmp_path / "plan.csv")
    (fault,) = check_schedule(bakery(Site(1, power_cap=30)), path).violations
    assert "10 kW above the cap" in fault
    assert check_schedule(bakery(), path, objectives=("peak", "makespan")).schedule.peak == 40


def test_round_off_is_no_saving():
    shop = bakery(ROOF)
    items = bill_items(plan(shop, 0.1), plan(shop, 0.1 + 1e-11))
    assert items == "energy 0 EUR, surcharge 0 EUR, demand charge 0 EUR, feed-in forgone 0 EUR"
