"""Chooses modes so that every machine's work, and every job's, about fits a makespan.

It ignores the order of operations. Time on a machine or in a job has a rent, which rises steeply
as that fills up, and each operation in turn takes the mode that is cheapest with its rents.
"""

import math
from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.timing import work_by
from pymoo_wwo.support.compiled import Index, inline, kernel
from pymoo_wwo.support.records import Record

# By pass: how steeply a rent rises. Steeper ones fill every machine, so that jobs have to queue.
_STEEPNESS = 4.0, 6.0, 8.0, 8.0
_LEAST_ROOM = 0.1  # of the time up to the makespan


class Loads(NamedTuple):
    """The time that is taken and that there is, for each lane and then for each job."""

    taken: np.ndarray
    room: np.ndarray


class Market(NamedTuple):
    """What the operations choose from."""

    operations: np.ndarray  # those that are not kept, in the order in which they choose
    first_mode: np.ndarray  # by operation, then the number of modes
    cost: np.ndarray  # by mode, in units of time on a lane that is just full


class Levelling:
    """The modes of one plant, for any makespan."""

    def __init__(self, terrain: Terrain, random: np.random.Generator) -> None:
        plant = self._plant = terrain.plant
        facts, cost = plant.operation, terrain.choices.gear["cost"]
        first = facts["first_mode"].astype(np.int64)
        spread = np.maximum.reduceat(cost, first) - np.minimum.reduceat(cost, first)
        # Job by job suits the processor's cache. Their order is random, since it breaks ties.
        order = np.argsort(random.permutation(len(plant.job))[facts["job"]], kind="stable")
        self._market = Market(
            order[~facts["is_kept"][order]],
            np.append(first, len(cost)),
            cost * terrain.duration / (spread.mean() or 1.0),
        )

    def modes(self, makespan: float, x: np.ndarray) -> np.ndarray:
        """Each operation's row in the plant's modes, starting from those of the vector `x`."""
        market = self._market
        modes = market.first_mode[:-1] + x[: len(self._plant.operation)]
        loads = Loads(self._taken(modes), self._room(makespan))
        for steepness in _STEEPNESS:
            _choose(self._plant, market, loads, steepness, modes)
        return modes

    def _taken(self, modes: np.ndarray) -> np.ndarray:
        plant, operations = self._plant, self._market.operations
        mode, job = plant.mode[modes[operations]], plant.operation["job"][operations]
        on_lanes = np.bincount(mode["lane"], mode["duration"] + mode["setup"], len(plant.lane))
        in_jobs = np.bincount(job, mode["duration"], len(plant.job))
        return np.concatenate([on_lanes, in_jobs], dtype=float)

    def _room(self, makespan: float) -> np.ndarray:
        plant = self._plant
        facts = plant.operation[self._market.operations]
        opens = facts["earliest"].min(initial=makespan)
        on_lanes = np.full(len(plant.lane), np.inf)
        for k, lane in enumerate(plant.lane[: plant.n_machines]):
            on_lanes[k] = work_by(plant, lane, makespan) - work_by(plant, lane, opens)
        in_jobs = makespan - np.maximum(plant.operation["earliest"][plant.job["first"]], opens)
        in_jobs -= np.bincount(facts["job"], facts["lag"], len(plant.job))
        return np.maximum(np.append(on_lanes, in_jobs), _LEAST_ROOM * (makespan - opens) or 1.0)


@kernel
def _choose(
    plant: Plant, market: Market, loads: Loads, steepness: float, modes: np.ndarray
) -> None:
    for operation in market.operations:
        job = len(plant.lane) + plant.operation[operation].job
        _book(loads, plant.mode[modes[operation]], job, -1.0)
        least = np.inf
        for index in range(market.first_mode[operation], market.first_mode[operation + 1]):
            mode = plant.mode[index]
            cost = market.cost[index] + _rent(loads, job, mode.duration, steepness)
            cost += _rent(loads, mode.lane, mode.duration + mode.setup, steepness)
            if cost < least:
                least, modes[operation] = cost, index
        _book(loads, plant.mode[modes[operation]], job, 1.0)


@inline
def _book(loads: Loads, mode: Record, job: Index, sign: float) -> None:
    loads.taken[mode.lane] += sign * (mode.duration + mode.setup)
    loads.taken[job] += sign * mode.duration


@inline
def _rent(loads: Loads, which: Index, time: float, steepness: float) -> float:
    fill = (loads.taken[which] + time / 2) / loads.room[which]
    return time * math.exp(min(steepness * (fill - 1), 200.0))
