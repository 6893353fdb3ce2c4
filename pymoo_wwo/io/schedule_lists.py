"""A schedule as the lists that a shop hands out: its orders, and who does what."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from pymoo_wwo.io.schedule_export import CREWS, clock_at, own_columns, tidy
from pymoo_wwo.io.workbook_writing import Tab, Value
from pymoo_wwo.shop.checker.timeline import SETUP, SWITCHING_OFF, SWITCHING_ON, WORK
from pymoo_wwo.shop.job import details_of
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.shop.units import Units

Columns = dict[str, Sequence[Value]]

_WHOLE = re.compile("[1-9][0-9]{0,14}")
_TASKS = {SETUP: "set up", WORK: "run", SWITCHING_ON: "switch on", SWITCHING_OFF: "switch off"}
#: The columns of an export that someone on the floor needs, besides the planner's own.
_FOR_THE_FLOOR = ("job", "operation", "machine", "level", "speed", *CREWS)


class ListedTask(NamedTuple):
    """A line of a work list. Switching belongs to no `operation`."""

    start: float
    end: float
    kind: str
    machine: int
    operation: int | None


def orders(schedule: Schedule) -> Tab:
    """Each job with its dates, and how late it is."""
    instance, units = schedule.instance, schedule.instance.units
    bounds = pairwise([0, *accumulate(map(len, instance.routes))])
    steps = [schedule.operations[first:stop] for first, stop in bounds]
    late = {job.job: job.by for job in schedule.late_jobs()}
    times: dict[str, Sequence[float | None]] = {
        "release": instance.release,
        "start": [min(operation.start for operation in own) for own in steps],
        "finish": [max(operation.end for operation in own) for own in steps],
    }
    lateness: Columns = {}
    if "due dates" in instance.features:
        times["due"] = [job.due for job in instance.jobs]
        delays = [float(f"{late[j]:.5g}") if j in late else None for j in range(instance.n_jobs)]
        lateness[with_unit("late by", units.time)] = delays
    columns: Columns = {"job": instance.job_names}
    details = [details_of(job) for job in instance.jobs]
    for header, label in own_columns(instance).items():
        if any(texts := [own.get(label, "") for own in details]):
            columns[f"own {header}" if header in times else header] = texts
    for name, values in times.items():
        columns[_time_header(name, units)] = [moment(units, time) for time in values]
    columns = counting(columns | lateness)
    return Tab("Orders", list(columns), list(zip(*columns.values(), strict=True)))


def work_lists(schedule: Schedule, exported: Columns) -> Tab:
    """What each machine and worker has still to do, by time and on a printed page each."""
    instance, units = schedule.instance, schedule.instance.units
    shown = [name for name in _FOR_THE_FLOOR if name in exported] + list(own_columns(instance))
    rows: list[Sequence[Value]] = []
    page_breaks = []
    for owner, tasks in _lists(schedule):
        page_breaks += [len(rows)] * bool(rows and tasks)
        for start, end, kind, _, operation in tasks:
            about = () if operation is None else (exported[name][operation] for name in shown)
            rows.append((owner, _TASKS[kind], moment(units, start), moment(units, end), *about))
    header = ["list of", "task", _time_header("from", units), _time_header("until", units), *shown]
    return Tab("Work lists", header, rows, page_breaks)


def utilisation(schedule: Schedule) -> Tab:
    """How busy each machine, worker and tool is until the work ends."""
    times = [with_unit(name, schedule.instance.units.time) for name in ("busy", "on duty")]
    rows = [
        (row.name, row.kind, round(row.busy, 3), round(row.on_duty, 3), round(100 * row.share, 1))
        for row in schedule.utilisation()
    ]
    return Tab("Utilisation", ["name", "kind", *times, "busy (%)"], rows)


def counting(columns: Columns) -> Columns:
    """The same columns, with whole quantities as numbers that a spreadsheet can add up."""
    if "quantity" not in columns:
        return columns
    texts = map(str, columns["quantity"])
    return columns | {"quantity": [int(t) if _WHOLE.fullmatch(t) else t for t in texts]}


def moment(units: Units, time: float | None) -> Value:
    """A point in time as a date if the shop has a clock, and else as a number."""
    if time is None:
        return None
    return clock_at(units, time) if units.has_date(time) else tidy(time)


def with_unit(header: str, unit: str | None) -> str:
    """A header, with its unit if that is known."""
    return f"{header} ({unit})" if unit else header


def _time_header(header: str, units: Units) -> str:
    return header if units.start else with_unit(header, units.time)


def _lists(schedule: Schedule) -> Iterator[tuple[str, list[ListedTask]]]:
    instance = schedule.instance
    now = -1.0 if instance.kept is None else instance.kept.now * (1 + ROUND_OFF)
    names = [*instance.machine_names, *(resource.name for resource in instance.resources)]
    lists: list[list[ListedTask]] = [[] for _ in names]
    for task in _machine_tasks(schedule):
        lists[task.machine].append(task)
    for worker, task in _worker_tasks(schedule):
        lists[instance.n_machines + worker].append(task)
    for name, tasks in zip(names, lists, strict=True):
        yield name, sorted((task for task in tasks if task.end > now), key=lambda task: task[:2])


def _worker_tasks(schedule: Schedule) -> Iterator[tuple[int, ListedTask]]:
    spans: dict[tuple[int, str, int], tuple[float, float]] = {}
    for worker, kind, start, end, _, operation in schedule.resource_periods():
        if worker not in schedule.instance.tools:
            first, _ = spans.get((worker, kind, operation), (start, end))
            spans[worker, kind, operation] = first, end
    for (worker, kind, operation), span in spans.items():
        yield worker, ListedTask(*span, kind, schedule.operations[operation].machine, operation)


def _machine_tasks(schedule: Schedule) -> Iterator[ListedTask]:
    for i, (_, machine, _, start, end) in enumerate(schedule.operations):
        yield ListedTask(start, end, WORK, machine, i)
    if schedule.instance.features.isdisjoint(("set-ups", "changeovers", "switching")):
        return
    # A set-up or a switching that pauses has several periods, and is still one task.
    periods = (period for period in schedule.periods() if period.kind in _TASKS)
    for (kind, machine, operation), run in groupby(periods, lambda p: (p.kind, p[0], p.operation)):
        if kind != WORK:
            pieces = list(run)
            yield ListedTask(pieces[0].start, pieces[-1].end, kind, machine, operation)
