"""Moves an operation to another place or resource, and keeps the graph's order topological."""

import numpy as np

from pymoo_wwo.search.kernels.plant.graph import PlantGraph, has_room_before
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import link, unlink
from pymoo_wwo.shop.plant.precedence import n_predecessors, n_successors, predecessor, successor
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record

_LOOK_BACK = 4  # positions for each machine, among which a given machine is likely to occur


@routine
def relocate(plant: Plant, graph: PlantGraph, operation: int, mode: int, previous: int) -> bool:
    """Put an operation right after `previous`, unless that closes a cycle or passes a kept one."""
    node = graph.node[operation]
    old = node.before
    unlink(graph.node, operation)
    link(graph.node, operation, previous)
    if has_room_before(graph, node.after) and _reorder(plant, graph, operation):
        node.mode = mode
        return True
    unlink(graph.node, operation)
    link(graph.node, operation, signed(old))
    return False


@inline
def _reorder(plant: Plant, graph: PlantGraph, operation: int) -> bool:
    """Carry the operation, with all that depends on it, past a neighbour that is out of order."""
    n, node, here = len(graph.order), graph.node[operation], signed(graph.position[operation])
    step, target = 1, node.before
    if target >= n or graph.position[target] < here:
        step, target = -1, node.after
        if graph.position[target] > here:
            return True
    there = signed(graph.position[target])

    n_carried = 0
    for position in range(here, there + step, step):
        other = graph.node[graph.order[position]]
        if position == here or _has_marked_neighbour(plant, graph, other, step > 0):
            other.is_marked = True
            graph.spare[n_carried] = graph.order[position]
            n_carried += 1
    is_acyclic = not graph.node[target].is_marked
    if is_acyclic:
        free = here
        for position in range(here, there + step, step):
            if not graph.node[graph.order[position]].is_marked:
                _put(graph, graph.order[position], free)
                free += step
        for i in range(n_carried):
            _put(graph, graph.spare[i], free + i * step)
    for i in range(n_carried):
        graph.node[graph.spare[i]].is_marked = False
    return is_acyclic


@inline
def _has_marked_neighbour(plant: Plant, graph: PlantGraph, node: Record, before: bool) -> bool:
    """Whether any node right `before` an operation, or else right after it, is marked."""
    links, found = plant.links, graph.node[node.before if before else node.after].is_marked
    for arc in range(n_predecessors(links, node) if before else n_successors(links, node)):
        other = predecessor(links, node, arc) if before else successor(links, node, arc)
        found |= graph.node[other].is_marked
    return found


@inline
def _put(graph: PlantGraph, operation: Index, position: Index) -> None:
    graph.order[position], graph.position[operation] = operation, position


@routine
def node_near(plant: Plant, graph: PlantGraph, operation: int, resource: Index, work: float) -> int:
    """The last node of a resource that starts by `work`.

    The search starts near an operation or, where machines are many, from an end of the resource.
    """
    n, here = len(graph.order), signed(graph.position[operation])
    found = n + signed(resource)
    if 2 * work > graph.node[graph.node[found].before].work_start:
        found = signed(graph.node[found].before)
    distance = _LOOK_BACK * plant.n_machines
    distance = distance if distance * plant.n_machines < n else 0
    for position in range(here - 1, max(here - distance, -1), -1):
        if plant.mode[graph.node[graph.order[position]].mode].resource == resource:
            found = signed(graph.order[position])
            break
    while found < n and graph.node[found].work_start > work:
        found = signed(graph.node[found].before)
    while graph.node[found].after < n and graph.node[graph.node[found].after].work_start <= work:
        found = signed(graph.node[found].after)
    return found


@inline
def walked(graph: PlantGraph, operation: int, steps: int) -> int:
    """The node some steps along a resource, but not past its last operation or its terminal."""
    n = len(graph.order)
    for _ in range(abs(steps)):
        node = graph.node[operation]
        if steps > 0 and node.after < n:
            operation = signed(node.after)
        elif steps < 0 and operation < n:
            operation = signed(node.before)
    return operation


@routine
def sort_by_time(plant: Plant, graph: PlantGraph, times: np.ndarray, longest_shift: int) -> None:
    """Sort the order by `times`, which go by position, without turning an arc round."""
    for position in range(len(times)):
        operation, time = graph.order[position], times[position]
        node, earliest = graph.node[operation], max(position - longest_shift, 0)
        while position > earliest and times[position - 1] > time:
            other = graph.order[position - 1]
            if _is_right_before(plant, other, node):
                break
            times[position] = times[position - 1]
            _put(graph, other, position)
            position -= 1
        times[position] = time
        _put(graph, operation, position)


@inline
def _is_right_before(plant: Plant, other: Index, node: Record) -> bool:
    found = other == node.before
    for arc in range(n_predecessors(plant.links, node)):
        found |= other == predecessor(plant.links, node, arc)
    return found
