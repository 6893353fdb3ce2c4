"""The moves of a vector: another place in the sequence, another mode, crew or wait."""

import numpy as np

from pymoo_wwo.search.kernels.plant.choices import ModeChoices, count_options, elsewhere, next_mode
from pymoo_wwo.shop.gene_layout import crew_genes, mode_genes, sequence_genes, wait_genes
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.timing import start_time
from pymoo_wwo.shop.plant.waits import LAST_TICK, at_a_new_price, closing_start, tick_at
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.stream import below, uniform

# Of these many moves, those below each number change the speed, then the option, then the crew,
# then the place. The rest change a wait, and are left out where operations may not wait.
_SPEEDS, _OPTIONS, _CREWS, _PLACES, _KINDS = 3, 5, 6, 12, 22

# A slide's distance is log-uniform between these multiples of the operation's length.
_SHORTEST_SLIDE, _LONGEST_SLIDE = 1 / 16, 16


@routine
def propose(
    plant: Plant,
    choices: ModeChoices,
    slots: np.ndarray,
    order: np.ndarray,
    x: np.ndarray,
    may_wait: bool,
    stream: np.ndarray,
) -> bool:
    """Change the vector of a timetable, and say whether that came to anything."""
    n, n_kept = len(order), len(plant.kept)
    if n_kept == n:
        return False
    place = n_kept + below(stream, n - n_kept)
    operation, kind = signed(order[place]), below(stream, _KINDS if may_wait else _PLACES)
    old = mode = signed(slots[operation].mode)
    if kind >= _PLACES:
        return _change_wait(plant, slots, operation, x[wait_genes(n)], stream)
    if kind < _SPEEDS:
        mode = signed(next_mode(choices, old, below(stream, 2)))
    elif kind < _OPTIONS and count_options(choices, operation) > 1:
        mode = signed(elsewhere(choices, operation, old, stream))
    x[mode_genes(n)][operation] += mode - old
    is_changed, crews = mode != old, x[crew_genes(n)]
    if len(crews) and kind >= _SPEEDS:  # Most moves leave the choice of people to the decoder.
        is_chosen = _OPTIONS <= kind < _CREWS
        crews[operation] = below(stream, LAST_TICK) * is_chosen
        is_changed |= is_chosen
    if kind >= _CREWS or (kind >= _SPEEDS and below(stream, 2)):
        target = _other_place(slots, order, place, n_kept, stream)
        is_changed |= target != place
        _shift(x[sequence_genes(n)], place, target, below(stream, 4) == 0)
        if may_wait:
            _take_over_wait(plant, slots, operation, order[target], x[wait_genes(n)], stream)
    return is_changed


@inline
def _other_place(
    slots: np.ndarray, order: np.ndarray, place: int, first: int, stream: np.ndarray
) -> int:
    """That of a neighbour on the machine, or one at a distance that is log-uniform."""
    n, step = len(order), 2 * below(stream, 2) - 1
    neighbour = slots[order[place]].after if step > 0 else slots[order[place]].before
    if neighbour < n and below(stream, 2):
        for target in range(place, n if step > 0 else first - 1, step):
            if order[target] == neighbour:
                return target
    return min(max(place + step * int(n ** uniform(stream)), first), n - 1)


@inline
def _shift(sequence: np.ndarray, place: int, target: int, is_swap: bool) -> None:
    gene, step = sequence[place], 1 if target > place else -1
    if is_swap:
        sequence[place] = sequence[target]
    else:
        for i in range(place, target, step):
            sequence[i] = sequence[i + step]
    sequence[target] = gene


@inline
def _take_over_wait(
    plant: Plant,
    slots: np.ndarray,
    operation: int,
    other: Index,
    waits: np.ndarray,
    stream: np.ndarray,
) -> None:
    """An operation that goes to the place of another may start when that did, and the reverse."""
    kind = below(stream, 3)
    if kind == 2:
        waits[other] = waits[operation]
    waits[operation] = tick_at(plant, slots[other].start) if kind else 0


@inline
def _change_wait(
    plant: Plant, slots: np.ndarray, operation: int, waits: np.ndarray, stream: np.ndarray
) -> bool:
    """Stop waiting, close the gap behind, meet a new price, or slide.

    Half of the slides begin at the head of the operation's block, and so take all of it along.
    """
    slot, kind, old = slots[operation], below(stream, 8), waits[operation]
    resource = plant.resource[plant.mode[slot.mode].resource]
    if kind == 0:
        waits[operation] = 0
        return old > 0
    if kind == 1:
        time = start_time(plant, resource, closing_start(plant, slots, operation))
    elif kind < 4 and plant.is_priced:
        time = start_time(plant, resource, at_a_new_price(plant, slots, operation, stream))
    else:
        factor = _SHORTEST_SLIDE * (_LONGEST_SLIDE / _SHORTEST_SLIDE) ** uniform(stream)
        step = factor * plant.mode[slot.mode].duration * (2 * below(stream, 2) - 1)
        while kind & 1 and slot.before < len(waits) and _is_held_up(plant, slots, operation, waits):
            waits[operation], operation = 0, signed(slot.before)
            slot = slots[operation]
        time = slot.start + step
    waits[operation] = tick_at(plant, time)
    return True


@inline
def _is_held_up(plant: Plant, slots: np.ndarray, operation: int, waits: np.ndarray) -> bool:
    slot = slots[operation]
    gap = slot.work_start - slots[slot.before].work_end - plant.mode[slot.mode].setup
    return gap < 2 / plant.ticks
