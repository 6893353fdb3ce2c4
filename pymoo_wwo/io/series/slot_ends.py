"""The slots of rows whose only stamp is their end."""

import math
import re
from collections import Counter
from datetime import datetime, time, timedelta, tzinfo
from itertools import pairwise
from typing import cast

from pymoo_wwo.io.series.intervals import implied_ends
from pymoo_wwo.io.series.layout import TimeColumn, either_way
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.slots import Slot
from pymoo_wwo.io.series.stamps import DAY, HOUR
from pymoo_wwo.io.series.zones import local_at, seconds_at

_SECOND = timedelta(seconds=1)
_NO_STARTS = "the stamps end their slots, but {}: add a column of starts"


def stamps_end_slots(records: SeriesRecords, column: TimeColumn, slots: list[Slot]) -> bool:
    """Whether the stamps are ends: by their header or the title, or as they run to midnight."""
    if column.role in ("start", "end") or any(slot.end for slot in slots):
        return column.role == "end"
    if re.search(r"(?i)(hour|interval|period)[- ]ending", records.titles):
        return True
    if any(re.search(r"(?<![:\d])24:00", t) for t in records.texts(column.position) if "24:" in t):
        return True
    if len(slots) < 3 or any(s.repeats or not isinstance(s.start, datetime) for s in slots):
        return False
    stamps = _stamps(slots)
    first, last = stamps[0], stamps[-1]
    step = next((stamp for stamp in stamps if stamp != first), first) - first
    if not timedelta() < step <= HOUR or {(first - step).time(), last.time()} != {time()}:
        return False
    if step == HOUR and first.tzinfo is None and not records.publisher.name:
        # So would the starts of a day in UTC, on a clock that is an hour ahead.
        doubt = "the rows run from 01:00 to 00:00"
        raise records.error(None, either_way(records, column.position, doubt))
    return step < HOUR


def slots_from_ends(
    records: SeriesRecords, slots: list[Slot], zone: tzinfo | None, from_previous: bool
) -> list[Slot]:
    """Slots from ones whose `start` is really their end. They are oldest first.

    They are all as long, or else each runs `from_previous` stamp, so that the first row has none.
    """
    for slot in (slot for slot in slots if not isinstance(slot.start, datetime)):
        raise records.error(slot.row, _NO_STARTS.format("this one has no date"))
    stamps = _stamps(slots)
    zone = stamps[0].tzinfo or zone
    counts, seen, ends = Counter(stamps), set(), []
    for stamp in stamps:
        # When the clocks go back from 03:00 to 02:00, a file may write either for that moment.
        options = [
            seconds_at(stamp - early, zone, stamp in seen) + early.total_seconds()
            for early in (timedelta(), _SECOND)[: counts[stamp]]
        ]
        ends.append(max(options) if stamp in seen else min(options))
        seen.add(stamp)
    backwards = sorted({-end for end in ends})
    starts = dict(pairwise(backwards)) if from_previous else implied_ends(backwards, hour=3600)
    if math.inf in starts.values():
        raise records.error(None, _NO_STARTS.format("at no even step"))
    offset = stamps[0].tzinfo
    return [
        slot._replace(
            start=local_at(-starts[-end], zone).replace(tzinfo=offset),
            end=local_at(end, zone).replace(tzinfo=offset),
        )
        for slot, end in zip(slots, ends, strict=True)
        if -end in starts
    ]


def _stamps(slots: list[Slot]) -> list[datetime]:
    """Some meters close a day with 00:00 of the same date."""
    stamps = [cast(datetime, slot.start) for slot in slots]
    for i, stamp in enumerate(stamps[1:], 1):
        if stamp.time() == time() and DAY - HOUR <= stamps[i - 1] - stamp <= DAY:
            stamps[i] += DAY
    return stamps
