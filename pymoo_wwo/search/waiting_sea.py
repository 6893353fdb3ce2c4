"""The search of `MODWWOPlus` where waiting can pay."""

import numpy as np

from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.plant.blind_front import BlindFront
from pymoo_wwo.search.plant.sea import plant_of, run_tasks
from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.search.plant.waiting_bands import WaitingBands
from pymoo_wwo.search.rules import LARGE
from pymoo_wwo.search.seas import AnySea, sea_without_waiting
from pymoo_wwo.shop.decoding import Decoder

# The price-blind search has the first share of a run, or some generations if its length is unknown.
_BLIND_SHARE = {True: 0.2, False: 0.7}  # with prices, and without
_BLIND_GENERATIONS = 20
_TURN = 10  # The search whose time it is not works in one of this many generations.


def sea_for(decoder: Decoder) -> type[AnySea]:
    """The kind of search for a shop."""
    return WaitingSea if decoder.tables.last_tick else sea_without_waiting(decoder)


class WaitingSea:
    """A price-blind search finds orders and speeds, and then waves choose the starts."""

    def __init__(
        self,
        decoder: Decoder,
        n_waves: int,
        threads: int | None,
        focus: Focus | None,
        random: np.random.Generator,
    ) -> None:
        plant, blind = plant_of(decoder), decoder.blind()
        # A budget in money says nothing about the blind front.
        blind_focus = None if plant.is_priced and focus and focus.budget is not None else focus
        self._sea = sea_without_waiting(blind)(blind, n_waves, threads, blind_focus, random)
        self._blind, self._blind_generation = BlindFront(blind), 1
        self._bands = WaitingBands(Terrain(plant), self._blind, n_waves, focus, random)
        self._blind_share, self._threads = _BLIND_SHARE[plant.is_priced], threads
        # In a large shop, starts are not worth choosing before the blind survey is in.
        self._first_turn = 3 if len(plant.operation) > LARGE else 2
        self.n_moves = 0

    def starts(self, sample: np.ndarray) -> np.ndarray:
        """Those of the price-blind search."""
        blind = self._blind
        blind.admit(sample)
        return blind.admit(self._sea.starts(blind.without_waits(sample)))

    def advance(
        self, X: np.ndarray, F: np.ndarray, generation: int, deadline: float, progress: float
    ) -> np.ndarray:
        """Search on from the front `X`, `F`. Returns the waves' positions, and then their finds."""
        blind, share, finds = self._blind, self._blind_share, []
        is_early = progress < share if progress > 0 else generation < _BLIND_GENERATIONS
        if not is_early or generation % _TURN == self._first_turn:
            tasks = self._bands.tasks(X, F, max(progress - share, 0) / (1 - share))
            finds = run_tasks(tasks, self._threads, deadline)
        if is_early or generation == 2 or generation % _TURN == 0:
            self._blind_generation += 1
            done = min(progress / share, 0.99)
            orders = self._sea.advance(blind.X, blind.F, self._blind_generation, deadline, done)
            finds.append(blind.admit(orders))
        waves = self._bands.waves
        self.n_moves = self._sea.n_moves + sum(wave.n_moves for wave in waves)
        return np.vstack([*(wave.x for wave in waves), *filter(len, finds)])
