"""When each worker and tool is taken, and how busy they and the machines are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pymoo_wwo.shop.checker.bookings import Booking, Bookings
from pymoo_wwo.shop.checker.hours import Span
from pymoo_wwo.shop.checker.timeline import SETUP, WORK, makespan
from pymoo_wwo.shop.instance import Instance


class ResourcePeriod(NamedTuple):
    """A stretch in which an operation takes an `amount` of a worker or a tool.

    Attributes
    ----------
    resource, operation
        Positions in `Instance.resources` and in `Schedule.operations`.
    kind
        ``"work"`` or ``"setup"``.
    """

    resource: int
    kind: str
    start: float
    end: float
    amount: float
    operation: int


class Utilisation(NamedTuple):
    """For how long something works or is set up, and for how long it is on duty by the makespan.

    Attributes
    ----------
    kind
        ``"machine"``, ``"worker"`` or ``"tool"``.
    number
        Its position in `Instance.machines` or `Instance.resources`.
    busy, on_duty
        For a pool, summed over its members.
    """

    kind: str
    number: int
    name: str
    busy: float
    on_duty: float

    @property
    def share(self) -> float:
        """`busy` over `on_duty`."""
        return self.busy / self.on_duty if self.on_duty else 0.0


def resource_periods(instance: Instance, bookings: Bookings) -> list[ResourcePeriod]:
    """By resource and then by time. Workers are free during a pause, while tools are not."""
    if not instance.resources:
        return []
    return sorted(
        (
            ResourcePeriod(resource, kind, start, end, amount, instance.number_of(*booking.place))
            for booking in bookings.by_place.values()
            for resource, amount, kind, spans in _takings(booking, bookings)
            for start, end in spans
            if end > start
        ),
        key=lambda period: (period.resource, period.start, period.end),
    )


def utilisation(
    instance: Instance, bookings: Bookings, periods: Iterable[ResourcePeriod]
) -> list[Utilisation]:
    """Of each machine, and then of each resource."""
    until, duties = makespan(bookings), bookings.duties
    rows = []
    for number, queue in enumerate(bookings.queues):
        busy = sum(booking.duration + booking.setup for booking in queue)
        on_duty = duties.of(number).between(0, until)
        rows.append(Utilisation("machine", number, instance.machine_names[number], busy, on_duty))
    taken: dict[int, float] = defaultdict(float)
    for period in periods:
        taken[period.resource] += period.amount * (period.end - period.start)
    for number, resource in enumerate(instance.resources):
        kind = "tool" if number in instance.tools else "worker"
        on_duty = sum((end - start) * n for start, end, n in duties.on_duty(number, until))
        rows.append(Utilisation(kind, number, resource.name, taken[number], on_duty))
    return rows


def _takings(booking: Booking, bookings: Bookings) -> Iterator[tuple[int, float, str, list[Span]]]:
    begin = bookings.setup_start(booking)
    for kind, crew, start, end in (
        (SETUP, booking.setup_crew, begin, booking.start),
        (WORK, booking.crew, booking.start, booking.end),
    ):
        spans = bookings.duties.of(booking.machine, crew).spans(start, end) if crew else []
        yield from ((worker, amount, kind, spans) for worker, amount in crew)
        yield from ((tool, 1.0, kind, [(start, end)]) for tool in booking.needs.tools)
