"""What a series of solar, load or a cap must be like to be taken at its word."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median

from pymoo_wwo.io.series.axis import Axis
from pymoo_wwo.io.series.headers import has_word, names_table
from pymoo_wwo.io.series.intervals import RowInterval, is_before
from pymoo_wwo.io.series.power_columns import says_power
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.stamps import DAY, HOUR
from pymoo_wwo.io.series.values import ValueColumn
from pymoo_wwo.io.series.zones import local_at
from pymoo_wwo.io.tables.vocabulary.series import POWER_WORDS

_DIM = 0.35  # of the highest generation: the first and last hours of a day give less
_NIGHT = 22 * HOUR, 28 * HOUR  # since midnight
_NAMES = {
    "solar": "generation",
    "base-load": "the whole load",
    "power-cap": "a cap on the metering interval's mean",
}
_STANDBY = 0.05  # of the highest generation: an inverter draws less than this at night


def checked_signs(records: SeriesRecords, numbers: list[float]) -> list[float]:
    """The numbers, with an inverter's own draw as 0. A wrong sign is refused."""
    highest = max([0.0, *(number for number in numbers if number > 0)])
    if records.kind == "base-load" and highest > 0:  # At times, the rest of a site may supply.
        return numbers
    least = -_STANDBY * highest if records.kind == "solar" else 0.0
    for row in (row for row, number in enumerate(numbers) if number < least):
        what = _NAMES[records.kind]
        raise records.error(row, f"{what} must not be negative: change its sign")
    return [0.0 if number < 0 else number for number in numbers]


def refuse_unknown_unit(
    records: SeriesRecords, values: ValueColumn, slot: timedelta | None
) -> None:
    """Refuse bare numbers that may be power or energy. `slot` is None unless they have dates."""
    label = records.labels[values.column]
    if values.unit.size or records.kind == "power-cap" or says_power(label):
        return
    is_own = slot is None and not has_word(label, POWER_WORDS["energy"])
    if not (is_own or (slot == HOUR and names_table(label, records.kind))):
        power, energy = (f'--column "{records.kind}=[{unit}]"' for unit in ("kW", "kWh"))
        raise records.origin.error(
            None,
            f"nothing says whether {label!r} is power or energy per slot, or in which unit: "
            f"state it, as with {power} or {energy}",
        )


def usual_length(intervals: Sequence[RowInterval], axis: Axis) -> timedelta:
    """The median length of the slots, or a year if it is more."""
    seconds = median(interval.end - interval.start for interval in intervals) * axis.seconds
    return timedelta(seconds=round(min(seconds, 366 * DAY.total_seconds())))


def with_nights(intervals: list[RowInterval], clock: Axis, from_evening: bool) -> list[RowInterval]:
    """Solar with 0 for the nights that have no rows, as inverters and forecasts leave them out.

    Such a gap reaches into the night of the shop's `clock`, holds no noon, and has little light on
    either side. `from_evening`, the night before the first row is one too.
    """
    dim, zero = _DIM * max(interval.value for interval in intervals), clock.zero

    def in_night(time: float) -> tuple[datetime, timedelta]:
        """The day of the last noon, and the time since that day began."""
        moment = local_at(zero + time * clock.seconds, clock.zone)
        day = datetime.combine((moment - 12 * HOUR).date(), datetime.min.time())
        return day, moment - day

    def is_night(start: float, end: float) -> bool:
        if end - start >= clock.length(DAY):
            return False
        (day, first), (last_day, last) = in_night(start), in_night(end)
        return day == last_day and first <= _NIGHT[1] and last >= _NIGHT[0]

    first = intervals[0]
    evening = first.start - clock.length(in_night(first.start)[1] - _NIGHT[0])
    evening = 0.0 if 0 < evening < clock.length(6 * HOUR) else evening
    since = evening if from_evening else first.start
    filled = []
    for earlier, later in pairwise([RowInterval(since, since, 0.0, first.row), *intervals]):
        is_gap = is_before(earlier.end, later.start) and max(earlier.value, later.value) <= dim
        if is_gap and is_night(earlier.end, later.start):
            filled.append(RowInterval(earlier.end, later.start, 0.0, later.row))
        filled.append(later)
    return filled
