"""Finds the rows that sum up others."""

from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import spellings, squeeze, words_of
from pymoo_wwo.io.tables.table import as_text
from pymoo_wwo.io.tables.vocabulary.cells import TOTALS

_TOTALS = spellings(TOTALS)


def drop_totals(records: Records) -> None:
    """Take totals out of the body. A job called Total stays, since it has a machine."""
    roles = [role for role in ("job", "operation", "machine", "from") if records.has(role)]
    if records.kind == "resources" and records.has("resource"):
        roles = ["resource"]
    if records.kind == "downtime" or not roles:
        return
    columns = [records.texts(records.columns[role]) for role in roles]
    labels = {text for text in set(columns[-1]) if squeeze(text) in _TOTALS}
    totals = []
    for row, names in enumerate(zip(*columns, strict=True)):
        if names[-1] and (names[-1] not in labels or (len(names) > 1 and all(names))):
            continue
        cells = [as_text(cell) for cell in records.body[row].cells]
        if any(map(says_total, cells)) and not (len(names) > 2 and names[1].isdecimal()):
            totals.append(row)
    if len(roles) > 1 and (footer := _footer(records, columns, set(totals))) is not None:
        records.origin.warn(
            records.line(footer), "this last row was taken as a footer, and ignored"
        )
        totals.append(footer)
    if totals:
        records.remarks.append(f"{len(totals)} total(s) left out, from {records.where(totals[0])}")
        records.drop(set(totals))


def _footer(records: Records, columns: list[list[str]], totals: set[int]) -> int | None:
    """The last row, if it has no names, is one sentence, or is a Total on a machine of its own."""
    last = len(records.body) - 1
    if last < 1 or last in totals:
        return None
    names = [column[last] for column in columns]
    cells = [text for cell in records.body[last].cells if (text := as_text(cell))]
    is_sentence = len(cells) == 1 and (" " in cells[0] or not words_of(cells[0]))
    is_alone = columns[0].count(names[0]) == columns[-1].count(names[-1]) == 1
    is_total = squeeze(names[0]) in _TOTALS and is_alone
    return last if is_sentence or is_total or not any(names) else None


def says_total(text: str) -> bool:
    """Whether a cell is such as ``Total``, ``Summe A-17``, ``A-17 Total`` or SAP's stars."""
    words = words_of(text)
    return text in ("*", "**") or any(squeeze(word) in _TOTALS for word in words[:1] + words[-1:])
