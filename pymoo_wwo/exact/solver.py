"""Least energy under a cap on the second objective, for one cap or a sweep of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from pymoo_wwo.exact import interruptible
from pymoo_wwo.exact.model import ShopModel, Solution
from pymoo_wwo.exact.ticks import TickShop
from pymoo_wwo.problem import EnergyJobShop, decoder_of
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.schedule import Operation, Schedule
from pymoo_wwo.support.options import amount, available_cores, whole_number


@dataclass(frozen=True)
class ExactPoint:
    """The answer for one cap.

    Attributes
    ----------
    cap
        The most makespan, or tardiness, allowed; None for no limit.
    schedule
        The best schedule found, or None.
    proven
        Whether no schedule under the cap uses less energy; with no schedule, that there is none.
    x
        The vector that decodes to the schedule, if one was found. The model may start an operation
        later than the decoder would, which only a problem with waits can say.
    """

    cap: float | None
    schedule: Schedule | None
    proven: bool
    x: np.ndarray | None = field(default=None, repr=False, compare=False)


def least_energy(
    problem: EnergyJobShop,
    cap: float | None = None,
    *,
    seconds: float = 60,
    threads: int | None = None,
    seed: int = 0,
) -> ExactPoint:
    """The least energy with the problem's second objective at most `cap`.

    Shifts, downtime, switching, deterioration, a power cap and any other first objective are
    refused. An overridden `_evaluate` is ignored.
    """
    cap = None if cap is None else amount("cap", cap)
    return _Solver(problem, seconds, threads, seed).least_energy(cap)


def sweep(
    problem: EnergyJobShop,
    caps: Sequence[float] | int | None = None,
    *,
    seconds: float = 10,
    threads: int | None = None,
    seed: int = 0,
) -> list[ExactPoint]:
    """The least energy under each of several caps, by rising cap.

    Parameters
    ----------
    caps
        The caps; or how many to spread from the fastest schedule found to the most frugal; or
        None for every point of the front, which only tiny shops allow.
    seconds
        The time limit of each solve. A count of caps takes one more solve than it has caps.
    """
    solver = _Solver(problem, seconds, threads, seed)
    if caps is None:
        return _whole_front(solver)
    if isinstance(caps, int | np.integer):
        return _spread(solver, whole_number("caps", caps, 2))
    return [solver.least_energy(cap) for cap in sorted(amount("a cap", cap) for cap in caps)]


def _spread(solver: "_Solver", count: int) -> list[ExactPoint]:
    fastest = solver.fastest().schedule
    frugal = solver.least_energy(None)
    if fastest is None or frugal.schedule is None:
        return [frugal]
    least, most = fastest.values[1], frugal.schedule.values[1]
    caps = np.linspace(least, max(least, most), count)[:-1]
    return [*map(solver.least_energy, np.unique(caps).tolist()), frugal]


def _whole_front(solver: "_Solver") -> list[ExactPoint]:
    """Lower the cap to just under each answer in turn."""
    points: list[ExactPoint] = []
    point = solver.least_energy(None)
    while point.schedule is not None:
        energy, second = point.schedule.values
        last = points[-1].schedule if points else None
        if last is not None and energy <= last.energy * (1 + ROUND_OFF):
            points.pop()  # The same energy, in less time.
        points.append(point)
        if second == 0:
            break
        point = solver.least_energy(
            second - max(solver.shop.second.unit / 2, 4 * ROUND_OFF * second)
        )
    return (points if point.proven else [*points, point])[::-1]


class _KnownSchedule(NamedTuple):
    solution: Solution
    schedule: Schedule
    x: np.ndarray | None


class _Solver:
    """Solves one problem under many caps, each time from the best schedule so far that fits."""

    def __init__(
        self, problem: EnergyJobShop, seconds: float, threads: int | None, seed: int
    ) -> None:
        self.problem, self._decoder = problem, decoder_of(problem)
        self.seconds = amount("seconds", seconds, positive=True)
        self.threads = available_cores() if threads is None else whole_number("threads", threads, 1)
        self.seed = whole_number("seed", seed, 0) % 2**31  # CP-SAT's is an int32.
        self.shop = TickShop(problem)
        self._known: list[_KnownSchedule] = []

    def fastest(self) -> ExactPoint:
        model = ShopModel(self.shop, None)
        model.minimise_second()
        return self._best_within(None, self._solve(model))

    def least_energy(self, cap: float | None) -> ExactPoint:
        fitting, ticks = self._within(cap), None
        if cap is not None:
            # Off the grid, a schedule that meets the cap may take more ticks than the cap has.
            ticks = max([self.shop.second.down(cap), *(f.solution.second for f in fitting)])
        model = ShopModel(self.shop, ticks)
        model.minimise_energy()
        if fitting:
            model.hint(fitting[0].solution)
        return self._best_within(cap, self._solve(model))

    def _within(self, cap: float | None) -> list[_KnownSchedule]:
        """The schedules so far that meet a cap, by rising energy; of equals, the latest first."""
        limit = math.inf if cap is None else cap * (1 + ROUND_OFF)
        fitting = (found for found in self._known[::-1] if found.schedule.values[1] <= limit)
        return sorted(fitting, key=lambda found: found.schedule.energy)

    def _best_within(self, cap: float | None, proven: bool) -> ExactPoint:
        for best in self._within(cap):
            return ExactPoint(cap, best.schedule, proven, best.x)
        return ExactPoint(cap, None, proven)

    def _solve(self, model: ShopModel) -> bool:
        """Add what the solver finds to the known schedules, and return whether it has a proof."""
        solver: Any = model.cp.CpSolver()
        solver.parameters.max_time_in_seconds = self.seconds
        solver.parameters.num_workers = self.threads
        solver.parameters.random_seed = self.seed
        status = interruptible.solve(solver, model.model)
        if status == model.cp.MODEL_INVALID:
            raise ValueError(f"CP-SAT cannot take this shop: {model.model.validate():.200}")
        if status in (model.cp.OPTIMAL, model.cp.FEASIBLE):
            self._known.append(self._found(model.solution(solver)))
        return self.shop.is_exact and status in (model.cp.OPTIMAL, model.cp.INFEASIBLE)

    def _found(self, solution: Solution) -> _KnownSchedule:
        problem, shop = self.problem, self.shop
        modes = [task.ways[way].mode for task, way in zip(shop.tasks, solution.ways, strict=True)]
        start = [
            tick * shop.time.unit if task.kept_start is None else task.kept_start
            for task, tick in zip(shop.tasks, solution.start, strict=True)
        ]
        crews = solution.assignments if "workers" in problem.instance.features else []
        schedule = _as_timed(problem, modes, start, crews)
        # Under "from_start" it costs nothing to start everything as early as it can.
        waits = (np.array(start) > 0) & (not shop.idle_from_start)
        x = self._decoder.vector(np.array(modes), np.array(start), waits, crews)
        decoded = problem.decode(x)
        if _is_no_worse(decoded, schedule):
            return _KnownSchedule(solution, decoded, x)
        return _KnownSchedule(solution, schedule, None)


def _is_no_worse(schedule: Schedule, other: Schedule) -> bool:
    """Round-off follows the size of the times, however small the objectives are."""
    shop = other.instance
    scales = other.makespan * np.array([sum(shop.idle_power), max(j.weight for j in shop.jobs)])
    return bool(
        (np.subtract(schedule.values, other.values) <= ROUND_OFF * (other.values + scales)).all()
    )


def _as_timed(
    problem: EnergyJobShop, modes: list[int], starts: list[float], crews: list[Assignment]
) -> Schedule:
    instance, operations = problem.instance, []
    for place, mode, start in zip(instance.places(), modes, starts, strict=True):
        machine, level, duration, _, _ = instance.modes(*place)[mode]
        operations.append(Operation(place[0], machine, level, start, start + duration))
    return Schedule.from_operations(instance, operations, problem.idle, problem.objectives, crews)
