"""The waves that choose starts, and what each of them does next."""

import math
from functools import partial

import numpy as np

from pymoo_wwo.search.course import starting_heat
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.fronts import member_at, member_near, slope_at
from pymoo_wwo.search.plant import course
from pymoo_wwo.search.plant.bands import Task, place_in
from pymoo_wwo.search.plant.blind_front import BlindFront
from pymoo_wwo.search.plant.outlook import Outlook
from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.search.plant.waves import ShiftingWave
from pymoo_wwo.support.stream import new_stream

# Heats, as multiples of `Outlook.heat`.
_COLDEST, _MILDEST, _HOTTEST = 0.015, 0.1, 0.5
_ROUNDS_TO_RECOVER = 6000  # from a heat of 1; a search that has fewer starts cooler

_SKEW = 1.1  # Bands are narrower towards the fast end.
_FROM_BLIND = 0.25  # the share of searches that start from a price-blind schedule
_BORROWING, _SLIDE = 0.04, 0.05  # of a cap
_SPREADING = 0.4  # of a run
_NEAR, _FAR_SHARE = 1.6, 0.4  # Past this multiple of the blind makespan, caps lie more thinly.
_FULL_SLIDE = 400  # rounds


class WaitingBands:
    """Waves that each work on a band of the front, up to the horizon of its prices."""

    def __init__(
        self,
        terrain: Terrain,
        blind: BlindFront,
        n_waves: int,
        focus: Focus | None,
        random: np.random.Generator,
    ) -> None:
        self.waves: list[ShiftingWave] = []
        self._terrain, self._blind, self._outlook = terrain, blind, Outlook(terrain)
        self._n_waves, self._focus, self._random = n_waves, focus, random
        self._age = 0
        self._pace = course.shifting_pace(terrain.size)

    def tasks(self, X: np.ndarray, F: np.ndarray, progress: float) -> list[Task]:
        """The work of one generation, to be done in any order and in any thread."""
        random = self._random
        self._age += 1
        while len(self.waves) < self._n_waves:
            self.waves.append(ShiftingWave(self._terrain, X[0], new_stream(random)))
        for band, wave in enumerate(self.waves):
            if not wave.legs:
                place = place_in(band, self._n_waves, _SKEW, random)
                plan = self._for_price if self._terrain.plant.counts_tardiness else self._for_cap
                self._plan(wave, *plan(wave, place, X, F), progress)
        return [partial(wave.advance, F) for wave in self.waves]

    def _for_cap(
        self, wave: ShiftingWave, place: float, X: np.ndarray, F: np.ndarray
    ) -> tuple[float, float, float]:
        """Put a wave at a place along the makespans. Returns its two caps, and no price."""
        random, low = self._random, max(F[0, 1], 1e-3 * self._terrain.duration)
        high = max(self._outlook.horizon(self._blind.F[-1, 1]), low)
        marks = np.log([low, min(max(_NEAR * self._blind.makespan, low), high), high])
        effort = np.append(0, np.cumsum(np.diff(marks) * [1, _FAR_SHARE]))
        cap = min(max(math.exp(np.interp(place * effort[-1], effort, marks)), low), high)
        change = self._outlook.last_change(cap)
        if change >= max(0.98 * cap, low) and random.random() < 0.8:
            cap = change
        slid = min(max(cap * (1 + random.choice([-_SLIDE, _SLIDE])), low), high)
        if (aim := self._focus_aim(F)) is not None:
            cap = slid = max(aim, low)
        self._refract(wave, cap, X, F)
        return cap, slid, 0.0

    def _for_price(
        self, wave: ShiftingWave, place: float, X: np.ndarray, F: np.ndarray
    ) -> tuple[float, float, float]:
        """Put a wave at a place along the tardiness. Returns its two caps, and a price."""
        terrain, aim = self._terrain, self._focus_aim(F)
        if aim is None:
            aim = F[0, 1] + place**2 * terrain.span(F)
        self._refract(wave, aim, X, F)
        cap = max(self._outlook.horizon(self._blind.makespan), wave.makespan)
        price = (
            slope_at(F, aim, True) or self._outlook.heat(cap) / terrain.weight / terrain.duration
        )
        price *= math.exp(0.5 * self._random.normal())
        return cap, cap, price * (0.1 if aim > F[-1, 1] else 20 if aim <= F[0, 1] else 1)

    def _focus_aim(self, F: np.ndarray) -> float | None:
        focus = self._focus
        if focus is None or self._random.random() >= focus.share:
            return None
        # The cheapest plan may lie beyond all found so far.
        is_open = focus.chosen_rule == "least-energy" and focus.deadline is None
        return focus.aim(F) * (self._random.uniform(1, 1.2) if is_open else 1)

    def _refract(self, wave: ShiftingWave, aim: float, X: np.ndarray, F: np.ndarray) -> None:
        random, blind = self._random, self._blind
        if random.random() < _FROM_BLIND:
            row = member_at(blind.F, aim * (1 - 0.15 * random.random() ** 2))
            wave.take_over(blind.with_waits(blind.X[row]))
        else:
            wave.take_over(X[member_near(F, aim, _BORROWING * aim, random)])

    def _plan(
        self, wave: ShiftingWave, cap: float, slid: float, price: float, progress: float
    ) -> None:
        """Cool from a random heat, then slide the cap."""
        pace, scale, prices = self._pace, self._outlook.heat(cap), (price, price)
        length = course.search_length(self._age, progress, _SPREADING, self._random)
        length = min(length, course.longest_search(self._terrain.size, pace))
        n_sliding = min(math.ceil(_FULL_SLIDE / pace.rounds), math.ceil(length / 4))
        n_quenching = 1 + n_sliding // 3
        n_cooling = max(length - n_sliding - n_quenching, 1)
        heat = starting_heat(self._random, _HOTTEST, _MILDEST)
        heat = min(heat, max(n_cooling * pace.rounds / _ROUNDS_TO_RECOVER, _COLDEST))
        cold = _COLDEST * scale
        wave.legs = [
            *course.legs((heat * scale, cold), (cap, cap), prices, n_cooling, pace),
            *course.legs((cold, cold / 1000), (cap, cap), prices, n_quenching, pace),
            *course.legs((cold / 2, cold / 8), (cap, slid), prices, n_sliding, pace),
        ]
