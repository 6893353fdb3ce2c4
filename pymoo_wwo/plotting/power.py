"""The power that a schedule draws over time, and the price or carbon intensity that it meets."""

import numpy as np
from matplotlib.axes import Axes

from pymoo_wwo.plotting.colours import COLOURS
from pymoo_wwo.plotting.common import axes, one_line
from pymoo_wwo.plotting.curves import power_steps, rate_steps, rates_of
from pymoo_wwo.plotting.scene import Stretches, horizon_of, layers_of
from pymoo_wwo.plotting.time_axis import set_time_axis
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.readouts import measures_of
from pymoo_wwo.shop.schedule import Schedule


def plot_power(schedule: Schedule, *, ax: Axes | None = None) -> Axes:
    """Idle, switching and processing power, stacked, so that the areas are the kinds of energy."""
    ax, layers = axes(ax, (10, 3.2)), layers_of(schedule)
    draw_power(ax, schedule, layers)
    set_time_axis(ax, schedule.instance.units, horizon_of(schedule, layers))
    return ax


def draw_power(ax: Axes, schedule: Schedule, layers: dict[str, Stretches]) -> None:
    """The stacked power, and a key with each part's energy."""
    measures = measures_of(schedule.instance)
    power, energy = measures["power"], measures["energy"]
    times, parts = power_steps(schedule.instance, layers)
    ax.stackplot(
        times,
        *(steps * power.factor for steps in parts.values()),
        labels=[f"{part}: {energy.text(getattr(schedule, f'{part}_energy'))}" for part in parts],
        colors=[COLOURS[part] for part in parts],
        step="post",
        linewidth=0,
    )
    ax.set_ylabel(power.label)
    peak = "peak" if schedule.instance.site is None else "highest"  # A site's peak is a mean.
    ax.legend(
        title=f"{peak} {power.text(schedule.peak_power)}",
        title_fontsize=8,
        fontsize=8,
        frameon=False,
        loc="upper left",
        bbox_to_anchor=(1, 1),
        reverse=True,
    )


def draw_rate(ax: Axes, instance: Instance, name: str, horizon: float) -> None:
    """One of the shop's `rates_of`, as the meter applies it."""
    series, measure = rates_of(instance)[name], measures_of(instance)[name]
    times, values = rate_steps(series, horizon)
    values = np.append(values, values[-1]) * measure.factor
    ax.fill_between(times, values, step="post", color=COLOURS[name], alpha=0.15, linewidth=0)
    ax.plot(times, values, drawstyle="steps-post", color=COLOURS[name], linewidth=1)
    ax.set_ylabel(one_line(measure.label).replace(" (", "\n(", 1))
    if series.every is None and series.times[-1] < horizon / 1.01:
        ax.axvline(series.times[-1], color=COLOURS[name], linestyle=":")
        words = f"past the dotted line,\nthe highest {measure.name}\nis assumed"
        ax.text(1.01, 0.5, words, transform=ax.transAxes, va="center", fontsize=8)
