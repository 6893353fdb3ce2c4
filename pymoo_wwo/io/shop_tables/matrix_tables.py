"""Matrices of times, rewritten as tables with a row for each cell."""

from collections.abc import Sequence
from functools import partial

from pymoo_wwo.io.shop_tables.wide_tables import step_roles
from pymoo_wwo.io.tables.columns import roles_of
from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.records import is_blank
from pymoo_wwo.io.tables.sheet import Cell, Sheet
from pymoo_wwo.io.tables.spelling import name_key, words_of
from pymoo_wwo.io.tables.table import Table, as_text
from pymoo_wwo.io.tables.unit_columns import title_unit
from pymoo_wwo.support.wording import counted

Rows = list[tuple[int, Sequence[Cell]]]

_COUNTING = ((0, 1), (1, 1), (10, 10))  # the first number and the step


def from_machine_columns(sheet: Sheet) -> Sheet | None:
    """The operations of a table with a column of times for each machine: M1, M2 and so on.

    A blank or a 0 says that the machine cannot do the operation.
    """
    if not sheet.has("job", "operation") or sheet.has("machine") or sheet.has("duration"):
        return None
    machines = [i for i, header in enumerate(sheet.headers) if step_roles(header) == ["machine"]]
    if len(machines) < 2:
        return None
    shared = [i for i in range(len(sheet.headers)) if i not in machines]
    remark = "".join(sheet.headers[machines[0]].partition("(")[1:])
    rows: Rows = [
        (sheet.header_line or 0, [*(sheet.headers[i] for i in shared), "machine", f"time {remark}"])
    ]
    for line, cells in Table(sheet).rows():
        padded = [*cells, *[""] * len(sheet.headers)]
        able = [i for i in machines if not is_blank(padded[i]) and as_text(padded[i]).strip("0.,")]
        if not able:
            raise sheet.origin.error(line, "no machine has a time for this operation")
        if any(as_text(padded[i])[0].isalpha() for i in able):
            return None  # These columns name machines.
        for i in able:
            name = sheet.headers[i].removesuffix(remark)
            rows.append((line, [*(padded[k] for k in shared), name, padded[i]]))
    return derived(sheet, rows)


def from_two_sheets(sheets: Sequence[Sheet]) -> tuple[Sheet, Sheet, Sheet] | None:
    """The operations of a sheet of times and one of machines, and those two."""
    times, machines = ([s for s in sheets if _title_role(s) == r] for r in ("duration", "machine"))
    if len(times) != 1 or len(machines) != 1:
        return None
    (time_header, time_rows), (machine_header, machine_rows) = map(_matrix, (*times, *machines))
    if len(time_header) < 2 or not time_rows:
        return None
    _refuse_machine_headers(times[0], time_header, machine_header, machine_rows)
    title, corner = read_header(times[0].title), read_header(time_header[0])
    unit = title.unit or corner.unit or read_header(time_header[1]).unit
    rows: Rows = [(0, ["job", "machine", f"time ({unit})" if unit else "time"])]
    for key in machine_rows.keys() - time_rows.keys():
        line, cells = machine_rows[key]
        raise machines[0].origin.error(line, f"job {cells[0]!r} has no row of times")
    for key, (line, cells) in time_rows.items():
        route = machine_rows.get(key, (0, ()))[1]
        if len(route) != len(cells):
            raise times[0].origin.error(
                line,
                f"job {cells[0]!r} has {counted(len(cells) - 1, 'time')}, "
                f"but {counted(len(route[1:]), 'machine')} on the sheet {machines[0].title!r}",
            )
        pairs = zip(route[1:], cells[1:], strict=True)
        rows += [(line, [cells[0], *pair]) for pair in pairs if not all(map(is_blank, pair))]
    return derived(times[0], rows), times[0], machines[0]


def from_changeover_matrix(sheet: Sheet) -> Sheet | None:
    """The changeovers of a matrix with a row for each family before and a column for each after."""
    filled = [
        (line, cells) for line, cells in sheet.grid() if sum(map(bool, map(as_text, cells))) > 1
    ]
    if len(filled) < 2:
        return None
    header = [as_text(cell) for cell in filled[0][1]]
    first = 2 if "machine" in roles_of(read_header(header[0]), "changeovers") else 1
    befores = {name_key(as_text(cells[first - 1])) for _, cells in filled[1:]}
    if befores.isdisjoint(map(name_key, header[first:])):
        return None
    corner = header[first - 1]
    unit = read_header(corner).unit or read_header(sheet.title).unit
    unit = unit or title_unit(sheet, filled[0][0])
    sides = ["to", "from"] if _names_the_later_family(corner) else ["from", "to"]
    rows: Rows = [(0, [*header[: first - 1], *sides, f"time ({unit})" if unit else "time"])]
    for line, cells in filled[1:]:
        if any(not is_blank(cell) for cell in cells[len(header) :]):
            raise sheet.origin.error(line, "the row has more cells than the header")
        pairs = zip(header[first:], cells[first:], strict=False)
        rows += [(line, [*cells[:first], *pair]) for pair in pairs if not is_blank(pair[1])]
    return derived(sheet, rows)


def _names_the_later_family(corner: str) -> bool:
    """Whether a matrix's corner says "To / From": it speaks of the rows first."""
    roles = [
        role for word in words_of(corner) for role in roles_of(read_header(word), "changeovers")
    ]
    return [role for role in roles if role in ("from", "to")] == ["to", "from"]


def derived(sheet: Sheet, rows: Rows) -> Sheet:
    """A sheet with other rows in place of its own."""
    return Sheet(partial(iter, rows), sheet.origin, sheet.title, sheet.delimiter)


def _title_role(sheet: Sheet) -> str | None:
    """Whether a sheet's title speaks of times or of machines."""
    words = words_of(sheet.title)
    forms = [
        sheet.title,
        *words,
        *(w.removesuffix("s") for w in words),
        *(w[:2] for w in words if not w.isascii()),
    ]
    roles = {role for form in forms for role in roles_of(read_header(form), "operations")}
    return next((role for role in ("duration", "machine") if role in roles), None)


def _matrix(sheet: Sheet) -> tuple[list[str], dict[str, tuple[int, Sequence[Cell]]]]:
    """A sheet's header, and its rows by the job in their first cell."""
    filled = [(line, cells) for line, cells in sheet.grid() if len(cells) > 1]
    if not filled or not _is_header(filled[0][1]):
        return [], {}
    rows: dict[str, tuple[int, Sequence[Cell]]] = {}
    for line, cells in filled[1:]:
        if rows.setdefault(name_key(as_text(cells[0])), (line, cells))[0] != line:
            raise sheet.origin.error(line, f"job {cells[0]!r} is repeated")
    return [as_text(cell) for cell in filled[0][1]], rows


def _is_header(cells: Sequence[Cell]) -> bool:
    """Whether a first row names or counts the steps, rather than being the first job's."""
    texts = [as_text(cell) for cell in cells[1:]]
    counts = ([str(first + step * i) for i in range(len(texts))] for first, step in _COUNTING)
    return texts in counts or not any(text[:1].isdigit() for text in texts)


def _refuse_machine_headers(
    sheet: Sheet,
    header: list[str],
    machine_header: list[str],
    machine_rows: dict[str, tuple[int, Sequence[Cell]]],
) -> None:
    """Times may also be listed by machine, which must not be mistaken for times by step."""
    machines = {name_key(as_text(cell)) for _, cells in machine_rows.values() for cell in cells[1:]}
    by_machine = all(name_key(t) in machines or step_roles(t) == ["machine"] for t in header[1:])
    if by_machine and header[1:] != machine_header[1:]:
        raise sheet.origin.error(
            None, "the columns are named after machines, but the times must be in route order"
        )
