"""When each row holds, as the file has it: on a calendar, on a clock face, or in numbers."""

from datetime import datetime, timedelta
from itertools import chain
from typing import NamedTuple

from pymoo_wwo.io.series.headers import time_unit
from pymoo_wwo.io.series.layout import TimeColumn, TimeLayout
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.stamps import (
    DAY,
    WEEK,
    Cycle,
    Stamp,
    order_of_dates,
    parse_days,
    parse_period,
    parse_stamp,
    split_range,
)
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.number_dates import SERIAL_DAYS
from pymoo_wwo.io.tables.records import carried_down

_MIDNIGHT = Cycle(timedelta(), DAY)
_QUARTER = 900  # seconds


class Slot(NamedTuple):
    """A row's interval of time. The end, if there is one, is of the same kind as the start."""

    row: int
    start: Stamp
    end: Stamp | None
    every: Measurement | None
    days: tuple[int, ...] | None

    @property
    def repeats(self) -> bool:
        """Whether it comes again and again."""
        return bool(self.every or self.days or isinstance(self.start, Cycle))

    @property
    def needs_unit(self) -> bool:
        """Whether it has more than bare numbers."""
        parts = filter(None, (self.start, self.end, self.every))
        return not all(isinstance(part, Measurement) and part.unit is None for part in parts)


def read_slots(records: SeriesRecords, layout: TimeLayout, custom_order: str | None) -> list[Slot]:
    """A slot for each row; for numbered rows, at their midnight."""
    starts = ["00:00"] * len(records.body) if layout.is_numbered else _texts(records, layout.start)
    ends = _texts(records, layout.end)
    parts = {text: split_range(text) for text in {*starts, *ends}}  # Most ends are also starts.
    times = (
        [parts[text][0] for text in starts],
        [(parts[start][1:] or parts[end])[0] for start, end in zip(starts, ends, strict=True)],
    )
    # A date may stand on only the first of its day's rows.
    dates = [carried_down(_texts(records, c)) for c in (layout.start_date, layout.end_date)]
    order = order_of_dates(chain(*times, *dates), custom_order)
    first, last, start_dates, end_dates = _stamps(records, [*times, *dates], order)
    first, last = _with_units(records, layout, first, last)
    rows = zip(_texts(records, layout.days), _texts(records, layout.every), strict=True)
    slots = []
    for row, (days, every) in enumerate(rows):
        try:
            start = first[row] or (_MIDNIGHT if days and not last[row] else None)
            end = _MIDNIGHT if start and not first[row] else last[row]
            span = _span(_on(start_dates[row], start), _on(end_dates[row], end))
            slots.append(Slot(row, *span, *_repeats(records, layout, days, every)))
        except ValueError as error:
            raise records.error(row, str(error)) from None
    _refuse_a_mix(records, slots)
    return slots


def _texts(records: SeriesRecords, column: TimeColumn | None) -> list[str]:
    return [""] * len(records.body) if column is None else records.texts(column.position)


def _stamps(
    records: SeriesRecords, columns: list[list[str]], order: str | None
) -> list[list[Stamp | None]]:
    known: dict[str, Stamp | None] = {"": None}
    for row, text in chain(*map(enumerate, columns)):
        if text not in known:
            try:
                known[text] = parse_stamp(text, order)
            except ValueError as error:
                hint = ", or give --date-order dmy or mdy" if "month first" in str(error) else ""
                raise records.error(row, f"{error}{hint}") from None
            if known[text] is None:
                raise records.error(
                    row,
                    f"{text[:40]!r} is not a time: write it like 36, 06:00, Sat 06:00 or "
                    "2027-03-08 06:00",
                )
    return [[known[text] for text in texts] for texts in columns]


def _with_units(
    records: SeriesRecords, layout: TimeLayout, starts: list[Stamp | None], ends: list[Stamp | None]
) -> list[list[Stamp | None]]:
    """Give bare numbers their header's unit. Beside a date or a day, they are its hours."""
    numbers = [stamp.value for stamp in starts if isinstance(stamp, Measurement)]
    if layout.start is None or not (numbers or any(isinstance(end, Measurement) for end in ends)):
        return [starts, ends]
    if numbers and SERIAL_DAYS[0] < min(numbers) and max(numbers) < SERIAL_DAYS[1]:
        cause = f"{numbers[0]:g} looks like a spreadsheet's number for a date: format it as one"
        raise records.error(0, cause)
    own = unit_of(records, layout.start)
    is_hour = layout.start.role == "hour"
    is_of_day = bool(
        layout.start_date or layout.days or (is_hour and max(numbers, default=0) <= 24)
    )
    counts_from_1 = is_hour and not any(ends) and min(numbers) == 1 and max(numbers) >= 24

    def placed(stamp: Stamp | None, unit: str | None) -> Stamp | None:
        if not isinstance(stamp, Measurement):
            return stamp
        length = Measurement(stamp.value - counts_from_1, stamp.unit or unit)
        is_time_of_day = is_of_day and 0 <= length.to("h") <= 24
        return Cycle(timedelta(hours=length.to("h")), DAY) if is_time_of_day else length

    end_unit = unit_of(records, layout.end) or own
    return [[placed(s, own or end_unit) for s in starts], [placed(e, end_unit) for e in ends]]


def unit_of(records: SeriesRecords, column: TimeColumn | None) -> str | None:
    """The unit of a column's bare numbers, if the user or the header names one."""
    if column is None:
        return None
    return time_unit(f"[{column.remark}]") or time_unit(records.labels[column.position])


def _on(date: Stamp | None, time: Stamp | None) -> Stamp | None:
    if date is None or time is None:
        return time
    if not isinstance(date, datetime) or not isinstance(time, Cycle):
        raise ValueError("expected a date and a time of day")
    return date + time.offset


def _span(start: Stamp | None, end: Stamp | None) -> tuple[Stamp, Stamp | None]:
    """An end on the clock face is the next time that the clock shows it."""
    if start is None:
        raise ValueError("the start is missing")
    if (
        isinstance(start, datetime)
        and isinstance(end, datetime)
        and bool(start.tzinfo) != bool(end.tzinfo)
    ):
        raise ValueError("only one of the start and the end has an offset")
    if end is None or (isinstance(start, Measurement) and isinstance(end, Measurement)):
        return start, end
    if isinstance(start, datetime) and isinstance(end, datetime):
        return start, end + _rounding(end.minute * 60 + end.second + end.microsecond / 1e6)
    if isinstance(start, Measurement) or not isinstance(end, Cycle):
        raise ValueError("the start and the end must both be dates, times of day or numbers")
    offset = end.offset + _rounding(end.offset.total_seconds())
    if isinstance(start, Cycle) and end.period <= start.period:
        return start, Cycle(
            start.offset + ((offset - start.offset) % end.period or end.period), start.period
        )
    if isinstance(start, datetime) and end.period < WEEK:
        since_midnight = start - start.replace(hour=0, minute=0, second=0, microsecond=0)
        return start, start + ((offset - since_midnight) % DAY or DAY)
    raise ValueError("the end names a day of the week, but the start does not")


def _rounding(seconds: float) -> timedelta:
    """An end such as 05:59 or 05:59:59 means 06:00."""
    short = -seconds % _QUARTER
    return timedelta(seconds=short if short <= 60 else 0)


def _repeats(
    records: SeriesRecords, layout: TimeLayout, days: str, every: str
) -> tuple[Measurement | None, tuple[int, ...] | None]:
    """The row's period and its days of the week. The column `every` may hold either."""
    if not days and not every:
        return None, None
    weekdays = parse_days(days) if days else None
    if layout.days == layout.every and not weekdays:
        days = ""
    if days and weekdays is None:
        raise ValueError(f"{days[:40]!r} does not name days: write them like Mon-Fri or Sat, Sun")
    period = None if weekdays and days == every else parse_period(every)
    period = period and Measurement(period.value, period.unit or unit_of(records, layout.every))
    if weekdays and len(weekdays) == 7:
        return period or Measurement(1.0, "d"), None
    return period, weekdays


def _refuse_a_mix(records: SeriesRecords, slots: list[Slot]) -> None:
    def kind(slot: Slot) -> str:
        if isinstance(slot.start, Measurement):
            return "a number"
        has_offset = isinstance(slot.start, datetime) and slot.start.tzinfo is not None
        return "a date with an offset" if has_offset else "a local time"

    usual = kind(slots[0])
    for slot in (slot for slot in slots if kind(slot) != usual):
        raise records.error(slot.row, f"the start is {kind(slot)}, but the first row's is {usual}")
