"""Non-delay dispatching: a machine that falls free starts the most urgent operation in its queue.

It works in either direction of time. Going backward, it builds the schedule from its end.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plain.network import FORWARD, Network
from pymoo_wwo.support.compiled import Index, inline, kernel, routine


class Heaps(NamedTuple):
    """Binary heaps in one array: a queue for each machine, and last the events to come."""

    key: np.ndarray
    item: np.ndarray  # breaks ties
    first: np.ndarray  # by heap: where it begins
    size: np.ndarray  # by heap


class Dispatched(NamedTuple):
    """A schedule, as seen in the direction that built it."""

    makespan: float
    order: np.ndarray  # the operations, each after all its predecessors
    end: np.ndarray  # by operation


def dispatch(net: Network, length: np.ndarray, urgency: np.ndarray, direction: int) -> Dispatched:
    """Schedule operations of these lengths. Of equally urgent ones, the lowest job goes first."""
    n, n_machines = len(length), len(net.idle_power)
    first = np.cumsum([0, *np.bincount(net.machine, minlength=n_machines + 1)[:-1]])
    room = n + len(net.release) + n_machines
    heaps = Heaps(np.empty(room), np.empty(room, np.int64), first, np.zeros_like(first))

    # Sorted by time, the jobs' arrivals are a heap already.
    arriving = np.flatnonzero(net.job_link[direction] >= n)
    times = net.release * (direction == FORWARD)
    by_time, events = np.argsort(times, kind="stable"), first[-1] + np.arange(len(times))
    heaps.key[events], heaps.item[events] = times[by_time], arriving[by_time]
    heaps.size[-1] = len(times)

    order, end, awake = np.empty(n, np.int64), np.empty(n), np.zeros(n_machines, np.bool_)
    _simulate(net.machine, net.job_link[1 - direction], length, urgency, heaps, awake, order, end)
    if direction == FORWARD:
        return Dispatched(end[length > 0].max(initial=0), order, end)
    return Dispatched((end + net.release[net.job]).max(), order[::-1], end)


@kernel
def _simulate(
    machine_of: np.ndarray,
    follower: np.ndarray,
    length: np.ndarray,
    urgency: np.ndarray,
    heaps: Heaps,
    awake: np.ndarray,
    order: np.ndarray,
    end: np.ndarray,
) -> None:
    """An event is an operation that arrives or, numbered after those, a machine that chooses."""
    n, events, n_started = len(length), len(awake), 0
    while heaps.size[events]:
        now, operation = _pop(heaps, events)
        if operation >= n:
            machine = operation - n
            awake[machine] = heaps.size[machine] > 0
            if not awake[machine]:
                continue
            operation = _pop(heaps, machine)[1]
            _push(heaps, events, now + length[operation], n + machine)
        elif length[operation] > 0:
            machine = np.int64(machine_of[operation])
            _push(heaps, machine, -urgency[operation], operation)
            if not awake[machine]:
                awake[machine] = True
                _push(heaps, events, now, n + machine)
            continue
        order[n_started], end[operation] = operation, now + length[operation]
        n_started += 1
        if follower[operation] < n:
            _push(heaps, events, end[operation], np.int64(follower[operation]))


@routine
def _push(heaps: Heaps, heap: Index, key: float, item: Index) -> None:
    root, hole = heaps.first[heap], heaps.size[heap]
    heaps.size[heap] += 1
    while hole > 0:
        parent = root + (hole - 1) // 2
        if not _precedes(key, item, heaps.key[parent], heaps.item[parent]):
            break
        heaps.key[root + hole], heaps.item[root + hole] = heaps.key[parent], heaps.item[parent]
        hole = parent - root
    heaps.key[root + hole], heaps.item[root + hole] = key, item


@routine
def _pop(heaps: Heaps, heap: Index) -> tuple[float, Index]:
    keys, items, root, size = heaps
    hole = first = root[heap]
    least = keys[first], items[first]
    size[heap] -= 1
    last = first + size[heap]
    while 2 * hole - first + 1 < last:
        child = 2 * hole - first + 1
        child += _precedes(keys[child + 1], items[child + 1], keys[child], items[child])
        if not _precedes(keys[child], items[child], keys[last], items[last]):
            break
        keys[hole], items[hole] = keys[child], items[child]
        hole = child
    keys[hole], items[hole] = keys[last], items[last]
    return least


@inline
def _precedes(key: float, item: int, other_key: float, other_item: int) -> bool:
    return (key < other_key) | ((key == other_key) & (item < other_item))
