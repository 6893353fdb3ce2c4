"""Rounds objective values."""

import math

import numpy as np

from pymoo_wwo.support.compiled import routine


@routine
def settled(value: float) -> float:
    """Round to 12 significant digits, so that the order of a sum does not show in the result.

    pymoo's own algorithms compare objectives exactly, and would keep points apart otherwise.
    """
    if not 1e-290 < abs(value) < np.inf:
        return value
    digits = 11.0 - math.floor(math.log10(abs(value)))
    scale = 10.0 ** abs(digits)
    return np.rint(value * scale) / scale if digits >= 0 else np.rint(value / scale) * scale
