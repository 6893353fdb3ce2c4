"""Puts the operations of a job in order: by their predecessors, their numbers, or their rows."""

import re
from collections.abc import Iterable
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import pairwise

from pymoo_wwo.io.tables.columns import natural_order
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import name_key

Steps = dict[str, list[int]]  # the rows of each operation, by its name
_LINKS = ("predecessor", "successor")


class Router:
    """Orders the jobs of one table."""

    def __init__(self, records: Records) -> None:
        self.records = records
        self.links = {role: records.names(role) for role in _LINKS if records.has(role)}
        self.labels: list[list[str]] = []
        if self.links:  # A link may name an operation, its machine, or an ID in a spare column.
            columns = [records.columns[r] for r in ("operation", "machine") if records.has(r)]
            spare = set(range(len(records.sheet.headers))) - set(records.columns.values())
            self.labels = [records.texts(column) for column in (*columns, *sorted(spare))]
        self._numbers: dict[str, tuple[str | None, float]] = {}

    def route(self, job: str, steps: Steps) -> list[str]:
        """The names of a job's operations in order."""
        pairs = self._pairs(job, steps) if self.links else {}
        if not pairs:
            return self._by_number(job, steps)
        try:
            route = _linked_order(list(steps), pairs)
        except CycleError as error:
            cycle = error.args[1]
            role, row = pairs[cycle[0], cycle[1]]
            raise self.records.error(
                row,
                f"in job {job!r}, {self.records.title(role)} contradicts the order of the "
                f"operations: they form a cycle, {' -> '.join(cycle[:20])}",
            ) from None
        if all(pair in pairs for pair in pairwise(route)):
            return route
        self.records.warn_once(
            f"{self.records.title(next(iter(self.links)))} does not put every job's operations in "
            "one line; they run one after the other all the same, and never side by side"
        )
        return _linked_order(self._by_number(job, steps), pairs)

    def _pairs(self, job: str, steps: Steps) -> dict[tuple[str, str], tuple[str, int]]:
        """Each (earlier, later) pair of operations, with the role and the row that say so."""
        lookups: list[dict[str, set[str]]] = [{} for _ in self.labels]
        for lookup, labels in zip(lookups, self.labels, strict=True):
            for name, rows in steps.items():
                for row in rows:
                    lookup.setdefault(_key(labels[row]), set()).add(name)
        pairs = {}
        for role, cells in self.links.items():
            for name, row in ((name, row) for name, rows in steps.items() for row in rows):
                others = _linked(cells[row], job, lookups)
                if others is None:
                    raise self.records.error(
                        row,
                        f"the {role} {cells[row]!r} is not one operation of job {job!r}, and links "
                        f"between jobs are not modelled; --column {role}= ignores the column",
                    )
                for other in others:
                    pairs[(other, name) if role == "predecessor" else (name, other)] = role, row
        return pairs

    def _by_number(self, job: str, steps: Steps) -> list[str]:
        """Operations by their numbers (10 or OP10). Where they only have words, as they come."""
        records = self.records
        if not records.has("operation") or len(steps) == 1:
            return list(steps)
        if records.columns["operation"] in records.sources:
            return natural_order(steps)
        parts = {name: self._prefix_and_number(name) for name in steps}
        prefixes = {prefix for prefix, _ in parts.values()}
        if len(prefixes) == 1 and None not in prefixes:
            numbered: dict[float, str] = {}
            for name, (_, number) in parts.items():
                if (twin := numbered.setdefault(number, name)) != name:
                    raise records.error(
                        steps[name][0],
                        f"job {job!r} operation {name!r} is repeated; "
                        f"see {records.where(steps[twin][0])}",
                    )
            return [numbered[number] for number in sorted(numbered)]
        if all(re.match(r"\d+[ :-]+[^\W\d]", name) for name in steps):  # 10 Saw, 20 Mill
            return sorted(steps, key=lambda name: int(re.split(r"\D", name[:15])[0]))
        if "" in prefixes:
            name = next(name for name, (prefix, _) in parts.items() if prefix != "")
            cause = f"job {job!r} has numbered operations, but {name!r} is not such a number"
            raise records.error(steps[name][0], cause)
        records.warn_once("the operations have no numbers, so each job's rows are taken in order")
        return list(steps)

    def _prefix_and_number(self, name: str) -> tuple[str | None, float]:
        if name not in self._numbers:
            match = re.fullmatch(r"(|.*[^\d.])(\d{1,15}(?:\.\d+)?)", name[-80:])
            self._numbers[name] = (match[1].casefold(), float(match[2])) if match else (None, 0)
        return self._numbers[name]


@lru_cache(maxsize=4096)
def _key(label: str) -> str:
    return name_key(label).lstrip("0") or label


def _linked(cell: str | None, job: str, lookups: list[dict[str, set[str]]]) -> list[str] | None:
    """The operations that a cell names, or None if it names something else."""
    if cell is None:
        return []
    parts = [part.strip(" '\"()[]") for part in re.split("[,;|]", cell)]
    if len(parts) > 1 and _key(parts[0]) == _key(job) and (cell[0] in "([" or not job.isdigit()):
        parts = parts[1:]
    for labels in ([cell], parts, [part.removeprefix(job).lstrip("-_/.: ") for part in parts]):
        for lookup in lookups:
            found = [lookup.get(_key(label), ()) for label in labels]
            if labels and all(len(names) == 1 for names in found):
                return [name for names in found for name in names]
        if cell in ("0", "-1"):  # Before the first operation, or after the last.
            return []
    return None


def _linked_order(names: list[str], pairs: Iterable[tuple[str, str]]) -> list[str]:
    """The operations with each after its predecessors, and otherwise in the order of `names`."""
    position = {name: i for i, name in enumerate(names)}
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(names, ()))
    for before, after in pairs:
        sorter.add(after, before)
    sorter.prepare()
    route: list[str] = []
    ready: list[int] = []
    while sorter.is_active():
        for name in sorter.get_ready():
            heappush(ready, position[name])
        route.append(names[heappop(ready)])
        sorter.done(route[-1])
    return route
