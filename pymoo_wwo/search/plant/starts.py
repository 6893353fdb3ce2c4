"""Vectors for the search of a plant to start from."""

import numpy as np

from pymoo_wwo.search.plant.dispatch import Rule, dispatched
from pymoo_wwo.search.plant.terrain import Terrain


def by_dispatching(terrain: Terrain, random: np.random.Generator) -> np.ndarray:
    """Modes and sequences from random rules, at paces from the fastest to the cheapest."""
    slowest = int(terrain.choices.gear["rank"].max())
    paces = np.rint(np.linspace(0, slowest, min(slowest + 1, 5))).astype(int).tolist()
    repeats = min(max(16_000 // terrain.size, 1), 8)
    rules = [random_rule(terrain, pace, random) for pace in [0, *paces] * repeats]
    # Urgency that only breaks ties: for the makespan, that is most work remaining without delay.
    rules.append(Rule(0, 1e-6 * terrain.duration, 5 * terrain.duration, 0.0, 0.0))
    return np.array([dispatched(terrain.plant, terrain.choices, rule) for rule in rules])


def random_rule(terrain: Terrain, pace: int, random: np.random.Generator) -> Rule:
    """A rule for so many gears below the fastest."""
    return Rule(
        slowing=pace,
        urgency=terrain.duration * 10 ** random.uniform(-1.3, 0.7),
        foresight=terrain.duration * 10 ** random.uniform(0.3, 1.7),
        setup=10 ** random.uniform(-0.5, 1),
        thrift=10 ** random.uniform(-0.5, 1),
    )
