"""People and tools as *servers*, each of which does one thing at a time.

A pool of three is three servers, and a person who can tend two machines is two. The machines are
the first servers. All that matters of a schedule so far is then the time from which each server is
free. Those of one supply are interchangeable, and are kept sorted by that time.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.support.compiled import Index, inline
from pymoo_wwo.support.records import Record, record_type, records

#: By member of a team: it takes `count` of the servers from `first` up to `stop`.
CLAIM = record_type(first=np.uint32, stop=np.uint32, count=np.uint32)

_FINEST = 12  # servers for one person. A finer share is rounded up.


class Servers(NamedTuple):
    """The servers of a plant."""

    claim: np.ndarray
    mirror: np.ndarray  # by server: the one at the same place from the other end of its supply
    has_pools: bool


class Frontier(NamedTuple):
    """What the operations so far leave to those that follow."""

    free: np.ndarray  # by server
    family: np.ndarray  # by machine


def fits_servers(plant: Plant) -> bool:
    """Whether durations are fixed, nothing is pinned, and no used pool's count varies by shift."""
    assert plant.staff is not None
    return (
        plant.deterioration is None
        and not plant.has_pins
        and not plant.staff.supply["varies"][plant.staff.member["supply"]].any()
    )


def build_servers(plant: Plant, staff: Staff) -> Servers:
    """A supply gets no more servers than all machines together could use."""
    claim, mirror = records(CLAIM, len(staff.member)), list(range(len(plant.resource)))
    for k, supply in enumerate(staff.supply):
        members = np.flatnonzero(staff.member["supply"] == k)
        amounts = staff.member["amount"][members]
        shares = (Fraction(amount).limit_denominator(_FINEST) for amount in set(amounts.tolist()))
        parts = min(math.lcm(*(share.denominator for share in shares)), _FINEST)
        counts = np.ceil(amounts * parts - 1e-9)
        size = int(min(supply["count"] * parts, counts.max(initial=0) * plant.n_machines))
        claim["first"][members], claim["stop"][members] = len(mirror), len(mirror) + size
        claim["count"][members] = np.minimum(counts, size)
        mirror += range(len(mirror) + size - 1, len(mirror) - 1, -1)
    has_pools = bool((claim["stop"] - claim["first"] > 1).any())
    return Servers(claim, np.array(mirror, np.uint32), has_pools)


@inline
def free_from(servers: Servers, free: np.ndarray, team: Record) -> float:
    """From when there are enough servers for a team."""
    time = -np.inf
    for member in range(team.first, team.stop):
        claim = servers.claim[np.uint64(member)]
        time = max(time, free[np.uint32(claim.first + claim.count - 1)])
    return time


@inline
def occupy(servers: Servers, free: np.ndarray, team: Record, start: float, end: float) -> None:
    """Give a team its servers for a stretch."""
    for member in range(team.first, team.stop):
        claim = servers.claim[np.uint64(member)]
        for _ in range(claim.count):
            occupy_one(free, claim.first, claim.stop, start, end)


@inline
def occupy_one(free: np.ndarray, first: Index, stop: Index, start: float, end: float) -> None:
    """Take the server that was the last to fall free by `start`, which wastes the least time."""
    for server in range(
        np.uint64(first), np.uint64(stop - 1)
    ):  # No branch here can be mispredicted.
        following = free[server + np.uint64(1)]
        free[server] = (
            free[server] if following <= start else min(following, max(end, free[server]))
        )
    free[np.uint64(stop - 1)] = max(end, free[np.uint64(stop - 1)])
