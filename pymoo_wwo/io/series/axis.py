"""Puts a file's slots on the time axis of a shop."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta, timezone, tzinfo
from functools import partial
from typing import NamedTuple, cast

import numpy as np

from pymoo_wwo.io.errors import InputError
from pymoo_wwo.io.series.intervals import RowFaults, RowInterval, implied_ends, spread
from pymoo_wwo.io.series.slots import Slot
from pymoo_wwo.io.series.stamps import DAY, WEEK, Cycle, Stamp
from pymoo_wwo.io.series.tariff import Rate, Steps, lay_out
from pymoo_wwo.io.series.zones import local_at, real_spans, seconds_at
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.shop.units import SECONDS

#: A tariff follows the changes of the clocks for so long. Its last period then repeats as it is.
FOLLOWED = timedelta(weeks=53)


class Axis(NamedTuple):
    """A shop's unit of time, and its time 0 on the clock of the file's `zone`, if it has one."""

    unit: str | None
    start: datetime | None
    zone: tzinfo | None

    @property
    def seconds(self) -> float:
        """In a unit of time. A shop without one counts as if in hours."""
        return SECONDS[self.unit or "h"]

    @property
    def zero(self) -> float:
        """The Unix time of time 0."""
        return 0.0 if self.start is None else seconds_at(self.start, self.zone)

    @property
    def wall_start(self) -> datetime:
        """What the clock shows at time 0. Without a clock, that is some midnight."""
        return self.start.replace(tzinfo=None) if self.start else datetime(2001, 1, 1)

    @property
    def standard_offset(self) -> timezone:
        """That of the zone, without summer time."""
        moment = self.wall_start.replace(tzinfo=self.zone)
        return timezone((moment.utcoffset() or timedelta()) - (moment.dst() or timedelta()))

    def length(self, length: timedelta) -> float:
        """A length of time in the shop's unit."""
        return length.total_seconds() / self.seconds

    def show(self, time: float) -> str:
        """A time that has passed since time 0, as the file's clock shows it."""
        seconds = round(self.zero + time * self.seconds)
        return f"{local_at(seconds, self.zone):%Y-%m-%d %H:%M}"

    def show_without_year(self, time: float) -> str:
        """As `show`, for a file whose dates have no year."""
        return self.show(time).partition("-")[2]

    def show_wall(self, time: float) -> str:
        """A time on an axis that follows the clock face."""
        moment = self.wall_start + timedelta(seconds=round(time * self.seconds))
        return f"{moment:%H:%M}" + (f" on {moment:%A %Y-%m-%d}" if self.start else "")


def single_intervals(
    slots: Sequence[Slot], values: Sequence[float], axis: Axis
) -> list[RowInterval]:
    """Slots that do not repeat, oldest first, as time since time 0."""
    spans: list[tuple[float, float | None] | None]
    if isinstance(slots[0].start, Measurement):
        spans = [(_at(s.start, axis), None if s.end is None else _at(s.end, axis)) for s in slots]
    else:
        dates = cast(list[tuple[datetime, datetime | None]], [(s.start, s.end) for s in slots])
        zero, size = axis.zero, axis.seconds
        spans = [
            span and ((span[0] - zero) / size, span[1] and (span[1] - zero) / size)
            for span in real_spans(dates, axis.zone)
        ]
    found = [(slot.row, *span) for slot, span in zip(slots, spans, strict=True) if span]
    starts = [start for _, start, _ in found]
    if all(end is None for _, _, end in found):
        ends = implied_ends(starts, hour=3600 / axis.seconds)
    else:  # A missing end is then one that is not yet known.
        points = sorted(set(starts))
        ends = dict(zip(points, [*points[1:], math.inf], strict=True))
    return [RowInterval(a, ends[a] if b is None else b, values[row], row) for row, a, b in found]


def tariff_steps(
    slots: Sequence[Slot],
    values: Sequence[float],
    axis: Axis,
    faults: RowFaults,
    *,
    per_slot: bool = False,
    elsewhere: float = math.nan,
) -> Steps:
    """Slots of which some repeat. Those on a clock face keep to it when the clocks change.

    Values that are amounts `per_slot` are spread over it. Between the slots, `elsewhere` holds.
    """
    follows = not isinstance(slots[0].start, Measurement) and _has_changes(axis)
    at_least = axis.length(_settled(axis)) if follows else 0.0
    rates = _rates(slots, values, axis)
    if per_slot:
        rates = [Rate(spread(interval, faults), period) for interval, period in rates]
    laid_out = partial(lay_out, faults=faults, at_least=at_least, elsewhere=elsewhere)
    try:
        steps = laid_out(list(_on_days(slots, rates, axis, runs_on=True)))
    except InputError as fault:
        try:  # "Mon-Fri 22:00-06:00" beside "Sat-Sun all day" means Monday's early hours too.
            steps = laid_out(list(_on_days(slots, rates, axis, runs_on=False)))
        except InputError:
            raise fault from None
    return _in_real_time(steps, axis) if follows else steps


def _at(stamp: Stamp, axis: Axis) -> float:
    """Where a stamp is on the clock face's axis. A cycle counts from time 0's day or week."""
    if isinstance(stamp, Measurement):
        return stamp.to(axis.unit)
    start = axis.wall_start
    if isinstance(stamp, datetime):
        local = stamp.astimezone(axis.zone) if stamp.tzinfo else stamp
        return axis.length(local.replace(tzinfo=None) - start)
    since_monday = start - datetime.min  # The year 1 began on a Monday.
    return axis.length(stamp.offset - since_monday % stamp.period)


def _rates(slots: Sequence[Slot], values: Sequence[float], axis: Axis) -> list[Rate]:
    groups: dict[tuple[object, float], list[float]] = defaultdict(list)
    places = [(slot.days, _period(slot, axis), _at(slot.start, axis)) for slot in slots]
    for days, period, start in places:
        groups[days, period].append(start)
    ends = {
        (days, period): implied_ends(
            starts, 3600 / axis.seconds, min(starts) + (axis.length(DAY) if days else period)
        )
        for (days, period), starts in groups.items()
    }
    rates = []
    for slot, (days, period, start) in zip(slots, places, strict=True):
        end = ends[days, period][start] if slot.end is None else _at(slot.end, axis)
        if end < start and period < math.inf:  # A night from 22 to 6.
            end += period
        rates.append(Rate(RowInterval(start, end, values[slot.row], slot.row), period))
    return rates


def _period(slot: Slot, axis: Axis) -> float:
    if slot.days:
        return axis.length(WEEK)
    if slot.every is not None:
        is_hours = (
            slot.every.unit is None
            and isinstance(slot.start, Cycle)
            and slot.every.value in (24, 168)
        )
        of_start = slot.start.unit if isinstance(slot.start, Measurement) else None
        unit = slot.every.unit or ("h" if is_hours else of_start)
        return Measurement(slot.every.value, unit).to(axis.unit)
    return axis.length(slot.start.period) if isinstance(slot.start, Cycle) else math.inf


def _on_days(slots: Sequence[Slot], rates: list[Rate], axis: Axis, runs_on: bool) -> Iterator[Rate]:
    """A rate for each of a row's days. Past midnight it `runs_on`, or is that day's morning."""
    day = axis.length(DAY)
    midnight = _at(Cycle(DAY, DAY), axis)
    for slot, (interval, period) in zip(slots, rates, strict=True):
        parts = [(interval.start, interval.end)]
        if slot.days and not runs_on and interval.start < midnight < interval.end:
            parts = [(interval.start, midnight), (midnight - day, interval.end - day)]
        for shift in [(d - axis.wall_start.weekday()) * day for d in slot.days or ()] or [0.0]:
            for start, end in parts:
                yield Rate(interval._replace(start=start + shift, end=end + shift), period)


def _offsets(axis: Axis, since: timedelta, days: int) -> set[timedelta | None]:
    zone = axis.zone or timezone.utc
    return {zone.utcoffset(axis.wall_start + since + day * DAY) for day in range(days)}


def _has_changes(axis: Axis) -> bool:
    return axis.start is not None and len(_offsets(axis, timedelta(), FOLLOWED.days)) > 1


def _settled(axis: Axis) -> timedelta:
    """When to stop following the clocks: the period that then repeats must hold no change."""
    since = FOLLOWED
    while len(_offsets(axis, since, 16)) > 1:
        since += WEEK
    return since


def _in_real_time(steps: Steps, axis: Axis) -> Steps:
    start, size = axis.wall_start, axis.seconds
    walls = [start + timedelta(seconds=round(time * size, 3)) for time in steps.times[1:]]
    times = np.array([0, *((seconds_at(wall, axis.zone) - axis.zero) / size for wall in walls)])
    times = np.maximum.accumulate(times)
    real = np.diff(times) > 0
    return steps._replace(times=np.append(times[:-1][real], times[-1]), values=steps.values[real])
