"""The search where waiting can pay: first blind to prices, and then for the start times."""

from dataclasses import dataclass

import numpy as np

from pymoo_wwo.search.controller.controller import Controller
from pymoo_wwo.search.interface import Mapper
from pymoo_wwo.search.kernels.start_times.blind_front import BlindFront
from pymoo_wwo.search.progress import RunProgress


@dataclass(frozen=True)
class BlindShares:
    """How much of a run goes to the price-blind phase, whose moves are far cheaper."""

    with_prices: float = 0.2
    without_prices: float = 0.7  # Waiting then only saves idle energy and switching.
    while_racing: float = 0.8  # Only that phase can find a faster plan.
    # A site's cap binds where it makes the fast end this many times later than the blind one.
    binding: float = 1.1
    under_a_cap: float = 0.1
    turn: int = 10  # The phase whose time it is not works in one of this many generations.


_SHARES = BlindShares()


class TwoPhases:
    """One controller finds orders and speeds for the least energy, and feeds another's `front`."""

    def __init__(
        self,
        blind: Controller,
        front: BlindFront,
        start_times: Controller,
        is_priced: bool,
        is_capped: bool = False,
    ) -> None:
        self._blind, self.front, self._start_times = blind, front, start_times
        self._share = _SHARES.with_prices if is_priced else _SHARES.without_prices
        self._is_capped, self._age = is_capped, 0
        self._blind_until = 0.0

    @property
    def n_moves(self) -> int:
        """The moves tried so far."""
        return self._blind.n_moves + self._start_times.n_moves

    def starts(self, sample: np.ndarray) -> np.ndarray:
        """Those of the price-blind phase."""
        self.front.admit(sample)
        return self.front.admit(self._blind.starts(self.front.X))

    def advance(
        self, X: np.ndarray, F: np.ndarray, progress: RunProgress, each: Mapper
    ) -> np.ndarray:
        """As for one `Controller`."""
        front, blind, turn = self.front, self._blind, _SHARES.turn
        self._age += 1
        if progress.now < self._blind_until or self._age == 1:
            is_racing = blind.is_focused and blind.wants_faster(front.F)
            self._blind_until = max(self._share, _SHARES.while_racing * is_racing)
            if self._is_capped and F[0, 1] > _SHARES.binding * front.F[0, 1]:
                self._blind_until = _SHARES.under_a_cap
        is_early = progress.now < self._blind_until
        main = (
            progress.within(0, self._blind_until)
            if is_early
            else progress.within(self._blind_until, 1)
        )
        aside = main._replace(step=main.step * turn)
        found = [self._start_times.positions(X)]
        # The start times wait for the second generation, when a constructed front is in.
        if not is_early or self._age % turn == 2:
            found = [self._start_times.advance(X, F, aside if is_early else main, each)]
        if is_early or self._age == 1 or self._age % turn == 0:
            found.append(
                front.admit(blind.advance(front.X, front.F, main if is_early else aside, each))
            )
        return np.vstack(found)
