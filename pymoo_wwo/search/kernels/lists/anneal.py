"""Simulated annealing in which each move changes a few genes, and the whole vector is decoded."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.annealing import acceptance_at, random_threshold
from pymoo_wwo.search.kernels.candidates import Candidates, claim
from pymoo_wwo.search.kernels.lists.moves import propose
from pymoo_wwo.search.kernels.plant.choices import ModeChoices
from pymoo_wwo.shop.gene_layout import sequence_genes
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import (
    DecoderMemory,
    cap_excess,
    first_objective,
    new_decoder_memory,
    new_slots,
    place_all,
    second_objective,
)
from pymoo_wwo.support.compiled import copy_into, inline, kernel, routine


class ListSettings(NamedTuple):
    """What holds for a whole search."""

    moves: int  # in a round
    weight: float  # of the first objective; 0 in a search for the least second one
    may_wait: bool
    excess_weight: float  # in temperatures, for each unit of power above a site's cap


class Timetables(NamedTuple):
    """That of the annealer's vector, and room for that of a move."""

    current: np.ndarray
    order: np.ndarray  # the operations, as the sequence has them
    trial: np.ndarray
    memory: DecoderMemory


def new_timetables(plant: Plant) -> Timetables:
    """Room for one annealer."""
    order = np.empty(len(plant.operation), np.uint32)
    return Timetables(new_slots(plant), order, new_slots(plant), new_decoder_memory(plant))


@kernel
def anneal_list(
    plant: Plant,
    choices: ModeChoices,
    timetables: Timetables,
    stage: Stage,
    settings: ListSettings,
    candidates: Candidates,
    x: np.ndarray,
    stream: np.ndarray,
) -> int:
    """Anneal `x` in place, offer all that is decoded to `candidates`, and count the moves."""
    trial, cost = np.empty_like(x), np.inf
    for done in range(stage.rounds):
        acceptance = acceptance_at(stage, done)
        # A round first judges its vector anew, and then tries that in the order of its starts.
        for move in range(-2, settings.moves):
            copy_into(trial, x)
            if move == -1:
                sort_by_start(plant, timetables, trial)
            elif move >= 0 and not propose(
                plant,
                choices,
                timetables.current,
                timetables.order,
                trial,
                settings.may_wait,
                stream,
            ):
                continue
            new = _judged(plant, timetables, trial, acceptance, settings, candidates)
            if move == -2 or new - cost < random_threshold(acceptance, stream):
                cost = new
                copy_into(x, trial)
                adopt(plant, timetables, x)
    return stage.rounds * settings.moves


@routine
def _judged(
    plant: Plant,
    timetables: Timetables,
    x: np.ndarray,
    acceptance: Acceptance,
    settings: ListSettings,
    candidates: Candidates,
) -> float:
    """A vector's first objective, plus the penalty for passing the cap, and a site's."""
    weight = settings.weight
    place_all(plant, x, timetables.trial, timetables.memory)
    first = first_objective(plant, timetables.trial, timetables.memory) if weight else 0.0
    second = second_objective(plant, timetables.trial)
    excess = cap_excess(timetables.memory)
    slot = -1 if excess else claim(candidates, first, second)
    if slot >= 0:
        copy_into(candidates.X[slot], x)
    penalty = acceptance.penalty * max(second - acceptance.cap, 0.0)
    return weight * first + penalty + settings.excess_weight * acceptance.temperature * excess


@inline
def adopt(plant: Plant, timetables: Timetables, x: np.ndarray) -> None:
    """Make the trial the current timetable. Its sequence is rewritten so that nothing is parked."""
    order, sequence = timetables.order, x[sequence_genes(len(timetables.order))]
    for i in range(len(timetables.current)):
        timetables.current[i] = timetables.trial[i]
    for i in range(len(order)):
        order[i] = timetables.memory.order[i]
        sequence[i] = plant.operation[order[i]].branch


@inline
def sort_by_start(plant: Plant, timetables: Timetables, x: np.ndarray) -> None:
    """Moves are between near places of the sequence, so those should be near in time."""
    slots, order = timetables.current, timetables.memory.order
    for i, operation in enumerate(timetables.order):
        place = i
        while place > 0 and slots[order[place - 1]].start > slots[operation].start:
            order[place] = order[place - 1]
            place -= 1
        order[place] = operation
    for i in range(len(order)):
        x[sequence_genes(len(order))][i] = plant.operation[order[i]].branch
