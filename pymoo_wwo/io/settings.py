"""The table of names and values that stands in for the flags of `solve`."""

import os
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

from pymoo_wwo.io.bundled import benchmarks
from pymoo_wwo.io.content import read_bytes, split_choice
from pymoo_wwo.io.errors import InputError, InputWarning, Origin
from pymoo_wwo.io.folder import stem_of, table_files
from pymoo_wwo.io.series.amounts import is_amount
from pymoo_wwo.io.tables.choices import ColumnChoices
from pymoo_wwo.io.tables.code_pages import decode_table
from pymoo_wwo.io.tables.dates import is_date, parse_due_time, zone_named
from pymoo_wwo.io.tables.sheet import Sheet, csv_sheet
from pymoo_wwo.io.tables.spelling import meanings, spellings, squeeze, words_of
from pymoo_wwo.io.tables.table import as_text
from pymoo_wwo.io.tables.vocabulary.cells import ERRORS, NO, YES
from pymoo_wwo.io.tables.vocabulary.headers import SETTINGS_TITLES, VALUE_HEADERS
from pymoo_wwo.io.tables.workbook import is_workbook, workbook_sheets
from pymoo_wwo.io.tables.workbook_marks import Uncalculated

_FILE_LISTS = ("routings", "machines", "resources", "changeovers", "shifts", "downtime")
_FILES = ("prices", "carbon", "solar")
_FILES_OR_NUMBERS = ("base-load", "feed-in", "surcharge", "demand-charge", "power-cap")
#: The settings that `load_instance` takes.
SHOP_SETTINGS = (
    *(*_FILE_LISTS, *_FILES, *_FILES_OR_NUMBERS, "peak-paid", "meter", "column"),
    *("start", "timezone", "date-order", "due-time", "per-piece", "encoding", "energy-seed"),
)
#: These also hold for a schedule that is read beside the shop.
_OF_ALL_FILES = ("encoding", "date-order")
#: Enough of the others to tell a table of settings from another program's sheet of that name.
_OF_A_RUN = (
    "objectives time pick deadline budget energy-budget algorithm seed generations evaluations "
    "threads idle focus bound keep now freeze min-gain out"
)

_MISSPELT = 0.8  # how alike two names must be
_SPELLINGS = {"time-zone": "timezone", "columns": "column", "objective": "objectives"}
_TITLES, _VALUES = spellings(SETTINGS_TITLES), spellings(VALUE_HEADERS)
_ANSWERS = meanings({True: f"{YES} on", False: f"{NO} off"})


class Setting(NamedTuple):
    """A row of the table. Its `name` is spelt as a flag is, without the dashes in front."""

    name: str
    value: str
    origin: Origin
    line: int
    folder: Path

    @property
    def path(self) -> Path:
        """The value as a file, seen from where the table lies."""
        has_backslashes = "\\" in self.value and not os.path.exists(self.folder / self.value)
        return self.folder / (self.value.replace("\\", "/") if has_backslashes else self.value)

    def error(self, cause: str) -> InputError:
        """An error in this row."""
        return self.origin.error(self.line, cause)

    def is_on(self) -> bool:
        """The value of a flag that takes none on the command line."""
        if squeeze(self.value) not in _ANSWERS:
            raise self.error(f"{self.name} must be yes or no, not {self.value!r:.40}")
        return _ANSWERS[squeeze(self.value)]


def is_settings_title(title: str) -> bool:
    """Whether a sheet or a file is called Settings."""
    return squeeze(title) in _TITLES


def run_settings(source: str | os.PathLike[str], encoding: str | None = None) -> list[Setting]:
    """The settings of a workbook or a folder that concern the run rather than the shop."""
    with warnings.catch_warnings():  # `load_instance` reads the same table, and has the notes.
        warnings.simplefilter("ignore", InputWarning)
        is_name = isinstance(source, str) and source.lower() in benchmarks()
        found = [] if is_name else settings_in(split_choice(os.fspath(source))[0], encoding)
    return [one for one in found if one.name not in SHOP_SETTINGS or one.name in _OF_ALL_FILES]


def settings_in(path: Path, encoding: str | None) -> list[Setting]:
    """The settings that have a value, in a workbook or in the files of a folder."""
    sheets: list[Sheet] = []
    for file in table_files(path) if path.is_dir() else [path] * path.is_file():
        is_named = file != path and is_settings_title(stem_of(file))
        if not (is_named or _may_be_workbook(file)):
            continue
        origin, data = Origin(file), read_bytes(file)
        if is_workbook(data):
            book = workbook_sheets(data, origin, only=None if is_named else is_settings_title)
            sheets += [sheet for sheet in book if not sheet.hidden]
        elif is_named:
            sheets.append(csv_sheet(decode_table(data, origin, encoding), origin))
    folder = path if path.is_dir() else path.parent
    return _each_once([setting for sheet in sheets for setting in _read(sheet, folder)])


def _may_be_workbook(file: Path) -> bool:
    with file.open("rb") as opened:
        return is_workbook(opened.read(4)) or file.name.lower().endswith(".xlsx.gz")


def _read(sheet: Sheet, folder: Path) -> list[Setting]:
    rows = list(_rows(sheet, folder))
    if {row.name for row in rows}.isdisjoint((*SHOP_SETTINGS, *_OF_A_RUN.split())):
        if any(row.value for row in rows):
            sheet.origin.warn(None, "these settings were ignored, since none is a flag of solve")
        return []
    return [row for row in rows if row.value]


def _rows(sheet: Sheet, folder: Path) -> Iterator[Setting]:
    """The names stand beside the values. Without a header, they are in the first column."""
    rows = [(line, cells) for line, cells in sheet.grid() if any(map(as_text, cells))]
    headers = (
        (line, i, len(cells))
        for line, cells in rows[:10]
        for i, cell in enumerate(cells)
        if len(cells) > 1 and squeeze(as_text(cell)) in _VALUES
    )
    indent = min((next(i for i, c in enumerate(r) if as_text(c)) for _, r in rows), default=0)
    header_line, column, width = next(headers, (0, indent + 1, indent + 2))
    for line, cells in rows:
        texts = [*map(as_text, cells), *[""] * (column + 2)]
        name, value, beside = texts[abs(column - 1)], texts[column], texts[column + 1]
        if line <= header_line or not name or name.startswith("#"):
            continue
        name = "-".join(words_of(name))
        setting = Setting(_SPELLINGS.get(name, name), value, sheet.origin, line, folder)
        if value in ERRORS.split() or any(isinstance(c, Uncalculated) for c in cells[: column + 1]):
            raise setting.error(f"the formula for {name} has failed, or was never calculated")
        if setting.name == "objectives" and value.isalpha() and column and beside.isalpha():
            setting = setting._replace(value=f"{value} {beside}")
        elif sheet.delimiter and any(map(as_text, cells[width:])):
            raise setting.error(f"a value that holds {sheet.delimiter!r} needs quotation marks")
        yield setting


def _each_once(settings: Sequence[Setting]) -> list[Setting]:
    found: dict[tuple[str, str], Setting] = {}
    for setting in settings:
        may_repeat = setting.name in (*_FILE_LISTS, "column")
        first = found.setdefault((setting.name, setting.value * may_repeat), setting)
        if first.value != setting.value:
            where = first.origin.message(first.line, repr(first.value))
            raise setting.error(f"{setting.name} is set twice; see {where}")
    return list(found.values())


def with_settings(given: dict[str, Any], settings: Sequence[Setting]) -> dict[str, Any]:
    """The keywords of `load_instance`, with the settings for those that are None."""
    found: dict[str, Any] = {}
    columns: dict[str, str] = {}
    for setting in settings:
        keyword = setting.name.replace("-", "_")
        if setting.name == "column":
            role, header = _role_and_header(setting)
            if columns.setdefault(role, header) != header:
                raise setting.error(f"the {role} is given two headers")
        elif setting.name not in SHOP_SETTINGS:
            for meant in get_close_matches(setting.name, SHOP_SETTINGS, 1, _MISSPELT):
                setting.origin.warn(setting.line, f"{setting.name} is unknown. Is it {meant}?")
        elif given[keyword] is None and setting.name in _FILE_LISTS:
            found.setdefault(keyword, []).append(_file(setting))
        elif given[keyword] is None:
            found[keyword] = _value(setting)
    if columns and isinstance(given["columns"], Mapping | None):
        found["columns"] = columns | dict(given["columns"] or {})
    return given | found


def _role_and_header(setting: Setting) -> tuple[str, str]:
    role, equals, header = setting.value.partition("=")
    if not equals:
        raise setting.error(f"expected ROLE=HEADER, such as job=Order, not {setting.value!r:.60}")
    with _naming_row(setting):
        ColumnChoices({role: header})
    return role.strip(), header.strip()


def _value(setting: Setting) -> Any:
    name, value = setting.name, setting.value
    if name in _FILES or (name in _FILES_OR_NUMBERS and not is_amount(value)):
        return _file(setting)
    if name == "per-piece":
        return setting.is_on()
    if name == "energy-seed":
        if not re.fullmatch("[0-9]{1,18}", value):
            raise setting.error(f"energy-seed must be a whole number, not {value!r:.40}")
        return int(value)
    if name == "date-order" and value.lower() not in ("dmy", "mdy"):
        raise setting.error(f"date-order must be dmy or mdy, not {value!r:.40}")
    if name == "start" and not is_date(value):
        raise setting.error(f"start must be a date such as 2027-03-08 06:00, not {value!r:.40}")
    with _naming_row(setting):
        zone_named(value if name == "timezone" else None)
        parse_due_time(value if name == "due-time" else None)
    return value.lower() if name == "date-order" else value


def _file(setting: Setting) -> str:
    if not split_choice(str(setting.path))[0].exists():
        raise setting.error(f"there is no file {str(setting.path)!r} for {setting.name}")
    return str(setting.path)


@contextmanager
def _naming_row(setting: Setting) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise setting.error(str(error)) from None
