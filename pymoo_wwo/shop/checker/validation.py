"""Checks a timetable against the rules of the shop."""

import math
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from pymoo_wwo.shop.checker.bookings import Booking, Bookings, Operation, book, booking_of, hosts
from pymoo_wwo.shop.checker.duties import Crew, Duties
from pymoo_wwo.shop.checker.faults import FILE_TOLERANCE, TOLERANCE, Fault, Rules
from pymoo_wwo.shop.checker.hours import Hours
from pymoo_wwo.shop.checker.keeping import KeepingRules
from pymoo_wwo.shop.checker.staffing import StaffingRules
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.lookups import Place

__all__ = [
    "FILE_TOLERANCE",
    "TOLERANCE",
    "kept_bookings",
    "refuse_contradicted_plan",
    "structure_faults",
    "timing_faults",
]


def structure_faults(
    instance: Instance, operations: Sequence[Operation], assignments: Sequence[Assignment] = ()
) -> Iterator[str]:
    """Faults that leave a schedule without objective values."""
    if len(operations) != instance.n_operations:
        yield f"the schedule has {len(operations)} operations, the shop {instance.n_operations}"
        return
    if assignments and len(assignments) != len(operations):
        yield f"the schedule has {len(operations)} operations, but {len(assignments)} assignments"
        return
    for place, operation, assignment in zip_longest(instance.places(), operations, assignments):
        name, machines = instance.describe(*place), hosts(instance, place)
        if operation.job != place[0]:
            yield f"{name} is missing: its place holds an operation of job {operation.job}"
        elif operation.machine not in machines:
            own = " or ".join(instance.machine_names[machine] for machine in machines)
            yield f"{name} is not on its machine, {own}"
        elif assignment and (fault := _misassigned(instance, place, operation, assignment)):
            yield f"{name} {fault}"
        elif operation.level not in range(_n_levels(instance, place, operation, assignment)):
            yield f"{name} has no level {operation.level}"
        elif not (math.isfinite(operation.start) and math.isfinite(operation.end)):
            yield f"{name} has a start or end that is not a finite number"


def _misassigned(
    instance: Instance, place: Place, operation: Operation, assignment: Assignment
) -> str | None:
    options = instance.jobs[place[0]].steps[place[1]].options
    machine = instance.machine_names[operation.machine]
    if assignment.option not in range(len(options)):
        return f"has no option {assignment.option}"
    if options[assignment.option].machine != machine:
        return f"is on machine {machine}, but its option {assignment.option} is not"
    for worker in (*assignment.workers, *assignment.setup_workers):
        if worker not in range(len(instance.resources)):
            return f"has worker number {worker}, whom the shop lacks"
    return None


def _n_levels(
    instance: Instance, place: Place, operation: Operation, assignment: Assignment | None
) -> int:
    if assignment is None:
        return len(instance.levels(*place, operation.machine))
    return len(instance.levels_of(instance.jobs[place[0]].steps[place[1]].options[assignment[0]]))


def timing_faults(
    instance: Instance, bookings: Bookings, tolerance: float = 0.0
) -> Iterator[Fault]:
    """Each broken rule of timing, among as many operations as are booked."""
    rules = _TimingRules(instance, bookings, tolerance)
    for place, booking in sorted(bookings.by_place.items()):
        for text in () if booking.is_recorded else rules.of_operation(booking):
            yield Fault(f"{instance.describe(*place)} {text}", (place,))
    for queue in bookings.queues:
        yield from rules.of_machine(queue)
    if instance.kept is not None:
        yield from KeepingRules(instance, bookings, tolerance).faults(instance.kept)
    if instance.resources:
        yield from StaffingRules(instance, bookings, tolerance).faults()


def kept_bookings(instance: Instance) -> Bookings:
    """The operations that have started, each with its recorded end or that of today's tables."""
    duties, operations, assignments = Duties(instance), {}, {}
    for place, planned in instance.planned.items():
        if planned.is_kept:
            machine, level, *_ = instance.modes(*place)[planned.mode]
            option = instance.mode_options(*place)[planned.mode]
            assignments[place] = Assignment(option, planned.workers, planned.setup_workers)
            begun = Operation(place[0], machine, level, planned.start, planned.start)
            booking = booking_of(instance, place, begun, assignments[place])
            if (end := planned.placement.end) is None:
                end = duties.of(machine, booking.crew).after(planned.start, booking.duration)
            if end == math.inf:
                raise ShopError(
                    f"{instance.describe(*place)} has started in the kept schedule, but its crew "
                    "and its machine are never on duty together for long enough to end it",
                    planned.placement,
                )
            operations[place] = begun._replace(end=end)
    return book(instance, operations, assignments)


def refuse_contradicted_plan(instance: Instance) -> None:
    """Raise a `ShopError`, with the placements at fault, if what is kept breaks a rule."""
    if "progress" in instance.features:
        raise ShopError(
            f"{instance.name} reports progress, so say for what time to plan: "
            "give --now, or in Python use keep_schedule"
        )
    if instance.kept is not None:
        for text, places in timing_faults(instance, kept_bookings(instance)):
            culprits = (instance.planned[place].placement for place in places)
            raise ShopError(f"the kept schedule contradicts the shop: {text}", *culprits)


class _TimingRules(Rules):
    def of_operation(self, booking: Booking) -> Iterator[str]:
        """What is wrong with one operation, as the rest of a sentence about it."""
        if not (self._shop.resources and booking.lacks_crew):
            yield from self._duration(booking)
        yield from self._arrival(booking)
        if booking.uses_machine and (booking.crew or self._shop.machines[booking.machine].downtime):
            yield from self._downtime(booking)

    def of_machine(self, queue: Sequence[Booking]) -> Iterator[Fault]:
        """Each operation that finds its machine busy or not yet ready."""
        running = None  # of the earlier operations, the one that ends last
        for booking in queue:
            if booking.is_recorded:
                if running is not None and not running.is_recorded:
                    yield from self._succession(running, booking)
            elif running is None:
                yield from self._opening(booking)
            else:
                yield from self._succession(running, booking)
            if running is None or booking.end >= running.end:
                running = booking

    def _duration(self, booking: Booking) -> Iterator[str]:
        start, end, place, machine, level, duration, *_ = booking
        worked = self._duties.of(machine, booking.crew).between(start, end)
        if abs(worked - duration) > self._slack(booking, end):
            pauses = " without its pauses" * (worked < end - start - self._slack(booking, end))
            yield (
                f"lasts {self._length(worked)}{pauses}, but its duration{self._with(booking.crew)} "
                f"at level {self._shop.level_name(*place, level, machine)} "
                f"is {self._length(duration)}"
            )

    def _arrival(self, booking: Booking) -> Iterator[str]:
        shop, start = self._shop, booking.start
        release, late_enough = shop.release[booking.place[0]], start + self._slack(booking, start)
        if late_enough < release:
            yield f"starts at {self._moment(start)}, before its release at {self._moment(release)}"
        for job, index in shop.places_before(*booking.place):
            if (previous := self._bookings.by_place.get((job, index))) is None:
                continue
            lag = shop.jobs[job].steps[index].lag if "lags" in shop.features else 0
            if late_enough >= previous.end + lag:
                continue
            name = "the job's previous operation"
            if shop.links:
                name = f"its predecessor, {shop.describe(job, index)},"
            if late_enough < previous.end:
                fault = f"before {name} ends at {self._moment(previous.end)}"
            else:
                until = self._moment(previous.end + lag)
                fault = f"but the lag of {self._length(lag)} after {name} lasts until {until}"
            yield f"starts at {self._moment(start)}, {fault}"

    def _downtime(self, booking: Booking) -> Iterator[str]:
        machine = self._shop.machines[booking.machine]
        start, end, slack = booking.start, booking.end, self._slack(booking, booking.end)
        for hours, absence, cause in self._parties(booking):
            if (stop := hours.stop_at(start)) and start + slack < stop[1]:
                yield f"starts at {self._moment(start)}, {absence} {self._span(*stop)}"
            elif booking.duration and (stop := hours.stop_at(end)) and stop[0] + slack < end:
                yield f"ends at {self._moment(end)}, {absence} {self._span(*stop)}"
            elif not machine.pausable and hours.between(start, end) + 2 * slack < end - start:
                pause = min([end, *(closes for _, closes in hours.spans(start, end))])
                yield (
                    f"pauses for {cause} at {self._moment(pause)}, "
                    f"but machine {machine.name} is not pausable"
                )

    def _parties(self, booking: Booking) -> Iterator[tuple[Hours, str, str]]:
        """The hours of the machine and of each worker, and two ways to say that they are over."""
        name = self._shop.machine_names[booking.machine]
        yield self._duties.of(booking.machine), f"in the downtime of machine {name}", "downtime"
        for worker, amount in booking.crew:
            name = self._shop.resources[worker].name
            state = "is off duty" if amount <= 1 else f"has fewer than {amount:g} on duty"
            yield self._duties.of(None, ((worker, amount),)), f"while {name} {state}", name

    def _opening(self, booking: Booking) -> Iterator[Fault]:
        switching = self._shop.machines[booking.machine].switching
        on_time = switching.on_time if switching else 0.0
        needs = {"switching on": on_time, "its set-up": booking.setup}
        if booking.setup and booking.setup_crew:  # Switching needs nobody.
            yield from self._room(booking, None, {"its set-up": needs.pop("its set-up")}, on_time)
        else:
            yield from self._room(booking, None, needs)

    def _succession(self, previous: Booking, booking: Booking) -> Iterator[Fault]:
        start, describe = booking.start, self._shop.describe
        if start + self._slack(booking, start) < previous.end:
            yield Fault(
                f"{describe(*previous.place)} and {describe(*booking.place)} overlap on machine "
                f"{self._shop.machine_names[booking.machine]} "
                f"from {self._moment(start)} to {self._moment(min(booking.end, previous.end))}",
                (previous.place, booking.place),
            )
        elif booking.setup:
            own = booking.setup - booking.changeover
            needs = {"the changeover": booking.changeover, "its set-up": own}
            yield from self._room(booking, previous, needs)

    def _room(
        self,
        booking: Booking,
        previous: Booking | None,
        needs: dict[str, float],
        on_time: float = 0,
    ) -> Iterator[Fault]:
        """A fault if `needs` do not fit after the previous operation, or else after `on_time`."""
        crew = booking.setup_crew if booking.setup else ()
        free = previous.end if previous else self._duties.of(booking.machine).after(0, on_time)
        room = self._duties.of(booking.machine, crew).between(free, booking.start)
        needed = sum(needs.values())
        if needed and room + self._slack(booking, booking.start) < needed:
            since = "switching on" if on_time else "time 0"
            since = self._shop.describe(*previous.place) if previous else since
            yield Fault(
                f"{self._shop.describe(*booking.place)} starts at {self._moment(booking.start)}, "
                f"but machine {self._shop.machine_names[booking.machine]} "
                f"needs {self._length(needed)}{self._with(crew)} for "
                f"{' and '.join(what for what, time in needs.items() if time)}, "
                f"and has only {self._length(max(room, 0))} after {since}",
                (previous.place, booking.place) if previous else (booking.place,),
            )

    def _with(self, crew: Crew) -> str:
        return f" with {self._names(tuple(worker for worker, _ in crew))}" if crew else ""
