"""Durations from a log, which has the start and the end of each operation."""

from datetime import datetime, timedelta, timezone

from pymoo_wwo.io.tables.clock import Clock, Point
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.shop.units import Units

_EPOCH = datetime(2000, 1, 1)


def log_unit(records: Records, clock: Clock) -> str | None:
    """The unit of a log's durations: that of its numbers, or hours if it has a clock."""
    first = next(filter(None, clock.points(records, "start")), None)
    return first.unit if isinstance(first, Measurement) else "h"


def logged_times(records: Records, clock: Clock) -> tuple[list[float | None], list[int]]:
    """Each row's duration, and the rows in the order of their starts."""
    starts, ends = (records.filled(role, clock.points(records, role)) for role in ("start", "end"))
    shapes = {(type(point), getattr(point, "tzinfo", None) is None) for point in (*starts, *ends)}
    if len(shapes) > 1:
        cause = f"the times under {records.title('start')} and {records.title('end')} must be alike"
        raise records.error(None, f"{cause}: all numbers, all times of day, or all dates")
    unit, durations = clock.units.time, list[float | None]()
    begins = [_time(start, unit) for start in starts]
    for row, end in enumerate(ends):
        is_overnight = isinstance(end, timedelta) and _time(end, unit) < begins[row]
        length = _time(end, unit) + is_overnight * Measurement(1, "d").to(unit) - begins[row]
        if length < 0:
            raise records.error(row, "the operation ends before it starts")
        durations.append(round(length, 9))
    records.warn_once(
        f"there is no duration, so it was taken as the time from {records.title('start')} to "
        f"{records.title('end')}, pauses included; the plan need not keep these starts"
    )
    rows = list(range(len(begins)))
    # Times of day alone do not say which comes first.
    return durations, rows if shapes == {(timedelta, True)} else sorted(
        rows, key=begins.__getitem__
    )


def _time(point: Point, unit: str | None) -> float:
    if isinstance(point, datetime):
        return Units(unit, start=_EPOCH.replace(tzinfo=point.tzinfo and timezone.utc)).time_at(
            point
        )
    if isinstance(point, timedelta):
        return Measurement(point.total_seconds(), "s").to(unit)
    return point.to(unit)
