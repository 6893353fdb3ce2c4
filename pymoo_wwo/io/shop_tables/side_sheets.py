"""Finds the sheets that make up each side table: in the files given, or beside the operations."""

import os
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from pymoo_wwo.io.content import read_bytes, split_choice
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.shop_tables.icalendar_file import EventFile, is_icalendar
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.sheet_kinds import (
    CALENDARS,
    SIDE_TABLES,
    kind_of,
    kinds_named,
    side_form,
)
from pymoo_wwo.io.tables.code_pages import decode_table
from pymoo_wwo.io.tables.columns import claims
from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.roles import REQUIRED, roles_in
from pymoo_wwo.io.tables.sheet import Sheet, csv_sheet
from pymoo_wwo.io.tables.sheet_choice import chosen_sheet
from pymoo_wwo.io.tables.spelling import name_key
from pymoo_wwo.io.tables.table import as_text
from pymoo_wwo.io.tables.vocabulary.staff import STAFFING
from pymoo_wwo.io.tables.workbook import is_workbook, workbook_sheets


def side_sheets(
    kind: str, beside: Mapping[str, list[Sheet]], request: Request
) -> tuple[list[Sheet], list[EventFile]]:
    """All tables of a kind, which add up, and the iCalendar files among them."""
    sheets = {sheet.origin.name: sheet for sheet in sheets_beside(kind, beside, request)}
    events = []
    for given in request.files.get(kind, ()):
        path, choice = split_choice(given)
        origin, data = Origin(path), read_bytes(path)
        book = workbook_sheets(data, origin, request.choices.named) if is_workbook(data) else []
        if choice is not None:
            found = [chosen_sheet(book, choice, origin)]
        elif book:
            found = _fitting(book, kind, request)
        elif kind in CALENDARS and is_icalendar(data):
            events.append(EventFile(decode_table(data, origin, request.encoding), origin))
            continue
        else:
            text = decode_table(data, origin, request.encoding)
            found = [csv_sheet(text, origin, request.choices.named)]
        sheets |= {sheet.origin.name: sheet for sheet in found}
    return [side_form(sheet, kind, request.choices) for sheet in sheets.values()], events


def sheets_beside(kind: str, beside: Mapping[str, list[Sheet]], request: Request) -> list[Sheet]:
    """The sheets of the shop's own workbook that count as tables of a kind.

    Files that are given add to its calendars, and replace its other tables.
    """
    sheets, files = beside.get(kind, []), request.files.get(kind, ())
    visible = [sheet for sheet in sheets if not sheet.hidden]
    if sheets and any(_is_from(sheets[0], split_choice(file)[0]) for file in files):
        return []  # The flag says which of the workbook's sheets count.
    if (files or kind in request.site) and kind not in CALENDARS:
        for sheet in visible:
            sheet.origin.warn(None, f"this sheet was ignored, since --{kind} is given")
        return []
    if sheets and not visible and kind in ("machines", "routings"):
        return sheets
    for sheet in (sheet for sheet in sheets if sheet.hidden):
        sheet.origin.warn(None, f"this sheet of {kind} is hidden, and was ignored")
    return visible


def with_machines_sorted_out(
    beside: Mapping[str, list[Sheet]], machines: Collection[str], request: Request
) -> dict[str, list[Sheet]]:
    """Many systems call their machines resources, so such a sheet's names show what it lists."""
    found, keys = {**beside, "resources": []}, set(map(name_key, machines))
    for sheet in beside.get("resources", []):
        rows = (cells for line, cells in sheet.grid() if line > (sheet.header_line or 0))
        at = claims([read_header(text) for text in sheet.headers], "machines").get("machine", [])
        names = {name_key(as_text(r[c.column])) for r in rows for c in at if c.column < len(r)}
        roles = roles_in(sheet, "machines", request.choices)
        is_staff = "staff" in kinds_named(sheet.title) or keys.isdisjoint(names)
        if is_staff or ("skills" in roles_in(sheet, "resources", request.choices) and keys - names):
            found["resources"].append(sheet)
        elif "capacity" in roles or not roles.isdisjoint(STAFFING):
            found["machines"] = [*found.get("machines", []), sheet]
        else:
            sheet.origin.warn(None, "this sheet only names the machines, and was ignored")
    return found


def _is_from(sheet: Sheet, path: Path) -> bool:
    workbook = sheet.origin.name.rpartition(", sheet ")[0]
    return os.path.realpath(workbook) == os.path.realpath(path)


def _fitting(sheets: Sequence[Sheet], kind: str, request: Request) -> list[Sheet]:
    """Of a workbook that was given as a side table, the sheets that are such a table."""
    kinds = {sheet: kind_of(sheet, request.choices) for sheet in sheets}
    wanted = "operations" if kind == "routings" else kind
    if kind == "machines" and kind not in kinds.values():
        wanted = "resources"
    # The flag speaks for a sheet that says too little itself, and failing all else for mere dates.
    unnamed = [sheet for sheet in sheets if kinds[sheet] is None and kind in CALENDARS]
    timed = [s for s in unnamed if set(REQUIRED[kind]) <= roles_in(s, kind, request.choices)]
    dated = [sheet for sheet in unnamed if side_form(sheet, kind, request.choices) is not sheet]
    fitting = [sheet for sheet in sheets if kinds[sheet] == wanted or sheet in timed] or dated
    fitting = [sheet for sheet in fitting if not sheet.hidden] or fitting
    fitting = fitting or [max(sheets, key=lambda sheet: sheet.n_known)]
    for sheet in (sheet for sheet in sheets if sheet not in fitting and not sheet.hidden):
        other = kinds[sheet]
        if other in SIDE_TABLES and other not in request.files:
            sheet.origin.warn(None, f"this sheet was ignored; to read it, give it as --{other}")
        elif sheet in dated:
            sheet.origin.warn(None, f"this sheet was ignored; to read it, add --{kind} FILE#SHEET")
        elif other is None and request.explain:
            request.explain(sheet.origin.message(None, f"ignored, as it is no table of {kind}"))
    return fitting
