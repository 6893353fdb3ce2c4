"""The work that falls to each group of workers and to each tool, and the time that they have."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from pymoo_wwo.shop.crews import Needs
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.shift import Shift

_MOST_GROUPS = 100  # Each is a row of the programmes. Leaving one out only weakens the bound.
_MOST_STRETCHES = 1_000_000  # of shifts and downtime; with more, all count as always on duty

Group = frozenset[int]  # positions in `Instance.resources`


class Workload(NamedTuple):
    """Groups of resources, and the time that each mode must take of each, summed over its crew."""

    groups: list[list[Resource]]
    time: sparse.csr_matrix  # by group and mode

    @classmethod
    def empty(cls, n_modes: int) -> "Workload":
        """That of a shop in which no mode needs a resource."""
        return cls([], sparse.csr_matrix((0, n_modes)))


def workload_of(
    resources: Sequence[Resource], needs: Sequence[Needs], duration: np.ndarray, setup: np.ndarray
) -> Workload:
    """The workload of modes with these needs. A group gets the work that no one else may do."""
    kinds: dict[Group, int] = {}
    entries = []
    for mode, (need, work, preparation) in enumerate(zip(needs, duration, setup, strict=True)):
        parts: list[tuple[tuple[int, ...], float]] = [
            ((t,), work + preparation) for t in need.tools
        ]
        crews = (need.work, work), (need.setup, preparation)
        parts += [(crew.candidates, crew.size * time) for crew, time in crews if crew]
        for who, time in parts:
            if time:
                entries.append((time, kinds.setdefault(frozenset(who), len(kinds)), mode))
    if not entries:
        return Workload.empty(len(duration))
    times, kind, modes = zip(*entries, strict=True)
    by_kind = sparse.csr_matrix((times, (kind, modes)), shape=(len(kinds), len(duration)))
    totals = np.bincount(kind, times)
    per_head = {who: totals[k] / sum(resources[r].count for r in who) for who, k in kinds.items()}
    tools = {tool for need in needs for tool in need.tools}
    groups = _groups(per_head, Group().union(*kinds) - tools)
    contains = sparse.csr_matrix([[who <= group for who in kinds] for group in groups], dtype=float)
    return Workload([[resources[r] for r in sorted(group)] for group in groups], contains @ by_kind)


def _groups(load: dict[Group, float], staff: Group) -> list[Group]:
    """The busiest sets of candidates, the whole staff, and unions of sets that share a person."""
    busiest = sorted(load, key=lambda who: -load[who])[: _MOST_GROUPS - 1]
    groups = [*busiest, staff] if staff and staff not in busiest else [*busiest]
    for group in groups:  # The list grows meanwhile, so unions are joined again.
        for who in busiest:
            if len(groups) < _MOST_GROUPS and group & who and group | who not in groups:
                groups.append(group | who)
    return groups


def time_on_duty(resource: Resource, stops: Sequence[Downtime], start: float, end: float) -> float:
    """The time between two moments, summed over those who are on duty, outside of `stops`.

    Examples
    --------
    >>> pool = Resource("Fitters", 3, shifts=[Shift(0, 8, 24), Shift(8, 16, 24, count=1)])
    >>> time_on_duty(pool, [Downtime(4, 5)], 0, 26)
    35.0
    """
    if end <= start:
        return 0.0
    shifts = resource.shifts or [Shift(start, end)]
    stretches: list[Shift | Downtime] = [*shifts, *resource.downtime, *stops]
    laps = [max((end - s.start) // s.every + 1, 0) if s.every else 1 for s in stretches]
    if sum(laps) > _MOST_STRETCHES:
        return resource.count * (end - start)
    heads = [resource.count if shift.count is None else shift.count for shift in shifts]
    heads += [-sum(heads)] * (len(stretches) - len(shifts))  # Downtime outweighs all shifts.
    spans = [
        np.arange(count)[:, None] * (s.every or 0) + [s.start, s.end]
        for s, count in zip(stretches, laps, strict=True)
    ]
    times = np.vstack(spans).ravel().clip(start, end)
    changes = np.outer(np.repeat(heads, np.array(laps, int)), [1.0, -1.0]).ravel()
    order = np.argsort(times)
    on_duty = np.cumsum(changes[order]).clip(0, resource.count)
    return float(on_duty[:-1] @ np.diff(times[order]))
