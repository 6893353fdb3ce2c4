"""A problem in whole ticks, with only the modes that an optimal schedule can need."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pymoo_wwo.exact.grid import IntegerGrid, find_grid
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.shop.conflicts import Place
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.modes import non_dominated_modes

# Prices and a carbon series change nothing as long as the first objective is energy.
_COVERED = {"alternative machines", "set-ups", "changeovers", "lags", "due dates"}
_COVERED |= {"kept operations", "prices", "carbon"}


class Way(NamedTuple):
    """A mode of an operation. Its cost is its energy, less that of idling for as long."""

    mode: int  # in `Instance.modes`
    machine: int | None  # None if it takes no machine's time
    duration: float
    setup: float
    cost: float


class Task(NamedTuple):
    """An operation. Of a kept one only the end counts: it stands there, and takes no time."""

    job: int
    ways: list[Way]
    earliest: float
    lag: float
    family: str | None
    kept_start: float | None


class TickShop:
    """The tasks, changeovers and due dates of a problem, rounded so that no rule can break.

    Attributes
    ----------
    due
        A (last task, due date, weight) for each job that can add to the objective.
    time, second
        The grids of times, and of the second objective.
    """

    def __init__(self, problem: EnergyJobShop) -> None:
        _refuse_uncovered(problem)
        shop = problem.instance
        self.idle_power, self.idle_from_start = shop.idle_power, problem.idle == "from_start"
        self.counts_tardiness = problem.objectives[1] == "tardiness"
        tasks = [_task(shop, place) for place in shop.places()]
        changeovers = [
            {(c.before, c.after): c.time for c in machine.changeovers if c.time}
            for machine in shop.machines
        ]
        due = list(_due_dates(shop, _horizon(tasks, changeovers))) if self.counts_tardiness else []

        times = [time for task in tasks for time in _times(task)]
        times += [time for table in changeovers for time in table.values()]
        self.time = time = find_grid(np.array(times + [date for _, date, _ in due]))
        weights = find_grid(np.array([weight for _, _, weight in due] or [1.0]))
        self.second = IntegerGrid(time.unit * weights.unit, time.is_exact and weights.is_exact)
        self.tasks = [_in_ticks(task, time) for task in tasks]
        self.changeovers = [{k: time.up(t) for k, t in table.items()} for table in changeovers]
        self.due = [(last, -time.up(-date), weights.up(weight)) for last, date, weight in due]
        self.horizon = int(_horizon(self.tasks, self.changeovers))


def _refuse_uncovered(problem: EnergyJobShop) -> None:
    uncovered = sorted(problem.instance.features - _COVERED)
    if problem.objectives[0] != "energy":
        uncovered.insert(0, f"the objective {problem.objectives[0]}")
    if uncovered:
        raise ValueError(
            f"the exact model does not cover {' or '.join(uncovered)}; "
            f"use MODWWOPlus for {problem.instance.name}"
        )


def _task(shop: Instance, place: Place) -> Task:
    job, index = place
    step, planned = shop.jobs[job].steps[index], shop.planned.get(place)
    ways = []
    for i, (machine, _, duration, energy, setup) in enumerate(shop.modes(*place)):
        cost = energy - shop.idle_power[machine] * duration
        ways.append(Way(i, machine if duration or setup else None, duration, setup, cost))
    lag = step.lag if index + 1 < len(shop.routes[job]) else 0.0
    if planned is not None and planned.is_kept:
        way = ways[planned.mode]
        done = way._replace(duration=0.0, setup=0.0, cost=0.0)
        return Task(job, [done], planned.start + way.duration, lag, step.family, planned.start)
    earliest = max(shop.release[job], shop.kept.now if shop.kept else 0.0)
    return Task(job, _non_dominated(ways), earliest, lag, step.family, None)


def _non_dominated(ways: list[Way]) -> list[Way]:
    """Machine by machine and by rising duration, the ways that cost less than every faster one."""
    rows = [(-1 if way.machine is None else way.machine, way.duration, way.cost) for way in ways]
    order, is_non_dominated = non_dominated_modes(*np.array(rows).T)
    return [ways[i] for i in order[is_non_dominated]]


def _due_dates(shop: Instance, horizon: float) -> Iterator[tuple[int, float, float]]:
    """A date that no schedule reaches is left out: it would only coarsen the grid."""
    last = -1
    for job in shop.jobs:
        last += len(job.steps)
        if job.due is not None and job.due < horizon and job.weight:
            yield last, job.due, job.weight


def _horizon(tasks: Sequence[Task], changeovers: Sequence[dict]) -> float:
    """Time enough for one operation after the other, each in its slowest way."""
    change = max((time for table in changeovers for time in table.values()), default=0)
    slowest = (max(way.duration + way.setup for way in task.ways) + task.lag for task in tasks)
    return max(task.earliest for task in tasks) + sum(slowest) + change * len(tasks)


def _times(task: Task) -> list[float]:
    return [task.earliest, task.lag, *(t for way in task.ways for t in (way.duration, way.setup))]


def _in_ticks(task: Task, grid: IntegerGrid) -> Task:
    ways = [w._replace(duration=grid.up(w.duration), setup=grid.up(w.setup)) for w in task.ways]
    return task._replace(ways=ways, earliest=grid.up(task.earliest), lag=grid.up(task.lag))
