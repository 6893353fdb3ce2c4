"""Waiting genes: the tick before which an operation does not start, or 0 for no wait."""

import numpy as np

from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import evaluate
from pymoo_wwo.shop.plant.ramps import locate
from pymoo_wwo.shop.plant.timing import setup_time, start_time, work_by
from pymoo_wwo.support.compiled import Index, inline, kernel
from pymoo_wwo.support.stream import below, uniform

#: The largest waiting gene.
LAST_TICK = 2**31 - 1

_MOST_PRICES_AHEAD = 48


@inline
def tick_at(plant: Plant, time: float | np.ndarray) -> Index:
    """The last tick up to a time, so that a wait never ends later than it was meant to."""
    return np.int32(np.minimum(np.maximum(time * plant.ticks * (1 + 1e-12), 0.0), LAST_TICK))


@kernel
def change_waits(plant: Plant, X: np.ndarray, slots: np.ndarray, stream: np.ndarray) -> None:
    """In each row, one operation stops waiting, closes the gap after it, or meets a new price."""
    n = len(plant.operation)
    for row in range(len(X)):
        operation, kind = below(stream, n), below(stream, 4)
        X[row, 2 * n + operation] = 0
        if kind > 0:
            evaluate(plant, X[row : row + 1], slots)
            lane = plant.lane[plant.mode[slots[operation].mode].lane]
            if kind == 1 or not plant.is_priced:
                work = _latest_start(plant, slots, operation)
            else:
                work = _at_a_new_price(plant, slots, operation, stream)
            X[row, 2 * n + operation] = tick_at(plant, start_time(plant, lane, work))


@inline
def _latest_start(plant: Plant, slots: np.ndarray, operation: int) -> float:
    """The start that closes the gap before the lane's next operation."""
    slot = slots[operation]
    if slot.after >= len(plant.operation):
        return 0.0
    after, mode = slots[slot.after], plant.mode[slot.mode]
    lane, facts = plant.lane[mode.lane], plant.operation[operation]
    end = after.work_start - setup_time(
        plant, lane, plant.mode[after.mode], slot.family, after.family
    )
    if operation < plant.job[facts.job].last:
        in_time = work_by(plant, lane, slots[operation + 1].start - facts.lag)
        # Delay the job only if the operation has no room to move otherwise.
        end = min(end, in_time) if in_time > slot.work_end + 1 / plant.ticks else end
    return end - mode.duration


@inline
def _at_a_new_price(plant: Plant, slots: np.ndarray, operation: int, stream: np.ndarray) -> float:
    """A later start, such that the operation starts or ends where the price changes."""
    mode = plant.mode[slots[operation].mode]
    offset = mode.duration * below(stream, 2)
    work = slots[operation].work_start + offset
    for _ in range(int(_MOST_PRICES_AHEAD ** uniform(stream))):
        found, along, _up = locate(plant.ramps, plant.lane[mode.lane].bill, work + 1 / plant.ticks)
        piece = plant.ramps.piece[found]
        work = piece.stop + along if piece.stop < np.inf else work
    return work - offset
