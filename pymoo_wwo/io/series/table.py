"""A file of values over time that has been read, and the series that it gives for a shop."""

import math
from collections.abc import Callable, Mapping
from datetime import datetime, timezone, tzinfo
from itertools import pairwise

from pymoo_wwo.io.series.alignment import Alignment, file_zone
from pymoo_wwo.io.series.axis import Axis, single_intervals, tariff_steps
from pymoo_wwo.io.series.conversion import conversion
from pymoo_wwo.io.series.intervals import RowFaults, RowInterval, in_order, is_before, unbroken
from pymoo_wwo.io.series.layout import TimeLayout, layout_of, time_columns
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.slot_ends import slots_from_ends, stamps_end_slots
from pymoo_wwo.io.series.slot_numbers import numbered_slots
from pymoo_wwo.io.series.slots import Slot, read_slots
from pymoo_wwo.io.series.stamps import DAY
from pymoo_wwo.io.series.values import is_unit_header, read_values
from pymoo_wwo.io.tables.choices import SERIES
from pymoo_wwo.io.tables.doubtful_units import hours_in_disguise
from pymoo_wwo.shop.series import Series
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.collector import collector_paused
from pymoo_wwo.support.wording import counted


class SeriesTable:
    """The rows of a price or carbon file. What they mean for a shop depends on its units.

    Attributes
    ----------
    first_moment
        When the first value starts, which may serve as time 0. None if the rows have no dates.
    zone
        The local clock that the file is on, if it tells. None also for UTC and other fixed
        offsets, which say nothing of where a shop is.
    is_local
        Whether it has dates or times of day, and nothing that tells on which clock.
    unmatched
        The roles of times for which the user chose a header that it does not have.
    needs_unit
        Whether its times are real ones, which a shop without a unit of time has no place for.
    """

    def __init__(
        self,
        records: SeriesRecords,
        role: str,
        chosen: Mapping[str, str],
        shop_zone: tzinfo | None,
        date_order: str | None,
    ) -> None:
        times = time_columns(records, chosen)
        layout = layout_of(records, times)
        values = read_values(records, role, chosen.get(role), {c.position for c in times})
        self._records, self._role, self._values = records, role, values
        self._used = [*(column.position for column in layout if column), *values.columns]
        self._is_ended = layout.start is not None and layout.start.role == "end"
        slots = read_slots(records, layout, date_order or records.publisher.date_order)
        zone, evidence = file_zone(records, layout, slots, shop_zone)
        self._remarks = list(records.remarks)
        self._slots = self._timed(layout, slots, zone or (shop_zone if records.has_year else None))
        self._filled = [s for s in self._slots if not math.isnan(self._values.numbers[s.row])]
        if not self._filled:
            raise records.error(None, f"no slot has a {role}")
        self._alignment = alignment = Alignment(records, self._filled, zone, evidence, shop_zone)
        self.first_moment = self._plan_start()
        self.zone = None if isinstance(alignment.zone, timezone) else alignment.zone
        self.is_local = alignment.zone is None and not alignment.is_numbers
        of_times = {r: header for r, header in chosen.items() if header and r != role}
        self.unmatched = {r for r, header in of_times.items() if records.choose(header)[0] is None}
        self.needs_unit = any(slot.needs_unit for slot in self._filled)

    def _timed(self, layout: TimeLayout, slots: list[Slot], zone: tzinfo | None) -> list[Slot]:
        """The slots oldest first, with a remark if their starts had to be worked out."""
        records, column = self._records, layout.start
        name = records.named([column.position] if column else [])
        if column and layout.is_numbered:
            slots = oldest_first(numbered_slots(records, column, layout.part, slots, zone))
            number, start = records.texts(column.position)[slots[0].row], str(slots[0].start)
            start = start if records.has_year else start.partition("-")[2]
            self._remarks.append(f"{name} {number} starts at {start}")
            return slots
        slots = oldest_first(slots)
        if column and stamps_end_slots(records, column, slots):
            self._remarks.append(f"{name} marks the end of each slot")
            return slots_from_ends(records, slots, zone, records.publisher.is_uneven)
        return slots

    def _plan_start(self) -> datetime | None:
        return self._alignment.first_moment()

    @collector_paused()
    def series(self, units: Units, explain: Callable[[str], object] | None = None) -> Series:
        """The values in a shop's units, over its time.

        A warning says which column, unit and zone were taken. Where there was no choice of any,
        only `explain` is told.
        """
        records, values = self._records, self._values
        axis = self._alignment.axis(units)
        filled = [values.numbers[slot.row] for slot in self._filled]
        is_dated = self.first_moment is not None
        try:
            factor, unit_note = conversion(values.unit, filled, self._role, units, is_dated)
        except ValueError as error:
            raise records.origin.error(None, str(error)) from None
        repeats = any(slot.repeats for slot in self._slots)
        show: Callable[[float], str] = axis.show_wall if repeats else axis.show
        show = show if records.has_year else axis.show_without_year
        faults = RowFaults(
            records,
            self._role,
            self._used,
            "time {:.10g}".format if self._alignment.is_numbers else show,
        )
        numbers = [number * factor for number in values.numbers]
        if repeats:
            series, span_note = self._tariff(numbers, axis, faults)
        else:
            series, span_note = self._joined(
                self._single(numbers, axis, faults), axis, faults, units
            )
        if not self.needs_unit and (cause := hours_in_disguise(_span_of(series), units.time)):
            raise records.origin.error(None, cause)

        others = f" (not {records.named(values.passed_over)})" if values.passed_over else ""
        added = " + ".join(records.named([column]) for column in values.columns)
        remarks = self._remarks + self._ignored()
        parts = [f"{self._role} = {added}{others} {unit_note}", span_note]
        note = self._note([*parts, self._alignment.note(axis, units), *remarks])
        is_plain = SERIES[records.kind] == "power" and self._alignment.is_numbers
        has_unit = values.unit.energy or values.unit.name in ("kW", "kWh")
        if units != Units() or has_unit or others or (self._ignored() if is_plain else remarks):
            records.origin.warn(None, note)
        elif explain is not None:
            explain(records.origin.message(None, note))
        return series

    def _note(self, parts: list[str]) -> str:
        return "; ".join(parts)

    def _ignored(self) -> list[str]:
        """A remark on the other columns that hold anything, if there are some."""
        records, known = self._records, {*self._used, *self._values.passed_over}
        ignored = [
            i
            for i, header in enumerate(records.labels)
            if i not in known and header and not is_unit_header(header) and any(records.texts(i))
        ]
        more = f" and {len(ignored) - 3} more" if len(ignored) > 3 else ""
        return [f"ignored {records.named(ignored[:3])}{more}"] if ignored else []

    def _single(self, numbers: list[float], axis: Axis, faults: RowFaults) -> list[RowInterval]:
        found = single_intervals(self._slots, numbers, axis)
        for row in sorted({slot.row for slot in self._filled} - {s.row for s in found})[:1]:
            cause = f"the clocks of {axis.zone} skip this row's time"
            if not found:
                raise self._records.error(row, cause)
            role = "end" if self._is_ended else "start"
            header, winter = self._records.labels[self._used[0]], axis.standard_offset
            self._records.origin.warn(
                self._records.line(row),
                f"{cause}, so it was left out. If the file keeps one offset all year, say so, "
                f'as with --column "{self._records.kind}.{role}={header} [{winter}]"',
            )
        return in_order(found, faults)

    def _joined(
        self, intervals: list[RowInterval], axis: Axis, faults: RowFaults, units: Units
    ) -> tuple[Series, str]:
        """The series of intervals that are in order, and a note on its span."""
        intervals = unbroken(intervals, faults)
        start, end = intervals[0].start, intervals[-1].end
        span = f"from {faults.show(start)} {'on' if end == math.inf else 'to ' + faults.show(end)}"
        if is_before(0, start) or not is_before(0, end):
            raise self._records.origin.error(
                None,
                f"there is a hole: no {self._role} is given at the plan's start, {faults.show(0)}. "
                f"The rows run {span}: add others, or give another --start",
            )
        times = [min(start, 0.0), *(interval.start for interval in intervals[1:])]
        every = axis.length(DAY) if end == math.inf else None
        times.append(end if every is None else max(times[-1], 0) + every)
        series = self._build(times, [interval.value for interval in intervals], every)
        return series, f"{counted(len(intervals), 'slot')} {span}"

    def _tariff(self, numbers: list[float], axis: Axis, faults: RowFaults) -> tuple[Series, str]:
        for slot in self._slots:
            if math.isnan(numbers[slot.row]):  # A commoner row would hide that hole.
                raise self._records.error(slot.row, f"the {self._role} is missing")
        steps = tariff_steps(
            self._slots, numbers, axis, faults, per_slot=self._values.unit.name == "kWh"
        )
        note = f"the rows repeat every {Units(axis.unit).time_text(steps.every)}"
        note += ", and where two meet, the rarer holds" if steps.is_layered else ""
        return self._build(steps.times.tolist(), steps.values.tolist(), steps.every), note

    def _build(self, times: list[float], values: list[float], every: float | None) -> Series:
        unit = None if SERIES[self._records.kind] == "power" else self._values.unit.name
        try:
            return Series(times, values, every=every, unit=unit)
        except ValueError as error:
            raise self._records.origin.error(None, str(error)) from None


def _span_of(series: Series) -> float:
    """Its period or its length. Rows numbered 0, 1, 2, ... through whole days count as one day."""
    length = series.times[-1] - series.times[0]
    is_numbered = length == len(series.values) and length % 24 == 0
    return series.every or (24 if is_numbered else length)


def oldest_first(slots: list[Slot]) -> list[Slot]:
    """The order tells which of the two slots of a repeated hour is the earlier."""
    starts = [slot.start for slot in slots if isinstance(slot.start, datetime)]
    trend = sum((a < b) - (a > b) for a, b in pairwise(starts))
    return slots[::-1] if trend < 0 else slots
