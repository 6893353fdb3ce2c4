"""What a cap on the makespan leaves to each operation, machine and group of resources."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pymoo_wwo.bound.relaxation import Relaxation
from pymoo_wwo.bound.workload import time_on_duty
from pymoo_wwo.shop.calendar import calendar_of

#: Caps are widened by this share, and bounds lowered: more than a schedule's check lets pass.
MARGIN = 1e-9

#: What round-off can do to a sum, as a share of the size of its terms.
SUM_ERROR = 1e-12


class Limits(NamedTuple):
    """A cap, on the clock of a relaxation."""

    horizon: float
    slack: np.ndarray  # by operation: how long it can be delayed, if all runs at its fastest
    machine_room: np.ndarray  # by machine: the most work and set-ups that it can do
    group_room: np.ndarray  # by group of the workload: its time on duty, summed over its members
    fixed_energy: float  # for switching, and for waiting until the first job can arrive


def limits_of(shop: Relaxation, cap: float) -> Limits:
    """The limits under a finite cap."""
    modes, n_machines = shop.modes, len(shop.idle_power)
    time, margin = np.array([cap]), cap * MARGIN
    horizon = float(shop.clock.at(time)[0]) + margin
    real = modes.busy > 0
    machine, operation = modes.machine[real], modes.operation[real]
    opens, closes = np.full(n_machines, horizon), np.zeros(n_machines)
    np.minimum.at(opens, machine, np.maximum(shop.head[operation] - modes.setup[real], 0))
    np.maximum.at(closes, machine, horizon - shop.tail[operation])
    room = np.maximum(closes - opens, 0)
    for k, clock in shop.own_clocks.items():
        room[k] = min(room[k], clock.at(time)[0] + margin)
    needed = np.unique(shop.host[shop.is_tied])
    waiting = (shop.idle_power * opens)[needed].sum() if shop.idle_from_start else 0.0
    slack = horizon - shop.head - shop.shortest - shop.tail
    group_room = np.array([*_group_rooms(shop, horizon, margin)])
    return Limits(horizon, slack, room, group_room, shop.switching_energy + float(waiting))


def _group_rooms(shop: Relaxation, horizon: float, margin: float) -> Iterator[float]:
    """Each group's time on duty, from its least head to its least tail."""
    modes, stops = shop.modes, shop.shared_downtime
    for members, load in zip(shop.workload.groups, shop.workload.time, strict=True):
        operation = modes.operation[load.indices]
        # A set-up that pauses may begin any time before its operation's head.
        opens = (shop.head[operation] * (modes.setup[load.indices] == 0)).min()
        closes = max(horizon - shop.tail[operation].min(), 0)
        start, end = calendar_of(stops).when.at(np.array([opens, closes])).tolist()
        yield sum(time_on_duty(r, stops, start, end) + r.count * margin for r in members)


def is_impossible(shop: Relaxation, limits: Limits) -> bool:
    """Whether a path, or the work that only one machine or group can do, is too long at best."""
    first = shop.modes.first
    least = np.minimum.reduceat(shop.modes.busy, first) * shop.is_tied
    load = np.bincount(shop.host, least, len(limits.machine_room))
    work = [np.minimum.reduceat(row.toarray()[0], first).sum() for row in shop.workload.time]
    excess = -limits.slack, load - limits.machine_room, np.array(work) - limits.group_room
    return bool((np.concatenate(excess) > 0).any())


def least_energy(shop: Relaxation) -> float:
    """The bound without a cap: each operation in its most frugal mode."""
    running = np.minimum.reduceat(shop.modes.energy, shop.modes.first).sum()
    return float(running + shop.switching_energy)


def most_energy(shop: Relaxation, limits: Limits) -> float:
    """No schedule of the relaxation uses more, so a higher bound proves that there is none."""
    running = np.maximum.reduceat(shop.modes.energy, shop.modes.first).sum()
    return float(running + shop.idle_power.sum() * limits.horizon + shop.switching_energy)


def price_scale(shop: Relaxation) -> float:
    """About how much energy a unit of time is worth in this shop. Always above 0."""
    modes, first = shop.modes, shop.modes.first

    def spread(values: np.ndarray) -> float:
        return (np.maximum.reduceat(values, first) - np.minimum.reduceat(values, first)).sum()

    time = spread(modes.busy) or modes.busy.sum() or 1.0
    return float(spread(modes.energy) / time + shop.idle_power[modes.machine].mean()) or 1.0
