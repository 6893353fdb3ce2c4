"""Several fronts in one plot."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

from matplotlib.axes import Axes

from pymoo_wwo.plotting.common import add_legend, axes, objectives_of
from pymoo_wwo.shop.schedule import Schedule


def plot_fronts(fronts: Any, *, chosen: Schedule | None = None, ax: Axes | None = None) -> Axes:
    """Energy against makespan.

    Parameters
    ----------
    fronts
        A pymoo result, a `Front` or an array ``F``; or a mapping from names to those.
    chosen
        A schedule to mark.
    """
    named = fronts if isinstance(fronts, Mapping) else {"front": fronts}
    points = [objectives_of(front) for front in named.values()]
    ax = axes(ax)
    handles, names = [], list(named)
    for F, marker in zip(points, cycle("os^Dv<>")):
        size = 5 if len(F) < 60 else 3
        handles += ax.plot(F[:, 1], F[:, 0], marker, markersize=size, markeredgewidth=0)
    if chosen is not None:
        handles += ax.plot(chosen.makespan, chosen.energy, "*", color="black", markersize=13)
        names.append("chosen")
    if isinstance(fronts, Mapping) or chosen is not None:
        add_legend(ax, handles, names, loc="upper right")
    ax.set(xlabel="makespan", ylabel="energy")
    ax.grid(alpha=0.25)
    return ax
