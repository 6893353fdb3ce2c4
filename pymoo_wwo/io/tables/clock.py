"""Brings the times of all of a shop's tables to one unit, counted from one time 0."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta, tzinfo

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.tables.dates import date_order, in_zone, is_date, parse_date, parse_time_of_day
from pymoo_wwo.io.tables.doubtful_units import check_header_unit, warn_of_unknown_unit
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.number_dates import numbers_or_dates
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.sheet import Cell
from pymoo_wwo.io.tables.table import as_text, in_words
from pymoo_wwo.io.tables.times import first_midnight, time_at
from pymoo_wwo.shop.units import SECONDS, Units

#: A length since time 0, a date, or a time of day.
Point = Measurement | datetime | timedelta


class Clock:
    """The unit of a shop's times and its time 0, as they become known.

    Attributes
    ----------
    durations
        The header of the durations. None where the shop is no table, and so cannot state a unit.
    borrowed
        Why local times have no place, if time 0 is only known from a file in UTC.
    """

    def __init__(self, origin: Origin, zone: tzinfo | None, order: str | None) -> None:
        if order not in (None, "dmy", "mdy"):
            raise ValueError(f"date_order must be 'dmy' or 'mdy', not {order!r}")
        self.origin, self.zone, self.order = origin, zone, order
        self.units = Units()
        self.durations: str | None = None
        self.borrowed: str | None = None
        self._points: dict[tuple[Records, str], list[Point | None]] = {}
        self._columns: dict[tuple[Records, str], tuple[list[Cell], bool, str | None]] = {}

    def need_unit(self, cause: str) -> None:
        """Refuse to go on without a unit, or take hours where none can be given."""
        if self.units.time is None and self.durations is not None:
            raise self.origin.error(
                None,
                f"{cause}, but {self.durations!r} has no unit: put it in the header, or give it "
                f'as in --column "duration={self.durations} [min]"',
            )
        if self.units.time is None:
            self.origin.warn(None, f"{cause}, so the shop's times were taken as hours")
            self.units = replace(self.units, time="h")

    def set_start(self, start: str | date, cause: str) -> None:
        """Make a moment time 0."""
        moment = parse_date(start, self.order) if isinstance(start, str) else start
        if not isinstance(moment, date):
            raise ValueError(f"the start {start!r} is not a date such as 2027-03-08 06:00")
        if not isinstance(moment, datetime):
            moment = datetime(moment.year, moment.month, moment.day)
        self.need_unit(cause)
        self.units = replace(self.units, start=in_zone(moment, self.zone))

    def lengths(self, records: Records, role: str) -> list[float | None]:
        """A column of lengths of time, in the shop's unit."""
        if not records.has(role):
            return [None] * len(records.body)
        measures = measures_of_time(records, role)
        if self.units.time and any(m and m.value and not m.unit for m in measures):
            warn_of_unknown_unit(records, role, self.units.time)
        return self.times(records, role, measures)

    def times(
        self, records: Records, role: str, points: Iterable[Point | None]
    ) -> list[float | None]:
        """Points as times of the shop."""
        known: dict[Point | None, float | None] = {None: None}
        times = []
        for row, point in enumerate(points):
            if point is not None and point not in known:
                known[point] = self.time(records, role, row, point)
            times.append(known[point])
        return times

    def time(self, records: Records, role: str, row: int, point: Point) -> float:
        """One row's point as a time of the shop. A time of day is on the day of time 0."""
        if isinstance(point, timedelta) and self.units.start is None:
            point = Measurement(point.total_seconds() / 3600, "h")
        if isinstance(point, Measurement):
            if point.unit and self.units.time is None:
                self.need_unit(f"{records.title(role)} of {records.origin.name} has a unit")
            return point.to(self.units.time)
        try:
            moment = first_midnight(self.units) + point if isinstance(point, timedelta) else point
            if self.borrowed and moment.tzinfo is None:
                raise ValueError(f"this is a local time, but {self.borrowed}")
            return time_at(moment, self.units)
        except (ValueError, OverflowError) as error:
            raise records.error(row, f"in {records.title(role)}, {error}") from None

    def points(self, records: Records, role: str) -> list[Point | None]:
        """A column of points in time: all dates, or else none."""
        if (records, role) not in self._points or not records.has(role):
            self._points[records, role] = self._read_points(records, role)
        return self._points[records, role]

    def _read_points(self, records: Records, role: str) -> list[Point | None]:
        texts = records.names(role)
        has_dates = self.has_dates(records, role)
        if not has_dates and all(parse_time_of_day(t) is None for t in set(texts) if t):
            return [*numbers_or_dates(records, role, measures_of_time(records, role, signed=True))]
        known: dict[str | None, Point | None] = {None: None}
        for row, text in enumerate(texts):
            if text not in known:
                point = known[text] = self.point(records, role, row)
                if has_dates and isinstance(point, Measurement) and point.value and not point.unit:
                    cause = f"the {in_words(role)} {text!r:.40} is not a date, as others are"
                    raise records.error(row, cause)
        if has_dates and role == "due":
            known["0"] = None  # Among dates it stands for none, not for a job that is due at once.
        return [known[text] for text in texts]

    def point(self, records: Records, role: str, row: int) -> Point:
        """One cell that is not blank, as a point in time."""
        if (records, role) not in self._columns:
            has_dates = self.has_dates(records, role)
            order = self._order(records, role) if has_dates else None
            self._columns[records, role] = records.cells(records.columns[role]), has_dates, order
        cells, has_dates, order = self._columns[records, role]
        text = as_text(cells[row])
        try:
            if has_dates and (moment := parse_date(text, order)):
                return in_zone(moment, self.zone)
        except (ValueError, OverflowError) as error:
            hint = ", or give --date-order dmy or mdy" if "month first" in str(error) else ""
            raise records.error(row, f"in {records.title(role)}, {error}{hint}") from None
        if (since_midnight := parse_time_of_day(text)) is not None:
            return since_midnight
        value, unit = records.measure(cells[row], records.line(row), role, signed=True)
        unit = unit or records.header(role).unit
        if unit not in (None, *SECONDS):
            raise records.error(row, f"{text!r} under {records.title(role)} is not a time")
        return Measurement(value, unit)

    def has_dates(self, records: Records, role: str) -> bool:
        """Whether a column has dates. Eight digits are one only if all its numbers are."""
        texts = set(filter(None, records.names(role)))
        digits = [text for text in texts if text.isdecimal() and text.strip("0")]
        if digits and not records.header(role).unit and all(map(is_date, digits)):
            return True
        return any(is_date(text) for text in texts if not text.isdecimal())

    def _order(self, records: Records, role: str) -> str | None:
        if records.header(role).format in ("dmy", "mdy") or self.order:
            return self.order or records.header(role).format
        # Any column's dates are evidence, as one program wrote them all.
        columns = range(len(records.sheet.headers))
        texts = (text for i in columns for text in dict.fromkeys(records.texts(i)))
        try:
            return date_order(t for t in texts if re.search(r"\d[-/]\d\d?[-/]\d", t[:60]))
        except ValueError as error:
            raise records.error(None, f"{records.title(role)} cannot be read: {error}") from None


def measures_of_time(records: Records, role: str, signed: bool = False) -> list[Measurement | None]:
    """A column's numbers, refused if their unit is not one of time or is unclear."""
    header, measures = records.header(role), records.measures(role, signed)
    if not records.has(role):
        return measures
    check_header_unit(records, role)
    texts = records.texts(records.columns[role])
    pairs = {text for text in set(texts) if re.fullmatch(r"\d+:\d\d", text)}
    if pairs and header.format == "mm:ss":
        return [
            Measurement(m.value, "min") if m and text in pairs else m
            for m, text in zip(measures, texts, strict=True)
        ]
    if pairs and header.unit == "min" and header.format is None:
        raise records.error(
            texts.index(min(pairs)),
            f"{min(pairs)!r} under {header.text!r} could be hours or minutes: say which, "
            f'as in --column "{role}={header.text} [mm:ss]" or [hh:mm]',
        )
    units = {m.unit for m in set(measures) if m and (m.value or m.unit)}
    for row, measure in enumerate(measures if len(units) > 1 or units - {None, *SECONDS} else ()):
        if measure and measure.unit not in SECONDS and (measure.value or measure.unit):
            fault = "is not in a unit of time" if measure.unit else "has no unit, as others do"
            raise records.error(row, f"{texts[row]!r} under {header.text!r} {fault}")
    return measures
