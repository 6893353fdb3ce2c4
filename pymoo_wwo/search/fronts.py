"""Reads a front that is sorted by its second objective."""

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF

_SLOPE_WINDOW = 0.1  # of the front's span, to each side
_BORROWERS = 0.7  # the share of waves that look beside their aim


def member_at(F: np.ndarray, aim: float) -> int:
    """The last member within an aim, or else the first."""
    return max(int(np.searchsorted(F[:, 1], aim * (1 + ROUND_OFF), "right")) - 1, 0)


def member_near(F: np.ndarray, aim: float, spread: float, random: np.random.Generator) -> int:
    """The member at an aim, or one some way beside it for its other sequence."""
    return member_at(F, aim + (random.random() < _BORROWERS) * random.normal() * spread)


def slope_at(F: np.ndarray, second: float, is_steep: bool = False) -> float:
    """What one more unit of the second objective saves. A steep front is read more closely."""
    firsts, seconds = F.T
    middle = min(max(second, seconds[0]), seconds[-1])
    reach = _SLOPE_WINDOW * (seconds[-1] - seconds[0])
    if is_steep:
        reach = 0.1 * reach + 0.5 * (middle - seconds[0])
    ends = max(middle - reach, seconds[0]), min(middle + reach, seconds[-1])
    higher, lower = np.interp(ends, seconds, firsts)
    return float((higher - lower) / (ends[1] - ends[0])) if ends[1] > ends[0] else 0.0


def staircase(F: np.ndarray) -> np.ndarray:
    """The rows of any objective values that make up their front, in order."""
    order = np.lexsort(F.T)
    return order[np.append(True, np.diff(np.minimum.accumulate(F[order, 0])) < 0)]
