"""Puts the operations of a job in order: by their predecessors, their numbers, or their rows."""

import re
from collections.abc import Mapping
from graphlib import CycleError
from itertools import pairwise, product

from pymoo_wwo.io.linked_order import linked_order
from pymoo_wwo.io.shop_tables.links import Arc, LinkCells, Steps, Target
from pymoo_wwo.io.shop_tables.request import EarlierWork
from pymoo_wwo.io.tables.columns import natural_order
from pymoo_wwo.io.tables.records import Records


class Router:
    """Orders the jobs of one table.

    Attributes
    ----------
    arcs
        For each job that was routed, the links on its rows that its order alone does not state.
    """

    def __init__(
        self, records: Records, steps_of: Mapping[str, Steps], earlier: EarlierWork
    ) -> None:
        self.records, self.cells = records, LinkCells(records, steps_of, earlier)
        self.arcs: dict[str, list[Arc]] = {}
        self._jobs, self._has_warned = steps_of.keys(), False
        self._numbers: dict[str, tuple[str | None, float]] = {}

    def route(self, job: str, steps: Steps) -> list[str]:
        """The names of a job's operations in order."""
        arcs = self.arcs[job] = list(self.cells.arcs(job, steps.items()))
        if self.records.has("stage") and not any(a.before.job == a.after.job for a in arcs):
            arcs += self._by_stage(job, steps)
        inner = (arc for arc in arcs if arc.before.job == arc.after.job)
        pairs = {(str(arc.before.step), str(arc.after.step)): arc for arc in inner}
        if not pairs:
            return list(steps) if self.records.has("stage") else self._by_number(job, steps)
        is_numbered = all(name[-1].isdigit() for name in steps) or self.records.has("stage")
        try:
            route = linked_order(natural_order(steps) if is_numbered else list(steps), pairs)
        except CycleError as error:
            cycle = error.args[1]
            arc = pairs[cycle[0], cycle[1]]
            raise self.records.error(
                arc.row,
                f"in job {job!r}, {self.records.title(arc.role)} contradicts the order of the "
                f"operations: they form a cycle, {' -> '.join(cycle[:20])}",
            ) from None
        if is_numbered and route != natural_order(steps):
            self._warn_of_lookalike(pairs)
        if pairs.keys() == set(pairwise(route)):
            self.arcs[job] = [arc for arc in arcs if arc.before.job != arc.after.job]
        elif not self._has_warned:
            self._warn_of_loose_step(job, steps, {name for pair in pairs for name in pair})
        return route

    def _by_stage(self, job: str, steps: Steps) -> list[Arc]:
        """Each operation follows all those of the stage before its own."""
        texts = self.records.texts(self.records.columns["stage"])
        stages: dict[str, list[str]] = {}
        for name, rows in steps.items():
            stages.setdefault(texts[rows[0]], []).append(name)
        return [
            Arc(Target(job, before), Target(job, after), "stage", steps[after][0])
            for earlier, later in pairwise(natural_order(stages))
            for before, after in product(stages[earlier], stages[later])
        ]

    def _warn_of_loose_step(self, job: str, steps: Steps, linked: set[str]) -> None:
        """A planner may have filled in the exceptions alone, and expect the numbers to hold."""
        if loose := [name for name in steps if name not in linked]:
            self._has_warned = True
            self.records.origin.warn(
                self.records.line(steps[loose[0]][0]),
                f"job {job!r} has links between its operations, and those alone give its order; "
                f"operation {loose[0]!r} has none, so it may run at any time",
            )

    def _warn_of_lookalike(self, pairs: Mapping[tuple[str, str], Arc]) -> None:
        """Where a link runs against the numbers, its cell may have meant the job of that number."""
        for (before, after), arc in pairs.items():
            label = before if arc.role == "predecessor" else after
            if label in self._jobs and natural_order([before, after])[0] == after:
                self.records.warn_once(
                    f"a number under {self.records.title(arc.role)} was read as an operation of "
                    "the row's own job, even against their order; for another job, write "
                    "JOB/OPERATION"
                )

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
