"""Which columns say when a row holds."""

import re
from collections.abc import Mapping
from datetime import datetime, timezone, tzinfo
from typing import NamedTuple

from pymoo_wwo.io.series.headers import time_role, time_unit
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.stamps import Cycle, parse_days, parse_stamp, split_range
from pymoo_wwo.io.series.zone_names import zone_in
from pymoo_wwo.io.tables.dates import is_date
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.spelling import name_key

#: What a column's cells are; of two columns for one role, the earlier kind says more.
_TIMES = ("moment", "time of day", "range of numbers", "number")
_KINDS = (*_TIMES, "date", "days")


class TimeColumn(NamedTuple):
    """A column of times. `role` is what its header says, and `remark` what the user adds."""

    position: int
    role: str
    kind: str
    remark: str = ""


class TimeLayout(NamedTuple):
    """The columns in use.

    Attributes
    ----------
    start
        In a table that gives only the ends of its slots, those: its role is then ``"end"``.
    start_date, end_date
        A date may have a column of its own, beside the time of day.
    part
        Beside a numbered hour, the quarter or other part of it.
    """

    start: TimeColumn | None
    start_date: TimeColumn | None
    end: TimeColumn | None = None
    end_date: TimeColumn | None = None
    days: TimeColumn | None = None
    every: TimeColumn | None = None
    part: TimeColumn | None = None

    @property
    def is_numbered(self) -> bool:
        """Whether each row has a date, and the number of its slot on that day."""
        start = self.start if self.start_date and not self.end else None
        return start is not None and start.kind == "number"


def time_columns(records: SeriesRecords, chosen: Mapping[str, str]) -> list[TimeColumn]:
    """Every column of times. A choice that names no header here is meant for another table."""
    publisher = records.publisher
    known = {name_key(header): "start" for header in publisher.starts}
    known |= {name_key(header): "end" for header in publisher.ends}
    roles = [known.get(name_key(h)) or (time_role(h) if h else "time") for h in records.labels]
    named: dict[int, tuple[str | None, str]] = {}
    for wanted in ("start", "end", "every"):
        position, remark = records.choose(chosen.get(wanted, ""))
        if position is not None:  # Ends that were taken for starts would make every value late.
            is_end = wanted == "start" and roles[position] == "end" and "end" not in chosen
            named[position] = "end" if is_end else wanted, remark
    columns = []
    for position, header in enumerate(records.labels):
        role, remark = named.get(position) or (roles[position], "")
        texts = [text for text in records.texts(position) if text] if role else []
        if not role or not texts or chosen.get(role) == "":
            continue
        kind = _kind(texts)
        is_outvoted = position not in named and any(role == other for other, _ in named.values())
        if role in ("start", "end", "every") and (not is_outvoted or kind == "date"):
            columns.append(TimeColumn(position, role, kind or "number", remark))
        elif kind and (header or kind != "number"):  # Else it is a label, or the rows' numbers.
            columns.append(TimeColumn(position, "spare" if is_outvoted else role, kind))
    kinds = {column.kind for column in columns}
    columns = [c for c in columns if c.position in named or not _has_values(records, c, kinds)]
    if not (named or publisher.name or any(c.kind in _TIMES and c.role != "end" for c in columns)):
        _refuse_unknown_times(records, [i for i, role in enumerate(roles) if role is None], columns)
    return columns


def _has_values(records: SeriesRecords, column: TimeColumn, kinds: set[str]) -> bool:
    """Whether numbers can be no times beside the dates: DE is Germany as well as "from"."""
    if column.kind != "number" or column.role == "every" or kinds.isdisjoint(("moment", "date")):
        return False
    if "moment" in kinds and column.role in ("start", "end"):
        return True
    numbers = (parse_stamp(text, "dmy") for text in set(records.texts(column.position)))
    least = 1 if "moment" in kinds else 0.25  # Beside a date, 6.25 may be a time of day.
    return any(isinstance(n, Measurement) and (n.value < 0 or n.value % least) for n in numbers)


def _refuse_unknown_times(
    records: SeriesRecords, unknown: list[int], columns: list[TimeColumn]
) -> None:
    """Beside mere dates or ends, times under a header that is not known may well be the starts."""
    for position in unknown if columns else ():
        texts = [text for text in dict.fromkeys(records.texts(position)) if text]
        if len(texts) > 1 and ":" in texts[0] and _kind(texts) in ("moment", "time of day"):
            doubt = either_way(records, position, "a column of times is not known")
            raise records.error(None, f"{doubt}; if they do neither, name the right column so")


def either_way(records: SeriesRecords, position: int, doubt: str) -> str:
    """Leaves it to the user whether a column has starts or ends."""
    label = records.labels[position]
    start, end = (f'--column "{records.kind}.{role}={label}"' for role in ("start", "end"))
    return f"{doubt}: give {start} if these start their slots, or {end} if they end them"


def layout_of(records: SeriesRecords, columns: list[TimeColumn]) -> TimeLayout:
    """The best columns for the start and the end."""

    def best(*roles: str, kinds: tuple[str, ...]) -> TimeColumn | None:
        found = [c for c in columns if c.role in roles and c.kind in kinds]
        return _best(records, found, "end" if roles == ("end",) else "start")

    def side(*roles: str) -> tuple[TimeColumn | None, TimeColumn | None]:
        time = best(roles[0], kinds=_TIMES) or best(*roles, kinds=_TIMES)
        if time is not None and time.kind == "moment":
            return time, None
        date = best(roles[0], kinds=("date",)) or best(*roles, kinds=("date",))
        return (time, date) if time else (date, None)

    if layout := _hours_with_parts(records, columns):
        return layout
    start, start_date = side("start", "hour", "time")
    is_dated = start_date is not None or (start is not None and start.kind in ("moment", "date"))
    days = None if is_dated else best("time", "every", kinds=("days",))
    if days is None and not is_dated and start is not None and start.kind == "time of day":
        days = _days_by_content(records)
    end, end_date = side("end")
    if end and end.kind != "date" and _has_only_ends(records, start, end):
        date = end_date or start_date or (start if start and start.kind == "date" else None)
        if end.kind == "moment" or date:
            return TimeLayout(end, None if end.kind == "moment" else date)
    if start is None and (days is None or end):
        remedy = f"name one of {records.named()} with --column start=HEADER"
        remedy = "add one" if end else f"{remedy}, or with end=HEADER if its stamps end their slots"
        raise records.origin.error(None, f"no column says when each row starts: {remedy}")
    if start and end and len({_zone(records, start), _zone(records, end)} - {None}) > 1:
        end = end_date = None
    every = next((column for column in columns if column.role == "every"), None)
    return TimeLayout(start, start_date, end, end_date, days, every)


def _has_only_ends(records: SeriesRecords, start: TimeColumn | None, end: TimeColumn) -> bool:
    """Whether what stands beside the ends is no start: a date, a number, or the end once more."""
    if start is None or start.kind == "date":
        return start is None or start.role != "start" or end.kind != "moment"
    if start.role == "start":
        return False
    is_on_another_clock = _zone(records, end) not in (None, _zone(records, start))
    is_label = start.kind == "number" and end.kind != "number"
    is_same = records.texts(start.position) == records.texts(end.position)
    return is_label or is_same or is_on_another_clock


def _hours_with_parts(records: SeriesRecords, columns: list[TimeColumn]) -> TimeLayout | None:
    """A date, a numbered hour, and a number that tells the rows of one hour apart."""
    dates, numbers = ([c for c in columns if c.kind == kind] for kind in ("date", "number"))
    hours = [c for c in numbers if time_unit(records.labels[c.position]) == "h"]
    if len(columns) == len(dates) + len(numbers) and len(dates) == len(hours) == 1:
        slots = list(zip(*(records.texts(c.position) for c in dates + hours), strict=True))
        for part in (c for c in numbers if c.role == "time"):
            texts = records.texts(part.position)
            if records.publisher.minutes or len({*zip(slots, texts, strict=True)}) > len({*slots}):
                is_of_day = len(set(texts)) > 12
                return (
                    TimeLayout(part, dates[0])
                    if is_of_day
                    else TimeLayout(hours[0], dates[0], part=part)
                )
    return None


def _days_by_content(records: SeriesRecords) -> TimeColumn | None:
    """A column of weekdays under any header. A lone FR or SA is rather an area."""
    for position in range(len(records.labels)):
        texts = set(records.texts(position)) - {""}
        if any(len(text) > 2 for text in texts) and all(map(parse_days, texts)):
            return TimeColumn(position, "time", "days")
    return None


def _zone(records: SeriesRecords, column: TimeColumn) -> tzinfo | None:
    return zone_in(column.remark) or zone_in(records.labels[column.position])


def _best(records: SeriesRecords, columns: list[TimeColumn], role: str) -> TimeColumn | None:
    def rank(column: TimeColumn) -> tuple[int, bool]:
        zone = _zone(records, column) or zone_in(records.texts(column.position)[0][:100])
        return _KINDS.index(column.kind), zone != timezone.utc

    ranked = sorted(columns, key=rank)
    rivals = [column.position for column in ranked if rank(column) == rank(ranked[0])]
    if len(rivals) > 1 and ranked[0].kind != "days":
        raise records.origin.error(
            None,
            f"several columns could be the {role}: choose with --column {role}=HEADER "
            f"from {records.named(rivals)}",
        )
    return ranked[0] if ranked else None


def _kind(texts: list[str]) -> str | None:
    if any(map(parse_days, texts[:20])):
        return "days"
    first, *rest = split_range(texts[0])
    if is_date(first):
        has_time = (
            re.search(r"\d:\d|T\d|\d ?[AaPp][Mm]|\dh", re.sub(r"[T ]00:00(:00)?$", "", t))
            for t in texts
        )
        return "moment" if any(has_time) else "date"
    stamp = parse_stamp(first, None)
    if isinstance(stamp, datetime):
        return "moment"
    if isinstance(stamp, Cycle):
        return "time of day"
    return None if stamp is None else "range of numbers" if rest else "number"
