"""The site's flags and keywords, from numbers, files and sheets."""

from dataclasses import replace
from pathlib import Path

import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.cli.arguments import build_parser
from pymoo_wwo.cli.shop_flags import shop_keywords
from pymoo_wwo.io import save_instance
from pymoo_wwo.shop.shift import Shift
from pymoo_wwo.shop.site import DemandCharge

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

SITES = Path(__file__).parents[2] / "sites"
SHOP = "job,machine,duration (min),power (kW)\nA,Oven,120,10"
MONDAY = "2027-03-08 06:10"


@pytest.mark.parametrize(
    ("name", "feed_in", "charges", "cap"),
    [
        ("solar", 0.03, (), None),
        ("demand", None, (DemandCharge(4, 80),), None),
        ("everything", 0.05, (DemandCharge(2, 60),), 150),
    ],
)
def test_generated_sites_load_with_their_flags(name, feed_in, charges, cap):
    folder = SITES / name
    words = ["solve", "x", *(folder / "flags.txt").read_text().split()]
    for kind in ("machines", "prices", "solar", "base-load"):
        words += [f"--{kind}", str(folder / f"{kind}.csv")] * (folder / f"{kind}.csv").exists()
    keywords = shop_keywords(build_parser().parse_args(words))
    site = load_instance(folder / "operations.csv", **keywords).site
    assert (site.meter, site.offset, site.demand_charges) == (1, 0, charges)
    assert (site.feed_in and site.feed_in.values[0]) == feed_in
    assert (site.power_cap and site.power_cap.values[0]) == cap
    rows = (folder / "base-load.csv").read_text().split()[1:]
    assert list(site.base_load.values) == [float(row.split(",")[2]) for row in rows]
    assert (site.solar is None) == (name == "demand")


def test_a_shop_without_these_flags_has_no_site(read):
    assert read(SHOP).site is None


def test_intervals_are_quarter_hours_on_the_clock(read):
    site = read(SHOP, start=MONDAY, base_load=0).site
    assert (site.meter, site.offset) == (15, 10)
    site = read(SHOP.replace("min", "h"), start="2027-03-08 06:45", meter="30 min").site
    assert (site.meter, site.offset) == (0.5, 0.25)


@pytest.mark.parametrize(
    ("header", "kilowatts"), [("power (kW)", 1), ("power (W)", 0.001), ("energy (kWh)", 60)]
)
def test_numbers_are_converted_to_the_shops_units(read, header, kilowatts):
    terms = {"power_cap": "1.2 MW", "peak_paid": "90 kW", "feed_in": "8 ct/kWh", "surcharge": 0.1}
    site = read(SHOP.replace("power (kW)", header), demand_charge="12 EUR/kW", **terms).site
    (charge,) = site.demand_charges
    assert site.power_cap.values[0] * kilowatts == pytest.approx(1200)
    assert (charge.rate / kilowatts, charge.paid * kilowatts) == pytest.approx((12, 90))
    an_hour_at_1_kw = 60 / kilowatts
    assert site.feed_in.values[0] * an_hour_at_1_kw == pytest.approx(0.08)
    assert site.surcharge.values[0] * an_hour_at_1_kw == pytest.approx(0.1)


def test_a_table_of_demand_charges_has_hours_for_each_row(read, write):
    table = write("start,end,days,rate,paid\n,,,5,\n16:00,21:00,Mon-Tue,11,40", "charges.csv")
    site = read(SHOP, start="2027-03-08 00:00", demand_charge=table, peak_paid=70).site
    evenings = [Shift(960, 1260, 10080), Shift(2400, 2700, 10080)]
    assert site.demand_charges == (DemandCharge(5, 70), DemandCharge(11, 40, hours=evenings))


def test_site_tables_may_be_sheets(workbook):
    sheets = {
        "Operations": SHOP,
        "PV": "start,end,energy (kWh)\n0,30,4\n30,60,6",
        "Base load": "start,end,power,every\n0,60,7,60",
        "Feed-in tariff": "start,end,price (ct/kWh)\n0,60,6",
        "Demand charge": "rate,paid\n9,20",
    }
    shop = load_instance(workbook(sheets))
    assert shop.prices is None
    assert (shop.site.solar.values, shop.site.base_load.values) == ((8, 12), (7,))
    assert shop.site.feed_in.values == pytest.approx([0.001])
    assert shop.site.demand_charges == (DemandCharge(9, 20),)
    assert load_instance(workbook(sheets), base_load=3).site.base_load.values == (3,)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"meter": 900}, "add the unit"),
        ({"meter": "0 min"}, "a length of time"),
        ({"power_cap": "150 kVA"}, "takes a power"),
        ({"power_cap": "150 kWh"}, "takes a power"),
        ({"power_cap": -1}, "takes a power"),
        ({"power_cap": "1,500"}, "decimals or thousands"),
        ({"power_cap": float("nan")}, "takes a number"),
        ({"demand_charge": "12 EUR/kWh"}, "money per kW"),
        ({"demand_charge": "0.4 USD/kW/day"}, "for the billing period"),
        ({"feed_in": "80 EUR"}, "too much for a kWh"),
        ({"feed_in": "8 EUR/GJ"}, "takes a price"),
        ({"feed_in": 8.2, "surcharge": "0.1 EUR/kWh"}, "8.2 EUR for a kWh"),
        ({"feed_in": "4 p/kWh", "demand_charge": "9 EUR"}, "one currency"),
    ],
)
def test_doubtful_terms_are_refused(read, terms, cause):
    with pytest.raises(ValueError, match=cause):
        read(SHOP, **terms)


def test_times_without_a_unit_need_the_meter(read):
    with pytest.raises(ValueError, match="--meter 1; a peak or a cap is a mean"):
        read("ft06", power_cap=50)
    assert read("ft06", power_cap=50, meter=2).site.meter == 2


def test_a_demand_charge_keeps_to_the_local_clock(read, write):
    table = write("von;bis;Leistungspreis (EUR/MW)\n22:00;06:00;9000", "charges.csv")
    shop = read(SHOP, start="2027-03-27 00:00", timezone="Europe/Berlin", demand_charge=table)
    (charge,) = shop.site.demand_charges
    hours = [(shift.start / 60, shift.end / 60) for shift in charge.hours[:3]]
    assert (charge.rate, hours) == (9, [(0, 6), (22, 29), (45, 53)])
    assert charge.hours[-1].every == 1440


@pytest.mark.parametrize(
    ("text", "charge"),
    [
        ("rate\n7", DemandCharge(7)),
        ("start,end,rate\n60,120,7", DemandCharge(7, hours=[Shift(60, 120)])),
        (
            "start,end,rate\n2027-03-08 07:10,2027-03-08 08:10,7",
            DemandCharge(7, hours=[Shift(60, 120)]),
        ),
        ("name,days,rate\nSunday peak,Sun,$7", DemandCharge(7, hours=[Shift(8270, 9710, 10080)])),
        ("name,start,end,rate,paid (MW)\nMax,,,7,1", DemandCharge(7, 1000)),
    ],
)
def test_rows_of_demand_charges(read, write, text, charge):
    shop = read(SHOP, start=MONDAY, demand_charge=write(text, "charges.csv"))
    assert shop.site.demand_charges == (charge,)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("season,start,end,rate\nsummer,08:00,20:00,9\nwinter,08:00,20:00,4", "all rows would add"),
        ("start,end,rate (EUR/kWh)\n08:00,20:00,0.2", "money per kW"),
        ("start,end,rate\n08:00,,9", "the end is missing"),
        ("start,end,rate\n08:00,20:00,", "the rate is missing"),
        ("start,end,rate\n08:00,20:00,-2", "no number from 0 up"),
        ("start,end,days,rate\n08:00,20:00,often,2", "'days' cannot be read"),
        ("start,end\n08:00,20:00", "no column has the rate"),
        ("name,rate\nGrid,4\nTotal,4", "a sum of the rates"),
        ("8,20,9", "no header"),
    ],
)
def test_a_doubtful_table_of_demand_charges_is_refused(read, write, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(SHOP, start=MONDAY, demand_charge=write(text, "charges.csv"))


def test_a_choice_of_column_reaches_only_its_own_table(read, write):
    path = write("start,end,X,B\n0,600,1,2", "site.csv")
    columns = {"price": "X", "feed_in": "B", "solar.power": "X [MW]", "base-load": "B"}
    shop = read(SHOP, prices=path, feed_in=path, solar=path, base_load=path, columns=columns)
    assert shop.site.feed_in.values[0] == 2 * shop.prices.values[0]
    assert (shop.site.solar.values, shop.site.base_load.values) == ((1000,), (2,))


def test_a_stored_shop_keeps_those_terms_that_no_flag_replaces(read, tmp_path):
    shop = read(SHOP, start=MONDAY, meter="30 min", demand_charge=9, peak_paid=50, power_cap=80)
    save_instance(shop, tmp_path / "shop.json")
    site = load_instance(tmp_path / "shop.json", peak_paid=60, start="2027-03-08 06:20").site
    assert site == replace(shop.site, offset=20, demand_charges=[DemandCharge(9, 60)])


def test_the_workshop_has_a_site():
    folder = SITES.parents[1] / "examples" / "workshop"
    kinds = "solar", "base_load", "surcharge", "demand_charge"
    files = {kind: folder / "site" / f"{kind.replace('_', '-')}.csv" for kind in kinds}
    shop = load_instance(folder / "operations.csv", prices=folder / "prices.csv", **files)
    assert shop.site.demand_charges[0] == DemandCharge(12, 105)
    assert min(shop.site.solar.times[-1], shop.site.base_load.times[-1]) >= shop.prices.times[-1]


def test_a_sheet_of_another_table_may_have_such_a_title(workbook):
    stops = "machine,start,end\nOven,10,20"
    shop = load_instance(
        workbook(
            {"Operations": SHOP, "Export": stops, "Solar line": "machine,start,end\nOven,30,40"}
        )
    )
    assert shop.site is None
    assert shop.machines[0].downtime
