"""The part of the disjunctive graph that no move changes.

The nodes are the N operations, a terminal for each job, a terminal for each machine, and one
more terminal for the operations that need no machine time. A terminal stands both before the
first and after the last operation of its job or machine, so no link is ever missing.

Idle energy is ``idle_power * (finish - busy time)`` on each machine. Folding the busy time into
the operations gives each level a *cost*, and ``energy = sum(cost) + sum(idle_power * finish)``.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.modes import non_dominated_modes
from pymoo_wwo.shop.tables import Tables

#: Directions in time. They index the links (predecessor, successor) and the graph's paths.
FORWARD, BACKWARD = 0, 1


class Network(NamedTuple):
    """Routes and levels. A *mode* is a level that no other beats in both time and cost."""

    job: np.ndarray  # by operation
    machine: np.ndarray  # by operation; the number of machines if it needs none
    job_link: np.ndarray  # by direction and operation: the node before it in that direction
    first_operation: np.ndarray  # by job
    slowest_mode: np.ndarray  # by operation: its slowest and cheapest mode; mode 0 is the fastest
    duration: np.ndarray  # by operation and mode
    cost: np.ndarray  # by operation and mode
    level_of: np.ndarray  # by operation and mode
    mode_of: np.ndarray  # by operation and level: the cheapest mode that is no slower
    release: np.ndarray  # by job
    idle_power: np.ndarray  # by machine
    idle_from_start: bool


def build_network(shop: Tables) -> Network:
    """The network of a shop."""
    n, n_jobs = len(shop.job), len(shop.release)
    cost = shop.energy - shop.idle_power[shop.machine, None] * shop.duration
    level_of, mode_of, slowest_mode = _modes(shop, cost)
    duration = np.take_along_axis(shop.duration, level_of, axis=1)

    job_link = np.array([np.arange(n) - 1, np.arange(n) + 1])
    job_link[FORWARD, shop.first_operation[:-1]] = n + np.arange(n_jobs)
    job_link[BACKWARD, shop.first_operation[1:] - 1] = n + np.arange(n_jobs)
    machine = np.where(duration[:, -1] > 0, shop.machine, len(shop.idle_power))
    return Network(
        job=shop.job,
        machine=machine.astype(np.uint32),
        job_link=job_link.astype(np.uint32),
        first_operation=shop.first_operation,
        slowest_mode=slowest_mode.astype(np.uint32),
        duration=duration,
        cost=np.take_along_axis(cost, level_of, axis=1),
        level_of=level_of.astype(np.int32),
        mode_of=mode_of.astype(np.uint32),
        release=shop.release,
        idle_power=shop.idle_power,
        idle_from_start=shop.idle_from_start,
    )


def work_ahead(net: Network, length: np.ndarray, direction: int) -> np.ndarray:
    """By operation: the time from it to its job's end, or going backward, to time 0."""
    done = np.concatenate([[0], np.cumsum(length)])
    if direction == FORWARD:
        return done[net.first_operation[net.job + 1]] - done[:-1]
    return net.release[net.job] + done[1:] - done[net.first_operation[net.job]]


def makespan_bound(net: Network) -> float:
    """A makespan that no schedule beats: the longest job, or the busiest machine."""
    length = net.duration[:, 0]
    head, tail = (work_ahead(net, length, way) - length for way in (BACKWARD, FORWARD))
    real = length > 0
    machine = net.machine[real]
    load = np.bincount(machine, length[real])
    least = np.full((2, len(load)), np.inf)
    np.minimum.at(least[0], machine, head[real])
    np.minimum.at(least[1], machine, tail[real])
    busiest = (load + least.sum(axis=0))[load > 0].max(initial=0)
    return float(max(busiest, (head + length)[real].max(initial=0)))


def _modes(shop: Tables, cost: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """`level_of`, `mode_of` and `slowest_mode`. Rows with fewer modes repeat their last."""
    n, n_levels = cost.shape
    operation = np.repeat(np.arange(n), n_levels)
    order, is_mode = non_dominated_modes(operation, shop.duration.ravel(), cost.ravel())
    by_speed, is_mode = (order % n_levels).reshape(cost.shape), is_mode.reshape(cost.shape)
    mode = is_mode.cumsum(axis=1) - 1
    mode_of = np.empty_like(mode)
    np.put_along_axis(mode_of, by_speed, mode, axis=1)

    slowest_mode = mode[:, -1]
    modes_first = np.take_along_axis(by_speed, np.argsort(~is_mode, axis=1, kind="stable"), axis=1)
    columns = np.minimum(np.arange(slowest_mode.max() + 1), slowest_mode[:, None])
    return np.take_along_axis(modes_first, columns, axis=1), mode_of, slowest_mode
