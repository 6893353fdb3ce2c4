"""Turns one text, a date or a length of time, into a time of a shop."""

import math
from datetime import datetime, timedelta

from pymoo_wwo.io.tables.dates import in_zone, parse_date, parse_time_of_day
from pymoo_wwo.io.tables.measures import parse_measure
from pymoo_wwo.io.tables.numbers import decimal_mark
from pymoo_wwo.shop.units import SECONDS, Units


def parse_time(text: str, units: Units) -> float:
    """The time that a text names: a number, a length since time 0, or a date.

    Where the shop has a clock, ``14:30`` is the first time that it shows this.

    Examples
    --------
    >>> units = Units("h", start=datetime(2027, 3, 8, 6))
    >>> [parse_time(text, units) for text in ("36", "90 min", "2027-03-08 14:30", "14:30")]
    [36.0, 1.5, 8.5, 8.5]
    """
    if (moment := parse_date(text)) and (units.start or not text.strip().isdigit()):
        return time_at(moment, units)
    if units.start and (since_midnight := parse_time_of_day(text)) is not None:
        moment = first_midnight(units) + since_midnight
        is_past = moment < units.start.replace(tzinfo=None)
        return time_at(moment + timedelta(days=is_past), units)
    return _length(text, units, "a time: write it like 36, 90 min or 2027-03-08 14:30")


def parse_length(text: str, units: Units) -> float:
    """The length of time that a text names."""
    return _length(text, units, "a length of time: write it like 36, 4h or 90 min")


def _length(text: str, units: Units, expected: str) -> float:
    measure = parse_measure(text, decimal_mark(text) or ".")
    if measure is None or measure.unit not in (None, *SECONDS) or not math.isfinite(measure.value):
        raise ValueError(f"{text!r} is not {expected}")
    if measure.unit and units.time is None:
        raise ValueError(f"{text!r} has a unit, but the shop's times have none")
    return measure.to(units.time)


def time_at(moment: datetime, units: Units) -> float:
    """`Units.time_at`, but refusing a local time that a change of the clocks makes unclear."""
    return units.time_at(in_zone(moment, units.start.tzinfo if units.start else None))


def first_midnight(units: Units) -> datetime:
    """The local midnight that begins the day of time 0, without a zone."""
    return units.clock(0).replace(hour=0, minute=0, second=0, microsecond=0, tzinfo=None)
