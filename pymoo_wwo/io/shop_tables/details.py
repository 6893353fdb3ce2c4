"""The planner's own columns, which change no plan but are carried into what people read."""

from collections.abc import Sequence

from pymoo_wwo.io.tables.choices import ColumnChoices
from pymoo_wwo.io.tables.columns import claims
from pymoo_wwo.io.tables.records import Records

Pairs = tuple[tuple[str, str], ...]


def find_details(records: Records, choices: ColumnChoices) -> None:
    """Settle which of a table's columns are carried. A name is better to read than a number."""
    chosen = choices.columns("details", records.sheet.headers)
    choices.mark_used("details", records.sheet.headers)
    taken = {at for role, at in records.columns.items() if role not in ("family", "product")}
    found = {"part": records.columns["product"]} if records.has("product") else {}
    for label, rivals in claims(records.headers, "details").items():
        rivals.sort(key=lambda claim: (claim.group, label == "customer" and claim.mark == 1))
        free = (c.column for c in rivals if c.column not in {*taken, *found.values()})
        column = next((column for column in free if any(records.texts(column))), None)
        if column is not None and label not in chosen:
            found.setdefault(label, column)
    for label, (columns, _) in chosen.items():
        found.pop(label, None)
        if columns:
            found[label] = columns[0] if len(columns) == 1 else records.join(columns, label)
    if records.kind == "routings":
        found.pop("part", None)  # The order has it.
    if records.has("quantity"):
        found["quantity"] = records.columns["quantity"]
    order = ("part", "description", "customer", "quantity")
    records.carried = {label: found[label] for label in order if label in found}


def job_details(records: Records, rows: Sequence[int]) -> Pairs:
    """What a job's first row says, and none of its other rows says otherwise."""
    columns = ((label, records.texts(column)) for label, column in records.carried.items())
    return tuple(
        (label, texts[rows[0]])
        for label, texts in columns
        if texts[rows[0]] and all(texts[row] in ("", texts[rows[0]]) for row in rows)
    )


def step_details(records: Records, rows: Sequence[int], of_job: Pairs) -> Pairs:
    """What the rows of an operation say beyond that."""
    found = []
    for label, column in records.carried.items():
        texts = records.texts(column)
        text = next((texts[row] for row in rows if texts[row]), "")
        if text and (label, text) not in of_job:
            found.append((label, text))
    return tuple(found)
