"""Checks a schedule against the rules of the shop.

This is the second opinion on the decoder, so it shares no code with it: it reads the instance
rather than the flat tables, and works from start and end times alone.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from pymoo_wwo.shop.instance import Instance

if TYPE_CHECKING:
    from pymoo_wwo.shop.schedule import Operation, Schedule

_TOLERANCE = 1e-10

#: Operations by their job and their index in its route.
Placed = Mapping[tuple[int, int], "Operation"]


def violations(schedule: "Schedule") -> Iterator[str]:
    """Every rule that the schedule breaks, a wrong objective value included."""
    instance, operations = schedule.instance, schedule.operations
    if faults := list(structure_faults(instance, operations)):
        yield from faults
        return
    yield from timing_faults(instance, dict(zip(instance.places(), operations, strict=True)))
    energy, makespan = objectives(instance, operations, schedule.idle)
    # Idle energy is a difference of times, so its round-off grows with the makespan.
    slack = _TOLERANCE * (energy + makespan * sum(instance.idle_power))
    if not abs(schedule.energy - energy) <= slack:
        yield f"the energy is stated as {schedule.energy:.12g}, but the times give {energy:.12g}"
    if not math.isclose(schedule.makespan, makespan, rel_tol=_TOLERANCE):
        yield (
            f"the makespan is stated as {schedule.makespan:.12g}, "
            f"but the times give {makespan:.12g}"
        )


def structure_faults(instance: Instance, operations: Sequence["Operation"]) -> Iterator[str]:
    """Faults that leave a schedule without objective values."""
    if len(operations) != instance.n_operations:
        yield f"the schedule has {len(operations)} operations, the shop {instance.n_operations}"
        return
    for (job, index), operation in zip(instance.places(), operations, strict=True):
        name, machine = instance.describe(job, index), instance.machine_of(job, index)
        if operation.job != job:
            yield f"{name} is missing: its place holds an operation of job {operation.job}"
        elif operation.machine != machine:
            yield f"{name} is not on its machine, {instance.machine_names[machine]}"
        elif operation.level not in range(len(instance.levels(job, index))):
            yield f"{name} has no level {operation.level}"
        elif not (math.isfinite(operation.start) and math.isfinite(operation.end)):
            yield f"{name} has a start or end that is not a finite number"


def objectives(
    instance: Instance, operations: Sequence["Operation"], idle: str
) -> tuple[float, float]:
    """Energy, and makespan: the time at which the last machine finishes."""
    energy = processing_energy(instance, operations) + idle_energy(instance, operations, idle)
    return energy, max((end for *_, start, end in operations if end > start), default=0.0)


def processing_energy(instance: Instance, operations: Sequence["Operation"]) -> float:
    """The energy of each operation at its level, summed."""
    return math.fsum(
        instance.levels(job, index)[operation.level][1]
        for (job, index), operation in zip(instance.places(), operations, strict=True)
    )


def idle_energy(instance: Instance, operations: Sequence["Operation"], idle: str) -> float:
    """The energy of the idle periods, summed."""
    return math.fsum(
        instance.idle_power[machine] * (end - start)
        for machine, start, end in idle_periods(operations, idle)
    )


def idle_periods(operations: Sequence["Operation"], idle: str) -> list[tuple[int, float, float]]:
    """Each (machine, start, end) in which a machine is on and has no work."""
    periods = []
    for machine, queue in _queues(operations).items():
        free = 0.0 if idle == "from_start" else operations[queue[0]].start
        for i in queue:
            if _before(free, operations[i].start):
                periods.append((machine, free, operations[i].start))
            free = max(free, operations[i].end)
    return periods


def timing_faults(instance: Instance, operations: Placed, tolerance: float = 0.0) -> Iterator[str]:
    """Wrong durations, early starts and overlaps, among as many operations as are given."""
    for place in sorted(operations):
        yield from _job_faults(instance, operations, place, tolerance)
    yield from _overlaps(instance, operations, tolerance)


def _job_faults(
    instance: Instance, operations: Placed, place: tuple[int, int], tolerance: float
) -> Iterator[str]:
    job, index = place
    _, _, level, start, end = operations[place]
    name, duration = instance.describe(*place), instance.levels(*place)[level][0]
    if not math.isclose(start + duration, end, rel_tol=_TOLERANCE, abs_tol=tolerance):
        yield (
            f"{name} lasts {end - start:.10g}, but its duration at level "
            f"{instance.level_name(*place, level)} is {duration:.10g}"
        )
    if _before(start, instance.release[job], tolerance):
        yield f"{name} starts at {start:.10g}, before its release at {instance.release[job]:.10g}"
    previous = operations.get((job, index - 1))
    if previous is not None and _before(start, previous.end, tolerance):
        yield (
            f"{name} starts at {start:.10g}, "
            f"before the job's previous operation ends at {previous.end:.10g}"
        )


def _overlaps(instance: Instance, placed: Placed, tolerance: float) -> Iterator[str]:
    """Each operation that starts on a busy machine, with the one that keeps it busy longest."""
    places, operations = list(placed), list(placed.values())
    for machine, queue in _queues(operations).items():
        running = queue[0]
        for i in queue[1:]:
            start, end = operations[i].start, min(operations[i].end, operations[running].end)
            if _before(start, end, tolerance):
                yield (
                    f"{instance.describe(*places[running])} and {instance.describe(*places[i])} "
                    f"overlap on machine {instance.machine_names[machine]} "
                    f"from {start:.10g} to {end:.10g}"
                )
            if operations[i].end > operations[running].end:
                running = i


def _queues(operations: Sequence["Operation"]) -> dict[int, list[int]]:
    """For each machine, the operations that occupy it, by start time."""
    queues = defaultdict(list)
    for i in sorted(range(len(operations)), key=lambda i: operations[i].start):
        if operations[i].end > operations[i].start:
            queues[operations[i].machine].append(i)
    return dict(sorted(queues.items()))


def _before(time: float, other: float, tolerance: float = 0.0) -> bool:
    return time < other and not math.isclose(time, other, rel_tol=_TOLERANCE, abs_tol=tolerance)
