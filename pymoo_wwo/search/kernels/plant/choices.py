"""The modes that are worth choosing, and how a move gets from one to another.

Idle energy is ``idle_power * (finish - busy time)`` on each resource. Folding the busy time into
the operations gives each mode a *cost*. An *option* is the modes of one operation on one resource.
Moves choose among its non-dominated ones: those that no other beats in both time and cost.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.modes import non_dominated_modes
from pymoo_wwo.shop.plant.arrays import MODE, Plant
from pymoo_wwo.support.compiled import Index, inline, signed
from pymoo_wwo.support.records import record_type, records
from pymoo_wwo.support.stream import below

#: By mode. At either end of an option, the next mode is the same one.
MODE_LINKS = record_type(
    faster=np.uint32, slower=np.uint32, rank=np.uint32, option=np.uint32, cost=float
)


class ModeChoices(NamedTuple):
    """A plant's modes and options."""

    mode: np.ndarray  # by mode: its links
    fastest: np.ndarray  # by option: its first mode
    first_option: np.ndarray  # by operation, then the number of options


def with_null_mode(plant: Plant) -> Plant:
    """The plant with one more mode, which takes no time. Terminals are in it."""
    return plant._replace(mode=np.concatenate([plant.mode, records(MODE, 1)], dtype=MODE))


def build_choices(plant: Plant) -> ModeChoices:
    """The choices of a plant `with_null_mode`."""
    mode, first = plant.mode[:-1], plant.operation["first_mode"].astype(int)
    owner = np.repeat(np.arange(len(first)), np.diff(first, append=len(mode)))
    cost = mode["energy"] - plant.resource["idle_power"][mode["resource"]] * mode["duration"]
    way = mode["resource"].astype(int)
    if plant.staff is not None:  # One machine may have an option for each worker.
        way += plant.staff.demand["option"] * len(plant.resource)
    option = np.unique(owner * (way.max() + 1) + way, return_inverse=True)[1]
    order, is_useful = non_dominated_modes(option, mode["duration"], cost)
    useful = order[is_useful]
    opens = np.diff(option[useful], prepend=-1) != 0
    place = np.arange(len(useful))
    links = records(MODE_LINKS, len(mode), option=option, cost=cost)
    # A dominated mode leads, either way, to the nearest faster one that is not.
    nearest = is_useful.cumsum() - 1
    links["faster"][order] = links["slower"][order] = useful[nearest]
    links["rank"][order] = (place - np.maximum.accumulate(place * opens))[nearest]
    links["faster"][useful] = useful[place - ~opens]
    links["slower"][useful] = useful[place + ~np.append(opens[1:], True)]
    first_option = np.searchsorted(owner[useful[opens]], np.arange(len(first) + 1))
    return ModeChoices(links, useful[opens].astype(np.uint32), first_option.astype(np.uint32))


def only(choices: ModeChoices, modes: np.ndarray) -> ModeChoices:
    """The choices of a dispatcher who is given each operation's mode."""
    first_option = np.arange(len(modes) + 1, dtype=np.uint32)
    return choices._replace(fastest=modes.astype(np.uint32), first_option=first_option)


@inline
def next_mode(choices: ModeChoices, mode: Index, is_slower: Index) -> Index:
    """The next non-dominated mode, faster or slower."""
    slower, faster = choices.mode[mode].slower, choices.mode[mode].faster
    return slower if is_slower else faster


@inline
def slowed(choices: ModeChoices, mode: Index, steps: Index) -> Index:
    """A mode some steps slower, or as many as there are."""
    for _ in range(steps):
        mode = choices.mode[mode].slower
    return mode


@inline
def count_options(choices: ModeChoices, operation: Index) -> int:
    """On how many resources an operation can run."""
    return int(choices.first_option[operation + 1]) - int(choices.first_option[operation])


@inline
def elsewhere(choices: ModeChoices, operation: Index, mode: Index, stream: np.ndarray) -> Index:
    """A speed near that of `mode`, in another of the options of an operation that has several."""
    first, count = choices.first_option[operation], count_options(choices, operation)
    option = first + below(stream, count - 1)
    return _near(choices, option + (option >= choices.mode[mode].option), mode, stream)


@inline
def on_resource(
    plant: Plant,
    choices: ModeChoices,
    operation: Index,
    mode: Index,
    resource: Index,
    stream: np.ndarray,
) -> Index:
    """A speed near that of `mode` on a resource; `mode` itself if there is none."""
    for option in range(choices.first_option[operation], choices.first_option[operation + 1]):
        if plant.mode[choices.fastest[option]].resource == resource:
            return _near(choices, signed(option), mode, stream)
    return mode


@inline
def _near(choices: ModeChoices, option: Index, mode: Index, stream: np.ndarray) -> Index:
    """The mode of the same rank, or in one case of three a step faster or slower."""
    rank = signed(choices.mode[mode].rank) + (below(stream, 6) + 3) // 4 - 1
    return slowed(choices, choices.fastest[option], rank)
