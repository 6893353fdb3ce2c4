"""The scale of temperatures and penalties under deadlines, from what time is worth."""

import numpy as np

from pymoo_wwo.search.interface import Scale

_PENALTY = 0.8  # of the price of time. A little less lets a search pass through late schedules.
_MOST_SHARERS = 10  # With more machines at work than this, each bears less of that price.


def deadline_scale(
    price: float, work: float, busy_time: float, size: int, finest: float = np.inf
) -> Scale:
    """The scale where one more unit of time for the whole shop would save this `price`.

    The shop has `size` operations, which take the time `work` in all and `busy_time` side by side.
    The temperature is what the time of an average one is worth.
    """
    sharers = max(work / busy_time / _MOST_SHARERS, 1.0)
    temperature = price * busy_time / size
    return Scale(temperature, min(temperature, finest), _PENALTY * price / sharers)
