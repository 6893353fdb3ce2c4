"""What a Gantt chart marks: downtime, folds, links, due dates, the deadline and the present."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from pymoo_wwo.plotting.bars import FONT_SIZE, Key, add_shapes, shapes_between
from pymoo_wwo.plotting.colours import COLOURS, job_colours
from pymoo_wwo.plotting.common import plain
from pymoo_wwo.plotting.dues import Due
from pymoo_wwo.plotting.rows import Rows, arcs_of
from pymoo_wwo.plotting.scene import Scene
from pymoo_wwo.shop.checker.timeline import WORK
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.schedule import Schedule


def draw_downtime(ax: Axes, rows: Rows) -> Key:
    """A band behind the rows of machines that stand still, or of workers who are off duty."""
    bands = [
        shapes_between((first + last) / 2, *stops.T, *[last - first + 1] * 2)  # type: ignore[call-arg]
        for first, last, stops in rows.downtime
    ]
    if not bands:
        return {}
    add_shapes(ax, np.vstack(bands), facecolors=COLOURS["downtime"], zorder=0.4)
    return {"off duty" if rows.what == "worker" else "downtime": Patch(color=COLOURS["downtime"])}


def draw_folds(ax: Axes, scene: Scene, zorder: float = 0.5) -> Key:
    """A band from top to bottom wherever time is folded away. By default it lies behind bars."""
    bands = shapes_between(0.5, *scene.folding.folds.T, 1, 1)  # type: ignore[call-arg]
    style = {"facecolors": COLOURS["fold"], "transform": ax.get_xaxis_transform(), "zorder": zorder}
    return {"folded away": Patch(color=COLOURS["fold"])} if add_shapes(ax, bands, **style) else {}


def draw_links(ax: Axes, schedule: Schedule, rows: Rows) -> Key:
    """In rows by job: a line from an operation's end to the start of each in another lane."""
    work, operations = rows.layers[WORK], schedule.operations
    lanes = dict(zip(work.operation.tolist(), work.row.tolist(), strict=True))
    lines = [
        [(operations[a].end, lanes[a]), *((operations[b].start, lanes[i]) for i in (a, b))]
        for a, b in (arcs_of(schedule.instance) if rows.what == "job" else ())
        if a in lanes and b in lanes and lanes[a] != lanes[b]
    ]
    if not lines:
        return {}
    ax.add_collection(LineCollection(lines, colors=COLOURS["link"], linewidths=0.7), autolim=False)
    return {"link": Line2D([], [], color=COLOURS["link"], linewidth=0.7)}


def draw_dues(ax: Axes, instance: Instance, dues: list[Due], lane_height: float) -> Key:
    """Above the rows: a mark at each due date, and a line from there to a late job's end."""
    if not dues:
        return {}
    job, due, until, lane, sides = np.array(dues).T
    rows = -0.6 - (lane + 0.5) * lane_height
    lines = shapes_between(rows, due, until, lane_height / 5, lane_height / 5)
    add_shapes(ax, lines[until > due], facecolors=COLOURS["late"])
    colours = job_colours(instance.n_jobs)[job.astype(int)]
    edges = 0.4 * np.abs(sides)  # Marks that share a lane would merge into their edges.
    ax.scatter(due, rows, 28, colours, marker="v", edgecolors="black", linewidths=edges, zorder=3)
    for mark, row in zip(dues, rows, strict=True):
        if side := mark.name_side:
            name = ax.annotate(
                plain(instance.job_names[mark.job]),
                (mark.due if side < 0 else mark.until, row),
                (5 * side, 0),
                textcoords="offset points",
                color=COLOURS["late"] if mark.until > mark.due else "black",
            )
            name.set(
                in_layout=False, size=FONT_SIZE, va="center", ha="right" if side < 0 else "left"
            )
    return {"due date": Line2D([], [], linestyle="", marker="v", color="black", mfc="white")}


def draw_moments(ax: Axes, instance: Instance, scene: Scene) -> Key:
    """A line at the time of planning again, and one at the deadline."""
    key: Key = {}
    now = instance.kept.now if instance.kept else None
    for name, time, style in (("now", now, "-"), ("deadline", scene.deadline, "--")):
        if time is not None:
            line = ax.axvline(time, color=COLOURS[name], linestyle=style, linewidth=1.2)
            key[name if time <= scene.horizon else f"{name} (off the chart)"] = line
    return key
