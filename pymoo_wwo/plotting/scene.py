"""What there is to draw of a schedule, as arrays. The Gantt chart and the page both draw these."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from pymoo_wwo.plotting.folding import Folding, folding_of
from pymoo_wwo.plotting.spans import Weighted
from pymoo_wwo.shop.checker.hours import Span
from pymoo_wwo.shop.checker.timeline import IDLE, OFF, SETUP, SWITCHING_OFF, SWITCHING_ON, WORK
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.schedule import ResourcePeriod, Schedule
from pymoo_wwo.support.collector import collector_paused

PAUSE = "pause"
NO_WORKER = "no worker"  # the part of a pause in which a machine idles for want of a worker
_KINDS = (WORK, SETUP, NO_WORKER, IDLE, SWITCHING_ON, SWITCHING_OFF, OFF)
_ACTIVE = (WORK, SETUP, SWITCHING_ON, SWITCHING_OFF)


class Stretches(NamedTuple):
    """Periods of one kind. `row` is the machine, and `operation` is -1 where there is none."""

    row: np.ndarray
    start: np.ndarray
    end: np.ndarray
    power: np.ndarray
    operation: np.ndarray

    def by_operation(self) -> dict[int, list[Span]]:
        """The stretches of each operation that has any, in order of time."""
        found = defaultdict(list)
        columns = (column.tolist() for column in (self.operation, self.start, self.end))
        for operation, start, end in zip(*columns, strict=True):
            found[operation].append((start, end))
        return dict(found)


class Scene(NamedTuple):
    """A schedule, ready to draw from time 0 to `horizon`."""

    layers: dict[str, Stretches]  # by the kind of period, and `PAUSE`
    paces: np.ndarray  # by operation: from 0 at its slowest level to 1 at its fastest
    taken: list[ResourcePeriod]
    folding: Folding
    horizon: float
    deadline: float | None  # as a point in time


def scene_of(schedule: Schedule, deadline: float | None = None) -> Scene:
    """The scene of a schedule, under a cap on its second objective."""
    deadline = deadline_time(schedule.objectives, deadline)
    layers = layers_of(schedule)
    layers[PAUSE] = _pauses(layers[WORK])
    horizon = horizon_of(schedule, layers, deadline)
    active = (Weighted(layers[kind].start, layers[kind].end) for kind in _ACTIVE)
    folding = folding_of(schedule.instance, active, horizon)
    return Scene(layers, _paces(schedule), schedule.resource_periods(), folding, horizon, deadline)


@collector_paused()
def layers_of(schedule: Schedule) -> dict[str, Stretches]:
    """The periods of each kind. Work is in the order of the operations, and has every one."""
    rows: dict[str, list[tuple[float, ...]]] = {kind: [] for kind in _KINDS}
    begun = None  # the operation of the latest piece of work
    for machine, kind, start, end, power, operation in schedule.periods():
        if kind == WORK and schedule.assignments:
            begun = operation
        elif kind == IDLE and begun is not None:
            paused = schedule.operations[begun]
            if paused.machine == machine and (start + end) / 2 < paused.end:
                kind, operation = NO_WORKER, begun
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
    return Stretches(work.row[i], work.end[i], work.start[i + 1], 0.0 * i, work.operation[i])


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
