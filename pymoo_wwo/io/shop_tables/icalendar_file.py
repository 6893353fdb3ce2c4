"""An iCalendar file (RFC 5545), as a table with the start and the end of each event."""

import re
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import partial
from typing import Any, NamedTuple

from pymoo_wwo.io.errors import InputError, Origin
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.shop.units import Units

_YEARS = 2  # from time 0, for which events are read
_MAX_RULES = 200
_FREQUENCIES = {"DAILY", "WEEKLY", "MONTHLY", "YEARLY"}


def is_icalendar(data: bytes) -> bool:
    """Whether a file's content is a calendar."""
    return re.match(rb"(?i)\W{0,20}BEGIN:VCALENDAR", data[:100].replace(b"\0", b"")) is not None


class EventFile(NamedTuple):
    """A calendar that waits for time 0, since its events may repeat for ever."""

    text: str
    origin: Origin

    def sheet(self, units: Units) -> Sheet:
        """The events that are not over at time 0. A row's number is the event's in time."""
        if units.start is None:
            raise self.origin.error(None, "nothing says on which day time 0 is: give --start")
        try:
            events = self._events(units.start.date())
        except InputError:
            raise
        except Exception as error:  # The libraries let through what their parts raise.
            raise self.origin.error(None, f"this is not a readable calendar ({error})") from None
        rows = sorted(self._rows(events))
        if not rows:
            self.origin.warn(None, f"no event is in the {_YEARS} years from time 0")
        table = list(enumerate([["start", "end", "description", "location"], *rows]))
        return Sheet(partial(iter, table), Origin(self.origin.name, "upcoming event"))

    def _events(self, today: date) -> list[Any]:
        import icalendar
        import recurring_ical_events

        events: list[Any] = []
        # Given a text without a line break, the library would open the file of that name.
        text = "".join(line.rstrip() + "\n" for line in self.text.strip().split("\n"))
        for calendar in icalendar.Calendar.from_ical(text, multiple=True):
            for event in calendar.walk("VEVENT"):
                self._check(event)
            if sum("RRULE" in event for event in calendar.walk("VEVENT")) > _MAX_RULES:
                cause = f"more events repeat than the limit of {_MAX_RULES}"
                raise self.origin.error(None, cause)
            first, last = today - timedelta(days=1), today + timedelta(days=366 * _YEARS)
            events += recurring_ical_events.of(calendar).between(first, last)
        if not re.search(r"(?i)END:VCALENDAR\s*$", self.text[-1000:]):
            raise self.origin.error(None, "the calendar is cut off: END:VCALENDAR is missing")
        return events

    def _check(self, event: Any) -> None:
        place = f"event {str(event.get('SUMMARY', ''))!r:.60}"
        for name, cause in event.errors:
            if name in (None, "DTSTART", "DTEND", "DURATION", "RRULE", "RDATE", "EXDATE"):
                raise self.origin.error(place, f"{name or 'a line'} cannot be read ({cause})")
        if "DTSTART" not in event:
            raise self.origin.error(place, "DTSTART is missing")
        for time in (event[name] for name in ("DTSTART", "DTEND") if name in event):
            if "TZID" in time.params and isinstance(time.dt, datetime) and not time.dt.tzinfo:
                raise self.origin.error(place, f"there is no time zone {time.params['TZID']!r}")
        for rule in event.rrules:
            is_fine = any(len(rule.get(by, ())) > 1 for by in ("BYHOUR", "BYMINUTE", "BYSECOND"))
            is_fine = is_fine or not _FREQUENCIES.issuperset(rule.get("FREQ", ()))
            if is_fine or min(rule.get("INTERVAL", [1])) < 1:
                raise self.origin.error(place, "an event may repeat daily at most")

    def _rows(self, events: list[Any]) -> Iterator[list[str]]:
        left_out: dict[str, list[str]] = {}
        for event in events:
            start, end = (_moment(event[name].dt) for name in ("DTSTART", "DTEND"))
            summary, description = (str(event.get(n, "")) for n in ("SUMMARY", "DESCRIPTION"))
            if str(event.get("STATUS", "")).upper() == "CANCELLED":
                continue
            # Google's holidays include days such as Halloween, with advice on how to hide them.
            if re.match(r"Observance\b|[^\n]*\n.*Google.* > ", description):
                left_out.setdefault("are observances, not public holidays", []).append(summary)
            elif start == end and isinstance(event["DTSTART"].dt, datetime):
                left_out.setdefault("take no time", []).append(summary)
            else:
                end = end + timedelta(days=start == end)
                yield [_text(start), _text(end), summary, str(event.get("LOCATION", ""))]
        for why, names in left_out.items():
            cause = f"{len(names)} event(s) such as {names[0]!r} were left out, since they {why}"
            self.origin.warn(None, cause)


def _moment(value: date) -> datetime:
    return value if isinstance(value, datetime) else datetime(value.year, value.month, value.day)


def _text(moment: datetime) -> str:
    return moment.isoformat("T", "seconds")
