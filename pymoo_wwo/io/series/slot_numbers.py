"""The slots of rows that give a date, and their number on that day."""

from collections import Counter, defaultdict
from datetime import datetime, timedelta, tzinfo
from typing import cast

from pymoo_wwo.io.series.layout import TimeColumn, either_way
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.slots import Slot, unit_of
from pymoo_wwo.io.series.stamps import DAY, HOUR, parse_stamp
from pymoo_wwo.io.series.zones import local_at, seconds_at
from pymoo_wwo.io.tables.measures import Measurement


def numbered_slots(
    records: SeriesRecords,
    column: TimeColumn,
    part: TimeColumn | None,
    midnights: list[Slot],
    zone: tzinfo | None,
) -> list[Slot]:
    """Move each row's slot from its midnight to where its number, and its `part` of that, put it.

    When the clocks change, some markets count the day's 23 or 25 hours. Others number by the
    clock face, and so skip a number or repeat one.
    """
    indices, step = _indices(records, column)
    if part is not None:
        places, count = _places(records, part)
        indices = [index * count + place for index, place in zip(indices, places, strict=True)]
        step /= count
    days = [cast(datetime, slot.start) for slot in midnights]
    of_day = defaultdict(list)
    for day, index in zip(days, indices, strict=True):
        of_day[day].append(index)
    counted = {day for day, own in of_day.items() if _are_counted(day, own, step, zone)}
    has_ends = part is not None or column.role in ("end", "time")  # A tariff's hours may hold on.
    slots = []
    for slot, day, index in zip(midnights, days, indices, strict=True):
        start, end = (day + number * step for number in (index, index + 1))
        if day in counted:
            midnight = seconds_at(day, zone)
            start, end = (
                local_at(midnight + (t - day).total_seconds(), zone) for t in (start, end)
            )
        elif start >= day + DAY:
            remedy = "" if zone else ": if the clocks change on it, give --timezone"
            if column.role == "start":
                remedy = ": if the slots count from 1, their column is the end, not the start"
            raise records.error(slot.row, f"{day:%Y-%m-%d} has no slot with this number{remedy}")
        slots.append(slot._replace(start=start, end=end if has_ends else None))
    return slots


def _are_counted(day: datetime, indices: list[float], step: timedelta, zone: tzinfo | None) -> bool:
    """Whether the clocks change on a day, and its numbers run on as if they did not."""
    length = timedelta(seconds=seconds_at(day + DAY, zone) - seconds_at(day, zone))
    counts, last_end = Counter(indices), (max(indices) + 1) * step
    is_run = sorted(counts) in (list(counts), list(counts)[::-1]) and len(set(counts.values())) == 1
    is_run = is_run and max(indices) - min(indices) < len(counts)
    return is_run and DAY not in (length, last_end) and (min(indices) == 0 or last_end == length)


def _indices(records: SeriesRecords, column: TimeColumn) -> tuple[list[float], timedelta]:
    """Each row's slot, counted from 0 at midnight, and the length of one."""
    numbers, unit = _numbers(records, column), unit_of(records, column)
    low, high = min(numbers), max(numbers)
    filling = (m for m in (60, 30, 15, 5) if 23 * 60 - m <= high * m <= 25 * 60)
    minutes = 60 if unit == "h" and high <= 25 else records.publisher.minutes or next(filling, None)
    if minutes is None or unit not in (None, "h"):
        header = records.named([column.position])
        cause = f"the numbers under {header} are no times of day: write those like 06:00"
        raise records.error(None, cause)
    step, is_open = timedelta(minutes=minutes), column.role not in ("start", "end")
    ends_the_day = high * step >= DAY - HOUR * (low == 1)
    if is_open and low == 1 and not ends_the_day:
        doubt = "1 may be the first slot of a day"
        raise records.error(None, either_way(records, column.position, doubt))
    first = column.role == "end" or (is_open and low > 0 and ends_the_day)
    return [number - first for number in numbers], step


def _places(records: SeriesRecords, column: TimeColumn) -> tuple[list[int], int]:
    """Which part of its hour each row is, and how many parts an hour has."""
    parts, minutes = _numbers(records, column), records.publisher.minutes
    known = [float(n + 1) for n in range(60 // minutes)] if minutes else sorted(set(parts))
    if 60 % len(known) or not set(parts) <= set(known):
        cause = f"the numbers under {records.named([column.position])} do not divide an hour"
        raise records.error(None, cause)
    return [known.index(part) for part in parts], len(known)


def _numbers(records: SeriesRecords, column: TimeColumn) -> list[float]:
    texts, known = records.texts(column.position), {}
    for text in dict.fromkeys(texts):
        stamp = parse_stamp(text, "dmy")
        if not isinstance(stamp, Measurement) or stamp.unit not in (None, "h") or stamp.value < 0:
            raise records.error(texts.index(text), f"{text[:40]!r} is not the number of a slot")
        known[text] = stamp.value
    return [known[text] for text in texts]
