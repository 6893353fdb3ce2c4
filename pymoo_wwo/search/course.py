"""Plans an annealing run. Every amount comes from the front so far, so units do not matter."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.anneal import Leg
from pymoo_wwo.search.fronts import slope_at
from pymoo_wwo.search.network import Network
from pymoo_wwo.search.seasons import Stretch
from pymoo_wwo.search.smooth import Haze
from pymoo_wwo.shop.limits import ROUND_OFF

#: Heats, as multiples of `Scale.energy`. Near the hottest, a schedule forgets its start.
COLDEST, SLIDING, MILDEST, HOTTEST = 0.012, 0.04, 0.06, 2.0
HOLDING, FROZEN = 0.3, 0.002  # while the fast end is held
_SETTLED = 0.1
_QUENCH = 0.2  # of a cooling's rounds
_AMPLE_IF_LOOSE, _AMPLE_IF_TIGHT = 1000, 3000  # rounds

#: How much dearer lateness is while the fast end is held.
STRICTNESS = 1e9

_LATE_SHARE = 0.8  # of the price of time
_MOST_SHARERS = 10  # With more machines at work than this, each bears less of that price.

# A smoothed cooling ends with a quench. Its heats and blurs are in lengths of an operation.
_MARKS, _HAZE_HEATS, _BLURS = (0, 0.9, 1), (2.2, 0.4, 0.08), (0.7, 0.16, 0.05)
_AMPLE_ROUNDS = 8000


class Scale(NamedTuple):
    """The sizes that matter near one makespan."""

    energy: float  # what an average operation's time is worth there
    late_price: float


def scale_at(net: Network, F: np.ndarray, makespan: float) -> Scale:
    """The scale at a makespan, from the slope of a front `F` that is sorted by makespan."""
    work = net.duration[:, -1].sum() or 1.0
    busy_time = min(makespan, F[-1, 1]) - net.release.min()
    busy_time = min(busy_time, work) if busy_time > 0 else work
    price = slope_at(F, makespan) + net.idle_power.sum() or (F[0, 0] or 1.0) / busy_time
    return scale_for(price, work, busy_time, len(net.job))


def scale_for(price: float, work: float, busy_time: float, n_operations: int) -> Scale:
    """The scale where one more unit of makespan would save this `price` in energy."""
    sharers = max(work / busy_time / _MOST_SHARERS, 1.0)
    return Scale(price * busy_time / n_operations, _LATE_SHARE * price / sharers)


def starting_heat(random: np.random.Generator, hottest: float, mildest: float = MILDEST) -> float:
    """A heat from `mildest` up to `hottest`, drawn evenly on a logarithmic scale."""
    return mildest * (hottest / mildest) ** random.random()


def cooling(scale: Scale, heat: float, cap: float, n_legs: int, rounds: int) -> list[Leg]:
    """Legs that cool from `heat` under a fixed cap, in `rounds` rounds in all.

    A sequence is settled while it is hot, so that takes most of the time. The last leg quenches.
    """
    heats = [heat * min(_SETTLED / heat, 1) ** (i / max(n_legs - 1, 1)) for i in range(n_legs)]
    quench = round(_QUENCH * rounds) if n_legs > 1 else rounds
    return [
        *(
            _leg(scale, pair, (cap, cap), (rounds - quench) // (n_legs - 1))
            for pair in pairwise(heats)
        ),
        _leg(scale, (heats[-1], COLDEST), (cap, cap), quench),
    ]


def sliding(scale: Scale, caps: list[float], rounds: int) -> list[Leg]:
    """Legs that carry a sequence from cap to cap, just warm enough to change its gears."""
    return [_leg(scale, (SLIDING, COLDEST), pair, rounds) for pair in pairwise(caps)]


def affordable_heat(rounds: float, is_tight: bool) -> float:
    """The heat to start a cooling of so many rounds from, which has to repair what that destroys.

    In a shop that `is_tight`, whose makespan is just a machine's load, there is little to gain.
    """
    heat = rounds / _AMPLE_IF_TIGHT if is_tight else (rounds / _AMPLE_IF_LOOSE) ** 0.5
    return min(max(heat, MILDEST / 2), 1.0)


def timed(
    scale: Scale, heat: float, caps: tuple[float, float], turn: float, stretch: Stretch, rounds: int
) -> list[Leg]:
    """A stretch of a course that cools under one cap until `turn`, and then slides to the other."""
    marks, levels = (
        (stretch.start, stretch.end),
        [heat, min(SLIDING, heat / 2), min(COLDEST, heat / 6)],
    )
    heats = np.exp(np.interp(marks, [0, turn, 1], np.log(levels)))
    first, last = np.interp(marks, [turn, 1], caps)
    return [_leg(scale, (heats[0], heats[1]), (first, last), rounds)]


def holding(
    net: Network, F: np.ndarray, makespan: float, rounds: int, marks: tuple[float, float] = (0, 1)
) -> list[Leg]:
    """A leg that saves energy at a makespan that was hard to reach, and so must not be given up."""
    # The slope at this end mostly shows how much is still to be saved, so read it further along.
    scale = scale_at(net, F, F[[0, -1], 1].mean())
    first, last = (float(scale.energy * HOLDING * (FROZEN / HOLDING) ** mark) for mark in marks)
    cap = float(makespan * (1 + ROUND_OFF / 2))
    return [Leg(first, last, cap, cap, float(STRICTNESS * scale.late_price), rounds)]


def haze_at(net: Network, makespan: float, mark: float, rounds: float) -> Haze:
    """The haze at a `mark` from 0 to 1 of a smoothed cooling that has so many rounds in all.

    A short cooling could not make up for what a hot start destroys, so it starts colder.
    """
    work = net.duration[:, 0].sum()
    length = work / np.count_nonzero(net.duration[:, 0])
    # Each of the paths that run side by side has only its part in the smoothed makespan.
    side_by_side = max(work / (makespan - net.release.min()), 1.0)
    heat, blur = (np.exp(np.interp(mark, _MARKS, np.log(row))) for row in (_HAZE_HEATS, _BLURS))
    patience = min(rounds / _AMPLE_ROUNDS, 1.0)
    return Haze(float(heat * patience * length / side_by_side), float(blur * length))


def _leg(scale: Scale, heats: tuple[float, float], caps: tuple[float, float], rounds: int) -> Leg:
    first, last = float(scale.energy * heats[0]), float(scale.energy * heats[1])
    return Leg(first, last, float(caps[0]), float(caps[1]), float(scale.late_price), rounds)
