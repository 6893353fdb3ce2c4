"""The slots of rows that give only their number on the day, or only their end."""

import re
from collections import Counter, defaultdict
from datetime import datetime, time, timedelta, tzinfo
from typing import cast

from pymoo_wwo.io.series.headers import time_unit
from pymoo_wwo.io.series.intervals import implied_ends
from pymoo_wwo.io.series.layout import TimeColumn, TimeLayout, either_way
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.slots import Slot
from pymoo_wwo.io.series.stamps import DAY, parse_stamp
from pymoo_wwo.io.series.zones import local_at, seconds_at
from pymoo_wwo.io.tables.measures import Measurement

_HOUR, _SECOND = timedelta(hours=1), timedelta(seconds=1)


def numbered_slots(
    records: SeriesRecords, layout: TimeLayout, days: list[Slot], zone: tzinfo | None
) -> list[Slot]:
    """Slots from `days`, which have each row's midnight.

    When the clocks change, some markets count the day's 23 or 25 hours. Others number by the
    clock face, and so skip a number or repeat one.
    """
    indices, step = _indices(records, layout)
    of_day: dict[datetime, list[float]] = defaultdict(list)
    for slot in days:
        of_day[cast(datetime, slot.start)].append(indices[slot.row])
    elapsed = {day for day, own in of_day.items() if _counts_elapsed(day, own, step, zone)}
    slots = []
    for slot in days:
        day, since = cast(datetime, slot.start), indices[slot.row] * step
        if day not in elapsed and since >= DAY:
            remedy = "" if zone else ": if the clocks change on it, give --timezone"
            if cast(TimeColumn, layout.start).role == "start":
                remedy = ": if the slots count from 1, their column is the end, not the start"
            raise records.error(slot.row, f"{day:%Y-%m-%d} has no slot with this number{remedy}")
        start, end = day + since, day + since + step
        if day in elapsed:
            start, end = (
                local_at(seconds_at(day, zone) + length.total_seconds(), zone)
                for length in (since, since + step)
            )
        slots.append(slot._replace(start=start, end=end if _is_counted(layout) else None))
    return slots


def _is_counted(layout: TimeLayout) -> bool:
    """Whether each row is one slot. Else it may hold until the next, as in a tariff."""
    return layout.part is not None or cast(TimeColumn, layout.start).role in ("end", "time")


def _counts_elapsed(day: datetime, own: list[float], step: timedelta, zone: tzinfo | None) -> bool:
    if seconds_at(day + DAY, zone) - seconds_at(day, zone) == DAY.total_seconds():
        return False
    distinct = list(dict.fromkeys(own))
    is_run = sorted(distinct) in (distinct, distinct[::-1]) and max(own) - min(own) < len(distinct)
    is_repeated = len(set(Counter(own).values())) > 1
    return is_run and not is_repeated and (max(own) + 1) * step != DAY


def _indices(records: SeriesRecords, layout: TimeLayout) -> tuple[list[float], timedelta]:
    """Each row's slot, counted from 0 at midnight, and the length of one."""
    column, minutes = cast(TimeColumn, layout.start), records.publisher.minutes
    header, numbers = records.labels[column.position], _numbers(records, column)
    unit = time_unit(f"[{column.remark}]") or time_unit(header)
    low, high = min(numbers), max(numbers)
    if unit == "h" and high <= 25:
        step = _HOUR
    elif unit in (None, "h") and (minutes := minutes or _minutes_by_count(high)):
        step = timedelta(minutes=minutes)
    else:
        cause = f"the numbers under {header!r} are no times of day: write those like 06:00"
        raise records.error(None, cause)
    is_whole_day = high * step >= DAY - _HOUR * (low == 1)
    if column.role in ("hour", "time") and low == 1 and not is_whole_day:
        raise records.error(
            None, either_way(records, column.position, "1 may be the first slot of a day")
        )
    first = column.role == "end" or (column.role != "start" and low > 0 and is_whole_day)
    indices = [number - first for number in numbers]
    if layout.part is None:
        return indices, step
    parts, minutes = _numbers(records, layout.part), records.publisher.minutes
    known = range(1, 60 // minutes + 1) if minutes else sorted(set(parts))
    if 60 % len(known) or not set(parts) <= set(known):
        cause = f"the numbers under {records.named([layout.part.position])} do not divide an hour"
        raise records.error(None, cause)
    places = (known.index(part) for part in parts)  # type: ignore[arg-type]
    return [i * len(known) + place for i, place in zip(indices, places, strict=True)], step / len(
        known
    )


def _minutes_by_count(count: float) -> int | None:
    """The length of a slot, if so many of them make a day of 23 to 25 hours."""
    return next((m for m in (60, 30, 15, 5) if 23 * 60 <= (count + 1) * m <= 25 * 60 + m), None)


def _numbers(records: SeriesRecords, column: TimeColumn) -> list[float]:
    texts, known = records.texts(column.position), {}
    for text in dict.fromkeys(texts):
        number = parse_stamp(text, "dmy")
        if (
            not isinstance(number, Measurement)
            or number.unit not in (None, "h")
            or number.value < 0
        ):
            raise records.error(texts.index(text), f"{text[:40]!r} is not the number of a slot")
        known[text] = number.value
    return [known[text] for text in texts]


def stamps_end_slots(records: SeriesRecords, layout: TimeLayout, slots: list[Slot]) -> bool:
    """Whether a table's only stamps are ends: by their header, or as its days run to midnight."""
    column = layout.start
    if column is None or layout.is_numbered or column.role in ("start", "end"):
        return column is not None and column.role == "end" and not layout.is_numbered
    if len(slots) < 3 or any(
        s.end or s.repeats or not isinstance(s.start, datetime) for s in slots
    ):
        return False
    if re.search(r"(?<![:\d])24:00", " ".join(records.texts(column.position))):
        return True
    stamps = _stamps(slots)
    first, last = stamps[0], stamps[-1]
    step = next((stamp for stamp in stamps if stamp != first), first) - first
    if not timedelta() < step <= _HOUR or {(first - step).time(), last.time()} != {time()}:
        return False
    if step == _HOUR and first.tzinfo is None and not records.publisher.name:
        # So would the starts of a day in UTC, on a clock that is an hour ahead.
        raise records.error(
            None, either_way(records, column.position, "the rows run from 01:00 to 00:00")
        )
    return step < _HOUR


def slots_from_ends(records: SeriesRecords, slots: list[Slot], zone: tzinfo | None) -> list[Slot]:
    """Slots from ones whose `start` is really their end. They are oldest first."""
    stamps = _stamps(slots)
    zone = stamps[0].tzinfo or zone
    counts, seen, ends = Counter(stamps), set(), []
    for stamp in stamps:
        # The hour that is repeated ends twice at 02:00, or else the one before it does at 01:00.
        options = [
            seconds_at(stamp - early, zone, stamp in seen) + early.total_seconds()
            for early in (timedelta(), _SECOND)[: counts[stamp]]
        ]
        ends.append(max(options) if stamp in seen else min(options))
        seen.add(stamp)
    starts = implied_ends((-end for end in ends), hour=3600)
    if float("inf") in starts.values():
        cause = "the stamps end their slots, but at no even step: add a column of starts"
        raise records.error(None, cause)
    offset = stamps[0].tzinfo
    return [
        slot._replace(
            start=local_at(-starts[-end], zone).replace(tzinfo=offset),
            end=local_at(end, zone).replace(tzinfo=offset),
        )
        for slot, end in zip(slots, ends, strict=True)
    ]


def _stamps(slots: list[Slot]) -> list[datetime]:
    """Some meters close a day with 00:00 of the same date."""
    stamps = [cast(datetime, slot.start) for slot in slots]
    for i, stamp in enumerate(stamps[1:], 1):
        if stamp.time() == time() and DAY - _HOUR <= stamps[i - 1] - stamp <= DAY:
            stamps[i] += DAY
    return stamps
