"""Simulated annealing for the least energy under a cap on the makespan."""

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.annealing import acceptance_at, sampled_deadline
from pymoo_wwo.search.kernels.candidates import Candidates, claim
from pymoo_wwo.search.kernels.plain.graph import (
    PlainGraph,
    finish,
    load,
    makespan,
    store,
    terminal,
    update_paths,
)
from pymoo_wwo.search.kernels.plain.network import BACKWARD, FORWARD, Network
from pymoo_wwo.search.kernels.plain.sweep import opening, sweep
from pymoo_wwo.support.compiled import kernel, routine

_ROUNDS_BETWEEN_SORTS = 16  # A sort costs about a round, and the order changes slowly.
_LONGEST_SHIFT = 256  # keeps a sort linear in the size of the shop


@kernel
def anneal(
    net: Network,
    graph: PlainGraph,
    x: np.ndarray,
    stage: Stage,
    candidates: Candidates,
    stream: np.ndarray,
) -> int:
    """Anneal `x` in place, offer each round's schedule to `candidates`, and count the moves.

    A round is a sweep backward and a sweep forward.
    """
    opening_limit = np.empty(len(net.idle_power) + 1)
    times = np.empty(len(net.job))
    load(net, graph, x)
    _energy(net, graph, opening_limit)
    n_moves = 0
    for done in range(stage.rounds):
        acceptance = acceptance_at(stage, done)
        _set_deadlines(net, graph, acceptance, stream)
        if done % _ROUNDS_BETWEEN_SORTS == 1:
            sort_by_time(net, graph, times)
        for direction in (BACKWARD, FORWARD):
            n_moves += sweep(net, graph, direction, acceptance, opening_limit, stream)
        slot = claim(candidates, _energy(net, graph, opening_limit), makespan(net, graph))
        if slot >= 0:
            store(net, graph, candidates.X[slot])
    store(net, graph, x)
    return n_moves


@routine
def _set_deadlines(
    net: Network, graph: PlainGraph, acceptance: Acceptance, stream: np.ndarray
) -> None:
    """Give each machine a deadline within the cap, which anneals its idle energy."""
    for node in range(len(net.job), len(graph.marked)):
        graph.path_length[BACKWARD, node] = -acceptance.cap
    for machine in range(len(net.idle_power)):
        end, power = finish(net, graph, machine), net.idle_power[machine]
        deadline = min(sampled_deadline(end, power, acceptance, stream), acceptance.cap)
        graph.path_length[BACKWARD, terminal(net, machine)] = -deadline


@routine
def sort_by_time(net: Network, graph: PlainGraph, times: np.ndarray) -> None:
    """Order by the middle of each operation's window, so that most neighbours are ready to swap.

    That time never falls along an arc and the sort is stable, so the order stays topological.
    """
    update_paths(net, graph, BACKWARD, 0)
    for i in range(len(times)):
        operation = graph.order[i]
        time = graph.path_length[FORWARD, operation] - graph.path_length[BACKWARD, operation]
        earliest = max(i - _LONGEST_SHIFT, 0)
        while i > earliest and times[i - 1] > time:
            times[i], graph.order[i] = times[i - 1], graph.order[i - 1]
            i -= 1
        times[i], graph.order[i] = time, operation


@routine
def _energy(net: Network, graph: PlainGraph, opening_limit: np.ndarray) -> float:
    """The energy of the graph's schedule. Also refreshes `opening_limit`, where that is used."""
    energy = 0.0
    for operation in range(len(net.job)):
        energy += net.cost[operation, graph.mode[operation]]
    for machine in range(len(net.idle_power)):
        energy += net.idle_power[machine] * finish(net, graph, machine)
    return energy if net.idle_from_start else energy - _unopened(net, graph, opening_limit)


@routine
def _unopened(net: Network, graph: PlainGraph, opening_limit: np.ndarray) -> float:
    """The idle energy before each machine's first operation, which one idle rule leaves out."""
    for machine in range(len(opening_limit)):
        opening_limit[machine] = np.inf
    for operation in range(len(net.job)):
        machine = net.machine[operation]
        end = graph.path_length[FORWARD, net.job_link[FORWARD, operation]] + graph.length[operation]
        opening_limit[machine] = min(opening_limit[machine], end)
    energy = 0.0
    for machine in range(len(net.idle_power)):
        first = graph.machine_link[BACKWARD, terminal(net, machine)]
        if first < len(net.job):
            head = graph.path_length[FORWARD, net.job_link[FORWARD, first]]
            energy += net.idle_power[machine] * opening(head, opening_limit[machine])
    return energy
