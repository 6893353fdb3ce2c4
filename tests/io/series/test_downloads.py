"""Look-alikes of what markets publish, with made-up values."""

import json
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from pymoo_wwo.io import InputError, InputWarning
from pymoo_wwo.io.series.reading import read_series
from pymoo_wwo.shop.units import Units

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

UTC, BERLIN, LONDON = timezone.utc, ZoneInfo("Europe/Berlin"), ZoneInfo("Europe/London")
SPRING, AUTUMN = datetime(2027, 3, 27, tzinfo=UTC), datetime(2027, 10, 30, tzinfo=UTC)
CHICAGO, ROME = ZoneInfo("America/Chicago"), ZoneInfo("Europe/Rome")
MAY = datetime(2027, 5, 1, tzinfo=UTC)


def market(first, minutes=60, days=3):
    """Slots as (start, end, value), with values that are negative or past a thousand too."""
    step, count = timedelta(minutes=minutes), days * 1440 // minutes
    values = np.random.default_rng(count).integers(-9_000, 120_000, count) / 100
    return [(first + i * step, first + (i + 1) * step, float(v)) for i, v in enumerate(values)]


def local(slots, zone):
    return [(a.astimezone(zone), b.astimezone(zone), value) for a, b, value in slots]


def wall_end(a, b):
    """The end as a publisher writes it who adds the slot's length on the clock face."""
    return a.replace(tzinfo=None) + (b.astimezone(UTC) - a.astimezone(UTC))


def german(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


def entsoe_old(slots):
    rows = []
    for a, b, value in local(slots, BERLIN):
        rows.append(f'"{a:%d.%m.%Y %H:%M} - {wall_end(a, b):%d.%m.%Y %H:%M}","{value}","EUR"')
        if b.utcoffset() > a.utcoffset():
            rows.append(f'"{a:%d.%m.%Y} 02:00 - {a:%d.%m.%Y} 03:00","",""')
    return ['"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|AT"', *rows]


def entsoe_new(slots):
    def stamp(t):
        return f"{t:%d/%m/%Y %H:%M:%S}" + (f" ({t:%Z})" if t.hour == 2 else "")

    header = "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)"
    return [header] + [
        f"{stamp(a)} - {stamp(b)},BZN|AT,Sequence {n},{value + n - 1},"
        for a, b, value in local(slots, BERLIN)
        for n in (1, 2)
    ]


def smard(slots):
    areas = ";".join(
        f"{area} [€/MWh] Originalauflösungen" for area in ("Belgien", "Polen", "DE/AT")
    )
    return [f"\ufeffDatum von;Datum bis;{areas}"] + [
        f"{a:%d.%m.%Y %H:%M};{wall_end(a, b) - timedelta(days=a.dst() != b.dst()):%d.%m.%Y %H:%M};"
        f"1,5;{german(value)};-"
        for a, b, value in local(slots, BERLIN)
    ]


def smard_english(slots):
    return ["Date;Start;End;Poland [€/MWh] Original resolutions"] + [
        f"{a:%b %d, %Y;%I:%M %p};{b:%I:%M %p};{value:,.2f}" for a, b, value in local(slots, BERLIN)
    ]


def nord_pool(slots):
    return [
        "Elspot Prices in EUR/MWh;;;",
        "Data was last updated 06-12-2027;;;",
        ";Hours;SYS;SE3",
    ] + [
        f"{a:%d-%m-%Y;%H}\u00a0-\u00a0{wall_end(a, b):%H};1,5;{german(value)}"
        for a, b, value in local(slots, BERLIN)
    ]


def nord_pool_api(slots):
    entries = [
        {
            "deliveryStart": a.isoformat(),
            "deliveryEnd": b.isoformat(),
            "entryPerArea": {"FI": 1, "SE3": v},
        }
        for a, b, v in slots
    ]
    blocks = [{"blockName": "Peak", "deliveryStart": slots[8][0].isoformat(), "average": 4}]
    document = {"deliveryDateCET": "2027-01-01", "currency": "EUR", "version": 2}
    return [json.dumps(document | {"multiAreaEntries": entries, "blockPriceAggregates": blocks})]


def octopus_history(slots):
    return ["Period from,Period to,Agile Import price (p/kWh),Agile Export price (p/kWh)"] + [
        f"{a:%d/%m/%Y %H:%M},{b:%d/%m/%Y %H:%M},{value / 10:.4f},1"
        for a, b, value in local(slots, LONDON)
    ]


def octopus_api(slots):
    results = [
        {
            "value_exc_vat": 1,
            "value_inc_vat": v / 10,
            "valid_from": f"{a:%Y-%m-%dT%H:%M:%SZ}",
            "valid_to": f"{b:%Y-%m-%dT%H:%M:%SZ}",
            "payment_method": None,
        }
        for a, b, v in reversed(slots)
    ]
    return [json.dumps({"count": 9999, "next": None, "results": results})]


def awattar(slots):
    data = [
        {
            "start_timestamp": int(a.timestamp() * 1000),
            "end_timestamp": int(b.timestamp() * 1000),
            "marketprice": v,
            "unit": "Eur/MWh",
        }
        for a, b, v in slots
    ]
    return [json.dumps({"object": "list", "data": data})]


def pjm(slots):
    eastern, stamp = ZoneInfo("America/New_York"), "%m/%d/%Y %I:%M:%S %p"
    times = "datetime_beginning_ept,datetime_beginning_utc"
    return [f"{times},pnode_id,pnode_name,congestion_price_da,total_lmp_da"] + [
        f"{a.astimezone(eastern):{stamp}},{a:{stamp}},{n},{hub},0.5,{value + n}"
        for a, _, value in slots
        for n, hub in enumerate(["WEST HUB", "EAST HUB"])
    ]


def side_by_side(slots):
    starts, _, values = zip(*slots, strict=True)
    seconds = [int(start.timestamp()) for start in starts]
    return [json.dumps({"unix_seconds": seconds, "price": values, "unit": "EUR / MWh"})]


def unmarked(slots):
    rows = [f"{a:%d/%m/%Y %H:%M}\t{value / 10:.4f} ct" for a, _, value in local(slots, BERLIN)]
    return ["Zeit\tPreis pro kWh", *reversed(rows)]


def zone_column(slots):
    return ["Datum;von;Zeitzone von;bis;Zeitzone bis;Spotmarktpreis in ct/kWh"] + [
        f"{a:%d.%m.%Y;%H:%M};UTC;{b:%H:%M};UTC;{value / 10:.4f}" for a, b, value in slots
    ]


def zone_in_title(slots):
    return ["All times in UTC", "time,LBMP ($/MWHr)"] + [
        f"{a:%Y-%m-%d %H:%M},{v}" for a, _, v in slots
    ]


def offsets(slots):
    return [",price_eur_mwh"] + [f"{a},{value}" for a, _, value in local(slots, BERLIN)]


def neso(slots):
    name = "Carbon Intensity (gCO2/kWh)"
    header = f"Datetime (UTC),Actual {name},Forecast {name},Index"
    return [header] + [f"{a:%Y-%m-%dT%H:%MZ},{value},1,low" for a, _, value in slots]


def neso_api(
    slots, nest=lambda value: {"intensity": {"forecast": 1, "actual": value, "index": "low"}}
):
    data = [
        {"from": f"{a:%Y-%m-%dT%H:%MZ}", "to": f"{b:%Y-%m-%dT%H:%MZ}", **nest(v)}
        for a, b, v in slots
    ]
    return [json.dumps({"data": data})]


def neso_forecast(slots):
    past = slots[0][2]
    return neso_api(
        slots, lambda v: {"intensity": {"forecast": v, "actual": 1 if v == past else None}}
    )


def neso_regions(slots):
    def region(name, value):
        mix = [{"fuel": "gas", "perc": 40}]
        return {"shortname": name, "intensity": {"forecast": value}, "generationmix": mix}

    return neso_api(slots, lambda value: {"regions": [region("Wales", value), region("London", 1)]})


def ercot(slots):
    return ["DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag"] + [
        f"{a:%m/%d/%Y},{a.hour + 1:02}:00,{point}, {value + n},{'NY'[a.fold]}"
        for a, _, value in local(slots, CHICAGO)
        for n, point in enumerate(["HB_NORTH", "HB_WEST"])
    ]


def ercot_real_time(slots):
    times = "DeliveryDate,DeliveryHour,DeliveryInterval"
    return [f"{times},SettlementPointName,SettlementPointType,SettlementPointPrice,DSTFlag"] + [
        f"{a:%m/%d/%Y},{a.hour + 1},{a.minute // 15 + 1},HB_NORTH,HU,{value},{'NY'[a.fold]}"
        for a, _, value in local(slots, CHICAGO)
    ]


def spp(slots):
    stamp = "%m/%d/%Y %H:%M:%S"
    return ["Interval,GMTIntervalEnd,Settlement Location,Pnode,LMP,MLC,MCC,MEC"] + [
        f"{b.astimezone(CHICAGO):{stamp}},{b:{stamp}},HUB,HUB,{v},0.1,0.2,3" for _, b, v in slots
    ]


def caiso(slots):
    times = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,OPR_INTERVAL"
    return [f"{times},NODE,LMP_TYPE,XML_DATA_ITEM,POS,MW,GROUP"] + [
        f"{a:%FT%T}-00:00,{b:%FT%T}-00:00,{a:%F},{a.hour + 1},0,NP15,{kind},LMP_PRC,1,{value + n},1"
        for n, kind in enumerate(["LMP", "MCC"])
        for a, b, value in sorted(slots, key=lambda slot: slot[2])
    ]


def aemo(slots):
    return ["REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE"] + [
        f"SA1,{b + timedelta(hours=10):%Y/%m/%d %H:%M:%S},1379.47,{v},TRADE" for _, b, v in slots
    ]


def aemo_report(slots):
    header, *rows = aemo(slots)
    body = [f"D,TRADING,PRICE,3,{row}" for row in rows]
    return ["C,NEMP.WORLD,TRADINGIS", f"I,TRADING,PRICE,3,{header}", *body, 'C,"END OF REPORT",5']


def energinet(slots):
    return ["HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR"] + [
        f"{a:%F %R};{a.astimezone(BERLIN):%F %R};DK2;1,5;{german(v)}" for a, _, v in slots[::-1]
    ]


def energinet_carbon(slots):
    def record(a, value):
        times = {"Minutes5UTC": f"{a:%FT%T}", "Minutes5DK": f"{a.astimezone(BERLIN):%FT%T}"}
        return times | {"PriceArea": "DK1", "CO2Emission": value}

    return [json.dumps({"total": 9, "records": [record(a, v) for a, _, v in slots[::-1]]})]


def tibber(slots):
    now, *rest = prices = [
        {"total": v / 1000, "energy": 0.1, "startsAt": a.isoformat(), "currency": "NOK"}
        for a, _, v in local(slots, BERLIN)
    ]
    info = {"current": now, "today": prices[:24], "tomorrow": rest[23:]}
    return [json.dumps({"data": {"homes": [{"currentSubscription": {"priceInfo": info}}]}})]


def counted(slots, zone):
    """Each slot's day, its number by the time that has passed on that day, and its value."""
    for a, b, value in slots:
        day = a.astimezone(zone).replace(hour=0, minute=0)
        yield day, (b - day) // (b - a), value


def omie(slots):
    rows = [f"{day:%Y;%m;%d};{n};1.5;{value};" for day, n, value in counted(slots, BERLIN)]
    return ["MARGINALPDBC;", *rows, "*"]


def jepx(slots):
    return [
        "受渡日,時刻コード,約定総量(kWh),システムプライス(円/kWh),エリアプライス東京(円/kWh)"
    ] + [
        f"{day:%Y/%m/%d},{n},900,1.5,{value / 1000:.5f}"
        for day, n, value in counted(slots, ZoneInfo("Asia/Tokyo"))
    ]


def nord_pool_workbook(slots):
    top = ["Delivery Start (CET);Delivery End (CET);SE3;SE4", ";;Price (EUR);Price (EUR)"]
    return top + [f"{a:%d.%m.%Y %T};{b:%d.%m.%Y %T};{v};1" for a, b, v in local(slots, BERLIN)]


def areas_above(slots):
    top = [",SE4,SE3", "Time (CET),Price (EUR/MWh),Price (EUR/MWh)"]
    return top + [f"{a:%F %R},1,{value}" for a, _, value in local(slots, BERLIN)]


def areas_below(slots):
    top = ["Time,Price (EUR/MWh),", "CET,SE4,SE3"]
    return top + [f"{a:%F %R},1,{value}" for a, _, value in local(slots, BERLIN)]


def ends_as_the_clock_shows(slots):
    rows = [f"{b:%F %R},{value}" for _, b, value in local(slots, BERLIN)]
    return ["Time (CET) (interval ending),EUR/MWh", *rows]


def ends_by_adding(slots):
    rows = [f"{wall_end(a, b):%F;%R};{german(v)}" for a, b, v in local(slots, BERLIN)]
    return ["Datum;bis (MEZ);EUR/MWh", *rows]


def ends_on_two_clocks(slots):
    rows = [f"{b.astimezone(CHICAGO):%F %R},{b:%F %R},{value}" for _, b, value in slots]
    return ["Time,End (UTC),Price (USD)", *rows]


def counted_hours(slots):
    rows = [f"{day:%d.%m.%Y};{n};{german(value)}" for day, n, value in counted(slots, ROME)]
    return ["Data;Ora (CET);Prezzo (€/MWh)", *rows]


def hours_and_minutes(slots):
    rows = [f"{a:%Y,%m,%d,%H,%M},{value}" for a, _, value in local(slots, BERLIN)]
    return ["Year,Month,Day,Hour (CET),Minute,Price (EUR/MWh)", *rows]


def as_accounts_write(slots):
    forms = ["{:.2f}-", "({:.2f})", "($ {:.2f})", "${:.2f}-", "\u2212{:.2f}"]
    return ["Time (UTC);Price ($/MWh)"] + [
        f"{a:%F %R};{forms[a.hour % 5].format(-v) if v < 0 else v}" for a, _, v in slots
    ]


#: For each form, its slots' minutes, what the user must choose, and the unit of the result.
FORMS = {
    entsoe_old: (60, "", "EUR"),
    entsoe_new: (15, "#Sequence 1", "EUR"),
    smard: (15, "#Polen", "EUR"),
    smard_english: (15, "", "EUR"),
    nord_pool: (60, "#SE3", "EUR"),
    nord_pool_api: (15, "#SE3", "EUR"),
    octopus_history: (30, "", "GBP"),
    octopus_api: (30, "", "GBP"),
    awattar: (60, "", "EUR"),
    pjm: (60, "#pnode_name=west hub", "USD"),
    side_by_side: (60, "", "EUR"),
    unmarked: (15, "", "EUR"),
    zone_column: (60, "", "EUR"),
    zone_in_title: (60, "", "USD"),
    offsets: (60, "", "EUR"),
    neso: (30, "", "kg"),
    neso_api: (30, "", "kg"),
    neso_forecast: (30, "", "kg"),
    neso_regions: (30, "#Wales", "kg"),
    ercot: (60, "#HB_NORTH", "USD"),
    ercot_real_time: (15, "", "USD"),
    spp: (60, "", "USD"),
    caiso: (60, "", "USD"),
    aemo: (5, "", "AUD"),
    aemo_report: (30, "", "AUD"),
    energinet: (60, "#SpotPriceEUR", "EUR"),
    energinet_carbon: (5, "", "kg"),
    tibber: (60, "", "NOK"),
    omie: (15, "#Spain", "EUR"),
    jepx: (30, "#東京", "JPY"),
    nord_pool_workbook: (15, "#SE3", "EUR"),
    areas_above: (60, "#SE3", "EUR"),
    areas_below: (60, "#SE3", "EUR"),
    ends_as_the_clock_shows: (15, "", "EUR"),
    ends_by_adding: (15, "", "EUR"),
    ends_on_two_clocks: (60, "", "USD"),
    counted_hours: (60, "", "EUR"),
    hours_and_minutes: (15, "", "EUR"),
    as_accounts_write: (60, "", "USD"),
}


@pytest.fixture
def read(write):
    def read_lines(lines, choice="", role="price", **options):
        return read_series(f"{write(chr(10).join(lines), 'prices.csv')}{choice}", role, **options)

    return read_lines


@pytest.mark.parametrize("first", [SPRING, AUTUMN, MAY], ids=["23 hours", "25 hours", "May"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_series(read, form, first):
    minutes, choice, unit = FORMS[form]
    if form in (ercot, ercot_real_time, spp):  # Its clocks change on other days.
        first += {SPRING: -timedelta(14), AUTUMN: timedelta(7), MAY: timedelta(12)}[first]
    slots = market(first, minutes)
    zone = BERLIN if (form, first) == (unmarked, MAY) else None
    table = read(form(slots), choice, "carbon" if unit == "kg" else "price", timezone=zone)
    series = table.series(Units("min", "kW", start=table.first_moment))
    assert (table.first_moment, series.unit, series.every) == (first, unit, None)
    assert series.times == pytest.approx(np.arange(len(slots) + 1) * minutes)
    assert series.values == pytest.approx([value / 1000 / 60 for _, _, value in slots])


def test_the_note_names_the_column_the_unit_and_the_zone(read):
    with pytest.warns(
        InputWarning, match=r"Import.*\(not .*Export.* in p/kWh; 144 .*Europe/London"
    ):
        read(octopus_history(market(MAY, 30))).series(Units("h", "kW"))


def test_a_shop_with_its_own_start_meets_the_right_slot(read):
    lines = entsoe_old(market(SPRING))
    for start, zone in [
        (datetime(2027, 3, 28, 8), None),  # Taken to be on the file's clock.
        (datetime(2027, 3, 28, 9), "Europe/Helsinki"),
        (datetime(2027, 3, 28, 6, tzinfo=UTC), None),
    ]:
        assert read(lines, timezone=zone).series(Units("h", start=start)).times[0] == -30


def test_a_change_of_resolution_is_no_hole_but_a_missing_row_is(read):
    slots = market(MAY, days=1) + market(MAY + timedelta(days=1), 15, days=1)
    assert len(read(neso(slots), role="carbon").series(Units("h")).values) == 120
    with pytest.raises(
        InputError, match=r"hole: no carbon .* 2027-05-02 01:30 to 2027-05-02 01:45"
    ):
        read(neso(slots[:30] + slots[31:]), role="carbon").series(Units("h"))


def test_a_hole_before_the_plan_and_a_repeated_download_do_no_harm(read):
    slots = market(MAY)
    lines = smard(slots[:5] + slots[6:50]) + smard(slots[40:])
    series = read(lines, "#Polen").series(Units("h", start=slots[6][0]))
    assert series.values == pytest.approx([value / 1000 for _, _, value in slots[6:]])


def test_a_price_for_an_hour_that_the_clocks_skip_gets_a_warning(read):
    lines = ["time,price"] + [f"2027-03-28 {hour:02}:00,{hour}" for hour in range(6)]
    with pytest.warns(InputWarning, match="line 4: the clocks of Europe/Berlin skip"):
        assert read(lines, timezone=BERLIN).series(Units("h")).values == (0, 1, 3, 4, 5)
    fixed = read(lines, timezone=BERLIN, columns={"start": "time [UTC+1]"})
    assert fixed.series(Units("h")).values == (0, 1, 2, 3, 4, 5)


@pytest.mark.parametrize(
    ("lines", "choice", "units", "message"),
    [
        (pjm(market(MAY)), "", Units("h"), "line 3: .*'pnode_name' tells them apart.*'EAST HUB'"),
        (pjm(market(MAY)), "#pnode_name=NORTH", Units("h"), "no row has .*'WEST HUB'"),
        (entsoe_new(market(MAY)), "", Units("h"), "'Sequence' tells them apart"),
        (smard(market(MAY)), "", Units("h"), "several columns .* --column price=HEADER .*Polen"),
        (neso(market(MAY)), "", Units("h"), "no column has the price"),
        (awattar(market(MAY)), "", Units(), "durations have no unit"),
        (awattar(market(MAY)), "", Units("h", start=datetime(2027, 5, 2)), "UTC.*--timezone"),
        (awattar(market(MAY)), "", Units("h", start=SPRING), "plan's start, 2027-03-27 00:00"),
        (awattar(market(MAY)), "", Units("h", start=AUTUMN), "rows run from 2027-05-01"),
        (unmarked(market(MAY, days=1)[:9]), "", Units("h"), "day or its month first.*--date-order"),
        (["Date,Hour,Price", "2027-05-01,H1,5", "2027-05-01,H2,6"], "", Units("h"), "like 06:00$"),
        (["OMIE - Mercado de electricidad;", ";1;2", "Precio;5;6"], "", Units("h"), "side by side"),
        (['{"data": []}'], "", Units("h"), "no list of records"),
        (["<?xml version='1.0'?>"], "", Units("h"), "XML"),
    ],
)
def test_doubt_is_refused_by_its_cause(read, lines, choice, units, message):
    with pytest.raises(InputError, match=message):
        read(lines, choice).series(units)
