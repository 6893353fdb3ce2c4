"""Settles which column plays each role, by the user's choice, the headers and the cells."""

from collections.abc import Collection, Sequence

from pymoo_wwo.io.tables.choices import ColumnChoices
from pymoo_wwo.io.tables.column_content import is_borne_out
from pymoo_wwo.io.tables.columns import KINDS, LISTS, NAMING, OWNERS, Claim, claims, roles_of
from pymoo_wwo.io.tables.components import drop_component_rows
from pymoo_wwo.io.tables.continued_rows import merge_continued_rows
from pymoo_wwo.io.tables.dates import is_date, parse_time_of_day
from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.rivals import gives_order, owners_of, refuse_mixed_parts, settle_rivals
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.spelling import name_key, spellings, squeeze
from pymoo_wwo.io.tables.totals import drop_totals
from pymoo_wwo.io.tables.unit_columns import find_unit_columns, take_title_unit
from pymoo_wwo.io.tables.vocabulary.hints import ORDER_PARTS

REQUIRED = {
    "operations": ("job", "machine", "duration"),
    "log": ("job", "machine", "start", "end"),
    "orders": ("product",),
    "routings": ("product", "machine", "duration"),
    "machines": ("machine",),
    "resources": ("resource",),
    "changeovers": ("from", "to", "time"),
    "downtime": ("start", "end"),
    "shifts": ("start", "end"),
}
_POINTS = ("release", "due", "start", "end", "actual start", "actual end")
#: The role by which a table refers to another, where that is not the machine.
_REFERENCES = {"orders": "product", "shifts": "resource", "resources": "resource"}
_ORDER_PARTS = spellings(ORDER_PARTS)


def roles_in(sheet: Sheet, kind: str, choices: ColumnChoices) -> set[str]:
    """The roles that a sheet has as a table of this kind, going by its header alone."""
    chosen = choices.columns(kind, sheet.headers)
    claimed = claims([read_header(text) for text in sheet.headers], kind)
    return set(claimed).difference(chosen) | {role for role, (at, _) in chosen.items() if at}


def read_records(
    sheet: Sheet, kind: str, choices: ColumnChoices, known: Collection[str] = ()
) -> Records:
    """A sheet as a table of one kind.

    `known` are the machines, or for orders the products, that other tables have. They tell which
    column has them here.
    """
    if not sheet.headers:
        raise sheet.missing_columns(*REQUIRED[kind], found=[])
    records = Records(sheet, kind)
    chosen = choices.columns(kind, sheet.headers)
    choices.mark_used(kind, sheet.headers)
    for role, (columns, remark) in chosen.items():
        if columns:
            _take_choice(records, role, columns, remark)
    # The job, or its product, may well be the family too, and an order be named by its product.
    sharing = ("family", "job") if kind == "orders" else ("family",)
    taken = {column for role, (at, _) in chosen.items() if role not in sharing for column in at}

    reference, keys = _REFERENCES.get(kind, "machine"), set(map(name_key, known))
    rivals: dict[str, list[Claim]] = {}
    for role, found in claims(records.headers, kind).items():
        free = [c for c in found if c.column not in taken and is_borne_out(records, role, c.column)]
        if role not in chosen and free:
            rivals[role] = _by_content(records, role, free)
            if role == reference and keys:
                rivals[role] = _by_names(records, rivals[role], keys)
            records.columns[role] = _best_or_joined(records, role, rivals[role])
            taken.update(records.sources.get(records.columns[role], [records.columns[role]]))
    if kind == "operations" and "job" not in chosen:
        _join_assemblies(records, taken)
    if reference not in chosen and not records.has(reference) and reference in KINDS[kind]:
        # What one trade calls a tool is another's machine.
        tool = records.columns.get("tool") if "tool" not in chosen else None
        find_by_names(records, reference, keys, taken - {tool})
        if tool is not None and records.columns.get(reference) == tool:
            del records.columns["tool"]
    if kind in OWNERS and "operation" not in chosen:
        _join_stages(records, rivals.get("operation", []), taken)
    if kind in OWNERS:
        merge_continued_rows(records)
    drop_totals(records)
    if kind in OWNERS and records.has(OWNERS[kind]):
        drop_component_rows(records)
        if records.has("operation"):
            refuse_mixed_parts(records)
    for role, (best, *others) in rivals.items():
        if unused := [claim for claim in others if claim.column not in taken]:
            settle_rivals(records, role, best, unused)
    find_unit_columns(records)
    take_title_unit(records)
    if hidden := [row.line for row in records.body if row.line in sheet.hidden_lines]:
        records.origin.warn(hidden[0], f"{len(hidden)} hidden row(s) were read like the others")
    return records


def _take_choice(records: Records, role: str, columns: Sequence[int], remark: str) -> None:
    if len(columns) > 1 and role not in (*NAMING, *_POINTS):
        raise records.error(None, f"the {role} takes one column: only names and dates are joined")
    column = records.columns[role] = (
        columns[0] if len(columns) == 1 else records.join(columns, role)
    )
    if remark:
        said = read_header(f"({remark})")
        if not (said.unit or said.pieces or said.format):
            raise records.error(None, f"{remark!r}, given for the {role}, is not a known unit")
        records.headers[column] = records.headers[column].with_remark(remark)


def _by_content(records: Records, role: str, found: list[Claim]) -> list[Claim]:
    """The claims without those of empty columns, and of others that their cells disprove."""
    if len(found) == 1:
        return found
    values = {claim: set(records.texts(claim.column)) - {""} for claim in found}
    filled = [claim for claim in found if values[claim]] or found[:1]
    if role == "day":  # Beside a date, the name of its weekday says nothing new.
        return [claim for claim in filled if all(map(is_date, values[claim]))] or filled
    if role != "operation":
        return filled
    varied = [claim for claim in filled if len(values[claim]) > 1] or filled
    others = [c for c in varied if not _is_row_key(records, c.column, values[c])]
    return others if others and gives_order(records, others[0].column) else varied


def _is_row_key(records: Records, column: int, values: set[str]) -> bool:
    """Whether a column is such as operation_id, with another value in each row."""
    return len(values) == len(records.body) and "id" in records.headers[column].readings[-1]


def _join_assemblies(records: Records, taken: set[int]) -> None:
    """Where the parents are numbers of an order's own assemblies, each assembly is a job."""
    if not (records.has("parent") and records.has("job")):
        return
    parents = set(records.texts(records.columns["parent"])) - {""}
    for column, text in enumerate(records.sheet.headers):
        is_part = not _ORDER_PARTS.isdisjoint((squeeze(text), squeeze(text.split("_")[-1])))
        if is_part and column not in taken and parents and parents <= set(records.texts(column)):
            records.columns["job"] = records.join([records.columns["job"], column], "job")
            taken.add(column)
            return


def _join_stages(records: Records, found: list[Claim], taken: set[int]) -> None:
    """In ERPNext, operations with the same Sequence ID run side by side, and are all needed."""
    if len(found) < 2 or squeeze(records.headers[found[0].column].text) != squeeze("sequence id"):
        return
    stage, name = found[0].column, found[1].column
    stages = list(zip(owners_of(records), records.texts(stage), strict=True))
    if len(set(zip(stages, records.texts(name), strict=True))) > len(set(stages)):
        records.columns |= {"operation": records.join([stage, name], "operation"), "stage": stage}
        records.remarks.append("operations of one stage may run side by side")
        taken.add(name)


def find_by_names(records: Records, role: str, keys: set[str], taken: set[int]) -> None:
    """Give the role to the one column that has only these names, whatever its header."""
    words = {key for key in keys if not key.isdecimal() or len(key) > 3}
    free = (column for column in range(len(records.sheet.headers)) if column not in taken)
    names = {column: set(records.texts(column)) - {""} for column in free} if words else {}
    fitting = [i for i, found in names.items() if found and words.issuperset(map(name_key, found))]
    if len(fitting) == 1:
        records.columns[role] = fitting[0]


def _by_names(records: Records, found: list[Claim], keys: set[str]) -> list[Claim]:
    """Of a machine's number and its name, first the one that the operations use."""

    def is_strange(claim: Claim) -> bool:
        is_group = "group" in roles_of(records.headers[claim.column], "machines")
        names = map(name_key, set(records.texts(claim.column)))
        return (is_group and records.kind == "machines") or keys.isdisjoint(names)

    return sorted(found, key=is_strange)


def _best_or_joined(records: Records, role: str, found: list[Claim]) -> int:
    """The best column; or all that make a list, or a date with the time of day beside it."""
    # Tool 1 and Tool 2 make a list, while a tool's number and its name are one tool.
    if (
        role in LISTS
        and len(found) > 1
        and (role == "alternatives" or found[0][:2] == found[1][:2])
    ):
        found = [claim for claim in found if role == "alternatives" or claim[:2] == found[0][:2]]
        return records.join([claim.column for claim in found], role)
    if role in _POINTS and len(found) > 1 and found[0].group == found[1].group:
        for date, time in (found[:2], found[1::-1]):
            dates, times = (set(records.texts(claim.column)) - {""} for claim in (date, time))
            are_days = all(is_date(d) and ":" not in d.removesuffix(" 00:00:00") for d in dates)
            if are_days and None not in map(parse_time_of_day, times):
                return records.join([date.column, time.column], role)
    return found[0].column
