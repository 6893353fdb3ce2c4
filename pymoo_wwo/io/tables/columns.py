"""Which roles a header could play in each kind of table."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pymoo_wwo.io.tables.headers import Header, read_header
from pymoo_wwo.io.tables.spelling import spellings, squeeze
from pymoo_wwo.io.tables.vocabulary import calendars, machines, operations, staff
from pymoo_wwo.io.tables.vocabulary import headers as vocabulary

KINDS = {
    "operations": operations.OPERATIONS,
    "log": operations.LOG,
    "orders": operations.ORDERS,
    "routings": operations.ROUTINGS,
    "machines": machines.MACHINES,
    "resources": staff.RESOURCES,
    "changeovers": machines.CHANGEOVERS,
    "downtime": calendars.DOWNTIME,
    "shifts": calendars.SHIFTS,
    "details": operations.DETAILS,
    "general": operations.GENERAL,
}

#: For each kind of table that has a row for each operation, the role that says whose it is.
OWNERS = {"operations": "job", "log": "job", "routings": "product"}

#: Roles that may have several columns, such as Tool 1 and Tool 2, which make one list.
LISTS = ("alternatives", "tool", "skills", "predecessor", "successor")

#: Roles whose cells are names. Their headers may end in "No." or "Name".
NAMING = frozenset(
    {"job", "product", "component", "machine", "resource", "operation", "level", "family", "group"}
    | {"from", "to", "alternatives", "predecessor", "successor", "parent", "parent operation"}
    | {"worker", "setup worker", "tool", "skills", "part", "customer"}
)
_WITHOUT_UNIT = NAMING | {"weight", "capacity", "quantity", "count", "crew", "setup crew"}

_NUMBER_MARKS, _NAME_MARKS = spellings(vocabulary.NUMBER_MARKS), spellings(vocabulary.NAME_MARKS)
_QUALIFIERS, _BESIDE_OP = spellings(vocabulary.QUALIFIERS), spellings(vocabulary.BESIDE_OP)


class Claim(NamedTuple):
    """A column's claim to a role. The lowest is the best."""

    group: int
    mark: int  # 0 for the bare word, 1 for its number, 2 for its name
    column: int


def claims(headers: Sequence[Header], kind: str) -> dict[str, list[Claim]]:
    """For each role that has any, the claims to it from the best to the worst."""
    found: dict[str, list[Claim]] = {}
    is_portuguese = any(squeeze(word) in _BESIDE_OP for h in headers for word in h.readings[-1])
    for column, header in enumerate(headers):
        is_order = is_portuguese and "OP" in re.split(r"[\W_]", header.text)
        roles = roles_of(header, kind)
        if is_order and "operation" in roles:
            roles = roles_of(read_header("lot"), kind)  # It gives way to an order, as a lot does.
        for role, (group, mark) in roles.items():
            found.setdefault(role, []).append(Claim(group, mark, column))
    return {role: sorted(found[role]) for role in KINDS[kind] if role in found}


@lru_cache(maxsize=8192)
def roles_of(header: Header, kind: str) -> dict[str, tuple[int, int]]:
    """The roles that a header names, by the first reading of it that names any."""
    known = known_spellings(kind)
    for words in header.readings:
        for spelling, mark in _variants(words):
            roles = {
                role: _rank(role, group, mark)
                for role, group in known.get(spelling, {}).items()
                if (role in NAMING or not mark) and _may_have(role, header.unit)
            }
            if roles:
                return roles
    if unnumbered := re.fullmatch(r"(\D+?)[ _]?\d", header.text):  # Alternative 1, Alternative 2
        roles = roles_of(read_header(unnumbered[1]), kind)
        return {role: rank for role, rank in roles.items() if role in LISTS}
    # A header in two languages, or a field after the name of its record.
    parts = re.split(r"[/\n]", header.text[:200])
    if len(parts) == 2:
        first, second = (roles_of(read_header(part), kind) for part in parts)
        # Odoo heads a link with the field that it shows of the other record: Blocked By/Name.
        kept = {*second, "predecessor", "successor"}
        return {role: rank for role, rank in first.items() if role in kept}
    return {}


@lru_cache
def known_spellings(kind: str) -> dict[str, dict[str, int]]:
    """For each spelling, its roles, each with the number of the group that has it."""
    known: dict[str, dict[str, int]] = {}
    for role, groups in KINDS[kind].items():
        for group, entries in enumerate(groups):
            for spelling in spellings(entries):
                known.setdefault(spelling, {}).setdefault(role, group)
    return known


def natural_order(names: Iterable[str]) -> list[str]:
    """Names as a person would sort them.

    Examples
    --------
    >>> natural_order(["M10", "M2", "lathe"])
    ['lathe', 'M2', 'M10']
    """

    def key(name: str) -> tuple[list[object], str]:
        parts = re.split(r"([0-9]{1,18})", name.casefold())
        return [int(part) if i % 2 else part for i, part in enumerate(parts)], name

    return sorted(names, key=key)


def _may_have(role: str, unit: str | None) -> bool:
    return not unit or role not in _WITHOUT_UNIT or (unit == "%" and role.endswith("crew"))


def _rank(role: str, group: int, mark: int) -> tuple[int, int]:
    """An operation's number gives the order, as a step does; a bare Operation may be a name."""
    return (0, 0) if role == "operation" and mark == 1 and group in (0, 2) else (group, mark)


@lru_cache(maxsize=4096)
def _variants(words: tuple[str, ...]) -> list[tuple[str, int]]:
    """The spelling, and then what is left of it without qualifiers and marks."""
    found = []
    for spelling in (whole := squeeze("".join(words)), *_unqualified(whole)):
        found.append((spelling, 0))
        for mark, endings in ((1, _NUMBER_MARKS), (2, _NAME_MARKS)):
            found += [(spelling[: -len(end)], mark) for end in endings if spelling.endswith(end)]
            if len(words) > 1 and squeeze(words[0]) in endings:
                found.append((squeeze("".join(words[1:])), mark))
    return sorted(found, key=lambda variant: (-len(variant[0]), variant))


def _unqualified(spelling: str, depth: int = 2) -> Iterator[str]:
    for word in _QUALIFIERS:
        for rest in {spelling.removeprefix(word), spelling.removesuffix(word)} - {spelling}:
            yield rest
            if depth > 1:
                yield from _unqualified(rest, depth - 1)
