"""Look-alikes of solar and load files as they are downloaded, with made-up values."""

import json
import math
import re
import warnings
from datetime import datetime, timedelta, timezone
from itertools import accumulate
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from pymoo_wwo.io import InputError
from pymoo_wwo.io.series.reading import read_series
from pymoo_wwo.shop.units import Units

UTC, BERLIN, DENVER = timezone.utc, ZoneInfo("Europe/Berlin"), ZoneInfo("America/Denver")
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
JUNE = datetime(2027, 6, 14)


def sun(moment):
    """Whole kW in the hour of a moment, which also tell the day."""
    return round(max(math.sin((moment.hour - 5) / 14 * math.pi), 0) * (400 + moment.day))


def slots(first=JUNE, minutes=60, days=2):
    step = timedelta(minutes=minutes)
    starts = [first + i * step for i in range(days * 1440 // minutes)]
    return [(start, start + step, sun(start)) for start in starts]


@pytest.fixture
def read(write, notes):
    def read_file(lines, role="solar", start=JUNE, choice="", timezone=None, **columns):
        text = json.dumps(lines) if isinstance(lines, dict) else "\n".join(lines)
        chosen = {role if key == "value" else key: header for key, header in columns.items()}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            path = f"{write(text, 'site.csv')}{choice}"
            table = read_series(path, role, columns=chosen, timezone=timezone)
            start = start and start.replace(tzinfo=timezone)
            series = table.series(Units("h", "kW", start=start))
        notes[:] = [str(warning.message) for warning in caught]
        return series

    return read_file


def at(series, hours):
    assert series.times[0] <= min(hours) and max(hours) < series.times[-1]
    return np.array(series.values)[np.searchsorted(series.times, hours, "right") - 1]


def pvgis_csv(rows=None):
    rows = [f"{a:%Y%m%d:%H}10,{v * 1000.0},{v / 2},9.5,14.2,1.1,0.0" for a, _, v in rows or slots()]
    legend = ["", "P: PV system power (W)", "", "PVGIS (c) European Union, 2001-2027"]
    return [
        "Latitude (decimal degrees):\t48.1",
        "",
        "time,P,G(i),H_sun,T2m,WS10m,Int",
        *rows,
        *legend,
    ]


def pvgis_json():
    rows = [
        {"time": f"{a:%Y%m%d:%H}30", "P": v * 1e3, "G(i)": 1, "H_sun": 2} for a, _, v in slots()
    ]
    return {"inputs": {"pv_module": {"technology": "c-Si"}}, "outputs": {"hourly": rows}}


def pvwatts(rows=None):
    rows = [f"{a.month},{a.day},{a.hour},7,{v * 1100},{v * 1000}" for a, _, v in rows or slots()]
    header = "Month,Day,Hour,Beam Irradiance (W/m^2),DC Array Output (W),AC System Output (W)"
    return ["DC System Size (kW):,450,,,,", ",,,,,", header, *rows, "Totals, , ,9,99999,88888"]


def forecast_solar(keys=("watts", "watt_hours_period", "watt_hours")):
    lit = [(b, v * 1000) for a, b, v in slots() if 5 <= a.hour <= 19]
    period = {f"{b}": energy for b, energy in lit}
    total = {f"{b}": sum(e for t, e in lit if t.date() == b.date() and t <= b) for b, _ in lit}
    result = {"watts": dict.fromkeys(period, 1), "watt_hours_period": period, "watt_hours": total}
    days = {"watt_hours_day": {"2027-06-14": 1, "2027-06-15": 2}}
    message = {"type": "success", "info": {"timezone": "UTC"}}
    return {"result": {key: result[key] for key in keys} | days, "message": message}


def solcast():
    rows = [
        {"pv_estimate": v, "pv_estimate90": 2 * v, "period_end": f"{b:%FT%T}.0000000Z"}
        for _, b, v in slots(minutes=30)
    ]
    return {"estimated_actuals": [row | {"period": "PT30M"} for row in reversed(rows)]}


def ninja():
    rows = [f"{a:%F %H:%M},{a + 2 * HOUR:%F %H:%M},{v}" for a, _, v in slots()]
    return ["# Units: time in UTC, local_time in Europe/Oslo", "time,local_time,electricity", *rows]


def readings(first=70_000, minutes=15):
    quarters = slots(minutes=minutes)
    totals = accumulate((v * minutes / 60 for _, _, v in quarters), initial=first)
    return list(zip([JUNE, *(b for _, b, _ in quarters)], totals, strict=True))


def sma_web():
    rows = [f"{t:%d.%m.%Y %T},{total * 1000:.0f},NaN,5" for t, total in readings()]
    names = ",Metering.TotWhOut,GridMs.TotW (Avg),Metering.GridMs.TotWhOut"
    top = ["sep=,", "Version CSV3|Tool WebUI|Linebreaks CR/LF|Delimiter comma", "", ",A,A,A", names]
    return [*top, ",Analog,Analog,Analog", "DD.MM.YYYY hh:mm:ss,[Wh],[W],[Wh]", *rows]


def sma_two_inverters():
    halves = ((t, f"{total / 2:.3f}".replace(".", ",")) for t, total in readings())
    rows = [f"{t:%m/%d/%Y %T};{half};0,000;{half};0,000" for t, half in halves]
    top = ["sep=;", "Version CSV1|Tool SE|Linebreaks CR/LF|Delimiter semicolon|Precision 3", ""]
    names = [";11;11;12;12", ";Total yield;Power" * 2, ";Counter;Analog" * 2]
    return [*top, *names, "MM/dd/yyyy HH:mm:ss;kWh;kW;kWh;kW", *rows]


def green_button_blocks():
    lines = ["Energy Usage Information", ""]
    for day in (JUNE, JUNE + DAY):
        for word, share in (("Delivered", 0.25), ("Received", 0.01)):
            lines += ["", f'"Data for period starting: {day}  for 24 hours"']
            lines += [
                f"Energy \xa0{word} time period,Usage {word}(Real energy in kilowatt-hours),Q"
            ]
            lines += [f'"{a}\xa0to {b}","{v * share:.3f}",""' for a, b, v in slots(day, 15, 1)]
    return lines


def green_button_columns():
    period = "Energy Consumption time Period"
    rows = (
        f'"{a:%m/%d/%Y} ","{a:%m/%d/%Y %I:%M%p} ","{b:%m/%d/%Y %I:%M%p} ","{v / 4}","0.5"'
        for a, b, v in slots(minutes=15)
    )
    return [f"Date,{period} Start,{period} End,Delivered,Received", *rows]


def utility_export():
    rows = (f"Electric usage,{a:%F,%H:%M},{a:%H}:59,{v},0.2,$1.10," for a, _, v in slots())
    return [
        "Name,A",
        "",
        "TYPE,DATE,START TIME,END TIME,IMPORT (kWh),EXPORT (kWh),COST,NOTES",
        *rows,
    ]


def midnight_on_the_same_date():
    rows = (f"{a:%d/%m/%Y} {b:%H:%M},{v / 4},3,0.1" for a, b, v in slots(minutes=15))
    return ["date,Usage_kWh,Reactive_Power_kVarh,CO2(tCO2)", *rows]


def day_rows(headers, unit=""):
    days = {day: [v / 2 for *_, v in slots(day, 30, 1)] for day in (JUNE, JUNE + DAY)}
    rows = (f"12,{d:%d/%m/%Y},{unit},{sum(v)},{','.join(map(str, v))}" for d, v in days.items())
    return [f"MPAN,ReadingDate,Units,Total kWh,{','.join(headers)}", *rows]


def half_hours(first):
    return [f"{JUNE + (first + i) * HOUR / 2:%H:%M}" for i in range(48)]


def simulated_building():
    rows = (f" {a:%m/%d}  {a.hour + 1:02}:00:00,{v}" for a, _, v in slots())
    return ["Date/Time,Electricity:Facility [kW](Hourly)", *rows]


def meter(rows, header="time,Zählerstand (kWh)"):
    return [header, *(f"{t},{total}" for t, total in rows)]


FILES = {
    "PVGIS CSV": ("solar", pvgis_csv(), "'P' in W.*UTC.*clock hour"),
    "PVGIS JSON": ("solar", pvgis_json(), "'P' in W.*UTC.*clock hour"),
    "PVWatts": ("solar", pvwatts(), r"'AC System Output \(W\)' in W.*standard time.*0 starts"),
    "Forecast.Solar": ("solar", forecast_solar(), "period' in Wh.*nights.*UTC.*marks the end"),
    "Forecast.Solar, old": ("solar", forecast_solar(("watts", "watt_hours")), "readings"),
    "Solcast": ("solar", solcast(), "'pv_estimate' in kW.*UTC.*marks the end"),
    "Renewables.ninja": ("solar", ninja(), "'electricity' in kW.*UTC.*the start"),
    "SMA": ("solar", sma_web(), r"'Metering.TotWhOut \[Wh\]' in Wh.*readings"),
    "SMA, two": ("solar", sma_two_inverters(), r"yield 2 \[kWh\]' \+ 'Total yield 4"),
    "blocks": ("base-load", green_button_blocks(), "in kWh.*left out.*Received.*start and the end"),
    "Green Button": ("base-load", green_button_columns(), "'Delivered' in kWh"),
    "utility": ("base-load", utility_export(), r"'IMPORT \(kWh\)' in kWh"),
    "midnight": ("base-load", midnight_on_the_same_date(), "'Usage_kWh'.*marks the end"),
    "numbered": ("base-load", day_rows(f"kWh_{i + 1}" for i in range(48)), "each row is a day"),
    "starts": ("base-load", day_rows(half_hours(0), "kWh"), "from '00:00' to '23:30'"),
    "ends": ("base-load", day_rows(half_hours(1), "kWh"), "from '00:30' to '00:00'"),
    "no year": ("base-load", simulated_building(), "in kW.*by date.*marks the end"),
    "meter": ("base-load", meter(readings(0)), "readings"),
    "bare meter": ("base-load", meter(readings(), "time,kWh"), "readings"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_download_gives_its_power_and_says_how(read, notes, name):
    role, lines, note = FILES[name]
    series = read(lines, role, timezone=UTC)
    hours = np.arange(0.1, 44, 0.25)
    assert at(series, hours) == pytest.approx([sun(JUNE + hour * HOUR) for hour in hours])
    assert np.diff(series.times) @ series.values == pytest.approx(sum(v for *_, v in slots()))
    assert len(notes) == 1
    assert re.search(note, notes[0])


def test_a_file_without_a_header_needs_its_unit_and_keeps_the_repeated_hour(read):
    first = datetime(2027, 10, 31, tzinfo=BERLIN).astimezone(UTC)
    starts = [(first + i * HOUR / 4).astimezone(BERLIN).replace(tzinfo=None) for i in range(100)]
    lines = [f"{a + HOUR / 4:%d.%m.%Y;%H:%M};{i},5" for i, a in enumerate(starts)]
    with pytest.raises(InputError, match=r'power or energy per slot.*"base-load=\[kW\]"'):
        read(lines, "base-load", None)
    series = read(lines, "base-load", None, value="[kW]")
    assert series.times == tuple(np.arange(101) / 4)
    assert series.values == tuple(np.arange(100) + 0.5)


def test_prices_may_have_these_shapes_too(read):
    hours = [f"{day:%F},{','.join(map(str, range(24)))}" for day in (JUNE, JUNE + DAY)]
    header = "Date," + ",".join(f"Hour {hour + 1}" for hour in range(24))
    expected = pytest.approx([hour / 100 for hour in range(24)] * 2)
    assert read([header, *hours], "price", value="[ct/kWh]").values == expected
    keyed = {f"{a}": a.hour for a, _, _ in slots()}
    assert read(keyed, "price", value="[ct/kWh]").values == expected


@pytest.mark.parametrize("count", [46, 50])
def test_a_days_row_may_have_23_or_25_hours(read, count):
    day = datetime(2027, 3, 28) if count == 46 else datetime(2027, 10, 31)
    cells = [*map(str, range(count)), *[""] * (50 - count)]
    lines = ["Date," + ",".join(f"kW {n + 1}" for n in range(50)), f"{day:%F},{','.join(cells)}"]
    series = read(lines, "base-load", day, timezone=ZoneInfo("Europe/London"))
    assert (series.times, series.values) == (tuple(np.arange(count + 1) / 2), tuple(range(count)))


def test_the_user_may_choose_a_block_or_add_columns(read):
    received = read(green_button_blocks(), choice="#Received", value="Usage")
    assert at(received, [12.1]) == pytest.approx(sun(JUNE + 12 * HOUR) * 0.04)
    roofs = ["time,East (kW),West (W)", *(f"{a},{v},{v * 500}" for a, _, v in slots())]
    with pytest.raises(InputError, match=r"solar=A\+B adds"):
        read(roofs)
    assert at(read(roofs, value="East+West"), [12]) == pytest.approx(1.5 * sun(JUNE + 12 * HOUR))


def test_one_file_may_have_solar_load_and_both_prices(read):
    lines = ["start,end,PV (kW),Consumption (kW),Import price,Export price", "0,1,1,2,0.3,0.04"]
    values = [read(lines, role).values[0] for role in ("solar", "base-load", "price", "feed-in")]
    assert values == [1, 2, 0.3, 0.04]


def test_missing_readings_share_the_energy_between_their_neighbours(read):
    rows = [(JUNE + hour * HOUR, total) for hour, total in enumerate([50, 52, "NaN", 60, 61])]
    series = read(meter(rows), "base-load")
    assert (series.times, series.values) == ((0, 1, 3, 4), (2, 4, 1))


def test_rising_energies_are_readings_only_if_the_user_says_so(read):
    lines = meter(((JUNE + hour * HOUR, hour) for hour in range(20)), "time,kWh")
    with pytest.raises(InputError, match=r"keep rising.*\[kWh total\].*\[kWh per slot\]"):
        read(lines, "base-load")
    assert read(lines, "base-load", value="kWh [kWh total]").values == (1,) * 19
    assert read(lines, "base-load", value="kWh [kWh per slot]").values == tuple(range(20))


def hourly(header, rows=None):
    return [header, *(f"{a},{v}" for a, _, v in rows or slots())]


@pytest.mark.parametrize(
    ("lines", "role", "cause"),
    [
        (meter((t, 0 if t.hour == 23 else v) for t, v in readings(minutes=60)), "solar", "falls"),
        (["time,G(i),H_sun,T2m", "20270614:0010,0,0,9"], "solar", "irradiance, not power"),
        ([line.rsplit(",", 1)[0] for line in pvwatts()], "solar", "DC output lacks"),
        (hourly("time,PV DC (kW)"), "solar", "no column has the solar"),
        (hourly("time,GHI (W/m2)"), "solar", "no column has the solar"),
        (hourly("time,PV (kW/kWp)"), "solar", "no column has the solar"),
        (hourly("time,Consumption (kWh)"), "solar", "no column has the solar"),
        (hourly("time,Export (kWh)"), "solar", "no column has the solar"),
        (hourly("time,Reactive power (kvar)"), "base-load", "no column has the base-load"),
        (hourly("time,value"), "solar", "power or energy per slot"),
        (hourly("time,load", slots(minutes=15)), "base-load", "power or energy per slot"),
        (green_button_columns(), "price", "gives base-load, not price"),
        (hourly("time,kW", [(a, b, -v) for a, b, v in slots()]), "base-load", "change its sign"),
        (pvgis_csv(), "base-load", "gives solar, not base-load"),
        (green_button_blocks(), "solar", "there are blocks"),
        (hourly("time,kW", [(a, b, -v) for a, b, v in slots()]), "solar", "change its sign"),
        (hourly("time,kWh", slots(JUNE + 12 * HOUR, 1440, 9)), "solar", "when the sun shines"),
        (hourly("time,kW", [s for s in slots() if s[0].hour != 10]), "solar", "a hole"),
        (hourly("time,kW", slots(days=3)[:30] + slots(days=3)[43:]), "solar", "a hole"),
        (hourly("time,kW", slots(JUNE + 2 * DAY)), "solar", "a hole"),
        (hourly("time,kW", slots(JUNE - 90 * DAY)), "solar", "such as a whole year"),
        (hourly("time,kW", slots(JUNE - 90 * DAY)), "base-load", "such as a whole week"),
        (["start,end,power", "0,1,-5"], "power-cap", "metering interval's mean"),
        (["hour,kW", *(f"{hour},1" for hour in range(8760))], "solar", "from New Year"),
        (
            {"result": {f"{JUNE}": 1, f"{JUNE + HOUR}": 2}, "message": {"type": "success"}},
            "solar",
            "plain /estimate",
        ),
    ],
)
def test_a_doubtful_file_is_refused(read, lines, role, cause):
    with pytest.raises(InputError, match=cause):
        read(lines, role, timezone=UTC)


def test_nights_without_rows_and_an_inverters_own_draw_are_0(read):
    lit = [(a, b, v or -1) for a, b, v in slots() if 5 <= a.hour <= 19]
    hours = np.arange(44)
    expected = [sun(JUNE + int(hour) * HOUR) for hour in hours]
    assert at(read(hourly("time,kW", lit)), hours).tolist() == expected


def test_a_typical_year_keeps_to_standard_time_and_runs_over_new_year_and_the_leap_day(read):
    start = datetime(2027, 6, 14)
    series = read(pvwatts(slots(datetime(2001, 1, 1), days=365)), start=start, timezone=DENVER)
    hours = np.arange(0.5, 365 * 24)
    standard = [start - HOUR + hour * HOUR for hour in hours]
    stand_ins = [t + DAY if (t.month, t.day) == (2, 29) else t for t in standard]
    assert at(series, hours).tolist() == [sun(moment) for moment in stand_ins]


def test_of_several_past_years_of_solar_the_latest_is_taken_in_utc(read, notes):
    years = [
        (a, b, v * (year - 2020)) for year in (2021, 2023) for a, b, v in slots(JUNE.replace(year))
    ]
    series = read(pvgis_csv(years), start=JUNE + 8 * HOUR, timezone=BERLIN)
    assert at(series, [0, 6]).tolist() == [3 * sun(JUNE + hour * HOUR) for hour in (6, 12)]
    assert "laid over the plan's own dates" in notes[0] and "its year 2023" in notes[0]


def test_a_past_year_of_load_keeps_its_weekdays_and_working_hours(read):
    first = datetime(2023, 1, 1, tzinfo=BERLIN).astimezone(UTC)
    past = [(first + i * HOUR).astimezone(BERLIN) for i in range(8760)]
    lines = ["time,kW", *(f"{t:%F %T},{t:%j%w%H}" for t in past)]
    start = datetime(2027, 12, 20, tzinfo=BERLIN)
    series = read(lines, "base-load", start, timezone=BERLIN)
    for day in range(1, 366):
        moment = start + day * DAY + 9 * HOUR
        hours = (moment.astimezone(UTC) - start.astimezone(UTC)) / HOUR
        place, rest = divmod(at(series, [hours])[0], 1000)
        assert rest == int(f"{moment:%w%H}")
        assert abs((place - int(f"{moment:%j}") + 182) % 365 - 182) <= 4


def test_last_weeks_load_serves_for_the_next_and_another_season_is_named(read, notes):
    week = ["time,kW", *(f"{a},{a.weekday()}" for a, _, _ in slots(JUNE - 7 * DAY, days=7))]
    assert at(read(week, "base-load"), np.arange(7) * 24).tolist() == list(range(7))
    assert "another season" not in notes[0]
    assert at(read(week, "base-load", datetime(2028, 1, 5)), [0]) == 2
    assert "another season" in notes[0]


def test_a_plan_without_a_clock_starts_with_a_short_file_but_not_with_a_year(read):
    assert at(read(pvwatts(), start=None), [12]) == sun(JUNE + 12 * HOUR)
    with pytest.raises(InputError, match="say when the plan starts, with --start"):
        read(pvgis_csv(slots(days=60)), start=None)


def test_a_daily_profile_of_energy_is_spread_over_its_slots(read):
    series = read(["start,end,kWh", "06:00,22:00,160", "22:00,06:00,16"], "base-load")
    assert (at(series, [1, 12, 23]).tolist(), series.every) == ([2, 10, 2], 24)


@pytest.mark.parametrize(
    ("header", "kilowatts"),
    [("Usage K Wh", 4), ("usage_k_wh", 4), ("kilo watt hours", 4), ("kW·h", 4), ("Watts", 0.001),
     ("LoadMW", 1000), ("P+ kW", 1), ("Total (kWh)", 4), ("Wert [MWh]", 4000)],
)  # fmt: skip
def test_a_unit_may_be_spelt_in_many_ways(read, header, kilowatts):
    lines = [f"time,{header}", *(f"{JUNE + i * HOUR / 4},{i + 1}" for i in range(3))]
    assert read(lines, "base-load").values == pytest.approx(np.array([1, 2, 3]) * kilowatts)


def test_a_meter_that_stands_still_gives_nothing(read):
    assert read(meter((JUNE + hour * HOUR, 70_000) for hour in range(3))).values == (0, 0)


def test_a_shop_with_local_dates_needs_its_zone_unless_the_file_names_the_place(read):
    with pytest.raises(InputError, match="say where the shop is"):
        read(pvgis_csv())
    period = {f"{b}+02:00": v for _, b, v in slots(JUNE - HOUR)}
    forecast = {"result": {"watt_hours_period": period}, "info": {"timezone": "Europe/Berlin"}}
    assert at(read(forecast), [9.5]) == pytest.approx(sun(JUNE + 9 * HOUR) / 1000)
