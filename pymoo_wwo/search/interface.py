"""What the controller asks of a set of kernels.

Throughout, `X` and `F` are the front so far, sorted by its second objective, and a *cap* is a
limit on that objective. An annealer or a minimiser owns its random stream and changes nothing
shared, so threads cannot change a result.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from pymoo_wwo.search.fronts import member_near
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.shop.decoding import Decoder

#: Applies a function to items in threads, and leaves out those that a time limit has no room for.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], list[Any]]

_LEAST_SPAN = 0.05  # of the fast end, so that there is room to search around a front of one point


class Acceptance(NamedTuple):
    """What decides whether an annealing move is accepted."""

    temperature: float  # in units of the first objective
    cap: float
    penalty: float  # for each unit by which the second objective passes the cap


class Stage(NamedTuple):
    """Rounds of annealing, in which the acceptance goes from `first` to `last`."""

    first: Acceptance
    last: Acceptance
    rounds: int  # each comes to every operation once or twice


class Scale(NamedTuple):
    """The sizes that matter near one point of the front. They make all parameters free of units."""

    temperature: float  # what a typical move changes in the first objective
    finest: float  # the same for the smallest moves
    penalty: float  # what one more unit of the second objective is worth there


class Found(NamedTuple):
    """The outcome of some search."""

    X: np.ndarray  # vectors that may improve the front
    n_moves: int


class Annealer(Protocol):
    """Anneals one schedule, `x`, for the least first objective under a cap."""

    x: np.ndarray

    def scale_at(self, F: np.ndarray, cap: float) -> Scale:
        """The scale for this schedule under a cap."""

    def run(self, stages: Sequence[Stage], F: np.ndarray) -> Found:
        """Go through the stages, and keep what the front does not cover."""


class Minimiser(Protocol):
    """Searches at full speed for the least second objective, whatever the first is.

    Attributes
    ----------
    best, value
        Its best vector so far, and what that achieves by the minimiser's own measure.
    stalled
        Its iterations since then; infinite once it has nothing more to do.
    """

    best: np.ndarray
    value: float
    stalled: float

    def run(self, progress: RunProgress) -> int:
        """Do one generation's work, and return how many moves that was."""


#: Makes a minimiser from a vector at full speed, the generations so far, and a random generator.
MinimiserKind = Callable[[np.ndarray, int, np.random.Generator], Minimiser]


class SearchSpace(ABC):
    """A shop as one set of kernels sees it.

    Attributes
    ----------
    size
        The number of operations.
    rounds
        Those that an annealer does in a generation: milliseconds of work, in all but huge shops.
    lower_bound
        No schedule's second objective is below this, by more than round-off.
    origin
        The value from which the second objective is counted.
    is_one_point
        Whether all schedules have the same first objective.
    """

    rounds: int
    lower_bound = origin = 0.0
    is_one_point = False

    def __init__(self, decoder: Decoder) -> None:
        self.decoder, self.size = decoder, len(decoder.tables.job)

    @abstractmethod
    def annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        """An annealer that starts from a copy of `x`."""

    @abstractmethod
    def at_pace(self, x: np.ndarray, pace: float) -> np.ndarray:
        """The same machines and orders with all operations at one pace: 0 fastest, 1 cheapest."""

    def minimisers(self) -> list[MinimiserKind]:
        """The searches for the fast end. The first is the main one."""
        return []

    def smoothers(self) -> list[MinimiserKind]:
        """The searches for the fast end that follow a single cooling, over their whole time."""
        return []

    def slack_searches(self) -> list[MinimiserKind]:
        """Those that go on below a second objective of 0, since there is slack to gain."""
        return []

    def starts(self, sample: np.ndarray, random: np.random.Generator) -> np.ndarray:
        """Vectors for the first generation, besides the `sample`."""
        return sample[:0]

    def constructed_front(
        self, X: np.ndarray, n_points: int, each: Mapper, random: np.random.Generator
    ) -> list[np.ndarray]:
        """About so many vectors from dispatching rules, for a large shop's first front."""
        return []

    def span(self, F: np.ndarray) -> float:
        """The front's range in the second objective, but some room even if it is one point."""
        return float(max(F[-1, 1] - F[0, 1], _LEAST_SPAN * (F[0, 1] - self.origin)))

    def width_at(self, F: np.ndarray, cap: float) -> float:
        """The unit of distance along the front near a cap."""
        return self.span(F)

    def cap_at(self, F: np.ndarray, place: float, random: np.random.Generator) -> float:
        """The cap at a place from 0 to 1 along the front. Past 1, it is one that binds nothing."""
        span = self.span(F)
        return float(2 * F[-1, 1] + span if place > 1 else F[0, 1] + place * span)

    def guide(
        self, X: np.ndarray, F: np.ndarray, cap: float, spread: float, random: np.random.Generator
    ) -> np.ndarray:
        """The vector that a search under a cap starts from."""
        return X[member_near(F, cap, spread, random)]
