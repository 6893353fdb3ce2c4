"""What the prices ahead mean for a search: how far to look, and how much a move can change."""

import numpy as np

from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import PRICE

LONGEST = 2.5  # A front reaches at least this multiple of the makespan without waiting,
_PRICES_AHEAD = 200  # and at least this many prices further.
_PAST_THE_PRICES = 1.3  # Where the prices end sooner, this multiple leaves room to slow down.
_OF_THE_MEAN = 0.2  # of an operation's bill is at stake in a move even at a flat price


class PriceStatistics:
    """The series of a plant's first objective. For energy it is flat."""

    def __init__(self, data: SearchData) -> None:
        plant = data.plant
        function = plant.functions.function[PRICE]
        first, last = plant.functions.bucket[
            function["first_bucket"] + np.array([0, function["n_buckets"]])
        ]
        pieces = plant.functions.piece[first : last + 1]
        self._times, self._prices = pieces["x"].copy(), pieces["slope"].copy()
        self._period, self._duration = float(function["period"]), data.duration
        least = np.minimum.reduceat(plant.mode["energy"][:-1], plant.operation["first_mode"])
        self._energy = float(least.mean() + plant.resource["idle_power"].mean() * data.duration)

    def horizon(self, makespan: float) -> float:
        """How late it is worth finishing, for a shop that takes this long without waiting."""
        makespan, times = max(makespan, self._duration), self._times
        ahead = times[min(int(np.searchsorted(times, makespan)) + _PRICES_AHEAD, len(times) - 1)]
        if self._period:
            return float(max(LONGEST * makespan, makespan + self._period, ahead))
        return float(
            min(max(LONGEST * makespan, ahead), max(times[-1], _PAST_THE_PRICES * makespan))
        )

    def last_change(self, time: float) -> float:
        """When the price last changed, up to a time."""
        return float(self._times[np.searchsorted(self._times, time * (1 + ROUND_OFF), "right") - 1])

    def temperature(self, cap: float) -> float:
        """What it changes to move an average operation within a cap."""
        prices = self._prices[: np.searchsorted(self._times, cap) + 1]
        return float(self._energy * self._at_stake(prices)) or 1.0

    @staticmethod
    def _at_stake(prices: np.ndarray) -> float:
        return float(prices.std() + _OF_THE_MEAN * abs(prices).mean())
