"""Series that could be taken in two ways are read right, or refused with advice that is right."""

import json
import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from pymoo_wwo.io import InputError, InputWarning
from pymoo_wwo.io.series.reading import read_series
from pymoo_wwo.shop.units import Units

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

WINTER, SUMMER = datetime(2027, 1, 14), datetime(2027, 7, 14)
CHICAGO, HOURS = ZoneInfo("America/Chicago"), Units("h", "kW")


@pytest.fixture
def read(write):
    def read_text(text, code_page="utf-8", **options):
        return read_series(write(text.encode(code_page), "prices.csv"), "price", **options)

    return read_text


def stamped(header, first=WINTER, minutes=60, count=6, value="{}".format):
    stamps = (first + timedelta(minutes=minutes * i) for i in range(count))
    return "\n".join([header, *(f"{t:%F %R},{value(i)}" for i, t in enumerate(stamps))])


def numbered(header, day, numbers):
    return "\n".join([header, *(f"{day},{n},{i}" for i, n in enumerate(numbers))])


def advice(refusal):
    """Each ``--column`` that an error suggests."""
    return [dict([pair]) for pair in re.findall(r'"prices\.(\w+)=([^"]*)"', str(refusal.value))]


@pytest.mark.parametrize(
    ("header", "size", "power", "for_a_kwh"),
    [
        ("Price (EUR)", 60, "kW", 0.06),
        ("Price (EUR)", 0.25, "kW", 0.25),
        ("Price (EUR)", 0.25, "MW", 0.25),
        ("Price (ct)", 25, "kW", 0.25),
        ("Pris (SEK)", 4, "kW", 4),
        ("Pris (SEK)", 400, "kW", 0.4),
        ("Price (JPY)", 25, "kW", 25),
        ("Preço (R$)", 250, "kW", 0.25),
    ],
)
def test_the_size_of_a_price_tells_its_energy(read, header, size, power, for_a_kwh):
    units = Units("h", power)
    with pytest.warns(InputWarning, match="going by its size"):
        series = read(stamped(f"time,{header}", value=lambda _: size)).series(units)
    assert series.values[0] == pytest.approx(for_a_kwh * units.kilowatt_hours)


def test_a_download_of_large_bare_numbers_is_asked_for_its_unit(read):
    with pytest.raises(InputError, match="85 looks like a price per MWh"):
        read(stamped("time,price", value=lambda _: 85)).series(HOURS)


def test_a_flat_price_beside_numbers_that_vary_is_refused(read):
    text = stamped("time,Base price,Spotti", value="4,{}".format)
    with pytest.raises(InputError, match=r"'Base price' is the same in every row.*'Spotti'"):
        read(text)
    assert set(read(text, columns={"price": "Base price"}).series(HOURS).values) == {4}


def test_an_average_above_the_records_is_not_their_price(read):
    hours = [{"time": f"2027-01-14 0{h}:00", "data": h + 0.5} for h in range(3)]
    text = json.dumps([{"area": "N", "averagePrice": 9, "hours": hours}])
    assert read(text).series(HOURS).values == (0.5, 1.5, 2.5)


def test_quarters_from_0015_to_midnight_end_their_slots(read):
    text = stamped("time,price", WINTER + timedelta(minutes=15), 15, 96)
    for last in ("2027-01-15 00:00", "2027-01-14 00:00", "2027-01-14 24:00"):
        table = read(text.replace("2027-01-15 00:00", last))
        with pytest.warns(InputWarning, match="'time' marks the end of each slot"):
            series = table.series(Units("h"))
        assert (table.first_moment, series.times[-1], series.values[-1]) == (WINTER, 24, 95)


@pytest.mark.parametrize(
    "text",
    [
        stamped("time,price", WINTER + timedelta(hours=1), count=24),
        numbered("Date,Hour,Price", "2027-01-14", range(1, 7)),
    ],
    ids=["stamps", "numbers"],
)
def test_hours_from_1_are_left_to_the_user(read, text):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert [read(text, columns=way).first_moment.hour for way in advice(refusal)] == [1, 0]


def test_ends_stay_ends_though_they_are_named_as_the_start(read):
    text = stamped("Hour Ending,price", WINTER + timedelta(hours=1))
    assert read(text, columns={"start": "Hour Ending"}).first_moment == WINTER


@pytest.mark.parametrize(
    ("day", "numbers"),
    [
        ("2027-03-28", range(1, 24)),
        ("2027-03-28", [1, 2, *range(4, 25)]),
        ("2027-03-28", [0, 1, *range(3, 24)]),
        ("2027-10-31", range(1, 26)),
        ("2027-10-31", range(25)),
        ("2027-10-31", [1, 2, 3, *range(3, 25)]),
    ],
)
def test_hours_are_counted_or_follow_the_clock_face(read, day, numbers):
    table = read(numbered("Date,Hour,Price", day, numbers), timezone="Europe/Rome")
    series = table.series(Units("h"))
    assert table.first_moment.hour == 0
    assert series.times[:-1] == series.values == tuple(range(len(numbers)))


@pytest.mark.parametrize(
    ("numbers", "zone"), [(range(1, 26), None), ([1, 2, 25, *range(3, 25)], "Europe/Rome")]
)
def test_a_25th_hour_without_a_certain_place_is_refused(read, numbers, zone):
    with pytest.raises(InputError, match="2027-10-31 has no slot with this number"):
        read(numbered("Date,Hour,Price", "2027-10-31", numbers), timezone=zone)


@pytest.mark.parametrize(
    ("header", "hour"),
    [("Time (EST)", 23), ("time_pst", 2), ("Time (CST)", 0), ("All times in MST\nTime", 1)],
)
def test_a_winter_time_is_converted(read, header, hour):
    assert read(stamped(f"{header},price"), timezone=CHICAGO).first_moment.hour == hour


def test_a_winter_time_in_summer_is_left_to_the_user(read):
    text = stamped("Time (EST),price", SUMMER)
    with pytest.raises(InputError, match=r"America/New_York if .* or UTC-05:00 if") as refusal:
        read(text, timezone=CHICAGO)
    for zone, hour in [("America/New_York", 23), ("UTC-05:00", 0)]:
        columns = {"start": advice(refusal)[0]["start"].replace("ZONE", zone)}
        assert read(text, timezone=CHICAGO, columns=columns).first_moment.hour == hour


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (stamped("Time (IST),price"), "IST"),
        (stamped("Time (NZST),price"), "NZST"),
        (stamped("Time (MSK),price"), "MSK"),
        (stamped("Time (HST),price"), "HST"),
        ("Time,price\n2027-07-14 00:00 EST,1", "2027-07-14 is not in EST"),
        (stamped("Time (Eastern Time),price"), "Eastern Time"),
        (stamped("Fecha (hora peninsular),precio"), "hora peninsular"),
        (stamped("All times in Atlantic Standard Time\nTime,price"), "Atlantic Standard Time"),
        (stamped("Time,price,Time zone", value="{},Almaty".format), "Almaty"),
    ],
)
def test_a_zone_that_is_named_but_unknown_is_refused(read, text, name):
    with pytest.raises(InputError, match=name):
        read(text, timezone=CHICAGO)


def test_a_remark_that_may_be_a_zone_gets_a_warning(read):
    with pytest.warns(InputWarning, match="'Москва' was not understood"):
        read(stamped("Time (Москва),price"))


@pytest.mark.parametrize("remark", ["local time", "yyyy-mm-dd hh:mm", "TT.MM.JJJJ", "ISO 8601"])
def test_other_remarks_on_a_time_name_no_zone(read, remark):
    assert read(stamped(f"Time ({remark}),price")).first_moment == WINTER


@pytest.mark.parametrize(
    ("header", "code_page", "unit"),
    [
        ("Data;Início;Fim;Preço (R$/MWh)", "utf-8", "BRL"),
        ("Dia;De;Até;Preço (€/MWh)", "cp1252", "EUR"),
        ("Giorno;Dalle;Ora fine;Prezzo (€/MWh)", "utf-8", "EUR"),
        ("Dzień;Godzina od;Godzina do;Cena (zł/MWh)", "cp1250", "PLN"),
        ("Datum;Van;Tot;Prijs (€/MWh)", "utf-8", "EUR"),
        ("Tarih;Başlangıç saati;Bitiş saati;Fiyat (TL/MWh)", "cp1254", "TRY"),
        ("TARİH;BAŞLANGIÇ;BİTİŞ;FİYAT (₺/MWh)", "utf-8", "TRY"),
        ("日付;開始時刻;終了時刻;電力量料金単価(円/MWh)", "cp932", "JPY"),
    ],
)
def test_headers_in_more_languages_and_their_code_pages(read, header, code_page, unit):
    rows = "\n14.01.2027;00:00;06:00;50,5\n14.01.2027;06:00;22:00;80"
    series = read(header + rows, code_page).series(HOURS)
    assert (series.times, series.unit) == ((0, 6, 22), unit)
    assert series.values == pytest.approx([0.0505, 0.08])


def test_headers_in_an_unknown_language_are_asked_about_both_ways(read):
    with pytest.raises(InputError, match=r"'Aika', 'Hinta' with .*start=HEADER, or .*end=HEADER"):
        read(stamped("Aika,Hinta"))


@pytest.mark.parametrize(
    "rows",
    [
        "Date,Alku,price\n{0},00:00,1\n{0},06:00,2",
        "Date,Alku,End,price\n{0},00:00,06:00,1\n{0},06:00,22:00,2",
    ],
)
def test_times_under_an_unknown_header_are_not_passed_over(read, rows):
    with pytest.raises(InputError, match="times is not known") as refusal:
        read(text := rows.format("2027-01-14"))
    assert read(text, columns=advice(refusal)[0]).series(HOURS).times[:2] == (0, 6)


def test_some_hours_of_a_day_on_which_the_clocks_change_are_on_the_clock(read):
    text = numbered("Date,Hour,Price", "2027-10-31", range(6, 19))
    assert read(text, timezone="Europe/Rome").first_moment.hour == 6


def test_a_title_may_say_that_the_stamps_are_ends(read):
    text = stamped("Prices by hour ending\ntime,price", WINTER + timedelta(hours=7))
    assert read(text).first_moment.hour == 6


@pytest.mark.parametrize("area", ["DE", "AL", "GR", "DK", "DA"])
@pytest.mark.parametrize("times", [("Time", "2027-01-14 {}:00"), ("Date,Hour", "2027-01-14,{}")])
def test_an_area_is_no_word_of_another_language(read, area, times):
    rows = [f"{times[1].format(hour)},{hour}.1,7" for hour in range(3)]
    text = "\n".join(["Prices in EUR/kWh", f"{times[0]},{area},FR", *rows])
    assert read(text, columns={"price": area}).series(HOURS).values == (0.1, 1.1, 2.1)
