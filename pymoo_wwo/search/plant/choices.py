"""The modes that are worth choosing, and how a move gets from one to another.

Idle energy is ``idle_power * (finish - busy time)`` on each lane. Folding the busy time into the
operations gives each mode a *cost*. A *gear* is a mode that no other on its lane beats in both
time and cost, and an *option* is the gears of one operation on one lane.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import MODE, Plant
from pymoo_wwo.support.compiled import Index, inline, signed
from pymoo_wwo.support.records import record_type, records
from pymoo_wwo.support.stream import below

#: By mode. At either end of an option, the next gear is the same one.
GEAR = record_type(faster=np.uint32, slower=np.uint32, rank=np.uint32, option=np.uint32, cost=float)


class Choices(NamedTuple):
    """A plant's gears and options."""

    gear: np.ndarray  # by mode
    fastest: np.ndarray  # by option: its first gear
    first_option: np.ndarray  # by operation, then the number of options


def with_null_mode(plant: Plant) -> Plant:
    """The plant with one more mode, which takes no time. Terminals are in it."""
    return plant._replace(mode=np.concatenate([plant.mode, records(MODE, 1)], dtype=MODE))


def build_choices(plant: Plant) -> Choices:
    """The choices of a plant `with_null_mode`."""
    mode, first = plant.mode[:-1], plant.operation["first_mode"].astype(int)
    owner = np.repeat(np.arange(len(first)), np.diff(first, append=len(mode)))
    cost = mode["energy"] - plant.lane["idle_power"][mode["lane"]] * mode["duration"]
    order = np.lexsort((cost, mode["duration"], mode["lane"], owner))
    opens = np.diff(owner[order] * len(plant.lane) + mode["lane"][order], prepend=-1) != 0

    faster, slower, rank = list(range(len(mode))), list(range(len(mode))), [0] * len(mode)
    costs, last = cost.tolist(), 0
    for m, is_first in zip(order.tolist(), opens.tolist(), strict=True):
        if is_first:
            last = m
        elif costs[m] < costs[last] - ROUND_OFF * abs(costs[last]):
            faster[m], slower[last], rank[m], last = last, m, rank[last] + 1, m
        else:
            faster[m], slower[m], rank[m] = last, last, rank[last]
    gear = records(GEAR, len(mode), faster=faster, slower=slower, rank=rank, cost=cost)
    gear["option"][order] = opens.cumsum() - 1
    first_option = np.searchsorted(owner[order[opens]], np.arange(len(first) + 1))
    return Choices(gear, order[opens].astype(np.uint32), first_option.astype(np.uint32))


def only(choices: Choices, modes: np.ndarray) -> Choices:
    """The choices of a dispatcher who is given each operation's mode."""
    first_option = np.arange(len(modes) + 1, dtype=np.uint32)
    return choices._replace(fastest=modes.astype(np.uint32), first_option=first_option)


@inline
def next_gear(choices: Choices, mode: Index, is_slower: Index) -> Index:
    """One gear up or down."""
    return choices.gear[mode].slower if is_slower else choices.gear[mode].faster


@inline
def slowed(choices: Choices, mode: Index, steps: Index) -> Index:
    """Some gears down, or as many as there are."""
    for _ in range(steps):
        mode = choices.gear[mode].slower
    return mode


@inline
def count_options(choices: Choices, operation: Index) -> int:
    """On how many lanes an operation can run."""
    return int(choices.first_option[operation + 1]) - int(choices.first_option[operation])


@inline
def elsewhere(choices: Choices, operation: Index, mode: Index, stream: np.ndarray) -> Index:
    """A gear near that of `mode`, in another of the options of an operation that has several."""
    first, count = choices.first_option[operation], count_options(choices, operation)
    option = first + below(stream, count - 1)
    return _near(choices, option + (option >= choices.gear[mode].option), mode, stream)


@inline
def on_lane(
    plant: Plant, choices: Choices, operation: Index, mode: Index, lane: Index, stream: np.ndarray
) -> Index:
    """A gear near that of `mode` on a lane; `mode` itself if the operation cannot run there."""
    for option in range(choices.first_option[operation], choices.first_option[operation + 1]):
        if plant.mode[choices.fastest[option]].lane == lane:
            return _near(choices, signed(option), mode, stream)
    return mode


@inline
def _near(choices: Choices, option: Index, mode: Index, stream: np.ndarray) -> Index:
    rank = signed(choices.gear[mode].rank) + (below(stream, 6) + 3) // 4 - 1
    return slowed(choices, choices.fastest[option], rank)
