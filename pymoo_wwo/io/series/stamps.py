"""One cell's time: a date, a time of the day or the week, or a number. Also a range of two."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from pymoo_wwo.io.tables.dates import date_order, parse_date, parse_time_of_day
from pymoo_wwo.io.tables.measures import Measurement, parse_measure
from pymoo_wwo.io.tables.numbers import decimal_mark
from pymoo_wwo.io.tables.spelling import narrow, spellings, squeeze
from pymoo_wwo.io.tables.vocabulary import cells, series
from pymoo_wwo.io.tables.weekdays import parse_day_and_time, parse_weekdays, period_named
from pymoo_wwo.shop.units import SECONDS

HOUR, DAY, WEEK = timedelta(hours=1), timedelta(days=1), timedelta(weeks=1)


class Cycle(NamedTuple):
    """A time since midnight, whose period is a day, or since Monday, whose period is a week."""

    offset: timedelta
    period: timedelta


Stamp = datetime | Cycle | Measurement

_EVERY_DAY, _ONCE = spellings(f"{series.EVERY_DAY} {cells.PERIODS['d']}"), spellings(cells.ONCE)
_THROUGH = "|".join(series.THROUGH.split())
_LOCAL_NAMES = [words for zone, words in series.ZONES.items() if zone != "UTC"]
_LOCAL_ZONES = "|".join(" ".join([*_LOCAL_NAMES, *series.STANDARD_TIMES]).split())

_ZONE_SUFFIX = re.compile(rf" ?\((?:{_LOCAL_ZONES}|utc|gmt)\)| (?:{_LOCAL_ZONES})\b", re.IGNORECASE)
_DAY_AND_TIME = re.compile(r"(.{6,30}?)(?:T|,? )(\d\d?:\d\d.{0,20})")
_ISO = re.compile(r"20\d\d-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)?")
#: PVGIS gives the minute at which a satellite sampled each hour.
_SAMPLE = re.compile(r"(\d{4})(\d\d)(\d\d):(\d\d)[0-5]\d")
_ONE_STAMP = re.compile(r"[0-9./-]{8,10}[T ][0-9:.+Z]+")
_RANGE = re.compile(rf" (?:-|{_THROUGH}) |\s?[\u2013\u2014~]\s?")
_SHORT_RANGE = re.compile(r"(\d\d?(?::\d\d)?(?: ?[ap]m)?)-(\d\d?(?::\d\d)?(?: ?\w{1,3})?)", re.I)
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_SOME_DAY = date(2000, 1, 1)


def split_range(text: str) -> list[str]:
    """The one time in a cell, or the two of ``06:00 - 22:00``, without names of zones."""
    if _ONE_STAMP.fullmatch(text):
        return [text]
    text = narrow(text[:200])
    if text[-1:].isalpha() or "(" in text:
        text = _ZONE_SUFFIX.sub("", text)
    short = _SHORT_RANGE.fullmatch(text)
    parts = list(short.groups()) if short else _RANGE.split(text, maxsplit=1)
    if parts[0].isdecimal() and (unit := re.fullmatch(r"(?i)\d+ ?(h|uhr)", parts[-1])):
        parts[0] += f" {unit[1]}"  # 6-22 Uhr
    return parts


def parse_stamp(text: str, order: str | None) -> Stamp | None:
    """The time that a text names, or else None. Numbers of 10 or 13 digits are Unix times."""
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text.replace("Z", "+00:00"))
    if sample := _SAMPLE.fullmatch(text):
        return datetime(int(sample[1]), int(sample[2]), int(sample[3]), int(sample[4]))
    # A year has few days and few times of day, so each is parsed once.
    if (parts := _DAY_AND_TIME.fullmatch(text)) and (day := _day(parts[1], order)):
        if (time := _time(parts[2])) is None:
            return None
        return datetime.combine(day + (time.date() - _SOME_DAY), time.timetz())  # Also 24:00.
    if re.fullmatch(r"[12]\d{9}(\d{3})?(\.0)?", text):
        return _EPOCH + timedelta(seconds=float(text) / (1000 if float(text) > 1e11 else 1))
    if re.fullmatch(r"-?\d{1,7}(\.\d+)?", text):
        return Measurement(float(text))
    return _day(text, order) or _cycle(text) or _length(text)


def order_of_dates(texts: Iterable[str], custom: str | None) -> str | None:
    """Whether the day or the month is first in 05/03/2027, if anything proves it.

    Failing a day past the 12th and the publisher's `custom`, days that each have many slots must
    follow one another.
    """
    distinct = {text for text in set(texts) if not text[:4].isdigit()}  # The year is not first.
    days = sorted({parts[1] if (parts := _DAY_AND_TIME.fullmatch(t)) else t for t in distinct})
    if order := date_order(days) or custom:
        return order
    for order in ("dmy", "mdy"):
        dates = {moment.date() for day in days if (moment := _day(day, order))}
        if len(dates) > 1 and (max(dates) - min(dates)).days < len(dates) < len(distinct) / 4:
            return order
    return None


@lru_cache(maxsize=256)
def parse_days(text: str) -> tuple[int, ...] | None:
    """As `parse_weekdays`, but a tariff may also say "all" or "daily"."""
    return tuple(range(7) if squeeze(text) in _EVERY_DAY else parse_weekdays(text) or ()) or None


def parse_period(text: str) -> Measurement | None:
    """How often a row repeats: ``24``, ``7 d``, ``day`` or ``weekly``. None is once."""
    if not text or squeeze(text) in _ONCE:
        return None
    period = period_named(text) or _length(text)
    if period is None or not 0 < period.value < 1e12:
        raise ValueError(f"{text[:40]!r} is not a period: write it like 24 h, day or week")
    return period


@lru_cache(maxsize=4096)
def _day(text: str, order: str | None) -> datetime | None:
    day = parse_date(text, order)
    if day is not None and not 1900 < day.year < 9000:
        raise ValueError(f"{text!r} is not a valid date")
    return day


@lru_cache(maxsize=4096)
def _time(text: str) -> datetime | None:
    return parse_date(f"{_SOME_DAY} {text}")


@lru_cache(maxsize=4096)
def _cycle(text: str) -> Cycle | None:
    if (time := parse_time_of_day(text)) is not None:
        return Cycle(time, DAY)
    day, time = parse_day_and_time(text) or (None, None)
    return None if day is None or time is None else Cycle(day * DAY + time, WEEK)


def _length(text: str) -> Measurement | None:
    length = parse_measure(text, decimal_mark(text) or ".")
    is_time = length is not None and length.unit in (None, *SECONDS) and math.isfinite(length.value)
    return length if is_time else None
