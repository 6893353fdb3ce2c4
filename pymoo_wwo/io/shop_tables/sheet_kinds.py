"""Tells which table each sheet of a workbook is."""

from collections.abc import Sequence

from pymoo_wwo.io.series.headers import site_table_named
from pymoo_wwo.io.shop_tables.calendar_layouts import (
    from_date_list,
    from_time_ranges,
    from_weekday_columns,
)
from pymoo_wwo.io.shop_tables.matrix_tables import (
    from_changeover_matrix,
    from_machine_columns,
    from_two_sheets,
)
from pymoo_wwo.io.shop_tables.wide_tables import from_column_pairs
from pymoo_wwo.io.tables.choices import SERIES, ColumnChoices
from pymoo_wwo.io.tables.dates import is_date, parse_time_of_day
from pymoo_wwo.io.tables.roles import REQUIRED, roles_in
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.spelling import words_of
from pymoo_wwo.io.tables.vocabulary.headers import SHEET_TITLES
from pymoo_wwo.io.tables.vocabulary.staff import STAFFING

CALENDARS = ("downtime", "shifts")
SIDE_TABLES = ("machines", "resources", "changeovers", *CALENDARS)

_TITLES = {
    kind: tuple(word for entry in entries.split() for word in words_of(entry))
    for kind, entries in SHEET_TITLES.items()
}
_OF_MACHINES = {"power", "idle power", "speed", "capacity", "pausable", "on time", "efficiency"}


def is_table(sheet: Sheet) -> bool:
    """Whether a text is meant as a table: by its header, or by rows with equally many cells."""
    if sheet.has_header or {"job", "product"} <= roles_in(sheet, "orders", ColumnChoices()):
        return True
    rows = [cells for _, cells in sheet.top() if any(cells) and not cells[0].startswith("#")]
    return (
        len(rows) > 1
        and len(rows[0]) > 2
        and all(len(cells) == len(rows[0]) for cells in rows)
        and sum(cell[:1].isalpha() for cell in rows[0]) > 2
    ) or sheet.n_chosen > 1


def sort_sheets(
    sheets: Sequence[Sheet], choices: ColumnChoices
) -> tuple[dict[str, list[Sheet]], list[Sheet]]:
    """The sheets of each kind, and those of none. Wide layouts are made long."""
    kinds: dict[str, list[Sheet]] = {}
    for sheet in map(long_form, sheets):
        kinds.setdefault(kind_of(sheet, choices) or "", []).append(sheet)
    others = kinds.pop("", [])
    visible = [sheet for sheet in others if not sheet.hidden]
    if "operations" not in kinds and (found := from_two_sheets(visible)):
        kinds["operations"] = [found[0]]
        others = [sheet for sheet in others if sheet not in found]
    return kinds, others


def long_form(sheet: Sheet) -> Sheet:
    """The sheet with a row for each operation, if it has one for each job."""
    long = from_column_pairs(sheet) or from_machine_columns(sheet) or sheet
    long.hidden, long.hidden_lines = sheet.hidden, sheet.hidden_lines
    return long


def side_form(sheet: Sheet, kind: str, choices: ColumnChoices) -> Sheet:
    """A side table with a column for each role, whatever its layout."""
    if kind == "routings":
        return long_form(sheet)
    roles = roles_in(sheet, kind, choices)
    if kind in CALENDARS and "day" not in roles and (by_day := from_weekday_columns(sheet, kind)):
        sheet = by_day
    if set(REQUIRED[kind]) <= roles:
        return sheet
    if kind == "changeovers":
        return from_changeover_matrix(sheet) or sheet
    if kind in CALENDARS and "start" not in roles and (long := from_time_ranges(sheet)):
        return long
    is_bare = kind == "downtime" and not roles & {"start", "end", "duration", "every"}
    return (from_date_list(sheet) if is_bare else None) or sheet


def kind_of(sheet: Sheet, choices: ColumnChoices) -> str | None:
    """Which table a sheet is, by its columns and its title. Routings count as operations."""
    roles = {k: roles_in(sheet, k, choices) for k in ("operations", "log", "orders", *SIDE_TABLES)}
    if roles["operations"] >= set(REQUIRED["operations"]):
        return "operations"
    titled = kinds_named(sheet.title)
    # Shifts and downtime have the same columns and mean the opposite, so it takes a word to tell.
    for kind in (kind for kind in CALENDARS if kind in titled):
        found = roles_in(side_form(sheet, kind, choices), kind, choices)
        if _has_period(found) or (kind == "downtime" and "day" in found):
            return kind
    if roles["log"] >= set(REQUIRED["log"]):
        return "log"
    has_pairs = set(REQUIRED["changeovers"]) <= roles["changeovers"] and not _has_clock_times(sheet)
    if has_pairs or ("changeovers" in titled and from_changeover_matrix(sheet)):
        return "changeovers"
    if "product" in roles["orders"] and ("job" in roles["orders"] or "orders" in titled):
        return "orders"
    # A count beside a start and an end is that of a shift.
    telling = _OF_MACHINES - {"capacity"} if _has_period(roles["shifts"]) else _OF_MACHINES
    is_list = "resource" in roles["resources"] and "start" not in roles["shifts"]
    is_staff = titled & {"staff", "resources"} or "skills" in roles["resources"]
    if is_list and is_staff and roles["machines"] & _OF_MACHINES <= {"capacity"}:
        return "resources"
    if not _has_period(roles["shifts"]) and "machines" in titled:
        telling = telling | STAFFING.keys()
    if "machine" in roles["machines"] and roles["machines"] & telling:
        return "machines"
    in_headers = kinds_named(" ".join(sheet.headers))
    if "downtime" in in_headers and roles["downtime"] == {"day"} and from_date_list(sheet):
        return "downtime"
    in_headers = in_headers if "start" in roles["shifts"] else set()
    is_series = "start" in roles["downtime"] or roles["operations"].isdisjoint(("job", "machine"))
    if roles["operations"].isdisjoint(("job", "machine")) and (
        of_site := site_table_named(sheet.title)
    ):
        return of_site
    for kind in SERIES:
        if (kind in titled and is_series) or kind in in_headers:
            return kind
    is_other = {"shifts", "calendar"} & (titled | in_headers) or "job" in roles["operations"]
    is_plain = _has_period(roles["downtime"]) and {"machine", "every"} & roles["downtime"]
    return "downtime" if is_plain and not is_other else None


def _has_period(roles: set[str]) -> bool:
    return "start" in roles and not roles.isdisjoint(("end", "duration"))


def _has_clock_times(sheet: Sheet) -> bool:
    """Whether a first row has two, as the From and To of a downtime do and families do not."""
    below = (cells for line, cells in sheet.top() if line > (sheet.header_line or 0) and any(cells))
    return sum(is_date(c) or parse_time_of_day(c) is not None for c in next(below, ())) > 1


def kinds_named(text: str) -> set[str]:
    """The kinds of table that a title speaks of."""
    words = [*words_of(text), "".join(words_of(text))]
    return {kind for kind, starts in _TITLES.items() if any(w.startswith(starts) for w in words)}
