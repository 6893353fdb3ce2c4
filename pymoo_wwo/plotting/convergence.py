"""How the fronts of several runs improve."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from pymoo.indicators.hv import HV

from pymoo_wwo.plotting.common import add_legend, axes, objectives_of

Trace = list[tuple[float, np.ndarray]]


def plot_convergence(runs: Any, *, xlabel: str = "generation", ax: Axes | None = None) -> Axes:
    """Hypervolume over the course of each run.

    Objectives are scaled so that all final fronts together span 0 to 1, and the reference point
    is (1.1, 1.1).

    Parameters
    ----------
    runs
        A pymoo result with ``save_history=True``, or a list of ``(x, F)`` pairs that a callback
        collected, which is much cheaper; or a mapping from names to those.
    xlabel
        What x is in such pairs.
    """
    named = runs if isinstance(runs, Mapping) else {"run": runs}
    traces = [_trace(run) for run in named.values()]
    finals = np.vstack([trace[-1][1] for trace in traces])
    least, span = finals.min(axis=0), np.ptp(finals, axis=0)
    span[span == 0] = 1
    hypervolume = HV(ref_point=np.array([1.1, 1.1]))
    ax = axes(ax)
    handles = []
    for trace in traces:
        values = [hypervolume((F - least) / span) for _, F in trace]
        handles += ax.plot([x for x, _ in trace], values, marker="o" if len(trace) == 1 else "")
    if isinstance(runs, Mapping):
        add_legend(ax, handles, list(named), loc="lower right")
    ax.set(xlabel=xlabel, ylabel="hypervolume")
    ax.grid(alpha=0.25)
    return ax


def _trace(run: Any) -> Trace:
    if hasattr(run, "history"):
        run = [(state.n_gen, state.opt.get("F")) for state in run.history]
    if len(run) == 0:
        raise ValueError("the run has no history: pass save_history=True to minimize")
    return [(x, objectives_of(F)) for x, F in run]
