"""Several fronts in one plot."""

from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from pymoo_wwo.plotting.common import add_legend, axes, objectives_of, one_line
from pymoo_wwo.plotting.site_load import axis_label
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.shop.readouts import Measure, measures_of
from pymoo_wwo.shop.schedule import Schedule

Bound = tuple[ArrayLike, ArrayLike]  # caps on the second objective, and the least first at each


def plot_fronts(
    fronts: Any,
    *,
    chosen: Schedule | None = None,
    deadline: float | None = None,
    bound: Bound | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The first objective against the second: by default, energy against makespan.

    Parameters
    ----------
    fronts
        A pymoo result, a `Front` or an array ``F``; or a mapping from names to those. The axes
        take their names and units from the problem of a result or a `Front`.
    chosen
        A schedule to mark.
    deadline
        A cap on the second objective, to draw as a line.
    bound
        ``(caps, values)``: a lower bound on the first objective at each cap on the second.
    """
    named = fronts if isinstance(fronts, Mapping) else {"front": fronts}
    points = [objectives_of(front) for front in named.values()]
    first, second = _measures(named.values(), chosen)
    ax = axes(ax)
    handles, names = [], list(named)
    for F, marker in zip(points, cycle("os^Dv<>")):
        size = 5 if len(F) < 60 else 3
        handles += ax.plot(
            F[:, 1], F[:, 0] * first.factor, marker, markersize=size, markeredgewidth=0
        )
    if bound is not None:
        caps, values = bound_points(bound).T
        # A value holds for every tighter cap too, but nothing is proved on a slope between two.
        style: dict[str, Any] = {"drawstyle": "steps-pre", "color": "0.4", "linewidth": 1}
        handles += ax.plot(caps, values * first.factor, ".-", **style)
        names.append("lower bound")
    if deadline is not None:
        handles.append(ax.axvline(deadline, color="black", linestyle="--", linewidth=1))
        names.append("deadline")
    if chosen is not None:
        x, y = getattr(chosen, second.name), getattr(chosen, first.name) * first.factor
        handles += ax.plot(x, y, "*", color="black", markersize=13)
        names.append("chosen")
    if isinstance(fronts, Mapping) or len(names) > 1:
        add_legend(ax, handles, names, loc="upper right")
    ax.set(xlabel=one_line(second.label), ylabel=one_line(axis_label(first)))
    ax.grid(alpha=0.25)
    return ax


def bound_points(bound: Bound) -> np.ndarray:
    """Rows of cap and value, by cap. A cap that no schedule can meet has no value to draw."""
    columns = [np.atleast_1d(np.asarray(column, float)) for column in bound]
    if len(columns) != 2 or columns[0].ndim != 1 or columns[0].shape != columns[1].shape:
        raise ValueError("a bound is a pair (caps, values), with one value for each cap")
    points = np.column_stack(columns)[np.argsort(columns[0])]
    return points[np.isfinite(points).all(axis=1)]


def _measures(fronts: Iterable[Any], chosen: Schedule | None) -> tuple[Measure, Measure]:
    problems = (getattr(front, "problem", None) for front in fronts)
    known = [(p.instance, p.objectives) for p in problems if isinstance(p, EnergyJobShop)]
    if len({objectives for _, objectives in known}) > 1:
        listed = "; ".join(sorted({" and ".join(objectives) for _, objectives in known}))
        raise ValueError(f"fronts in one plot need the same objectives, but these have {listed}")
    if chosen is not None:
        known.append((chosen.instance, chosen.objectives))
    if not known:
        return Measure(DEFAULT[0]), Measure(DEFAULT[1])
    instance, (first, second) = known[0]
    measures = measures_of(instance)
    return measures[first], measures[second]
