"""One pass of annealing moves over a plant's operations, each move in constant time.

As in the plain sweep, the earliest times behind the pass are new and the latest times ahead of it
are still valid, so it knows exactly how late the operation in hand is. The same holds at every
resource's *frontier*, after its last passed operation. So a move there is just as cheap, and cannot
close a cycle.
"""

import numpy as np

from pymoo_wwo.search.interface import Acceptance
from pymoo_wwo.search.kernels.annealing import field, is_swap_allowed, threshold
from pymoo_wwo.search.kernels.plant.choices import (
    ModeChoices,
    count_options,
    elsewhere,
    next_mode,
    on_resource,
)
from pymoo_wwo.search.kernels.plant.graph import (
    PlantGraph,
    has_room_before,
    set_end,
    work_end,
    work_limit,
)
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import link, unlink
from pymoo_wwo.shop.plant.precedence import due_time, n_predecessors, predecessor, ready_time
from pymoo_wwo.shop.plant.timing import last_fit, work_by
from pymoo_wwo.support.compiled import Index, inline, routine
from pymoo_wwo.support.records import Record
from pymoo_wwo.support.stream import below, random_bits

# One draw of 64 random bits decides most moves at an operation. These are where their bits begin.
_SWAP_BITS, _TRADE_BITS, _MACHINE_BITS, _SPEED_BITS = 0, 10, 20, 30
_TRADE_STEP_BIT, _SPEED_STEP_BIT, _STAY_BITS = 40, 41, 42


@routine
def sweep(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    acceptance: Acceptance,
    frontier: np.ndarray,
    stream: np.ndarray,
) -> int:
    """Try a swap, a trade, another machine and another speed at each operation; count them."""
    n = len(graph.order)
    for i in range(len(graph.node)):
        graph.node[i].is_marked = i >= n
    for k in range(len(frontier)):
        frontier[k] = n + k
    n_passed = n_moves = 0
    for operation in graph.order:
        node = graph.node[operation]
        while not node.is_marked:
            resource = plant.resource[plant.mode[node.mode].resource]
            node.work_ready = work_by(plant, resource, ready_time(plant, graph.node, node))
            passing = operation
            if not node.is_fixed:
                dice = random_bits(stream)
                n_moves += 3
                if _meets_neighbour(plant, choices, graph, node, acceptance, dice):
                    passing = node.after
                    unlink(graph.node, passing)
                    link(graph.node, passing, node.before)
                # One time in four it stays, or it could go back and forth for ever.
                elif count_options(choices, operation) > 1 and field(dice, _STAY_BITS, 4) > 0:
                    passing = _try_resource(
                        plant, choices, graph, operation, acceptance, dice, frontier, stream
                    )
                if passing == operation:
                    _try_speed(plant, choices, graph, node, acceptance, dice)
            _pass(plant, graph, passing, n_passed, frontier)
            n_passed += 1
    for position in range(n):
        graph.order[position] = graph.spare[position]
    for i in range(len(graph.node)):
        graph.node[i].is_marked = False
    return n_moves


@inline
def _pass(
    plant: Plant, graph: PlantGraph, operation: Index, count: int, frontier: np.ndarray
) -> None:
    node = graph.node[operation]
    mode, before = plant.mode[node.mode], graph.node[node.before]
    if not node.is_fixed:
        end = work_end(plant, mode, node.family, node.work_ready, before.work_end, before.family)
        set_end(plant, node, end)
    node.is_marked, frontier[mode.resource] = True, operation
    graph.spare[count], graph.position[operation] = operation, count


@inline
def _is_free(plant: Plant, graph: PlantGraph, node: Record) -> bool:
    """Whether all predecessors of an operation have been passed."""
    is_free = True
    for arc in range(n_predecessors(plant.links, node)):
        is_free &= graph.node[predecessor(plant.links, node, arc)].is_marked
    return is_free


@inline
def _meets_neighbour(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    node: Record,
    acceptance: Acceptance,
    dice: np.uint64,
) -> bool:
    """Whether the resource's next operation is to overtake. If not, the two may trade speed."""
    other = graph.node[node.after]
    if node.after >= len(graph.order) or not _is_free(plant, graph, other):
        return False
    resource = plant.resource[plant.mode[node.mode].resource]
    other.work_ready = work_by(plant, resource, ready_time(plant, graph.node, other))
    before, after = graph.node[node.before], graph.node[other.after]
    lateness = _pair_lateness(plant, before, node, node.mode, other, other.mode, after)
    swapped = _pair_lateness(plant, before, other, other.mode, node, node.mode, after)
    harm = acceptance.penalty * (swapped - lateness)
    if is_swap_allowed(dice) & (harm < threshold(acceptance, dice, _SWAP_BITS)):
        return True

    step = field(dice, _TRADE_STEP_BIT, 2)
    mine, its = next_mode(choices, node.mode, step), next_mode(choices, other.mode, 1 - step)
    traded = _pair_lateness(plant, before, node, mine, other, its, after)
    harm = _added_cost(choices, node, mine) + _added_cost(choices, other, its)
    if harm + acceptance.penalty * (traded - lateness) < threshold(acceptance, dice, _TRADE_BITS):
        node.mode, other.mode = mine, its
        limit = min(other.work_due, work_limit(plant, resource, other.family, after))
        other.work_latest = (
            last_fit(plant, resource, plant.mode[its], limit) - plant.mode[its].duration
        )
    return False


@inline
def _pair_lateness(
    plant: Plant,
    before: Record,
    first: Record,
    first_mode: Index,
    second: Record,
    second_mode: Index,
    after: Record,
) -> float:
    mode = plant.mode[first_mode]
    middle = work_end(plant, mode, first.family, first.work_ready, before.work_end, before.family)
    mode = plant.mode[second_mode]
    end = work_end(plant, mode, second.family, second.work_ready, middle, first.family)
    limit = min(
        second.work_due, work_limit(plant, plant.resource[mode.resource], second.family, after)
    )
    return max(max(middle - first.work_due, end - limit), 0.0)


@inline
def _lateness(plant: Plant, node: Record, mode: Index, before: Record, after: Record) -> float:
    """How late an operation is, in a mode between two nodes."""
    chosen = plant.mode[mode]
    end = work_end(plant, chosen, node.family, node.work_ready, before.work_end, before.family)
    limit = work_limit(plant, plant.resource[chosen.resource], node.family, after)
    return max(end - min(node.work_due, limit), 0.0)


@inline
def _try_speed(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    node: Record,
    acceptance: Acceptance,
    dice: np.uint64,
) -> None:
    """Maybe go one step faster or slower."""
    mode = next_mode(choices, node.mode, field(dice, _SPEED_STEP_BIT, 2))
    before, after = graph.node[node.before], graph.node[node.after]
    old = _lateness(plant, node, node.mode, before, after)
    later = _lateness(plant, node, mode, before, after) - old
    harm = _added_cost(choices, node, mode) + acceptance.penalty * later
    node.mode = mode if harm < threshold(acceptance, dice, _SPEED_BITS) else node.mode


@inline
def _try_resource(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    operation: Index,
    acceptance: Acceptance,
    dice: np.uint64,
    frontier: np.ndarray,
    stream: np.ndarray,
) -> Index:
    """Maybe go to the frontier of another resource, whose next operation may come here in exchange.

    Returns the operation that is to be passed first.
    """
    node, n = graph.node[operation], len(graph.order)
    mode = elsewhere(choices, operation, node.mode, stream)
    home, away = plant.mode[node.mode].resource, plant.mode[mode].resource
    host = frontier[away]
    guest = graph.node[host].after
    other = graph.node[guest]
    if home == away or not has_room_before(graph, guest):
        return operation
    before, after = graph.node[node.before], graph.node[node.after]
    its_mode, penalty = other.mode, acceptance.penalty
    most_harm = threshold(acceptance, dice, _MACHINE_BITS) - _added_cost(choices, node, mode)
    if guest < n and _is_free(plant, graph, other) and below(stream, 3) > 0:
        its_mode = on_resource(plant, choices, guest, other.mode, home, stream)
    is_exchange = its_mode != other.mode
    there = graph.node[host].work_end - work_limit(
        plant, plant.resource[away], graph.node[host].family, other
    )
    old = max(_lateness(plant, node, node.mode, before, after), there)
    if is_exchange:
        most_harm -= _added_cost(choices, other, its_mode)
    if most_harm + penalty * old <= 0:
        return operation

    ready, due, its_due = node.work_ready, node.work_due, other.work_due
    _look_from(plant, graph, node, away)
    new = _lateness(
        plant, node, mode, graph.node[host], graph.node[other.after if is_exchange else guest]
    )
    if is_exchange and penalty * (new - old) < most_harm:
        _look_from(plant, graph, other, home)
        new = max(new, _lateness(plant, other, its_mode, before, after))
    else:
        new = max(
            new, before.work_end - work_limit(plant, plant.resource[home], before.family, after)
        )
    if penalty * (new - old) >= most_harm:
        node.work_ready, node.work_due, other.work_due = ready, due, its_due
        return operation
    if is_exchange:
        unlink(graph.node, guest)
        link(graph.node, guest, node.before)
    unlink(graph.node, operation)
    link(graph.node, operation, host)
    node.mode, other.mode = mode, its_mode
    return guest if is_exchange else operation


@inline
def _look_from(plant: Plant, graph: PlantGraph, node: Record, k: Index) -> None:
    """Express when an operation's job arrives and must leave on the axis of another resource."""
    node.work_ready = work_by(plant, plant.resource[k], ready_time(plant, graph.node, node))
    node.work_due = work_by(plant, plant.resource[k], due_time(plant, graph.node, node))


@inline
def _added_cost(choices: ModeChoices, node: Record, mode: Index) -> float:
    return choices.mode[mode].cost - choices.mode[node.mode].cost
