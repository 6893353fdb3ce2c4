"""A file of solar, load or a cap: a series whose rows may be energy, or from another year."""

import math
from datetime import datetime, timedelta, tzinfo
from itertools import pairwise

from pymoo_wwo.io.series.axis import Axis
from pymoo_wwo.io.series.headers import has_word
from pymoo_wwo.io.series.intervals import RowFaults, RowInterval, is_before, spread
from pymoo_wwo.io.series.layout import TimeLayout
from pymoo_wwo.io.series.meter_readings import are_readings, differences
from pymoo_wwo.io.series.overlay import WHOLE_YEAR, Recording, days_apart
from pymoo_wwo.io.series.power_checks import (
    checked_signs,
    refuse_unknown_unit,
    usual_length,
    with_nights,
)
from pymoo_wwo.io.series.slot_ends import slots_from_ends
from pymoo_wwo.io.series.slots import Slot
from pymoo_wwo.io.series.stamps import DAY, HOUR
from pymoo_wwo.io.series.table import SeriesTable, oldest_first
from pymoo_wwo.io.tables.vocabulary.series import POWER_WORDS
from pymoo_wwo.shop.series import Series
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.wording import counted

_ONE_SEASON = timedelta(days=35)  # A longer file does not tell when a plan without a clock starts.
_CAUTIONS = {
    "solar": "past the end, it is 0",
    "base-load": "past the end, its highest value holds; it must not include the shop's machines",
    "power-cap": "the cap is on the mean import over each metering interval",
}


class PowerTable(SeriesTable):
    """As a `SeriesTable`, in the unit of the shop's power."""

    def _timed(self, layout: TimeLayout, slots: list[Slot], zone: tzinfo | None) -> list[Slot]:
        records, values, column = self._records, self._values, layout.start
        has_ends, n_remarks = slots[0].end is not None, len(self._remarks)
        slots = super()._timed(layout, slots, zone) if layout.is_numbered else oldest_first(slots)
        if are_readings(records, values, slots):
            slots = [slot for slot in slots if not math.isnan(values.numbers[slot.row])]
            self._values = values._replace(numbers=differences(records, values.numbers, slots))
            self._remarks.append("these are a meter's readings, so each difference ends at its row")
            ends = [slot._replace(start=slot.end or slot.start, end=None) for slot in slots]
            slots = slots_from_ends(records, ends, zone, from_previous=True)
        elif not layout.is_numbered:
            slots = super()._timed(layout, slots, zone)
        if len(self._remarks) == n_remarks and column:
            marks = "and the end " * has_ends
            self._remarks.append(f"each row has the start {marks}of its slot")
        self._values = self._values._replace(numbers=checked_signs(records, self._values.numbers))
        self._is_hour_count = bool(column and column.role == "hour" and not layout.start_date)
        return slots

    def _plan_start(self) -> datetime | None:
        dates = [slot.start for slot in self._filled if isinstance(slot.start, datetime)]
        self._is_long = bool(dates) and max(dates) - min(dates) > _ONE_SEASON
        self._is_long &= self._role != "power-cap"
        return None if self._is_long or not self._records.has_year else super()._plan_start()

    def _note(self, parts: list[str]) -> str:
        cautions = [self._records.publisher.remark, _CAUTIONS[self._role]]
        if self._values.unit.size is None and not self._alignment.is_numbers:
            cautions.insert(0, f'for another unit, give one as in --column "{self._role}=[W]"')
        is_import = has_word(self._records.labels[self._values.column], POWER_WORDS["import"])
        if is_import and self._role == "base-load":
            cautions.append(
                "as import, it lacks what own solar supplied, so --solar would count twice"
            )
        return super()._note([*parts, *filter(None, cautions)])

    def _tariff(self, numbers: list[float], axis: Axis, faults: RowFaults) -> tuple[Series, str]:
        refuse_unknown_unit(self._records, self._values, None)
        return super()._tariff(numbers, axis, faults)

    def _joined(
        self, intervals: list[RowInterval], axis: Axis, faults: RowFaults, units: Units
    ) -> tuple[Series, str]:
        origin, is_dated = self._records.origin, not self._alignment.is_numbers
        usual = usual_length(intervals, axis)
        refuse_unknown_unit(self._records, self._values, usual if is_dated else None)
        if self._values.unit.name == "kWh":
            intervals = [spread(interval, faults) for interval in intervals]
        if not is_dated or self._role == "power-cap":
            if self._is_hour_count and units.start and usual * len(intervals) >= WHOLE_YEAR:
                raise origin.error(
                    None,
                    "these hours may count from New Year: if so, give columns of month, day and "
                    "hour; if they count from time 0, call their column 'start (h)'",
                )
            return super()._joined(intervals, axis, faults, units)
        if self._is_long and units.start is None:
            cause = "the rows run through several seasons: say when the plan starts, with --start"
            raise origin.error(None, cause)
        if self._role == "solar" and usual >= DAY - HOUR and self._values.unit.name == "kWh":
            cause = "a day's energy does not say when the sun shines: export hours or shorter slots"
            raise origin.error(None, cause)
        local = axis._replace(zone=(units.start and units.start.tzinfo) or axis.zone)
        start, end, count = intervals[0].start, intervals[-1].end, len(intervals)
        is_later_year = start > 0 and axis.length(WHOLE_YEAR) <= end - start < math.inf
        is_other_time = not self._records.has_year or not is_before(0, end) or is_later_year
        is_moved = is_other_time and units.start is not None
        if self._role == "solar":
            intervals = with_nights(intervals, local, from_evening=is_moved or is_before(0, start))
        nights = ", and 0 in the nights without rows" * (len(intervals) > count + is_moved)
        if not is_moved:
            series, note = super()._joined(intervals, axis, faults, units)
            return series, note + nights + ", beginning at time 0" * (units.start is None)
        if end == math.inf:
            raise self._records.error(intervals[-1].row, "this last row has no end: add one")
        span = f"from {faults.show(start)} to {faults.show(end)}"
        series, how = self._laid_over(intervals, axis, local, span)
        return series, f"{counted(count, 'slot')} {span}{nights}, {how}"

    def _laid_over(
        self, intervals: list[RowInterval], axis: Axis, local: Axis, span: str
    ) -> tuple[Series, str]:
        """Load follows the week and the shop's `local` clock. The sun knows of neither."""
        has_year = self._records.has_year
        by_weekday = self._role == "base-load" and has_year
        clock = local if by_weekday else axis._replace(zone=axis.zone and axis.standard_offset)
        overlay = Recording(intervals, clock).laid_over(by_weekday)
        if overlay is None:
            raise self._records.origin.error(
                None,
                f"the rows run {span}, and have nothing for the plan's start, {local.show(0)}, "
                f"on that {'weekday' if by_weekday else 'day of the year'}: give a file that "
                f"has, such as a whole {'week' if by_weekday else 'year'}, or another --start",
            )
        note = f"laid over the plan's own dates up to {local.show(overlay.times[-1])}, "
        if by_weekday:
            note += f"by weekday (but not by holiday), beginning with its {overlay.first_day}"
        else:
            note += "by date" + f", beginning in its year {overlay.first_day.year}" * has_year
        if days_apart(overlay.first_day, axis.wall_start.date()) > _ONE_SEASON.days:
            note += ", which is in another season"
        if n_gaps := sum(is_before(a.end, b.start) for a, b in pairwise(intervals)):
            note += f" (the file has {counted(n_gaps, 'gap')})"
        return self._build(overlay.times, overlay.values, None), note
