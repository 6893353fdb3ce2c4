"""Simulated annealing of a timetable whose operations may wait, for the least bill or energy.

A move costs what it touches: only the operations that it pushes are metered again.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.annealing import acceptance_at, random_threshold
from pymoo_wwo.search.kernels.candidates import Candidates, claim
from pymoo_wwo.search.kernels.plant.choices import ModeChoices, next_mode
from pymoo_wwo.search.kernels.plant.graph import PlantGraph, store
from pymoo_wwo.search.kernels.plant.journal import Journal, undo
from pymoo_wwo.search.kernels.plant.objective import added_tardiness, spare_tardiness
from pymoo_wwo.search.kernels.plant.relocation import sort_by_time
from pymoo_wwo.search.kernels.start_times.metering import (
    Metering,
    last_end,
    meter_all,
    read,
    set_weights,
    try_move,
)
from pymoo_wwo.search.kernels.start_times.moves import propose
from pymoo_wwo.search.kernels.start_times.pushing import make_room, put, touch
from pymoo_wwo.shop.gene_layout import wait_genes
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import cost_of, second_objective
from pymoo_wwo.shop.plant.timing import last_fit, work_by
from pymoo_wwo.shop.plant.waits import tick_at
from pymoo_wwo.support.compiled import inline, kernel, routine, signed
from pymoo_wwo.support.stream import below

# A long chain of pushes costs much and seldom pays, so only one move in many may have one.
_FEW_PUSHES, _MANY_PUSHES, _LONG_TURN = 11, 200, 32

# Moves look along their resource. So they go through one resource at a time, which suits the
# processor's cache, and each is drawn from the next few operations.
_WINDOW = 32

_SPEED_UPS = 4  # at most in a round, to bring a timetable within its cap

_LEVEL_TURN = 512  # moves, after which the levels of a site's demand charges follow its load


class StartTimeSettings(NamedTuple):
    """What holds for a whole search."""

    moves: int  # in a round
    horizon: float  # the latest end; infinite if the cap is on the makespan, and so says it


@kernel
def anneal_start_times(
    metering: Metering | None,
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    journal: Journal,
    stage: Stage,
    settings: StartTimeSettings,
    candidates: Candidates,
    x: np.ndarray,
    stream: np.ndarray,
) -> int:
    """Anneal the graph, offer each round's timetable to `candidates`, and leave the last in `x`.

    A cap on the makespan is strict. Tardiness beyond its cap has the penalty. On a site, a node's
    cost is its energy, and only timetables within the site's cap are offered.
    """
    n, cost = len(graph.order), 0.0
    times, by_resource = np.empty(n), np.empty(n, np.uint32)
    if metering is None:
        for index in range(len(graph.node) - 1):
            graph.node[index].cost = cost_of(plant, None, graph.node, index)
            cost += graph.node[index].cost
    else:
        cost = meter_all(plant, graph, metering)
    for done in range(stage.rounds):
        acceptance = acceptance_at(stage, done)
        horizon = settings.horizon if settings.horizon < np.inf else acceptance.cap
        if metering is not None:
            horizon = min(horizon, last_end(metering))
            set_weights(metering, acceptance.temperature)
        # Moves divide by the horizon, which is 0 in a shop whose work takes no time.
        limit = Acceptance(acceptance.temperature, max(horizon, ROUND_OFF), acceptance.penalty)
        cost += _pull_in(plant, choices, graph, journal, metering, limit, stream)
        _list_by_resource(plant, graph, by_resource)
        spare = spare_tardiness(plant, graph, acceptance.cap)
        cost += _try_moves(
            plant,
            choices,
            graph,
            journal,
            metering,
            limit,
            spare,
            by_resource,
            settings.moves,
            stream,
        )
        for position in range(n):
            node = graph.node[graph.order[position]]
            times[position] = node.start + node.end
        sort_by_time(plant, graph, times, n)
        first, excess = cost, 0.0
        if metering is not None:
            first, excess = read(metering, cost)
        slot = -1 if excess else claim(candidates, first, second_objective(plant, graph.node))
        if slot >= 0:
            _store_with_waits(plant, graph, candidates.X[slot])
    _store_with_waits(plant, graph, x)
    return stage.rounds * settings.moves


@inline
def _try_moves(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    journal: Journal,
    metering: Metering | None,
    acceptance: Acceptance,
    spare: float,
    by_resource: np.ndarray,
    count: int,
    stream: np.ndarray,
) -> float:
    """Returns what the accepted ones add to the cost. So much tardiness is `spare`, and free."""
    n, added = len(by_resource), 0.0
    for trial in range(count):
        if metering is not None and trial % _LEVEL_TURN == _LEVEL_TURN - 1:
            set_weights(metering, acceptance.temperature)
        most = _FEW_PUSHES if trial % _LONG_TURN else min(_MANY_PUSHES, len(journal.queue))
        operation = by_resource[(trial * n // count + below(stream, min(n, _WINDOW))) % n]
        journal.size[0] = 0
        propose(plant, choices, graph, journal, signed(operation), acceptance.cap, stream)
        most_harm = random_threshold(acceptance, stream)
        dearer, later = _settle(plant, graph, journal, metering, acceptance, spare, most_harm, most)
        added, spare = added + dearer, spare - later
    return added


@inline
def _list_by_resource(plant: Plant, graph: PlantGraph, operations: np.ndarray) -> None:
    n, count = len(operations), 0
    for terminal in range(n, n + len(plant.resource)):
        operation = graph.node[terminal].after
        while operation < n:
            operations[count], operation = operation, graph.node[operation].after
            count += 1


@inline
def _pull_in(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    journal: Journal,
    metering: Metering | None,
    acceptance: Acceptance,
    stream: np.ndarray,
) -> float:
    """Bring the machines within the cap at any cost, up to the first for which that fails.

    Where a machine's last operation cannot push the others far enough, one of them goes faster.
    So the order of a slower plan can serve for a faster one.
    """
    added, most, n_failures = 0.0, len(journal.queue), 0
    uncapped = Acceptance(acceptance.temperature, np.inf, acceptance.penalty)
    for k in range(plant.n_machines):
        last = signed(graph.node[len(graph.order) + k].before)
        while graph.node[last].end > acceptance.cap * (1 + ROUND_OFF):
            if n_failures == _SPEED_UPS:
                return added
            _end_by(plant, graph, journal, last, acceptance.cap)
            added += _settle(plant, graph, journal, metering, acceptance, 0.0, np.inf, most)[0]
            if graph.node[last].end > acceptance.cap * (1 + ROUND_OFF):
                n_failures += 1
                _speed_up_one(plant, choices, graph, journal, stream)
                added += _settle(plant, graph, journal, metering, uncapped, 0.0, np.inf, most)[0]
    return added


@inline
def _end_by(plant: Plant, graph: PlantGraph, journal: Journal, operation: int, end: float) -> None:
    node, journal.size[0] = graph.node[operation], 0
    mode = plant.mode[node.mode]
    resource = plant.resource[mode.resource]
    work = last_fit(plant, resource, mode, work_by(plant, resource, end)) - mode.duration
    put(plant, graph, journal, operation, signed(node.mode), signed(node.before), work)


@inline
def _speed_up_one(
    plant: Plant, choices: ModeChoices, graph: PlantGraph, journal: Journal, stream: np.ndarray
) -> None:
    """Any of the operations that a failed move has touched, if it has a faster mode."""
    operation, journal.size[0] = signed(journal.node[below(stream, journal.size[0])]), 0
    node = graph.node[operation]
    if not node.is_fixed:
        mode = signed(next_mode(choices, node.mode, False))
        put(plant, graph, journal, operation, mode, signed(node.before), node.work_start)


@routine
def _settle(
    plant: Plant,
    graph: PlantGraph,
    journal: Journal,
    metering: Metering | None,
    acceptance: Acceptance,
    spare: float,
    most_harm: float,
    most: int,
) -> tuple[float, float]:
    """Finish a move and return what it adds to the cost and to the tardiness, or take it back."""
    added = 0.0
    if not make_room(plant, graph, journal, acceptance.cap, most):
        undo(graph, journal)
        return 0.0, 0.0
    for i in range(journal.size[0]):
        touch(graph, journal, graph.node[journal.node[i]].after)
    for i in range(journal.size[0]):
        index = signed(journal.node[i])
        node = graph.node[index]
        node.is_marked = node.is_logged = False
        if metering is None:
            node.cost = cost_of(plant, None, graph.node, index)
            added += node.cost - journal.copy[i].cost
    later = added_tardiness(plant, graph, journal)
    penalty = acceptance.penalty * (max(later, spare) - max(0.0, spare))
    if metering is not None:
        is_kept, added = try_move(plant, graph, journal, metering, most_harm - penalty)
        return added, later * is_kept
    if added + penalty < most_harm:
        return added, later
    undo(graph, journal)
    return 0.0, 0.0


@routine
def _store_with_waits(plant: Plant, graph: PlantGraph, x: np.ndarray) -> None:
    n = len(graph.order)
    store(plant, graph, x)
    for operation in range(n):
        x[wait_genes(n)][operation] = tick_at(plant, graph.node[operation].start)
