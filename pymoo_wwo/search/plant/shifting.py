"""Simulated annealing of a timetable whose operations may wait, for the least bill or energy.

A move costs what it touches: only the operations that it pushes are metered again.
"""

import numpy as np

from pymoo_wwo.search.finds import Finds, claim
from pymoo_wwo.search.plant.choices import Choices
from pymoo_wwo.search.plant.graph import Graph, store
from pymoo_wwo.search.plant.journal import Journal, undo
from pymoo_wwo.search.plant.leg import Climate, Leg, climate_of, threshold
from pymoo_wwo.search.plant.pushing import make_room, put, touch
from pymoo_wwo.search.plant.relocation import sort_by_time
from pymoo_wwo.search.plant.shift_moves import propose
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import cost_of, second_objective
from pymoo_wwo.shop.plant.timing import last_fit, tardiness, work_by
from pymoo_wwo.shop.plant.waits import tick_at
from pymoo_wwo.support.compiled import inline, kernel, routine, signed
from pymoo_wwo.support.stream import below

# A long chain of pushes costs much and seldom pays, so only one move in many may have one.
_FEW_PUSHES, _MANY_PUSHES, _LONG_TURN = 11, 200, 32

# Moves look along their lane. So they go lane by lane, which suits the processor's cache, and each
# is drawn from the next few operations.
_WINDOW = 32


@kernel
def shift_starts(
    plant: Plant,
    choices: Choices,
    graph: Graph,
    journal: Journal,
    leg: Leg,
    finds: Finds,
    x: np.ndarray,
    stream: np.ndarray,
) -> int:
    """Anneal the graph, offer each round's timetable to `finds`, and leave the last in `x`.

    No operation may end after the leg's cap, and tardiness has the leg's price.
    """
    n, cost = len(graph.order), 0.0
    times, by_lane = np.empty(n), np.empty(n, np.uint32)
    for index in range(len(graph.node) - 1):
        graph.node[index].cost = cost_of(plant, graph.node, index)
        cost += graph.node[index].cost
    for done in range(leg.rounds):
        climate = climate_of(leg, done)
        cost += _pull_in(plant, graph, journal, climate)
        _list_by_lane(plant, graph, by_lane)
        cost += _try_moves(plant, choices, graph, journal, climate, by_lane, leg.trials, stream)
        for position in range(n):
            node = graph.node[graph.order[position]]
            times[position] = node.start + node.end
        sort_by_time(graph, times, n)
        slot = claim(finds, cost, second_objective(plant, graph.node))
        if slot >= 0:
            _store_with_waits(plant, graph, finds.X[slot])
    _store_with_waits(plant, graph, x)
    return leg.rounds * leg.trials


@inline
def _try_moves(
    plant: Plant,
    choices: Choices,
    graph: Graph,
    journal: Journal,
    climate: Climate,
    by_lane: np.ndarray,
    count: int,
    stream: np.ndarray,
) -> float:
    """Returns what the accepted ones add to the cost."""
    n, added = len(by_lane), 0.0
    for trial in range(count):
        most = _FEW_PUSHES if trial % _LONG_TURN else min(_MANY_PUSHES, len(journal.queue))
        operation = by_lane[(trial * n // count + below(stream, min(n, _WINDOW))) % n]
        journal.size[0] = 0
        propose(plant, choices, graph, journal, signed(operation), climate.cap, stream)
        added += _settle(plant, graph, journal, climate, threshold(climate, stream), most)
    return added


@inline
def _list_by_lane(plant: Plant, graph: Graph, operations: np.ndarray) -> None:
    n, count = len(operations), 0
    for terminal in range(n, n + len(plant.lane)):
        operation = graph.node[terminal].after
        while operation < n:
            operations[count], operation = operation, graph.node[operation].after
            count += 1


@inline
def _pull_in(plant: Plant, graph: Graph, journal: Journal, climate: Climate) -> float:
    """Bring the machines within the cap at any cost, up to the first for which that fails."""
    added = 0.0
    for k in range(plant.n_machines):
        last = signed(graph.node[len(graph.order) + k].before)
        node, lane = graph.node[last], plant.lane[k]
        if node.end > climate.cap * (1 + ROUND_OFF):
            mode, journal.size[0] = plant.mode[node.mode], 0
            work = last_fit(plant, lane, mode, work_by(plant, lane, climate.cap)) - mode.duration
            put(plant, graph, journal, last, signed(node.mode), signed(node.before), work)
            added += _settle(plant, graph, journal, climate, np.inf, len(journal.queue))
            if node.end > climate.cap * (1 + ROUND_OFF):
                break
    return added


@routine
def _settle(
    plant: Plant, graph: Graph, journal: Journal, climate: Climate, most_harm: float, most: int
) -> float:
    """Finish a move and return what it adds to the cost, or take it back."""
    n, added, later = len(graph.order), 0.0, 0.0
    if not make_room(plant, graph, journal, climate.cap, most):
        undo(graph, journal)
        return 0.0
    for i in range(journal.size[0]):
        touch(graph, journal, graph.node[journal.node[i]].after)
    for i in range(journal.size[0]):
        index, old = signed(journal.node[i]), journal.copy[i]
        node = graph.node[index]
        node.cost = cost_of(plant, graph.node, index)
        node.is_marked = node.is_logged = False
        added += node.cost - old.cost
        if plant.counts_tardiness and index < n and node.job_after >= n:
            job = plant.job[plant.operation[index].job]
            later += tardiness(job, node.end) - tardiness(job, old.end)
    if added + climate.price * later < most_harm:
        return added
    undo(graph, journal)
    return 0.0


@routine
def _store_with_waits(plant: Plant, graph: Graph, x: np.ndarray) -> None:
    n = len(graph.order)
    store(plant, graph, x)
    for operation in range(n):
        x[2 * n + operation] = tick_at(plant, graph.node[operation].start)
