"""Annealing moves that are judged by their whole effect, most of them on a critical path.

A sweep keeps every job's deadline. Only these moves can let one job end much later so that
another ends sooner, or empty a machine's tail to save its idle energy.
"""

import numpy as np

from pymoo_wwo.search.interface import Acceptance
from pymoo_wwo.search.kernels.annealing import random_threshold
from pymoo_wwo.search.kernels.plant.choices import ModeChoices, count_options, elsewhere, next_mode
from pymoo_wwo.search.kernels.plant.graph import PlantGraph, critical_before, find_head
from pymoo_wwo.search.kernels.plant.journal import Journal, note, undo
from pymoo_wwo.search.kernels.plant.objective import late_operation, missed_pin
from pymoo_wwo.search.kernels.plant.relocation import node_near, relocate, walked
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import second_objective
from pymoo_wwo.shop.plant.precedence import n_successors, ready_time, successor
from pymoo_wwo.shop.plant.timing import work_by
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record
from pymoo_wwo.support.stream import below, uniform

_TRIALS_PER_PATH = 4  # Most trials are rejected, so a critical path stays valid for a few.

# Of eight moves, so many try another machine, so many more another speed, and the rest a place.
_KINDS, _TO_MACHINE, _TO_SPEED = 8, 3, 4
_ARC_TRIES = 4  # to find an arc of the path that lies on a machine, and so can be turned round


@routine
def run_trials(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    journal: Journal,
    acceptance: Acceptance,
    count: int,
    stream: np.ndarray,
) -> None:
    """Try `count` moves. The earliest times are kept up to date."""
    cost, length = _penalised_cost(plant, graph, acceptance), 0
    for trial in range(count):
        if trial % _TRIALS_PER_PATH == 0:
            length = _critical_path(plant, graph, journal.queue, stream)
        operation, mode, previous = _propose(plant, choices, graph, journal.queue[:length], stream)
        node = graph.node[operation]
        old_mode, left, right = signed(node.mode), signed(node.before), signed(node.after)
        if node.is_fixed or (mode == old_mode and previous == left):
            continue
        if not relocate(plant, graph, operation, mode, previous):
            continue
        _spread(plant, graph, journal, operation, right)
        new = _penalised_cost(plant, graph, acceptance)
        harm = choices.mode[mode].cost - choices.mode[old_mode].cost + new - cost
        if harm < random_threshold(acceptance, stream):
            cost = new
        else:
            undo(graph, journal)
            relocate(plant, graph, operation, old_mode, left)


@routine
def idle_energy(plant: Plant, graph: PlantGraph) -> float:
    """The part of the energy that is not in the modes' costs, if no machine is switched off."""
    n, energy = len(graph.order), 0.0
    for k in range(plant.n_machines):
        terminal, resource = graph.node[n + k], plant.resource[k]
        if terminal.before < n:
            first = graph.node[terminal.after]
            opens = first.work_start - plant.mode[first.mode].setup
            opens = 0.0 if plant.idle_from_start and not resource.switches else opens
            energy += resource.idle_power * (graph.node[terminal.before].work_end - opens)
            energy += resource.on_energy + resource.off_energy
    return energy


@inline
def _penalised_cost(plant: Plant, graph: PlantGraph, acceptance: Acceptance) -> float:
    excess = max(second_objective(plant, graph.node) - acceptance.cap, 0.0)
    return idle_energy(plant, graph) + acceptance.penalty * (excess + missed_pin(plant, graph)[1])


@inline
def _critical_path(plant: Plant, graph: PlantGraph, path: np.ndarray, stream: np.ndarray) -> int:
    """Write the path that holds back a late job, or else a machine, and return its length."""
    n = len(graph.order)
    operation = late_operation(plant, graph, stream)
    length = 0
    while operation < n:
        path[length] = operation
        length += 1
        operation = critical_before(plant, graph, operation, below(stream, 2))
    return length


@inline
def _propose(
    plant: Plant, choices: ModeChoices, graph: PlantGraph, path: np.ndarray, stream: np.ndarray
) -> tuple[Index, Index, Index]:
    """An operation, its new mode, and the node that it is to follow."""
    operation, kind = below(stream, len(graph.order)), below(stream, _KINDS)
    is_critical = len(path) > 1 and below(stream, 4) > 0  # in three moves of four
    if is_critical:
        for _ in range(_ARC_TRIES if kind >= _TO_SPEED else 1):
            i = below(stream, len(path) - 1)
            operation = signed(path[i])
            if graph.node[operation].before == path[i + 1]:
                break
    node = graph.node[operation]
    mode, previous = node.mode, signed(node.before)
    if kind < _TO_MACHINE and count_options(choices, operation) > 1:
        mode = elsewhere(choices, operation, mode, stream)
        resource = plant.mode[mode].resource
        if resource != plant.mode[node.mode].resource:
            time = ready_time(plant, graph.node, node) + uniform(stream) * (
                node.end - ready_time(plant, graph.node, node)
            )
            work = work_by(plant, plant.resource[resource], time) - plant.mode[mode].duration / 2
            previous = node_near(plant, graph, operation, resource, work)
    elif kind < _TO_SPEED:  # A critical operation mostly gets faster.
        mode = next_mode(choices, mode, below(stream, 4) < (1 if is_critical else 2))
    if mode == node.mode and previous < len(graph.order):
        steps = 1 + below(stream, 3) * below(stream, 3)  # most often to the next place
        if below(stream, 2):
            return operation, signed(mode), walked(graph, previous, -steps)
        return previous, signed(graph.node[previous].mode), walked(graph, previous, steps)
    return operation, signed(mode), previous


@inline
def _spread(plant: Plant, graph: PlantGraph, journal: Journal, operation: int, right: int) -> None:
    """Find the heads again, as far as the change reaches."""
    n, journal.size[0] = len(graph.order), 0
    position = signed(min(graph.position[operation], graph.position[right]))
    pending = _mark(graph, operation, n) + _mark(graph, right, n)
    pending += _mark_followers(plant, graph, graph.node[operation])
    while pending:
        index = graph.order[np.uint32(position)]
        node = graph.node[index]
        position += 1
        if node.is_marked:
            node.is_marked, end = False, node.work_end
            note(graph, journal, index)
            find_head(plant, graph, node)
            pending -= 1
            if node.work_end != end:
                pending += _mark_followers(plant, graph, node)


@inline
def _mark_followers(plant: Plant, graph: PlantGraph, node: Record) -> int:
    n_new = _mark(graph, node.after, len(graph.order))
    for arc in range(n_successors(plant.links, node)):
        n_new += _mark(graph, successor(plant.links, node, arc), len(graph.order))
    return n_new


@inline
def _mark(graph: PlantGraph, index: Index, n: int) -> int:
    is_new = (index < n) & (not graph.node[index].is_marked)
    graph.node[index].is_marked |= is_new
    return signed(is_new)
