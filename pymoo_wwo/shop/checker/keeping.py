"""Checks what an earlier plan demands: the past, the freeze and the pins."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from pymoo_wwo.shop.checker.bookings import Booking
from pymoo_wwo.shop.checker.faults import FILE_TOLERANCE, Fault, Rules
from pymoo_wwo.shop.conflicts import Planned
from pymoo_wwo.shop.freezing import has_begun
from pymoo_wwo.shop.kept import SETTING_UP, Kept
from pymoo_wwo.shop.lookups import Place


class KeepingRules(Rules):
    """The rules for a shop that is part of the way through an earlier plan."""

    def faults(self, kept: Kept) -> Iterator[Fault]:
        """Each that is broken."""
        shop = self._shop
        ranks = {place: rank for rank, place in enumerate(shop.frozen)}
        for place, booking in sorted(self._bookings.by_place.items()):
            planned = shop.planned.get(place)
            if planned and planned.is_kept:
                texts = self._begun(booking, planned, kept.now)
            else:
                texts = self._open(booking, planned, kept, place in ranks)
            yield from (Fault(f"{shop.describe(*place)} {text}", (place,)) for text in texts)
        for queue in self._bookings.queues if ranks else ():
            yield from self._queue(queue, ranks)

    def _begun(self, booking: Booking, planned: Planned, now: float) -> Iterator[str]:
        machine, level, *_ = self._shop.modes(*booking.place)[planned.mode]
        end, slack = planned.placement.end, self._slack(booking, max(now, planned.start))
        is_moved = abs(booking.start - planned.start) > slack
        if is_moved or (booking.machine, booking.level) != (machine, level):
            yield (
                f"is kept, so it must start at {self._moment(planned.start)} on machine "
                f"{planned.placement.machine} at level "
                f"{self._shop.level_name(*booking.place, level, machine)}"
            )
        elif end is not None and abs(booking.end - end) > max(slack, FILE_TOLERANCE * end):
            yield f"ends at {self._moment(booking.end)}, but its actual end is {self._moment(end)}"
        elif booking.crew and {worker for worker, _ in booking.crew} != set(planned.workers):
            yield f"is kept, so it must stay with {self._names(planned.workers) or 'nobody'}"

    def _open(
        self, booking: Booking, planned: Planned | None, kept: Kept, is_frozen: bool
    ) -> Iterator[str]:
        start, now = self._moment(booking.start), self._moment(kept.now)
        slack, machine = self._slack(booking, booking.start), booking.machine
        if booking.start + self._slack(booking, kept.now) < kept.now:
            yield f"starts at {start}, but is not kept, and it is now {now}"
        elif planned and is_frozen and planned.placement.status == SETTING_UP:
            if booking.start + slack < planned.start:
                yield f"starts at {start}, but its set-up runs until {self._moment(planned.start)}"
        elif booking.setup and not kept.early_setups:
            room = self._duties.of(machine, booking.setup_crew).between(kept.now, booking.start)
            if room + slack < booking.setup:
                begin = self._moment(self._bookings.setup_start(booking))
                yield f"starts at {start}, so its set-up begins at {begin}, but it is now {now}"
        if planned is None:
            return
        home = planned.placement.machine
        is_at_home = self._shop.machine_names[machine] == home
        if planned.placement.pinned:
            if not is_at_home or abs(booking.start - planned.start) > slack:
                pin = self._moment(planned.start)
                yield f"is pinned, so it must start at {pin} on machine {home}"
        elif is_frozen and not is_at_home:
            yield f"{_state(planned)}, so it must stay on machine {home}"

    def _queue(self, queue: Sequence[Booking], ranks: dict[Place, int]) -> Iterator[Fault]:
        """Each frozen operation that follows one which it should precede."""
        shop = self._shop
        places = [booking.place for booking in queue if not has_begun(shop.planned, booking.place)]
        for before, place in pairwise(places):
            if place in ranks and ranks.get(before, len(ranks)) > ranks[place]:
                yield Fault(
                    f"{shop.describe(*place)} {_state(shop.planned[place])}, so it must come "
                    f"before {shop.describe(*before)} on machine "
                    f"{shop.machine_names[queue[0].machine]}",
                    (before, place),
                )


def _state(planned: Planned) -> str:
    return "is being set up" if planned.placement.status == SETTING_UP else "is frozen"
