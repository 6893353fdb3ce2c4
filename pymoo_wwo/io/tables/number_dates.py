"""Dates that look like plain numbers, and so could pass for times since time 0."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from pymoo_wwo.io.tables.dates import is_date
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.records import Records

SERIAL_DAYS = (43_000, 55_000)  # what spreadsheets store for the years 2017 to 2050
_UNIX_SECONDS = (1.5e9, 2.5e9)  # about the same years
_YEARS = range(2017, 2051)
_SERIAL_ZERO = datetime(1899, 12, 30)


def numbers_or_dates(
    records: Records, role: str, measures: Sequence[Measurement | None]
) -> Sequence[Measurement | datetime | None]:
    """A column of points in time that are numbers. Those of a spreadsheet's dates become dates."""
    title, units = records.title(role), {m.unit for m in measures if m}
    if units == {"wk"}:
        records.warn_once(f"{title} was read as weeks since time 0, not as weeks of the calendar")
    values = [m.value for m in measures if m and m.value]  # A 0 may stand for no date.
    if units != {None} or not values:
        return measures
    is_dated = re.search("dat|termin|fecha|日期", title.casefold()) is not None
    if (
        _are_unix_times(values)
        or _has_run_on_date(values)
        or _end_in_years(values)
        or (is_dated and (_are_date_codes(values) or _begin_with_years(values)))
    ):
        raise records.error(
            None,
            f"the numbers under {title}, such as {values[0]:.15g}, look like dates in a code: "
            "write them like 2027-03-08 06:00; if they are times since time 0, put their unit "
            "in the header",
        )
    if not _are_within(values, *SERIAL_DAYS):
        return measures
    if not is_dated:
        records.warn_once(
            f"the numbers under {title} were read as times since time 0; if they "
            "are a spreadsheet's dates, format them as dates, or put Date in the header"
        )
        return measures
    records.warn_once(
        f"the numbers under {title} were read as a spreadsheet's dates; "
        "if they are times since time 0, put their unit in the header"
    )
    return [
        _SERIAL_ZERO + timedelta(seconds=round(m.value * 86_400)) if m and m.value else None
        for m in measures
    ]


def _are_unix_times(values: list[float]) -> bool:
    low, high = _UNIX_SECONDS
    return any(_are_within(values, low * scale, high * scale) for scale in (1, 1000))


def _has_run_on_date(values: list[float]) -> bool:
    """Whether the smallest is yyyymmdd, hidden by thousands separators or by an odd value."""
    return min(values) > 1e7 and is_date(f"{min(values):.15g}")


def _are_date_codes(values: list[float]) -> bool:
    """Whether they are as long as ddmmyyyy, or as close together as yymmdd and yyyyww."""
    return min(values) > 1_000_000 or _are_within(values, 100_000, 1.1 * min(values))


def _end_in_years(values: list[float]) -> bool:
    """Whether they are all a month or a week, a decimal mark and a year, as in 12.2027."""
    parts = [divmod(round(value * 10_000, 6), 10_000) for value in values]
    return all(1 <= week <= 53 and year in _YEARS for week, year in parts)


def _begin_with_years(values: list[float]) -> bool:
    """The same the other way round, as in 2027.12."""
    return all(value // 1 in _YEARS and value % 1 > 0 for value in values)


def _are_within(values: list[float], low: float, high: float) -> bool:
    return low < min(values) and max(values) < high
