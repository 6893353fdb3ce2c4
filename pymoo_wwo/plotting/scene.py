"""What there is to draw of a schedule, as arrays. The Gantt chart and the page both draw these."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from pymoo_wwo.plotting.common import plain
from pymoo_wwo.shop.checker.hours import downtime_until
from pymoo_wwo.shop.checker.timeline import IDLE, OFF, SETUP, SWITCHING_OFF, SWITCHING_ON, WORK
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.collector import collector_paused

PAUSE = "pause"
_KINDS = (WORK, SETUP, IDLE, SWITCHING_ON, SWITCHING_OFF, OFF)
_MOST_LANES, _MOST_NAMES = 8, 40
_LETTER = 0.008  # about how much of the chart's width a letter takes


class Stretches(NamedTuple):
    """Periods of one kind. `operation` is -1 where they belong to none."""

    machine: np.ndarray
    start: np.ndarray
    end: np.ndarray
    power: np.ndarray
    operation: np.ndarray


class Due(NamedTuple):
    """A due date in the strip above the machines. `until` is a late job's end, or else `due`."""

    job: int
    due: float
    until: float
    lane: int
    name_side: int  # -1 before the mark, 1 after `until`, or 0 for no name


class Scene(NamedTuple):
    """A schedule, ready to draw from time 0 to `horizon`."""

    layers: dict[str, Stretches]  # by the kind of period, and `PAUSE`
    paces: np.ndarray  # by operation: from 0 at its slowest level to 1 at its fastest
    dues: list[Due]
    horizon: float
    deadline: float | None  # as a point in time

    @property
    def n_lanes(self) -> int:
        """The lanes in the strip of due dates."""
        return max((due.lane + 1 for due in self.dues), default=0)


def scene_of(schedule: Schedule, deadline: float | None = None) -> Scene:
    """The scene of a schedule, under a cap on its second objective."""
    deadline = deadline_time(schedule.objectives, deadline)
    layers = layers_of(schedule)
    layers[PAUSE] = _pauses(layers[WORK])
    horizon = horizon_of(schedule, layers, deadline)
    return Scene(layers, _paces(schedule), _dues(schedule, horizon), horizon, deadline)


@collector_paused()
def layers_of(schedule: Schedule) -> dict[str, Stretches]:
    """The periods of each kind. Work is in the order of the operations, and has every one."""
    rows: dict[str, list[tuple[float, ...]]] = {kind: [] for kind in _KINDS}
    for machine, kind, start, end, power, operation in schedule.periods():
        rows[kind].append((-1 if operation is None else operation, start, end, power, machine))
    timed = {row[0] for row in rows[WORK]}
    instants = ((i, o) for i, o in enumerate(schedule.operations) if i not in timed)
    rows[WORK] = sorted([*rows[WORK], *((i, o.start, o.end, 0, o.machine) for i, o in instants)])
    return {kind: _stretches(found) for kind, found in rows.items()}


def horizon_of(
    schedule: Schedule, layers: dict[str, Stretches], deadline: float | None = None
) -> float:
    """Where the time axis ends. Dates that lie far off are not allowed to squash the work."""
    instance = schedule.instance
    end = max(layer.end.max(initial=0) for layer in layers.values())
    marks = [due for _, due in due_dates(instance) if due <= 1.25 * end]
    others = (deadline, instance.kept and instance.kept.now)
    marks += [time for time in others if time and time <= 2 * end]
    return 1.01 * float(max([end, *marks])) or 1.0


def downtime_of(instance: Instance, until: float) -> list[tuple[int, int, np.ndarray]]:
    """For each run of machines on one calendar: the first, the last, and rows of start and end."""
    bands = []
    for downtime, run in groupby(enumerate(instance.machines), lambda entry: entry[1].downtime):
        rows, machines = zip(*run, strict=True)
        if downtime and (stops := downtime_until(machines[0], until)):
            bands.append((rows[0], rows[-1], np.array(stops)))
    return bands


def deadline_time(objectives: tuple[str, str], deadline: float | None) -> float | None:
    """A deadline caps the second objective, so it is a point in time only for the makespan."""
    return deadline if objectives[1] == "makespan" else None


def due_dates(instance: Instance) -> list[tuple[int, float]]:
    """Each job that has a due date, with that date."""
    jobs = instance.jobs if "due dates" in instance.features else ()
    return [(j, job.due) for j, job in enumerate(jobs) if job.due is not None]


def kept_operations(instance: Instance) -> list[int]:
    """The positions of the operations that had started when the shop was planned again."""
    kept = {place for place, planned in instance.planned.items() if planned.is_kept}
    return [i for i, place in enumerate(instance.places()) if place in kept]


def _stretches(rows: list[tuple[float, ...]]) -> Stretches:
    operation, start, end, power, machine = np.array(rows, float).reshape(-1, 5).T
    return Stretches(machine.astype(int), start, end, power, operation.astype(int))


def _pauses(work: Stretches) -> Stretches:
    i = np.flatnonzero(np.diff(work.operation) == 0)
    return Stretches(work.machine[i], work.end[i], work.start[i + 1], 0.0 * i, work.operation[i])


def _paces(schedule: Schedule) -> np.ndarray:
    instance = schedule.instance
    if instance.speeds is not None:
        ranks = [_ranks([1 / speed for speed in speeds]) for speeds in instance.speeds]
        return np.array([ranks[o.machine][o.level] for o in schedule.operations])
    paces = []
    for place, (_, machine, level, _, _) in zip(
        instance.places(), schedule.operations, strict=True
    ):
        paces.append(_ranks([duration for duration, _ in instance.levels(*place, machine)])[level])
    return np.array(paces)


def _ranks(durations: list[float]) -> list[float]:
    others = max(len(durations) - 1, 1)
    return [sum(other > duration for other in durations) / others for duration in durations]


def _dues(schedule: Schedule, horizon: float) -> list[Due]:
    """The latest jobs get lanes first. Those that find no room share one more, without names."""
    instance, ends = schedule.instance, {late.job: late.end for late in schedule.late_jobs()}
    dues = [(job, due, ends.get(job, due)) for job, due in due_dates(instance) if due <= horizon]
    dues.sort(key=lambda entry: (entry[1] - entry[2], entry[1]))
    most = len(dues) if len(dues) <= _MOST_NAMES else min(len(ends), _MOST_LANES - 1)
    lanes: list[list[tuple[float, float]]] = [[] for _ in range(_MOST_LANES - 1)]
    named, others = [], dues[most:]
    for job, due, until in dues[:most]:
        room = (len(plain(instance.job_names[job])) + 2) * _LETTER * horizon
        side, left, right = (-1, due - room, until) if due > room else (1, due, until + room)
        for lane, taken in enumerate(lanes):
            if all(end < left or right < start for start, end in taken):
                taken.append((left, right))
                named.append(Due(job, due, until, lane, side))
                break
        else:
            others.append((job, due, until))
    spare = sum(map(bool, lanes))
    return named + [Due(*entry, spare, 0) for entry in others]
