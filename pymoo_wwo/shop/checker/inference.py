"""Finds the assignment behind an operation that is known by its times and its workers' names."""

from collections.abc import Sequence

from pymoo_wwo.shop.checker.bookings import Operation, booking_of
from pymoo_wwo.shop.checker.duties import Duties
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.lookups import Place


def infer_assignment(
    instance: Instance,
    place: Place,
    operation: Operation,
    workers: Sequence[str] = (),
    setup_workers: Sequence[str] = (),
) -> Assignment:
    """The option on the operation's machine that these people may do and its times fit best.

    Where nobody is named and only one can do it, that one does. People who may not do it are
    assigned all the same, for the checker to name. An unknown name raises a `ValueError`.
    """
    step = instance.jobs[place[0]].steps[place[1]]
    machine = instance.machine_names[operation.machine]
    found = instance.assignments_for(step, machine, operation.level, workers, setup_workers)
    if not found:
        raise ValueError(
            f"{instance.describe(*place)} cannot run on {machine} at level {operation.level}"
        )
    if len(found) == 1:
        return found[0]
    duties = Duties(instance)

    def misfit(assignment: Assignment) -> float:
        booking = booking_of(instance, place, operation, assignment)
        hours = duties.of(booking.machine, booking.crew)
        return abs(hours.between(booking.start, booking.end) - booking.duration)

    return min(found, key=misfit)
