"""Checks a timetable against the rules of the shop."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pymoo_wwo.shop.checker.bookings import Booking, Bookings, Operation, book, hosts
from pymoo_wwo.shop.checker.hours import hours_of
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.conflicts import Place
from pymoo_wwo.shop.instance import Instance

#: Times that differ by less than this share of their size are equal.
TOLERANCE = 1e-10

#: The same for times that have been through a file. Spreadsheets save about ten digits.
FILE_TOLERANCE = 1e-8


class Fault(NamedTuple):
    """A broken rule, and the operations that break it."""

    text: str
    places: tuple[Place, ...]


def structure_faults(instance: Instance, operations: Sequence[Operation]) -> Iterator[str]:
    """Faults that leave a schedule without objective values."""
    if len(operations) != instance.n_operations:
        yield f"the schedule has {len(operations)} operations, the shop {instance.n_operations}"
        return
    for place, operation in zip(instance.places(), operations, strict=True):
        name, machines = instance.describe(*place), hosts(instance, place)
        if operation.job != place[0]:
            yield f"{name} is missing: its place holds an operation of job {operation.job}"
        elif operation.machine not in machines:
            own = " or ".join(instance.machine_names[machine] for machine in machines)
            yield f"{name} is not on its machine, {own}"
        elif operation.level not in range(len(instance.levels(*place, operation.machine))):
            yield f"{name} has no level {operation.level}"
        elif not (math.isfinite(operation.start) and math.isfinite(operation.end)):
            yield f"{name} has a start or end that is not a finite number"


def timing_faults(
    instance: Instance, bookings: Bookings, tolerance: float = 0.0
) -> Iterator[Fault]:
    """Each broken rule of timing, among as many operations as are booked."""
    rules = _Rules(instance, bookings, tolerance)
    for place, booking in sorted(bookings.by_place.items()):
        for text in rules.of_operation(booking):
            yield Fault(f"{instance.describe(*place)} {text}", (place,))
    for queue in bookings.queues:
        yield from rules.of_machine(queue)


def kept_operations(instance: Instance) -> dict[Place, Operation]:
    """The operations that have started, each with the end that today's tables give it."""
    hours, operations = hours_of(instance.machines), {}
    for place, planned in instance.planned.items():
        if planned.is_kept:
            machine, level, duration, _, _ = instance.modes(*place)[planned.mode]
            end = hours[machine].after(planned.start, duration)
            operations[place] = Operation(place[0], machine, level, planned.start, end)
    return operations


def refuse_contradicted_plan(instance: Instance) -> None:
    """Raise a `ShopError`, with the placements at fault, if what is kept breaks a rule."""
    if instance.kept is not None:
        for text, places in timing_faults(instance, book(instance, kept_operations(instance))):
            culprits = (instance.planned[place].placement for place in places)
            raise ShopError(f"the kept schedule contradicts the shop: {text}", *culprits)


class _Rules:
    def __init__(self, instance: Instance, bookings: Bookings, tolerance: float) -> None:
        self._shop, self._booked, self._tolerance = instance, bookings.by_place, tolerance
        self._hours = hours_of(instance.machines)

    def of_operation(self, booking: Booking) -> Iterator[str]:
        """What is wrong with one operation, as the rest of a sentence about it."""
        yield from self._duration(booking)
        yield from self._arrival(booking)
        if self._shop.machines[booking.machine].downtime and booking.uses_machine:
            yield from self._downtime(booking)
        if self._shop.kept is not None:
            yield from self._keeping(booking, self._shop.kept.now)

    def of_machine(self, queue: Sequence[Booking]) -> Iterator[Fault]:
        """Each operation that finds its machine busy or not yet ready."""
        running = None  # of the earlier operations, the one that ends last
        for booking in queue:
            if running is None:
                yield from self._opening(booking)
            else:
                yield from self._succession(running, booking)
            if running is None or booking.end >= running.end:
                running = booking

    def _duration(self, booking: Booking) -> Iterator[str]:
        start, end, place, machine, level, duration, _, _ = booking
        worked = self._hours[machine].between(start, end)
        if abs(worked - duration) > self._slack(booking, end):
            pauses = " without its pauses" * (worked < end - start - self._slack(booking, end))
            yield (
                f"lasts {self._length(worked)}{pauses}, but its duration at level "
                f"{self._shop.level_name(*place, level, machine)} is {self._length(duration)}"
            )

    def _arrival(self, booking: Booking) -> Iterator[str]:
        (job, index), start = booking.place, booking.start
        release, late_enough = self._shop.release[job], start + self._slack(booking, start)
        if late_enough < release:
            yield f"starts at {self._moment(start)}, before its release at {self._moment(release)}"
        if (previous := self._booked.get((job, index - 1))) is None:
            return
        lag = self._shop.jobs[job].steps[index - 1].lag if "lags" in self._shop.features else 0
        if late_enough < previous.end:
            yield (
                f"starts at {self._moment(start)}, "
                f"before the job's previous operation ends at {self._moment(previous.end)}"
            )
        elif late_enough < previous.end + lag:
            yield (
                f"starts at {self._moment(start)}, but the lag of {self._length(lag)} after the "
                f"job's previous operation lasts until {self._moment(previous.end + lag)}"
            )

    def _downtime(self, booking: Booking) -> Iterator[str]:
        machine, hours = self._shop.machines[booking.machine], self._hours[booking.machine]
        start, end, slack = booking.start, booking.end, self._slack(booking, booking.end)
        if (stop := hours.stop_at(start)) and start + slack < stop[1]:
            yield f"starts at {self._moment(start)}, {self._in_downtime(machine.name, *stop)}"
        elif booking.duration and (stop := hours.stop_at(end)) and stop[0] + slack < end:
            yield f"ends at {self._moment(end)}, {self._in_downtime(machine.name, *stop)}"
        elif not machine.pausable and hours.between(start, end) + 2 * slack < end - start:
            pause = min([end, *(closes for _, closes in hours.spans(start, end))])
            yield (
                f"pauses for downtime at {self._moment(pause)}, "
                f"but machine {machine.name} is not pausable"
            )

    def _keeping(self, booking: Booking, now: float) -> Iterator[str]:
        planned, slack = self._shop.planned.get(booking.place), self._slack(booking, now)
        if planned is None or not planned.is_kept:
            if booking.start + slack < now:
                yield (
                    f"starts at {self._moment(booking.start)}, "
                    f"but is not kept, and it is now {self._moment(now)}"
                )
            return
        machine, level, *_ = self._shop.modes(*booking.place)[planned.mode]
        is_moved = abs(booking.start - planned.start) > slack
        if is_moved or (booking.machine, booking.level) != (machine, level):
            yield (
                f"is kept, so it must start at {self._moment(planned.start)} on machine "
                f"{planned.placement.machine} at level "
                f"{self._shop.level_name(*booking.place, level, machine)}"
            )

    def _opening(self, booking: Booking) -> Iterator[Fault]:
        switching = self._shop.machines[booking.machine].switching
        on_time = switching.on_time if switching else 0.0
        needs = {"switching on": on_time, "its set-up": booking.setup}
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
            own = hosts(self._shop, booking.place)[booking.machine]
            needs = {"the changeover": booking.setup - own, "its set-up": own}
            yield from self._room(booking, previous, needs)

    def _room(
        self, booking: Booking, previous: Booking | None, needs: dict[str, float]
    ) -> Iterator[Fault]:
        room = self._hours[booking.machine].between(previous.end if previous else 0, booking.start)
        needed = sum(needs.values())
        if needed and room + self._slack(booking, booking.start) < needed:
            since = self._shop.describe(*previous.place) if previous else "time 0"
            yield Fault(
                f"{self._shop.describe(*booking.place)} starts at {self._moment(booking.start)}, "
                f"but machine {self._shop.machine_names[booking.machine]} "
                f"needs {self._length(needed)} for "
                f"{' and '.join(what for what, time in needs.items() if time)}, "
                f"and has only {self._length(max(room, 0))} after {since}",
                (previous.place, booking.place) if previous else (booking.place,),
            )

    def _slack(self, booking: Booking, time: float) -> float:
        """The difference that counts as none. A kept start may have been through a file."""
        kept = self._shop.kept
        is_past = kept is not None and booking.start < kept.now
        return max(self._tolerance, abs(time) * (FILE_TOLERANCE if is_past else TOLERANCE))

    def _in_downtime(self, machine: str, start: float, end: float) -> str:
        span = f"from {self._moment(start)} to {self._moment(end)}"
        return f"in the downtime of machine {machine} {span}"

    def _moment(self, time: float) -> str:
        units = self._shop.units
        return units.moment_text(time, exact=True) if units.start else f"{time:.10g}"

    def _length(self, time: float) -> str:
        units = self._shop.units
        return units.time_text(time, exact=True) if units.start else f"{time:.10g}"
