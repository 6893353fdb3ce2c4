"""Finds an operation the first time at which the metering intervals have room for it.

While a timetable is built, nobody knows how long each machine will stay on. So the idle power of
all is set aside throughout, and a `Load` holds what the operations draw on top of that. Nor is it
known when machines will be switched, so that has a *reserve*, which is found by trial.
"""

from typing import Any

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant, SiteTable, Staff
from pymoo_wwo.shop.plant.billing import CAP_ROUND_OFF, row_of
from pymoo_wwo.shop.plant.deterioration import growth_at
from pymoo_wwo.shop.plant.duty import next_window, own_window
from pymoo_wwo.shop.plant.load import Load, edge, interval_at, intervals_by, reach
from pymoo_wwo.shop.plant.profiles import FREE
from pymoo_wwo.support.compiled import inline, routine
from pymoo_wwo.support.records import Record

#: The reserve of the first attempt at a timetable, in which no operation waits for room.
UNHEEDED = -1.0

# Both are part of the result format.
MOST_ATTEMPTS = 4
_MARGIN = 2  # The reserve grows by this multiple of what passed the cap.


@inline
def next_reserve(site: SiteTable, state: Record) -> float:
    """That for the next attempt, after one that has passed the cap. The same, if none can help."""
    if state.reserve == UNHEEDED:
        return 0.0
    more = 0.0 if state.is_stuck else _MARGIN * state.excess
    return min(state.reserve + more, site.switching_power)


@inline
def next_try(plant: Plant, site: SiteTable, load: Load, roster: Any, slot: Record) -> float:
    """`FREE` if an operation has room where it is, and else the next start at which it may have.

    That start is a whole tick, so that a waiting gene can ask for it.
    """
    until = _visit(plant, site, load, roster, slot, False)
    if until == FREE:
        return FREE
    tick = np.ceil(until * plant.ticks * (1 - 1e-14))
    return max(tick, np.floor(slot.start * plant.ticks * (1 + ROUND_OFF)) + 1) / plant.ticks


@inline
def take_room(plant: Plant, site: SiteTable, load: Load, roster: Any, slot: Record) -> None:
    """Add an operation to the load, whether it has room or not."""
    _visit(plant, site, load, roster, slot, True)


@routine
def _visit(
    plant: Plant, site: SiteTable, load: Load, roster: Any, slot: Record, is_taking: bool
) -> float:
    """Go through an operation's intervals. Returns the start that relieves the last full one."""
    mode, state, until = plant.mode[slot.mode], load.state[0], FREE
    growth = growth_at(plant.deterioration, slot, slot.start)
    energy, duration = growth * mode.energy, growth * mode.duration
    extra = energy - plant.resource[mode.resource].idle_power * duration
    if extra <= 0 or not reach(load, interval_at(load, slot.end) + 1):
        return FREE
    time, last, drawn = slot.start, -1, 0.0
    while True:
        opens, closes = _window(plant, plant.staff, roster, slot, time)
        time, first = min(closes, slot.end), interval_at(load, min(opens, slot.end))
        for k in range(first, max(intervals_by(load, time), first + 1)):
            ends = min(closes, edge(load, k + 1))
            share = (min(ends, time) - max(opens, edge(load, k))) / duration if duration else 1.0
            power, interval = extra * share / load.meter, load.interval[k]
            if is_taking:
                interval.power += power
                state.stop = max(state.stop, k + 1)
                continue
            terms = site.terms[row_of(site, k)]
            drawn, last = drawn + power if k == last else power, k
            taken = terms.other + site.idle_power + state.reserve + interval.power
            room = max(terms.cap - taken, 0.0)
            if drawn > room + CAP_ROUND_OFF / 2 * (drawn + interval.power):
                until = ends - room * load.meter * duration / extra
        if time * (1 + ROUND_OFF) >= slot.end:
            return until


@inline
def _window(
    plant: Plant, staff: Staff | None, roster: Any, slot: Record, time: float
) -> tuple[float, float]:
    """The first stretch from `time` on in which an operation can be active."""
    resource = plant.resource[plant.mode[slot.mode].resource]
    if staff is not None:
        return next_window(staff, resource, staff.team[roster.posting[slot.number].team], time)
    return own_window(plant.functions, resource.worked, time) if resource.stops else (time, np.inf)
