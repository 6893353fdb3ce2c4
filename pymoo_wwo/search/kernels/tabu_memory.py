"""What a tabu search remembers, and how it ranks its moves."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.support.compiled import Index, inline, signed
from pymoo_wwo.support.stream import uniform

_TABLE_SIZE = 1 << 14  # Some tens of arcs are tabu at a time, so hashes seldom collide.
_ROW, _SCRAMBLE = 40503, 2654435761  # Knuth's multipliers for hashing 16 and 32 bits
_NOISE, _TABU = 1e-9, 1000  # multiples of the makespan: below any real difference, and above all


class TabuMemory(NamedTuple):
    """What lasts from one call of a search to the next."""

    forbidden_until: np.ndarray  # by `arc_entry`: the iteration from which the arc may return
    iteration: np.ndarray  # one number
    best_value: np.ndarray  # one number
    best: np.ndarray  # the vector with that value


def new_memory(x: np.ndarray) -> TabuMemory:
    """The memory of a search that starts from `x`."""
    table = np.zeros(_TABLE_SIZE, np.int64)
    return TabuMemory(table, np.zeros(1, np.int64), np.full(1, np.inf), x.copy())


@inline
def arc_entry(first: Index, second: Index) -> Index:
    """The table's entry for one node coming before another."""
    return ((signed(first) * _ROW + signed(second)) * _SCRAMBLE >> 16) & (_TABLE_SIZE - 1)


@inline
def rating_of(
    excess: float, added: float, is_tabu: bool, makespan: float, stream: np.ndarray
) -> float:
    """The lower the better: a move's estimated `excess` over the best value, plus `added`.

    Noise breaks ties. Tabu moves come last, in random order, unless they promise a new best.
    """
    if is_tabu and excess >= -ROUND_OFF * makespan:
        return makespan * (_TABU + uniform(stream))
    return excess + added + _NOISE * makespan * uniform(stream)
