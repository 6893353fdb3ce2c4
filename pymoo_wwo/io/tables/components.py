"""Exports that repeat the row of an operation for each component that it uses."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from pymoo_wwo.io.tables.account import unused_columns
from pymoo_wwo.io.tables.columns import OWNERS
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.rivals import mixed_parts, owners_of
from pymoo_wwo.io.tables.spelling import name_key

_OF_THE_WORK = ("operation", "machine", "worker", "level", "speed", "duration", "start", "end")

Work = tuple[str, ...]


def drop_component_rows(records: Records) -> None:
    """Of rows that are the same work with another component, keep the first."""
    if not records.has("component"):
        return
    is_named = records.has("operation")
    first_rows: dict[Work, int] = {}
    seen: dict[Work, set[str]] = {}
    repeats: dict[int, int] = {}
    works, components = _works(records), records.texts(records.columns["component"])
    for row, (work, component) in enumerate(zip(works, components, strict=True)):
        # Without a name, an operation ends where the rows change or its components start again.
        goes_on = work in seen and (is_named or works[row - 1] == work)
        if goes_on and component and component not in seen[work]:
            repeats[row] = first_rows[work]
            seen[work].add(component)
        elif not (goes_on and is_named):
            first_rows[work], seen[work] = row, {component}
    lists = {(work[:2], frozenset(found)) for work, found in seen.items() if found != {""}}
    if is_named and len(lists) > len({operation for operation, _ in lists}):
        raise mixed_parts(records, records.header("component").text)
    if repeats:
        _refuse_differences(records, repeats)
        records.origin.warn(
            records.line(min(repeats)),
            f"{len(repeats)} row(s) repeat an operation for another {records.title('component')}, "
            "and were left out",
        )
        records.drop(set(repeats))


def warn_of_repeats(records: Records) -> None:
    """In a table that does not name its operations, warn of rows that may be one."""
    if not unused_columns(records):
        return
    works = _works(records)
    pairs = [(row, row + 1) for row, (one, two) in enumerate(pairwise(works)) if one == two]
    if not pairs:  # Sorted by component, a whole route comes again.
        counts = Counter(works)
        with_singles = {work[0] for work, count in counts.items() if count == 1}
        twin = next((work for work in works if work[0] not in with_singles), None)
        pairs = [(works.index(twin), works.index(twin, works.index(twin) + 1))] if twin else []
    for rows in pairs[:100]:
        if remedy := repeat_remedy(records, rows):
            records.origin.warn(
                records.line(rows[1]),
                f"the row repeats {records.where(rows[0])}, and was read as a further "
                f"operation{remedy}",
            )
            return


def repeat_remedy(records: Records, rows: Sequence[int]) -> str:
    """What to do about repeated rows, if ignored columns tell them apart."""
    differing = [
        repr(records.headers[column].text)
        for column in unused_columns(records)
        if len({records.texts(column)[row] for row in rows}) > 1
    ]
    role = OWNERS[records.kind]
    if not differing and len(set(map(records.names("tool").__getitem__, rows))) > 1:
        return ". If it needs all these tools, list them in one cell, with a | between them"
    return bool(differing) * (
        f". The rows differ in {', '.join(differing[:10])}: name a column that tells {role}s or "
        f"operations apart with --column {role}=HEADER or operation=HEADER, and one that lists "
        "the components of an operation with --column component=HEADER"
    )


def _works(records: Records) -> list[Work]:
    """Each row's job and operation, and how it is done."""
    columns = (_keys(records, role) for role in _OF_THE_WORK if records.has(role))
    return list(zip(owners_of(records), *columns, strict=True))


def _keys(records: Records, role: str) -> list[str]:
    """A role's cells, whatever their case and spacing."""
    texts = records.texts(records.columns[role])
    keys = {text: name_key(text) for text in set(texts)}
    return [keys[text] for text in texts]


def _refuse_differences(records: Records, repeats: dict[int, int]) -> None:
    """A value that changes with the component, as its quantity does, is not the operation's."""
    for role in (role for role in records.columns if role != "component"):
        texts = _keys(records, role)
        for row in (row for row, first in repeats.items() if texts[row] not in ("", texts[first])):
            raise records.error(
                row,
                f"the row repeats {records.where(repeats[row])} for another component, but differs "
                f'in {records.title(role)}; if that is the component\'s, --column "{role}=" '
                "ignores it",
            )
