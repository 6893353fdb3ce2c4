"""What each machine does from one moment to the next, and the energy that it takes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pymoo_wwo.shop.checker.bookings import Booking, Bookings
from pymoo_wwo.shop.checker.duties import Crew
from pymoo_wwo.shop.checker.hours import Span
from pymoo_wwo.shop.checker.tariff import tariff_of
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.machine import Switching
from pymoo_wwo.shop.series import Series

WORK, SETUP, IDLE = "work", "setup", "idle"
SWITCHING_ON, SWITCHING_OFF, OFF = "switching on", "switching off", "off"

_TOLERANCE = 1e-10


class Stint(NamedTuple):
    """One thing that a machine does. Its energy is spread evenly over `spans`.

    What takes no time has one span of no length.
    """

    machine: int
    kind: str
    spans: list[Span]
    energy: float
    place: Place | None


def timeline(
    instance: Instance, bookings: Bookings, idle: str, series: Series | None
) -> list[Stint]:
    """All stints, machine by machine. A machine is switched off where that pays by `series`."""
    stints: list[Stint] = []
    until, meter = makespan(bookings), Meter(series)
    for machine, queue in enumerate(bookings.queues):
        diary = _Diary(instance, machine, bookings, meter)
        stints += diary.stints(queue, idle == "from_start", until)
    return stints + [
        Stint(b.machine, WORK, [(b.start, b.start)], b.energy, b.place)
        for b in bookings.by_place.values()
        if not b.uses_machine
    ]


def makespan(bookings: Bookings) -> float:
    """The time at which the last machine finishes its work."""
    return max((booking.end for queue in bookings.queues for booking in queue), default=0.0)


class Meter:
    """What stints come to by a series. Without one, that is their energy."""

    def __init__(self, series: Series | None) -> None:
        self._tariff = None if series is None else tariff_of(series)

    def of(self, stint: Stint) -> float:
        """One stint's amount."""
        if self._tariff is None or not stint.energy:
            return stint.energy
        return stint.energy * self._tariff.mean(stint.spans)

    def total(self, stints: Iterable[Stint]) -> float:
        """The sum of their amounts."""
        return math.fsum(map(self.of, stints))


class _Diary:
    """Fills in one machine's time around its operations."""

    def __init__(self, instance: Instance, machine: int, bookings: Bookings, meter: Meter) -> None:
        self._machine, self._bookings, self._meter = machine, bookings, meter
        self._hours = bookings.duties.of(machine)
        self._idle_power = instance.idle_power[machine]
        self._switching = instance.machines[machine].switching

    def stints(self, queue: Sequence[Booking], from_start: bool, until: float) -> Iterator[Stint]:
        switching, free = self._switching, None
        for booking in queue:
            begin = self._bookings.setup_start(booking)
            if booking.is_recorded and free is not None and booking.end <= free:
                # It ran within another operation, which accounts for all of the machine's pauses.
                _, end, place, *_ = booking
                yield self._spending(WORK, begin, end, booking.energy, place, booking.crew)
                continue
            if free is not None:
                begin = max(begin, min(free, booking.start))
                yield from self._gap(free, begin, booking)
            elif switching:
                yield from self._off_until(0.0, begin, switching)
            elif from_start:
                yield from self._waiting(IDLE, 0.0, begin)
            yield from self._operation(booking, begin)
            free = booking.end if free is None else max(free, booking.end)
        if switching:
            if free is not None:
                yield (closing := self._switching_off(free, switching))
                free = closing.spans[-1][1]
            yield from self._waiting(OFF, free or 0.0, until)

    def _operation(self, booking: Booking, begin: float) -> Iterator[Stint]:
        """The set-up, the work, and the waits for a worker within them."""
        start, end, place = booking.start, booking.end, booking.place
        if booking.setup:
            yield from self._waiting(SETUP, begin, start, place, booking.setup_crew)
        yield self._spending(WORK, start, end, booking.energy, place, booking.crew)
        for crew, span in ((booking.setup_crew, (begin, start)), (booking.crew, (start, end))):
            if crew:
                for pause in self._bookings.duties.of(self._machine, crew).pauses(*span):
                    yield from self._waiting(IDLE, *pause)

    def _gap(self, free: float, begin: float, booking: Booking) -> list[Stint]:
        staying_on, switching = self._waiting(IDLE, free, begin), self._switching
        if switching is None:
            return staying_on
        room = self._hours.between(free, begin)
        slack = self._hours.between(0, booking.start) * ROUND_OFF
        if room + slack < switching.off_time + switching.on_time:
            return staying_on
        closing = self._switching_off(free, switching)
        switched = [closing, *self._off_until(closing.spans[-1][1], begin, switching)]
        on, off = self._meter.total(staying_on), self._meter.total(switched)
        return switched if off < on - _TOLERANCE * abs(on) else staying_on

    def _switching_off(self, free: float, switching: Switching) -> Stint:
        end = self._hours.after(free, switching.off_time)
        return self._spending(SWITCHING_OFF, free, end, switching.off_energy)

    def _off_until(self, off: float, ready: float, switching: Switching) -> list[Stint]:
        start = max(self._hours.before(ready, switching.on_time), min(off, ready))
        opening = self._spending(SWITCHING_ON, start, ready, switching.on_energy)
        return [*self._waiting(OFF, off, start), opening]

    def _spending(
        self,
        kind: str,
        start: float,
        end: float,
        energy: float,
        place: Place | None = None,
        crew: Crew = (),
    ) -> Stint:
        hours = self._bookings.duties.of(self._machine, crew) if crew else self._hours
        spans = hours.spans(start, end) or [(hours.first_moment(start),) * 2]
        return Stint(self._machine, kind, spans, energy, place)

    def _waiting(
        self, kind: str, start: float, end: float, place: Place | None = None, crew: Crew = ()
    ) -> list[Stint]:
        if end - start <= abs(end) * ROUND_OFF:
            return []
        if not (spans := self._bookings.duties.of(self._machine, crew).spans(start, end)):
            return []
        energy = 0.0 if kind == OFF else self._idle_power * sum(b - a for a, b in spans)
        return [Stint(self._machine, kind, spans, energy, place)]
