"""A table with a row for each day and a column for each of its slots, made long."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta

from pymoo_wwo.io.series.headers import BRACKETS, time_role
from pymoo_wwo.io.series.shapes import Shaped, headed
from pymoo_wwo.io.series.stamps import DAY, split_range
from pymoo_wwo.io.tables.dates import is_date, parse_time_of_day
from pymoo_wwo.io.tables.sheet import Cell, Sheet
from pymoo_wwo.io.tables.table import as_text

#: How many slots a day has, by the number of columns. Some tables have room for a 25th hour.
_SLOTS = {24: 24, 25: 24, 48: 48, 50: 48, 96: 96, 100: 96, 288: 288}
_NUMBERED = re.compile(r"(\D{0,40})(\d{1,3})(\D{0,40})")


def from_day_rows(sheet: Sheet) -> Shaped | None:
    """The sheet with a row for each slot, numbered from 1, if it has one for each day."""
    top = [(line, cells) for line, cells in sheet.top() if any(cells)]
    for i, (line, headers) in enumerate(top[:-1]):
        if any(map(is_date, headers[:20])):
            continue
        # A row of units may lie between the header and the first day.
        below = next(
            (cells for _, cells in top[i + 1 : i + 3] if any(map(is_date, cells[:20]))), []
        )
        dates = [c for c, cell in enumerate(below) if not cell.isdigit() or len(cell) == 8]
        date = next((column for column in dates if is_date(below[column])), None)
        if date is not None and date < len(headers) and (runs := _runs(headers)):
            return _long(sheet, line, headers, date, runs)
    return None


def _runs(headers: list[str]) -> dict[str, list[int]]:
    """The columns that count through a day, under what their headers have in common."""
    numbered: dict[str, dict[int, int]] = defaultdict(dict)
    timed: list[tuple[int, timedelta]] = []
    for column, header in enumerate(headers if len(headers) > min(_SLOTS) else ()):
        if (time := parse_time_of_day(split_range(header)[0])) is not None:
            timed.append((column, time))
        elif parts := _NUMBERED.fullmatch(header):
            name = " ".join(re.sub(r"[_#.-]", " ", f"{parts[1]} {parts[3]}").split())
            numbered[name][column] = int(parts[2])
    runs = {
        name: list(own)
        for name, own in numbered.items()
        if len(own) in _SLOTS and list(own.values()) in _countings(len(own))
    }
    if len(timed) in _SLOTS.values():
        # Whether the headers start their slots or end them, the first is that after midnight.
        steps = [time / (DAY / len(timed)) for _, time in timed]
        if [*steps[:-1], steps[-1] or len(timed)] in _countings(len(timed)):
            runs[""] = [column for column, _ in timed]
    longest = max(map(len, runs.values()), default=0)
    return {name: columns for name, columns in runs.items() if len(columns) == longest}


def _countings(count: int) -> tuple[list[int], list[int]]:
    return list(range(count)), list(range(1, count + 1))


def _long(
    sheet: Sheet, header_line: int, headers: list[str], date: int, runs: dict[str, list[int]]
) -> Shaped:
    by_slot = list(zip(*runs.values(), strict=True))
    taken = {date, *(column for columns in by_slot for column in columns)}
    others = [column for column in range(len(headers)) if column not in taken]
    shortest_day = _SLOTS[len(by_slot)] * 23 // 24

    def grid() -> Iterator[tuple[int, Sequence[Cell]]]:
        for line, cells in sheet.grid():
            row = [*cells, *[""] * (len(headers) - len(cells))]
            if line <= header_line or not is_date(as_text(row[date])):
                yield line, cells if line < header_line else []
                continue
            if sheet.delimiter and any(row[len(headers) :]):
                raise sheet.origin.error(
                    line, f"the row has more cells than {len(headers)} headers"
                )
            slots = [[row[column] for column in columns] for columns in by_slot]
            while len(slots) > shortest_day and not any(map(as_text, slots[-1])):
                slots.pop()
            for number, values in enumerate(slots, 1):
                yield line, [row[date], str(number), *values, *(row[column] for column in others)]

    # The new headers must not be those of times, as "Hour 1" or "HE 1" would leave them.
    names = [f"{name} values" if name else "values" for name in runs]
    zone = "".join(f" ({remark})" for remark in BRACKETS.findall(headers[date]))
    labels = [f"date{zone}", "period ending", *names, *(_as_label(headers[i]) for i in others)]
    first, last = (headers[columns[0]] for columns in (by_slot[0], by_slot[-1]))
    remark = f"each row is a day, with its slots from {first!r} to {last!r}"
    value = names[0] if len(names) == 1 else ""
    return Shaped(headed(sheet, header_line, labels, grid), (remark,), value)


def _as_label(header: str) -> str:
    """A further date or weekday says nothing of when a slot is."""
    return f"other {header}" if time_role(header) else header
