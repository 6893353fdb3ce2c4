"""Checks an exported schedule, perhaps edited since, against its shop."""

import math
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pymoo_wwo.io.default_meter import metered_for
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.schedule_file import Matcher, RowFaultError, ScheduleFile, open_schedule
from pymoo_wwo.io.schedule_times import Times
from pymoo_wwo.io.tables.vocabulary.progress import PROGRESS, REPORTED
from pymoo_wwo.shop.checker.bookings import Bookings, book, hosts
from pymoo_wwo.shop.checker.inference import infer_assignment
from pymoo_wwo.shop.checker.validation import (
    FILE_TOLERANCE,
    refuse_contradicted_plan,
    timing_faults,
)
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.kept import DONE, Kept, Placement
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.objectives import DEFAULT, check_objectives
from pymoo_wwo.shop.schedule import Operation, Schedule
from pymoo_wwo.support.options import amount
from pymoo_wwo.support.wording import counted


@dataclass(frozen=True)
class Check:
    """The verdict on a schedule file.

    Attributes
    ----------
    violations
        A sentence for each; empty if the schedule can be run.
    schedule
        The schedule, with its objectives worked out from the times in the file. None if an
        operation is missing, or has no usable row.
    """

    violations: list[str]
    schedule: Schedule | None


def check_schedule(
    instance: Instance,
    path: str | os.PathLike[str],
    *,
    idle: str | None = None,
    objectives: Sequence[str] | None = None,
    tolerance: float | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
) -> Check:
    """Check a schedule in a CSV, xlsx or JSON file.

    Parameters
    ----------
    idle, objectives
        As for `EnergyJobShop`. By default those that the file states, or else the usual ones.
        The first objective decides in which gaps a machine is switched off.
    tolerance
        The difference in time that still counts as equal; by default 1e-8 of the makespan.
    encoding, date_order
        As for `load_instance`.
    """
    file = open_schedule(Path(path), encoding, "job", "operation", "machine", "start", "end")
    if objectives is None:
        instance, pair = _stated(instance, file)
    else:
        pair = check_objectives(instance := metered_for(instance, objectives), objectives)
    times = Times(file, instance.units, date_order)
    operations, assignments, violations = _match_rows(instance, file, times)
    instance = _with_records(instance, file, times)
    if tolerance is None:
        tolerance = FILE_TOLERANCE * max((abs(o.end) for o in operations.values()), default=0)
    bookings = book(instance, operations, assignments)
    faults = list(timing_faults(instance, bookings, amount("tolerance", tolerance)))
    if faults and (step := times.resolution()) > tolerance:
        _suggest_tolerance(instance, bookings, len(faults), step, file.table.origin)
    violations += (fault.text for fault in faults)
    if len(operations) < instance.n_operations:
        return Check(violations, None)
    in_order = (operations[place] for place in instance.places())
    crews = (assignments[place] for place in instance.places() if assignments)
    schedule = Schedule.from_operations(instance, in_order, idle or file.idle, pair, crews)
    return Check([*violations, *schedule.cap_violations(tolerance)], schedule)


def _with_records(instance: Instance, file: ScheduleFile, times: Times) -> Instance:
    """A shop without a kept plan takes the file's word for the rows that are done or reported."""
    if "progress" in instance.features:
        refuse_contradicted_plan(instance)
    table, matcher = file.table, Matcher(instance, file.table)
    if instance.kept is not None or table.columns.keys().isdisjoint(PROGRESS):
        return instance
    placements, unused = {}, []
    for row in table.rows():
        if any(table.text(row, role) for role in ("actual start", "actual end", "remaining")):
            unused.append(row.line)
        if table.text(row, "status").casefold() in (DONE, REPORTED):
            with suppress(RowFaultError, ValueError):  # Such a row has its violation already.
                place = matcher.place(row)
                machine, (workers, _) = matcher.machine(row, place), (crews := matcher.crews(row))
                names = instance.job_names[place[0]], instance.operation_name(*place)
                where = instance.machine_names[machine], matcher.level(row, place, machine, crews)
                start, end = times.of(row, "start"), times.of(row, "end")
                placements[place] = Placement(*names, *where, start, workers=workers, end=end)
    if unused:
        cause = (
            "the plan was checked as it stands; what really happened counts with --keep and --now"
        )
        table.origin.warn(unused[0], cause)
    return instance.replace(kept=Kept(0, list(placements.values()))) if placements else instance


def _stated(instance: Instance, file: ScheduleFile) -> tuple[Instance, tuple[str, str]]:
    try:
        metered = metered_for(instance, file.objectives)
        return metered, check_objectives(metered, file.objectives)
    except ValueError as error:
        file.table.origin.warn(None, f"{error}; it is read for energy and makespan")
        return instance, DEFAULT


def _suggest_tolerance(
    instance: Instance, bookings: Bookings, n_faults: int, step: float, origin: Origin
) -> None:
    """Say so if rounding the times to multiples of `step` explains violations."""
    steps = [booking.duration / step for booking in bookings.by_place.values()]
    if all(math.isclose(count, round(count), abs_tol=1e-6) for count in steps):
        return  # Such a schedule's times need no rounding, so its violations are real.
    advised = f"{step:.3g}" if float(f"{step:.3g}") >= step else f"{step * 1.005:.3g}"
    n_explained = n_faults - len(list(timing_faults(instance, bookings, float(advised))))
    if n_explained > 0:
        origin.warn(
            None,
            f"its times are rounded to {instance.units.time_text(step)}, which would explain "
            f"{n_explained:,} of {counted(n_faults, 'violation')}. "
            f"To allow for that, add --tolerance {advised}",
        )


def _match_rows(
    instance: Instance, file: ScheduleFile, times: Times
) -> tuple[dict[Place, Operation], dict[Place, Assignment], list[str]]:
    """The operations in the rows, who does them, and what is wrong with the rows themselves."""
    matcher = Matcher(instance, file.table)
    operations, assignments, violations = {}, {}, []
    for row in file.table.rows():
        where = file.table.origin.describe(row.line)
        try:
            matcher.claim(row, place := matcher.place(row))
            try:
                machine = matcher.machine(row, place)
            except RowFaultError as fault:
                if len(hosts(instance, place)) > 1:
                    raise
                violations.append(f"{where}: {fault}")  # The rest can be checked on its own.
                machine = instance.machine_of(*place)
            level = matcher.level(row, place, machine, crews := matcher.crews(row))
            start, end = times.of(row, "start"), times.of(row, "end")
            operations[place] = Operation(place[0], machine, level, start, end)
            if instance.resources:
                assignments[place] = infer_assignment(instance, place, operations[place], *crews)
        except RowFaultError as fault:
            violations.append(f"{where}: {fault}")
    absent = (place for place in instance.places() if place not in matcher.lines)
    violations += (f"{instance.describe(*place)} is missing" for place in absent)
    return operations, assignments, violations
