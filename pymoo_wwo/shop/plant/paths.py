"""Longest paths along branches and links, as if every operation had a machine to itself."""

import numpy as np

from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.support.compiled import kernel, signed


def work_remaining(plant: Plant, duration: np.ndarray) -> np.ndarray:
    """By operation: the least time from its start until all that follows it has ended."""
    times = duration + plant.operation["lag"]
    if plant.links is None:
        done = np.append(0, np.cumsum(times))
        return done[last_of_branch(plant)[plant.operation["branch"]] + 1] - done[:-1]
    return from_successors(plant, duration, times)


def earliest_starts(plant: Plant, duration: np.ndarray) -> np.ndarray:
    """By operation: a time before which it cannot start. Kept ones count as holding up nothing."""
    facts, links = plant.operation, plant.links
    is_kept, earliest, branch = facts["is_kept"], facts["earliest"], facts["branch"]
    times = np.where(is_kept, 0.0, duration + facts["lag"])
    if links is None:
        done, first = np.cumsum(times) - times, plant.first_of_branch
        opens = np.minimum.reduceat(np.where(is_kept, np.inf, earliest), first)
        starts = (opens - done[first])[branch] + done
    else:
        starts = np.where(is_kept, -np.inf, earliest + times)
        _extend(links.order, branch.copy(), -1, links.first_before, links.before, times, starts)
        starts -= times
    return np.where(is_kept, earliest, starts)


def from_successors(plant: Plant, own: np.ndarray, step: np.ndarray) -> np.ndarray:
    """In a shop with links: each operation's `own` value or, if more, a successor's plus `step`."""
    links, values = plant.links, own.astype(float)
    assert links is not None
    backward, branch = links.order[::-1].copy(), plant.operation["branch"].copy()
    _extend(backward, branch, 1, links.first_after, links.after, step, values)
    return values


def last_of_branch(plant: Plant) -> np.ndarray:
    """By branch: its last operation."""
    return np.append(plant.first_of_branch[1:], len(plant.operation)) - 1


@kernel
def _extend(
    order: np.ndarray,
    branch: np.ndarray,
    side: int,
    first_arc: np.ndarray,
    arcs: np.ndarray,
    step: np.ndarray,
    values: np.ndarray,
) -> None:
    """Raise each value in turn to `step` above its neighbours' on one `side`: -1 is before it."""
    for operation in order:
        value, neighbour = -np.inf, signed(operation) + side
        if 0 <= neighbour < len(order) and branch[neighbour] == branch[operation]:
            value = values[neighbour]
        for arc in range(first_arc[operation], first_arc[operation + 1]):
            value = max(value, values[arcs[arc]])
        values[operation] = max(values[operation], value + step[operation])
