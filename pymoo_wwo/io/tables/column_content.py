"""Tells by their cells what columns such as Crew, Operator, Tool or Priority hold."""

import re

from pymoo_wwo.io.tables.columns import OWNERS, roles_of
from pymoo_wwo.io.tables.dates import is_date
from pymoo_wwo.io.tables.priorities import priority_weights
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.cells import NO, YES
from pymoo_wwo.io.tables.vocabulary.hints import PRIORITY
from pymoo_wwo.io.tables.vocabulary.staff import WORKERS

#: For each role that names people, those that count them.
_COUNTED_BY = {
    "worker": ("crew", "count"),
    "setup worker": ("setup crew",),
    "resource": ("count",),
}
_ANSWERS, _PLURALS = spellings(f"{YES} {NO}"), spellings(WORKERS)
_PRIORITY = spellings(PRIORITY)
_NO_NAME = re.compile(r"\W+|\d+[.,]\d*[1-9]0*")
_AMOUNT = re.compile(r"\d{1,3}([.,]\d+)?|\d+ ?%")


def is_borne_out(records: Records, role: str, column: int) -> bool:
    """Whether a column's cells fit a role, where its header could mean names or a number."""
    header = records.headers[column]
    roles = roles_of(header, records.kind)
    if role == "weight" and squeeze("".join(header.readings[-1])) in _PRIORITY:
        return bool(priority_weights(records, column))  # Of numbers, either end may be first.
    if role == "successor" and squeeze(header.text) == "blocks":  # Odoo's has names, not counts.
        return not all(text.isdecimal() for text in set(records.texts(column)) if text)
    if role == "successor" and squeeze(header.text) == "next":  # Dynamics has an operation or 0.
        own = records.texts(records.columns["operation"]) if records.has("operation") else []
        return bool(own) and {*own, "", "0"}.issuperset(records.texts(column))
    if role in ("worker", "setup worker", "tool") and not _could_be_names(records, column):
        return False
    if role == "tool":
        return not _are_answers(set(records.texts(column)) - {""})
    for naming, counting in _COUNTED_BY.items():
        if naming in roles and not roles.keys().isdisjoint(counting):
            return _has_amounts(records, column) == (role != naming)
    return True


def _could_be_names(records: Records, column: int) -> bool:
    """Dates, fractions and bare signs name nobody, and neither does the row's own machine."""
    texts = records.texts(column)
    values = set(texts) - {""}
    has_machines = records.kind in OWNERS and records.has("machine")
    if has_machines and texts == records.texts(records.columns["machine"]):
        return False
    others = [v for v in values if not v.isalnum() and (_NO_NAME.fullmatch(v) or is_date(v))]
    return 2 * len(others) <= len(values)


def _has_amounts(records: Records, column: int) -> bool:
    """Under a header in the singular, 1 and 2 are people's numbers, while 0 and 0.5 are not."""
    header, values = records.headers[column], set(records.texts(column)) - {""}
    if _are_answers(values):
        return True
    amounts = [value for value in values if _AMOUNT.fullmatch(value)]
    if any(squeeze(word) in _PLURALS or word == "setters" for word in header.readings[0]):
        return 2 * len(amounts) >= len(values) > 0  # A slip among numbers then gets its error.
    is_no_id = any(re.fullmatch(r"0|.*%|\d+[.,]\d*[1-9]0*", value) for value in amounts)
    return is_no_id and len(amounts) == len(values)


def _are_answers(values: set[str]) -> bool:
    """Whether the cells only say yes or no."""
    return not all(map(str.isdecimal, values)) and _ANSWERS.issuperset(map(squeeze, values))
