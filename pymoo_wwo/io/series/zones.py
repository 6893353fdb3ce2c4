"""From a local clock, which skips an hour in spring and repeats one in autumn, to real time."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo

from pymoo_wwo.io.tables.vocabulary.series import CHANGING_ZONES

_HOUR, _EPOCH = timedelta(hours=1), datetime(1970, 1, 1)

#: A slot's start and end in seconds. The end may be unknown.
Span = tuple[float, float | None]


def zone_of_changes(starts: Sequence[datetime]) -> tzinfo | None:
    """The zone that skips or repeats an hour just where these local times do."""
    pairs = list(pairwise(sorted(starts)))
    repeated = {a for a, b in pairs if a == b}
    skipped = {b - timedelta(seconds=1) for a, b in pairs if _HOUR < b - a <= 2 * _HOUR}
    for zone in map(ZoneInfo, CHANGING_ZONES.split()):
        if any(_jump(t, zone) < 0 for t in repeated) or any(_jump(t, zone) > 0 for t in skipped):
            return zone
    return None


def seconds_at(moment: datetime, zone: tzinfo | None, fold: int = 0) -> float:
    """The Unix time of a moment. One that the clock skips counts as the moment of the change."""
    if moment.tzinfo is not None:
        return moment.timestamp()
    if (offset := _steady_offset(moment.date(), zone)) is not None:
        return (moment - _EPOCH - offset).total_seconds()
    if zone is not None and _jump(moment, zone) > 0:
        moment, fold = moment.replace(minute=0, second=0, microsecond=0), 0
    return moment.replace(tzinfo=zone, fold=fold).timestamp()


def local_at(seconds: float, zone: tzinfo | None) -> datetime:
    """What the clock shows at a Unix time."""
    return datetime.fromtimestamp(seconds, zone or timezone.utc).replace(tzinfo=None)


def real_spans(
    slots: Sequence[tuple[datetime, datetime | None]], zone: tzinfo | None
) -> list[Span | None]:
    """When each slot is, or None if the clock skips it. The slots are oldest first.

    Of two slots with one local start in the repeated hour, the second is the later.
    """
    spans: list[Span | None] = []
    seen: set[datetime] = set()
    for start, end in slots:
        begins = seconds_at(start, zone, fold=start in seen)
        seen.add(start)
        ends = None if end is None else seconds_at(end, zone)
        if end is not None and ends is not None and ends <= begins:
            ends = seconds_at(end, zone, fold=1)
        is_open = (ends is None or ends <= begins) and start.tzinfo is None
        spans.append(None if is_open and zone and _jump(start, zone) > 0 else (begins, ends))
    return spans if zone is None else _mend_ends(spans, zone)


def _mend_ends(spans: list[Span | None], zone: tzinfo) -> list[Span | None]:
    """End the last slot before a change at that change: publishers write all sorts for its end."""
    starts = {span[0] for span in spans if span}
    for i, span in enumerate(spans):
        if span is None or span[1] is None or span[0] < span[1] <= span[0] + 3600:
            continue
        change = (span[0] // 1800 + 1) * 1800
        for moment in (change, change + 1800):
            if moment in starts and _offset(moment, zone) != _offset(span[0], zone):
                spans[i] = span[0], moment
                break
    return spans


@lru_cache(maxsize=64)
def _steady_offset(day: date, zone: tzinfo | None) -> timedelta | None:
    """A day's offset from UTC, unless the clocks change on it."""
    if zone is None:
        return timedelta()
    first, last = datetime.combine(day, time.min), datetime.combine(day, time.max).replace(fold=1)
    return zone.utcoffset(first) if zone.utcoffset(first) == zone.utcoffset(last) else None


def _offset(seconds: float, zone: tzinfo) -> timedelta | None:
    return datetime.fromtimestamp(seconds, zone).utcoffset()


def _jump(local: datetime, zone: tzinfo) -> float:
    """Positive for a local time that is skipped, negative for one that is repeated, else 0."""
    if _steady_offset(local.date(), zone) is not None:
        return 0.0
    before, after = (zone.utcoffset(local.replace(fold=fold)) or timedelta() for fold in (0, 1))
    return (after - before).total_seconds()
