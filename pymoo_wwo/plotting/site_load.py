"""The site's load by metering interval: what it draws, generates, imports and exports."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pymoo_wwo.plotting.colours import COLOURS
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.readouts import Measure, measures_of
from pymoo_wwo.shop.schedule import Schedule

#: The curves that are areas, from the back to the front. The others are lines.
AREAS = ("machines", "base load", "export")

_MOST_STEPS = 40_000  # more than a year of quarter hours


def site_steps(schedule: Schedule) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The edges of the intervals that the plan is billed for, and the curves that its site has.

    Of more intervals than a chart could show, the one with the highest import stands for its
    neighbours, so that the peak is still there.
    """
    site, load = schedule.instance.site, schedule.site_load()
    assert site is not None
    curves = {
        "machines": load.machines,
        "base load": load.base_load if site.base_load else None,
        "export": load.exported if load.exported.any() else None,
        "solar": load.solar if site.solar else None,
        "import": load.imported,
        "cap": load.cap if site.power_cap else None,
    }
    count = len(load.machines)
    size = max(math.ceil(count / _MOST_STEPS), 1)
    groups = np.append(load.imported, np.full(-count % size, -1)).reshape(-1, size)
    shown = groups.argmax(axis=1) + size * np.arange(len(groups))
    edges = np.append(load.edges[:-1:size], load.edges[-1:])
    return edges, {name: values[shown] for name, values in curves.items() if values is not None}


def as_drawn(curves: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    """The machines lie on top of the base load, and export lies below zero."""
    drawn = curves | {"machines": curves["machines"] + curves.get("base load", 0)}
    return drawn | ({"export": -curves["export"]} if "export" in curves else {})


def draw_site(ax: Axes, schedule: Schedule) -> None:
    """The site's curves, and a line at the billed peak."""
    power, (edges, curves) = measures_of(schedule.instance)["power"], site_steps(schedule)
    for name, values in as_drawn(curves).items():
        line = {"baseline": None, "linewidth": 1.2, "linestyle": "--" if name == "cap" else "-"}
        look: Any = {"fill": True} if name in AREAS else line
        ax.stairs(values * power.factor, edges, color=COLOURS[name], label=name, **look)
    if (billed := schedule.billed_peak) is not None:
        label = f"billed peak: {power.text(billed)}"
        ax.axhline(billed * power.factor, color=COLOURS["billed peak"], linestyle=":", label=label)
    ax.set_ylabel(f"site's {power.label}")
    means = mean_text(schedule.instance).replace(" a metering", "\na metering")
    ax.legend(
        title=f"peak import {power.text(schedule.peak or 0)};\neach is a {means}",
        title_fontsize=8,
        fontsize=8,
        frameon=False,
        loc="upper left",
        bbox_to_anchor=(1, 1.05),
        alignment="left",
    )


def mean_text(instance: Instance) -> str:
    """What a peak, a cap and any other load of a site are."""
    assert instance.site is not None
    return f"mean over a metering interval of {instance.units.time_text(instance.site.meter)}"


def axis_label(measure: Measure) -> str:
    """A measure's label, which for the peak says that it is a mean."""
    return measure.label + ", mean over a metering interval" * (measure.name == "peak")
