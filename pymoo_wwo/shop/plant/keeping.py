"""What an earlier plan fixes for the decoder: which operations go first, how, and from when.

No gene has any say in these *kept* operations, so every vector keeps a freeze and a pin. They are
those that have begun, then those that are frozen, and then those that are pinned. All that a frozen
or a pinned operation waits for is kept with it. These rules are part of the result format.
"""

import math
from collections import Counter
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.calendar import calendar_of
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.crews import heads_for
from pymoo_wwo.shop.freezing import has_begun, in_link_order, old_order
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.kept import SETTING_UP
from pymoo_wwo.shop.lookups import Mode, Place
from pymoo_wwo.shop.plant.arrays import BEGUN, FROZEN, IN_SETUP, PASSABLE, RECORDED, Plant
from pymoo_wwo.shop.readouts import moment_text

_ROUNDED = 1e-9  # of a time that has been through a file


class Haste(IntEnum):
    """How the operations run that a pinned one waits for. The first that is in time is taken."""

    AS_PLANNED = 0
    EARLY = 1
    EARLY_AND_FAST = 2


class Fixture(NamedTuple):
    """A kept operation. `mode` indexes `Instance.modes`."""

    hold: int
    mode: int
    earliest: float


def fixtures(instance: Instance, may_move_up: bool, haste: Haste) -> dict[Place, Fixture]:
    """The kept operations, in the order in which they are placed.

    Frozen ones start as planned or later, unless they `may_move_up`.
    """
    if instance.kept is None:
        return {}
    planned, found = instance.planned, {}
    begun = (place for place in instance.places() if has_begun(planned, place))
    for place in sorted(begun, key=lambda place: _start_and_length(instance, place)):
        hold = BEGUN if planned[place].placement.end is None else RECORDED
        found[place] = Fixture(hold, planned[place].mode, planned[place].start)
    frozen = set(instance.frozen)
    for place in _with_all_before(instance, frozen):
        mode, start, _, placement, *_ = planned[place]
        hold = IN_SETUP if place in frozen and placement.status == SETTING_UP else FROZEN
        is_early = (may_move_up or haste > Haste.AS_PLANNED) and hold == FROZEN
        start = 0.0 if is_early and not placement.pinned else start
        found[place] = Fixture(hold, mode, max(start, _released(instance, place)))
    for place in _leading_to_pins(instance):
        if place not in found:
            found[place] = _passable(instance, place, haste)
    return found


def _start_and_length(instance: Instance, place: Place) -> tuple[float, float]:
    mode, start, _, placement, *_ = instance.planned[place]
    if placement.end is None:
        return start, instance.modes(*place)[mode].duration
    return start, placement.end - start


def _released(instance: Instance, place: Place) -> float:
    assert instance.kept is not None
    return max(instance.release[place[0]], instance.kept.now)


def _with_all_before(instance: Instance, frozen: set[Place]) -> list[Place]:
    """Frozen operations and all that they wait for, by a link or in a queue, in the old order."""
    needed, machines, found = set(frozen), set(), []
    for place in reversed(old_order(instance, instance.planned) if frozen else []):
        machine = instance.planned[place].placement.machine
        if place in needed or machine in machines:
            found.append(place)
            needed.update(instance.places_before(*place))
            machines.add(machine)
    return found[::-1]


def _leading_to_pins(instance: Instance) -> list[Place]:
    """Pinned operations and all that they wait for. What leads to an earlier pin comes first."""
    due = {place: instance.planned[place].start for place in instance.pinned}
    order = in_link_order(instance) if due else []
    for place in (place for place in reversed(order) if place in due):
        for before in instance.places_before(*place):
            if not has_begun(instance.planned, before):
                due[before] = min(due[place], due.get(before, math.inf))
    return sorted((place for place in order if place in due), key=due.__getitem__)


def _passable(instance: Instance, place: Place, haste: Haste) -> Fixture:
    planned, released = instance.planned.get(place), _released(instance, place)
    if planned and (planned.placement.pinned or haste == Haste.AS_PLANNED):
        return Fixture(PASSABLE, planned.mode, max(planned.start, released))
    if planned and haste == Haste.EARLY:
        return Fixture(PASSABLE, planned.mode, released)
    modes = instance.modes(*place)
    home = planned and modes[planned.mode].machine
    ranks = [(mode.machine != home, mode.duration) for mode in modes]
    return Fixture(PASSABLE, ranks.index(min(ranks)), released)


def missed_pins(instance: Instance, plant: Plant, slots: np.ndarray) -> Iterator[ShopError]:
    """An error for each pinned operation that a timetable has elsewhere."""
    for place in sorted(instance.pinned, key=lambda place: instance.planned[place].start):
        _, start, _, placement, *_ = instance.planned[place]
        slot = slots[instance.number_of(*place)]
        machine = instance.machine_names[plant.mode[slot["mode"]]["machine"]]
        if machine != placement.machine or slot["start"] > start * (1 + _ROUNDED):
            yield ShopError(
                f"{instance.describe(*place)} is pinned to {moment_text(instance, start)} on "
                f"machine {placement.machine}, but the first start that was found for it is "
                f"{moment_text(instance, slot['start'])} on {machine}, "
                f"{_cause(instance, slots, place)}. Move the pin, or take it out",
                placement,
            )


def _cause(instance: Instance, slots: np.ndarray, place: Place) -> str:
    """What a pinned operation has waited for."""
    start, number = instance.planned[place].start, instance.number_of(*place)
    for other in instance.predecessors[number]:
        if slots["end"][other] + slots["lag"][other] > start * (1 + _ROUNDED):
            return f"after its predecessor, {instance.describe(*instance.place_of(other))}"
    other = int(slots["before"][number])
    if other < instance.n_operations and slots["end"][other] > start * (1 + _ROUNDED):
        return f"after {instance.describe(*instance.place_of(other))}"
    return "given its release, its set-up, the calendars and the people"


def recorded_mode(instance: Instance, place: Place) -> Mode:
    """The mode of a recorded operation: its level's power, for its time on duty."""
    number, start, _, placement, workers, _ = instance.planned[place]
    mode = instance.modes(*place)[number]
    option = instance.jobs[place[0]].steps[place[1]].options[instance.mode_options(*place)[number]]
    stops, need = list(instance.machines[mode.machine].downtime), instance.needs(option).work
    if need is not None:
        for k, count in Counter(workers).items():
            stops += instance.resources[k].off_duty(heads_for(need.size * count / len(workers)))
    worked = calendar_of(tuple(dict.fromkeys(stops))).worked.at(np.array([start, placement.end]))
    duration = float(worked[1] - worked[0])
    energy = mode.energy * (duration / mode.duration if mode.duration else 1.0)
    return mode._replace(duration=duration, energy=energy, setup=0.0)


def queued(instance: Instance, kept: dict[Place, Fixture]) -> dict[Place, int]:
    """The machine of each operation that has begun and has a place in its queue, by start.

    A recorded one has none if it took no time, or ran wholly within another.
    """
    found, busy_until = {}, [0.0] * instance.n_machines
    for place, fixture in kept.items():
        if fixture.hold >= BEGUN:
            mode, end = instance.modes(*place)[fixture.mode], instance.planned[place].placement.end
            if end is None and (mode.duration or mode.setup):
                found[place] = mode.machine
            elif end is not None and end > max(fixture.earliest, busy_until[mode.machine]):
                found[place], busy_until[mode.machine] = mode.machine, end
    return found
