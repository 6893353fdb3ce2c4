"""Mode dominance: no good schedule needs a mode if another is as fast and as cheap."""

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF


def non_dominated_modes(
    group: np.ndarray, duration: np.ndarray, cost: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Sort modes, and mark those that cost less than every faster one of their group.

    A saving within round-off is none, and of equal modes the first one counts.

    Parameters
    ----------
    group, duration, cost
        By mode. A group is the modes that can stand in for each other, such as those of one
        operation on one machine.

    Returns
    -------
    order
        The modes by group, then by duration, then by cost.
    is_non_dominated
        For each mode *in that order*. It is true for the first of each group.

    Examples
    --------
    >>> non_dominated_modes(np.array([0, 0, 0, 1]), np.array([3, 1, 2, 9]), np.array([4, 5, 6, 9]))
    (array([1, 2, 0, 3]), array([ True, False,  True,  True]))
    """
    order = np.lexsort((cost, duration, group))
    group, cost = group[order], cost[order]
    cheapest = _running_minimum(group, cost)[:-1]
    is_non_dominated = np.ones(len(order), bool)
    is_non_dominated[1:] = (group[1:] != group[:-1]) | (
        cost[1:] < cheapest - ROUND_OFF * abs(cheapest)
    )
    return order, is_non_dominated


def _running_minimum(group: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The least value so far in each sorted group. Each pass looks twice as far back."""
    least, distance = values.copy(), 1
    while (is_same := group[distance:] == group[:-distance]).any():
        np.minimum(least[distance:], least[:-distance], out=least[distance:], where=is_same)
        distance *= 2
    return least
