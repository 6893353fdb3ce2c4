"""Keeps repeating downtime and shifts on the local clock across the next daylight-saving change.

The model repeats in elapsed time. So the repeats before the change are written out one by one,
and only the first one after it goes on for ever.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TypeVar

from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.shift import Shift
from pymoo_wwo.shop.units import SECONDS, Units

Part = TypeVar("Part", Downtime, Shift)

_LOOK_BACK, _LOOK_AHEAD = 14, 92  # days


def time_after_change(units: Units) -> float | None:
    """A time, from 0 on, that is just past a change of the clocks, if there is one near."""
    if units.start is None or units.time is None:
        return None
    day = SECONDS["d"] / SECONDS[units.time]
    offset = units.clock(-_LOOK_BACK * day).utcoffset()
    times = (days * day for days in range(_LOOK_AHEAD))
    return next((time for time in times if units.clock(time).utcoffset() != offset), None)


def on_local_clock(stretch: Part, units: Units, changed: float) -> Iterator[Part]:
    """The stretches that make one with a period of whole days come back at the same local time."""
    days = (stretch.every or 0) * SECONDS[units.time or "d"] / SECONDS["d"]
    if not (1 <= round(days) <= 366 and math.isclose(days, round(days))):
        yield stretch
        return
    period = timedelta(days=round(days))
    start, end = (wall_clock(units, time) for time in (stretch.start, stretch.end))
    skipped = max((wall_clock(units, 0) - end) // period, 0)
    start, end = start + skipped * period, end + skipped * period
    while (begin := units.time_at(start)) < changed:
        if (stop := units.time_at(end)) > max(begin, 0):
            yield replace(stretch, start=begin, end=stop, every=None)
        start, end = start + period, end + period
    yield replace(stretch, start=begin, end=units.time_at(end))


def wall_clock(units: Units, time: float) -> datetime:
    """What the local clock shows at a time, without a zone."""
    return units.clock(time).replace(tzinfo=None)
