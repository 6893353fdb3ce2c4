"""A problem in whole ticks, with only the modes that an optimal schedule can need."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pymoo_wwo.exact.grid import IntegerGrid, find_grid
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.shop.checker.bookings import Booking
from pymoo_wwo.shop.checker.duties import heads_for
from pymoo_wwo.shop.checker.usage import resource_periods
from pymoo_wwo.shop.checker.validation import kept_bookings
from pymoo_wwo.shop.crews import Assignment, Need, Needs
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.kept import SETTING_UP
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.modes import non_dominated_modes

# Prices, a carbon series and a site's bill change nothing as long as the first objective is energy.
_COVERED = {"alternative machines", "set-ups", "changeovers", "lags", "due dates", "links"}
_COVERED |= {"workers", "tools", "kept operations", "prices", "carbon", "site"}


class Way(NamedTuple):
    """A mode of an operation. Its cost is its energy, less that of idling for as long."""

    mode: int  # in `Instance.modes`
    option: int
    machine: int | None  # None if it takes no machine's time
    duration: float
    setup: float
    cost: float
    needs: Needs


class Task(NamedTuple):
    """An operation. Of a kept one only the end counts: it stands there, and takes no time."""

    predecessors: tuple[int, ...]
    ways: list[Way]
    earliest: float
    lag: float
    family: str | None
    kept_start: float | None = None
    kept_assignment: Assignment | None = None
    earliest_setup: float = 0.0


class TickShop:
    """The tasks, changeovers, due dates and resources of a problem, rounded on the safe side.

    Attributes
    ----------
    due
        A (last tasks, due date, weight) for each job that can add to the objective.
    frozen, families
        The tasks that come first on their machines, in order, and by machine the family that work
        which has left the shop has set it up for.
    capacity, kept_uses
        Each resource's count, and each (resource, start, end, amount) that a kept operation takes.
    time, second, amount
        The grids of times, of the second objective, and of the amounts of a resource.
    """

    def __init__(self, problem: EnergyJobShop) -> None:
        _refuse_uncovered(problem)
        shop = problem.instance
        self.idle_power, self.idle_from_start = shop.idle_power, problem.idle == "from_start"
        self.counts_tardiness = problem.objectives[1] == "tardiness"
        kept, leaders = kept_bookings(shop), set().union(*shop.predecessors)
        tasks = [
            _task(shop, place, i in leaders, kept.by_place.get(place))
            for i, place in enumerate(shop.places())
        ]
        self.frozen = [shop.number_of(*place) for place in shop.frozen]
        for i, place in zip(self.frozen, shop.frozen, strict=True):
            tasks[i] = _frozen(shop, place, tasks[i])
        left_with = dict(shop.kept.families if shop.kept else ())
        self.families = [left_with.get(name) for name in shop.machine_names]
        uses = resource_periods(shop, kept)
        changeovers = [
            {(c.before, c.after): c.time for c in machine.changeovers if c.time}
            for machine in shop.machines
        ]
        due = list(_due_dates(shop, _horizon(tasks, changeovers))) if self.counts_tardiness else []

        times = [time for task in tasks for time in _times(task)]
        times += [time for table in changeovers for time in table.values()]
        times += [time for use in uses for time in (use.start, use.end)]
        self.time = time = find_grid(np.array(times + [date for _, date, _ in due]))
        weights = find_grid(np.array([weight for _, _, weight in due] or [1.0]))
        self.second = IntegerGrid(time.unit * weights.unit, time.is_exact and weights.is_exact)
        self.tasks = [_in_ticks(task, time) for task in tasks]
        self.changeovers = [{k: time.up(t) for k, t in table.items()} for table in changeovers]
        self.due = [(last, -time.up(-date), weights.up(weight)) for last, date, weight in due]
        self.horizon = int(_horizon(self.tasks, self.changeovers))

        crews = (c for t in tasks for way in t.ways for c in (way.needs.work, way.needs.setup) if c)
        shares = [heads_and_share(crew)[1] for crew in crews] + [use.amount for use in uses]
        self.amount = amount = find_grid(np.array([1.0, *shares]))
        self.capacity = [resource.count * amount.up(1) for resource in shop.resources]
        self.kept_uses = [
            (use.resource, time.up(use.start), time.up(use.end), amount.up(use.amount))
            for use in uses
        ]

    @property
    def is_exact(self) -> bool:
        """Whether nothing was rounded, so that what holds for the ticks holds for the shop."""
        return self.second.is_exact and self.amount.is_exact


def heads_and_share(need: Need) -> tuple[int, float]:
    """How many people make up a crew, and the share of each one's attention that it takes."""
    heads = heads_for(need.size)
    return heads, need.size / heads


def _refuse_uncovered(problem: EnergyJobShop) -> None:
    shop = problem.instance
    uncovered = sorted(shop.features - _COVERED)
    if any(resource.shifts or resource.downtime for resource in shop.resources):
        uncovered.append("workers' shifts and downtime")
    if shop.site is not None and shop.site.power_cap is not None:
        uncovered.append("a power cap")
    if problem.objectives[0] != "energy":
        uncovered.insert(0, f"the objective {problem.objectives[0]}")
    if uncovered:
        raise ValueError(
            f"the exact model does not cover {' or '.join(uncovered)}; "
            f"use MODWWOPlus for {shop.name}"
        )


def _task(shop: Instance, place: Place, is_followed: bool, kept: Booking | None) -> Task:
    step, options = shop.jobs[place[0]].steps[place[1]], shop.mode_options(*place)
    ways = []
    for i, (machine, _, duration, energy, setup) in enumerate(shop.modes(*place)):
        way = Way(i, options[i], None, duration, setup, energy, Needs())
        if duration or setup:
            cost, option = energy - shop.idle_power[machine] * duration, step.options[way.option]
            way = way._replace(machine=machine, cost=cost, needs=shop.needs(option))
        ways.append(way)
    lag = step.lag if is_followed else 0.0
    if kept is not None:
        done = ways[shop.planned[place].mode]
        done = done._replace(duration=0.0, setup=0.0, cost=0.0, needs=Needs())
        crew = kept.assignment
        crew = crew._replace(setup_workers=()) if crew and not kept.setup else crew
        return Task((), [done], kept.end, lag, step.family, kept.start, crew)
    earliest = max(shop.release[place[0]], shop.kept.now if shop.kept else 0.0)
    predecessors = shop.predecessors[shop.number_of(*place)]
    now = shop.kept.now if shop.kept and not shop.kept.early_setups else 0.0
    return Task(predecessors, _non_dominated(ways), earliest, lag, step.family, earliest_setup=now)


def _frozen(shop: Instance, place: Place, task: Task) -> Task:
    """A task that keeps its machine, and perhaps the set-up that has begun there."""
    mode, start, _, placement, *_ = shop.planned[place]
    modes = shop.modes(*place)
    ways = [way for way in task.ways if modes[way.mode].machine == modes[mode].machine]
    if placement.status == SETTING_UP:
        task = task._replace(earliest=max(task.earliest, start), earliest_setup=0.0)
    return task._replace(ways=ways or task.ways)


def _non_dominated(ways: list[Way]) -> list[Way]:
    """Option by option and by rising duration, the ways that cost less than every faster one."""
    rows = [(-1 if way.machine is None else way.option, way.duration, way.cost) for way in ways]
    order, is_non_dominated = non_dominated_modes(*np.array(rows).T)
    return [ways[i] for i in order[is_non_dominated]]


def _due_dates(shop: Instance, horizon: float) -> Iterator[tuple[list[int], float, float]]:
    """A date that no schedule reaches is left out: it would only coarsen the grid."""
    for j, job in enumerate(shop.jobs):
        if job.due is not None and job.due < horizon and job.weight:
            own = {shop.number_of(j, i) for i in range(len(job.steps))}
            yield sorted(own.difference(*(shop.predecessors[i] for i in own))), job.due, job.weight


def _horizon(tasks: Sequence[Task], changeovers: Sequence[dict]) -> float:
    """Time enough for one operation after the other, each in its slowest way."""
    change = max((time for table in changeovers for time in table.values()), default=0)
    slowest = (max(way.duration + way.setup for way in task.ways) + task.lag for task in tasks)
    return max(task.earliest for task in tasks) + sum(slowest) + change * len(tasks)


def _times(task: Task) -> list[float]:
    lengths = (t for way in task.ways for t in (way.duration, way.setup))
    return [task.earliest, task.earliest_setup, task.lag, *lengths]


def _in_ticks(task: Task, grid: IntegerGrid) -> Task:
    ways = [w._replace(duration=grid.up(w.duration), setup=grid.up(w.setup)) for w in task.ways]
    earliest, earliest_setup, lag = map(grid.up, (task.earliest, task.earliest_setup, task.lag))
    return task._replace(ways=ways, earliest=earliest, earliest_setup=earliest_setup, lag=lag)
