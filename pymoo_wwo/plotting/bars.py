"""The bars of a Gantt chart: what happens in each row. One collection draws all of a kind."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from pymoo_wwo.plotting.colours import COLOURS, job_colours
from pymoo_wwo.plotting.common import plain
from pymoo_wwo.plotting.rows import Rows
from pymoo_wwo.plotting.scene import PAUSE, Scene, Stretches, kept_operations
from pymoo_wwo.shop.checker.timeline import IDLE, OFF, SETUP, SWITCHING_OFF, SWITCHING_ON, WORK
from pymoo_wwo.shop.schedule import Schedule

Key = dict[str, Artist]  # what the legend explains

FONT_SIZE = 7
_LOWEST_BAR, _HIGHEST_BAR, _LINE = 0.4, 0.85, 0.12
_MOST_LABELS = 1500
_PALE = 0.2  # the opacity of all but the jobs that are lit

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


def draw_bars(
    ax: Axes, schedule: Schedule, scene: Scene, rows: Rows, lit: Sequence[int] = ()
) -> Key:
    """Draw the work, and all that happens around it. If some jobs are `lit`, the rest are pale."""
    instance, layers = schedule.instance, rows.layers
    work, job = layers[WORK], np.array([operation.job for operation in schedule.operations])
    # What belongs to no operation has the number -1, and so takes the last of these.
    opacity = np.where(np.isin(np.append(job, -1), lit), 1.0, _PALE if lit else 1.0)
    colours = np.column_stack([job_colours(instance.n_jobs)[job], opacity[:-1]])
    heights = bar_heights(scene)[work.operation]
    edge = 0.6 if len(work.row) <= 60 * rows.edges[-1] else 0
    bars = _shapes(work, heights, heights)
    add_shapes(ax, bars, facecolors=colours[work.operation], edgecolors="w", linewidths=edge)
    if lit:  # A frame makes a lit bar easy to find, however thin or pale it is.
        framed = bars[opacity[work.operation] == 1]
        add_shapes(ax, framed, facecolors="none", edgecolors="k", linewidths=0.7, zorder=1.1)

    key: Key = {}
    if rows.what == "machine":
        key["idle"] = Line2D([], [], color=COLOURS["idle"], linewidth=3)
    for kind, (name, colour, first, last) in LOOKS.items():
        tints = _tinted(colour, opacity[layers[kind].operation])
        if add_shapes(ax, _shapes(layers[kind], first, last), facecolors=tints):
            line = Line2D([], [], color=colour, linewidth=3)
            key[name] = line if first == last == _LINE else Patch(color=colour)
    pauses = layers[PAUSE]
    if add_shapes(ax, _shapes(pauses, 0.06, 0.06), facecolors=colours[pauses.operation]):
        key["pause (job's colour)"] = Line2D([], [], color="0.55")

    is_kept = np.isin(work.operation, kept_operations(instance))
    hatched: dict[str, Any] = {"facecolor": "none", "edgecolor": (0, 0, 0, 0.45), "hatch": "////"}
    if add_shapes(ax, bars[is_kept], **hatched):
        key["kept"] = Patch(**hatched)
    is_late = np.isin(job[work.operation], [late.job for late in schedule.late_jobs()])
    underlines = _shapes(work._replace(row=work.row + heights / 2 + 0.06), 0.07, 0.07)
    tints = _tinted(COLOURS["late"], opacity[work.operation[is_late]])
    if add_shapes(ax, underlines[is_late], facecolors=tints):
        key["late job"] = Line2D([], [], color=COLOURS["late"], linewidth=2)
    return key


def label_bars(
    ax: Axes, schedule: Schedule, scene: Scene, rows: Rows, lit: Sequence[int] = ()
) -> None:
    """Name the job in each bar that has room. In the row of a job, name the machine."""
    instance, work, position = schedule.instance, rows.layers[WORK], scene.folding.position
    width, height = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    if height / np.ptp(ax.get_ylim()) * _LOWEST_BAR < FONT_SIZE:
        return
    job, machine = np.array([operation[:2] for operation in schedule.operations])[work.operation].T
    is_by_job = rows.what == "job"
    names, named = (instance.machine_names, machine) if is_by_job else (instance.job_names, job)
    letters = np.array([len(name) for name in names])[named]
    room = (work.end - work.start) / position(scene.horizon) * width / (0.7 * FONT_SIZE)
    is_dark = job_colours(instance.n_jobs) @ (0.3, 0.6, 0.1) < 0.55
    is_lit = np.isin(job, lit) if lit else True
    for i in np.flatnonzero(is_lit & (room >= letters + 0.3))[:_MOST_LABELS]:
        middle, name = (work.start[i] + work.end[i]) / 2, plain(names[named[i]])
        text = ax.text(middle, work.row[i], name, ha="center", va="center", clip_on=True)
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


def _tinted(colour: str, opacity: np.ndarray) -> np.ndarray:
    return np.column_stack([np.tile(to_rgb(colour), (len(opacity), 1)), opacity])


def _shapes(stretches: Stretches, first: Any, last: Any) -> np.ndarray:
    return shapes_between(stretches.row, stretches.start, stretches.end, first, last)
