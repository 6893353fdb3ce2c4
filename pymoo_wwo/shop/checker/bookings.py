"""Operations as their machines see them: in order, each with the set-up that this order needs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pymoo_wwo.shop.checker.duties import Crew, Duties, crew_of
from pymoo_wwo.shop.crews import Assignment, Needs
from pymoo_wwo.shop.freezing import has_begun, is_recorded
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.machine import Machine

#: With any of these features, an operation's time or needs cannot be read off its machine alone.
_BY_OPTION = frozenset(("set-ups", "workers", "tools", "deterioration"))


class Operation(NamedTuple):
    """When, where and how fast one operation runs. Job, machine and level count from 0."""

    job: int
    machine: int
    level: int
    start: float
    end: float


class Booking(NamedTuple):
    """An operation, and what the shop says about it. `setup` includes the `changeover`."""

    start: float
    end: float
    place: Place
    machine: int
    level: int
    duration: float
    energy: float
    setup: float = 0.0
    changeover: float = 0.0
    assignment: Assignment | None = None
    needs: Needs = Needs()
    crew: Crew = ()
    setup_crew: Crew = ()
    is_recorded: bool = False

    @property
    def uses_machine(self) -> bool:
        """An operation that takes no time at all needs no machine."""
        return self.end > self.start or self.duration > 0 or self.setup > 0

    @property
    def lacks_crew(self) -> bool:
        """Whether its work or its set-up needs somebody, and has nobody."""
        lacks_setter = self.setup > 0 and self.needs.setup is not None and not self.setup_crew
        return lacks_setter or (self.needs.work is not None and not self.crew)


@dataclass(frozen=True)
class Bookings:
    """The operations by their place in the shop, and by machine in order of time."""

    by_place: dict[Place, Booking]
    queues: list[list[Booking]]
    duties: Duties

    def setup_start(self, booking: Booking) -> float:
        """When an operation's set-up begins. Without one, that is its start."""
        if not booking.setup:
            return booking.start
        hours = self.duties.of(booking.machine, booking.setup_crew)
        return hours.before(booking.start, booking.setup)


def hosts(instance: Instance, place: Place) -> dict[int, float]:
    """The machines that can do an operation, each with its own set-up."""
    if instance.features.isdisjoint(("alternative machines", "set-ups")):
        return {instance.machine_of(*place): 0.0}
    return {mode.machine: mode.setup for mode in instance.modes(*place)}


def book(
    instance: Instance,
    operations: Mapping[Place, Operation],
    assignments: Mapping[Place, Assignment] | None = None,
) -> Bookings:
    """Book operations, all or some, whose machines, levels, options and workers exist."""
    assigned = (assignments or {}).get
    by_place = {at: booking_of(instance, at, o, assigned(at)) for at, o in operations.items()}
    duties = Duties(instance)
    for place in by_place if "recorded operations" in instance.features else ():
        if is_recorded(instance.planned, place):
            by_place[place] = _as_recorded(by_place[place], duties)
    queues: list[list[Booking]] = [[] for _ in range(instance.n_machines)]
    for booking in sorted(by_place.values()):
        if booking.uses_machine:
            queues[booking.machine].append(booking)
    for machine, queue in zip(instance.machines, queues, strict=True):
        if machine.changeovers:
            queue[:] = _with_changeovers(instance, machine, queue)
            by_place.update((booking.place, booking) for booking in queue)
    return Bookings(by_place, queues, duties)


def _as_recorded(booking: Booking, duties: Duties) -> Booking:
    """It works at its level's power for as long as it is on duty, and has no set-up."""
    worked = duties.of(booking.machine, booking.crew).between(booking.start, booking.end)
    energy = booking.energy * (worked / booking.duration if booking.duration else 1)
    return booking._replace(duration=worked, energy=energy, setup=0.0, is_recorded=True)


def _with_changeovers(
    instance: Instance, machine: Machine, queue: list[Booking]
) -> Iterator[Booking]:
    times: dict[tuple, float] = {(c.before, c.after): c.time for c in machine.changeovers}
    left_with = dict(instance.kept.families).get(machine.name) if instance.kept else None
    family, busy_until = None, 0.0
    for booking in queue:
        if left_with is not None and not has_begun(instance.planned, booking.place):
            family, left_with = left_with, None
        own = instance.jobs[booking.place[0]].steps[booking.place[1]].family
        time = 0.0 if booking.is_recorded else times.get((family, own), 0.0)
        yield booking._replace(setup=booking.setup + time, changeover=time) if time else booking
        if not booking.is_recorded or booking.end > busy_until:
            family, busy_until = own, booking.end


def booking_of(
    instance: Instance, place: Place, operation: Operation, assignment: Assignment | None
) -> Booking:
    """One operation, without a changeover. Unassigned, it has the first option on its machine."""
    _, machine, level, start, end = operation
    if instance.features.isdisjoint(_BY_OPTION):
        return Booking(start, end, place, machine, level, *instance.levels(*place, machine)[level])
    options, name = instance.jobs[place[0]].steps[place[1]].options, instance.machine_names[machine]
    chosen = assignment or Assignment([option.machine for option in options].index(name))
    option = options[chosen.option]
    age = max(start - instance.release[place[0]], 0)
    duration, energy = instance.levels_of(option, age)[level]
    booking = Booking(start, end, place, machine, level, duration, energy, option.setup)
    if not (instance.resources and booking.uses_machine):
        return booking._replace(assignment=assignment)
    needs = instance.needs(option)
    crew = crew_of(chosen.workers, needs.work)
    setup_crew = crew if needs.is_set_up_by_crew else crew_of(chosen.setup_workers, needs.setup)
    return booking._replace(assignment=assignment, needs=needs, crew=crew, setup_crew=setup_crew)
