"""Checks who does each operation, and that no worker or tool is taken more than it is there."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from pymoo_wwo.shop.checker.bookings import Booking
from pymoo_wwo.shop.checker.faults import Fault, Rules
from pymoo_wwo.shop.checker.hours import Span
from pymoo_wwo.shop.checker.timeline import SETUP
from pymoo_wwo.shop.checker.usage import ResourcePeriod, resource_periods
from pymoo_wwo.shop.crews import Need, heads_for

_MOST_NAMED = 4  # operations in one sentence


class StaffingRules(Rules):
    """The rules for workers and tools."""

    def faults(self) -> Iterator[Fault]:
        """Each that is broken."""
        booked = self._bookings.by_place
        if all(booking.assignment is None for booking in booked.values()):
            if unstaffed := tuple(place for place, b in booked.items() if b.lacks_crew):
                yield Fault("the shop has workers, but the schedule names none", unstaffed)
        else:
            for place, booking in sorted(booked.items()):
                for text in self._crews(booking):
                    yield Fault(f"{self._shop.describe(*place)} {text}", (place,))
        places = self._shop.place_of
        periods = resource_periods(self._shop, self._bookings)
        for resource, own in groupby(periods, lambda period: period.resource):
            reported = set()
            for text, active in self._overloads(resource, list(own)):
                culprits = tuple(places(period.operation) for period in active)
                if culprits not in reported and not all(booked[p].is_recorded for p in culprits):
                    reported.add(culprits)
                    yield Fault(text, culprits)

    def _crews(self, booking: Booking) -> Iterator[str]:
        needs, assignment = booking.needs, booking.assignment
        workers, setters = assignment[1:] if assignment else ((), ())
        if booking.uses_machine and not booking.is_recorded:
            yield from self._crew(workers, needs.work, "work")
        if not booking.setup:
            return
        if not needs.is_set_up_by_crew:
            yield from self._crew(setters, needs.setup, "set-up")
        elif setters and set(setters) != set(workers):
            own = self._names(workers) or "nobody"
            yield f"is set up by {self._names(setters)}, but that is for its own crew ({own})"

    def _crew(self, workers: tuple[int, ...], need: Need | None, task: str) -> Iterator[str]:
        if need is None:
            if workers:
                yield f"has {self._names(workers)} for its {task}, which takes nobody"
            return
        able = self._names(need.candidates, "or")
        if not workers:
            yield f"has nobody for its {task}, which needs {able}"
        elif unable := tuple(worker for worker in workers if worker not in need.candidates):
            yield f"has {self._names(unable)} for its {task}, which needs {able}"
        elif len(workers) not in (1, heads_for(need.size)):
            yield (
                f"has {len(workers)} people ({self._names(workers)}) for its {task}, "
                f"which needs a crew of {need.size:g}"
            )

    def _overloads(
        self, resource: int, periods: Sequence[ResourcePeriod]
    ) -> Iterator[tuple[str, list[ResourcePeriod]]]:
        """Each stretch in which the same periods are active, and take more than there is."""
        active: list[ResourcePeriod] = []
        waiting = list(reversed(periods))
        for start, end in pairwise(sorted({t for p in periods for t in (p.start, p.end)})):
            active = [period for period in active if period.end > start]
            while waiting and waiting[-1].start <= start:
                active.append(waiting.pop())
            if active and (text := self._overload(resource, active, (start, end))):
                yield text, active

    def _overload(self, number: int, active: list[ResourcePeriod], span: Span) -> str | None:
        resource, load = self._shop.resources[number], sum(period.amount for period in active)
        if (heads := heads_for(load)) == 1:
            return None
        spare = f"there {'is' if resource.count == 1 else 'are'} only {resource.count}"
        short = [span]
        if heads <= resource.count:
            spare = "fewer are on duty"
            short = self._duties.of(None, ((number, heads),)).pauses(*span)
        bookings = [self._bookings.by_place[self._shop.place_of(p.operation)] for p in active]
        slack = 2 * max(self._slack(booking, span[1]) for booking in bookings)
        if not (short := [(start, end) for start, end in short if end - start > slack]):
            return None
        takers = [
            "the set-up of " * (period.kind == SETUP) + self._shop.describe(*booking.place)
            for period, booking in zip(active, bookings, strict=True)
        ]
        if len(takers) > _MOST_NAMED:
            takers[_MOST_NAMED - 1 :] = [f"{len(takers) - _MOST_NAMED + 1} more"]
        kind = "tool" if number in self._shop.tools else "worker"
        return (
            f"{' and '.join(takers)} take{'s' * (len(takers) == 1)} {load:g} of {kind} "
            f"{resource.name} {self._span(*short[0])}, but {spare}"
        )
