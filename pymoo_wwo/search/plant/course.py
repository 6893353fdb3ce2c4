"""Cuts a search into legs of a few milliseconds each."""

import math
from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.plant.leg import Leg

Ends = tuple[float, float]

#: How many operations a leg of sweeps visits.
WORK = 40_000

# Trials for each sweep, on shops of 100 to 400 operations. On larger ones a trial takes too long.
_TRIALS_FOR_MAKESPAN, _TRIALS_FOR_TARDINESS = 5, 10

_MOST_CACHED, _MOVES_PER_VISIT = 5000, 10

_GROWTH = 1.5  # legs of a search, for each leg so far
_SHORT = 0.03  # of a run


class Pace(NamedTuple):
    """How much one leg does."""

    rounds: int
    sweeps: int
    trials: int

    @property
    def passes(self) -> int:
        """How often it comes to each operation."""
        return self.rounds * max(self.sweeps, 1)


def sweeping_pace(size: int, counts_tardiness: bool) -> Pace:
    """For the whole front."""
    sweeps = 2 if size < 10_000 else 1
    trials = _TRIALS_FOR_TARDINESS if counts_tardiness else _TRIALS_FOR_MAKESPAN
    rounds = WORK // (size * sweeps * (2 if counts_tardiness else 1))
    share = min(max(size / 100, 0.3), 1, 400 / size)
    return Pace(min(max(rounds, 4), 400), sweeps, math.ceil(trials * sweeps * share))


def punctual_pace(size: int) -> Pace:
    """For the least tardiness: mostly trials."""
    return Pace(min(max(WORK // 2 // size, 2), 400), 2, min(max(size // 2, 10), 40))


def shifting_pace(size: int) -> Pace:
    """For starts: a move for each operation in a round, or a few while it is in the cache."""
    if size > _MOST_CACHED:
        return Pace(1, 0, _MOVES_PER_VISIT * size)
    return Pace(min(max(WORK // 4 // size, 2), 100), 0, max(size, 50))


def search_length(age: int, progress: float, spreading: float, random: np.random.Generator) -> int:
    """How many legs a wave's next search has, after `age` legs.

    One long cooling beats many short ones, so searches grow with the run. The last long one is
    fitted to end in time, and in the run's last share, `spreading`, short ones carry its
    results along the front.
    """
    wanted = _GROWTH * age * random.uniform(0.5, 1.5)
    if not 0 < progress < 1:
        return max(round(wanted), 2)
    left = age * (1 - spreading - progress) / progress
    if left < _SHORT * age:
        return max(round(min(_SHORT * age, age * (1 - progress) / progress)), 2)
    return max(round(left if left < 2.5 * wanted else wanted), 2)


def longest_search(size: int, pace: Pace) -> int:
    """The most legs that are of use. A tiny shop gains more from many searches."""
    return max(10 * size * size // pace.passes, 2)


def legs(heats: Ends, caps: Ends, prices: Ends, count: int, pace: Pace) -> list[Leg]:
    """Legs that lead from one heat, cap and price to another."""
    marks = [i / count for i in range(count + 1)]
    heat, price = ([float(a ** (1 - t) * b**t) for t in marks] for a, b in (heats, prices))
    cap = [float(caps[0] + (caps[1] - caps[0]) * t) for t in marks]
    return [
        Leg(heat[i], heat[i + 1], cap[i], cap[i + 1], price[i + 1], *pace) for i in range(count)
    ]
