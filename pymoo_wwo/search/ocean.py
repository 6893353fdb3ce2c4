"""The search of `MODWWOPlus` on a large plain shop.

There, one slow cooling beats any number of quick ones. So the waves do not come and go as in a
`Sea`: each follows one course, which is timed to end with the run.
"""

from typing import Any

import numpy as np

from pymoo_wwo.search import course
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.fronts import member_at
from pymoo_wwo.search.renumbered import Renumbered
from pymoo_wwo.search.rules import survey
from pymoo_wwo.search.sea import Sea
from pymoo_wwo.search.seasons import Calendar, Stretch
from pymoo_wwo.search.starts import in_start_order, sped_up
from pymoo_wwo.search.waves import LEGS_AT_A_TIME, AnnealingWave, SmoothWave
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.support.stream import new_stream

_SURVEYED, _ROUGHLY_SURVEYED = 72, 16  # points, without a focus and with one
_STEPS = 150  # that the front is cut into, so that a slide's finds do not compete for one slot
_MOST_CACHED = 20_000  # operations whose arrays fit in a processor's cache
_MOST_CREEPING = 4000  # operations
_TIGHT = 1.02  # the fast end over its lower bound
_MOST_BRED = 2000  # operations; beyond, a tabu search is too slow to breed from

# As shares of a season.
_COOLING, _TIGHT_COOLING, _FOCUSED_COOLING = 0.65, 0.25, 0.85  # The rest is for sliding.
_SMOOTHING, _FOUNDING = (0.08, 0.92), (0.0, 0.4)  # before tabu searches, and before breeding
_HOLDING = 0.97

_STRIDE = 3  # how many times a band's rounds the fast end gets, or a focus

_FOCUSED_SLIDE, _OVERHANG = 0.01, 0.05  # of the front's span


class Ocean(Sea):
    """Dispatching for a first front, then a long cooling for each band and for the fast end."""

    _ITERATIONS_PER_ROUND, _POPULATION = 30, 8

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._calendar = Calendar(scouting=self._focus is not None and self._focus.needs_front)
        self._smooth_waves: list[SmoothWave] = []
        self._is_surveyed = False
        self._bands: list[tuple[float, float]] = []
        self._held, self._held_since = np.inf, 0.0

    def starts(self, sample: np.ndarray) -> np.ndarray:
        """Just the rule's schedules: the rest comes where a time limit can stop it."""
        return self._by_most_work()

    def advance(
        self, X: np.ndarray, F: np.ndarray, generation: int, deadline: float, progress: float
    ) -> np.ndarray:
        """Search on from the front `X`, `F`. Returns the waves' positions, and then their finds."""
        if not self._is_surveyed:
            self._is_surveyed = True
            n_points = _ROUGHLY_SURVEYED if self._focus else _SURVEYED
            found = survey(self._net, n_points, self._threads, deadline)
            return np.vstack([*[X[0]] * self._n_waves, *found])
        if not self._waves:
            self._launch(X)
        stretch = self._calendar.next_stretch(generation, progress)
        waves = self._racers(X, F, stretch) + self._annealers(X, F, stretch)
        if len(self._net.job) > _MOST_CACHED:
            waves = [
                Renumbered(w) if isinstance(w, AnnealingWave | SmoothWave) else w for w in waves
            ]
        return self._break(waves, _in_steps(F), deadline)

    def _launch(self, X: np.ndarray) -> None:
        super()._launch(X)
        self._tabu_waves = [self._tabu_wave, self._new_tabu_wave(X[0])]

    def _racers(self, X: np.ndarray, F: np.ndarray, stretch: Stretch) -> list[Any]:
        """The waves that work on the fast end in this stretch.

        Tabu search goes first, since it alone clears a few local jams at once, and last.
        """
        is_wanted = self._is_racing(F) and not stretch.scouting
        if self._focus and not (is_wanted or stretch.scouting):
            return []
        count = 2 if is_wanted and not self._is_at_bound(F) else 1
        breeds = count > 1 and len(self._net.job) <= _MOST_BRED
        first, last = _FOUNDING if breeds else _SMOOTHING
        last = min(last, 1 - stretch.length)  # The last generation slows what has slack.
        if first <= stretch.start < last - ROUND_OFF and not self._is_at_bound(F):
            count = self._POPULATION if breeds else count
            return self._smoothers(X[0], F[0, 1], count, stretch.within(first, last))
        self._breeder.founders += [wave.x for wave in self._smooth_waves]
        self._smooth_waves = []
        for wave in self._tabu_waves:
            wave.keep_up(self._net, X[0], F[0, 1])
        if breeds:
            return [*self._breeder.brood(), self._tabu_wave]
        return self._tabu_waves[:count]

    def _smoothers(self, x: np.ndarray, makespan: float, count: int, stretch: Stretch) -> list[Any]:
        if stretch.is_first or len(self._smooth_waves) != count:
            x = sped_up(self._shop, self._net, x)
            streams = (new_stream(self._random) for _ in range(count))
            self._smooth_waves = [SmoothWave(x.copy(), stream) for stream in streams]
        for wave in self._smooth_waves:
            wave.plan(self._net, makespan, stretch, _STRIDE * LEGS_AT_A_TIME * self._rounds)
        return list(self._smooth_waves)

    def _annealers(self, X: np.ndarray, F: np.ndarray, stretch: Stretch) -> list[Any]:
        """The waves that work on the energy in this stretch."""
        rounds, is_tight = LEGS_AT_A_TIME * self._rounds, F[0, 1] < _TIGHT * self._bound
        if self._focus is None or stretch.scouting:
            turn = _TIGHT_COOLING if is_tight and len(self._net.job) > _MOST_CREEPING else _COOLING
            # Once the waves slide, the bands stay put, or they would leave gaps between them.
            if stretch.is_first or stretch.end <= turn:
                self._bands = [self._band(band, F) for band in range(self._n_waves)]
            slides = self._bands
        elif self._focus.is_for_speed:
            return self._holders(X, F, stretch, _STRIDE * rounds)
        else:
            # Annealing ends a little off its cap, so both waves slide across the aim.
            aim = self._aim(self._focus, F)
            reach = _FOCUSED_SLIDE * self._span(F) * (1 if self._focus.needs_front else 0.1)
            slides = [(aim, aim - reach), (aim - reach, aim + reach / 2)]
            turn, rounds = _FOCUSED_COOLING, _STRIDE * rounds
        heat = course.affordable_heat(rounds / stretch.length, is_tight)
        for wave, slide in zip(self._waves, slides, strict=False):
            if stretch.is_first:
                wave.x = in_start_order(self._shop, X[member_at(F, slide[0])])
            scale = course.scale_at(self._net, F, slide[0])
            wave.legs = course.timed(scale, heat, slide, turn, stretch, rounds)
        return self._waves[: len(slides)]

    def _holders(self, X: np.ndarray, F: np.ndarray, stretch: Stretch, rounds: int) -> list[Any]:
        """Waves that cool strictly within the least makespan, once that is as good as final."""
        if not self._is_at_bound(F) and stretch.end <= _HOLDING:
            return []
        waves = self._waves[:2]
        if stretch.is_first or F[0, 1] < self._held:
            self._held, self._held_since = F[0, 1], min(stretch.start, 1 - stretch.length)
            for wave in waves:
                wave.x = in_start_order(self._shop, X[0])
        marks = stretch.within(self._held_since, 1)
        for wave in waves:
            wave.legs = course.holding(self._net, F, self._held, rounds, (marks.start, marks.end))
        return waves

    def _aim(self, focus: Focus, F: np.ndarray) -> float:
        """The cap for the wanted plan. Unlike the front's own points, it may lie beyond an end."""
        aim = focus.aim(F)
        if aim >= F[-1, 1]:
            aim = F[-1, 1] + _OVERHANG * self._span(F)
        elif focus.budget is not None and focus.chosen_rule == "fastest":
            aim = np.interp(-focus.budget, -F[:, 0], F[:, 1])
        return float(min(aim, focus.deadline or np.inf))

    def _band(self, band: int, F: np.ndarray) -> tuple[float, float]:
        """Where a band's wave starts and ends, on the front as it stands.

        Sliding to the slow side does better, but a schedule only creeps after a rising cap, and
        in the largest shops it would not arrive. The last wave has to find the slow end first.
        """
        fast, slow = (F[0, 1] + self._span(F) * (band + i) / self._n_waves for i in (0, 1))
        if band == self._n_waves - 1:
            return slow + _OVERHANG * self._span(F), fast
        return (fast, slow) if len(self._net.job) <= _MOST_CREEPING else (slow, fast)


def _in_steps(F: np.ndarray) -> np.ndarray:
    """The same staircase, with further points on its level parts."""
    makespans = np.union1d(F[:, 1], np.linspace(F[0, 1], F[-1, 1], _STEPS))
    return np.column_stack([F[np.searchsorted(F[:, 1], makespans, "right") - 1, 0], makespans])
