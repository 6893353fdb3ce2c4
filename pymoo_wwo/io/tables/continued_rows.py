"""Exports that give an operation a further row for each entry of a list."""

from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.table import Row

_LINKS = ("predecessor", "successor")
_LISTS = (*_LINKS, "worker", "setup worker", "tool", "alternatives")


def merge_continued_rows(records: Records) -> None:
    """Move such entries into the operation's first row.

    Odoo leaves all other cells of a further row empty, while a join of two tables repeats them.
    A repeated row is merged only for its links: another worker or tool may be an alternative.
    """
    lists, links = _columns(records, _LISTS), _columns(records, _LINKS)
    if not lists:
        return
    rows = list(zip(*map(records.texts, range(len(records.sheet.headers))), strict=True))
    first_rows: dict[tuple[str, ...], int] = {}
    further: dict[int, list[int]] = {}
    first = 0
    for row, texts in enumerate(rows):
        if any(text for column, text in enumerate(texts) if column not in lists):
            work = tuple(text for column, text in enumerate(texts) if column not in links)
            first = first_rows.setdefault(work, row) if _is_named(records, row) else row
            first = row if texts == rows[first] else first  # A mere copy is refused later.
        if first != row:
            further.setdefault(first, []).append(row)
    for first, others in further.items():
        line, cells = records.body[first]
        merged = [*cells, *[""] * (len(rows[first]) - len(cells))]
        for column in lists:
            entries = dict.fromkeys(rows[row][column] for row in (first, *others))
            merged[column] = "|".join(filter(None, entries))
        records.body[first] = Row(line, merged)
    if dropped := {row for others in further.values() for row in others}:
        records.remarks.append(f"{len(dropped)} row(s) continue the lists of an earlier row")
        records.drop(dropped)


def _columns(records: Records, roles: tuple[str, ...]) -> set[int]:
    columns = (records.columns[role] for role in roles if records.has(role))
    return {source for column in columns for source in records.sources.get(column, [column])}


def _is_named(records: Records, row: int) -> bool:
    """Whether a row itself says which operation of which job or product it is."""
    roles = ("product" if records.kind == "routings" else "job", "operation")
    return all(records.has(role) and records.texts(records.columns[role])[row] for role in roles)
