"""Reads a front that is sorted by its second objective."""

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF

_SLOPE_WINDOW = 0.1  # of the front's span, to each side: wide enough to level out its steps
_NEAREST_WINDOW = 0.01  # of the span, at the very end of a steep front
_BORROWERS = 0.7  # This share of searches starts beside its cap, which spreads good sequences.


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
    window = _SLOPE_WINDOW * (seconds[-1] - seconds[0])
    if is_steep:
        window = _NEAREST_WINDOW * (seconds[-1] - seconds[0]) + (middle - seconds[0]) / 2
    ends = max(middle - window, seconds[0]), min(middle + window, seconds[-1])
    higher, lower = np.interp(ends, seconds, firsts)
    return float((higher - lower) / (ends[1] - ends[0])) if ends[1] > ends[0] else 0.0


def staircase(F: np.ndarray) -> np.ndarray:
    """The rows of any objective values that make up their front, in order."""
    order = np.lexsort(F.T)
    return order[np.append(True, np.diff(np.minimum.accumulate(F[order, 0])) < 0)]


def in_steps(F: np.ndarray, count: int) -> np.ndarray:
    """The same staircase, with so many further points on its level parts."""
    if not count:
        return F
    seconds = np.union1d(F[:, 1], np.linspace(F[0, 1], F[-1, 1], count))
    return np.column_stack([F[np.searchsorted(F[:, 1], seconds, "right") - 1, 0], seconds])
