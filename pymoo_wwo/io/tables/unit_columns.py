"""Finds the unit of a time where its header has none: in a column of units, or in a title."""

import re

from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.measures import unit_named
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.spelling import spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.headers import UNIT_COLUMN
from pymoo_wwo.io.tables.vocabulary.operations import OPERATIONS
from pymoo_wwo.shop.units import SECONDS

LENGTHS = ("duration", "setup", "lag", "wait", "move", "time", "on time", "off time")

_UNIT_WORDS = spellings(UNIT_COLUMN)
_JUST_TIME = spellings(OPERATIONS["duration"][2]) | {""}


def find_unit_columns(records: Records) -> None:
    """Give each such column to the time that it names, or else to the one that it follows.

    If there is just one, and it names none, it serves all the times that have no unit.
    """
    times = {records.columns[r]: r for r in (*LENGTHS, "release", "due") if records.has(r)}
    unnamed = []
    for column in range(len(records.sheet.headers)):
        subject = _subject(records, column)
        if column in records.columns.values() or subject is None or not _has_units(records, column):
            continue
        if subject in _JUST_TIME:
            unnamed.append(column)
            continue
        for index, role in times.items():
            if any(_alike(subject, squeeze("".join(w))) for w in records.headers[index].readings):
                _give(records, role, column)
    for column in unnamed:
        if column - 1 in times:
            _give(records, times[column - 1], column)
        if len(unnamed) == 1:
            for role in filter(records.has, LENGTHS):
                if not records.header(role).unit and role not in records.unit_columns:
                    _give(records, role, column)


def title_unit(sheet: Sheet, header_line: int) -> str | None:
    """The one unit that the lines above a header state, as "All times in minutes" does."""
    titles = " ".join(cell for line, cells in sheet.top() if line < header_line for cell in cells)
    words = re.findall(r"(?i)(?:\b[ie]n |[(\[]|\bunits?: ?|einheit: ?|单位[:\uff1a])(\w+)", titles)
    units = {unit_named(word) for word in words} & {"s", "min", "h"}
    return units.pop() if len(units) == 1 else None


def take_title_unit(records: Records) -> None:
    """Give a title's unit to the lengths of time that have none."""
    if unit := title_unit(records.sheet, records.sheet.header_line or 0):
        for role in filter(records.has, LENGTHS):
            header = records.header(role)
            if not (header.unit or header.format or role in records.unit_columns):
                records.headers[records.columns[role]] = header._replace(unit=unit)


def _subject(records: Records, column: int) -> str | None:
    """What a header says beside "unit", or None if it does not say that."""
    words = [squeeze(word) for word in records.headers[column].readings[-1]]
    if "".join(words).endswith("单位"):
        return "".join(words).removesuffix("单位")
    if (_UNIT_WORDS.isdisjoint(words) and words) or (words[-1:] == ["code"] and len(words) < 3):
        return None
    return "".join(word for word in words if word not in _UNIT_WORDS and not word.isdigit())


def _alike(first: str, second: str) -> bool:
    return bool(second) and (first.startswith(second) or second.startswith(first))


def _has_units(records: Records, column: int) -> bool:
    return any(read_header(f"({text})").unit in SECONDS for text in set(records.texts(column)))


def _give(records: Records, role: str, column: int) -> None:
    texts = records.texts(column)
    remarks = {text: read_header(f"({text})") for text in dict.fromkeys(texts) if text}
    first = next(iter(remarks))
    for text, remark in remarks.items():
        if remark.unit not in SECONDS:
            raise records.error(texts.index(text), f"{text!r} is not a unit of time")
        if remark.pieces != remarks[first].pieces:
            cause = f"{text!r} and {first!r} in one column count different numbers of pieces"
            raise records.error(texts.index(text), cause)
    header = records.header(role)
    records.headers[records.columns[role]] = header._replace(
        pieces=remarks[first].pieces or header.pieces
    )
    records.unit_columns[role] = column
