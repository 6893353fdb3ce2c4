"""The paper's parameter design: an L16 orthogonal array over MODWWO's four settings."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from matplotlib.axes import Axes

from pymoo_wwo.algorithms.modwwo import MODWWO
from pymoo_wwo.plotting.common import axes, new_figure, save_png
from pymoo_wwo.study.budget import Budget, UnfairBudgetWarning
from pymoo_wwo.study.comparison import Source, compare, named_instances
from pymoo_wwo.study.output import write_tables
from pymoo_wwo.study.results import Study
from pymoo_wwo.study.tables import SummaryTable
from pymoo_wwo.support.options import reject_unknown

#: The paper's own levels are lost. These lie around its final values: 200, 5, 1500 and 30.
LEVELS = {
    "pop_size": (100, 150, 200, 250),
    "h_max": (2, 5, 10, 15),
    "generations": (500, 1000, 1500, 2000),
    "q_max": (10, 20, 30, 40),
}

# In the field of four elements, where addition is XOR, the columns are a, b, a + b and 2a + b.
_DOUBLED = (0, 2, 3, 1)
L16 = tuple((a, b, a ^ b, _DOUBLED[a] ^ b) for a in range(4) for b in range(4))


@dataclass(frozen=True)
class Design:
    """What `parameter_design` returns: a study of 16 settings, and the levels behind them."""

    study: Study
    levels: dict[str, Sequence[int]]

    def array(self) -> SummaryTable:
        """Each row of the array, with its mean GD and IGD."""
        scores = zip(self._scores("gd"), self._scores("igd"), strict=True)
        rows = [
            [*s.values(), *score] for s, score in zip(_settings(self.levels), scores, strict=True)
        ]
        return SummaryTable("orthogonal array", [*self.levels, "gd", "igd"], rows)

    def response(self, indicator: str = "gd") -> SummaryTable:
        """The mean of an indicator at each level of each parameter, its range, and their ranks."""
        means = self._means(indicator)
        delta = {name: max(values) - min(values) for name, values in means.items()}
        by_influence = sorted(delta, key=lambda name: -delta[name])
        rows = [[n, *means[n], delta[n], by_influence.index(n) + 1] for n in self.levels]
        header = ["parameter", *(f"level {i}" for i in range(1, 5)), "delta", "rank"]
        return SummaryTable(f"response, {indicator}", header, rows)

    def plot(self, indicator: str = "gd", *, ax: Axes | None = None) -> Axes:
        """The trend of an indicator over each parameter's levels."""
        ax = axes(ax, (9, 3.5))
        places = [[5 * k + level for level in range(4)] for k in range(4)]
        for x, (name, means) in zip(places, self._means(indicator).items(), strict=True):
            ax.plot(x, means, "o-", color="tab:blue")
            ax.text(fmean(x), 1.02, name, ha="center", transform=ax.get_xaxis_transform())
        labels = [str(value) for values in self.levels.values() for value in values]
        ax.set_xticks([x for group in places for x in group], labels)
        ax.set_ylabel(f"mean {indicator}")
        ax.grid(axis="y", alpha=0.25)
        return ax

    def _scores(self, indicator: str) -> list[float]:
        return self.study.table(indicator).rows[0][1:]

    def _means(self, indicator: str) -> dict[str, list[float]]:
        scored = list(zip(L16, self._scores(indicator), strict=True))
        return {
            name: [fmean(score for row, score in scored if row[k] == level) for level in range(4)]
            for k, name in enumerate(self.levels)
        }


def parameter_design(
    instance: Source = "la27",
    *,
    out: str | os.PathLike[str],
    levels: Mapping[str, Sequence[int]] | None = None,
    **options: Any,
) -> Design:
    """Run MODWWO at the 16 settings, and write the response tables and trend plots to `out`.

    Parameters
    ----------
    levels
        Four values for any of ``pop_size``, ``h_max``, ``generations`` and ``q_max``.
    **options
        As for `compare`, such as `runs` or `executor`. The design resumes as a comparison does.
    """
    reject_unknown("levels", levels or {}, LEVELS)
    chosen: dict[str, Sequence[int]] = {**LEVELS, **(levels or {})}
    for name, values in chosen.items():
        if len(values) != 4:
            raise ValueError(f"{name} needs four levels, not {len(values)}")
    if len(named_instances(instance)) > 1:
        raise ValueError("a parameter design is on one instance")
    settings = {f"row{i:02}": row for i, row in enumerate(_settings(chosen), 1)}
    budgets = {name: Budget(generations=row.pop("generations")) for name, row in settings.items()}
    algorithms = {name: MODWWO(**row) for name, row in settings.items()}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UnfairBudgetWarning)  # The budget is one of the parameters.
        study = compare(instance, algorithms, budgets, out=out, **options)
    if len(study.algorithms) < len(L16):
        raise ValueError(f"some settings have no finished run: see {Path(out, 'failures.csv')}")

    design = Design(study, chosen)
    responses = {f"response_{name}": design.response(name) for name in ("gd", "igd")}
    write_tables({"array": design.array(), **responses}, Path(out), stem="design")
    for name in ("gd", "igd"):
        figure = new_figure((9, 3.5))
        design.plot(name, ax=figure.subplots())
        save_png(figure, Path(out, "plots", f"trend-{name}.png"))
    return design


def _settings(levels: Mapping[str, Sequence[int]]) -> list[dict[str, Any]]:
    return [{name: levels[name][i] for name, i in zip(levels, row, strict=True)} for row in L16]
