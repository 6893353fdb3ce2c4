"""Simulated annealing of a plant's modes and orders, with every operation as early as it can be."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.annealing import acceptance_at
from pymoo_wwo.search.kernels.candidates import Candidates, claim
from pymoo_wwo.search.kernels.plant.choices import ModeChoices
from pymoo_wwo.search.kernels.plant.graph import PlantGraph, store, update_heads, update_tails
from pymoo_wwo.search.kernels.plant.journal import Journal
from pymoo_wwo.search.kernels.plant.objective import missed_pin, set_deadlines
from pymoo_wwo.search.kernels.plant.relocation import sort_by_time
from pymoo_wwo.search.kernels.plant.sweep import sweep
from pymoo_wwo.search.kernels.plant.trials import idle_energy, run_trials
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import second_objective
from pymoo_wwo.support.compiled import inline, kernel, signed
from pymoo_wwo.support.stream import below, uniform

_SWEEPS_BETWEEN_SORTS = 4  # on average; the order decides which moves a sweep can make
_LONGEST_SHIFT = 256  # keeps a sort linear in the size of the shop

# Beyond this many operations, a sort goes less by the latest times. They lie so far from the
# earliest ones there that every sort would shuffle the whole order.
_SMALL = 250


class MoveMix(NamedTuple):
    """What one round holds."""

    sweeps: int
    trials: int  # moves that are judged by their whole effect


@kernel
def anneal(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    journal: Journal,
    stage: Stage,
    mix: MoveMix,
    candidates: Candidates,
    x: np.ndarray,
    stream: np.ndarray,
) -> int:
    """Anneal the graph, offer each round's schedule to `candidates`, and leave the last in `x`.

    Returns how many moves were tried.
    """
    frontier, times = np.empty(len(plant.resource), np.uint32), np.empty(len(graph.order))
    update_heads(plant, graph, signed(0))
    n_moves = stage.rounds * mix.trials
    for done in range(stage.rounds):
        acceptance = acceptance_at(stage, done)
        for _ in range(mix.sweeps):
            penalty = set_deadlines(plant, graph, acceptance, stream)
            update_tails(plant, graph, len(times) - 1)
            if below(stream, _SWEEPS_BETWEEN_SORTS) == 0:
                _sort_windows(plant, graph, times, uniform(stream) * min(_SMALL / len(times), 1.0))
            swept = Acceptance(acceptance.temperature, acceptance.cap, penalty)
            n_moves += sweep(plant, choices, graph, swept, frontier, stream)
        run_trials(plant, choices, graph, journal, acceptance, mix.trials, stream)
        if missed_pin(plant, graph)[1] > 0:
            continue
        energy = _energy(plant, choices, graph)
        slot = claim(candidates, energy, second_objective(plant, graph.node))
        if slot >= 0:
            store(plant, graph, candidates.X[slot])
    store(plant, graph, x)
    return n_moves


@inline
def _sort_windows(plant: Plant, graph: PlantGraph, times: np.ndarray, share: float) -> None:
    """Order by a `share` of the way from each end to its latest, so that frontiers lie together."""
    for position in range(len(times)):
        node = graph.node[graph.order[position]]
        times[position] = node.end + share * (node.latest - node.end)
    sort_by_time(plant, graph, times, signed(_LONGEST_SHIFT))


@inline
def _energy(plant: Plant, choices: ModeChoices, graph: PlantGraph) -> float:
    energy = idle_energy(plant, graph)
    for operation in range(len(graph.order)):
        energy += choices.mode[graph.node[operation].mode].cost
    return energy
