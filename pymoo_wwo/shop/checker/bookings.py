"""Operations as their machines see them: in order, each with the set-up that this order needs."""

from collections.abc import Mapping
from typing import NamedTuple

from pymoo_wwo.shop.conflicts import Place
from pymoo_wwo.shop.instance import Instance


class Operation(NamedTuple):
    """When, where and how fast one operation runs. Job, machine and level count from 0."""

    job: int
    machine: int
    level: int
    start: float
    end: float


class Booking(NamedTuple):
    """An operation, and what the shop says about it. `setup` includes the changeover."""

    start: float
    end: float
    place: Place
    machine: int
    level: int
    duration: float
    energy: float
    setup: float

    @property
    def uses_machine(self) -> bool:
        """An operation that takes no time at all needs no machine."""
        return self.end > self.start or self.duration > 0 or self.setup > 0


class Bookings(NamedTuple):
    """The operations by their place in the shop, and by machine in order of time."""

    by_place: dict[Place, Booking]
    queues: list[list[Booking]]


def hosts(instance: Instance, place: Place) -> dict[int, float]:
    """The machines that can do an operation, each with its own set-up."""
    if instance.features.isdisjoint(("alternative machines", "set-ups")):
        return {instance.machine_of(*place): 0.0}
    return {mode.machine: mode.setup for mode in instance.modes(*place)}


def book(instance: Instance, operations: Mapping[Place, Operation]) -> Bookings:
    """Book operations, all or some, whose machines and levels exist."""
    by_place = {place: _booking(instance, place, o) for place, o in operations.items()}
    queues: list[list[Booking]] = [[] for _ in range(instance.n_machines)]
    for booking in sorted(by_place.values()):
        if booking.uses_machine:
            queues[booking.machine].append(booking)
    for machine, queue in zip(instance.machines, queues, strict=True):
        if changeovers := {(c.before, c.after): c.time for c in machine.changeovers}:
            families = [instance.jobs[job].steps[i].family for job, i in (b.place for b in queue)]
            for i in range(1, len(queue)):
                if time := changeovers.get((families[i - 1], families[i])):  # type: ignore[arg-type]
                    queue[i] = queue[i]._replace(setup=queue[i].setup + time)
                    by_place[queue[i].place] = queue[i]
    return Bookings(by_place, queues)


def _booking(instance: Instance, place: Place, operation: Operation) -> Booking:
    _, machine, level, start, end = operation
    duration, energy = instance.levels(*place, machine)[level]
    setup = 0.0
    if "set-ups" in instance.features:
        options, name = (
            instance.jobs[place[0]].steps[place[1]].options,
            instance.machine_names[machine],
        )
        setup = next(option.setup for option in options if option.machine == name)
    return Booking(start, end, place, machine, level, duration, energy, setup)
