"""Says what became of each column of a table, and warns of those that could have mattered."""

import re
from collections import Counter
from difflib import get_close_matches
from itertools import pairwise

from pymoo_wwo.io.tables.column_content import is_borne_out
from pymoo_wwo.io.tables.columns import KINDS, OWNERS, known_spellings, roles_of
from pymoo_wwo.io.tables.headers import RATE, Header, read_header
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.rivals import owners_of
from pymoo_wwo.io.tables.spelling import listed_keys, name_key, spellings, squeeze, words_of
from pymoo_wwo.io.tables.vocabulary import hints
from pymoo_wwo.io.tables.vocabulary.cells import NO, OTHER_LINKS
from pymoo_wwo.shop.units import KILOWATT_HOURS, KILOWATTS, SECONDS


def _stems(entries: str) -> frozenset[str]:
    """Unlike `spellings`, this keeps each e: little would be left of "due" or "queue"."""
    return frozenset("".join(words_of(entry)) for entry in entries.split())


_TELLING, _DESCRIBING = _stems(hints.TELLING), spellings(hints.DESCRIBING)
_LONG_DESCRIBING = frozenset(s for s in _stems(hints.DESCRIBING) if len(s) > 3 or not s.isascii())
_LONG_DESCRIBING -= _stems(hints.MARKS)
_RESOURCES = spellings(hints.RESOURCES)
_UNMODELLED = {rule: _stems(entries) for rule, entries in hints.UNMODELLED.items()}
_STAFFING = {role: _stems(entries) for role, entries in hints.STAFFING.items()}
_TELLING_UNITS = {*SECONDS, *KILOWATTS, *KILOWATT_HOURS, RATE}
_ACTIVE, _PRIORITY, _STATUS = map(spellings, (hints.ACTIVE, hints.PRIORITY, hints.STATUS))
#: Roles of other tables that here only tell a row from others.
_LABELS = ("job", "product", "component", "operation", "machine", "group", "level", "day", "end")
_FINISHED, _STOPPED, _NO = map(spellings, (hints.FINISHED, hints.STOPPED, NO))
_OTHER_LINKS = spellings(OTHER_LINKS)


def account_of(records: Records) -> str:
    """One line on which column played which role, and which were ignored."""
    played = []
    for role in sorted(records.columns, key=records.columns.__getitem__):
        unit = None if role == "day" else records.header(role).unit
        if role in records.unit_columns:
            unit = f"the units of {records.headers[records.unit_columns[role]].text!r}"
        played.append(f"{role} = {records.title(role)}" + (f" in {unit}" if unit else ""))
    carried = {at: label for label, at in records.carried.items()}
    unused = [(i, records.headers[i].text) for i in unused_columns(records)]
    shown = [f"{carried[i]} = {text!r}" for i, text in unused if i in carried]
    ignored = [repr(text) for i, text in unused if text and i not in carried]
    parts = [", ".join(played + shown), *(["ignored " + ", ".join(ignored)] if ignored else [])]
    return records.origin.message(None, "; ".join(parts + records.remarks))


def warn_of_unused(records: Records, staff: set[str]) -> None:
    """Warn of each ignored column that has values and looks as if it would change the plan.

    `staff` has the `name_key` of each of the shop's people and tools.
    """
    unknown = []
    for column in unused_columns(records):
        header, values = records.headers[column], set(records.texts(column)) - {""}
        is_void = all(re.fullmatch(r"[0.,:]+", v) or squeeze(v) in _NO for v in values)
        if _spelling(header) in _ACTIVE or _has_stem(header, _UNMODELLED["longest waits"]):
            is_void = not values  # Here a no or a 0 is what matters.
        if is_void or column in records.noted or column in records.carried.values():
            continue
        if any(is_borne_out(records, role, column) for role in roles_of(header, records.kind)):
            # It was weighed against the column that has its role.
            is_unknown = _spelling(header) in _RESOURCES and records.kind in OWNERS
        elif why := _concern(records, column) or _concern_of_cells(records, column, staff):
            cause = f"the column {header.text!r} was ignored{why}"
            records.origin.warn(records.sheet.header_line, cause)
            continue
        else:
            is_unknown = not _is_harmless(header)
        if is_unknown and _may_bind(records, column, values):
            unknown.append(repr(header.text) if header.text else f"column {column + 1}")
    if unknown:
        records.origin.warn(
            records.sheet.header_line,
            f"ignored as unknown: {', '.join(unknown)}. The plan does not obey a batch size, "
            "overlap or longest wait; for a worker, a tool or any other role, give "
            "--column ROLE=HEADER",
        )


def unused_columns(records: Records) -> list[int]:
    """The columns that have no part in any role."""
    used = {*records.columns.values(), *records.unit_columns.values()}
    used.update(column for joined in records.sources.values() for column in joined)
    return [column for column in range(len(records.sheet.headers)) if column not in used]


def _concern(records: Records, column: int) -> str | None:
    """Why a column matters, by its header."""
    header, kind = records.headers[column], records.kind
    spelling = _spelling(header)
    if spelling in _STATUS and kind in ("routings", "orders"):
        return _rows_that_say(records, column, _FINISHED)
    if spelling in _ACTIVE:
        return _rows_that_say(records, column, _NO)
    if spelling in _PRIORITY and records.has("due") and not records.has("weight"):
        return f'; if a higher number is more urgent, give --column "weight={header.text}"'
    if kind == "downtime" and not _STOPPED.isdisjoint(map(squeeze, header.readings[-1])):
        return None
    for rule, stems in _UNMODELLED.items():
        if _has_stem(header, stems) and not (kind == "downtime" and records.has("machine")):
            return f": {rule} are not modelled, so the plan may not be one that can be run"
    for need, stems in _STAFFING.items() if kind in (*OWNERS, "machines") else ():
        if _has_stem(header, stems) and not records.has(need):
            return f'; if it names the {need} of the work, give --column "{need}={header.text}"'
    is_general = kind == "shifts" and not records.has("resource", "worker")
    if is_general and not _is_harmless(header, but="machine"):
        return (
            ", so its rows hold for every machine; "
            f'if it says whose shifts they are, give --column "resource={header.text}"'
        )
    if header.unit != "kg" and (role := _likely_role(records, spelling)):
        return f'; to use it, call it {role} or give --column "{role}={header.text}"'
    is_second = "machine" in roles_of(read_header(header.text.rstrip("0123456789")), kind)
    is_time = any(word.endswith("zeit") for word in header.readings[0])
    if is_second or is_time or header.unit in _TELLING_UNITS or _has_stem(header, _TELLING):
        return ", but looks as if it matters to the plan; --column ROLE=HEADER gives it a role"
    return None


def _concern_of_cells(records: Records, column: int, staff: set[str]) -> str | None:
    """Why a column matters: it has kinds of link, or the shop's own people, tools or jobs."""
    texts, header = records.texts(column), records.headers[column].text
    values = set(texts) - {""}

    def are_among(keys: set[str]) -> bool:
        words = {key for key in keys if not key.isdecimal() or len(key) > 3}
        return all(not words.isdisjoint(listed_keys([v, v.rpartition("/")[0]])) for v in values)

    if records.has("predecessor", "successor") and _OTHER_LINKS & set(map(squeeze, values)):
        return ": every link was read as finish-to-start"
    if records.kind in (*OWNERS, "machines") and are_among(staff):
        return (
            ", though it names people or tools; for two people at once, write A + B as the worker, "
            "or give it a role with --column ROLE=HEADER"
        )
    if records.kind in ("operations", "orders") and records.has("job"):
        jobs = owners_of(records)
        others = (t and name_key(t) != name_key(job) for t, job in zip(texts, jobs, strict=True))
        if are_among(listed_keys(jobs)) and any(others):
            return (
                ", though it names other jobs; if they must end first, give "
                f'--column "predecessor={header}", and if they wait, "parent={header}"'
            )
    return None


def _spelling(header: Header) -> str:
    return squeeze("".join(header.readings[-1]))


def _has_stem(header: Header, stems: frozenset[str]) -> bool:
    """Whether a word begins with a stem. A long or an East Asian one may stand anywhere."""
    words = header.readings[0]
    anywhere = (stem for stem in stems if len(stem) > 4 or not stem.isascii())
    whole, starts = "".join(words), tuple(stems)
    return any(word.startswith(starts) for word in words) or any(s in whole for s in anywhere)


def _is_harmless(header: Header, but: str | None = None) -> bool:
    """Whether a header is known, and only describes its row. `but` is a role that does more."""
    roles = {role for kind in KINDS for role in roles_of(header, kind)}
    if but in roles:
        return False
    is_known = _spelling(header) in _DESCRIBING | _PRIORITY | _STATUS | _ACTIVE
    is_known = is_known or header.unit == "kg" or not roles.isdisjoint(_LABELS)
    return is_known or _has_stem(header, _LONG_DESCRIBING)


def _may_bind(records: Records, column: int, values: set[str]) -> bool:
    """Whether an unknown column has amounts, or names that would tie rows to each other."""
    texts = records.texts(column)
    if all(re.fullmatch(r"\d[\d\s.,:/%-]*[^\d\s]{0,5}", value) for value in values):
        numbers = [int(text) if text.isdecimal() and len(text) < 19 else -1 for text in texts]
        steps = {later - earlier for earlier, later in pairwise(numbers)}
        is_index = not records.headers[column].text and steps <= {0, 1}
        return not (is_index or (steps == {1} and len(texts) > 2))  # These only count the rows.
    if not records.has("machine") or records.kind not in (*OWNERS, "machines"):
        return False
    # A worker or a tool binds if it is needed on two machines, by two jobs.
    machines = records.texts(records.columns["machine"])
    jobs = owners_of(records) if records.kind in OWNERS else machines
    shared = _repeated(texts, machines)
    if "product" in roles_of(records.header("job"), "orders") and _repeated(jobs, texts):
        return bool(shared)  # Beside a product, it may be the order.
    return bool(shared & _repeated(texts, jobs))


def _repeated(texts: list[str], others: list[str]) -> set[str]:
    """The texts that stand beside several others."""
    counts = Counter(text for text, _ in set(zip(texts, others, strict=True)) if text)
    return {text for text, count in counts.items() if count > 1}


def _likely_role(records: Records, spelling: str) -> str | None:
    """A role without a column, whose name this header misspells or contains."""
    vacant = [role for role in KINDS[records.kind] if not records.has(role) and role != "status"]
    wanted = {
        known: role
        for known, roles in known_spellings(records.kind).items()
        for role in roles
        if role in vacant and len(known) > 4
    }
    close = [wanted[known] for known in get_close_matches(spelling, wanted, 1, 0.89)]
    inside = [role for role in vacant if len(role) > 4 and squeeze(role) in spelling]
    return next((role for role in close + inside if role != "operation" or close), None)


def _rows_that_say(records: Records, column: int, words: frozenset[str]) -> str | None:
    texts = records.texts(column)
    over = {text for text in set(texts) if not words.isdisjoint(map(squeeze, words_of(text)))}
    rows = [row for row, text in enumerate(texts) if text in over]
    if not rows:
        return None
    return (
        f", so {len(rows)} row(s) such as {records.where(rows[0])}, which says "
        f"{texts[rows[0]]!r}, count like the others"
    )
