"""Flattens an instance into a `Plant`."""

import math
from collections.abc import Sequence

import numpy as np

from pymoo_wwo.shop.calendar import FLAT, PiecewiseLinear, bill_of, calendar_of
from pymoo_wwo.shop.conflicts import Mode, longest_operations
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.machine import Switching
from pymoo_wwo.shop.objectives import series_for
from pymoo_wwo.shop.plant.arrays import JOB, MODE, OPERATION, RESOURCE, Plant
from pymoo_wwo.shop.plant.piecewise import PiecewiseTable, pack
from pymoo_wwo.shop.plant.waits import LAST_TICK
from pymoo_wwo.shop.series import Series
from pymoo_wwo.support.records import records


def build_plant(instance: Instance, idle: str, objectives: tuple[str, str]) -> Plant:
    """The plant of an instance under an idle rule and a pair of objectives."""
    series = series_for(instance, objectives[0])
    families, tables, changeover = _changeovers(instance)
    mode, first_mode = _modes(instance)
    operation = _operations(instance, families, first_mode)
    n_resources = max(instance.n_machines, int(mode["resource"].max()) + 1)
    resource, functions = _resources(instance, n_resources, tables, series)
    mode["is_whole"] &= resource["stops"][mode["resource"]]
    by_start = np.lexsort((mode["duration"][first_mode], operation["earliest"]))
    return Plant(
        job=_jobs(instance),
        operation=operation,
        mode=mode,
        resource=resource,
        changeover=changeover,
        kept=by_start[operation["is_kept"][by_start]].astype(np.uint32),
        functions=functions,
        n_machines=instance.n_machines,
        ticks=_ticks(instance, operation, mode, changeover.max(), series),
        idle_from_start=idle == "from_start",
        is_priced=series is not None,
        counts_tardiness=objectives[1] == "tardiness",
    )


def _jobs(instance: Instance) -> np.ndarray:
    stop = np.cumsum([len(route) for route in instance.routes])
    return records(
        JOB,
        instance.n_jobs,
        first=np.append(0, stop[:-1]),
        last=stop - 1,
        due=[math.inf if job.due is None else job.due for job in instance.jobs],
        weight=[0 if job.due is None else job.weight for job in instance.jobs],
    )


def _operations(instance: Instance, families: dict[str, int], first_mode: list[int]) -> np.ndarray:
    now, rows = instance.kept.now if instance.kept else 0.0, []
    for (j, i), first in zip(instance.places(), first_mode, strict=True):
        job, planned = instance.jobs[j], instance.planned.get((j, i))
        step, is_kept = job.steps[i], planned is not None and planned.is_kept
        earliest = planned.start if planned and is_kept else max(job.release, now)
        lag = step.lag if i + 1 < len(job.steps) else 0.0
        family = 0 if step.family is None else families.get(step.family, 0)
        rows.append((j, first, family, is_kept, earliest, lag))
    return np.array(rows, OPERATION)


def _modes(instance: Instance) -> tuple[np.ndarray, list[int]]:
    longest, next_resource = longest_operations(instance.machines), instance.n_machines
    rows: list[tuple[object, ...]] = []
    first_mode = []
    for place in instance.places():
        modes, planned = instance.modes(*place), instance.planned.get(place)
        is_kept = planned is not None and planned.is_kept
        first_mode.append(len(rows))
        usable = [modes[planned.mode]] * len(modes) if planned and is_kept else _fit(modes, longest)
        for machine, level, duration, energy, setup in usable:
            resource = machine if duration or setup else next_resource
            is_whole = not (is_kept or instance.machines[machine].pausable)
            rows.append((resource, machine, level, is_whole, duration, energy, setup))
        next_resource += any(not (mode.duration or mode.setup) for mode in usable)
    return np.array(rows, MODE), first_mode


def _fit(modes: Sequence[Mode], longest: list[float]) -> list[Mode]:
    """For each mode that is too long for its machine's windows, the nearest that is not."""
    fitting = [mode for mode in modes if mode.duration <= longest[mode.machine]]
    if len(fitting) == len(modes):
        return fitting
    return [
        m if m in fitting else min(fitting, key=lambda f: (f.machine != m.machine, -f.duration))
        for m in modes
    ]


def _changeovers(instance: Instance) -> tuple[dict[str, int], list[int], np.ndarray]:
    """The families' numbers, each machine's table, and the tables."""
    used = {step.family for job in instance.jobs for step in job.steps}
    numbers: dict[frozenset, int] = {frozenset(): 0}
    tables = [
        numbers.setdefault(
            frozenset(c for c in machine.changeovers if c.time and {c.before, c.after} <= used),
            len(numbers),
        )
        for machine in instance.machines
    ]
    named = sorted({family for table in numbers for c in table for family in (c.before, c.after)})
    families = {family: i for i, family in enumerate(named, 1)}
    changeover = np.zeros((len(numbers), len(named) + 1, len(named) + 1))
    for table, number in numbers.items():
        for c in table:
            changeover[number, families[c.before], families[c.after]] = c.time
    return families, tables, changeover


def _resources(
    instance: Instance, n_resources: int, tables: list[int], series: Series | None
) -> tuple[np.ndarray, PiecewiseTable]:
    functions: list[PiecewiseLinear] = []
    first_function: dict[tuple[Downtime, ...], int] = {}

    def functions_of(downtime: tuple[Downtime, ...]) -> tuple[int, int, int]:
        if downtime not in first_function:
            first_function[downtime], calendar = len(functions), calendar_of(downtime)
            functions.extend([*calendar, FLAT if series is None else bill_of(series, calendar)])
        return first_function[downtime], first_function[downtime] + 1, first_function[downtime] + 2

    resource = records(RESOURCE, n_resources)
    resource["worked"], resource["when"], resource["bill"] = functions_of(())
    for k, machine in enumerate(instance.machines):
        switching = machine.switching or Switching(0)
        resource[k] = (
            *functions_of(tuple(machine.downtime)),
            tables[k],
            bool(machine.downtime),
            machine.switching is not None,
            instance.idle_power[k],
            *(switching.on_time, switching.on_energy, switching.off_time, switching.off_energy),
        )
    return resource, pack(functions)


def _ticks(
    instance: Instance,
    operation: np.ndarray,
    mode: np.ndarray,
    change: float,
    series: Series | None,
) -> float:
    """The finest grid of 9 x 10^k ticks that reaches any useful wait.

    Stored vectors count in these ticks, so this rule is part of the result format.
    """
    longest = np.maximum.reduceat(mode["duration"] + mode["setup"], operation["first_mode"])
    machines = instance.machines
    on_time = max(machine.switching.on_time if machine.switching else 0 for machine in machines)
    work = np.array([on_time + (longest + change).sum()])
    span = max(calendar_of(tuple(machine.downtime)).when.at(work)[0] for machine in machines)
    span += operation["earliest"].max() + operation["lag"].sum()
    if series is not None:
        span += max(series.times[-1], 0)
    return 9 * 10.0 ** math.floor(math.log10(LAST_TICK / 9 / (2 * span or 1)))
