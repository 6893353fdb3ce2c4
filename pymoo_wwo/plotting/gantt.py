"""The Gantt chart of a schedule, with the price and the power along it."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pymoo_wwo.plotting.bars import Key, draw_bars, label_bars
from pymoo_wwo.plotting.colours import N_JOB_COLOURS, job_colours
from pymoo_wwo.plotting.common import add_legend, new_figure, one_line, plain
from pymoo_wwo.plotting.curves import rates_of
from pymoo_wwo.plotting.marks import draw_downtime, draw_dues, draw_moments
from pymoo_wwo.plotting.power import draw_power, draw_rate
from pymoo_wwo.plotting.scene import Scene, scene_of
from pymoo_wwo.plotting.time_axis import set_time_axis
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Schedule

_MOST_MACHINE_LABELS, _LONG_TITLE = 50, 80
_LANE, _RATE, _POWER = 0.14, 1.1, 1.4  # heights in inches


def plot_gantt(
    schedule: Schedule, *, deadline: float | None = None, ax: Axes | None = None
) -> Axes:
    """A row for each machine. Colour is the job, a taller bar runs faster, and a line is idle.

    Set-ups, downtime, pauses, switching, due dates, late jobs and kept operations are drawn where
    the shop has them, and the legend names each.

    Parameters
    ----------
    deadline
        As for `Front.pick`. If it caps the makespan, it is drawn as a line.
    ax
        Gets the chart alone. Without it, a shop's prices and carbon run below the chart, and its
        power below those.
    """
    scene = scene_of(schedule, deadline)
    if ax is not None:
        return _draw_chart(ax, schedule, scene)
    from matplotlib import pyplot

    return _draw_panels(pyplot.figure(layout="constrained"), schedule, scene)


def gantt_figure(schedule: Schedule, deadline: float | None = None) -> Figure:
    """What `plot_gantt` draws without an `ax`, on a figure that is only for saving."""
    figure = new_figure()
    _draw_panels(figure, schedule, scene_of(schedule, deadline))
    return figure


def gantt_size(schedule: Schedule) -> tuple[float, float]:
    """A size, in inches, at which the chart is legible."""
    instance = schedule.instance
    per_machine = instance.n_operations / instance.n_machines
    least = 14 if "downtime" in instance.features else 10  # Nights and weekends take room.
    height = min(max(4, 1.6 + 0.45 * instance.n_machines), 14)
    return min(max(least, 0.5 * per_machine), 16), height


def _draw_panels(figure: Figure, schedule: Schedule, scene: Scene) -> Axes:
    instance = schedule.instance
    rates, (width, height) = rates_of(instance), gantt_size(schedule)
    height += _LANE * scene.n_lanes
    below = [*[_RATE] * len(rates), _POWER] if rates else []
    figure.set_size_inches(width, height + sum(below))
    grid = figure.subplots(
        1 + len(below), sharex=True, squeeze=False, height_ratios=[height - 1, *below]
    )
    chart, *panels = grid[:, 0]
    _draw_chart(chart, schedule, scene)
    if panels:
        for panel, name in zip(panels, rates, strict=False):
            draw_rate(panel, instance, name, scene.horizon)
        draw_power(panels[-1], schedule, scene.layers)
        for panel in panels:
            draw_moments(panel, instance, scene)
            panel.grid(alpha=0.25)
        panels[-1].set_xlabel(chart.get_xlabel())
        chart.set_xlabel("")
    return chart


def _draw_chart(ax: Axes, schedule: Schedule, scene: Scene) -> Axes:
    instance, n = schedule.instance, schedule.instance.n_machines
    share = min(_LANE * ax.figure.dpi / ax.bbox.height, 0.06)  # of the height, for one lane
    lane_height = share * n / (1 - share * scene.n_lanes)
    rows = range(0, n, math.ceil(n / _MOST_MACHINE_LABELS))
    ax.set_yticks(rows, [plain(instance.machine_names[k]) for k in rows])
    top = -0.6 - scene.n_lanes * lane_height
    ax.set(ylim=(n - 0.4, top), ylabel="machine")
    if len(ax.set_title(_title(schedule)).get_text()) > _LONG_TITLE:
        ax.title.set_fontsize(9)
    set_time_axis(ax, instance.units, scene.horizon)
    key = {
        **draw_bars(ax, schedule, scene),
        **draw_downtime(ax, instance, scene.horizon),
        **draw_dues(ax, instance, scene, lane_height),
        **draw_moments(ax, instance, scene),
    }
    label_bars(ax, schedule, scene)
    _add_key(ax, instance, key)
    return ax


def _title(schedule: Schedule) -> str:
    values = {name: getattr(schedule, name) for name in ("makespan", "tardiness", "energy")}
    values |= {"cost": schedule.cost, "carbon": schedule.carbon}
    known = {name: value for name, value in values.items() if value is not None}
    figures = (f"{name} {amount_text(schedule.instance, name, v)}" for name, v in known.items())
    return f"{plain(schedule.instance.name)}: {one_line(', '.join(figures))}"


def _add_key(ax: Axes, instance: Instance, key: Key) -> None:
    jobs = instance.job_names if instance.n_jobs <= N_JOB_COLOURS else ()
    handles = [*(Patch(color=colour) for colour in job_colours(len(jobs))), *key.values()]
    per_column = max(int(ax.bbox.height * 72 / ax.figure.dpi / 13) - 1, 4)
    add_legend(
        ax,
        handles,
        [*jobs, *key],
        title="colour: job\ntaller: faster",
        title_fontsize=8,
        fontsize=8,
        ncols=math.ceil(len(handles) / per_column),
        columnspacing=1,
        handlelength=1.2,
        loc="upper left",
        bbox_to_anchor=(1, 1),
    )
