"""The Gantt chart of a schedule, with the price, the power and the site's load along it."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pymoo_wwo.plotting.bars import Key, draw_bars, label_bars
from pymoo_wwo.plotting.colours import N_JOB_COLOURS, job_colours
from pymoo_wwo.plotting.common import add_legend, new_figure, one_line, plain
from pymoo_wwo.plotting.curves import rates_of
from pymoo_wwo.plotting.dues import Due, dues_of, lanes_of
from pymoo_wwo.plotting.folding import Folding
from pymoo_wwo.plotting.marks import draw_downtime, draw_dues, draw_folds, draw_links, draw_moments
from pymoo_wwo.plotting.power import draw_power, draw_rate
from pymoo_wwo.plotting.rows import Rows, rows_of, with_feeders
from pymoo_wwo.plotting.scene import Scene, scene_of
from pymoo_wwo.plotting.site_load import draw_site
from pymoo_wwo.plotting.time_axis import set_time_axis
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Schedule

_MOST_ROW_LABELS, _LONG_TITLE = 50, 80
_LANE, _RATE, _POWER, _SITE = 0.14, 1.1, 1.4, 2.2  # heights in inches


class _Chart(NamedTuple):
    """What one chart shows. If some jobs are `lit`, the others are pale or left out."""

    schedule: Schedule
    scene: Scene
    rows: Rows
    dues: list[Due]
    lit: Sequence[int]


def plot_gantt(
    schedule: Schedule,
    *,
    deadline: float | None = None,
    rows: str = "machine",
    job: str | None = None,
    fold: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """A bar for each operation. Colour is the job, a taller bar runs faster, and a line is idle.

    Set-ups, downtime, pauses, switching, due dates, late jobs and kept operations are drawn where
    the shop has them, and the legend names each.

    Parameters
    ----------
    deadline
        As for `Front.pick`. If it caps the makespan, it is drawn as a line.
    rows
        ``"machine"``, ``"worker"`` or ``"job"``. A row has several lanes where its bars overlap.
    job
        The name of a job to show with all that feed it. The other jobs are pale, and get no rows.
    fold
        Give next to no room to nights, weekends and other times at which the shop is closed.
    ax
        Gets the chart alone. Without it, a shop's prices and carbon run below the chart, and its
        power or its site's load below those.
    """
    chart = _chart_of(schedule, deadline, rows, job, fold)
    if ax is not None:
        return _draw_chart(ax, chart)
    from matplotlib import pyplot

    return _draw_panels(pyplot.figure(layout="constrained"), chart)


def gantt_figure(schedule: Schedule, deadline: float | None = None, **view: Any) -> Figure:
    """What `plot_gantt` draws without an `ax`, on a figure that is only for saving."""
    figure = new_figure()
    _draw_panels(figure, _chart_of(schedule, deadline, **view))
    return figure


def _chart_of(
    schedule: Schedule,
    deadline: float | None,
    rows: str = "machine",
    job: str | None = None,
    fold: bool = False,
) -> _Chart:
    lit = () if job is None else with_feeders(schedule.instance, str(job))
    scene = scene_of(schedule, deadline)
    scene = scene if fold else scene._replace(folding=Folding())
    if lit and rows == "job":
        scene = scene._replace(horizon=min(scene.horizon, _last_date(schedule, lit) or math.inf))
    dues = dues_of(schedule, scene.horizon, scene.folding, lit)
    return _Chart(schedule, scene, rows_of(schedule, scene, rows, lit), dues, lit)


def _last_date(schedule: Schedule, jobs: Sequence[int]) -> float:
    """A little after these jobs have all ended and are all due."""
    wanted = set(jobs)
    dates = [operation.end for operation in schedule.operations if operation.job in wanted]
    return 1.02 * max(*dates, *(schedule.instance.jobs[job].due or 0 for job in jobs))


def _size(chart: _Chart) -> tuple[float, float]:
    """A size, in inches, at which the chart is legible."""
    instance = chart.schedule.instance
    per_machine = instance.n_operations / instance.n_machines
    # Nights and weekends take room.
    least = 14 if instance.features & {"downtime", "workers"} else 10
    height = min(max(4, 1.6 + 0.45 * chart.rows.edges[-1]), 14)
    return min(max(least, 0.5 * per_machine), 16), height + _LANE * lanes_of(chart.dues)


def _draw_panels(figure: Figure, chart: _Chart) -> Axes:
    schedule, scene, instance = chart.schedule, chart.scene, chart.schedule.instance
    below = [
        (_RATE, partial(draw_rate, instance=instance, name=name, horizon=scene.horizon))
        for name in rates_of(instance)
    ]
    if instance.site is not None:
        below.append((_SITE, partial(draw_site, schedule=schedule)))
    elif below:
        below.append((_POWER, partial(draw_power, schedule=schedule, layers=scene.layers)))
    (width, height), heights = _size(chart), [height for height, _ in below]
    figure.set_size_inches(width, height + sum(heights))
    grid = figure.subplots(
        1 + len(below), sharex=True, squeeze=False, height_ratios=[height - 1, *heights]
    )
    top, *panels = grid[:, 0]
    _draw_chart(top, chart)
    for panel, (_, draw) in zip(panels, below, strict=True):
        draw(panel)
        draw_folds(panel, scene, zorder=2.1)  # It hides the curves, which it would squash.
        draw_moments(panel, instance, scene)
        panel.grid(alpha=0.25)
    if panels:
        panels[-1].set_xlabel(top.get_xlabel())
        top.set_xlabel("")
    return top


def _draw_chart(ax: Axes, chart: _Chart) -> Axes:
    schedule, scene, rows, dues, lit = chart
    instance, n = schedule.instance, rows.edges[-1]
    share = min(_LANE * ax.figure.dpi / ax.bbox.height, 0.06)  # of the height, for one lane
    lane_height = share * n / (1 - share * lanes_of(dues))
    _name_rows(ax, rows)
    ax.set(ylim=(n - 0.4, -0.6 - lanes_of(dues) * lane_height), ylabel=rows.what)
    if len(ax.set_title(_title(schedule)).get_text()) > _LONG_TITLE:
        ax.title.set_fontsize(9)
    set_time_axis(ax, instance.units, scene.horizon, scene.folding)
    key = {
        **draw_bars(ax, schedule, scene, rows, lit),
        **draw_downtime(ax, rows),
        **draw_folds(ax, scene),
        **draw_links(ax, schedule, rows),
        **draw_dues(ax, instance, dues, lane_height),
        **draw_moments(ax, instance, scene),
    }
    label_bars(ax, schedule, scene, rows, lit)
    _add_key(ax, instance, lit or range(instance.n_jobs), key)
    return ax


def _name_rows(ax: Axes, rows: Rows) -> None:
    """Name the rows, and rule them off from each other if any has several lanes."""
    named = slice(None, None, math.ceil(len(rows.names) / _MOST_ROW_LABELS))
    middles = (rows.edges[:-1] + rows.edges[1:] - 1) / 2
    ax.set_yticks(middles[named], [plain(name) for name in rows.names[named]])
    if rows.edges[-1] > len(rows.names) and len(rows.names) <= _MOST_ROW_LABELS:
        across = ax.get_yaxis_transform()
        ax.hlines(rows.edges[1:-1] - 0.5, 0, 1, "0.75", linewidths=0.6, transform=across)


def _title(schedule: Schedule) -> str:
    values = {name: getattr(schedule, name) for name in ("makespan", "tardiness", "energy")}
    values |= {"cost": schedule.cost, "carbon": schedule.carbon}
    known = {name: value for name, value in values.items() if value is not None}
    figures = (f"{name} {amount_text(schedule.instance, name, v)}" for name, v in known.items())
    return f"{plain(schedule.instance.name)}: {one_line(', '.join(figures))}"


def _add_key(ax: Axes, instance: Instance, jobs: Sequence[int], key: Key) -> None:
    jobs, colours = jobs if len(jobs) <= N_JOB_COLOURS else (), job_colours(instance.n_jobs)
    handles = [*(Patch(color=colours[job]) for job in jobs), *key.values()]
    per_column = max(int(ax.bbox.height * 72 / ax.figure.dpi / 13) - 1, 4)
    add_legend(
        ax,
        handles,
        [*(instance.job_names[job] for job in jobs), *key],
        title="colour: job\ntaller: faster",
        title_fontsize=8,
        fontsize=8,
        ncols=math.ceil(len(handles) / per_column),
        columnspacing=1,
        handlelength=1.2,
        loc="upper left",
        bbox_to_anchor=(1, 1),
    )
