"""The Metropolis test, as all annealers make it."""

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.support.compiled import Index, inline
from pymoo_wwo.support.stream import random_bits

#: Quantiles of the exponential distribution, for ten random bits to choose from.
EXPONENTIAL = -np.log((np.arange(1024) + 0.5) / 1024)

_SKIP_BITS = 60  # the top of a draw, which no threshold uses


@inline
def acceptance_at(stage: Stage, done: int) -> Acceptance:
    """After some rounds. The cap changes evenly, and the others geometrically."""
    first, last, share = stage.first, stage.last, (done + 1) / stage.rounds
    return Acceptance(
        first.temperature * (last.temperature / first.temperature) ** share,
        first.cap + (last.cap - first.cap) * share,
        first.penalty * (last.penalty / first.penalty) ** share,
    )


@inline
def field(dice: np.uint64, first_bit: int, stop: int) -> Index:
    """A number below `stop`, a power of two, from some of 64 random bits."""
    return np.int64((dice >> np.uint64(first_bit)) & np.uint64(stop - 1))


@inline
def threshold(acceptance: Acceptance, dice: np.uint64, first_bit: int) -> float:
    """The most harm that a move may do, drawn from ten bits of the dice."""
    return acceptance.temperature * float(EXPONENTIAL[field(dice, first_bit, len(EXPONENTIAL))])


@inline
def random_threshold(acceptance: Acceptance, stream: np.ndarray) -> float:
    """A `threshold` from dice of its own."""
    return threshold(acceptance, random_bits(stream), 0)


@inline
def is_swap_allowed(dice: np.uint64) -> bool:
    """One harmless swap in four is skipped, or a sweep would just reverse a machine's order."""
    return field(dice, _SKIP_BITS, 4) > 0


@inline
def sampled_deadline(end: float, rate: float, acceptance: Acceptance, stream: np.ndarray) -> float:
    """An end that is as much later as a random threshold pays for, at a cost `rate` for time.

    This is slice sampling: moves that keep such deadlines anneal a cost of time as well, such as
    idle energy or tardiness, although none of them computes it.
    """
    return end + random_threshold(acceptance, stream) / rate if rate > 0 else np.inf
