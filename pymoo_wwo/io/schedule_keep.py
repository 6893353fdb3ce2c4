"""Makes an earlier schedule the kept plan of a shop whose tables may have changed."""

import os
from collections.abc import Sequence
from datetime import datetime

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.plan_so_far import PlanSoFar
from pymoo_wwo.io.schedule_export import clock_text
from pymoo_wwo.io.schedule_rows import PlanEntry, PlanRows, Vanished, opened
from pymoo_wwo.io.schedule_times import Times, typed_date
from pymoo_wwo.io.step_reports import ReportError, add_reports
from pymoo_wwo.io.tables.spelling import name_key
from pymoo_wwo.io.tables.times import parse_length, parse_time, time_at
from pymoo_wwo.shop.checker.validation import FILE_TOLERANCE, refuse_contradicted_plan
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.instance import Instance, without_progress
from pymoo_wwo.shop.kept import Placement
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.options import amount
from pymoo_wwo.support.wording import few_and_count


def keep_schedule(
    instance: Instance,
    schedule: Schedule | str | os.PathLike[str] | None,
    now: float | datetime | str,
    *,
    freeze: float | str | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
) -> Instance:
    """The shop at the time `now`, part of the way through an earlier schedule.

    What the schedule's rows and the shop's steps report as their progress holds. Unless a report
    says otherwise, what was to start before `now` keeps its machine, level, workers and start. All
    else begins then or later, with its set-up. Jobs and operations are matched by name. Those that
    the shop no longer has count as done or cancelled, with a warning.

    Parameters
    ----------
    schedule
        A `Schedule`, an exported one, or a folder from ``pymoo-wwo solve``. If it and the shop both
        have a clock, their times 0 may differ. None if only the shop's steps report progress.
    now
        A time of `instance`, or a date.
    freeze
        A length of time, such as ``"4h"``. What was to start within it keeps its machine and its
        place in the queue.
    encoding, date_order
        As for `load_instance`.

    Raises
    ------
    ValueError
        If what was planned and has started contradicts the shop. The message has the row.
    """
    file, units = None if schedule is None else opened(schedule, encoding), instance.units
    moment, length = _time_of(now, units, date_order), _length_of(freeze, units)
    keeper = _Keeper(instance, Origin(instance.name) if file is None else file.table.origin)
    if file is not None:
        times = Times(file, units, date_order)
        keeper.take(PlanRows(instance, file, times, moment), times.shift)
    return keeper.shop_at(moment, length)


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


def _length_of(freeze: float | str | None, units: Units) -> float:
    if freeze is None:
        return 0.0
    return amount("freeze", parse_length(freeze, units) if isinstance(freeze, str) else freeze)


class _Keeper:
    """Puts the file's rows to each error and note."""

    def __init__(self, instance: Instance, origin: Origin) -> None:
        self._shop, self._origin, self._shift = instance, origin, 0.0
        self._entries: dict[Place, PlanEntry] = {}
        self._vanished: list[Vanished] = []

    def take(self, rows: PlanRows, shift: float) -> None:
        self._entries, self._vanished, self._shift = rows.entries, rows.vanished, shift

    def shop_at(self, now: float, freeze: float) -> Instance:
        self._refuse_other_shop()
        self._note_vanished()
        try:
            add_reports(self._shop, self._entries)
            plan = PlanSoFar(without_progress(self._shop), self._entries, now)
            self._refuse_early_starts(plan)
            shop = plan.settled()
            families = self._families_left(shop)
            shop = plan.with_holds(shop, freeze, families)
            refuse_contradicted_plan(shop)
        except ReportError as error:
            raise self._at_its_report(error) from None
        except ShopError as error:
            raise self._at_its_row(error) from None
        for line, note in plan.notes(shop):
            self._origin.warn(line, note)
        return shop

    def _refuse_early_starts(self, plan: PlanSoFar) -> None:
        for place, entry in self._entries.items():
            is_early = entry.start is not None and entry.start < -FILE_TOLERANCE * abs(self._shift)
            if is_early and not plan.is_reported(place):
                cause = f"{self._shop.describe(*place)} started before time 0{self._hint()}"
                raise self._origin.error(entry.line, cause)

    def _at_its_report(self, error: ReportError) -> ValueError:
        job, index = error.place
        cause, entry = f"{self._shop.describe(job, index)} {error}", self._entries.get(error.place)
        if entry is None or self._shop.jobs[job].steps[index].progress:
            return Origin(self._shop.name).error(None, cause)
        return self._origin.error(entry.line, cause)

    def _at_its_row(self, error: ShopError) -> ValueError:
        shop = self._shop
        lines = {
            (shop.job_names[place[0]], shop.operation_name(*place)): entry.line
            for place, entry in self._entries.items()
        }
        named = [(part.job, part.step) for part in error.parts if isinstance(part, Placement)]
        if not named:
            return error
        remedy = self._hint() or (
            ". Correct the row, give its actual start and end, or delete it to plan that "
            "operation anew"
        )
        return self._origin.error(lines[named[-1]], f"{error}{remedy}")

    def _families_left(self, shop: Instance) -> dict[str, str]:
        """The family of each machine's last work, where that has left the tables."""
        last: dict[int, Vanished] = {}
        for gone in sorted(self._vanished, key=lambda gone: gone.start):
            if gone.machine is not None and (gone.has_begun or self._is_done(gone)):
                last[gone.machine] = gone
        for place, planned in shop.planned.items():
            machine = self._entries[place].machine
            end = planned.placement.end
            took_time = planned.is_kept and (end is None or end > planned.start)
            if took_time and machine in last and last[machine].start <= planned.start:
                del last[machine]
        found = {}
        for machine, gone in last.items():
            if shop.machines[machine].changeovers and (family := self._family_of(gone, machine)):
                found[shop.machine_names[machine]] = family
        return found

    def _is_done(self, gone: Vanished) -> bool:
        """Whether later operations of its job remain."""
        return gone.job is not None and any(
            job == gone.job and (entry.start or 0.0) >= gone.start
            for (job, _), entry in self._entries.items()
        )

    def _family_of(self, gone: Vanished, machine: int) -> str | None:
        """From its row. An older export has none, but all the rest of its job may have one."""
        shop = self._shop
        own = set() if gone.job is None else {step.family for step in shop.jobs[gone.job].steps}
        known = {name_key(c.before): c.before for c in shop.machines[machine].changeovers}
        if gone.family:
            return known.get(name_key(gone.family), gone.family)
        if len(own) == 1:
            return own.pop()
        self._origin.warn(
            None,
            f"machine {shop.machine_names[machine]} last worked on job {gone.job_name}, but no "
            "column gives that row's family, so the next changeover there may be wrong",
        )
        return None

    def _refuse_other_shop(self) -> None:
        """A schedule of which no row applies must be one whose jobs are all finished."""
        if self._entries or not self._vanished:
            return
        for gone in (gone for gone in self._vanished if gone.job is not None):
            raise self._origin.error(
                None,
                f"the shop has none of its operations, such as {gone.step_name!r} of job "
                f"{gone.job_name!r}: were they renamed?",
            )
        if not all(gone.has_begun and gone.machine is not None for gone in self._vanished):
            first = self._vanished[0].job_name
            raise self._origin.error(None, f"the shop has none of its jobs, such as {first!r}")

    def _note_vanished(self) -> None:
        jobs: dict[str, bool] = {}  # whether each had started
        for gone in (gone for gone in self._vanished if gone.job is None):
            jobs[gone.job_name] = gone.has_begun or jobs.get(gone.job_name, False)
        steps = [f"{g.job_name}/{g.step_name}" for g in self._vanished if g.job is not None]
        self._note_gone("cancelled", [name for name, began in jobs.items() if not began])
        self._note_gone("finished, or cancelled since", [name for name in jobs if jobs[name]])
        self._note_gone("done", steps)

    def _note_gone(self, what: str, names: Sequence[str]) -> None:
        if names:
            listed = few_and_count(names)
            self._origin.warn(None, f"no longer in the shop, and so taken as {what}: {listed}")

    def _hint(self) -> str:
        if self._shift >= 0:
            return ""
        start = clock_text(self._shop.units, self._shift)
        return f'. The schedule counts from earlier than the shop: try --start "{start}"'
