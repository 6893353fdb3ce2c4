"""How near the optimum a front and its chosen plan are proved to be."""

import math
from typing import NamedTuple

import numpy as np

from pymoo_wwo.bound.limits import MARGIN
from pymoo_wwo.bound.proof import lower_bound
from pymoo_wwo.choice.front import Front
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Schedule

_N_CAPS = 11
_EQUAL = 10 * MARGIN  # A bound is lowered against round-off, so it never quite meets a plan.


class Proof(NamedTuple):
    """At each cap on the second objective, a value of the first that no schedule can beat."""

    caps: np.ndarray
    values: np.ndarray

    @classmethod
    def along(cls, front: Front, cap: float | None) -> "Proof":
        """Bounds that are evenly spread along a front, and one at `cap`."""
        even = np.linspace(front.F[0, 1], front.F[-1, 1], _N_CAPS)
        caps = np.unique(even if cap is None else np.append(even, cap))
        return cls(caps, lower_bound(front.problem, caps))

    def at(self, cap: float) -> float:
        """The bound at one of the caps."""
        return float(self.values[np.searchsorted(self.caps, cap)])


def verdict(schedule: Schedule, cap: float, bound: float) -> str:
    """What a bound at a cap proves about a schedule within that cap."""
    instance, (first, second), value = schedule.instance, schedule.objectives, schedule.values[0]
    proved = (
        f"No schedule within {second} {amount_text(instance, second, cap)} has less {first} than "
        f"{amount_text(instance, first, bound)}"
    )
    if value - bound <= _EQUAL * abs(value):
        return f"{proved}, so this one is optimal."
    if bound <= 0:
        gap = amount_text(instance, first, max(value - bound, 0))
    else:
        gap = f"{math.ceil(max(value / bound - 1, 0) * 1000) / 10:.1f}%"  # A proof rounds up.
    return f"{proved}, so this one is at most {gap} above the optimum."
