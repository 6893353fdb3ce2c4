"""What `MODWWOPlus` needs of a search, and which search suits a shop."""

from typing import Protocol

import numpy as np

from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.ocean import Ocean
from pymoo_wwo.search.plant.sea import PlantSea
from pymoo_wwo.search.rules import LARGE
from pymoo_wwo.search.sea import Sea
from pymoo_wwo.shop.decoding import Decoder


class AnySea(Protocol):
    """The waves of one run. It can be pickled, and draws from `random` alone."""

    n_moves: int

    def __init__(
        self,
        decoder: Decoder,
        n_waves: int,
        threads: int | None,
        focus: Focus | None,
        random: np.random.Generator,
    ) -> None: ...

    def starts(self, sample: np.ndarray) -> np.ndarray:
        """Further initial vectors."""

    def advance(
        self, X: np.ndarray, F: np.ndarray, generation: int, deadline: float, progress: float
    ) -> np.ndarray:
        """Search for one generation. Returns the positions of `n_waves` waves, then their finds.

        Parameters
        ----------
        X, F
            The front so far, sorted by its second objective.
        generation
            Counted from 2, since the initial vectors are the first.
        deadline
            The clock time at which to stop; infinite if there is none.
        progress
            The share of the run that is over, as the termination sees it. It passes 1 in a run
            that is driven on, and may stay at 0.
        """


def sea_without_waiting(decoder: Decoder) -> type[AnySea]:
    """The kind of search for a shop whose vectors have no waits."""
    if decoder.plant is None:
        return Ocean if len(decoder.tables.job) > LARGE else Sea
    return PlantSea
