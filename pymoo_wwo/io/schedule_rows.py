"""The rows of an earlier schedule, as they apply to a shop whose tables may have changed."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.progress_cells import ProgressCells, status_named
from pymoo_wwo.io.schedule_export import schedule_table
from pymoo_wwo.io.schedule_file import Matcher, RowFaultError, ScheduleFile, open_schedule, table_of
from pymoo_wwo.io.schedule_times import Times
from pymoo_wwo.io.shop_tables.request import EarlierWork
from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.table import Row
from pymoo_wwo.io.tables.vocabulary.progress import PROGRESS, REPORTED
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.kept import DONE, RUNNING, Progress
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.schedule import Schedule


@dataclass
class PlanEntry:
    """What is known of one operation. `start` and `end` are as planned, if it was."""

    machine: int
    level: int
    crews: list[list[str]] = field(default_factory=lambda: [[], []])
    start: float | None = None
    end: float | None = None
    line: int | None = None
    progress: Progress = field(default_factory=Progress)
    is_reported: bool = False  # its start and end were settled by an earlier report
    is_guessed: bool = False  # nothing says which of its machines it is on


class Vanished(NamedTuple):
    """A row whose operation has left the tables. `job` is the job's number, if that remains."""

    job_name: str
    step_name: str
    job: int | None
    machine: int | None
    start: float
    family: str
    has_begun: bool


def opened(schedule: object, encoding: str | None) -> ScheduleFile:
    """The rows of a `Schedule`, of an exported one, or of the one in a folder."""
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


def earlier_work(schedule: object, encoding: str | None) -> EarlierWork:
    """The names in a schedule that today's tables may still refer to."""
    table = opened(schedule, encoding).table
    rows = list(table.rows())
    operations = ((table.name(row, "job"), table.name(row, "operation")) for row in rows)
    families = (table.text(row, "family") for row in rows)
    return EarlierWork(tuple(operations), tuple(filter(None, dict.fromkeys(families))))


class PlanRows:
    """Sorts a schedule's rows into `entries` by operation, and those that have `vanished`."""

    def __init__(self, instance: Instance, file: ScheduleFile, times: Times, now: float) -> None:
        self._table, self._times, self._now = file.table, times, now
        self._matcher = Matcher(instance, file.table)
        headers = file.table.sheet.headers
        own = {r: read_header(headers[i]) for r, i in file.table.columns.items() if r in PROGRESS}
        self._has_progress = bool(own)
        self._cells = ProgressCells(file.table, own, instance.units.time, times.scale)
        self.entries: dict[Place, PlanEntry] = {}
        self.vanished: list[Vanished] = []
        for row in file.table.rows():
            try:
                self._read(row)
            except RowFaultError as fault:
                raise file.table.origin.error(row.line, str(fault)) from None

    def _read(self, row: Row) -> None:
        matcher, times = self._matcher, self._times
        is_reported = self._cells.status_text(row).casefold() == REPORTED
        progress, start = self._progress(row, is_reported), times.of(row, "start")
        is_on_the_floor = is_reported or progress.shows_work
        has_begun = is_on_the_floor or (start < self._now * (1 - ROUND_OFF) and not progress.status)
        if progress.remaining and not progress.status and start < self._now:
            progress = replace(progress, status=RUNNING)  # even if all of it is still to do
        job = None
        try:
            job = matcher.job(row)
            place = matcher.place(row)
        except RowFaultError:
            names = self._table.name(row, "job"), self._table.name(row, "operation")
            start = start if progress.start is None else progress.start
            family, machine = self._table.text(row, "family"), matcher.any_machine(row)
            self.vanished.append(Vanished(*names, job, machine, start, family, has_begun))
            return
        try:
            machine = matcher.machine(row, place)
            crews = self._crews(row, has_begun and progress.status != DONE)
            level = matcher.level(row, place, machine, crews)
        except RowFaultError as fault:
            if has_begun or progress.pinned:
                state = "has started" if has_begun else "is pinned"
                raise RowFaultError(f"this {state}, but {fault}") from None
            return
        matcher.claim(row, place)
        end = times.of(row, "end") if times.has(row, "end") else None
        self.entries[place] = PlanEntry(
            machine, level, crews, start, end, row.line, progress, is_reported
        )

    def _progress(self, row: Row, is_reported: bool) -> Progress:
        if not self._has_progress:
            return Progress()
        text = "" if is_reported else self._cells.status_text(row)
        if text and not status_named(text):
            raise RowFaultError(
                f"the status {text!r:.40} is none of waiting, setting up, running and done. "
                "To cancel an operation, take it out of the shop's tables"
            )
        start, end = (
            self._times.actual(row, role, self._now) if self._cells.text(row, role) else None
            for role in ("actual start", "actual end")
        )
        return self._cells.read(row, status_named(text), start=start, end=end) or Progress()

    def _crews(self, row: Row, is_needed: bool) -> list[list[str]]:
        """What was planned for somebody who has left keeps its place, and gets other people."""
        try:
            return self._matcher.crews(row)
        except RowFaultError:
            if is_needed:
                raise
            return [[], []]
