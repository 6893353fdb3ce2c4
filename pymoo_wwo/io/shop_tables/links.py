"""The columns that say what must end first: predecessor, successor and parent."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from pymoo_wwo.io.shop_tables.request import EarlierWork
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.tables.account import unused_columns
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import name_key, narrow, spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.headers import NUMBER_MARKS
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.link import Link
from pymoo_wwo.support.options import suggestion

Steps = dict[str, list[int]]  # the rows of each operation, by its name
Lookup = dict[str, set[str]]  # the operations that have each label

_NOTHING = ("0", "-1")  # before the first operation, or after the last
_IDENTIFIERS = spellings(NUMBER_MARKS + " key ref reference")


class Target(NamedTuple):
    """An operation of a job, or without one the whole job."""

    job: str
    step: str | None = None


#: Stands for work that has left the table.
_GONE = Target("")


class Arc(NamedTuple):
    """What a cell says: one target ends before another starts."""

    before: Target
    after: Target
    role: str
    row: int


class LinkCells:
    """Finds what the cells of a table's links name.

    Parameters
    ----------
    steps_of
        Each job's operations. In routings, a link stays within its product.
    earlier
        A link to what the kept schedule has, and the table no longer does, is dropped.
    """

    def __init__(
        self, records: Records, steps_of: Mapping[str, Steps], earlier: EarlierWork
    ) -> None:
        self.records, self._steps_of, self._earlier = records, steps_of, earlier
        roles = [role for role in ("predecessor", "successor") if records.has(role)]
        self._cells = {role: records.names(role) for role in roles}
        self._lookups: dict[str, list[Lookup]] = {}

    def arcs(self, job: str, rows: Iterable[tuple[str | None, list[int]]]) -> Iterator[Arc]:
        """The links on the rows of each of a job's operations, or of the whole job."""
        for step, row in ((step, row) for step, own in rows for row in own) if self._cells else ():
            for role, cells in self._cells.items():
                for other in self._targets(role, row, job) if cells[row] else ():
                    ends = other, Target(job, step)
                    first, second = ends if role == "predecessor" else ends[::-1]
                    yield Arc(first, second, role, row)

    def parent_arcs(self, job: str, rows: Sequence[int]) -> Iterator[Arc]:
        """The links to the jobs that a job with these rows feeds."""
        records, (parents, steps) = self.records, self._parents
        with records.optional("parent"):
            cell = records.constant("parent", parents, rows, f"job {job!r}")
        if cell is None:
            return
        row = next(row for row in rows if parents[row])
        step = records.constant("parent operation", steps, rows, f"job {job!r}")
        for label in [cell] if self._parent(cell, row) else _parts(cell):
            parent = self._parent(label, row) or self._in_job(label, job)
            if parent is None and label not in _NOTHING and not self._is_gone(label, job):
                raise self._unknown("parent", row, label, "no job")
            if parent is not None and parent.job != job:
                fed = parent.step or self._fed_step(parent.job, step, row)
                yield Arc(Target(job), Target(parent.job, fed), "parent", row)

    @cached_property
    def _parents(self) -> tuple[list[str | None], list[str | None]]:
        """Where every job has a parent, and none is a job, they are products or projects."""
        records = self.records
        cells = records.names("parent")
        named = {cell: row for row, cell in enumerate(cells) if cell}
        rows = ([row for own in s.values() for row in own] for s in self._steps_of.values())
        is_full = None not in cells or (
            records.kind != "orders" and all(any(cells[row] for row in own) for own in rows)
        )
        labels = ((label, row) for cell, row in named.items() for label in (cell, *_parts(cell)))
        if (
            named
            and is_full
            and not any(self._parent(*at) or self._in_job(at[0], "") for at in labels)
        ):
            records.ignore("parent", "it names none of the jobs")
        if records.has("parent operation") and not records.has("parent"):
            records.ignore("parent operation", "no column names the parent")
        return records.names("parent"), records.names("parent operation")

    def _parent(self, label: str, row: int) -> Target | None:
        """Where a job is an order and its line, the parent may be another line of that order."""
        records = self.records
        order = records.sources.get(records.columns.get("job", -1), [])[:-1]
        line = " ".join([*(records.texts(column)[row] for column in order), label])
        return self._job(line) or self._job(label)

    def _fed_step(self, parent: str, label: str | None, row: int) -> str | None:
        """None stands for the first operation."""
        found = self._step(label, parent) if label else None
        if found is None and label not in (None, *_NOTHING):
            raise self._unknown("parent operation", row, label, f"no operation of job {parent!r}")
        return found and found.step

    def _targets(self, role: str, row: int, job: str) -> list[Target]:
        cell = self._cells[role][row] or ""
        parts = [label for part in _parts(cell) for label in self._in_range(part, job)]
        readings = [[cell], parts, [word for part in parts for word in part.split()]]
        if len(parts) > 1 and _key(parts[0]) == _key(job) and not job.isdigit():
            readings.insert(1, parts[1:])
        if len(parts) == 2 and cell[0] in "([" and (cell[0] == "(" or _key(parts[0]) == _key(job)):
            readings.insert(1, ["/".join(parts)])  # A job and its operation, as Python prints them
        for labels in readings:
            found = [self._target(label, job, row) for label in labels]
            if all(found) and (found or cell in ("[]", "()")):
                return [target for target in found if target and target != _GONE]
            if cell in _NOTHING:
                return []
        label = next((part for part in parts if not self._target(part, job, row)), cell)
        elsewhere = ", nor another job or JOB/OPERATION" * (self.records.kind != "routings")
        raise self._unknown(role, row, label, f"not one operation of job {job!r}{elsewhere}")

    def _in_range(self, label: str, job: str) -> list[str]:
        """Dynamics writes 20..40 for the operations from 20 to 40."""
        ends = re.fullmatch(r"(\d{1,9})\.\.(\d{1,9})", label)
        numbered = (name for name in self._steps_of[job] if name.isdecimal() and len(name) < 10)
        return (ends and [n for n in numbered if int(ends[1]) <= int(n) <= int(ends[2])]) or [label]

    def _target(self, label: str, job: str, row: int) -> Target | None:
        """An operation of the job itself comes first, and then another job or its operation."""
        if self._is_gone(label, job):
            return _GONE
        other = None if label in _NOTHING else self._job(label)
        other = None if other == Target(job) else other
        # The name of a job says more than a machine or a spare column, unless it is a mere number.
        depth = int(self.records.has("operation")) if other and not label.isdecimal() else None
        if self.records.kind != "orders" and (own := self._step(label, job, depth)):
            return own
        by_id = self._by_id.get(_key(label))
        if other and by_id and by_id.job != other.job:
            raise self.records.error(
                row,
                f"{label!r} could be the job of that name, or an operation of job {by_id.job!r}: "
                "write it as JOB/OPERATION",
            )
        return other or self._in_job(label, job) or by_id

    def _is_gone(self, label: str, job: str) -> bool:
        """Whether a label names a job or an operation that only the kept schedule has."""
        if not self._earlier.operations or self.records.kind == "routings":
            return False
        if _key(label) in map(_key, self._steps_of[job]):
            return False
        marks = re.finditer(r"[-_/.: ]+", label[:200])
        readings = [
            (job, label),
            (label, ""),
            *((label[: m.start()], label[m.end() :]) for m in marks),
        ]
        return any((_key(name), _key(step)) in self._gone for name, step in readings)

    @cached_property
    def _gone(self) -> set[tuple[str, str]]:
        """The keys of such operations, and with an empty second key, of such jobs."""
        before = {(_key(job), _key(step)) for job, step in self._earlier.operations}
        today = {(_key(job), _key(step)) for job, steps in self._steps_of.items() for step in steps}
        jobs = {job for job, _ in before} - {job for job, _ in today}
        return (before - today) | {(job, "") for job in jobs}

    def _job(self, label: str) -> Target | None:
        name = label if label in self._steps_of else self._jobs.get(_key(label))
        return Target(name) if name and self.records.kind != "routings" else None

    def _in_job(self, label: str, job: str) -> Target | None:
        """What ``JOB/20`` names. The name of a job may have such marks itself."""
        for mark in reversed(list(re.finditer(r"[-_/.: ]+", label[:200]))):
            other = self._job(label[: mark.start()])
            if other and (found := self._step(label[mark.end() :], other.job)):
                return found
        rest = label.removeprefix(job).lstrip("-_/.: ")
        return self._step(rest, job) if job and rest != label else None

    def _step(self, label: str, job: str, depth: int | None = None) -> Target | None:
        """An operation by its name, its machine, or an ID in a spare column."""
        if job not in self._lookups:
            steps = self._steps_of[job]
            self._lookups[job] = [_lookup(steps, labels) for labels in self._labels]
        found = (lookup.get(_key(label), ()) for lookup in self._lookups[job][:depth] if label)
        return next((Target(job, *names) for names in found if len(names) == 1), None)

    @cached_property
    def _jobs(self) -> dict[str, str | None]:
        """By a key that one job alone has."""
        jobs: dict[str, str | None] = {}
        for name in self._steps_of:
            jobs[_key(name)] = None if _key(name) in jobs else name
        return jobs

    @cached_property
    def _labels(self) -> list[Callable[[str, int], str]]:
        records = self.records
        if records.kind == "orders":
            return [lambda name, _: name]
        columns = [records.columns[r] for r in ("operation", "machine") if records.has(r)]
        spare = sorted(set(range(len(records.sheet.headers))) - set(records.columns.values()))
        return [_cell_of(records.texts(column)) for column in (*columns, *spare)]

    @cached_property
    def _by_id(self) -> dict[str, Target]:
        """Operations by a column that tells each from all others in the table."""
        records = self.records
        if records.kind in ("orders", "routings"):
            return {}
        words = {i: map(squeeze, records.headers[i].readings[0]) for i in unused_columns(records)}
        columns = [i for i, own in words.items() if not _IDENTIFIERS.isdisjoint(own)]
        steps = [(Target(j, n), r) for j, own in self._steps_of.items() for n, r in own.items()]
        own_names = [records.columns["operation"]] if records.has("operation") else []
        for column in own_names + columns:
            pairs = {(_key(records.texts(column)[r]), at) for at, rows in steps for r in rows}
            if len(found := dict(pairs)) == len(pairs):
                return found
        return {}

    def _unknown(self, role: str, row: int, label: str | None, what: str) -> ValueError:
        is_hopeless = role == "parent operation" or label in self._steps_of
        hint = "" if is_hopeless else suggestion(str(label), self._steps_of)
        return self.records.error(
            row, f'the {role} {label!r} is {what}; --column "{role}=" ignores the column.{hint}'
        )


def links_of(
    arcs: Sequence[Arc],
    routes: Mapping[str, Steps],
    jobs: Sequence[Job],
    records: Records,
    positions: SourcePositions,
) -> list[Link]:
    """The arcs as links between `jobs`, whose steps are those of their `routes`."""
    names = {
        Target(job.name, key): (job.name, str(i) if step.name is None else step.name)
        for job in (jobs if arcs else ())
        for i, (key, step) in enumerate(zip(routes[job.name], job.steps, strict=True))
    }
    links: dict[Link, int] = {}
    for before, after, role, row in arcs:
        if role == "parent" and after.step is None:
            after = Target(after.job, next(iter(routes[after.job])))
        links.setdefault(Link(names.get(before, before.job), names.get(after, after.job)), row)
    for link, row in links.items():
        positions.note(link, records, row)
    return sorted(links, key=repr)  # The order of the rows must not matter.


def _cell_of(texts: list[str]) -> Callable[[str, int], str]:
    return lambda _, row: texts[row]


def _lookup(steps: Steps, label_of: Callable[[str, int], str]) -> Lookup:
    lookup: Lookup = {}
    for name, rows in steps.items():
        for row in rows:
            lookup.setdefault(_key(label_of(name, row)), set()).add(name)
    return lookup


def _parts(cell: str) -> list[str]:
    parts = (part.strip(" '\"()[]") for part in re.split(r"[,;|+&、\n]", narrow(cell)))
    return [part for part in parts if part]


@lru_cache(maxsize=4096)
def _key(label: str) -> str:
    return name_key(label).lstrip("0") or label
