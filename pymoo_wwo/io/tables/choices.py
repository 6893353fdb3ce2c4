"""The user's own word on which header plays which role."""

import re
from collections.abc import Collection, Mapping, Sequence

from pymoo_wwo.io.tables.columns import KINDS
from pymoo_wwo.io.tables.spelling import name_key
from pymoo_wwo.support.options import suggestion

#: The tables of one value over time, and what that value is.
SERIES = {
    "prices": "price",
    "carbon": "carbon",
    "solar": "power",
    "base-load": "power",
    "feed-in": "price",
    "surcharge": "price",
    "power-cap": "power",
}
_ROLES = {kind: list(roles) for kind, roles in KINDS.items() if kind != "general"} | {
    # A value's role is named after its table, so that a choice for one does not reach the others.
    **{kind: ["start", "end", kind, "every"] for kind in SERIES},
    "prices": ["start", "end", "price", "every"],
    "demand-charge": ["start", "end", "days", "demand-charge", "paid"],
}


class ColumnChoices:
    """Headers by role. One holds in each table that has both, or in one alone: ``downtime.end``."""

    def __init__(self, columns: Mapping[str, str] | None = None) -> None:
        if not isinstance(columns, Mapping | None):
            raise ValueError(f"columns must map roles to headers, not be {columns!r:.60}")
        self._given = {
            _role(key): (header or "").strip() for key, header in (columns or {}).items()
        }
        self._used: set[str] = set()
        self._seen: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._given)

    @property
    def named(self) -> frozenset[str]:
        """The keys of the chosen headers, by which a row is recognised as the header."""
        texts = (part for text in self._given.values() for part in (text, *text.split("+")))
        return frozenset(name_key(form) for t in texts for form in (t, split_remark(t)[0]) if form)

    def of_kind(self, kind: str) -> dict[str, str]:
        """The headers that were chosen for the roles of one kind of table."""
        return {role: self._given[key] for role, key in self._keys(kind).items()}

    def columns(self, kind: str, headers: Sequence[str]) -> dict[str, tuple[list[int], str]]:
        """For each role that is settled in this table, its columns and any unit given with them."""
        keys = [name_key(header) for header in headers]
        found = {role: _find(text, keys) for role, text in self.of_kind(kind).items()}
        return {role: place for role, place in found.items() if place is not None}

    def mark_used(
        self, kind: str, headers: Sequence[str] | None = None, but: Collection[str] = ()
    ) -> None:
        """Record that a table was read. Without headers, its reader answers for the choices."""
        roles = self.of_kind(kind) if headers is None else self.columns(kind, headers)
        self._used.update(self._keys(kind)[role] for role in roles if role not in but)
        self._seen += headers or ()

    def refuse_unused(self) -> None:
        """Refuse a choice that no table had a header for."""
        for key, text in self._given.items():
            if key not in self._used:
                raise ValueError(
                    f"the column {text!r}, chosen for the {key}, is in no table that has such a "
                    f"role.{suggestion(text, self._seen)}"
                )

    def _keys(self, kind: str) -> dict[str, str]:
        """For each role, the most specific of the choices that hold for it."""
        tables = ("", "operations." * (kind in ("log", "orders")), f"{kind}.")
        keys = {"resource": "machine"} if kind == "shifts" else {}
        pairs = [*keys.items(), *((role, t + role) for role in _ROLES[kind] for t in tables)]
        pairs = list(dict.fromkeys(pairs))
        if kind in ("shifts", "downtime"):  # Else "worker=" would give one's absence to all.
            pairs.remove(("worker", "worker"))
        return {role: key for role, key in pairs if key in self._given}


def _role(text: str) -> str:
    kind, dot, role = re.sub(r"[\s_-]+", " ", str(text).casefold()).strip().rpartition(".")
    role = role.replace("set up", "setup")
    role = {"idle": "idle power", "tools": "tool", "skill": "skills"}.get(role, role)
    kind, role = (n.replace(" ", "-") if n.replace(" ", "-") in _ROLES else n for n in (kind, role))
    if kind in _ROLES.get(kind, ()) and role == SERIES.get(kind, "rate"):
        role = kind  # as in solar.power
    if dot and kind not in _ROLES:
        raise ValueError(f"{text!r} names no table: they are {', '.join(_ROLES)}")
    known = _ROLES.get(kind) or list(dict.fromkeys(r for roles in _ROLES.values() for r in roles))
    if role not in known:
        hint = suggestion(role, known) or f" The roles are {', '.join(known)}."
        raise ValueError(f"no column has the role {text!r}.{hint}")
    return kind + dot + role


def split_remark(text: str) -> tuple[str, str]:
    """A text without the brackets that end it, and what is in those."""
    match = re.fullmatch(r"(.*)[(\[](.*)[)\]]\s*", text, re.DOTALL)
    return (match[1].strip(), match[2]) if match else (text.strip(), "")


def _find(text: str, keys: list[str]) -> tuple[list[int], str] | None:
    if not text:
        return [], ""
    for name, remark in ((text, ""), split_remark(text)):
        for parts in ([name], name.split("+")):
            if all(name_key(part) in keys for part in parts):
                return [keys.index(name_key(part)) for part in parts], remark
    return None
