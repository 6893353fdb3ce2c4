"""Which one plan of a front a planner wants."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.support.options import amount, reject_unknown

RULES = ("fastest", "least-energy", "knee")


@dataclass(frozen=True)
class Focus:
    """A rule that chooses among the plans within a deadline and a budget.

    The budget limits the first objective, and the deadline the second. Without a rule, it is the
    least energy if there is a deadline, the fastest if there is only a budget, and else the knee.
    """

    rule: str | None = None
    deadline: float | None = None
    budget: float | None = None

    #: So many of the searches aim at this plan. The others find sequences for them to borrow.
    share: ClassVar[float] = 0.9

    def __post_init__(self) -> None:
        if self.rule is not None and self.rule not in RULES:
            raise ValueError(f"rule must be 'fastest', 'least-energy' or 'knee', not {self.rule!r}")
        if self.deadline is not None:
            amount("the deadline", self.deadline)
        if self.budget is not None:
            amount("the energy budget", self.budget, signed=True)  # A bill can be negative.

    @classmethod
    def of(cls, wish: Any) -> "Focus":
        """From a rule's name, a deadline, or a mapping with the keywords of `Front.pick`."""
        if isinstance(wish, cls):
            return wish
        if isinstance(wish, str):
            return cls(wish)
        if isinstance(wish, Mapping):
            reject_unknown("focus", map(str, wish), ("rule", "deadline", "energy_budget"))
            return cls(wish.get("rule"), wish.get("deadline"), wish.get("energy_budget"))
        return cls(deadline=amount("focus, unless it is a rule's name or a dict,", wish))

    @property
    def chosen_rule(self) -> str:
        """The rule, with its default filled in."""
        if self.rule is None and self.deadline is None:
            return "knee" if self.budget is None else "fastest"
        return self.rule or "least-energy"

    @property
    def is_for_speed(self) -> bool:
        """Whether the wanted plan is the fastest of all."""
        return self.chosen_rule == "fastest" and self.budget is None

    @property
    def needs_front(self) -> bool:
        """Whether only a good front shows where the wanted plan lies."""
        return self.chosen_rule != "least-energy" and not self.is_for_speed

    @property
    def is_exclusive(self) -> bool:
        """Whether most of the searches are for the wanted plan, so that the rest may stay rough."""
        return self.share > 1 / 2

    def cap(self, F: np.ndarray, beyond: float) -> float:
        """The cap for a search for the wanted plan.

        Unlike the `aim`, it may lie between two points, or a distance `beyond` the slow end.
        """
        cap = self.aim(F)
        if cap >= F[-1, 1] and not self.is_for_speed:
            cap = max(cap, F[-1, 1] + beyond)
        elif self.budget is not None and self.chosen_rule == "fastest":
            cap = np.interp(-self.budget, -F[:, 0], F[:, 1])
        return float(cap if self.deadline is None else min(cap, max(self.deadline, F[0, 1])))

    def wants_less_than(self, F: np.ndarray) -> bool:
        """Whether the wanted plan is the front's fastest, and a faster one would be better."""
        if self.deadline is not None and not _within(F[0, 1], self.deadline):
            return True
        return self.chosen_rule == "fastest" and bool(_within(F[0, 0], self.budget))

    def aim(self, F: np.ndarray) -> float:
        """The value of the second objective at which the wanted plan lies.

        `F` is a front sorted by that objective. The aim is never below its fast end, and is the
        deadline itself where that is the limit that counts, even beyond its slow end.
        """
        latest = float(F[-1, 1] if self.deadline is None else max(self.deadline, F[0, 1]))
        allowed = F[_within(F[:, 1], latest) & _within(F[:, 0], self.budget)]
        if len(allowed) == 0 or self.chosen_rule == "least-energy":
            return latest
        if self.chosen_rule == "fastest":
            return float(allowed[0, 1])
        span = np.ptp(allowed, axis=0)
        return float(allowed[(allowed * span[::-1]).sum(axis=1).argmin(), 1])


class SideFocus(Focus):
    """A search for the whole front that makes sure of one plan as well."""

    share = 0.2


def _within(values: np.ndarray, limit: float | None) -> np.ndarray:
    return values <= (np.inf if limit is None else limit + ROUND_OFF * abs(limit))
