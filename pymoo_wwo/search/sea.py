"""The search of `MODWWOPlus` on a plain shop: waves that each work on a band of the front."""

import math
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from pymoo_wwo.search import course
from pymoo_wwo.search.breeding import Breeder
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.fronts import member_near
from pymoo_wwo.search.network import build_network, makespan_bound
from pymoo_wwo.search.rules import MOST_WORK, by_rule
from pymoo_wwo.search.starts import at_paces, in_start_order, sped_up
from pymoo_wwo.search.threads import map_until
from pymoo_wwo.search.waves import LEGS_AT_A_TIME, AnnealingWave, TabuWave
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.support.stream import new_stream

# As shares of the front's span in makespan.
_OVERHANG = 0.02  # of the outer bands, which makes their waves try the very ends
_SLIDE = 0.02  # in one leg
_WAVERING = 0.02  # the spread of the caps around an aim that may still move

_SKEW = 1.3  # Bands are narrower towards the fast end, where the search is hardest.
_DECODED_OPERATIONS = 500_000  # in the finds of one wave and generation
_SLIDE_LEGS, _FOCUSED_SLIDE_LEGS = 8, 2

_MATURE = 40  # generations
_GROWTH = 0.04  # The hottest cooling lasts this many generations for each generation so far.
_LAST_SHARE, _LAST_GENERATIONS = 0.2, 10  # The shorter of the two is for settling.


class Mood(NamedTuple):
    """How the searches that start now go about it."""

    mildest: float  # the range of starting heats
    hottest: float
    sliding: float  # rounds in a slide's leg
    borrowing: float  # the spread of a guide's makespan around the cap, as a share of the span


# Searches start hot and brief. As the run goes on, some get milder, and the hot ones longer.
# At its end there is no time for new sequences, and mild ones make the most of those it has.
_YOUNG, _OLD = Mood(0.3, 1.2, 40, 0.15), Mood(course.MILDEST, course.HOTTEST, 150, 0.15)
_SETTLING = Mood(0.05, 0.15, 100, 0.06)


def mood_at(generation: int, progress: float) -> Mood:
    """The mood of a generation that starts when this share of the run is over."""
    left = 1 - progress
    if 0 < left < _LAST_SHARE and generation * left < _LAST_GENERATIONS * progress:
        return _SETTLING
    age = min(generation / _MATURE, 1.0)
    return Mood(*(young + age * (old - young) for young, old in zip(_YOUNG, _OLD, strict=True)))


class Sea:
    """Annealing waves for the bands, and a tabu wave for the fast end."""

    _ITERATIONS_PER_ROUND = 8  # of tabu search, for each round that an annealing wave does
    _POPULATION = 24  # of the breeder

    def __init__(
        self,
        decoder: Decoder,
        n_waves: int,
        threads: int | None,
        focus: Focus | None,
        random: np.random.Generator,
    ) -> None:
        self._shop, self._net = decoder.tables, build_network(decoder.tables)
        self._n_waves, self._threads, self._focus, self._random = n_waves, threads, focus, random
        n = len(self._net.job)
        # A leg is a few milliseconds of work, or more where handling the vectors would outweigh it.
        self._rounds = min(max(120_000 // n, min(500_000 // n, 50), 4), 500)
        self._most_finds = max(_DECODED_OPERATIONS // n, 6)
        self._waves: list[AnnealingWave] = []
        self._bound = makespan_bound(self._net) * (1 + ROUND_OFF)
        self._breeder = Breeder(self._shop, self._net, self._POPULATION, random)
        self.n_moves = 0

    def starts(self, sample: np.ndarray) -> np.ndarray:
        """The rule's schedules, and the sample's sequences at even paces, which span the front."""
        rows = np.linspace(0, len(sample) - 1, 15).round().astype(int)
        paced = at_paces(self._net, sample[rows], np.arange(15) // 3 / 4)
        return np.vstack([self._by_most_work(), paced])

    def advance(
        self, X: np.ndarray, F: np.ndarray, generation: int, deadline: float, progress: float
    ) -> np.ndarray:
        """Search on from the front `X`, `F`. Returns the waves' positions, and then their finds."""
        if not self._waves:
            self._launch(X)
        self._mood = mood_at(generation, progress)
        self._tabu_wave.keep_up(self._net, X[0], F[0, 1])
        racers: list[Any] = [self._tabu_wave]
        waves = self._waves
        if self._is_racing(F) and not self._is_at_bound(F):
            racers, waves = [*self._breeder.brood(), *racers], waves[:2]
        for band, wave in enumerate(waves):
            if wave.legs:
                continue
            if self._is_racing(F) and band % 2:
                self._hold(wave, X, F)
            else:
                cap = self._cap_in(band, F)
                self._refract(wave, cap, X, F)
                self._propagate(wave, cap, F, generation)
        return self._break([*racers, *waves], F, deadline)

    def _by_most_work(self) -> np.ndarray:
        gears = np.zeros_like(self._net.top_gear)
        return np.array([by_rule(self._net, gears, rule).x for rule in MOST_WORK])

    def _launch(self, X: np.ndarray) -> None:
        streams = (new_stream(self._random) for _ in range(self._n_waves))
        self._waves = [AnnealingWave(X[0].copy(), stream) for stream in streams]
        self._tabu_wave = self._new_tabu_wave(X[0])

    def _new_tabu_wave(self, x: np.ndarray) -> TabuWave:
        start = sped_up(self._shop, self._net, x)
        rounds = LEGS_AT_A_TIME * self._rounds
        iterations = self._ITERATIONS_PER_ROUND * rounds
        return TabuWave(self._shop, self._net, start, iterations, rounds, new_stream(self._random))

    def _is_racing(self, F: np.ndarray) -> bool:
        """Whether the wanted plan is the fastest so far, and a faster one would be better."""
        focus = self._focus
        if focus is None or focus.is_for_speed:
            return focus is not None
        is_late = focus.deadline is not None and focus.deadline * (1 + ROUND_OFF) < F[0, 1]
        return is_late or (focus.chosen_rule == "fastest" and F[0, 0] <= focus.budget)

    def _is_at_bound(self, F: np.ndarray) -> bool:
        return bool(F[0, 1] <= self._bound)

    def _cap_in(self, band: int, F: np.ndarray) -> float:
        """A random makespan in a band. The bands divide the front, or gather at the focus."""
        focus, random = self._focus, self._random
        # A few waves keep to their bands, for sequences that the others can borrow.
        if focus and (band % 5 or self._is_racing(F)):
            spread = _WAVERING * self._span(F) * focus.needs_front
            return max(focus.aim(F) + spread * random.normal(), F[0, 1])
        place = ((band + random.random()) / len(self._waves)) ** _SKEW
        place = place * (1 + 2 * _OVERHANG) - _OVERHANG
        return 2 * F[-1, 1] if place > 1 else F[0, 1] + max(place, 0) * self._span(F)

    def _hold(self, wave: AnnealingWave, X: np.ndarray, F: np.ndarray) -> None:
        """Plan a search for less energy at exactly the least makespan."""
        wave.x = in_start_order(self._shop, X[0])
        wave.legs = course.holding(self._net, F, F[0, 1], LEGS_AT_A_TIME * self._rounds)

    def _refract(self, wave: AnnealingWave, cap: float, X: np.ndarray, F: np.ndarray) -> None:
        """Take over the archive member at the cap, or one beside it for its other sequence."""
        row = member_near(F, cap, self._mood.borrowing * self._span(F), self._random)
        wave.x = in_start_order(self._shop, X[row])

    def _propagate(self, wave: AnnealingWave, cap: float, F: np.ndarray, generation: int) -> None:
        """Plan a wave's next search. The hotter it starts, the further the wave travels."""
        (mildest, hottest, rounds, _), span = self._mood, self._span(F)
        heat = course.starting_heat(self._random, hottest, mildest)
        n_legs = LEGS_AT_A_TIME * max(round(_GROWTH * generation * heat / course.HOTTEST), 1)
        scale = course.scale_at(self._net, F, cap)
        wave.legs = course.cooling(scale, heat, cap, n_legs, n_legs * self._rounds)

        step = _SLIDE * span
        offsets = step * np.arange(1 + (_FOCUSED_SLIDE_LEGS if self._focus else _SLIDE_LEGS))
        for caps in (min(cap, F[0, 1] + span) + side * offsets for side in (-1, 1)):
            on_front = (caps > F[0, 1] - step) & (caps < F[0, 1] + span + step)
            wave.slides.append(course.sliding(scale, caps[on_front].tolist(), int(rounds)))

    def _break(self, waves: list[Any], F: np.ndarray, deadline: float) -> np.ndarray:
        """Carry these searches on, or as many as a time limit leaves room for."""

        def advance(wave: Any) -> list[np.ndarray]:
            finds = wave.advance(self._net, F)
            return list(finds[:: max(math.ceil(len(finds) / self._most_finds), 1)])

        before = sum(wave.n_moves for wave in waves)
        finds = map_until(advance, waves, self._threads, deadline)
        self.n_moves += sum(wave.n_moves for wave in waves) - before
        return np.array([*(wave.x for wave in self._waves), *chain(*finds)])

    def _span(self, F: np.ndarray) -> float:
        """The front's range in makespan, but some room even if it is a single point."""
        fastest, slowest = F[0, 1], F[-1, 1]
        return float(max(slowest - fastest, 0.05 * (fastest - self._net.release.min())))
