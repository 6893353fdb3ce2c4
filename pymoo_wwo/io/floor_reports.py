"""Works out from what the floor reports when operations ran, or will be over."""

import math
from typing import NamedTuple

from pymoo_wwo.io.schedule_rows import PlanEntry
from pymoo_wwo.io.step_reports import ReportError, unplanned_entry
from pymoo_wwo.io.tables.numbers import decimal_mark, parse_number
from pymoo_wwo.shop.checker.bookings import Booking, Operation, booking_of
from pymoo_wwo.shop.checker.duties import Duties
from pymoo_wwo.shop.checker.hours import Hours
from pymoo_wwo.shop.checker.inference import infer_assignment
from pymoo_wwo.shop.crews import Need, heads_for
from pymoo_wwo.shop.freezing import in_link_order
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import Option, details_of
from pymoo_wwo.shop.kept import DONE, RUNNING, SETTING_UP, WAITING, Progress
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.lookups import Place

_ROUNDED = 1e-3  # of the whole: a remainder that differs by less is all of it


class Span(NamedTuple):
    """When an operation ran. Its end may lie ahead."""

    start: float
    end: float


class FloorReports:
    """The `spans` of the operations that are reported to have begun.

    Attributes
    ----------
    waiting
        The operations that are reported not to have begun.
    remarks
        By what is to be said about them, the operations whose reports leave room for doubt.
    """

    def __init__(self, shop: Instance, entries: dict[Place, PlanEntry], now: float) -> None:
        self._shop, self._entries, self._now, self._duties = shop, entries, now, Duties(shop)
        self.spans: dict[Place, Span] = {}
        self.waiting: set[Place] = set()
        self.remarks: dict[str, list[Place]] = {}
        self._busy_until = [now] * shop.n_machines
        self._only_said_to_run: set[Place] = set()
        for place in in_link_order(shop):
            entry = entries.get(place)
            if entry and (entry.is_reported or entry.progress != Progress()):
                self._read(place, entry)

    def remark(self, text: str, place: Place) -> None:
        """Have a note say this about an operation."""
        self.remarks.setdefault(text, []).append(place)

    def booking(self, place: Place, start: float) -> Booking:
        """An operation as its entry has it, from a start."""
        shop, entry = self._shop, self._entries[place]
        start = max(start, 0.0)
        length = 0.0 if entry.start is None or entry.end is None else entry.end - entry.start
        operation = Operation(place[0], entry.machine, entry.level, start, start + max(length, 0))
        crews = infer_assignment(shop, place, operation, *entry.crews) if shop.resources else None
        return booking_of(shop, place, operation._replace(end=start), crews)

    def hours(self, booking: Booking) -> Hours:
        """When its work can go on."""
        return self._duties.of(booking.machine, booking.crew)

    def record(self, place: Place, start: float, end: float) -> None:
        """Settle an operation's span."""
        if start < 0:
            self.remark("began before time 0, and counted only from then", place)
        self._name_workers(place)
        self.spans[place] = Span(max(start, 0.0), max(start, end, 0.0))

    def record_as_done(self, place: Place, by: float) -> None:
        """Settle that an operation was done by some time: as planned, as far as that can be."""
        entry = self._entries.setdefault(place, unplanned_entry(self._shop, place))
        if entry.start is None or entry.start >= by:
            self.record(place, by, by)
        else:
            end = self._end_from(place, entry.start) if entry.end is None else entry.end
            self.record(place, entry.start, min(end, by))

    def _read(self, place: Place, entry: PlanEntry) -> None:
        progress, now = entry.progress, self._now
        if progress.start is not None and progress.start > now * (1 + ROUND_OFF) + ROUND_OFF:
            start, then = (self._shop.units.moment_text(t) for t in (progress.start, now))
            raise ReportError(f"has the actual start {start}, but it is only {then}", place)
        if progress.shows_work or entry.is_reported:
            self._name_workers(place)
        left = self._work_left(place, entry)
        if progress.end is not None:
            self._ended(place, entry, progress.end)
        elif progress.status == DONE or (left == 0 and progress.status != WAITING):
            if progress.start is None:
                self.record_as_done(place, now)
            else:
                self._done_from(place, entry, progress.start)
        elif self._is_running(place, entry, left):
            self._running(place, entry, left)
        elif entry.is_reported and entry.start is not None:
            self.record(place, entry.start, entry.start if entry.end is None else entry.end)
        elif progress.status not in (None, RUNNING) or left is not None:
            if entry.start is None and progress.status == SETTING_UP:
                entry.start = now
            self.waiting.add(place)

    def _ended(self, place: Place, entry: PlanEntry, end: float) -> None:
        start = entry.progress.start
        if start is None and entry.start is not None and entry.start < min(end, self._now):
            start = entry.start
        elif start is None:
            booking = self.booking(place, end)
            start = max(self.hours(booking).before(booking.start, booking.duration), min(end, 0))
        if end > self._now * (1 + ROUND_OFF):
            self.remark(
                "reported with an actual end after now, and so taken to run until then", place
            )
        self.record(place, min(start, self._now), end)

    def _done_from(self, place: Place, entry: PlanEntry, start: float) -> None:
        is_as_planned = entry.end is not None and entry.start == start
        end = entry.end if entry.end and is_as_planned else self._end_from(place, start)
        self.record(place, start, min(end, self._now))

    def _is_running(self, place: Place, entry: PlanEntry, left: float | None) -> bool:
        progress = entry.progress
        if progress.start is not None:
            return True
        if left is None:
            return progress.status == RUNNING and not self._has_status_of_its_order(place)
        booking = self.booking(place, self._now)
        nominal = self._option(booking).duration
        wholes = [t + setup for t in (booking.duration, nominal) for setup in (0, booking.setup)]
        is_whole = any(math.isclose(left, whole, rel_tol=_ROUNDED) for whole in wholes)
        if progress.status == RUNNING or entry.is_reported or is_whole or not left:
            return progress.status == RUNNING or entry.is_reported
        if left < booking.duration or (self._was_to_begin(entry) and progress.status is None):
            return True
        self.remark("not begun, so the duration counts rather than what is said to remain", place)
        return False

    def _has_status_of_its_order(self, place: Place) -> bool:
        """Some systems call all of an order's operations started as soon as the first is."""
        self._only_said_to_run.add(place)
        if self._only_said_to_run.isdisjoint(self._shop.places_before(*place)):
            return False
        self.remark("said to be running like its predecessor, which was taken as no report", place)
        return True

    def _running(self, place: Place, entry: PlanEntry, left: float | None) -> None:
        start, now = entry.progress.start, self._now
        resumes = now
        if start is None and entry.start is not None and self._was_to_begin(entry):
            start = entry.start
        elif start is None:  # Several may be partly done, but a machine goes on with one at a time.
            start, resumes = now, self._busy_until[entry.machine]
        if left is not None:
            end = self.hours(self.booking(place, start)).after(resumes, left) if left else now
        elif entry.is_reported and entry.end is not None and start == entry.start:
            end = entry.end
        else:
            end = self._end_from(place, start if start < now else resumes)
        if end == math.inf:
            raise ReportError("is running, but its machine and crew are never on duty again", place)
        if end < now:
            self.remark("overdue but not reported as done, and so taken to end now", place)
        before = (self.spans[p].end for p in self._shop.places_before(*place) if p in self.spans)
        end = max(end, now, *before)
        if entry.is_guessed:
            self.remark("running on one of several machines, which had to be guessed", place)
        self._busy_until[entry.machine] = max(self._busy_until[entry.machine], end)
        self.record(place, start, end)

    def _was_to_begin(self, entry: PlanEntry) -> bool:
        is_past = entry.start is not None and entry.start < self._now * (1 - ROUND_OFF)
        return is_past or entry.is_reported

    def _end_from(self, place: Place, start: float) -> float:
        """By the tables. No calendar reaches back before time 0."""
        booking = self.booking(place, start)
        work = booking.duration + min(start, 0.0)
        return self.hours(booking).after(booking.start, work) if work > 0 else booking.start + work

    def _work_left(self, place: Place, entry: PlanEntry) -> float | None:
        progress, share = entry.progress, entry.progress.share
        if progress.pieces:
            text = details_of(self._shop.jobs[place[0]], place[1]).get("quantity", "")
            number = text.split(" ")[0] if text[-1:].isalpha() else text
            if not (quantity := parse_number(number, decimal_mark(number) or ".")):
                raise ReportError("has pieces remaining, but no quantity that they are of", place)
            share = progress.pieces / quantity
        elif progress.pieces == 0:
            share = 0.0
        if share is None:
            return progress.remaining
        starts = (t for t in (progress.start, entry.start, self._now) if t is not None)
        return share * self.booking(place, min(next(starts), self._now)).duration

    def _name_workers(self, place: Place) -> None:
        """Work that has begun needs people. If none are named, it gets the first who can do it."""
        entry, shop = self._entries[place], self._shop
        is_unnamed = "workers" in shop.features and not entry.crews[0]
        if is_unnamed and (need := shop.needs(self._option(self.booking(place, 0.0))).work):
            entry.crews[0] = _first_crew(shop, need)

    def _option(self, booking: Booking) -> Option:
        options = self._shop.jobs[booking.place[0]].steps[booking.place[1]].options
        if booking.assignment:
            return options[booking.assignment.option]
        return next(o for o in options if o.machine == self._shop.machine_names[booking.machine])


def _first_crew(shop: Instance, need: Need) -> list[str]:
    heads, candidates = heads_for(need.size), [shop.resources[k] for k in need.candidates]
    return [one.name for one in candidates for _ in range(min(one.count, heads))][:heads]
