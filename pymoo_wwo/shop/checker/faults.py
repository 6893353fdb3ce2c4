"""What the checker's rules share: a fault, the times that count as equal, and how they are put."""

from typing import NamedTuple

from pymoo_wwo.shop.checker.bookings import Booking, Bookings
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.readouts import moment_text

#: Times that differ by less than this share of their size are equal.
TOLERANCE = 1e-10

#: The same for times that have been through a file. Spreadsheets save about ten digits.
FILE_TOLERANCE = 1e-8


class Fault(NamedTuple):
    """A broken rule, and the operations that break it."""

    text: str
    places: tuple[Place, ...]


class Rules:
    """The base of a set of rules for the bookings of a shop."""

    def __init__(self, instance: Instance, bookings: Bookings, tolerance: float) -> None:
        self._shop, self._bookings, self._tolerance = instance, bookings, tolerance
        self._duties = bookings.duties

    def _slack(self, booking: Booking, time: float) -> float:
        """The difference that counts as none. A kept start may have been through a file."""
        kept = self._shop.kept
        is_past = kept is not None and booking.start < kept.now
        is_past = is_past or (kept is not None and booking.place in self._shop.pinned)
        return max(self._tolerance, abs(time) * (FILE_TOLERANCE if is_past else TOLERANCE))

    def _names(self, resources: tuple[int, ...], joint: str = "and") -> str:
        return f" {joint} ".join(self._shop.resources[r].name for r in dict.fromkeys(resources))

    def _span(self, start: float, end: float) -> str:
        until = "on" if end == float("inf") else f"to {self._moment(end)}"
        return f"from {self._moment(start)} {until}"

    def _moment(self, time: float) -> str:
        return moment_text(self._shop, time)

    def _length(self, time: float) -> str:
        units = self._shop.units
        return units.time_text(time, exact=True) if units.start else f"{time:.10g}"
