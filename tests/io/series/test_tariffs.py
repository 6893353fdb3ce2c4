"""Tables that people type."""

from bisect import bisect_right
from datetime import datetime
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from pymoo_wwo import Series
from pymoo_wwo.io import InputError, InputWarning
from pymoo_wwo.io.series.reading import read_series
from pymoo_wwo.shop.units import Units

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

FRIDAY_NOON = Units("h", "kW", start=datetime(2027, 3, 5, 12))
HOURS = Units("h", "kW")
DAY_AND_NIGHT = [1] * 6 + [3] * 16 + [1] * 2


@pytest.fixture
def read(write):
    def read_text(text, units=HOURS, role="price", **options):
        return read_series(write(text.replace(" / ", "\n"), "rates.csv"), role, **options).series(
            units
        )

    return read_text


def hourly(series, count):
    """The value in the middle of each hour."""
    end = series.times[-1]
    times = (
        t if t < end else end - series.every + (t - end) % series.every
        for t in (h + 0.5 for h in range(count))
    )
    return [series.values[bisect_right(series.times, time) - 1] for time in times]


def test_with_no_units_the_numbers_stay_as_they_are(read):
    series = read("start,end,price / 2,3.5,-1 / 0,2,0.25", Units())
    assert series == Series([0, 2, 3.5], [0.25, -1])


@pytest.mark.parametrize(
    "text",
    [
        "start,end,price,every / 0,6,1,24 / 6,22,3,24 / 22,24,1,24",
        "start,end,price,every / 6,22,3,24 / 22,30,1,24",
        "start,end,price,every / 6,22,3,daily / 22,6,1,1 d",
        "start (min),end (min),price,every (h) / 360,1320,3,24 / 1320,360,1,24",
        "Rate,From,To,Price / Night,22:00,06:00,1 / Day,06:00,22:00,3",
        "from,until,price / 12 am,5:59 am,1 / 6 am,9:59 pm,3 / 10 pm,11:59 pm,1",
        "Tarif 2027 /  / Uhrzeit;Arbeitspreis / ;ct/kWh / 6-22 Uhr;300,00 / 22-6 Uhr;100,00",
        "hours,price / 6-22,€3 / 22-6,100 ct",
        "start,price / 06:00,300 / 22:00,100 / prices are in ct/kWh",
        "时段,电价(元/千瓦时) / 06:00-22:00,3 / 22:00-06:00,1",
        "hour,price / " + " / ".join(f"{h},{p}" for h, p in enumerate(DAY_AND_NIGHT, 1)),
    ],
)
def test_each_way_to_type_day_and_night_rates(read, text):
    assert hourly(read(text), 72) == pytest.approx(DAY_AND_NIGHT * 3)


@pytest.mark.parametrize(
    "text",
    [
        "days,from,to,price / Mon-Fri,06:00,22:00,3 / Mon-Fri,22:00,06:00,1 / Sat-Sun,0:00,24:00,2",
        "start,end,price,applies / 06:00,22:00,3, / 22:00,06:00,1, / 00:00,24:00,2,weekends",
        "days,start,end,price / ,6,22,3 / all,22,6,1 / weekend,,,2",
        "start,end,price,every / 06:00,22:00,3,day / 22:00,06:00,1,day / 00:00,00:00,2,Sat+Sun",
        "start,end,price / 06:00,22:00,3 / 22:00,06:00,1 / Sat 00:00,Mon 00:00,2",
        "start,end,price,every / 2027-01-01 06:00,2027-01-01 22:00,3,24 h / "
        "2027-01-01 22:00,2027-01-02 06:00,1,24 h / 2027-01-02,2027-01-04,2,week",
        "start,end,price,every / 18,34,3,24 / 10,18,1,24 / 12,60,2,168",
    ],
)
def test_a_weekend_rate_holds_over_the_daily_ones(read, text):
    week = DAY_AND_NIGHT[12:] + [2] * 48 + DAY_AND_NIGHT * 4 + DAY_AND_NIGHT[:12]
    assert hourly(read(text, FRIDAY_NOON), 3 * 168) == week * 3


def test_a_holiday_comes_once(read):
    text = "start,end,price / 06:00,22:00,3 / 22:00,06:00,1 / 2027-03-07,2027-03-08,0"
    days = DAY_AND_NIGHT * 2 + [0] * 24 + DAY_AND_NIGHT * 9
    assert hourly(read(text, FRIDAY_NOON), len(days) - 12) == days[12:]


@pytest.mark.parametrize("header", ["start", "start (UTC)"])
def test_a_tariff_keeps_to_its_own_clock_when_the_shops_changes(read, header):
    units = Units("h", start=datetime(2027, 3, 26, tzinfo=ZoneInfo("Europe/London")))
    values = hourly(read(f"{header},end,price / 06:00,22:00,3 / 22:00,06:00,1", units), 9000)
    hours = [h % 24 if "UTC" in header else units.clock(h).hour for h in range(9000)]
    assert values == [DAY_AND_NIGHT[hour] for hour in hours]


def test_a_last_row_without_an_end_holds_for_ever(read):
    series = read(
        "valid from,valid to,price / 2027-01-01,2027-03-06,1 / 2027-03-06,,2", FRIDAY_NOON
    )
    assert hourly(series, 100) == [1] * 12 + [2] * 88


@pytest.mark.parametrize(
    ("header", "choice", "units", "value", "unit"),
    [
        ("price", None, Units("min", "kW"), 2, None),
        ("price", "[p/kWh]", Units("h", "W"), 0.0012, "GBP"),
        ("x,price", "x [öre/kWh]", HOURS, 1.2, "kr"),
        ("Price (Ct/K Wh)", None, HOURS, 1.2, "EUR"),
        ("Cena (gr/kWh)", None, HOURS, 1.2, "PLN"),
        ("SEK_per_kWh", None, HOURS, 120, "SEK"),
        ("Prix (c€/kWh)", None, HOURS, 1.2, "EUR"),
        ("Zone C price (CHF/MWh)", None, Units("min", energy="kWh"), 0.12, "CHF"),
        ("CO2 price (EUR/MWh)", None, Units("s", "MW"), 120 / 3600, "EUR"),
        ("gCO₂eq/kWh", None, HOURS, 0.12, "kg"),
        ("carbon (kg CO2e per MWh)", None, HOURS, 0.12, "kg"),
    ],
)
def test_values_are_for_a_unit_of_the_shops_energy(read, header, choice, units, value, unit):
    role = "carbon" if unit == "kg" else "price"
    series = read(f"start,end,{header} / 0,9,120", units, role, columns=choice and {role: choice})
    assert (series.values[0], series.unit) == (pytest.approx(value), unit)


def test_a_workbook_has_a_sheet_for_each_series(tmp_path):
    book = openpyxl.Workbook()
    for title, header, value in [("Tariff", "price", 0.125), ("Grid", "CO2 (g/kWh)", 300)]:
        sheet = book.create_sheet(title)
        sheet.append(["start", "end", header])
        sheet.append([datetime(2027, 3, 5), datetime(2027, 3, 6, 6), value])
    book.save(path := tmp_path / "site.xlsx")
    assert read_series(path, "price").series(FRIDAY_NOON) == Series([-12, 18], [0.125])
    assert read_series(path, "carbon").series(FRIDAY_NOON).values == (0.3,)
    for sheet in ("Tariff", "2"):
        assert read_series(f"{path}#{sheet}", "price").series(FRIDAY_NOON).values == (0.125,)


@pytest.mark.parametrize(
    ("text", "units", "message"),
    [
        ("start,end,price / 0,2,1 / 3,4,1", HOURS, "line 3: .*hole.* from time 2 to time 3"),
        ("start,end,price / 0,2,1 / 2,3, / 3,4,1", HOURS, "hole.* from time 2 to time 3"),
        ("start,price / 0,1 / 1,1 / 3,1 / 4,2", HOURS, "hole.* from time 2 to time 3"),
        ("start,end,price / 1,2,1", HOURS, "hole.* plan's start, time 0"),
        ("start,end,price / 0,3,1 / 2,4,2", HOURS, "line 3: this and line 2 .* time 2: remove"),
        ("start,end,price / 2,0,1", HOURS, "line 2: the end is not after"),
        ("start,end,price / 06:00,22:00,3 / 23:00,06:00,1", HOURS, "hole.* 22:00 to 23:00"),
        ("days,price / Mon-Sat,1", FRIDAY_NOON, "hole.* 00:00 on Sunday"),
        ("days,price / Mon-Fri,1 / Sat-Sun,2", HOURS, "no clock.*--start"),
        ("days,price / Mon-Fri,1 / Holidays,2", FRIDAY_NOON, "line 3: 'Holidays' does not name"),
        ("season,time,price / winter,0:00-24:00,1 / summer,0:00-24:00,2", HOURS, "'season' tells"),
        ("start,end,price / 06:00,22:00,3 / 22:00,06:00,1", Units(), "durations have no unit"),
        ("start,end,price,every / 6,22,3,day / 22,6,1,day", Units("min"), "write hours of the day"),
        ("start,end,price,every / 0,30,3,24", HOURS, "longer than its period"),
        ("start,end,price,every / 0,24,3,often", HOURS, "'often' is not a period"),
        ("start,end,price,every / 0,1,3,1.000001 / 0,1,3,9.87", HOURS, "repeat together only"),
        ("start,end,price / 0,6,0,18", HOURS, "line 2: the row has 4 cells"),
        ("start;end;price / 0;6;1.234", HOURS, "decimal or a thousands separator"),
        ("start;end;price / 0;6;1,5 / 6;9;2.5", HOURS, "line 3: .* mark '.', but line 2 has ','"),
        ("start,end,price / 0,6,1 / 6,9,cheap", HOURS, "line 3: the price 'cheap' is not a number"),
        ("start,end,price / 0,6,1e999", HOURS, "not a number"),
        ("start,end,price / 0,6,€1 / 6,9,£1", HOURS, "line 3: the unit here"),
        ("start,end,price / 0,6,1 / 06:00,09:00,1", HOURS, "line 3: the start is a local time"),
        ("start,end,Consumption (kWh) / 0,6,1", HOURS, "no column has the price"),
        ("days,price / all,1 / Sun,", FRIDAY_NOON, "line 3: the price is missing"),
        ("start,end,price (EUR/GJ) / 0,6,1", HOURS, "the unit in .* is unknown"),
        (
            "Hour Ending,Price / 06:00,1 / 22:00,3",
            HOURS,
            "no column says when each row starts: add one",
        ),
        ("start,end,price (p/kWh) / 0,6,$1", HOURS, "not in the header's GBP"),
        ("time,price / 46464.25,1 / 46464.5,2", HOURS, "spreadsheet's number for a date"),
        ("start,price,every / 0,1,24 / 30,2,", HOURS, "line 3: .*neither an end nor a period"),
        ("end,price / 2027-03-05 01:00,1 / 02:00,2", HOURS, "line 3: .*this one has no date"),
        ("time,price / 06:00,1 / 22:00,3 / 24:00,1", HOURS, "the stamps end their slots"),
        ("time,price / 2027-03-05 12:00,1 / 13:00,", FRIDAY_NOON, "line 3: the price is missing"),
        ("start,end,price,every / 0,6,1,24 / 6,9,3,1e308", HOURS, "'1e308' is not a period"),
        ("0,6,1 / 6,9,2", HOURS, "no header"),
        ("start,end,price", HOURS, "no rows"),
    ],
)
def test_a_fault_is_refused_by_its_cause(read, text, units, message):
    with pytest.raises(InputError, match=message):
        read(text, units)


def test_a_column_that_is_not_read_is_named(read):
    with pytest.warns(InputWarning, match="ignored 'months'"):
        read("start,end,price,months / 0,9,1,Jan-Mar", Units())


def test_grams_do_not_pass_for_kilograms(read):
    with pytest.raises(InputError, match="230 is too much for kg/kWh"):
        read("start,end,carbon / 0,9,230", role="carbon")
