"""Waiting genes: the tick before which an operation does not start, or 0 for no wait."""

import numpy as np

from pymoo_wwo.shop.gene_layout import wait_genes
from pymoo_wwo.shop.plant.arrays import Plant, SiteTable
from pymoo_wwo.shop.plant.decoder import DecoderMemory, place_all
from pymoo_wwo.shop.plant.piecewise import locate
from pymoo_wwo.shop.plant.precedence import due_time, first_successor
from pymoo_wwo.shop.plant.timing import setup_time, start_time, work_by
from pymoo_wwo.support.compiled import Index, inline, kernel
from pymoo_wwo.support.records import Record
from pymoo_wwo.support.stream import below, uniform

#: The largest waiting gene.
LAST_TICK = 2**31 - 1

_MOST_PRICES_AHEAD = 48


@inline
def tick_at(plant: Plant, time: float | np.ndarray) -> Index:
    """The last tick up to a time, so that a wait never ends later than it was meant to."""
    return np.int32(np.minimum(np.maximum(time * plant.ticks * (1 + 1e-12), 0.0), LAST_TICK))


@kernel
def change_waits(
    plant: Plant, X: np.ndarray, slots: np.ndarray, memory: DecoderMemory, stream: np.ndarray
) -> None:
    """In each row, one operation stops waiting, closes the gap after it, or meets a new price."""
    n = len(plant.operation)
    for row in range(len(X)):
        operation, kind = below(stream, n), below(stream, 4)
        X[row, wait_genes(n)][operation] = 0
        if kind > 0:
            place_all(plant, X[row], slots, memory)
            resource = plant.resource[plant.mode[slots[operation].mode].resource]
            if kind == 2 and plant.is_priced:
                work = at_a_new_price(plant, slots, operation, stream)
            elif kind >= 2:
                work = _later_start(plant, plant.site, slots, operation, stream)
            else:
                work = closing_start(plant, slots, operation)
            X[row, wait_genes(n)][operation] = tick_at(plant, start_time(plant, resource, work))


@inline
def _later_start(
    plant: Plant, site: SiteTable | None, slots: np.ndarray, operation: int, stream: np.ndarray
) -> float:
    """At the edge of a metering interval, or else at a new price, or else up against the next."""
    if site is not None:
        mode = plant.mode[slots[operation].mode]
        distance = site.meter * (_MOST_PRICES_AHEAD + mode.duration / site.meter) ** uniform(stream)
        return at_an_edge(
            plant, site, mode, slots[operation].work_start + distance, below(stream, 2)
        )
    if plant.is_priced:
        return at_a_new_price(plant, slots, operation, stream)
    return closing_start(plant, slots, operation)


@inline
def at_an_edge(plant: Plant, site: SiteTable, mode: Record, work: float, by_end: Index) -> float:
    """The start nearest to `work` at which a mode starts, or ends, with a metering interval."""
    resource, length = plant.resource[mode.resource], mode.duration * by_end
    time = start_time(plant, resource, work + length) + site.offset
    return work_by(plant, resource, np.rint(time / site.meter) * site.meter - site.offset) - length


@inline
def closing_start(plant: Plant, slots: np.ndarray, operation: int) -> float:
    """The start that closes the gap before the resource's next operation."""
    slot = slots[operation]
    if slot.after >= len(plant.operation):
        return 0.0
    after, mode = slots[slot.after], plant.mode[slot.mode]
    resource = plant.resource[mode.resource]
    end = after.work_start - setup_time(
        plant, resource, plant.mode[after.mode], slot.family, after.family
    )
    if first_successor(plant, slots, slot) < len(plant.operation):
        in_time = work_by(plant, resource, due_time(plant, slots, slot))
        # Delay the job only if the operation has no room to move otherwise.
        end = min(end, in_time) if in_time > slot.work_end + 1 / plant.ticks else end
    return end - mode.duration


@inline
def at_a_new_price(plant: Plant, slots: np.ndarray, operation: int, stream: np.ndarray) -> float:
    """A later start, such that the operation starts or ends where the price changes."""
    mode = plant.mode[slots[operation].mode]
    offset = mode.duration * below(stream, 2)
    work = slots[operation].work_start + offset
    for _ in range(int(_MOST_PRICES_AHEAD ** uniform(stream))):
        found, along, _up = locate(
            plant.functions, plant.resource[mode.resource].bill, work + 1 / plant.ticks
        )
        piece = plant.functions.piece[found]
        work = piece.stop + along if piece.stop < np.inf else work
    return work - offset
