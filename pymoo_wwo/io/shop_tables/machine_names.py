"""Which machines a cell names: one in any spelling, a list, or a group."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from pymoo_wwo.io.tables.columns import OWNERS
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import name_key, narrow, spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.cells import AND, EVERY_MACHINE, OR
from pymoo_wwo.support.options import suggestion

_OR = re.compile(rf"\s+(?:{'|'.join(OR.split())})\s+|[|、或\n]")
_LIST = re.compile(rf"{_OR.pattern}|[,;/]")
_AND = re.compile(rf"\s+(?:{'|'.join(AND.split())})\s+|[+&]")
_EVERY = spellings(EVERY_MACHINE) | {""}  # A star has no letters.


class MachineNames:
    """The machines of a shop, by any spelling that differs only in case or spacing.

    Parameters
    ----------
    uses
        Each use of a machine's name. The most frequent spelling is kept.
    is_complete
        Whether there are no other machines, as when a machine table lists them.
    groups
        The members of work centres.
    """

    def __init__(
        self,
        uses: Iterable[str],
        is_complete: bool,
        groups: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        self.is_complete = is_complete
        self.tools: Collection[str] = ()  # Their keys, for an error that says what they are.
        self._names: dict[str, str] = {}
        for name, _ in sorted(Counter(uses).items(), key=lambda item: (-item[1], item[0])):
            self._names.setdefault(name_key(name), name)
        self.groups = {name_key(name): members for name, members in (groups or {}).items()}

    def all(self) -> list[str]:
        """The spellings that are kept."""
        return list(self._names.values())

    def spelling(self, name: str) -> str:
        """The spelling that is kept."""
        return self._names.setdefault(name_key(name), name)

    def in_column(
        self, records: Records, role: str, but: Collection[int] = ()
    ) -> list[tuple[str, ...] | None]:
        """For each row, the machines that its cell names; None for a blank or a word like "all"."""
        cells = records.names(role)
        for row in but:
            cells[row] = None
        known: dict[str | None, tuple[str, ...] | None] = {None: None}
        for row, cell in enumerate(cells):
            if cell is not None and cell not in known:
                is_all = records.kind not in OWNERS and squeeze(cell) in _EVERY
                is_all = is_all and not self.knows(cell)
                known[cell] = None if is_all else self._in_cell(records, row, cell)
        return [known[cell] for cell in cells]

    def _in_cell(self, records: Records, row: int, cell: str) -> tuple[str, ...]:
        names: list[str] = []
        for part in self._split(records, row, cell):
            key = name_key(part)
            if key in self.groups and key not in self._names:
                names += self.groups[key]
            elif self.is_complete and key not in self._names:
                hint, noun = suggestion(part, self._names.values()), "machine"
                if key in self.tools:
                    raise records.error(row, f"{part!r} is a tool, which has no {records.kind}")
                if records.kind in ("shifts", "downtime"):
                    hint = hint or " A worker must be needed by an operation, or be a resource."
                    noun = "machine or worker"
                source = "machine table" if records.kind in OWNERS else "shop"
                raise records.error(row, f"{noun} {part!r} is missing from the {source}.{hint}")
            else:
                names.append(self.spelling(part))
                if names[-1] != part and not self.is_complete:
                    records.warn_once(f"{part!r} was read as the machine {names[-1]!r}")
        return tuple(dict.fromkeys(names))

    def knows(self, name: str) -> bool:
        """Whether a name is that of a machine or of a group."""
        return name_key(name) in self._names or name_key(name) in self.groups

    def _split(self, records: Records, row: int, cell: str) -> list[str]:
        if self.is_complete and self.knows(cell):
            return [cell]
        together = _AND.split(cell[:1000])
        if len(together) > 1 and all(map(self.knows, together)):
            raise records.error(
                row,
                f"{cell!r} needs several machines at once, which is not modelled; "
                "if any one of them will do, put a | between them",
            )
        is_joined = len(together) > 1 and all(map(str.strip, together)) and not self.is_complete
        if is_joined and ("+" in cell or any(map(self.knows, together))):
            records.warn_once(
                f"{cell!r} was read as one machine of its own; work that needs several "
                "machines at once is not modelled"
            )
        text = narrow(cell)
        is_bracketed = text[0] + text[-1] in ("[]", "{}", "()")
        parts = [p.strip(" '\"") for p in _LIST.split(text[1:-1] if is_bracketed else text)]
        parts = [part for part in parts if part]
        if len(parts) < 2:
            return parts if parts and is_bracketed and "'" in text else [cell]
        stem = parts[0].rstrip("0123456789")
        if stem != parts[0] and all(part.isdecimal() for part in parts[1:]):  # Lathe 1/2
            parts[1:] = [stem + part for part in parts[1:]]
            is_plain = self.knows(parts[0]) or is_bracketed or bool(_OR.search(text))
        else:
            is_plain = is_bracketed or bool(_OR.search(text)) or any(map(self.knows, parts))
            is_plain = is_plain or all(part[-1].isdigit() for part in parts)
        if is_plain or self.is_complete:
            return parts if is_plain else [cell]
        # Nothing proves it either way: "Lathe, Mill" is a list, "Saw, large" and "Cut/Weld" not.
        is_list = "/" not in text and len({part[0].islower() for part in parts}) == 1
        reading = "a list of alternatives" if is_list else "one machine"
        records.warn_once(f"{cell!r} was read as {reading}; a machine table would settle that")
        return parts if is_list else [cell]


def names_in(tables: Sequence[Records]) -> MachineNames:
    """The machines of tables of operations that have no machine table beside them."""
    counts = Counter(name for records in tables for name in records.names("machine") if name)
    single = {name: count for name, count in counts.items() if not _LIST.search(narrow(name))}
    return MachineNames(Counter(single).elements(), is_complete=False)
