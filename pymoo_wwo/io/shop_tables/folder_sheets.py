"""Reads the files of a folder as if they were the sheets of one workbook."""

from dataclasses import replace
from pathlib import Path

from pymoo_wwo.io.content import read_bytes, split_choice
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.folder import files_in, is_put_aside, stem_of
from pymoo_wwo.io.schedule_changes import is_changes_csv
from pymoo_wwo.io.schedule_export import COLUMNS
from pymoo_wwo.io.schedule_workbook import stated_in
from pymoo_wwo.io.series.headers import site_table_named
from pymoo_wwo.io.settings import is_settings_title
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.sheet_kinds import (
    CALENDARS,
    SIDE_TABLES,
    kind_of,
    kinds_named,
    long_form,
)
from pymoo_wwo.io.tables.code_pages import decode_table
from pymoo_wwo.io.tables.sheet import Sheet, csv_sheet
from pymoo_wwo.io.tables.spelling import name_key
from pymoo_wwo.io.tables.workbook import is_workbook, workbook_sheets

_MAIN_TITLES = ("operations", "routings")


def folder_sheets(
    folder: Path, which: str | int | None, request: Request
) -> tuple[list[Sheet], Request]:
    """The tables in a folder, and the request with those files added that are read as a whole.

    Those are series as they were downloaded, iCalendar files, and tables that only their file's
    name tells, whose faults then get an error.
    """
    given = {split_choice(f)[0].resolve() for files in request.files.values() for f in files}
    sheets: list[Sheet] = []
    found: dict[str, list[Path]] = {}
    for file in files_in(folder):
        stem = stem_of(file)
        if file.resolve() in given or is_settings_title(stem):
            continue
        if is_put_aside(file) and name_key(stem) != name_key(str(which)):
            Origin(file).warn(None, "this file was ignored, since its name calls it old or a copy")
            continue
        kind = _whole_kind(file)
        own = [] if kind or not _is_table(file) else _sheets(file, request)
        if _is_saved_plan(own) or is_changes_csv(file):
            if request.explain:
                request.explain(Origin(file).message(None, "ignored, as it is a saved plan"))
            continue
        if len(own) == 1 and stem.lower() in SIDE_TABLES and not kind_of(own[0], request.choices):
            kind, own = stem.lower(), []
        if kind:
            found.setdefault(kind, []).append(file)
        elif not own and request.explain:
            request.explain(Origin(file).message(None, "ignored, as its name is that of no table"))
        sheets += own
    if not sheets:
        raise Origin(folder).error(None, "this folder has no table, such as operations.csv")
    files = dict(request.files)
    for kind, paths in found.items():
        files[kind] = _added(kind, paths, request)
    files = {kind: paths for kind, paths in files.items() if paths}
    return _without_rivals(sheets, which, request), replace(request, files=files)


def _whole_kind(file: Path) -> str | None:
    """The kind of an iCalendar file, or of a series that a file's name speaks of."""
    stem = stem_of(file)
    named = kinds_named(stem)
    if ".ics" in file.name.lower():
        return "shifts" if "shifts" in named and "downtime" not in named else "downtime"
    if not named.isdisjoint((*CALENDARS, "orders", "operations", "machines")):
        return None
    return site_table_named(stem) or next((k for k in ("carbon", "prices") if k in named), None)


def _is_table(file: Path) -> bool:
    """Text and JSON files are mostly something else, so it takes a telling name."""
    endings = file.name[len(stem_of(file)) :].lower()
    return "json" not in endings and ("txt" not in endings or bool(kinds_named(stem_of(file))))


def _sheets(file: Path, request: Request) -> list[Sheet]:
    origin, data, named = Origin(file), read_bytes(file), request.choices.named
    if is_workbook(data):
        sheets = workbook_sheets(data, origin, named)
    else:
        sheets = [csv_sheet(decode_table(data, origin, request.encoding), origin, named)]
    filled = [sheet for sheet in sheets if next(sheet.grid(), None)] or sheets
    if len(filled) == 1 and (kinds_named(stem_of(file)) or not kinds_named(filled[0].title)):
        filled[0].title = stem_of(file)
    return filled


def _is_saved_plan(sheets: list[Sheet]) -> bool:
    """Whether a file is from `save_schedule`, under whatever name."""
    is_export = len(sheets) == 1 and tuple(sheets[0].headers[: len(COLUMNS)]) == COLUMNS
    return is_export or bool(stated_in(sheets))


def _added(kind: str, paths: list[Path], request: Request) -> list[str]:
    """As with a workbook, files that are given add to the calendars and replace other tables."""
    given = request.files.get(kind, [])
    if kind in CALENDARS:
        return [*map(str, paths), *given]
    is_given = bool(given) or kind in request.site
    exact = [p for p in paths if name_key(stem_of(p).replace("_", "-").replace(" ", "-")) == kind]
    if len(paths) > 1 and len(exact) != 1 and not is_given:
        names = " and ".join(path.name for path in paths[:5])
        cause = f"{names} could each give the {kind}: choose one with --{kind}"
        raise Origin(paths[0].parent).error(None, cause)
    chosen = [] if is_given else exact or paths
    for path in (path for path in paths if path not in chosen):
        reason = f"--{kind} is given" if is_given else f"{chosen[0].name} gives the {kind}"
        Origin(path).warn(None, f"this file was ignored, since {reason}")
    return given or list(map(str, chosen))


def _without_rivals(sheets: list[Sheet], which: str | int | None, request: Request) -> list[Sheet]:
    """Unless another is chosen, operations.csv wins over operations-rush.csv."""
    if which is not None or not any(sheet.title.lower() in _MAIN_TITLES for sheet in sheets):
        return sheets
    rivals = [
        sheet
        for sheet in sheets
        if sheet.title.lower() not in _MAIN_TITLES
        and kind_of(long_form(sheet), request.choices) == "operations"
    ]
    for sheet in rivals if request.explain else ():
        assert request.explain
        request.explain(sheet.origin.message(None, f"ignored; FOLDER#{sheet.title} would read it"))
    return [sheet for sheet in sheets if sheet not in rivals]
