"""The machines' mean power in each metering interval of a site.

A stretch of constant power is noted at its two ends only. One pass over the intervals then adds up
all that was noted, so a stretch costs the same however long it is.
"""

from typing import Any, NamedTuple

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant, SiteTable
from pymoo_wwo.shop.plant.piecewise import locate
from pymoo_wwo.support.compiled import inline, routine, signed
from pymoo_wwo.support.records import Record, record_type, records

#: What is noted: a `part` for this interval alone, and a `step` for all that follow it.
_INTERVAL = record_type(power=float, part=float, step=float)
_STATE = record_type(
    first=np.int64,  # Something is noted from this interval on,
    stop=np.int64,  # and before this one.
    n_cleared=np.int64,  # The intervals beyond these hold whatever the memory did.
    is_too_long=np.bool_,  # Something lay beyond the last interval that there is room for.
    value=float,  # the first objective, as it was last read
    excess=float,  # the most by which an interval's import then passed the cap
    reserve=float,  # the power that the decoder keeps free under the cap; see `capping`
    is_stuck=np.bool_,  # The decoder has found no room at all for some operation.
)

#: A sum of steps that has fallen to this share of its highest value is the round-off of 0.
_CANCELLED = 1e-13


class Load(NamedTuple):
    """Intervals are cleared as a plan reaches them, so the others take neither time nor memory."""

    interval: np.ndarray
    state: np.ndarray  # one record
    meter: float
    offset: float
    sign: float = 1.0  # With -1, `draw` takes back what it has noted.

    def __reduce__(self) -> tuple[Any, ...]:
        """It is working memory, so a copy of an algorithm need not read all those intervals."""
        return _empty_load, (len(self.interval), self.meter, self.offset)


def new_load(site: SiteTable) -> Load:
    """Room for the longest plan."""
    return _empty_load(site.most_intervals, site.meter, site.offset)


def _empty_load(count: int, meter: float, offset: float) -> Load:
    return Load(np.empty(count, _INTERVAL), records(_STATE, 1), meter, offset)


@inline
def restart(load: Load) -> None:
    """Draw nothing."""
    state = load.state[0]
    state.first, state.stop, state.n_cleared, state.is_too_long = len(load.interval), 0, 0, False


@inline
def interval_at(load: Load, time: float) -> int:
    """The interval that holds a moment."""
    return signed(min(max((time * (1 + ROUND_OFF) + load.offset) / load.meter, 0.0), 1e18))


@inline
def intervals_by(load: Load, time: float) -> int:
    """How many intervals have begun before a time."""
    return signed(min(np.ceil((time * (1 - ROUND_OFF) + load.offset) / load.meter), 1e18))


@inline
def edge(load: Load, interval: int) -> float:
    """When an interval starts."""
    return interval * load.meter - load.offset


@inline
def reach(load: Load, stop: int) -> bool:
    """Make so many intervals ready for use, if there is room for them."""
    state = load.state[0]
    if stop > state.n_cleared:
        if stop > len(load.interval):
            state.is_too_long = True
            return False
        for interval in load.interval[state.n_cleared : stop]:
            interval.power = interval.part = interval.step = 0.0
        state.n_cleared = stop
    return True


@routine
def draw(
    plant: Plant, load: Load, resource: Record, energy: float, work: float, length: float
) -> None:
    """Note energy that is spread evenly over a stretch of a resource's work."""
    while True:
        start, part = work, length
        if resource.stops:
            found, along, up = locate(plant.functions, resource.when, work * (1 + ROUND_OFF))
            window = plant.functions.piece[found]
            start, closes = window.y + up + max(work - along - window.x, 0.0), window.stop + along
            if work < closes and closes * (1 + ROUND_OFF) < work + length:
                part = closes - work
        share = energy if part == length else energy * part / length
        if not _note(load, start, start + part, load.sign * share) or part == length:
            return
        energy, work, length = energy - share, work + part, length - part


@inline
def _note(load: Load, start: float, end: float, energy: float) -> bool:
    state, first = load.state[0], interval_at(load, start)
    stop = max(intervals_by(load, end), first + 1)
    if not reach(load, stop):
        return False
    state.first, state.stop = min(state.first, first), max(state.stop, stop)
    opening, closing = load.interval[np.uint64(first)], load.interval[np.uint64(stop - 1)]
    if stop == first + 1:
        opening.part += energy / load.meter
    else:
        power = energy / (end - start)
        opening.part += power * (edge(load, first + 1) - start) / load.meter
        opening.step += power
        closing.part -= power * (edge(load, stop) - end) / load.meter
        closing.step -= power
    return True


@routine
def add_up(load: Load) -> None:
    """Turn what is noted into the intervals' `power`."""
    steps = highest = 0.0
    for interval in load.interval[: load.state[0].stop]:
        interval.power, steps = steps + interval.part, steps + interval.step
        highest = max(highest, steps)
        steps = steps if steps > _CANCELLED * highest else 0.0
        interval.part = interval.step = 0.0
