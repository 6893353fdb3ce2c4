"""A stretch of annealing, and the test that its moves have to pass."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.sweep import EXPONENTIAL
from pymoo_wwo.support.compiled import inline
from pymoo_wwo.support.stream import below


class Leg(NamedTuple):
    """The heat changes geometrically along a leg, and the cap evenly."""

    first_heat: float
    last_heat: float
    first_cap: float
    last_cap: float
    price: float  # of each unit by which the second objective passes the cap
    rounds: int
    sweeps: int  # in each round
    trials: int  # in each round: moves that are judged by their whole effect


class Climate(NamedTuple):
    """What decides whether a move is accepted, in one round."""

    heat: float
    cap: float
    price: float


@inline
def climate_of(leg: Leg, done: int) -> Climate:
    """The climate after some rounds."""
    progress = (done + 1) / leg.rounds
    heat = leg.first_heat * (leg.last_heat / leg.first_heat) ** progress
    return Climate(heat, leg.first_cap + (leg.last_cap - leg.first_cap) * progress, leg.price)


@inline
def threshold(climate: Climate, stream: np.ndarray) -> float:
    """The most harm that a move may do."""
    return climate.heat * float(EXPONENTIAL[np.uint32(below(stream, len(EXPONENTIAL)))])
