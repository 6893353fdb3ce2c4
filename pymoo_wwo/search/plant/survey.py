"""A first front of a large plant: modes are levelled for many makespans, and dispatched."""

from collections.abc import Callable
from operator import itemgetter
from typing import Any

import numpy as np

from pymoo_wwo.search.plant.choices import Choices, only
from pymoo_wwo.search.plant.dispatch import Rule, dispatched
from pymoo_wwo.search.plant.levelling import Levelling
from pymoo_wwo.search.plant.starts import random_rule
from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.search.threads import map_until
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots

_RULES, _ROUNDS = 6, 3  # of tuning
_SHORTEST, _LONGEST = 0.45, 1.5  # of the first front's least makespan, and of its greatest
_PROBE = 0.35  # the place in that range at which rules are compared


class Survey:
    """Works in these threads, up to a clock time."""

    def __init__(
        self, terrain: Terrain, threads: int | None, deadline: float, random: np.random.Generator
    ) -> None:
        self._terrain, self._threads, self._deadline = terrain, threads, deadline
        self._levelling, self._random = Levelling(terrain, random), random

    def between(self, fastest: np.ndarray, slowest: np.ndarray, n_points: int) -> list[np.ndarray]:
        """Vectors from around one to past the other, or as many as there is time for."""
        terrain, opens = self._terrain, self._terrain.opens
        spans = [max(self._times(x)[0] - opens, terrain.duration) for x in (fastest, slowest)]
        makespans = opens + np.geomspace(_SHORTEST * min(spans), _LONGEST * max(spans), n_points)
        probe = self._levelling.modes(makespans[int(_PROBE * n_points)], fastest)
        rule, probed = self._tuned(only(terrain.choices, probe))

        def at(makespan: float) -> np.ndarray:
            modes = self._levelling.modes(makespan, fastest)
            return dispatched(terrain.plant, only(terrain.choices, modes), rule)

        # Any first few span the front.
        found = self._each(at, self._random.permutation(makespans).tolist())
        return [*probed, *found, *self._tuned(terrain.choices)[1]]

    def _tuned(self, choices: Choices) -> tuple[Rule, list[np.ndarray]]:
        """The best rule for the second objective, and its vector if there was time for any."""

        def attempt(rule: Rule) -> tuple[tuple[float, ...], Rule, np.ndarray]:
            x = dispatched(self._terrain.plant, choices, rule)
            return self._times(x)[1:], rule, x

        rules = [random_rule(self._terrain, 0, self._random) for _ in range(_RULES)]
        best: list[Any] = []
        for _ in range(_ROUNDS):
            best = sorted(best + self._each(attempt, rules), key=itemgetter(0))[:1]
            rule = best[0][1] if best else rules[0]
            rules = [self._varied(rule) for _ in rules]
        return rule, [x for _, _, x in best]

    def _each(self, task: Callable[[Any], Any], items: list[Any]) -> list[Any]:
        return map_until(task, items, self._threads, self._deadline)

    def _varied(self, rule: Rule) -> Rule:
        factors = np.exp(0.8 * self._random.normal(size=len(rule) - 1))
        return Rule(0, *(factors * rule[1:]).tolist())

    def _times(self, x: np.ndarray) -> tuple[float, float, float]:
        """A vector's makespan, its second objective, and its first."""
        slots = new_slots(self._terrain.plant)
        first, second = evaluate(self._terrain.plant, x[None], slots)[0]
        return slots["end"].max(), second, first
