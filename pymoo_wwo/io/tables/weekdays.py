"""Days of the week, and periods, as people name them."""

import re
from collections.abc import Sequence
from datetime import timedelta

from pymoo_wwo.io.tables.dates import parse_time_of_day, weekday_named
from pymoo_wwo.io.tables.measures import Measurement, unit_named
from pymoo_wwo.io.tables.spelling import meanings, narrow, squeeze
from pymoo_wwo.io.tables.vocabulary.cells import DAY_GROUPS, PERIODS
from pymoo_wwo.shop.units import SECONDS

_GROUPS, _PERIODS = meanings(DAY_GROUPS), meanings(PERIODS)
_THROUGH = re.compile(r"\s*[-\u2013~\u301c至到]\s*|\s+(?:to|bis|[aà]u?|até|t/m|tot)\s+")
_POLISH = re.compile(r"(?i)\b(pn|pon|wt|śr|czw?|pt|ndz?)\b")


def parse_weekdays(text: str) -> list[int] | None:
    """The days that a text names, from 0 for Monday, or else None.

    Examples
    --------
    >>> parse_weekdays("Mon-Wed, Fri"), parse_weekdays("Wochenende"), parse_weekdays("24")
    ([0, 1, 2, 4], [5, 6], None)
    """
    days: list[int] = []
    ranges = _THROUGH.sub("-", re.sub("(?i)[- ]feira", "", narrow(text[:200])))
    for part in [text] if squeeze(text) in _GROUPS else re.split(r"[,;/+&、・\s]+", ranges.strip()):
        ends = [weekday_named(word) for word in part.split("-")]
        first, last = ends[0], ends[-1]
        if squeeze(part) in _GROUPS:
            days += _GROUPS[squeeze(part)]
        elif first is None or last is None or len(ends) > 2:
            return None
        else:
            days += [(first + i) % 7 for i in range((last - first) % 7 + 1)]
    return sorted(set(days))


def with_plain_saturdays(texts: Sequence[str | None]) -> list[str | None]:
    """The texts with ``So`` spelt out if they are Polish, since in German it is Sunday."""
    if not any(_POLISH.search(text) for text in set(texts) if text):
        return list(texts)
    return [text and re.sub(r"(?i)\bso\b", "sobota", text) for text in texts]


def parse_day_and_time(text: str) -> tuple[int, timedelta | None] | None:
    """The weekday and any time of day of ``Sat`` or ``Fri 22:00``, or else None."""
    match = re.fullmatch(r"(\D{2,20}?)[ ,]*(\d.*)?", narrow(text))
    day = weekday_named(match[1]) if match else None
    if match is None or day is None:
        return None
    time = parse_time_of_day(match[2]) if match[2] else None
    return None if match[2] and time is None else (day, time)


def period_named(text: str) -> Measurement | None:
    """The period that a word such as ``daily`` or ``week`` names."""
    unit = _PERIODS.get(squeeze(text)) or unit_named(text)
    return Measurement(1, unit) if unit in SECONDS else None
