"""The waves for a plant's front when no operation waits, and what each of them does next."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from pymoo_wwo.search.course import COLDEST, starting_heat
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.fronts import member_near
from pymoo_wwo.search.plant import course
from pymoo_wwo.search.plant.fast_end import FastEnd, PunctualEnd, TabuEnd
from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.search.plant.waves import Wave
from pymoo_wwo.support.stream import new_stream

#: A wave's work in one generation. It returns its finds.
Task = Callable[[], np.ndarray]
Stops = tuple[float, float, float]

# Heats, as multiples of a `Scale`.
_SLIDING, _COOL = 0.08, 0.03
_STARTING = {False: (0.3, 1.2), True: (0.25, 0.7)}  # for the makespan, and for tardiness
_SWEEPS_TO_RECOVER = 2000  # from a heat of 1; a search that has fewer starts cooler

# As shares of the front's span.
_BORROWING, _SLIDE, _EASING = 0.08, 0.1, 0.04

_SKEW = {False: 1.7, True: 3.0}  # Bands are narrower towards the fast end; more so for tardiness.
_TINY, _ROAMING = 16, 100  # operations, and the range of heats in so small a shop
_TAIL_TURN = 4
_OVERHANG = 0.45  # of a band
_SPREADING = 0.2  # of a run
_FULL_SLIDE = 1500  # sweeps
_PAST_CAP = 2.5  # what tardiness past the cap costs, as a multiple of the front's slope
_TARDY_SLIDE = 2.0  # the factor by which a cap on the tardiness slides

# The range of factors on the price of lateness. With downtime, a little can cost a whole night.
_STRICTNESS = {False: (1, 3), True: (5, 50)}


class Bands:
    """Annealing waves that each work on a band of the front, and two more for its fast end."""

    def __init__(
        self, terrain: Terrain, n_waves: int, focus: Focus | None, random: np.random.Generator
    ) -> None:
        self.waves: list[Wave] = []
        self._ends: list[FastEnd] = []
        self._terrain, self._n_waves, self._focus, self._random = terrain, n_waves, focus, random
        self._age = 0
        self._is_tardy = terrain.plant.counts_tardiness
        self._pace = course.sweeping_pace(terrain.size, self._is_tardy)

    @property
    def n_moves(self) -> int:
        """The moves tried so far."""
        return sum(wave.n_moves for wave in self.waves) + sum(end.n_moves for end in self._ends)

    def tasks(self, X: np.ndarray, F: np.ndarray, progress: float) -> list[Task]:
        """The work of one generation, to be done in any order and in any thread."""
        terrain, random = self._terrain, self._random
        self._age += 1
        if not self.waves:
            kind = PunctualEnd if self._is_tardy else TabuEnd
            self.waves = [Wave(terrain, X[0], new_stream(random)) for _ in range(self._n_waves)]
            self._ends = [kind(terrain, X[0], random) for _ in range(2)]
        tasks: list[Task] = [partial(end.advance, X[0], F) for end in self._ends]
        n_active = self._count_active(F)
        for band, wave in enumerate(self.waves[:n_active]):
            turn = self._turn_of(band, n_active)
            if (self._age + band) % turn and self._age > 1:
                continue
            if not wave.legs:
                age = math.ceil(self._age / turn)
                self._plan(wave, self._aim_in(band, n_active, F), X, F, age, progress)
            tasks.append(partial(wave.advance, F))
        return tasks

    def _count_active(self, F: np.ndarray) -> int:
        """Few bands are needed where only the fast end is wanted, or there is no more."""
        is_wanted = self._focus is not None and self._focus.aim(F) <= F[0, 1]
        is_open = F[0, 1] > self._terrain.least_second
        return 2 if is_open and (is_wanted or self._terrain.has_one_energy) else self._n_waves

    def _turn_of(self, band: int, n_bands: int) -> int:
        """In one of how many generations a band works. Plans that are very late are seldom used."""
        is_tail = self._is_tardy and self._focus is None and band > n_bands / 2
        return _TAIL_TURN if is_tail else 1

    def _aim_in(self, band: int, n_bands: int, F: np.ndarray) -> float:
        """A random value of the second objective in a band."""
        random, span = self._random, self._terrain.span(F)
        if self._focus is not None and random.random() < self._focus.share:
            return self._focus.aim(F)
        place = place_in(band, n_bands, _SKEW[self._is_tardy], random)
        return 2 * F[-1, 1] + span if place > 1 else F[0, 1] + place * span

    def _plan(
        self, wave: Wave, aim: float, X: np.ndarray, F: np.ndarray, age: int, progress: float
    ) -> None:
        """Take over a member near the aim, cool from a random heat, then slide along the front."""
        random, terrain, pace = self._random, self._terrain, self._pace
        spread = _BORROWING * terrain.span(F)
        spread = min(spread, aim - F[0, 1] + spread / 4) if self._is_tardy else spread
        wave.take_over(X[member_near(F, aim, spread, random)])
        # Near its end, a front of tardiness is steepest where it is least searched. A wave that
        # started at such a price would freeze, so it starts at that of a point further on.
        eased = max(aim, F[0, 1] + _EASING * terrain.span(F)) if self._is_tardy else aim
        scale = terrain.scale_at(F, eased, wave.makespan if self._is_tardy else min(aim, F[-1, 1]))
        length = course.search_length(age, progress, _SPREADING, random)
        length = min(length, course.longest_search(terrain.size, pace))
        n_sliding = min(math.ceil(_FULL_SLIDE / pace.passes), math.ceil(length / 3))
        mildest, hottest = _STARTING[self._is_tardy]
        heat = starting_heat(random, hottest, mildest)
        heat = min(heat, max((length - n_sliding) * pace.passes / _SWEEPS_TO_RECOVER, _COOL))
        if terrain.size <= _TINY:  # It cools at once, so it can afford to roam.
            heat = starting_heat(random, _ROAMING * mildest, mildest)

        caps, prices = self._route(aim, F, scale.price)
        heats = heat * scale.heat, _COOL * scale.heat
        sliding = _SLIDING * scale.coldest, COLDEST * scale.coldest
        wave.legs = [
            *course.legs(heats, (caps[0],) * 2, prices[:2], length - n_sliding, pace),
            *course.legs(sliding, caps[1:], prices[1:], n_sliding, pace),
        ]

    def _route(self, aim: float, F: np.ndarray, price: float) -> tuple[Stops, Stops]:
        """The cap and the price at the start, and at both ends of the slide."""
        random, span = self._random, self._terrain.span(F)
        is_focused = self._focus is not None and aim == self._focus.aim(F)
        way = random.choice([-1, 1])
        if not self._is_tardy:
            low, high = _STRICTNESS[bool(self._terrain.plant.lane["stops"].any())]
            price *= low * (high / low) ** random.random()
        if is_focused or aim <= F[0, 1]:
            return (aim, aim, aim), (
                price * (_PAST_CAP if self._is_tardy else 1),
                6 * price,
                200 * price,
            )
        if self._is_tardy and aim > F[-1, 1]:
            return (0, 0, 0), (0.2 * price, 0.2 * price, 0.1 * price)
        if self._is_tardy:
            slid = F[0, 1] + (aim - F[0, 1]) * _TARDY_SLIDE**way
            return (aim, aim, slid), (_PAST_CAP * price,) * 3
        start = min(aim, F[0, 1] + span)
        return (aim, start, max(start + way * _SLIDE * span, F[0, 1])), (price, price, price)


def place_in(band: int, n_bands: int, skew: float, random: np.random.Generator) -> float:
    """A random place in a band of a front from 0 to 1. The outer bands often give 0, or over 1."""
    return max((band + random.random() - _OVERHANG) / (n_bands - 2 * _OVERHANG), 0) ** skew
