"""The parameters that the controller follows.

Temperatures are multiples of a space's `Scale`, and distances along the front are shares of its
width there. So no number depends on a shop's units.
"""

import math
from dataclasses import dataclass

from pymoo_wwo.search.progress import RunProgress

Range = tuple[float, float]

#: Above so many operations, one slow cooling from a constructed front beats many quick ones.
LARGE = 500

#: A `Cooling.strictness` under which no move passes the cap.
STRICT = 1e9, 1e9


@dataclass(frozen=True)
class Targets:
    """How the waves divide the front into intervals, and draw a cap from each.

    Attributes
    ----------
    skew
        Above 1, intervals are narrower towards the fast end, where the search is hardest.
    overhangs
        The shares of the first and of the last interval that lie beyond the front. A draw there
        aims at that very end.
    borrowing
        How far beside its cap a wave looks for a schedule to start from.
    holding
        The share of searches at the fast end that keep strictly within it.
    tail_turn
        The slower half of the intervals works in one of this many generations.
    is_tiled
        Instead of drawing a cap, each wave cools at one end of its interval, and slides to the
        other. Its caps follow the front until it slides.
    slides_to_slow
        The direction of those slides.
    """

    skew: float = 1.0
    overhangs: Range = 0.45, 0.45
    borrowing: float = 0.0
    holding: float = 0.0
    tail_turn: int = 1
    is_tiled: bool = False
    slides_to_slow: bool = True


@dataclass(frozen=True)
class RunLength:
    """How many generations an annealing run takes. One long run beats many short ones.

    Attributes
    ----------
    growth
        Generations for each one so far, so that the front is good whenever the search is stopped.
        With infinite growth, one run takes all the time.
    least
        The fewest generations.
    by_temperature
        Whether a milder run is shorter in proportion.
    most_rounds
        In multiples of the squared number of operations. A tiny shop gains more from many runs.
    """

    growth: float
    least: int = 1
    by_temperature: bool = False
    most_rounds: float = math.inf


@dataclass(frozen=True)
class Slide:
    """The end of a run moves its cap at a low temperature, which fills in the front.

    Attributes
    ----------
    temperatures
        From and to: just warm enough to change speeds.
    share, most_rounds
        The part of a run that it takes, and the most rounds that are of use.
    width
        How far it goes, to a random side.
    """

    temperatures: Range = 0.04, 0.012
    share: float = 0.0
    most_rounds: float = math.inf
    width: float = 0.0


@dataclass(frozen=True)
class Scan:
    """After a run, short slides go step by step to each side, while they improve the front.

    Attributes
    ----------
    steps, focused_steps
        The most to one side, without a focus and with one.
    width, rounds
        Of one step.
    """

    steps: int
    focused_steps: int
    width: float
    rounds: int


@dataclass(frozen=True)
class Cooling:
    """A cooling schedule: a long geometric cooling, then a quench, then a slide.

    Attributes
    ----------
    start
        The range of the first temperature. The hotter it is, the further a wave travels.
    settled, frozen
        The temperatures after the cooling, when the order has set, and after the quench.
    quench
        The share of the rounds before the slide that the quench takes.
    recovery, recovery_power
        It takes so many rounds to repair what a temperature of 1 destroys. A run that has fewer
        starts colder, by their ratio to this power, but not below `coolest`.
    strictness
        The range of a factor on the penalty for passing the cap.
    tightening
        The factor by which that penalty grows along a run whose cap has to be met exactly.
    """

    start: Range
    length: RunLength
    settled: float
    frozen: float
    quench: float = 0.0
    slide: Slide = Slide()
    scan: Scan | None = None
    recovery: float = 1.0
    recovery_power: float = 1.0
    coolest: float = 0.03
    strictness: Range = 1.0, 1.0
    tightening: float = 1.0

    @property
    def is_strict(self) -> bool:
        """Whether no move passes the cap."""
        return self.strictness == STRICT


@dataclass(frozen=True)
class Phase:
    """The start or the end of a search, with a cooling and a borrowing of its own.

    It lasts a `share` of the search or so many `generations`, whichever is shorter.
    """

    cooling: Cooling
    share: float = 1.0
    generations: float = math.inf
    borrowing: float | None = None

    def share_at(self, progress: RunProgress) -> float:
        """The share of the search that it takes at the present pace."""
        return min(self.share, self.generations * progress.step)


@dataclass(frozen=True)
class FastEndEffort:
    """The minimisers that look for the least second objective.

    Attributes
    ----------
    searches
        How many of each kind run side by side.
    patience, most_patience
        A search ends after so many iterations without a gain: for each operation, and at most.
    population
        So many results are kept, and a new search starts between two of them. With 1, it starts
        from the front's fast end.
    smoothing
        From and to which share of the search a space's smoothers work instead.
    waves
        How many annealing waves work meanwhile; None for all.
    """

    searches: int
    patience: float = math.inf
    most_patience: float = math.inf
    population: int = 1
    smoothing: Range | None = None
    waves: int | None = None


@dataclass(frozen=True)
class Strategy:
    """All that the controller needs to know of a kind of shop.

    Attributes
    ----------
    cooling, hold
        For most runs, and for those that save energy strictly within the fast end.
    fast_end, racing
        Usually, and while a faster plan is all that counts.
    racing_until
        The share of the search after which the time goes to saving energy instead.
    early, final
        Runs that start before the final phase are fitted to end when it begins.
    tight
        The cooling where the fast end is near its lower bound, which leaves little to reorder.
    constructed_points
        The second generation constructs a front of so many points from dispatching rules.
    least_points
        Candidates compete for a place by the gap of the front that they fall in. So a front with
        fewer points is cut into this many steps.
    focused
        The strategy under a focus, if it is another.
    scouting
        The share of the search for the whole front, where a focus needs that to find its aim.
    """

    targets: Targets
    cooling: Cooling
    hold: Cooling
    fast_end: FastEndEffort
    racing: FastEndEffort
    racing_until: float = 0.9
    early: Phase | None = None
    final: Phase | None = None
    tight: Cooling | None = None
    constructed_points: int = 0
    least_points: int = 0
    focused: "Strategy | None" = None
    scouting: float = 0.0
