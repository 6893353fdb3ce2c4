"""Sums over stretches of time, from which follow their unions, overlaps and gaps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

_DIGITS = 10  # Times that agree in so many digits of the latest one are the same moment.
_SLACK = 1e-9  # Thirds of a person must add up to a whole one.


class Weighted(NamedTuple):
    """Stretches of time that each count for `weight`, which may be negative."""

    start: ArrayLike
    end: ArrayLike
    weight: ArrayLike = 1.0


def spans_reaching(least: float, *groups: Weighted) -> np.ndarray:
    """Rows of start and end, in order, in which the weights add up to at least a positive amount.

    Examples
    --------
    >>> spans_reaching(1, Weighted([0, 4], [4, 9]), Weighted([2], [3], -1)).tolist()
    [[0.0, 2.0], [3.0, 9.0]]
    """
    columns = (np.atleast_1d(*np.broadcast_arrays(*group)) for group in groups)
    start, end, weight = np.hstack([np.empty((3, 0)), *map(np.array, columns)])
    moments = np.append(start, end)
    rounded = np.round(moments / (np.abs(moments).max(initial=0) or 1), _DIGITS)
    _, firsts, numbers = np.unique(rounded, return_index=True, return_inverse=True)
    total = np.cumsum(np.bincount(numbers, np.append(weight, -weight)))
    changes = np.flatnonzero(np.diff(total >= least - _SLACK, prepend=False))
    return moments[firsts][changes].reshape(-1, 2)
