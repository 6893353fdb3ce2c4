"""What a page is made from."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pymoo_wwo.plotting.fronts import Bound
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.shop.schedule import Schedule


class TextTable(NamedTuple):
    """A table of text that the page shows under the charts, with a `note` below it."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""


class Shown(NamedTuple):
    """What a page shows of a front."""

    problem: EnergyJobShop
    schedule: Callable[[int], Schedule]  # at a position
    F: np.ndarray
    listed: list[int]  # the positions whose schedules are in the page, if there is room
    chosen: int  # the position at which it opens
    remarks: Callable[[int, Schedule], list[str]]  # on the schedule at a position
    deadline: float | None = None  # the cap on the second objective
    bound: Bound | None = None  # (caps, values), as `plot_fronts` takes it
    tables: Callable[[int, Schedule], list[TextTable]] | None = None  # further ones, as `remarks`


def rounded(values: ArrayLike, digits: int, size: float | None = None) -> list[float]:
    """Numbers that are short as text: to so many digits of `size`, or else of the largest."""
    values = np.asarray(values, float)
    size = np.abs(values).max(initial=0) if size is None else size
    decimals = digits - math.ceil(math.log10(size)) if size > 1e-290 else 0
    return np.round(values, decimals).tolist()
