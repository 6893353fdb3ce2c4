"""A plant's first schedules, from dispatching rules."""

from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import numpy as np

from pymoo_wwo.search.interface import Mapper
from pymoo_wwo.search.kernels.plant.choices import ModeChoices, only
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.plant.dispatch import DispatchRule, dispatched
from pymoo_wwo.search.kernels.plant.levelling import Levelling
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots


@dataclass(frozen=True)
class RuleSearch:
    """How rules are drawn and tuned. No one rule suits all shops, so the ranges are wide."""

    urgency: tuple[float, float] = 0.05, 5  # in mean durations, as is the next
    foresight: tuple[float, float] = 2, 50
    weights: tuple[float, float] = 0.3, 10  # of set-up time and of running time
    paces: int = 5  # from the fastest to the cheapest, so that the first vectors span the front
    operations: int = 16_000  # dispatched for each pace, which takes milliseconds
    most_repeats: int = 8
    # Tuning keeps the best of some rules, and varies it, for some rounds.
    rules: int = 6
    rounds: int = 3
    variation: float = 0.8  # the spread of the logarithm of each weight
    # Levelling aims at makespans from the first multiple of the least so far, to the second of the
    # greatest. It ignores all waiting, so it has to aim well below what is reached.
    makespans: tuple[float, float] = 0.45, 1.5
    probe: float = 0.35  # the place in that range at which rules are compared


_SEARCH = RuleSearch()


def by_dispatching(data: SearchData, random: np.random.Generator) -> np.ndarray:
    """Modes and sequences from random rules, at paces from the fastest to the cheapest."""
    slowest = int(data.choices.mode["rank"].max())
    paces = np.rint(np.linspace(0, slowest, min(slowest + 1, _SEARCH.paces))).astype(int).tolist()
    repeats = min(max(_SEARCH.operations // data.size, 1), _SEARCH.most_repeats)
    rules = [_random_rule(data, pace, random) for pace in [0, *paces] * repeats]
    # Urgency that only breaks ties: for the makespan, that is most work remaining without delay.
    rules.append(DispatchRule(0, 1e-6 * data.duration, 5 * data.duration, 0.0, 0.0))
    return np.array([dispatched(data.plant, data.choices, rule) for rule in rules])


def constructed_front(
    data: SearchData, X: np.ndarray, n_points: int, each: Mapper, random: np.random.Generator
) -> list[np.ndarray]:
    """Modes that are levelled for many makespans around the front `X`, and then dispatched."""
    levelling = Levelling(data, random)
    spans = sorted(max(_outcome(data, x)[-1] - data.opens, data.duration) for x in X[[0, -1]])
    shortest, longest = np.multiply(_SEARCH.makespans, spans)
    makespans = data.opens + np.geomspace(shortest, longest, n_points)
    probe = levelling.modes(makespans[int(_SEARCH.probe * n_points)], X[0])
    rule, probed = _tuned(data, only(data.choices, probe), each, random)

    def at(makespan: float) -> np.ndarray:
        return dispatched(data.plant, only(data.choices, levelling.modes(makespan, X[0])), rule)

    found = each(at, random.permutation(makespans).tolist())  # Any first few span the front.
    return [*probed, *found, *_tuned(data, data.choices, each, random)[1]]


def _random_rule(data: SearchData, pace: int, random: np.random.Generator) -> DispatchRule:
    ranges = _SEARCH.urgency, _SEARCH.foresight, _SEARCH.weights, _SEARCH.weights
    urgency, foresight, *weights = np.exp(random.uniform(*np.log(ranges).T)).tolist()
    return DispatchRule(pace, urgency * data.duration, foresight * data.duration, *weights)


def _tuned(
    data: SearchData, choices: ModeChoices, each: Mapper, random: np.random.Generator
) -> tuple[DispatchRule, list[np.ndarray]]:
    """The best rule for the second objective, and its vector if there was time for any."""

    def attempt(rule: DispatchRule) -> tuple[tuple[float, ...], DispatchRule, np.ndarray]:
        x = dispatched(data.plant, choices, rule)
        return _outcome(data, x), rule, x

    rules = [_random_rule(data, 0, random) for _ in range(_SEARCH.rules)]
    best: list[Any] = []
    for _ in range(_SEARCH.rounds):
        best = sorted(best + each(attempt, rules), key=itemgetter(0))[:1]
        rule = best[0][1] if best else rules[0]
        factors = np.exp(_SEARCH.variation * random.normal(size=(len(rules), len(rule) - 1)))
        rules = [DispatchRule(0, *weights) for weights in (factors * rule[1:]).tolist()]
    return rule, [x for _, _, x in best]


def _outcome(data: SearchData, x: np.ndarray) -> tuple[float, float, float]:
    """A vector's second objective, its first, and its makespan."""
    slots = new_slots(data.plant)
    first, second = evaluate(data.plant, x[None], slots)[0]
    return second, first, slots["end"].max()
