"""Makes an earlier schedule the kept plan of a shop whose tables may have changed."""

import math
import os
from datetime import datetime
from pathlib import Path

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.schedule_export import clock_text, schedule_table
from pymoo_wwo.io.schedule_file import Matcher, RowFaultError, ScheduleFile, open_schedule, table_of
from pymoo_wwo.io.schedule_times import Times, typed_date
from pymoo_wwo.io.tables.table import Row
from pymoo_wwo.io.tables.times import parse_time, time_at
from pymoo_wwo.shop.checker.bookings import Operation, booking_of
from pymoo_wwo.shop.checker.duties import Duties
from pymoo_wwo.shop.checker.hours import Hours
from pymoo_wwo.shop.checker.inference import infer_assignment
from pymoo_wwo.shop.checker.validation import FILE_TOLERANCE, refuse_contradicted_plan
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.kept import Kept, Placement
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.options import amount
from pymoo_wwo.support.wording import counted

_MOST_NAMES = 10
_ROUNDED = 1e-6  # of a time: an end that differs by less has not moved


def keep_schedule(
    instance: Instance,
    schedule: Schedule | str | os.PathLike[str],
    now: float | datetime | str,
    *,
    encoding: str | None = None,
    date_order: str | None = None,
) -> Instance:
    """The shop at the time `now`, part of the way through an earlier schedule.

    What started before then keeps its machine, level, workers and start. All else starts then or
    later. Jobs are matched by name. One that the shop no longer has counts as cancelled,
    with a warning.

    Parameters
    ----------
    schedule
        A `Schedule`, an exported one, or a folder from ``pymoo-wwo solve``. If it and the shop both
        have a clock, their times 0 may differ.
    now
        A time of `instance`, or a date.
    encoding, date_order
        As for `load_instance`.

    Raises
    ------
    ValueError
        If what has started contradicts the shop. The message has the row.
    """
    file, units = _opened(schedule, encoding), instance.units
    times = Times(file, units, date_order)
    reader = _PlanReader(instance, file, times, _time_of(now, units, date_order))
    try:
        shop = instance.replace(kept=reader.kept())
        refuse_contradicted_plan(shop)
    except ShopError as error:
        raise reader.at_its_row(error) from None
    return shop


def _opened(schedule: object, encoding: str | None) -> ScheduleFile:
    if isinstance(schedule, str | os.PathLike):
        path = Path(schedule, "schedule.csv") if os.path.isdir(schedule) else Path(schedule)
        return open_schedule(path, encoding, "job", "operation", "machine", "start")
    if not isinstance(schedule, Schedule):
        raise ValueError(f"expected a Schedule or a path, not {schedule!r:.60}")
    columns, rows = schedule_table(schedule)
    records = (
        dict(zip(columns, row, strict=True), start=float(o.start), end=float(o.end))
        for row, o in zip(rows, schedule.operations, strict=True)
    )
    table = table_of(records, Origin("the earlier schedule"))
    return ScheduleFile(table, time_unit=schedule.instance.units.time)


def _time_of(now: float | datetime | str, units: Units, date_order: str | None) -> float:
    if isinstance(now, str) and units.start:
        now = typed_date(now, date_order) or now
    if not isinstance(now, datetime | str):
        return amount("now", now)
    time = time_at(now, units) if isinstance(now, datetime) else parse_time(now, units)
    if time < 0:
        start = f", {clock_text(units, 0)}" if units.start else ""
        raise ValueError(f"now is {now}, which lies before time 0{start}")
    return time


class _PlanReader:
    def __init__(self, instance: Instance, file: ScheduleFile, times: Times, now: float) -> None:
        self._shop, self._table, self._now = instance, file.table, now
        self._matcher, self._times = Matcher(instance, file.table), times
        self._duties = Duties(instance)
        self._lines: dict[Placement, int] = {}
        self._moved_ends: list[tuple[Row, float]] = []
        self._cancelled: dict[str, bool] = {}  # whether each had started

    def kept(self) -> Kept:
        for row in self._table.rows():
            try:
                self._read(row)
            except RowFaultError as fault:
                raise self._table.origin.error(row.line, str(fault)) from None
        self._note_cancelled()
        self._note_moved_ends()
        return Kept(self._now, list(self._lines))

    def at_its_row(self, error: ShopError) -> ValueError:
        lines = [self._lines[part] for part in error.parts if isinstance(part, Placement)]
        if not lines:
            return error
        remedy = self._hint() or ". Correct the row, or delete it to plan that operation anew"
        return self._table.origin.error(lines[-1], f"{error}{remedy}")

    def _read(self, row: Row) -> None:
        shop, matcher, start = self._shop, self._matcher, self._times.of(row, "start")
        has_started, job_is_known = start < self._now * (1 - ROUND_OFF), False
        try:
            matcher.job(row)
            job_is_known = True
            place = matcher.place(row)
            machine = matcher.machine(row, place)
            level = matcher.level(row, place, machine, crews := self._crews(row, has_started))
        except RowFaultError as fault:
            if not job_is_known:
                name = self._table.name(row, "job")
                self._cancelled[name] = has_started or self._cancelled.get(name, False)
            elif has_started:
                raise RowFaultError(f"this has started, but {fault}") from None
            return
        matcher.claim(row, place)
        if start < -FILE_TOLERANCE * abs(self._times.shift):
            raise RowFaultError(f"{shop.describe(*place)} started before time 0{self._hint()}")
        if has_started:
            begun = Operation(place[0], machine, level, max(start, 0.0), max(start, 0.0))
            start = self._kept_start(row, place, begun, crews)
        names = shop.job_names[place[0]], shop.operation_name(*place), shop.machine_names[machine]
        placement = Placement(*names, level, start, workers=crews[0], setup_workers=crews[1])
        self._lines[placement] = row.line

    def _crews(self, row: Row, has_started: bool) -> list[list[str]]:
        """What was planned for somebody who has left keeps its place, and gets other people."""
        try:
            return self._matcher.crews(row)
        except RowFaultError:
            if has_started:
                raise
            return [[], []]

    def _kept_start(
        self, row: Row, place: Place, begun: Operation, crews: list[list[str]]
    ) -> float:
        shop = self._shop
        assignment = infer_assignment(shop, place, begun, *crews) if shop.resources else None
        booking = booking_of(shop, place, begun, assignment)
        hours, duration = self._duties.of(begun.machine, booking.crew), booking.duration
        start = _mended(begun.start, duration, hours)
        self._compare_end(row, hours.after(start, duration) if duration else None)
        return start

    def _compare_end(self, row: Row, end: float | None) -> None:
        if end is None or end == math.inf or not self._table.text(row, "end"):
            return
        if not math.isclose(self._times.of(row, "end"), end, rel_tol=_ROUNDED):
            self._moved_ends.append((row, end))

    def _note_moved_ends(self) -> None:
        if self._moved_ends:
            (row, end), others = self._moved_ends[0], len(self._moved_ends) - 1
            now, then = (
                self._shop.units.moment_text(time, exact=True)
                for time in (end, self._times.of(row, "end"))
            )
            self._table.origin.warn(
                row.line,
                f"by the shop's durations and downtime, this kept operation ends at {now}, "
                f"not at {then}"
                + f"; the same goes for {counted(others, 'other operation')}"
                * (others > 0),
            )

    def _note_cancelled(self) -> None:
        origin = self._table.origin
        if self._cancelled and not self._lines:
            first = next(iter(self._cancelled))
            raise origin.error(None, f"the shop has none of its jobs, such as {first!r}")
        for had_started, what in ((False, "cancelled"), (True, "finished, or cancelled since")):
            if names := [name for name, began in self._cancelled.items() if began == had_started]:
                more = f" and {len(names) - _MOST_NAMES:,} more" * (len(names) > _MOST_NAMES)
                origin.warn(
                    None,
                    f"no longer in the shop, and so taken as {what}: "
                    f"{', '.join(names[:_MOST_NAMES])}{more}"
                    + ". Their work so far holds no machine, and counts for nothing"
                    * had_started,
                )

    def _hint(self) -> str:
        if self._times.shift >= 0:
            return ""
        start = clock_text(self._shop.units, self._times.shift)
        return f'. The schedule counts from earlier than the shop: try --start "{start}"'


def _mended(start: float, duration: float, hours: Hours) -> float:
    """A start without the rounding that would push its operation a hair into downtime."""
    hair = FILE_TOLERANCE * (start + duration)
    if (stop := hours.stop_at(start)) and stop[1] - start <= hair:
        return stop[1]
    if duration > hair and (stop := hours.stop_at(hours.after(start, duration) - hair)):
        return max(hours.before(stop[0], duration), 0.0) if start < stop[0] else start
    return start
