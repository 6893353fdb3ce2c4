"""Finds parts of a shop that no schedule could satisfy together."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pymoo_wwo.shop.calendar import calendar_of
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.kept import Kept, Placement
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.machine import Machine

Place = tuple[int, int]  # a job, and an index in its route


class Mode(NamedTuple):
    """One way to do an operation: a machine at one of its levels."""

    machine: int
    level: int
    duration: float
    energy: float
    setup: float


class Planned(NamedTuple):
    """What an earlier plan had for an operation. `mode` indexes `Instance.modes`."""

    mode: int
    start: float
    is_kept: bool
    placement: Placement
    workers: tuple[int, ...] = ()  # as in an `Assignment`
    setup_workers: tuple[int, ...] = ()


Modes = Callable[[int, int], Sequence[Mode]]


def longest_operations(machines: Sequence[Machine]) -> list[float]:
    """For each machine, the longest operation that it can always find room for."""
    longest = []
    for machine in machines:
        try:
            window = calendar_of(tuple(machine.downtime)).longest_window
        except ShopError as error:
            raise ShopError(f"machine {machine.name}: {error}", *error.parts) from None
        longest.append(float("inf") if machine.pausable else window * (1 + ROUND_OFF / 2))
    return longest


def refuse_misfits(
    jobs: Sequence[Job], machines: Sequence[Machine], modes: Modes, planned: dict[Place, Planned]
) -> None:
    """Refuse an operation that is too long for every window, on each of its machines."""
    longest = longest_operations(machines)
    if min(longest) == float("inf"):
        return
    for j, job in enumerate(jobs):
        for i, step in enumerate(job.steps):
            is_kept = (j, i) in planned and planned[j, i].is_kept
            if not is_kept and all(m.duration > longest[m.machine] for m in modes(j, i)):
                nearest = min(modes(j, i), key=lambda m: m.duration - longest[m.machine])
                raise ShopError(
                    f"job {job.name} operation {step.name or i} fits nowhere: it takes at least "
                    f"{nearest.duration:.10g} on {machines[nearest.machine].name}, which may not "
                    f"pause and keeps stopping after at most {longest[nearest.machine]:.10g}",
                    *step.options,
                )


def match_plan(
    kept: Kept, jobs: Sequence[Job], machines: Sequence[Machine], modes: Modes
) -> dict[Place, Planned]:
    """An earlier plan by operation. What has not started and no longer applies is left out."""
    places = {
        (job.name, str(i) if step.name is None else step.name): (j, i)
        for j, job in enumerate(jobs)
        for i, step in enumerate(job.steps)
    }
    planned: dict[Place, Planned] = {}
    for old in kept.placements:
        name, is_kept = (
            f"job {old.job} operation {old.step}",
            old.start < kept.now * (1 - ROUND_OFF),
        )
        place = places.get((old.job, old.step))
        ways = [(machines[m.machine].name, m.level) for m in modes(*place)] if place else []
        if place in planned:
            raise ShopError(f"the kept schedule has {name} twice", old)
        if place and (old.machine, old.level) in ways:
            planned[place] = Planned(ways.index((old.machine, old.level)), old.start, is_kept, old)
        elif is_kept:
            fault = f"cannot run on {old.machine} at level {old.level}" if place else "is unknown"
            raise ShopError(f"{name} has started in the kept schedule, but {fault}", old)
    for (j, i), entry in planned.items():
        if entry.is_kept and i and not ((j, i - 1) in planned and planned[j, i - 1].is_kept):
            raise ShopError(
                f"job {jobs[j].name} operation {entry.placement.step} has started in the kept "
                "schedule, but the operation before it has not",
                entry.placement,
            )
    return planned
