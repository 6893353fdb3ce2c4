"""Flattens an instance into a `Plant`."""

import math
from collections.abc import Sequence

import numpy as np

from pymoo_wwo.shop.calendar import calendar_of
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.conflicts import longest_operations
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.lookups import Mode, Place
from pymoo_wwo.shop.machine import Switching
from pymoo_wwo.shop.objectives import series_for
from pymoo_wwo.shop.plant.arrays import JOB, MODE, OPERATION, RESOURCE, Plant, SiteTable
from pymoo_wwo.shop.plant.deterioration import growth_of
from pymoo_wwo.shop.plant.linking import branches_and_links
from pymoo_wwo.shop.plant.piecewise import FunctionList
from pymoo_wwo.shop.plant.site_table import is_metered, site_table, with_room_for
from pymoo_wwo.shop.plant.teams import Teams
from pymoo_wwo.shop.plant.waits import LAST_TICK
from pymoo_wwo.shop.series import Series
from pymoo_wwo.support.records import records

#: The features that need a `Staff`.
STAFFED = "workers", "tools", "deterioration"

_FOR_SHIFTS = 10  # Work may take this many times as long where it waits for people to come.


def build_plant(instance: Instance, idle: str, objectives: tuple[str, str]) -> Plant:
    """The plant of an instance under an idle rule and a pair of objectives."""
    series = series_for(instance, objectives[0])
    families, tables, changeover = _changeovers(instance)
    functions = FunctionList(series)
    teams = None if instance.features.isdisjoint(STAFFED) else Teams(instance, functions)
    mode, first_mode = _modes(instance, teams)
    n_resources = max(instance.n_machines, int(mode["resource"].max()) + 1)
    branch, links = branches_and_links(instance, instance.n_operations + n_resources + 1)
    operation = _operations(instance, families, first_mode, branch)
    resource = _resources(instance, n_resources, tables, functions)
    staff = teams.staff() if teams else None
    if staff is None:
        mode["is_whole"] &= resource["stops"][mode["resource"]]
    by_start = np.lexsort((mode["duration"][first_mode], operation["earliest"]))
    site = None
    if is_metered(instance, objectives[0]):
        idle_power = resource["idle_power"][np.unique(mode["resource"])].sum()
        site = site_table(instance, objectives[0], float(idle_power))
    ticks = _ticks(instance, operation, mode, changeover.max(), series, site)
    if site is not None:
        work = np.minimum.reduceat(mode["duration"], first_mode).sum() / instance.n_machines
        shortest = max(work, operation["earliest"].max())
        site = with_room_for(site, shortest, 2 * LAST_TICK / ticks, len(operation))
    return Plant(
        job=_jobs(instance),
        operation=operation,
        mode=mode,
        resource=resource,
        changeover=changeover,
        kept=by_start[operation["is_kept"][by_start]].astype(np.uint32),
        functions=functions.packed(),
        n_machines=instance.n_machines,
        ticks=ticks,
        idle_from_start=idle == "from_start",
        is_priced=series is not None,
        counts_tardiness=objectives[1] == "tardiness",
        first_of_branch=np.unique(branch, return_index=True)[1].astype(np.uint32),
        links=links,
        staff=staff,
        deterioration=growth_of(instance, first_mode, staff),
        site=site,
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


def _operations(
    instance: Instance, families: dict[str, int], first_mode: list[int], branch: np.ndarray
) -> np.ndarray:
    now, rows = instance.kept.now if instance.kept else 0.0, []
    leaders = set().union(*instance.predecessors) if instance.links else None
    for (j, i), first in zip(instance.places(), first_mode, strict=True):
        job, planned = instance.jobs[j], instance.planned.get((j, i))
        step, is_kept = job.steps[i], planned is not None and planned.is_kept
        earliest = planned.start if planned and is_kept else max(job.release, now)
        is_followed = i + 1 < len(job.steps) if leaders is None else len(rows) in leaders
        family = 0 if step.family is None else families.get(step.family, 0)
        rows.append((j, 0, first, family, is_kept, earliest, step.lag * is_followed))
    operation = np.array(rows, OPERATION)
    operation["branch"] = branch
    return operation


def _modes(instance: Instance, teams: Teams | None) -> tuple[np.ndarray, list[int]]:
    longest, next_resource = longest_operations(instance.machines), instance.n_machines
    rows: list[tuple[object, ...]] = []
    first_mode = []
    for place in instance.places():
        modes, planned = instance.modes(*place), instance.planned.get(place)
        is_kept = planned is not None and planned.is_kept
        first_mode.append(len(rows))
        if planned and is_kept:
            usable = [planned.mode] * len(modes)
        else:
            room = teams.longest(place, modes) if teams else [longest[m.machine] for m in modes]
            usable = _usable(instance, place, modes, room)
        if teams:
            teams.add(place, modes, usable)
        takes_no_time = False
        for index in usable:
            machine, level, duration, energy, setup = modes[index]
            takes_no_time |= not (duration or setup)
            resource = machine if duration or setup else next_resource
            is_whole = not (is_kept or instance.machines[machine].pausable)
            rows.append((resource, machine, level, is_whole, duration, energy, setup))
        next_resource += takes_no_time
    return np.array(rows, MODE), first_mode


def _usable(
    instance: Instance, place: Place, modes: Sequence[Mode], room: list[float]
) -> list[int]:
    """Each mode's number or, if it is too long for its `room`, that of the nearest that is not."""
    fitting = [i for i, mode in enumerate(modes) if mode.duration <= room[i]]
    if len(fitting) == len(modes):
        return fitting
    if not fitting:
        raise ShopError(
            f"no crew was found for {instance.describe(*place)} that is on duty with its machine",
            *instance.jobs[place[0]].steps[place[1]].options,
        )

    def nearest(mode: Mode) -> int:
        return min(fitting, key=lambda i: (modes[i].machine != mode.machine, -modes[i].duration))

    return [i if i in fitting else nearest(mode) for i, mode in enumerate(modes)]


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
    instance: Instance, n_resources: int, tables: list[int], functions: FunctionList
) -> np.ndarray:
    resource = records(RESOURCE, n_resources)
    resource["worked"], resource["when"], resource["bill"] = functions.of_machine(())
    for k, machine in enumerate(instance.machines):
        switching = machine.switching or Switching(0)
        resource[k] = (
            *functions.of_machine(tuple(machine.downtime)),
            tables[k],
            bool(machine.downtime),
            machine.switching is not None,
            instance.idle_power[k],
            *(switching.on_time, switching.on_energy, switching.off_time, switching.off_energy),
        )
    return resource


def _ticks(
    instance: Instance,
    operation: np.ndarray,
    mode: np.ndarray,
    change: float,
    series: Series | None,
    site: SiteTable | None,
) -> float:
    """The finest grid of 9 x 10^k ticks that reaches any useful wait.

    Stored vectors count in these ticks, so this rule is part of the result format.
    """
    longest = np.maximum.reduceat(mode["duration"] + mode["setup"], operation["first_mode"])
    machines = instance.machines
    on_time = max(machine.switching.on_time if machine.switching else 0 for machine in machines)
    work = np.array([on_time + (longest + change).sum()])
    span = max(calendar_of(tuple(machine.downtime)).when.at(work)[0] for machine in machines)
    if any(resource.shifts or resource.downtime for resource in instance.resources):
        span *= _FOR_SHIFTS
    span += operation["earliest"].max() + operation["lag"].sum()
    if series is not None:
        span += max(series.times[-1], 0)
    if site is not None:
        span += len(site.terms) * site.meter
    return 9 * 10.0 ** math.floor(math.log10(LAST_TICK / 9 / (2 * span or 1)))
