"""Keeps the schedules that a search passes through, if they would improve the front."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.support.compiled import inline

_SLOTS = 48  # Each candidate has to be decoded, so a search keeps only its best few.


class Candidates(NamedTuple):
    """A front to beat, and a few slots. Each keeps the candidate that adds the most hypervolume."""

    second: np.ndarray  # the objective of the front, rising
    first: np.ndarray  # the objective of the front, falling
    gain: np.ndarray  # by slot; 0 while it is empty
    X: np.ndarray  # by slot


def new_candidates(F: np.ndarray, length: int) -> Candidates:
    """Empty slots for vectors of a length, and a front `F` sorted by its second objective."""
    X = np.zeros((_SLOTS, length), np.int32)
    return Candidates(F[:, 1].copy(), F[:, 0].copy(), np.zeros(_SLOTS), X)


def found(candidates: Candidates) -> np.ndarray:
    """The vectors in the filled slots."""
    return candidates.X[candidates.gain > 0]


@inline
def claim(candidates: Candidates, first: float, second: float) -> int:
    """The slot that a schedule with these objectives is to be written to, or -1 for none."""
    low, high = 0, len(candidates.second)
    while low < high:
        middle = (low + high) // 2
        if candidates.second[middle] <= second * (1 + ROUND_OFF):
            low = middle + 1
        else:
            high = middle
    if low == 0:  # Faster than the whole front.
        slot, gain = 0, candidates.second[0] - second
    else:
        slot = 1 + low % (len(candidates.gain) - 1)
        width = candidates.second[low] - second if low < len(candidates.second) else second or 1.0
        rival = candidates.first[low - 1]
        gain = (rival - ROUND_OFF * abs(rival) - first) * width
    if gain <= candidates.gain[slot]:
        return -1
    candidates.gain[slot] = gain
    return slot
