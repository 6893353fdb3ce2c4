"""Dates, times of day and time zones as people write them. Nothing ambiguous is guessed."""

import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from dateutil import parser

from pymoo_wwo.io.tables.spelling import meanings, narrow, spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.cells import END_OF_DAY, MONTHS, WEEKDAYS
from pymoo_wwo.support.options import suggestion

_MONTHS = meanings(dict(enumerate(MONTHS, 1)))
_WEEKDAYS = meanings(dict(enumerate(WEEKDAYS)))

# dateutil makes a date of almost any text, so it only gets what has one of these shapes.
_YEAR, _NAME, _GAP = r"(?P<year>\d{4}|\d\d)", r"(?P<name>[^\W\d_]{3,10})\.?", r"(?: de |[-/., ]*)"
_DAYS = [
    re.compile(day + r"(?:(?:T|,? |, ?)(?P<time>.+))?")
    for day in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>199\d|20\d\d)(?P<month>0[1-9]|1[0-2])(?P<day>[0-3]\d)",
        r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?" + _YEAR,
        r"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]" + _YEAR,
        r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?" + _GAP + _NAME + _GAP + _YEAR,
        _NAME + r" (?P<day>\d\d?)(?:st|nd|rd|th)?,? " + _YEAR,
    )
]
_TIME = re.compile(
    r"(\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[AP]M)?|\d\d? ?[AP]M|\d{4}|\d{6})"
    r" ?(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)?",
    re.IGNORECASE,
)


def is_date(text: str) -> bool:
    """Whether a text has the shape of a date, with or without a time of day."""
    return _match(text) is not None


def date_order(texts: Iterable[str]) -> str | None:
    """``"dmy"`` or ``"mdy"``, if a date such as 25/03/2027 proves which of the two these use."""
    proofs: dict[str, str] = {}
    for text in texts:
        found = _match(text)
        if found and "first" in found and max(int(found["first"]), int(found["second"])) > 12:
            proofs.setdefault("dmy" if int(found["first"]) > 12 else "mdy", text)
    if len(proofs) > 1:
        raise ValueError("{dmy!r} has its day first, but {mdy!r} its month".format(**proofs))
    return next(iter(proofs), None)


def parse_date(text: str, order: str | None = None) -> datetime | None:
    """The moment that a text names, or None if it is not shaped like a date.

    Raises
    ------
    ValueError
        If there is no such day, or it takes the `order` (see `date_order`) to tell which it is.

    Examples
    --------
    >>> texts = "2027-03-08 14:30", "8.3.27 14:30", "8 mars 2027 2:30 PM", "20270308T1430"
    >>> {str(parse_date(text)) for text in texts}
    {'2027-03-08 14:30:00'}
    """
    found = _match(text)
    if found is None:
        return None
    if "first" in found:
        order = order or date_order([text])
        if order is None and int(found["first"]) != int(found["second"]):
            raise ValueError(
                f"{text!r} could have its day or its month first: write it as year-month-day"
            )
        day, month = (found["first"], found["second"])[:: -1 if order == "mdy" else 1]
    else:
        day, month = found["day"], found.get("month") or str(_MONTHS[squeeze(found["name"])])
    try:
        year = int(found["year"]) + (2000 if len(found["year"]) == 2 else 0)
        midnight = datetime(year, int(month), int(day))
        return _at_time(midnight, found["time"]) if "time" in found else midnight
    except (ValueError, OverflowError):
        raise ValueError(f"{text!r} is not a valid date") from None


def parse_time_of_day(text: str) -> timedelta | None:
    """The time since midnight of ``06:00``, ``10 pm``, ``22h30`` or ``24:00``, or else None."""
    text = _tidy_time(narrow(text).strip())
    if not _TIME.fullmatch(text) or text.isdigit():
        return None
    midnight = datetime(2000, 1, 1)
    try:
        moment = _at_time(midnight, text)
    except ValueError:
        return None
    return None if moment.tzinfo else moment - midnight


def parse_due_time(given: str | time | None) -> timedelta | None:
    """How long after the start of its day a bare due date is due."""
    if given is None:
        return None
    text = str(given).strip()
    if squeeze(text) in spellings(END_OF_DAY):
        return timedelta(days=1)
    found = parse_time_of_day(f"{text}:00" if text.isdecimal() else text)
    if found is None:
        raise ValueError(f"--due-time takes a time of day such as 17:00 or 24:00, not {text!r:.40}")
    return found


def weekday_named(text: str) -> int | None:
    """The day of the week that a word names, from 0 for Monday."""
    return _WEEKDAYS.get(squeeze(text))


def zone_named(zone: str | tzinfo | None) -> tzinfo | None:
    """The time zone with a name such as ``Europe/Berlin``."""
    if zone is None or isinstance(zone, tzinfo):
        return zone
    try:
        return ZoneInfo(zone)
    except (ZoneInfoNotFoundError, ValueError, OSError, TypeError):
        hint = suggestion(str(zone), available_timezones()) or " Name one like Europe/Berlin."
        raise ValueError(f"there is no time zone called {zone!r}.{hint}") from None


def in_zone(moment: datetime, zone: tzinfo | None) -> datetime:
    """A moment on a zone's clock. A local time that the clock skips or shows twice is refused."""
    if zone is None:
        return moment
    if moment.tzinfo is not None:
        return moment.astimezone(zone)
    early, late = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if early.utcoffset() != late.utcoffset():
        exists = early.astimezone(timezone.utc).astimezone(zone).replace(tzinfo=None) == moment
        raise ValueError(
            f"{moment} {'happens twice' if exists else 'does not exist'} in {zone}, where the "
            f"clocks change then: add its offset, as in {early.isoformat(' ', 'minutes')}"
        )
    return early


@lru_cache(maxsize=1 << 15)
def _match(text: str) -> dict[str, str] | None:
    if not 6 <= len(text) <= 60:
        return None
    text = " ".join(re.sub("[年月]", "-", narrow(text)).replace("日", " ").split())
    text = re.sub(r"^(20\d{6,12})\.0$", r"\1", text)  # as pandas saves a column with gaps
    text = re.sub(r"^(20\d{6})(\d{4}|\d{6})$", r"\1T\2", text)
    word, _, rest = text.partition(" ")
    has_weekday = word[:1].isalpha() and weekday_named(word) is not None
    for candidate in (text, rest) if has_weekday else (text,):
        for shape in _DAYS:
            if match := shape.fullmatch(candidate):
                found = {key: part for key, part in match.groupdict().items() if part}
                is_month = "name" not in found or squeeze(found["name"]) in _MONTHS
                if is_month and _TIME.fullmatch(_tidy_time(found.get("time", "0:00"))):
                    return found
    return None


def _tidy_time(text: str) -> str:
    text = re.sub(r"(?i)^(\d\d?) ?uhr$", r"\1:00", text)
    return re.sub(r"^(\d\d?)h(\d\d)$", r"\1:\2", re.sub(r"(?i) ?uhr$", "", text))


def _at_time(midnight: datetime, time: str) -> datetime:
    if plain := re.fullmatch(r"([01]?\d|2[0-3]):(\d\d)(?::(\d\d))?", time):  # dateutil is slow.
        hour, minute, second = map(int, plain.groups("0"))
        return midnight.replace(hour=hour, minute=minute, second=second)
    time = _tidy_time(time).upper()
    if re.match(r"24:00(?!:\d?[1-9])", time):
        midnight, time = midnight + timedelta(days=1), "00" + time[2:]
    time = re.sub("(Z|UTC|GMT)$", "+00:00", time)  # Else dateutil may take the computer's zone.
    moment = parser.parse(f"{midnight.date()}T{time}")
    offset = moment.utcoffset()
    return moment if offset is None else moment.replace(tzinfo=timezone(offset))
