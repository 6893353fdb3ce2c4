"""Weighs an earlier plan against the floor's reports: what has begun, and what is being set up."""

import math
from collections.abc import Iterator
from dataclasses import replace

from pymoo_wwo.io.floor_reports import FloorReports
from pymoo_wwo.io.schedule_rows import PlanEntry
from pymoo_wwo.io.step_reports import ReportError
from pymoo_wwo.shop.checker.bookings import Operation, book
from pymoo_wwo.shop.checker.hours import Hours
from pymoo_wwo.shop.checker.validation import FILE_TOLERANCE, kept_bookings, timing_faults
from pymoo_wwo.shop.freezing import in_link_order, is_to_be_frozen
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.kept import SETTING_UP, WAITING, Kept, Placement
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.support.wording import counted, few_and_count

_ROUNDED = 1e-6  # of a time: an end that differs by less has not moved


class PlanSoFar:
    """An operation is *assumed* to have begun if the plan says so, and no report says otherwise."""

    def __init__(self, shop: Instance, entries: dict[Place, PlanEntry], now: float) -> None:
        self._shop, self._entries, self._now = shop, entries, now
        self._floor = floor = FloorReports(shop, entries, now)
        self._order = in_link_order(shop)
        self._planned = {
            at: self._as_planned(at) for at in entries if entries[at].start is not None
        }
        past = (at for at, old in self._planned.items() if old.start < now * (1 - ROUND_OFF))
        self._assumed = {at: self._end_of(at) for at in past if not self.is_reported(at)}
        self._not_begun = set(floor.waiting)
        self._done_by: dict[Place, float] = {}  # where a successor is reported to have begun

    def is_reported(self, place: Place) -> bool:
        """Whether the floor says how far an operation is."""
        return place in self._floor.spans or place in self._floor.waiting

    def settled(self) -> Instance:
        """The shop with all that has begun."""
        self._finish_predecessors()
        known = None  # the faults that the plan has by itself
        while True:
            self._follow_links()
            shop = self._shop.replace(kept=Kept(self._now, self._placements()))
            if not (self._floor.spans or self._not_begun):
                return shop
            faults = [fault.places for fault in timing_faults(shop, kept_bookings(shop))]
            if known is None:
                known = {places for places in faults if self._floor.spans.keys().isdisjoint(places)}
            culprits = [at for places in faults if places not in known for at in places]
            if not (culprits := [at for at in culprits if at in self._assumed]):
                return shop
            for place in dict.fromkeys(culprits):
                self._overrule(place)

    def with_holds(self, shop: Instance, freeze: float, families: dict[str, str]) -> Instance:
        """The `settled` shop with its freeze, and with the set-ups that are running."""
        placements = self._placements()
        kept = Kept(self._now, placements, freeze=freeze, families=families)
        shop = shop.replace(kept=kept) if families else shop
        if running := dict(self._running_setups(shop)):
            kept = replace(kept, placements=[running.get(old, old) for old in placements])
        return shop if kept == shop.kept else shop.replace(kept=kept)

    def notes(self, shop: Instance) -> Iterator[tuple[int | None, str]]:
        """What a planner should know, each with the line of the first row that it is about."""
        remarks, frozen = self._floor.remarks, set(shop.frozen)
        assert shop.kept is not None
        for place, planned in shop.planned.items():
            if is_to_be_frozen(shop.kept, planned) and place not in frozen:
                self._floor.remark(
                    "not held in its queue, since other work must now come first", place
                )
            if self._entries[place].progress.pinned and planned.placement.status == WAITING:
                self._floor.remark("no longer pinned, since the start has passed", place)
        self._remark_on_records(shop)
        for text, places in remarks.items():
            names = [f"{shop.job_names[j]}/{shop.operation_name(j, i)}" for j, i in places]
            yield self._entries[places[0]].line, f"{text}: {few_and_count(names)}"
        yield from self._moved_ends()

    def _as_planned(self, place: Place) -> Placement:
        shop, entry = self._shop, self._entries[place]
        booking = self._floor.booking(place, entry.start or 0.0)
        options = shop.jobs[place[0]].steps[place[1]].options
        machine = shop.machine_names[entry.machine]
        has_rivals = sum(option.machine == machine for option in options) > 1
        return Placement(
            *(shop.job_names[place[0]], shop.operation_name(*place), machine, entry.level),
            _mended(booking.start, booking.duration, self._floor.hours(booking)),
            workers=entry.crews[0],
            setup_workers=entry.crews[1],
            option=booking.assignment.option if booking.assignment and has_rivals else None,
        )

    def _end_of(self, place: Place) -> float:
        booking = self._floor.booking(place, self._planned[place].start)
        return self._floor.hours(booking).after(booking.start, booking.duration)

    def _placements(self) -> list[Placement]:
        found = []
        for place, entry in self._entries.items():
            if span := self._floor.spans.get(place):
                old = self._as_planned(place)
                found.append(replace(old, start=span.start, end=span.end, setup_workers=()))
            elif planned := self._planned.get(place):
                is_past = planned.start < self._now * (1 - ROUND_OFF)
                status = WAITING if is_past and place not in self._assumed else None
                is_pinned = entry.progress.pinned and not is_past
                is_changed = status or is_pinned
                found.append(
                    replace(planned, status=status, pinned=is_pinned) if is_changed else planned
                )
        return found

    def _finish_predecessors(self) -> None:
        """What comes before an operation that is reported to have begun is done by then."""
        spans, done_by = self._floor.spans, self._done_by
        for place in reversed(self._order) if spans else ():
            if place in done_by and place not in spans:
                if place in self._floor.waiting:
                    cause = "is reported not to have begun, but an operation that follows it has"
                    raise ReportError(cause, place)
                if self._assumed.get(place, math.inf) > done_by[place] * (1 + FILE_TOLERANCE):
                    self._overrule(place)
            if place in spans or place in done_by:
                start = spans[place].start if place in spans else self._planned[place].start
                for before in self._shop.places_before(*place):
                    done_by[before] = min(start, done_by.get(before, math.inf))

    def _follow_links(self) -> None:
        """Nothing has begun before its predecessors were done."""
        spans, jobs = self._floor.spans, self._shop.jobs
        for place in self._order if spans or self._not_begun else ():
            for j, i in self._shop.places_before(*place) if place in self._assumed else ():
                ready = spans[j, i].end + jobs[j].steps[i].lag if (j, i) in spans else 0.0
                is_early = self._planned[place].start * (1 + FILE_TOLERANCE) < ready
                if is_early or (j, i) in self._not_begun:
                    self._overrule(place)
                    break

    def _overrule(self, place: Place) -> None:
        """An operation cannot have run as planned. It is still to do, unless a successor began."""
        self._assumed.pop(place, None)
        if place in self._done_by:
            self._floor.record_as_done(place, self._done_by[place])
            self._floor.remark("taken as done, since a later operation has begun", place)
        else:
            self._not_begun.add(place)
            self._floor.remark("planned anew, since by the reports it cannot have begun", place)

    def _running_setups(self, shop: Instance) -> Iterator[tuple[Placement, Placement]]:
        """The placements whose set-up is running, as they are and as they are to be."""
        if shop.features.isdisjoint(("set-ups", "changeovers")) and not self._floor.waiting:
            return
        is_open = (place for place, old in shop.planned.items() if not old.is_kept)
        firsts: dict[int, Place] = {}
        for place in sorted(is_open, key=lambda place: shop.planned[place].start):
            machine = self._entries[place].machine
            if self._entries[place].progress.status == SETTING_UP:
                firsts[machine] = place
            elif self._floor.booking(place, 0.0).uses_machine:
                firsts.setdefault(machine, place)
        for place, start in self._set_up_by_now(shop, list(firsts.values())):
            old = shop.planned[place].placement
            yield old, replace(old, start=start, status=SETTING_UP)

    def _set_up_by_now(self, shop: Instance, firsts: list[Place]) -> Iterator[tuple[Place, float]]:
        """Those of the machines' next operations whose set-up has begun, and when that is over."""
        begun = kept_bookings(shop).by_place
        nexts = {
            at: self._floor.booking(at, max(shop.planned[at].start, self._now)) for at in firsts
        }
        operations = {
            at: Operation(at[0], b.machine, b.level, b.start, b.end)
            for at, b in (begun | nexts).items()
        }
        crews = {at: b.assignment for at, b in (begun | nexts).items() if b.assignment}
        bookings = book(shop, operations, crews)
        busy_until = [0.0] * shop.n_machines
        for booking in (booking for booking in begun.values() if booking.uses_machine):
            busy_until[booking.machine] = max(busy_until[booking.machine], booking.end)
        for place in firsts:
            booking = bookings.by_place[place]
            begin = bookings.setup_start(booking) * (1 + FILE_TOLERANCE)
            is_planned = place not in self._not_begun and busy_until[booking.machine] <= begin
            is_said = self._entries[place].progress.status == SETTING_UP
            if is_said and not (
                booking.start > self._now > begin
            ):  # None of it is known to be done.
                hours = bookings.duties.of(booking.machine, booking.setup_crew)
                yield place, hours.after(self._now, booking.setup)
            elif is_said or (booking.setup and is_planned and begin < self._now):
                yield place, booking.start

    def _remark_on_records(self, shop: Instance) -> None:
        if not self._floor.spans:
            return
        bookings = kept_bookings(shop)
        for queue in bookings.queues:
            busy_until = 0.0
            for booking in queue:
                start, end, hours = booking.start, booking.end, self._floor.hours(booking)
                slack = FILE_TOLERANCE * end
                if booking.is_recorded and start + slack < busy_until:
                    self._floor.remark(
                        "reported to overlap other work on its machine", booking.place
                    )
                if booking.is_recorded and (
                    hours.stop_at(start + slack) or hours.stop_at(end - slack)
                ):
                    text = "reported to lie in downtime or off duty, which counts as a pause"
                    self._floor.remark(text, booking.place)
                busy_until = max(busy_until, end)

    def _moved_ends(self) -> Iterator[tuple[int | None, str]]:
        ends = ((self._entries[place], end) for place, end in self._assumed.items())
        moved = [
            (entry.line, entry.end, end)
            for entry, end in ends
            if entry.end is not None and entry.end != entry.start and end < math.inf
            if not math.isclose(entry.end, end, rel_tol=_ROUNDED)
        ]
        for line, *times in moved[:1]:
            then, now = (self._shop.units.moment_text(time, exact=True) for time in times)
            others = f"; the same goes for {counted(len(moved) - 1, 'other operation')}"
            yield (
                line,
                (
                    f"by the shop's durations and downtime, this kept operation ends at {now}, "
                    f"not at {then}{others * (len(moved) > 1)}. "
                    "If that is wrong, give its actual end"
                ),
            )


def _mended(start: float, duration: float, hours: Hours) -> float:
    """A start without the rounding that would push its operation a hair into downtime."""
    hair = FILE_TOLERANCE * (start + duration)
    if (stop := hours.stop_at(start)) and stop[1] - start <= hair:
        return stop[1]
    if duration > hair and (stop := hours.stop_at(hours.after(start, duration) - hair)):
        return max(hours.before(stop[0], duration), 0.0) if start < stop[0] else start
    return start
