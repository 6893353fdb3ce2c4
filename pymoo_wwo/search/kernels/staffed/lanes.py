"""People and tools as *lanes*, each of which does one thing at a time.

A pool of three has three lanes, and a person who can tend two machines has two. The machines are
the first lanes. All that matters of a schedule so far is then the time from which each lane is
free. Those of one supply are interchangeable, and are kept sorted by that time.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.support.compiled import Index, inline
from pymoo_wwo.support.records import Record, record_type, records

#: By member of a team: it takes `count` of the lanes from `first` up to `stop`.
CLAIM = record_type(first=np.uint32, stop=np.uint32, count=np.uint32)

_FINEST = 12  # lanes for one person. A finer share is rounded up.


class Lanes(NamedTuple):
    """The lanes of a plant."""

    claim: np.ndarray
    mirror: np.ndarray  # by lane: the one at the same place from the other end of its supply
    has_pools: bool


class Frontier(NamedTuple):
    """What the operations so far leave to those that follow."""

    free: np.ndarray  # by lane
    family: np.ndarray  # by machine


def fits_lanes(staff: Staff) -> bool:
    """Whether the lanes of each pool are alike. They are not if its count varies by shift."""
    return not staff.supply["varies"].any()


def build_lanes(plant: Plant, staff: Staff) -> Lanes:
    """A supply gets no more lanes than all machines together could use."""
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
    return Lanes(claim, np.array(mirror, np.uint32), has_pools)


@inline
def free_from(lanes: Lanes, free: np.ndarray, team: Record) -> float:
    """From when there are enough lanes for a team."""
    time = -np.inf
    for member in range(team.first, team.stop):
        claim = lanes.claim[np.uint64(member)]
        time = max(time, free[np.uint32(claim.first + claim.count - 1)])
    return time


@inline
def occupy(lanes: Lanes, free: np.ndarray, team: Record, start: float, end: float) -> None:
    """Give a team its lanes for a stretch."""
    for member in range(team.first, team.stop):
        claim = lanes.claim[np.uint64(member)]
        for _ in range(claim.count):
            occupy_one(free, claim.first, claim.stop, start, end)


@inline
def occupy_one(free: np.ndarray, first: Index, stop: Index, start: float, end: float) -> None:
    """Take the lane that was the last to fall free by `start`, which wastes the least time."""
    for lane in range(np.uint64(first), np.uint64(stop - 1)):  # No branch here can be mispredicted.
        following = free[lane + np.uint64(1)]
        free[lane] = free[lane] if following <= start else min(following, max(end, free[lane]))
    free[np.uint64(stop - 1)] = max(end, free[np.uint64(stop - 1)])
