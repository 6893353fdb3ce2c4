"""One annealing run: how long it takes, and its temperature, cap and penalty along the way."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Scale, Stage
from pymoo_wwo.search.progress import RunProgress, next_position
from pymoo_wwo.search.strategies.parameters import Cooling
from pymoo_wwo.support.stream import log_uniform

_LENGTH_SPREAD = 0.5, 1.5  # Runs differ in length, so that the waves do not all finish at once.
_LAST_RUN = 2.5  # With less than this many runs' time left, one run takes all of it.

# However mild a run starts, its cooling and its slide end below these shares of that temperature.
_MOST_SETTLED, _MOST_SLID = 1 / 2, 1 / 6
_TIGHTENED = 1 / 3  # the power of the tightening that is reached before the slide


class Caps(NamedTuple):
    """A run cools under the first cap, and slides from the second to the third."""

    cooling: float
    slide_from: float
    slide_to: float

    @classmethod
    def exactly(cls, cap: float) -> "Caps":
        """Those of a run that has to end within one cap."""
        return cls(cap, cap, cap)


@dataclass
class AnnealingRun:
    """A wave's way through a cooling schedule.

    Attributes
    ----------
    start, strictness
        Drawn from the schedule's ranges.
    length
        In generations. If the run is fitted to end at the progress `until`, this is an estimate.
    position
        The share of the run that is done.
    """

    cooling: Cooling
    caps: Caps
    start: float
    strictness: float
    length: float
    until: float | None = None
    n_done: int = 0
    position: float = 0.0
    is_sliding: bool = False

    @classmethod
    def drawn(
        cls, cooling: Cooling, caps: Caps, age: float, most: float, random: np.random.Generator
    ) -> "AnnealingRun":
        """A run after `age` generations. So many generations, `most`, make one `most_rounds`."""
        run, rule = cls.at_once(cooling, caps, random), cooling.length
        length = rule.growth * age * random.uniform(*_LENGTH_SPREAD)
        length *= run.start / cooling.start[1] if rule.by_temperature else 1
        run.length = max(float(np.rint(min(length, rule.most_rounds * most))), rule.least)
        return run

    @classmethod
    def at_once(cls, cooling: Cooling, caps: Caps, random: np.random.Generator) -> "AnnealingRun":
        """A run of one generation."""
        start, strictness = (log_uniform(random, *r) for r in (cooling.start, cooling.strictness))
        return cls(cooling, caps, start, strictness, length=1)

    def fit(self, progress: RunProgress, mark: float) -> None:
        """End at a mark of the progress, if there is no time for another run before it."""
        if progress.generations_until(mark) < _LAST_RUN * self.length:
            self.until = mark

    @property
    def is_over(self) -> bool:
        return self.position >= 1

    def next_stages(self, scale: Scale, progress: RunProgress, rounds: int) -> list[Stage]:
        """Move on by a generation of so many rounds, and return its part of the schedule."""
        if self.until is not None:
            self.length = self.n_done + progress.generations_until(self.until)
        first, left = self.position, self.length - self.n_done
        self.position = last = next_position(first, left)
        self.n_done += 1
        stages = []
        for index, (begin, end, start, stop) in enumerate(self._segments(scale, rounds)):
            low, high = max(first, begin), min(last, end)
            if low < high:
                a, b = (_between(start, stop, (at - begin) / (end - begin)) for at in (low, high))
                stages.append(Stage(a, b, max(round(rounds * (high - low) / (last - first)), 1)))
                self.is_sliding = index == 2
        return stages

    def _segments(
        self, scale: Scale, rounds: int
    ) -> list[tuple[float, float, Acceptance, Acceptance]]:
        """The cooling, the quench and the slide: their positions, and the acceptance at each."""
        cooling, slide, (cap, slide_from, slide_to) = self.cooling, self.cooling.slide, self.caps
        sliding = 1 - min(slide.share, slide.most_rounds / (self.length * rounds))
        quenching = sliding * (1 - cooling.quench)
        affordable = (sliding * self.length * rounds / cooling.recovery) ** cooling.recovery_power
        start = min(self.start, max(affordable, cooling.coolest))
        settled = min(cooling.settled, _MOST_SETTLED * start)
        warm, cold = np.minimum(slide.temperatures, [_MOST_SETTLED * start, _MOST_SLID * start])

        penalty = self.strictness * scale.penalty
        tightening = cooling.tightening if cap == slide_from == slide_to else 1.0
        tightened = penalty * tightening**_TIGHTENED
        hot = _acceptance(start * scale.temperature, cap, penalty)
        cool = _acceptance(settled * scale.temperature, cap, tightened)
        frozen = _acceptance(min(cooling.frozen, settled) * scale.finest, cap, tightened)
        slide_start = _acceptance(warm * scale.finest, slide_from, tightened)
        slide_end = _acceptance(cold * scale.finest, slide_to, penalty * tightening)
        return [
            (0.0, quenching, hot, cool),
            (quenching, sliding, cool, frozen),
            (sliding, 1.0, slide_start, slide_end),
        ]


def slide_stage(cooling: Cooling, scale: Scale, caps: tuple[float, float], rounds: int) -> Stage:
    """A slide from one cap to another, apart from any run."""
    pairs = zip(cooling.slide.temperatures, caps, strict=True)
    first, last = (_acceptance(t * scale.finest, cap, scale.penalty) for t, cap in pairs)
    return Stage(first, last, rounds)


def _acceptance(temperature: float, cap: float, penalty: float) -> Acceptance:
    """Of plain floats, since a kernel is compiled anew for any other type."""
    return Acceptance(float(temperature), float(cap), float(penalty))


def _between(first: Acceptance, last: Acceptance, share: float) -> Acceptance:
    return _acceptance(
        first.temperature * math.pow(last.temperature / first.temperature, share),
        first.cap + (last.cap - first.cap) * share,
        first.penalty * math.pow(last.penalty / first.penalty, share),
    )
