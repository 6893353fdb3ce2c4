"""CP-SAT counts in integers: finds the unit in which a shop's times, or weights, are whole."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF

_MOST_STEPS = 10**7  # in the largest value


class IntegerGrid(NamedTuple):
    """A unit, and whether the values that it was made for are whole multiples of it."""

    unit: float
    is_exact: bool

    def up(self, value: float) -> int:
        """In units, rounded up if it is off the grid."""
        return round(value / self.unit) if self.is_exact else math.ceil(value / self.unit)

    def down(self, value: float) -> int:
        """In units, rounded down, and within what the solver can count."""
        return math.floor(min(value / self.unit * (1 + ROUND_OFF), 2**62))


def find_grid(*arrays: np.ndarray) -> IntegerGrid:
    """The coarsest unit that divides all values, or else a fine one.

    Examples
    --------
    >>> round(1 / find_grid(1 / np.array([1.0, 1.3, 1.5, 1.8, 2.0])).unit)
    234
    """
    values = np.unique(abs(np.concatenate([array.ravel() for array in arrays])))
    largest, steps = float(values[-1]) or 1.0, 1
    for share in (values / largest).tolist():
        fraction = Fraction(share).limit_denominator(_MOST_STEPS)
        steps = math.lcm(steps, fraction.denominator)
        if steps > _MOST_STEPS or abs(fraction - share) > 2e-15:
            return IntegerGrid(largest / _MOST_STEPS, False)
    return IntegerGrid(largest / steps, True)
