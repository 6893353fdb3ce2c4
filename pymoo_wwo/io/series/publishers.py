"""What the files of each known publisher leave unsaid. A further publisher is one more entry."""

import re
from typing import NamedTuple


class Publisher(NamedTuple):
    """How to recognise a publisher's file, and to read it. What the file or the user says wins.

    Attributes
    ----------
    pattern
        Found in the text above the table, followed by its headers.
    unit, zone, date_order
        Of the values, of local times, and of dates such as 05/03/2027.
    starts, ends
        Headers whose stamps start their slots, or end them, without saying so. Numbers that end
        their slots count from 1.
    minutes
        The length of a numbered slot, where it is always the same.
    value
        A pattern for the header of the values.
    rows
        The rows to take, as ``HEADER=VALUE``.
    header
        For a file that has a title in place of one.
    refusal
        For a layout that is not read, what to give instead.
    gives
        What its values are: a ``"price"``, or the name of a site's series. Of a site's series,
        several columns that match `value` add up.
    names_above
        How many rows above a header of mere units the columns' names stand.
    is_uneven
        Whether each slot runs from the stamp before its own, however long ago that is.
    is_total
        Whether its values are a running total, though their header does not say so.
    remark
        What a user should know of how its rows were taken.
    """

    name: str = ""
    pattern: str = ""
    unit: str = ""
    zone: str | None = None
    date_order: str | None = None
    starts: tuple[str, ...] = ()
    ends: tuple[str, ...] = ()
    minutes: int | None = None
    value: str = ""
    rows: str = ""
    header: tuple[str, ...] = ()
    refusal: str = ""
    gives: str = "price"
    names_above: int = 0
    is_uneven: bool = False
    is_total: bool = False
    remark: str = ""


_CET = "Europe/Berlin"

PUBLISHERS = (
    Publisher(
        "AEMO",
        r"SETTLEMENTDATE.*\bRRP\b",
        "AUD/MWh",
        "Australia/Brisbane",  # The market keeps UTC+10 all year.
        "dmy",
        ends=("SETTLEMENTDATE",),
        value="RRP",
        rows="I=D",  # In a market report, the data rows under the header row.
    ),
    Publisher(
        "CAISO",
        r"INTERVALSTARTTIME_GMT.*LMP_TYPE",
        "USD/MWh",
        starts=("INTERVALSTARTTIME_GMT",),
        ends=("INTERVALENDTIME_GMT",),
        value="MW|VALUE|PRC",
        rows="LMP_TYPE=LMP",  # The other rows are its components.
    ),
    Publisher("Energinet", r"(Spot|DayAhead)Price(DKK|EUR)", "/MWh"),
    Publisher("Energinet", r"Minutes5.*CO2Emission", "g/kWh"),
    Publisher("ENTSO-E", r"\bMTU\b", "/MWh", date_order="dmy"),
    Publisher(
        "ERCOT",
        r"Delivery ?Date.*(Settlement ?Point ?Price|BusName)",
        "USD/MWh",
        "America/Chicago",
        "mdy",
        ends=("DeliveryHour",),
        minutes=15,
    ),
    Publisher(
        "JEPX", "受渡日.*時刻コード", "JPY/kWh", "Asia/Tokyo", ends=("時刻コード",), minutes=30
    ),
    Publisher("NESO", r"intensity\.(actual|forecast)", "g/kWh"),
    Publisher("Nord Pool", r"Elspot Prices|entryPerArea|Delivery Start \(CET", "/MWh", _CET, "dmy"),
    Publisher("Octopus", r"value_(inc|exc)_vat", "p/kWh", "Europe/London", "dmy"),
    Publisher("Octopus", r"^(?=.*Period.from)(?=.*Agile)", "p/kWh", "Europe/London", "dmy"),
    Publisher(
        "OMIE",
        r"^MARGINALPDBC(PT)?\b",
        "EUR/MWh",
        "Europe/Madrid",
        ends=("Period",),
        header=("Year", "Month", "Day", "Period", "Portugal", "Spain"),
    ),
    Publisher(
        "OMIE",
        r"^OMIE - Mercado de electricidad",
        refusal="this report has its hours side by side: give OMIE's marginalpdbc file of that day",
    ),
    Publisher("PJM", r"total_lmp_(da|rt)", "USD/MWh", date_order="mdy"),
    Publisher("SMARD", r"Auflösungen|(Original|Calculated) resolutions", "", _CET, "dmy"),
    Publisher(
        "SPP", r"GMTIntervalEnd.*LMP", "USD/MWh", "America/Chicago", "mdy", ends=("Interval",)
    ),
    Publisher("Tibber", r"^(?=.*\bstartsAt\b)(?=.*\btotal\b)", "/kWh", value="total"),
    *(
        Publisher(
            "Forecast.Solar",
            rf"\btime .*\b{key}\b",
            "Wh",
            ends=("time",),
            value=key,
            gives="solar",
            is_uneven=True,
            is_total=key == "watt_hours",
        )
        for key in ("watt_hours_period", "watt_hours")
    ),
    Publisher(
        "Forecast.Solar",
        r"\bsuccess\b.* time (result|watts)$",
        refusal="this answer does not say what its numbers are: give that of the plain /estimate",
    ),
    Publisher(
        "Green Button",
        r"Energy (Delivered|Received|consumption) time period",
        "kWh",
        date_order="mdy",
        starts=(
            *(f"Energy {word} time period" for word in ("Delivered", "Received", "consumption")),
            "Energy consumption time period start",
        ),
        ends=("Energy consumption time period end",),
        value=r"Delivered|Usage ?(Delivered)?(\(.*)?",
        gives="base-load",
    ),
    Publisher(
        "PVGIS",
        r"^(?=.*\btime\b)(?=.*(^| )P )(?=.*\bH.sun\b)",
        "W",
        "UTC",
        value="P",
        gives="solar",
        remark="each sample stands for its clock hour",
    ),
    Publisher(
        "PVGIS",
        r"\btime(\(UTC\))? .*\bGb?\([hin]\)",
        refusal="this has irradiance, not power: download PVGIS's hourly data with PV power ticked",
    ),
    Publisher("PVWatts", "AC System Output", value="AC System Output.*", gives="solar"),
    Publisher(
        "PVWatts",
        "DC Array Output",
        refusal="DC output lacks the inverter's losses: give the file with its AC System Output",
    ),
    Publisher(
        "Renewables.ninja",
        r"\btime local_time electricity\b|Renewables\.ninja .*\btime electricity\b",
        "kW",
        "UTC",
        starts=("time",),
        value="electricity",
        gives="solar",
    ),
    Publisher(
        "SMA",
        r"Version CSV\d",
        ends=("time",),
        value=r"(Metering\.TotWhOut|Total yield|Gesamtertrag)( \d+)? \[.*",
        gives="solar",
        names_above=2,
    ),
    Publisher(
        "Solcast",
        r"^(?=.*\bperiod_?end\b)(?=.*\bpv_?(estimate|power_rooftop)\b)",
        "kW",
        value="pv_estimate|PvEstimate|pv_power_rooftop",
        gives="solar",
    ),
)


def publisher_of(text: str) -> Publisher:
    """The publisher whose titles and headers these are; else one that says nothing."""
    text = " ".join(text[:5000].split())
    found = (p for p in PUBLISHERS if re.search(p.pattern, text, re.IGNORECASE))
    return next(found, Publisher())
