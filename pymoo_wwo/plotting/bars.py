"""The bars of a Gantt chart: what each machine does. One collection draws all of a kind."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from pymoo_wwo.plotting.colours import COLOURS, job_colours
from pymoo_wwo.plotting.common import plain
from pymoo_wwo.plotting.scene import PAUSE, Scene, Stretches, kept_operations
from pymoo_wwo.shop.checker.timeline import IDLE, OFF, SETUP, SWITCHING_OFF, SWITCHING_ON, WORK
from pymoo_wwo.shop.schedule import Schedule

Key = dict[str, Artist]  # what the legend explains

FONT_SIZE = 7
_LOWEST_BAR, _HIGHEST_BAR, _LINE = 0.4, 0.85, 0.12
_MOST_LABELS = 1500

#: For each kind of period but work: its name, its colour, and its height at the start and the end.
LOOKS = {
    IDLE: ("idle", COLOURS["idle"], _LINE, _LINE),
    SETUP: ("set-up", COLOURS["idle"], _LOWEST_BAR, _LOWEST_BAR),
    SWITCHING_ON: ("switching", COLOURS["switching"], _LINE, 0.6),
    SWITCHING_OFF: ("switching", COLOURS["switching"], 0.6, _LINE),
    OFF: ("off", COLOURS["off"], _LINE, _LINE),
}


def bar_heights(scene: Scene) -> np.ndarray:
    """For each operation, the share of a row that its bar takes."""
    return _LOWEST_BAR + (_HIGHEST_BAR - _LOWEST_BAR) * scene.paces


def draw_bars(ax: Axes, schedule: Schedule, scene: Scene) -> Key:
    """Draw the work, and all that the machines do around it."""
    instance, work = schedule.instance, scene.layers[WORK]
    job = np.array([operation.job for operation in schedule.operations])
    colours, heights = job_colours(instance.n_jobs)[job], bar_heights(scene)[work.operation]
    edge = 0.6 if instance.n_operations <= 60 * instance.n_machines else 0
    bars = _shapes(work, heights, heights)
    add_shapes(ax, bars, facecolors=colours[work.operation], edgecolors="w", linewidths=edge)

    key: Key = {"idle": Line2D([], [], color=COLOURS["idle"], linewidth=3)}
    for kind, (name, colour, first, last) in LOOKS.items():
        if add_shapes(ax, _shapes(scene.layers[kind], first, last), facecolors=colour):
            line = Line2D([], [], color=colour, linewidth=3)
            key[name] = line if first == last == _LINE else Patch(color=colour)
    pauses = scene.layers[PAUSE]
    if add_shapes(ax, _shapes(pauses, 0.06, 0.06), facecolors=colours[pauses.operation]):
        key["pause (job's colour)"] = Line2D([], [], color="0.55")

    is_kept = np.isin(work.operation, kept_operations(instance))
    hatched: dict[str, Any] = {"facecolor": "none", "edgecolor": (0, 0, 0, 0.45), "hatch": "////"}
    if add_shapes(ax, bars[is_kept], **hatched):
        key["kept"] = Patch(**hatched)
    is_late = np.isin(job[work.operation], [late.job for late in schedule.late_jobs()])
    underlines = _shapes(work._replace(machine=work.machine + heights / 2 + 0.06), 0.07, 0.07)
    if add_shapes(ax, underlines[is_late], facecolors=COLOURS["late"]):
        key["late job"] = Line2D([], [], color=COLOURS["late"], linewidth=2)
    return key


def label_bars(ax: Axes, schedule: Schedule, scene: Scene) -> None:
    """Name the job in each bar that has room."""
    instance, work = schedule.instance, scene.layers[WORK]
    width, height = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    if height / np.ptp(ax.get_ylim()) * _LOWEST_BAR < FONT_SIZE:
        return
    job = np.array([operation.job for operation in schedule.operations])[work.operation]
    letters = np.array([len(name) for name in instance.job_names])[job]
    room = (work.end - work.start) / scene.horizon * width / (0.7 * FONT_SIZE)
    is_dark = job_colours(instance.n_jobs) @ (0.3, 0.6, 0.1) < 0.55
    for i in np.flatnonzero(room >= letters + 0.3)[:_MOST_LABELS]:
        middle, name = (work.start[i] + work.end[i]) / 2, plain(instance.job_names[job[i]])
        text = ax.text(middle, work.machine[i], name, ha="center", va="center", clip_on=True)
        text.set(in_layout=False, color="white" if is_dark[job[i]] else "black", size=FONT_SIZE)


def add_shapes(ax: Axes, shapes: np.ndarray, **style: Any) -> bool:
    """Draw shapes, if there are any, and say so."""
    if len(shapes):
        collection = PolyCollection(shapes, **{"linewidths": 0, **style})  # type: ignore[arg-type]
        ax.add_collection(collection, autolim=False)
    return len(shapes) > 0


def shapes_between(row: Any, start: Any, end: Any, first: Any, last: Any) -> np.ndarray:
    """Four corners for each stretch, which is `first` high at its start and `last` at its end."""
    x = np.column_stack([start, end, end, start])
    y = np.column_stack([row - first / 2, row - last / 2, row + last / 2, row + first / 2])
    return np.dstack(np.broadcast_arrays(x, y))


def _shapes(stretches: Stretches, first: Any, last: Any) -> np.ndarray:
    return shapes_between(stretches.machine, stretches.start, stretches.end, first, last)
