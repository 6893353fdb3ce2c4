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
)


def publisher_of(text: str) -> Publisher:
    """The publisher whose titles and headers these are; else one that says nothing."""
    found = (p for p in PUBLISHERS if re.search(p.pattern, text[:5000], re.IGNORECASE))
    return next(found, Publisher())
