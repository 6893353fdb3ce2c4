"""The records in a JSON document as a sheet, wherever in it they are and however they nest."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from pymoo_wwo.io.errors import MAX_COLUMNS, Origin
from pymoo_wwo.io.series.headers import time_role, value_role
from pymoo_wwo.io.tables.dates import is_date
from pymoo_wwo.io.tables.sheet import Cell, Sheet
from pymoo_wwo.io.tables.spelling import squeeze

Record = dict[str, Any]


def json_sheet(document: Any, origin: Origin) -> Sheet:
    """The longest list of records that have a time, and any other list with the same keys."""
    titles: list[str] = []
    root = {"value": document} if _is_keyed_by_time(document) else document
    lists = list(_lists(root, {}, titles))
    if not lists:
        raise origin.error(None, "this JSON has no list of records with a start and a value")
    longest = max(lists, key=len)
    records = [r for found in lists if found[0].keys() == longest[0].keys() for r in found]
    headers = list(dict.fromkeys(key for record in records for key in record))
    if len(headers) > MAX_COLUMNS:
        raise origin.error(None, f"the records have more keys than the limit of {MAX_COLUMNS:,}")
    if isinstance(document, dict) and document.get("next") and "results" in document:
        origin.warn(None, f"this is one page of a longer answer, with {len(records)} records")
    body = ([_cell(record.get(key)) for key in headers] for record in records)
    rows: list[Sequence[Cell]] = [[" ".join(titles[:100])], headers, *body]
    where = Origin(origin.name, "record")
    sheet = Sheet(partial(enumerate, rows, -1), where, score=lambda cells: 0)
    sheet.header_line, sheet.headers = 0, headers
    return sheet


def _lists(node: Any, inherited: Record, titles: list[str]) -> Iterator[list[Record]]:
    """The lists of records below a node. Those of one region, say, inherit its name."""
    if isinstance(node, dict):
        titles.extend(v for key, v in node.items() if isinstance(v, str) and "://" not in v)
        titles.extend(f"timezone: {v}" for k, v in node.items() if squeeze(k) == "timezone" and v)
        keyed = {key: child for key, child in node.items() if _is_keyed_by_time(child)}
        for records in filter(None, (_side_by_side(node), _by_time(keyed))):
            yield [inherited | record for record in records]
        for child in (child for key, child in node.items() if key not in keyed):
            yield from _lists(child, inherited, titles)
    elif isinstance(node, list) and node:
        if all(isinstance(pair, list) and len(pair) == 2 for pair in node):
            yield [inherited | {"time": time, "value": value} for time, value in node]
        elif all(isinstance(item, dict) for item in node) and _is_record(node[0]):
            yield [inherited | record for item in node for record in _records(item)]
        else:
            for item in (item for item in node if isinstance(item, dict)):
                yield from _lists(item, inherited | _labels(item), titles)


def _labels(item: Record) -> Record:
    """What the records below an item share. A current or an average price beside them is not."""
    labels: Record = {}
    for key, value in item.items():
        if isinstance(value, dict) and not _is_record(value):
            labels |= {f"{key}.{inner}": label for inner, label in _labels(value).items()}
        elif _is_plain(value) and (isinstance(value, str) or not value_role(key)):
            labels[key] = value
    return labels


def _is_record(item: Record) -> bool:
    """Whether this has a time, and is not just a day around the records of its hours."""
    inner = (v[0] for v in item.values() if isinstance(v, list) and v and isinstance(v[0], dict))
    has_time = any(time_role(key) for key, value in item.items() if not isinstance(value, list))
    return has_time and not any(map(_is_record, inner))


def _side_by_side(node: Record) -> list[Record]:
    """Records from a list of times beside lists of values."""
    lists = {k: v for k, v in node.items() if isinstance(v, list) and v and _is_plain(v[0])}
    length = next((len(values) for key, values in lists.items() if time_role(key)), 0)
    lists = {key: values for key, values in lists.items() if len(values) == length}
    rows = zip(*lists.values(), strict=True) if len(lists) > 1 else ()
    return [dict(zip(lists, row, strict=True)) for row in rows]


def _is_keyed_by_time(node: Any) -> bool:
    if not isinstance(node, dict) or not node or any(isinstance(v, list) for v in node.values()):
        return False
    return all(":" in key and is_date(key) for key in node)


def _by_time(columns: dict[str, Record]) -> list[Record]:
    """Records from mappings of a time to a value, or to several under their names."""
    records: dict[str, Record] = {}
    for name, column in columns.items():
        for time, value in column.items():
            own = value if isinstance(value, dict) and len(columns) == 1 else {name: value}
            records.setdefault(time, {"time": time}).update(_flat(own))
    return list(records.values())


def _records(item: Record) -> list[Record]:
    """A slot's record; or one for each region, if it has a list of these with a value each."""
    own = _flat(item)
    for inner in item.values():
        if isinstance(inner, list) and inner and all(isinstance(part, dict) for part in inner):
            parts = [_flat(part) for part in inner]
            if any(map(value_role, parts[0])):
                return [own | part for part in parts]
    return [own]


def _flat(item: Record, prefix: str = "") -> Record:
    flat = {}
    for key, value in item.items():
        if isinstance(value, dict):
            flat.update(_flat(value, f"{prefix}{key}."))
        elif _is_plain(value):
            flat[prefix + key] = value
    return flat


def _is_plain(value: Any) -> bool:
    return not isinstance(value, dict | list)


def _cell(value: Any) -> Cell:
    if type(value) is float or (type(value) is int and abs(value) < 10**300):
        return float(value) if value == value else ""
    return "" if value is None else str(value)
