"""Annealing moves on a *window*: the next few operations of a list.

All before the window is timed forward, and all after it backward. A move is then judged by timing
the window alone, and adding up how late it leaves the servers and the operations that follow. If
the window reaches to the end of the list, the move is judged by the objectives themselves.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Acceptance
from pymoo_wwo.search.kernels.annealing import random_threshold
from pymoo_wwo.search.kernels.staffed.entries import StaffedShop
from pymoo_wwo.search.kernels.staffed.moves import WindowMix, choose, propose
from pymoo_wwo.search.kernels.staffed.servers import Frontier
from pymoo_wwo.search.kernels.staffed.timing import (
    ServerLimits,
    append,
    copy_frontier,
    drop_limits,
    late_by,
    priced_lateness,
    server_lateness,
)
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.precedence import due_time, job_end, ready_time
from pymoo_wwo.shop.plant.timing import tardiness, work_by
from pymoo_wwo.support.compiled import inline, routine
from pymoo_wwo.support.stream import uniform


class Listing(NamedTuple):
    """A schedule as a list of its open operations, with working memory."""

    entries: np.ndarray
    nodes: np.ndarray
    frontier: Frontier  # before the window
    limits: ServerLimits  # after the window
    trial: np.ndarray  # the window after a move
    ahead: Frontier  # after that
    spare: np.ndarray  # room for an entry


@routine
def sweep(
    shop: StaffedShop,
    listing: Listing,
    mix: WindowMix,
    acceptance: Acceptance,
    width: int,
    moves: float,
    stream: np.ndarray,
) -> int:
    """Move a window along the list, trying about so many `moves` at each place; count them.

    With a `width` of 0 it reaches to the end. Otherwise the limits must be ready.
    """
    entries, nodes, n = listing.entries, listing.nodes, len(listing.entries)
    copy_frontier(shop.plant, listing.frontier, shop.origin)
    stop, n_moves, cost = 0 if width else n, 0, np.inf
    for place in range(n):
        while stop < min(place + width, n):
            drop_limits(entries, nodes, listing.limits, stop)
            stop, cost = stop + 1, np.inf
        window, trial = entries[place:stop], listing.trial[: stop - place]
        for _ in range(int(moves + uniform(stream))):
            for is_move in range(cost < np.inf, 2):  # The window as it is has to be judged first.
                for i in range(len(window)):
                    trial[i] = window[i]
                if is_move and not propose(shop, nodes, mix, trial, listing.spare, stream):
                    break
                most = cost + random_threshold(acceptance, stream) if is_move else np.inf
                new = _cost(shop, listing, mix, trial, acceptance, width == 0, most, stream)
                n_moves += is_move
                if new < most:
                    cost = new
                    for i in range(len(window)):
                        window[i] = trial[i]
        node = nodes[window[0].operation]
        ready = ready_time(shop.plant, nodes, node)
        append(shop, listing.frontier, window[0], node, ready)
        cost = np.inf if width else cost - window[0].cost
    return n_moves


@inline
def idle_energy(plant: Plant, frontier: Frontier) -> float:
    """With the modes' costs, this is the energy, if machines idle from time 0 and stay on."""
    energy = 0.0
    for k in range(plant.n_machines):
        if plant.resource[k].idle_power:
            resource = plant.resource[k]
            energy += resource.idle_power * work_by(plant, resource, frontier.free[k])
    return energy


@inline
def second_of(plant: Plant, nodes: np.ndarray, frontier: Frontier) -> float:
    """The makespan or the tardiness of a list that is timed to its end."""
    total = 0.0
    if plant.counts_tardiness:
        for job in plant.job:
            total += tardiness(job, job_end(plant, nodes, job))
    else:
        for k in range(plant.n_machines):
            total = max(total, frontier.free[k])
    return total


@inline
def _cost(
    shop: StaffedShop,
    listing: Listing,
    mix: WindowMix,
    trial: np.ndarray,
    acceptance: Acceptance,
    is_to_the_end: bool,
    most: float,
    stream: np.ndarray,
) -> float:
    """Time a window, and return its cost with the penalty for lateness.

    It gives up as soon as that passes `most`.
    """
    plant, nodes, ahead = shop.plant, listing.nodes, listing.ahead
    copy_frontier(plant, ahead, listing.frontier)
    cost = lateness = 0.0
    for entry in trial:
        cost += entry.cost
    for entry in trial:
        node = nodes[entry.operation]
        ready = ready_time(plant, nodes, node)
        if entry.choice:
            cost -= entry.cost
            choose(shop, ahead, mix, entry, node, ready, acceptance.penalty, stream)
            cost += entry.cost
        append(shop, ahead, entry, node, ready)
        if not is_to_the_end:
            lateness += priced_lateness(listing.limits, node.end, due_time(plant, nodes, node))
            if cost + acceptance.penalty * lateness > most:
                return np.inf
    if is_to_the_end:
        cost += idle_energy(plant, ahead)
        lateness = late_by(second_of(plant, nodes, ahead), acceptance.cap)
    else:
        lateness += server_lateness(plant, listing.entries, nodes, ahead, listing.limits)
    return cost + acceptance.penalty * lateness
