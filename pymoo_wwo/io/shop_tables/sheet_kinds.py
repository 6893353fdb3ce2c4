"""Tells which table each sheet of a workbook is."""

from collections.abc import Sequence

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

SIDE_TABLES = ("machines", "changeovers", "downtime")

_TITLES = {
    kind: tuple(word for entry in entries.split() for word in words_of(entry))
    for kind, entries in SHEET_TITLES.items()
}
_OF_MACHINES = {"power", "idle power", "speed", "capacity", "pausable", "on time"}


def is_table(sheet: Sheet) -> bool:
    """Whether a text is meant as a table: by its header, or by rows with equally many cells."""
    if sheet.has_header:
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
        kinds.setdefault(_kind(sheet, choices) or "", []).append(sheet)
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


def side_sheet(sheets: Sequence[Sheet], kind: str, choices: ColumnChoices) -> Sheet:
    """Of the sheets of a file that was given as a side table, the one that is this table."""
    fitting = [sheet for sheet in sheets if _kind(sheet, choices) == kind]
    visible = [sheet for sheet in fitting if not sheet.hidden] or fitting
    if len(visible) > 1:
        names = " and ".join(repr(sheet.title) for sheet in visible)
        raise visible[0].origin.error(
            None, f"the sheets {names} each describe the {kind}: keep one"
        )
    sheet = visible[0] if visible else max(sheets, key=lambda sheet: sheet.n_known)
    if kind == "changeovers" and not set(REQUIRED["changeovers"]) <= roles_in(sheet, kind, choices):
        return from_changeover_matrix(sheet) or sheet
    return sheet


def _kind(sheet: Sheet, choices: ColumnChoices) -> str | None:
    roles = {kind: roles_in(sheet, kind, choices) for kind in ("operations", *SIDE_TABLES)}
    if roles["operations"] >= set(REQUIRED["operations"]):
        return "operations"
    titled = _kinds_named(sheet.title)
    has_period = {"start", "end"} <= roles["downtime"] or {"start", "duration"} <= roles["downtime"]
    has_pairs = set(REQUIRED["changeovers"]) <= roles["changeovers"] and not _has_clock_times(sheet)
    if "downtime" in titled and (has_period or "day" in roles["downtime"]):
        return "downtime"
    if has_pairs or ("changeovers" in titled and from_changeover_matrix(sheet)):
        return "changeovers"
    if "machine" in roles["machines"] and roles["machines"] & _OF_MACHINES:
        return "machines"
    in_headers = _kinds_named(" ".join(sheet.headers)) if "start" in roles["downtime"] else set()
    is_timed = "start" in roles["downtime"] or roles["operations"].isdisjoint(("job", "machine"))
    for kind in SERIES:
        if (kind in titled and is_timed) or kind in in_headers:
            return kind
    # A list of shifts has the same columns and means the opposite, and so has a schedule.
    is_other = "working time" in titled | in_headers or "job" in roles["operations"]
    is_plain = has_period and {"machine", "every"} & roles["downtime"]
    return "downtime" if is_plain and not is_other else None


def _has_clock_times(sheet: Sheet) -> bool:
    """Whether a first row has two, as the From and To of a downtime do and families do not."""
    below = (cells for line, cells in sheet.top() if line > (sheet.header_line or 0) and any(cells))
    return sum(is_date(c) or parse_time_of_day(c) is not None for c in next(below, ())) > 1


def _kinds_named(text: str) -> set[str]:
    words = words_of(text)
    return {kind for kind, starts in _TITLES.items() if any(w.startswith(starts) for w in words)}
