"""Other layouts of downtime and shifts, rewritten as tables with a start and an end."""

import re

from pymoo_wwo.io.shop_tables.matrix_tables import Rows, derived
from pymoo_wwo.io.tables.columns import roles_of
from pymoo_wwo.io.tables.dates import is_date, weekday_named
from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.records import is_blank
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.spelling import narrow, spellings, squeeze
from pymoo_wwo.io.tables.table import as_text
from pymoo_wwo.io.tables.vocabulary.cells import NO, YES
from pymoo_wwo.io.tables.vocabulary.hints import STOPPED
from pymoo_wwo.io.tables.weekdays import with_plain_saturdays

_YES, _OFF = spellings(YES), spellings(f"{NO} {STOPPED}")
_TIMES = {"start", "end", "duration"}
_HOUR = r"([0-2]?\d)(?:[:.h](\d\d)|h)?(?::00)? ?([ap]m)?"
_RANGE = re.compile(rf"{_HOUR} ?(?:[-\u2013~\u301c]|to|bis) ?{_HOUR}", re.IGNORECASE)


def from_date_list(sheet: Sheet) -> Sheet | None:
    """A list of holidays, whatever its header, if any: one date in each row, and no other time."""
    rows = _texts(sheet)
    first = next((i for i, (_, cells) in enumerate(rows) if _dated(cells)), None)
    if first is None:
        return None
    columns = {tuple(_dated(cells)) for _, cells in rows[first:]}
    if len(columns) > 1 or len(dated := columns.pop()) > 1:
        return None
    others = (t for _, cells in rows[first:] for i, t in enumerate(cells) if i != dated[0])
    if any(re.search(r"\d[:.h]\d\d|^[\d.,]+$", text) for text in others):
        return None
    width = max(len(cells) for _, cells in rows[first:])
    line, header = rows[first - 1] if first else (0, [])
    header = (header + [""] * width)[: max(width, len(header))]
    header[dated[0]] = "date"
    return derived(sheet, [(line, header), *rows[first:]])


def from_weekday_columns(sheet: Sheet, kind: str) -> Sheet | None:
    """A table with a column for each weekday, whose cells say yes or have the hours."""
    line, header = next((row for row in sheet.top() if len(_day_columns(row[1])) >= 5), (0, []))
    if not header:
        return None
    days = _day_columns(header)
    shared = [i for i in range(len(header)) if i not in days]
    timed = {i for i in shared if _TIMES & roles_of(read_header(header[i]), kind).keys()}
    rows: Rows = []
    for at, cells in ((at, cells) for at, cells in _texts(sheet) if at > line):
        padded = cells + [""] * len(header)
        if kind == "shifts" and all(_is_off(padded[i]) for i in days):
            # It stays as a day off, since whoever has no row at all is always on duty.
            rows.append(
                (at, [*(padded[k] * (k not in timed) for k in shared), days[min(days)], ""])
            )
        for i in (i for i in days if not _is_off(padded[i])):
            hours = "" if squeeze(padded[i]) in _YES else padded[i]
            if hours and not _ranges(hours):
                cause = f"{hours!r} under {header[i]!r} must be yes, no, or hours like 06:00-14:00"
                raise sheet.origin.error(at, cause)
            rows.append((at, [*(padded[k] for k in shared), days[i], hours]))
    return derived(sheet, [(line, [*(header[i] for i in shared), "day", ""]), *rows])


def from_time_ranges(sheet: Sheet) -> Sheet | None:
    """A table with hours such as ``06:00-14:00`` in one column, and none for the start."""
    if any("start" in roles_of(read_header(text), "shifts") for text in sheet.headers):
        return None
    rows = [(at, cells) for at, cells in _texts(sheet) if at > (sheet.header_line or 0)]
    width = len(sheet.headers)
    rows = [(at, cells + [""] * (width - len(cells))) for at, cells in rows]
    for column in range(width):
        cells = {cells[column] for _, cells in rows if not _is_off(cells[column])}
        if "day" in roles_of(read_header(sheet.headers[column]), "shifts"):
            continue
        if cells and all(map(_ranges, cells)):
            break
    else:
        return None
    long: Rows = []
    for at, row in [(sheet.header_line or 0, sheet.headers), *rows]:
        pairs = _ranges(row[column]) if long else [("start", "end")]
        long += [(at, [*row[:column], *pair, *row[column + 1 :]]) for pair in pairs or [("", "")]]
    return derived(sheet, long)


def _day_columns(header: list[str]) -> dict[int, str]:
    """The columns that are named after weekdays. Of two, the first is the Polish word for until."""
    names = enumerate(with_plain_saturdays(header))
    by_day = {weekday_named(name): (i, name) for i, name in names if name}
    return dict(sorted(found for day, found in by_day.items() if day is not None))


def _texts(sheet: Sheet) -> list[tuple[int, list[str]]]:
    rows = ((line, [as_text(cell) for cell in cells]) for line, cells in sheet.grid())
    return [(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("#")]


def _dated(cells: list[str]) -> list[int]:
    """The columns that have a date without a time of day."""
    days = (text.removesuffix(" 00:00:00") for text in cells)
    return [i for i, text in enumerate(days) if ":" not in text and is_date(text)]


def _is_off(text: str) -> bool:
    return is_blank(text) or squeeze(text) in _OFF


def _ranges(text: str) -> list[tuple[str, str]]:
    """The starts and ends in ``6-12, 13:00-17:30``; none if the text is anything else."""
    found = []
    for part in re.split(r"[,;/+&\n]", narrow(text[:200])):
        if not (match := _RANGE.fullmatch(part.strip())):
            return []
        start, start_minute, start_half, end, end_minute, end_half = match.groups("")
        if not (end_minute or end_half) and int(end) < int(start) < 12:
            return []  # 9-5 hardly ends at five in the morning.
        ends = (start, start_minute, start_half), (end, end_minute, end_half)
        first, last = (f"{hour}:{minute or '00'}{half}" for hour, minute, half in ends)
        found.append((first, last))
    return found
