"""Tells working time from downtime by a table's content, since their columns are alike."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta

from pymoo_wwo.io.errors import InputError
from pymoo_wwo.io.shop_tables.calendar_rows import CalendarRows, Times
from pymoo_wwo.io.shop_tables.clock_change import wall_clock
from pymoo_wwo.io.tables.account import unused_columns
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import spellings, squeeze, words_of
from pymoo_wwo.io.tables.vocabulary import hints
from pymoo_wwo.io.tables.vocabulary.calendars import SHIFT_STARTS
from pymoo_wwo.io.tables.vocabulary.cells import NO, YES
from pymoo_wwo.shop.units import Units

_SHIFT_NAMES, _SHIFT_STARTS = spellings(hints.SHIFT_NAMES), spellings(SHIFT_STARTS)
_WORKING, _STOPPED, _REASONS = map(spellings, (hints.WORKING, hints.STOPPED, hints.REASONS))
_IS_WORKING, _YES, _NO = map(spellings, (hints.IS_WORKING, YES, NO))

# Hours of the week, from Monday 00:00.
_WEEK = 168
_DAYTIME = [hour for hour in range(5 * 24) if 6 <= hour % 24 < 22]
_OFFICE_HOURS = [hour for hour in _DAYTIME if 9 <= hour % 24 < 16]
_QUIET_HOURS = [hour for hour in range(_WEEK) if 1 <= hour % 24 < 4 or hour >= 6 * 24]
_MONDAY = datetime(2024, 1, 1)

_PART_TIME = 20  # hours a week
_SHORTEST_SHIFT, _FULL_SHIFT, _LONGEST_SHIFT = 3, 6, 17  # hours
_FAR_OFF = 1e9  # hours
_ROSTER = 3  # so many dates with the same hours are no breakdowns


def drop_opposite_rows(records: Records) -> None:
    """If a column says which rows are working time, keep those as shifts, or the others."""
    opposite = _NO if records.kind == "shifts" else _YES
    for column in unused_columns(records):
        header, answers = records.headers[column].text, list(map(squeeze, records.texts(column)))
        if squeeze(header) in _IS_WORKING and set(answers) <= {*_YES, *_NO}:
            rows = {row for row, answer in enumerate(answers) if answer in opposite}
            records.remarks.append(f"{len(rows)} row(s) are no {records.kind} by {header!r}")
            records.noted.add(column)
            records.drop(rows)


def refuse_shift_headers(records: Records) -> None:
    """Refuse downtime with a header such as Shift Start, before advice on it could mislead."""
    for header in records.headers:
        if squeeze("".join(header.readings[-1])) in _SHIFT_STARTS and not records.has("start"):
            raise _not_downtime(records, None, f"{header.text!r} is a header of working time")


def refuse_working_time(rows: CalendarRows, times: Sequence[list[Times]]) -> None:
    """Refuse downtime that its words or its hours show to be working time.

    Rows that say why the machines stand still are believed.
    """
    records = rows.records
    if any(_mentions(header.text, _REASONS) for header in records.headers):
        return
    columns = [records.texts(column) for column in unused_columns(records)]
    stops = {text for column in columns for text in set(column) if _mentions(text, _STOPPED)}
    doubted = [row for row in range(len(times)) if stops.isdisjoint(c[row] for c in columns)]
    for column in columns:
        working = {text for text in set(column) if squeeze(text) in _WORKING}
        for row in (row for row in doubted if column[row] in working):
            raise _not_downtime(records, row, f"the row says {column[row]!r}")
    unit = rows.clock.units.time
    long = [row for row in doubted if _hours(times[row][0], unit)[1] >= _SHORTEST_SHIFT]
    if (named := shift_columns(records)) and 2 * len(long) > len(times):
        raise _not_downtime(records, long[0], f"{records.headers[named[0]].text!r} names shifts")
    by_the_clock = [row for row in doubted if rows.is_by_the_clock(row)]
    if (first := _fill_the_day(rows, times, by_the_clock)) is not None:
        raise _not_downtime(records, first, "the rows fill the hours in which people work")
    # Nothing says at what time of day numbers begin. Nights often end where the period does.
    numbers = {row: times[row][0] for row in doubted if not rows.is_by_the_clock(row)}
    daily = [row for row, stretch in numbers.items() if _hours(stretch, unit)[2] == 24]
    if all(numbers[row][1] < (numbers[row][2] or 0) for row in daily) and any(
        _hours(numbers[row], unit)[1] >= 8 for row in daily
    ):
        records.warn_once("machines stand still in these hours; if they work then, give --shifts")


def refuse_stops(records: Records, but: Collection[int]) -> None:
    """Refuse a row of shifts that calls itself a break or a holiday."""
    for column in map(records.texts, unused_columns(records)):
        stops = {text for text in set(column) if text and _is_stop(text)}
        for row in (row for row, text in enumerate(column) if text in stops and row not in but):
            raise records.error(
                row,
                f"the row says {column[row]!r}, but shifts are when machines work: "
                "list breaks, holidays and maintenance under --downtime",
            )


def doubt_shifts(rows: CalendarRows, times: Sequence[list[Times]]) -> None:
    """Warn of shifts that only cover nights and weekends, as downtime does."""
    timed = [row for row in range(len(times)) if times[row] and rows.is_by_the_clock(row)]
    load = _weekly_load([stretch for row in timed for stretch in times[row]], rows.clock.units)
    if not _share(load, _OFFICE_HOURS) and _share(load, _QUIET_HOURS) > 0.5:
        rows.records.warn_once(
            "by these shifts, machines work only at night or on weekends; "
            "if they stand still then, give the table as --downtime"
        )


def shift_columns(records: Records) -> list[int]:
    """The unused columns that have each row's shift by its name or number."""
    columns = unused_columns(records)
    return [i for i in columns if _mentions(records.headers[i].text, _SHIFT_NAMES)]


def _not_downtime(records: Records, row: int | None, evidence: str) -> InputError:
    return records.error(
        row,
        f"{evidence}, but downtime is when machines stand still. Give working time as --shifts, or "
        "on a sheet called Shifts; if they do stand still then, say why in a column called Reason",
    )


def _mentions(text: str, words: frozenset[str]) -> bool:
    return squeeze(text) in words or not words.isdisjoint(map(squeeze, words_of(text)))


def _is_stop(text: str) -> bool:
    """Whether a text is such as "Lunch break", but not "Shift with break"."""
    return _mentions(text, _STOPPED) and len(words_of(text)) < 3


def _fill_the_day(
    rows: CalendarRows, times: Sequence[list[Times]], doubted: list[int]
) -> int | None:
    """The first row of a machine whose weekdays are fuller by day than its nights and Sundays."""
    units, machines = rows.clock.units, rows.records.names("machine")
    every_row: dict[str | None, list[Times]] = {}
    for row, machine in enumerate(machines):
        every_row.setdefault(machine, []).extend(times[row])
    alike = Counter(_daily_hours(times[row][0], units) for row in doubted)
    suspects: dict[str | None, dict[int, list[Times]]] = {}
    for row in doubted:
        _, length, every = _hours(times[row][0], units.time)
        is_listed = length < _LONGEST_SHIFT and alike[_daily_hours(times[row][0], units)] >= _ROSTER
        if rows.is_undated(row) and length >= _FULL_SHIFT:
            suspects.setdefault(machines[row], {})[row] = rows.stretches(row, daily=True)
        elif every or is_listed:
            suspects.setdefault(machines[row], {})[row] = times[row]
    for machine, found in suspects.items():
        busy = _weekly_load([stretch for all_ in found.values() for stretch in all_], units)
        whole = _weekly_load(every_row[machine] + every_row.get(None, []) * bool(machine), units)
        office, quiet = _share(busy, _OFFICE_HOURS), _share(busy | whole, _QUIET_HOURS)
        if _share(busy, _DAYTIME) * len(_DAYTIME) >= _PART_TIME and office >= max(quiet, 0.1):
            return min(found)
    return None


def _hours(stretch: Times, unit: str | None) -> Times:
    """A stretch's start, length and period in hours. Times without a unit are taken as such."""
    hours = (Measurement(time or 0, unit).to("h") for time in stretch)
    start, end, every = (round(min(max(h, -_FAR_OFF), _FAR_OFF), 6) for h in hours)
    return start, end - start, every or None


def _daily_hours(stretch: Times, units: Units) -> tuple[int, int]:
    return _hour_of_week(stretch[0], units) % 24, round(_hours(stretch, units.time)[1])


def _hour_of_week(time: float, units: Units) -> int:
    if units.start is None:  # Time 0 is a midnight, and any day will do.
        return round(_hours((time, time, None), units.time)[0])
    try:
        return round((wall_clock(units, time) - _MONDAY) / timedelta(hours=1)) % _WEEK
    except OverflowError:
        return 0


def _weekly_load(stretches: Sequence[Times], units: Units) -> Counter[int]:
    """For each hour of the week, the percentage of weeks in which the stretches cover it."""
    hours = [_hours(stretch, units.time) for stretch in stretches]
    dated = [start for start, _, every in hours if every is None]
    weeks = (max(dated, default=0) - min(dated, default=0)) // _WEEK + 1
    load: Counter[int] = Counter()
    for stretch, (_, length, every) in zip(stretches, hours, strict=True):
        first, period = _hour_of_week(stretch[0], units), max(every or weeks * _WEEK, 1)
        for lap in range(max(round(_WEEK / period), 1)):
            for hour in range(round(min(length, period, _WEEK))):
                load[(first + round(lap * period) + hour) % _WEEK] += round(
                    100 * min(_WEEK / period, 1)
                )
    return load


def _share(load: Counter[int], hours: Sequence[int]) -> float:
    return sum(min(load[hour], 100) for hour in hours) / (100 * len(hours))
