"""Simulated annealing of a list of operations with their modes and teams."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.annealing import acceptance_at, sampled_deadline
from pymoo_wwo.search.kernels.candidates import Candidates, claim
from pymoo_wwo.search.kernels.staffed.entries import StaffedShop, assign, sort_by_start, store_list
from pymoo_wwo.search.kernels.staffed.moves import WindowMix
from pymoo_wwo.search.kernels.staffed.timing import find_limits
from pymoo_wwo.search.kernels.staffed.window import (
    Listing,
    idle_energy,
    second_of,
    sweep,
)
from pymoo_wwo.shop.plant.precedence import job_end
from pymoo_wwo.shop.plant.timing import end_time, work_by
from pymoo_wwo.support.compiled import inline, kernel, signed
from pymoo_wwo.support.stream import uniform

_STRICTNESS = 1e6  # A job that passes such a limit may make any number of others late.
_NEVER = 1000  # This multiple of a makespan is a deadline that binds nothing.


class Round(NamedTuple):
    """What one round holds: sweeps with a narrow window, then one that looks to the end."""

    sweeps: int
    narrowest: float  # Each sweep draws its width, log-uniformly.
    widest: float
    moves: float  # at each place of those sweeps
    trials: float  # all moves of the last one
    # With shifts, a move that lessens the sum of lateness can still cost the schedule a night.
    # Sweeps then let nothing end after the present makespan, or after the cap if that is later.
    keeps_makespan: bool
    near: float  # Further below the cap than this, it is left free, so that it can grow quickly.
    offset: float  # the energy that `idle_energy` leaves out


@kernel
def anneal_staffed(
    shop: StaffedShop,
    listing: Listing,
    stage: Stage,
    mix: WindowMix,
    plan: Round,
    candidates: Candidates,
    x: np.ndarray,
    stream: np.ndarray,
) -> int:
    """Anneal the list, offer each sweep's schedule to `candidates`, and leave the last in `x`."""
    n_moves, n = 0, max(len(listing.entries), 1)
    for entry in listing.entries:
        assign(shop, entry, entry.mode, signed(entry.team), signed(entry.setter))
    for done in range(stage.rounds):
        for turn in range(-1 if done == 0 else 0, plan.sweeps + (plan.trials > 0)):
            acceptance, width, moves = acceptance_at(stage, done), 0, plan.trials / n * (turn >= 0)
            if 0 <= turn < plan.sweeps:
                acceptance = _set_deadlines(shop, listing, plan, acceptance, stream)
                find_limits(shop, listing.entries, listing.nodes, listing.limits)
                width = int(plan.narrowest * (plan.widest / plan.narrowest) ** uniform(stream))
                moves = plan.moves
            n_moves += sweep(shop, listing, mix, acceptance, width, moves, stream)
            sort_by_start(listing.entries, listing.spare)
            energy = plan.offset + idle_energy(shop.plant, listing.frontier)
            for entry in listing.entries:
                energy += entry.cost
            slot = claim(candidates, energy, second_of(shop.plant, listing.nodes, listing.frontier))
            if slot >= 0:
                store_list(shop, listing.entries, candidates.X[slot])
    store_list(shop, listing.entries, x)
    return n_moves


@inline
def _set_deadlines(
    shop: StaffedShop, listing: Listing, plan: Round, acceptance: Acceptance, stream: np.ndarray
) -> Acceptance:
    """Give machines and jobs their deadlines for a sweep, as in a plant without people."""
    plant, nodes, free = shop.plant, listing.nodes, listing.frontier.free
    never, penalty = 1.0, acceptance.penalty
    for k in range(len(plant.resource)):
        never = max(never, _NEVER * free[k])
    if plant.counts_tardiness:
        penalty *= _STRICTNESS if acceptance.cap > 0 else 1.0
        for job in plant.job:
            deadline = job.due if job.weight > 0 else np.inf
            if job.weight > 0 and acceptance.cap > 0:
                end = max(job.due, job_end(plant, nodes, job))
                deadline = sampled_deadline(
                    end, acceptance.penalty * job.weight, acceptance, stream
                )
            for node in nodes[job.first : job.last + 1]:
                node.deadline = np.inf if node.job_after < len(plant.operation) else deadline
    cap, terms = acceptance.cap, listing.limits.terms[0]
    makespan, terms.margin, terms.strictness = second_of(plant, nodes, listing.frontier), 0.0, 0.0
    if plan.keeps_makespan and makespan > cap - plan.near:
        cap = max(cap, makespan)
        terms.margin, terms.strictness = cap - acceptance.cap, _STRICTNESS
    for k in range(len(plant.resource)):
        resource = plant.resource[k]
        limit = never if plant.counts_tardiness or k >= plant.n_machines else cap
        work = sampled_deadline(
            work_by(plant, resource, free[k]), resource.idle_power, acceptance, stream
        )
        if work < never:
            limit = min(limit, end_time(plant, resource, work, work))
        listing.limits.limit[k] = min(limit, never)
    return Acceptance(acceptance.temperature, acceptance.cap, penalty)
