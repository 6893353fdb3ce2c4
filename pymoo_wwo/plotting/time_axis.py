"""The time axis. It counts in the shop's units, and shows the clock where the shop has one."""

from collections.abc import Sequence
from datetime import datetime, timezone
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, num2date
from matplotlib.ticker import Formatter, Locator

from pymoo_wwo.plotting.folding import Folding
from pymoo_wwo.shop.readouts import Measure
from pymoo_wwo.shop.units import Units

_LEAST_SPACING = 62  # points from one tick of a folded axis to the next


def set_time_axis(ax: Axes, units: Units, horizon: float, folding: Folding | None = None) -> None:
    """Run the x axis from 0 to `horizon`."""
    if folding is not None and len(folding.folds):
        ax.set_xscale("function", functions=(folding.position, folding.time))
    ax.set(xlim=(0, horizon), xlabel=time_label(units))
    if units.start is not None:
        ax.xaxis.set_major_locator(_ClockLocator(units))
        ax.xaxis.set_major_formatter(_ClockFormatter(units))
    if folding is not None and len(folding.folds):
        ax.xaxis.set_major_locator(_FoldLocator(folding, ax.xaxis.get_major_locator()))


def time_label(units: Units) -> str:
    """What to write under a time axis."""
    if units.start is None:
        return Measure("time", units.time or "").label
    zone = f" ({units.start.tzinfo})" if units.start.tzinfo else ""
    return f"clock{zone}; time 0 is {day_text(units.start)} {units.start:%Y %H:%M}"


class _ClockLocator(Locator):
    """Ticks at round times of the wall clock, also past a daylight-saving change."""

    def __init__(self, units: Units) -> None:
        self._units = units

    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        return self.tick_values(*sorted(self.axis.get_view_interval()))

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        ends: Any = [self._units.clock(t).replace(tzinfo=timezone.utc) for t in (vmin, vmax)]
        if ends[0] >= ends[1]:
            return [vmin]
        ticks = AutoDateLocator(timezone.utc, minticks=3, maxticks=13).tick_values(*ends)
        moments = (num2date(tick, timezone.utc).replace(tzinfo=None) for tick in ticks)
        return sorted({t for t in map(self._units.time_at, moments) if vmin <= t <= vmax})


class _FoldLocator(Locator):
    """Ticks where time goes on after a fold, and then at round times, as far as they have room."""

    def __init__(self, folding: Folding, unfolded: Locator) -> None:
        self._folding, self._unfolded = folding, unfolded

    def __call__(self) -> Sequence[float]:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        position, points = self._folding.position, axis.axes.bbox.width * 72 / axis.axes.figure.dpi
        least = (position(high) - position(low)) * _LEAST_SPACING / points
        edges = np.clip([low, *self._folding.times[1:], high], low, high).reshape(-1, 2)
        wanted = [start for start, end in edges if start < end]
        for start, end in edges[edges[:, 1] - edges[:, 0] > 4 * least]:
            wanted += [t for t in self._unfolded.tick_values(start, end) if start < t < end]
        ticks: list[float] = []
        for time in wanted:
            if (abs(position(ticks) - position(time)) >= least).all():
                ticks.append(time)
        return sorted(ticks)


class _ClockFormatter(Formatter):
    """The time of day, with the day below it where that changes."""

    def __init__(self, units: Units) -> None:
        self._units = units

    def __call__(self, x: float, pos: int | None = None) -> str:
        moment = self._units.clock(x)
        return f"{day_text(moment)} {moment:%H:%M}"

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        moments = [self._units.clock(value) for value in values]
        if not any(moment.hour or moment.minute or moment.second for moment in moments):
            return [day_text(moment).replace(" ", "\n", 1) for moment in moments]
        pattern = "%H:%M:%S" if any(moment.second for moment in moments) else "%H:%M"
        days = [day_text(moment) for moment in moments]
        return [
            f"{moment:{pattern}}" + ("" if day == previous else f"\n{day}")
            for moment, day, previous in zip(moments, days, ["", *days], strict=False)
        ]


def day_text(moment: datetime) -> str:
    """A day, as in ``Mon 8 Mar``."""
    return f"{moment:%a} {moment.day} {moment:%b}"
