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
from pymoo_wwo.shop.plant.arrays import (
    BEGUN,
    JOB,
    MODE,
    OPEN,
    OPERATION,
    RECORDED,
    RESOURCE,
    Plant,
    SiteTable,
)
from pymoo_wwo.shop.plant.changeovers import Changeovers, changeovers_of
from pymoo_wwo.shop.plant.deterioration import growth_of
from pymoo_wwo.shop.plant.keeping import Fixture, Haste, fixtures, queued, recorded_mode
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


def build_plant(
    instance: Instance, idle: str, objectives: tuple[str, str], haste: Haste = Haste.AS_PLANNED
) -> Plant:
    """The plant of an instance under an idle rule and a pair of objectives."""
    series = series_for(instance, objectives[0])
    kept = fixtures(instance, not _may_wait(instance, idle, objectives[0]), haste)
    in_queue = queued(instance, kept)
    changeovers = changeovers_of(instance, in_queue)
    functions = FunctionList(series)
    teams = None if instance.features.isdisjoint(STAFFED) else Teams(instance, functions)
    mode, first_mode = _modes(instance, teams, kept, in_queue)
    n_resources = max(instance.n_machines, int(mode["resource"].max()) + 1)
    branch, links = branches_and_links(instance, instance.n_operations + n_resources + 1)
    operation = _operations(instance, kept, changeovers.of_operation, first_mode, branch)
    resource = _resources(instance, mode, n_resources, changeovers, functions)
    staff = teams.staff() if teams else None
    if staff is None:
        mode["is_whole"] &= resource["stops"][mode["resource"]]
    site = None
    if is_metered(instance, objectives[0]):
        site = site_table(instance, objectives[0], resource[np.unique(mode["resource"])])
    ticks = _ticks(instance, operation, mode, changeovers.times.max(), series, site)
    if site is not None:
        work = np.minimum.reduceat(mode["duration"], first_mode).sum() / instance.n_machines
        shortest = max(work, operation["earliest"].max())
        site = with_room_for(site, shortest, 2 * LAST_TICK / ticks, len(operation))
    return Plant(
        job=_jobs(instance, operation),
        operation=operation,
        mode=mode,
        resource=resource,
        changeover=changeovers.times,
        kept=np.array([instance.number_of(*place) for place in kept], np.uint32),
        functions=functions.packed(),
        n_machines=instance.n_machines,
        ticks=ticks,
        idle_from_start=idle == "from_start",
        is_priced=series is not None,
        counts_tardiness=objectives[1] == "tardiness",
        has_pins=bool(instance.pinned),
        first_of_branch=np.unique(branch, return_index=True)[1].astype(np.uint32),
        links=links,
        staff=staff,
        deterioration=growth_of(instance, first_mode, staff),
        site=site,
    )


def _may_wait(instance: Instance, idle: str, objective: str) -> bool:
    """Whether a plan may have had a reason to start an operation later than its queue allows."""
    has_reason = not instance.features.isdisjoint((*STAFFED, "switching", "site"))
    return has_reason or objective != "energy" or idle != "from_start"


def _jobs(instance: Instance, operation: np.ndarray) -> np.ndarray:
    stop = np.cumsum([len(route) for route in instance.routes])
    return records(
        JOB,
        instance.n_jobs,
        first=np.append(0, stop[:-1]),
        last=stop - 1,
        recorded=np.maximum.reduceat(operation["end"], np.append(0, stop[:-1])),
        due=[math.inf if job.due is None else job.due for job in instance.jobs],
        weight=[0 if job.due is None else job.weight for job in instance.jobs],
    )


def _operations(
    instance: Instance,
    kept: dict[Place, Fixture],
    families: list[int],
    first_mode: list[int],
    branch: np.ndarray,
) -> np.ndarray:
    now = instance.kept.now if instance.kept else 0.0
    rows: list[tuple[object, ...]] = []
    leaders = set().union(*instance.predecessors) if instance.links else None
    for (j, i), first, family in zip(instance.places(), first_mode, families, strict=True):
        job = instance.jobs[j]
        hold, _, earliest = kept.get((j, i), (OPEN, 0, max(job.release, now)))
        end = instance.planned[j, i].placement.end if hold == RECORDED else 0.0
        is_followed = i + 1 < len(job.steps) if leaders is None else len(rows) in leaders
        lag = job.steps[i].lag * is_followed
        rows.append((j, 0, first, family, hold != OPEN, hold, earliest, lag, end))
    operation = np.array(rows, OPERATION)
    operation["branch"] = branch
    return operation


def _modes(
    instance: Instance, teams: Teams | None, kept: dict[Place, Fixture], in_queue: dict[Place, int]
) -> tuple[np.ndarray, list[int]]:
    longest, next_resource = longest_operations(instance.machines), instance.n_machines
    rows: list[tuple[object, ...]] = []
    first_mode = []
    for place in instance.places():
        modes, (hold, number, _) = list(instance.modes(*place)), kept.get(place, (OPEN, 0, 0.0))
        first_mode.append(len(rows))
        usable = list(range(len(modes)))
        if hold < BEGUN:
            room = teams.longest(place, modes) if teams else [longest[m.machine] for m in modes]
            usable = _usable(instance, place, modes, room)
        if hold != OPEN:
            usable = [usable[number]] * len(modes)
        if teams:
            teams.add(place, modes, usable, hold != OPEN)
        if hold == RECORDED:
            modes[number] = recorded_mode(instance, place)
        has_own_resource = False
        for index in usable:
            machine, level, duration, energy, setup = modes[index]
            is_queued = place in in_queue if hold == RECORDED else bool(duration or setup)
            has_own_resource |= not is_queued
            resource = machine if is_queued else next_resource
            is_whole = not (hold >= BEGUN or instance.machines[machine].pausable)
            rows.append((resource, machine, level, is_whole, duration, energy, setup))
        next_resource += has_own_resource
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


def _resources(
    instance: Instance,
    mode: np.ndarray,
    n_resources: int,
    changeovers: Changeovers,
    functions: FunctionList,
) -> np.ndarray:
    resource = records(RESOURCE, n_resources)
    resource["worked"], resource["when"], resource["bill"] = functions.of_machine(())
    now = instance.kept.now if instance.kept and not instance.kept.early_setups else 0.0
    for k, machine in enumerate(instance.machines):
        switching = machine.switching or Switching(0)
        worked = calendar_of(tuple(machine.downtime)).worked.at(np.array([now]))[0]
        resource[k] = (
            *functions.of_machine(tuple(machine.downtime)),
            changeovers.table[k],
            changeovers.of_machine[k],
            bool(machine.downtime),
            machine.switching is not None,
            max(switching.on_time, worked),
            instance.idle_power[k],
            *(switching.on_time, switching.on_energy, switching.off_time, switching.off_energy),
        )
    # What is recorded within another operation pauses with its machine, but never idles.
    beside = mode[(mode["resource"] >= instance.n_machines) & (mode["duration"] > 0)]
    for name in ("worked", "when", "bill", "stops"):
        resource[name][beside["resource"]] = resource[name][beside["machine"]]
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
