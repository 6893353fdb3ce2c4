"""The people and tools of a shop: those that a table lists, and those that operations name."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.shop_tables.staff_columns import doubt_counts
from pymoo_wwo.io.tables.columns import natural_order
from pymoo_wwo.io.tables.records import Records, carried_down
from pymoo_wwo.io.tables.spelling import name_key, narrow, spellings, squeeze, words_of
from pymoo_wwo.io.tables.vocabulary.cells import AND, OR
from pymoo_wwo.io.tables.vocabulary.hints import RESOURCES
from pymoo_wwo.io.tables.vocabulary.staff import SKILL
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.support.options import suggestion
from pymoo_wwo.support.wording import first_few

NAMING_ROLES = ("worker", "setup worker", "tool")

_OR = re.compile(rf"\s+(?:{'|'.join(OR.replace(' o ', ' ').split())})\s+")
_SURE_MARKS = re.compile(rf"{_OR.pattern}|[|;、\n]")
_DOUBTFUL_MARKS = re.compile("[,/]")
_AND = re.compile(rf"\s+(?:{'|'.join(AND.split())})\s+|[+&]")
_SKILL, _RESOURCE = spellings(SKILL), spellings(RESOURCES)
_MOST_HINTS = 10


def names_asked_for(tables: Iterable[Records]) -> set[str]:
    """The cells in which these tables name a worker or a tool."""
    columns = (r.texts(r.columns[role]) for r in tables for role in NAMING_ROLES if r.has(role))
    return {cell for column in columns for cell in column} - {""}


def says_skill(text: str) -> bool:
    """Whether a header or a name calls itself a skill."""
    return not _SKILL.isdisjoint(map(squeeze, words_of(text)))


def says_resource(header: str) -> bool:
    """Whether a header speaks of a resource, which may be a machine, a person or a tool."""
    return not _RESOURCE.isdisjoint(map(squeeze, words_of(header)))


class StaffNames:
    """Resources and skills, by any spelling that differs only in case or spacing.

    Parameters
    ----------
    tables, own
        The tables of resources, and the resources that the shop has already.
    cells
        All cells that ask for one. A name that stands alone in one shows others to be lists.

    Attributes
    ----------
    resources
        By their `name_key`.
    counted, tools
        The keys of those whose count is stated, and of those that are used as tools.
    """

    def __init__(
        self,
        tables: Sequence[Records],
        own: Sequence[Resource],
        cells: Iterable[str],
        positions: SourcePositions,
    ) -> None:
        self.resources = {name_key(resource.name): resource for resource in own}
        self.counted, self.tools = set(self.resources), set[str]()
        self.is_listed = bool(own) or any(records.body for records in tables)
        self._positions, self._alone = positions, set(map(name_key, cells))
        self._skills = {name_key(skill): skill for resource in own for skill in resource.skills}
        self._unlisted: dict[str, tuple[Records, str, int]] = {}
        self._has_listed_name = self._has_skill = False
        for records in tables:
            self._read(records)

    def _read(self, records: Records) -> None:
        """A resource may have a row for each of its skills."""
        records.require("resource")
        cells = records.names("resource")
        names = records.filled("resource", carried_down(cells) if records.has("skills") else cells)
        with records.optional("count"):
            counts, skills = records.numbers("count"), records.names("skills")
        doubt_counts(records)
        rows_of: dict[str, list[int]] = {}
        for row, name in enumerate(names):
            rows_of.setdefault(name_key(name), []).append(row)
        for key, rows in rows_of.items():
            name = names[rows[0]]
            if len({skills[row] for row in rows}) < len(rows):
                cause = f"{name!r} is repeated; see {records.where(rows[0])}. For a pool, give"
                raise records.error(rows[-1], f"{cause} one row with a count")
            count = records.constant("count", counts, rows, repr(name))
            if count is not None and (count < 1 or not count.is_integer()):
                cause = f"the count of {name!r} must be a whole number from 1, not {count:g}"
                raise records.error(rows[0], cause)
            known = self.resources.get(key) or Resource(name)
            parts = (part for row in rows for part in self._skills_in(skills[row] or ""))
            own = [self._skills.setdefault(name_key(part), part) for part in parts]
            self.resources[key] = replace(
                known,
                count=int(count or known.count),
                skills=tuple(dict.fromkeys([*known.skills, *own])),
            )
            self._positions.note(self.resources[key], records, rows[0])
            self.counted.update([key] if count else [])

    def _skills_in(self, cell: str) -> list[str]:
        """A skill may have a comma or a slash, if an operation asks for it so."""
        skills = []
        for part in _split(_SURE_MARKS, cell):
            pieces = _split(_DOUBTFUL_MARKS, part)
            is_whole = name_key(part) in self._alone and self._alone.isdisjoint(
                map(name_key, pieces)
            )
            skills += [part] if is_whole else pieces
        return skills

    def workers(self) -> list[Resource]:
        """All that are not used as tools."""
        return [resource for key, resource in self.resources.items() if key not in self.tools]

    def in_order(self) -> list[str]:
        """Those that are listed as they stand, and then the others by name."""
        names = {key: resource.name for key, resource in self.resources.items()}
        unlisted = [names.pop(key) for key in self._unlisted]
        return [*names.values(), *natural_order(unlisted)]

    def having_skills(self) -> dict[str, list[str]]:
        """For each skill, the names of the workers who have it."""
        found: dict[str, list[str]] = {}
        for worker in self.workers():
            for skill in worker.skills:
                found.setdefault(skill, []).append(worker.name)
        return found

    def listed_keys(self) -> set[str]:
        """The keys of all names that `knows` knows."""
        return (self.resources.keys() | self._skills.keys()) - self._unlisted.keys()

    def knows(self, name: str) -> bool:
        """Whether a table lists a name, as a resource or as a skill."""
        key = name_key(name)
        return key in self._skills or (key in self.resources and key not in self._unlisted)

    def in_cell(
        self, records: Records, role: str, row: int, cell: str
    ) -> tuple[tuple[str, ...], bool]:
        """The names in a cell, and whether it asks for all of them, as ``Anna + Ben`` does."""
        if role == "tool" and _OR.search(cell) and not self.knows(cell):
            raise records.error(
                row,
                f"{cell!r} is a choice of tools, which is not modelled; give tools that can stand "
                "in for each other one name, with their count among the resources",
            )
        parts = [cell] if self.knows(cell) else _split(_SURE_MARKS, cell)
        parts = [name for part in parts for name in self._listed(records, role, part)]
        joined = [name for part in parts for name in self._joined(part)]
        are_all = role != "tool" and len(joined) > len(parts)
        names = tuple(dict.fromkeys(self._spelling(records, role, row, name) for name in joined))
        pools = (self.resources.get(name_key(name)) for name in names)
        if are_all and (len(parts) > 1 or any(pool is None or pool.count > 1 for pool in pools)):
            raise records.error(
                row,
                f"{cell!r} needs people of several kinds at once, which is not modelled; name one "
                "pool or skill and give a crew, or put a | between those of whom any will do",
            )
        if role == "tool":
            self.tools.update(map(name_key, names))
        return names, are_all

    def _listed(self, records: Records, role: str, text: str) -> list[str]:
        """``Anna, Ben`` is a list, but ``Smith, John`` and ``Drill 3/8`` are not."""
        parts = _split(_DOUBTFUL_MARKS, text)
        if len(parts) < 2 or self.knows(text):
            return [text]
        are_alike = len({part.isdecimal() for part in parts}) == 1
        if any(map(self._is_name, parts)) or (are_alike and all(p[-1].isdigit() for p in parts)):
            return parts
        is_list = "/" not in text and are_alike and (role == "tool" or len(parts) > 2)
        reading = "a list" if is_list else "one name"
        records.warn_once(f"{text!r} was read as {reading}; a table of resources would settle that")
        return parts if is_list else [text]

    def _joined(self, text: str) -> list[str]:
        parts = _split(_AND, text)
        is_joined = len(parts) > 1 and ("+" in text or any(map(self._is_name, parts)))
        return parts if is_joined and not self.knows(text) else [text]

    def _is_name(self, text: str) -> bool:
        return self.knows(text) or name_key(text) in self._alone

    def _spelling(self, records: Records, role: str, row: int, name: str) -> str:
        key = name_key(name)
        if key in self._skills and key not in self.resources:
            self._has_skill = True
            return self._skills[key]
        if key not in self.resources:
            if role != "tool" and self.is_listed and says_skill(f"{records.title(role)} {name}"):
                raise self._nobody_has(name, records, row)
            self.resources[key], self._unlisted[key] = Resource(name), (records, role, row)
            self._positions.note(self.resources[key], records, row)
        elif role != "tool" and key not in self._unlisted:
            self._has_listed_name = True
        return self.resources[key].name

    def _nobody_has(self, skill: str, records: Records, row: int) -> ValueError:
        hint = suggestion(skill, self._skills.values())
        remedy = hint or " Add it to someone's skills among the resources, or give it a row there."
        return records.error(row, f"nobody has the skill {skill!r}.{remedy}")

    def account_for_unlisted(self, resources: Iterable[Resource]) -> None:
        """Note the names that no table lists. Among nothing but skills, one is a skill too."""
        names: dict[tuple[Records, str], list[str]] = {}
        listed = [r.name for r in self.resources.values() if self.knows(r.name)]
        for resource in resources:
            key = name_key(resource.name)
            if key in self._unlisted and key not in self.counted:
                records, role, row = self._unlisted[key]
                if self._has_skill and not self._has_listed_name and key not in self.tools:
                    raise self._nobody_has(resource.name, records, row)
                names.setdefault((records, role), []).append(resource.name)
        for (records, role), found in names.items():
            hints = (suggestion(n, [*listed, *self._skills.values()]) for n in found[:_MOST_HINTS])
            records.warn_once(
                f"no table of resources lists {first_few(found)}, so there is one of each."
                f"{next(filter(None, hints), '')} Give other counts with --resources; "
                f'--column "{role}=" ignores the column'
            )


def _split(marks: re.Pattern[str], cell: str) -> list[str]:
    text = narrow(cell) if marks.search(narrow(cell)) else cell
    if text[:1] + text[-1:] in ("[]", "{}"):  # A list as a program prints it
        return [name for part in text[1:-1].split(",") if (name := part.strip(" '\""))]
    return [name for part in marks.split(text) if (name := part.strip())]
