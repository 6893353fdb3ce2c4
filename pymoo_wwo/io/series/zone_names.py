"""The time zone that a file names. One that is named but not known for certain is refused."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta, timezone, tzinfo

from pymoo_wwo.io.series.headers import BRACKETS, is_time_word, time_role, words_in
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.zones import zone_of_changes
from pymoo_wwo.io.tables.dates import zone_named
from pymoo_wwo.io.tables.spelling import meanings, spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.series import STANDARD_TIMES, ZONE_HEADERS, ZONES

_ZONES, _ZONE_HEADERS = meanings(ZONES), tuple(spellings(ZONE_HEADERS))
_DATABASE_NAME = re.compile(r"\b(Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US)/[\w/-]+")
_OFFSET = re.compile(r"(?i)(?:UTC|GMT|^) ?([+-])(1[0-4]|0?\d)(?::?([0-5]\d))?\b")
_FORMAT = re.compile(r"(?i)(?![a-z]st$)[ymdhsjtaz]+|iso|dst")
_IN_TITLE = re.compile(
    r"(?i)(?:times?|zeiten|zeitzone|time ?zone)(?: are)?(?: in|:) ((?:\w+ ){1,3}time\b|\S+)"
)


def zone_in(text: str) -> tzinfo | None:
    """The time zone that a text names beyond doubt. CET stands for that clock in summer too."""
    if name := _DATABASE_NAME.search(text):
        return zone_named(name[0])
    names = {_ZONES[word] for word in words_in(text) if word in _ZONES}
    if local := names - {"UTC"}:  # "GMT/BST" is a local clock.
        return zone_named(min(local))
    if fixed := _OFFSET.search(text):
        offset = timedelta(hours=int(fixed[2]), minutes=int(fixed[3] or 0))
        return timezone(-offset if fixed[1] == "-" else offset)
    return timezone.utc if names else None


def zone_in_titles(records: SeriesRecords) -> tzinfo | None:
    """The zone of the place that a forecast of solar is for, which says more than an offset."""
    names = _IN_TITLE.findall(records.titles) if records.kind == "solar" else ()
    return next((zone_in(name) for name in names if _DATABASE_NAME.fullmatch(name)), None)


def stated_zone(
    records: SeriesRecords,
    columns: Sequence[tuple[int, str]],
    dates: Sequence[datetime],
    shop_zone: tzinfo | None,
) -> tzinfo | None:
    """The zone of some columns of times, each with the user's remark on it."""
    position = columns[0][0] if columns else 0
    header = BRACKETS.sub("", records.labels[position]).strip()
    role = "end" if time_role(header) == "end" else "start"
    remedy = f'--column "{records.kind}.{role}={header} [ZONE]"'
    for text, remark, labelled in _statements(records, columns, dates):
        zone = zone_in(text) or _standard_time(text, labelled, shop_zone, remedy)
        if zone is not None:
            return zone
        words = re.findall(r"[^\W\d_]{3,}", remark)
        unknown = [w for w in words if not (is_time_word(squeeze(w)) or _FORMAT.fullmatch(w))]
        has_time = any(time_role(word) or word.endswith("zeit") for word in words)
        if unknown and (has_time or any(word.isupper() and len(word) < 5 for word in unknown)):
            raise ValueError(
                f"the time zone {remark!r} is not known: name it with {remedy}, as a city like "
                "America/New_York if it has summer time, or else like UTC-5"
            )
        if unknown and dates:
            records.warn_once(f"{remark!r} was not understood; if it is a time zone, give {remedy}")
    return None


def _statements(
    records: SeriesRecords, columns: Sequence[tuple[int, str]], dates: Sequence[datetime]
) -> Iterator[tuple[str, str, Sequence[datetime]]]:
    """Each text that may name the zone, the part that can be little else, and its dates."""
    for position, remark in columns:
        label = records.labels[position]
        if remark and not is_time_word(remark.lower()) and not zone_in(remark):
            zone_named(remark)  # It suggests a name.
        yield remark, remark, dates
        yield (
            label,
            " ".join(BRACKETS.findall(label) or re.findall(r"\b[A-Z]{2,3}T\b", label)),
            dates,
        )
        first = next(filter(None, records.texts(position)), "")[:100]
        yield re.sub(r"^[+-]", "", first), "", dates[:1]
    for position, label in enumerate(records.labels if dates else ()):
        if "".join(words_in(label)).startswith(_ZONE_HEADERS):
            names = " ".join(sorted(set(records.texts(position)))[:4]).strip()
            yield names, f"{names} time" * bool(names), dates
    for name in _IN_TITLE.findall(records.titles) if dates else ():
        yield name, name, dates


def _standard_time(
    text: str, dates: Sequence[datetime], shop_zone: tzinfo | None, remedy: str
) -> tzinfo | None:
    """The zone of a name like EST. In summer, people use it for either of two clocks."""
    name = next((word.upper() for word in words_in(text) if word in STANDARD_TIMES), None)
    if name is None:
        return None
    seasons = (datetime(2025, month, 1) for month in (1, 7))
    is_the_shops = shop_zone is not None and name in map(shop_zone.tzname, seasons)
    zone = shop_zone if is_the_shops else zone_named(STANDARD_TIMES[name.lower()])
    if zone is None:
        raise ValueError(f"several time zones are called {name}: name one with {remedy}")
    summer = next((date for date in dates if zone.tzname(date) != name), None)
    if summer is not None and zone_of_changes(dates) is None:
        offset = (zone.utcoffset(summer) or timedelta()) - (zone.dst(summer) or timedelta())
        raise ValueError(
            f"{summer:%Y-%m-%d} is not in {name}: with {remedy}, give {zone} if the times follow "
            f"summer time, or {timezone(offset)} if they do not"
        )
    return zone
