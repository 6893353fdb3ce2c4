"""Chooses modes so that every machine's work, and every job's, about fits a makespan.

It ignores the order of operations. Time on a machine or in a job has a shadow price, which rises
steeply as that fills up, and each operation in turn takes the cheapest mode at those prices.

With links, each branch stands for a job, and has the share of the time that its work has in the
longest path through it.
"""

import math
from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.shop.gene_layout import mode_genes
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.paths import earliest_starts, work_remaining
from pymoo_wwo.shop.plant.timing import work_by
from pymoo_wwo.support.compiled import Index, inline, kernel
from pymoo_wwo.support.records import Record

# By pass: how steeply a shadow price rises. Steeper ones would overfill every machine.
_STEEPNESS = 4.0, 6.0, 8.0, 8.0
_LEAST_ROOM = 0.1  # of the time up to the makespan, so that no room is 0 or less
_LARGEST_EXPONENT = 200.0  # keeps a shadow price finite


class Loads(NamedTuple):
    """The time that is taken and that there is, for each resource and then for each branch."""

    taken: np.ndarray
    room: np.ndarray


class ModeCosts(NamedTuple):
    """What the operations choose from."""

    operations: np.ndarray  # those that are not kept, in the order in which they choose
    first_mode: np.ndarray  # by operation, then the number of modes
    cost: np.ndarray  # by mode, in units of time on a resource that is just full


class Levelling:
    """The modes of one plant, for any makespan."""

    def __init__(self, data: SearchData, random: np.random.Generator) -> None:
        plant = self._plant = data.plant
        self._opens, self._delays = data.opens, _longest_paths(data, np.zeros(data.size))
        work = np.add.reduceat(data.shortest * data.is_open, plant.first_of_branch)
        on_path = _longest_paths(data, data.shortest) - self._delays
        self._shares = np.divide(work, on_path, np.ones(len(work)), where=on_path * work > 0)
        facts, cost = plant.operation, data.choices.mode["cost"]
        first = facts["first_mode"].astype(np.int64)
        spread = np.maximum.reduceat(cost, first) - np.minimum.reduceat(cost, first)
        # Job by job suits the processor's cache. Their order is random, since it breaks ties.
        order = np.argsort(random.permutation(len(plant.job))[facts["job"]], kind="stable")
        self._costs = ModeCosts(
            order[data.is_open[order]],
            np.append(first, len(cost)),
            cost * data.duration / (spread.mean() or 1.0),
        )

    def modes(self, makespan: float, x: np.ndarray) -> np.ndarray:
        """Each operation's row in the plant's modes, starting from those of the vector `x`."""
        costs = self._costs
        modes = costs.first_mode[:-1] + x[mode_genes(len(self._plant.operation))]
        loads = Loads(self._taken(modes), self._room(makespan))
        for steepness in _STEEPNESS:
            _choose(self._plant, costs, loads, steepness, modes)
        return modes

    def _taken(self, modes: np.ndarray) -> np.ndarray:
        plant, operations = self._plant, self._costs.operations
        mode, branch = plant.mode[modes[operations]], plant.operation["branch"][operations]
        on_resources = np.bincount(
            mode["resource"], mode["duration"] + mode["setup"], len(plant.resource)
        )
        in_branches = np.bincount(branch, mode["duration"], len(plant.first_of_branch))
        return np.concatenate([on_resources, in_branches], dtype=float)

    def _room(self, makespan: float) -> np.ndarray:
        plant, opens = self._plant, min(self._opens, makespan)
        on_resources = np.full(len(plant.resource), np.inf)
        for k, resource in enumerate(plant.resource[: plant.n_machines]):
            on_resources[k] = work_by(plant, resource, makespan) - work_by(plant, resource, opens)
        least = _LEAST_ROOM * (makespan - opens) or 1.0
        in_branches = np.maximum(makespan - self._delays, least) * self._shares
        return np.append(np.maximum(on_resources, least), in_branches)


def _longest_paths(data: SearchData, duration: np.ndarray) -> np.ndarray:
    """By branch: when the longest path through any of its open operations ends."""
    ends = earliest_starts(data.plant, duration) + work_remaining(data.plant, duration)
    return np.maximum.reduceat(ends * data.is_open, data.plant.first_of_branch)


@kernel
def _choose(
    plant: Plant, costs: ModeCosts, loads: Loads, steepness: float, modes: np.ndarray
) -> None:
    for operation in costs.operations:
        branch = len(plant.resource) + plant.operation[operation].branch
        _book(loads, plant.mode[modes[operation]], branch, -1.0)
        least = np.inf
        for index in range(costs.first_mode[operation], costs.first_mode[operation + 1]):
            mode = plant.mode[index]
            cost = costs.cost[index] + _shadow_cost(loads, branch, mode.duration, steepness)
            cost += _shadow_cost(loads, mode.resource, mode.duration + mode.setup, steepness)
            if cost < least:
                least, modes[operation] = cost, index
        _book(loads, plant.mode[modes[operation]], branch, 1.0)


@inline
def _book(loads: Loads, mode: Record, branch: Index, sign: float) -> None:
    loads.taken[mode.resource] += sign * (mode.duration + mode.setup)
    loads.taken[branch] += sign * mode.duration


@inline
def _shadow_cost(loads: Loads, which: Index, time: float, steepness: float) -> float:
    fill = (loads.taken[which] + time / 2) / loads.room[which]
    return time * math.exp(min(steepness * (fill - 1), _LARGEST_EXPONENT))
