"""The runs of a study, scored against each instance's merged reference set."""

from collections import defaultdict
from functools import cached_property
from itertools import permutations
from statistics import fmean
from typing import Any

import numpy as np

from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.shop.readouts import Measure
from pymoo_wwo.study.budget import Budget
from pymoo_wwo.study.indicators import MORE_IS_BETTER, coverage, indicators, reference_set
from pymoo_wwo.study.run import Key, Run
from pymoo_wwo.study.statistics import PairedTest, paired_tests
from pymoo_wwo.study.tables import SummaryTable

_COUNTS = ("generations", "evaluations", "moves", "seconds")


class Scores:
    """Runs with their indicators, tables and tests."""

    def __init__(
        self,
        runs: list[Run],
        budgets: dict[str, Budget],
        failures: dict[Key, str] | None = None,
        objectives: tuple[str, str] = DEFAULT,
        measures: dict[str, list[Measure]] | None = None,
    ) -> None:
        self.runs, self.budgets, self.failures = runs, budgets, failures or {}
        self.objectives, self.measures = objectives, measures or {}
        self._groups: dict[tuple[str, str], list[Run]] = defaultdict(list)
        for run in runs:
            self._groups[run.key.instance, run.key.algorithm].append(run)
        self.instances = list(dict.fromkeys(run.key.instance for run in runs))
        self.algorithms = [name for name in budgets if any(a == name for _, a in self._groups)]

    def runs_of(self, instance: str, algorithm: str) -> list[Run]:
        """One algorithm's runs on one instance."""
        return self._groups.get((instance, algorithm), [])

    def reference(self, instance: str) -> np.ndarray:
        """The non-dominated points of all runs on an instance."""
        return self._references[instance]

    @cached_property
    def rows(self) -> list[dict[str, Any]]:
        """A row for each run, with its counts and indicators, as in ``runs.csv``."""
        return [
            {
                **run.key._asdict(),
                **{name: getattr(run, name) for name in _COUNTS},
                "points": len(run.F),
                f"least_{self.objectives[0]}": float(run.F[:, 0].min()),
                f"least_{self.objectives[1]}": float(run.F[:, 1].min()),
                **indicators(run.F, self.reference(run.key.instance)),
            }
            for run in self.runs
        ]

    def table(self, column: str, *, pooled: bool = False) -> SummaryTable:
        """An indicator, or ``"seconds"``, by instance and algorithm.

        By default the mean over the runs. With `pooled`, the value of all an algorithm's runs
        merged into one front.
        """
        known = [*MORE_IS_BETTER, *(() if pooled else _COUNTS)]
        if column not in known:
            raise ValueError(f"column must be one of {known}, not {column!r}")
        if pooled:
            values = {group: scores[column] for group, scores in self._pooled_scores.items()}
        else:
            values = {
                group: fmean(found.values()) for group, found in self._by_seed(column).items()
            }
        rows = [[i, *(values.get((i, a)) for a in self.algorithms)] for i in self.instances]
        title = f"{column}, {'all runs merged' if pooled else 'mean over the runs'}"
        more_is_better = MORE_IS_BETTER.get(column, False if column == "seconds" else None)
        return SummaryTable(title, ["instance", *self.algorithms], rows, more_is_better)

    def coverage_table(self) -> SummaryTable:
        """For each two algorithms, the coverage of one's merged runs by the other's."""
        pairs, fronts = list(permutations(self.algorithms, 2)), self._pooled_fronts

        def covered(i: str, a: str, b: str) -> float | None:
            both = (i, a) in fronts and (i, b) in fronts
            return coverage(fronts[i, a], fronts[i, b]) if both else None

        rows = [[i, *(covered(i, *pair) for pair in pairs)] for i in self.instances]
        header = ["instance", *(f"C({a}, {b})" for a, b in pairs)]
        return SummaryTable("coverage, all runs merged", header, rows)

    def tests(self, indicator: str) -> list[PairedTest]:
        """Paired tests of an indicator: over the instances' means, or over one instance's seeds."""
        if len(self.instances) == 1:
            by_seed = [self._by_seed(indicator)[self.instances[0], a] for a in self.algorithms]
            cases = [[found.get(seed) for found in by_seed] for seed in by_seed[0]]
        else:
            cases = [row[1:] for row in self.table(indicator).rows]
        whole = [case for case in cases if None not in case]
        return paired_tests(dict(zip(self.algorithms, zip(*whole, strict=True), strict=False)))

    def _by_seed(self, column: str) -> dict[tuple[str, str], dict[int, float]]:
        values: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
        for row in self.rows:
            values[row["instance"], row["algorithm"]][row["seed"]] = row[column]
        return values

    @cached_property
    def _pooled_fronts(self) -> dict[tuple[str, str], np.ndarray]:
        return {group: reference_set(runs) for group, runs in self._groups.items()}

    @cached_property
    def _references(self) -> dict[str, np.ndarray]:
        fronts = self._pooled_fronts.items()
        return {i: reference_set(F for (j, _), F in fronts if j == i) for i in self.instances}

    @cached_property
    def _pooled_scores(self) -> dict[tuple[str, str], dict[str, float]]:
        fronts = self._pooled_fronts.items()
        return {group: indicators(F, self.reference(group[0])) for group, F in fronts}
