"""Times a list of operations on servers, forward from time 0 or backward from the deadlines.

No operation goes into an earlier gap here, so the decoder's timetable is as early or earlier.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.staffed.common_hours import first_run, last_run, row_for
from pymoo_wwo.search.kernels.staffed.entries import StaffedShop
from pymoo_wwo.search.kernels.staffed.servers import (
    Frontier,
    Servers,
    free_from,
    occupy,
    occupy_one,
)
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.precedence import due_time
from pymoo_wwo.shop.plant.timing import setup_time
from pymoo_wwo.support.compiled import inline, routine
from pymoo_wwo.support.records import Record, record_type

#: The limit that a server has once an operation is no longer among those ahead.
CHANGE = record_type(server=np.uint32, following=np.uint32, limit=float)
#: Lateness counts from a `margin` before a limit, and once more by `strictness` beyond the limit.
LIMIT_TERMS = record_type(margin=float, strictness=float)


class ServerLimits(NamedTuple):
    """What the operations ahead need, if they are to keep their deadlines."""

    limit: np.ndarray  # by server: when it has to be free
    following: np.ndarray  # by machine: the place in the list of its next operation
    changes: np.ndarray
    n_changes: np.ndarray  # by place: how many changes those after it have made
    mirrored: np.ndarray  # room for the limits, in time that runs backward
    terms: np.ndarray  # one `LIMIT_TERMS`


@inline
def copy_frontier(plant: Plant, target: Frontier, source: Frontier) -> None:
    """Families count only where there are changeovers."""
    for server in range(len(source.free)):
        target.free[server] = source.free[server]
    for k in range(len(source.family) if len(plant.changeover) > 1 else 0):
        target.family[k] = source.family[k]


@inline
def earliest_times(
    shop: StaffedShop,
    frontier: Frontier,
    entry: Record,
    node: Record,
    ready: float,
) -> tuple[float, float, float]:
    """When an operation that is `ready` by then can begin its set-up, start and end."""
    plant, staff, servers, free = shop.plant, shop.staff, shop.servers, frontier.free
    if entry.is_simple:
        begin = max(free[entry.machine], free[entry.first])
        ready = max(ready, begin)
    else:
        begin = max(free[entry.machine], free_from(servers, free, staff.team[entry.tools]))
        ready = max(ready, begin, free_from(servers, free, staff.team[entry.team]))
    setup, resource = entry.setup, plant.resource[entry.machine]
    if len(plant.changeover) > 1:
        setup = setup_time(plant, resource, entry, frontier.family[entry.machine], node.family)
    if setup and not entry.is_simple:
        begin = max(begin, free_from(servers, free, staff.team[entry.setter]))
    if not entry.stops and entry.setter == entry.team:
        start = max(ready, begin + setup)
        return start - setup, start, start + entry.duration
    hours, setting = shop.hours, entry.hours
    if setup:
        if entry.setter != entry.team:
            setting = row_for(hours, entry.machine, entry.setter)
        ready = max(ready, first_run(plant, staff, hours, setting, begin, setup, False)[1])
    is_whole = plant.mode[entry.mode].is_whole
    start, end = first_run(plant, staff, hours, entry.hours, ready, entry.duration, is_whole)
    if not setup:
        begin = start
    elif entry.stop > entry.first + 1 or (servers.has_pools and not entry.is_simple):
        # Only the choice among a pool's servers depends on how late the set-up can be.
        begin = max(begin, last_run(plant, staff, hours, setting, start, setup, False))
    return begin, start, end


@inline
def append(
    shop: StaffedShop,
    frontier: Frontier,
    entry: Record,
    node: Record,
    ready: float,
) -> None:
    """Put an operation behind all so far."""
    begin, start, end = earliest_times(shop, frontier, entry, node, ready)
    k, free, teams = entry.machine, frontier.free, shop.staff.team
    entry.start, node.end, entry.previous = start, end, frontier.family[k]
    free[k], frontier.family[k] = end, node.family
    if entry.is_simple:
        occupy_one(free, entry.first, entry.stop, begin * (1 + ROUND_OFF), end)
        return
    occupy(shop.servers, free, teams[entry.tools], begin, end)
    if entry.setter != entry.team:
        if begin < start:
            occupy(shop.servers, free, teams[entry.setter], begin, start)
        begin = start
    occupy(shop.servers, free, teams[entry.team], begin, end)


@routine
def find_limits(
    shop: StaffedShop, entries: np.ndarray, nodes: np.ndarray, limits: ServerLimits
) -> None:
    """Time the list backward from the machines' limits, noting how to take back each step."""
    plant, staff, servers, hours = shop.plant, shop.staff, shop.servers, shop.hours
    mirrored, n_machines = limits.mirrored, len(limits.following)
    for server in range(len(mirrored)):
        limits.limit[server] = limits.limit[server] if server < n_machines else np.inf
        mirrored[server] = -limits.limit[server]
    limits.following[:] = len(entries)
    count = 0
    for place in range(len(entries) - 1, -1, -1):
        entry, limits.n_changes[place + 1] = entries[place], count
        node, mode = nodes[entry.operation], plant.mode[entry.mode]
        resource, k = plant.resource[mode.resource], mode.resource
        team, setter = staff.team[entry.team], staff.team[entry.setter]
        tools = staff.team[staff.demand[entry.mode].tools]
        held = max(free_from(servers, mirrored, team), free_from(servers, mirrored, tools))
        end = min(due_time(plant, nodes, node), limits.limit[k], -held)
        begin = start = last_run(
            plant, staff, hours, entry.hours, end, mode.duration, mode.is_whole
        )
        setup = setup_time(plant, resource, mode, entry.previous, node.family)
        if setup:
            start = min(start, -free_from(servers, mirrored, setter))
            begin = last_run(
                plant, staff, hours, row_for(hours, k, entry.setter), start, setup, False
            )
        node.latest = start
        change, count = limits.changes[count], count + 1
        change.server, change.following, change.limit = k, limits.following[k], limits.limit[k]
        limits.limit[k], limits.following[k] = begin, place
        is_one_team = entry.setter == entry.team
        count = _reserve(servers, limits, tools, begin, end, count)
        count = _reserve(servers, limits, team, begin if is_one_team else start, end, count)
        if setup and not is_one_team:
            count = _reserve(servers, limits, setter, begin, start, count)
    limits.n_changes[0] = count


@inline
def _reserve(
    servers: Servers, limits: ServerLimits, team: Record, start: float, end: float, count: int
) -> int:
    occupy(servers, limits.mirrored, team, -end, -start)
    for claim in servers.claim[team.first : team.stop]:
        for server in range(claim.first, claim.stop):
            limit = -limits.mirrored[servers.mirror[server]]
            if limit != limits.limit[server]:
                change, count = limits.changes[count], count + 1
                change.server, change.limit, limits.limit[server] = (
                    server,
                    limits.limit[server],
                    limit,
                )
    return count


@inline
def drop_limits(entries: np.ndarray, nodes: np.ndarray, limits: ServerLimits, place: int) -> None:
    """Take the first of the operations ahead out of the limits."""
    nodes[entries[place].operation].latest = np.inf
    for i in range(limits.n_changes[place] - 1, limits.n_changes[place + 1] - 1, -1):
        change = limits.changes[i]
        limits.limit[change.server] = change.limit
        if change.server < len(limits.following):
            limits.following[change.server] = change.following


@inline
def server_lateness(
    plant: Plant, entries: np.ndarray, nodes: np.ndarray, frontier: Frontier, limits: ServerLimits
) -> float:
    """The sum by which servers are free too late for the operations ahead."""
    total, first = 0.0, len(limits.following) if len(plant.changeover) > 1 else 0
    for k in range(first):
        free = frontier.free[k]
        if limits.following[k] < len(entries):  # Its limit is for the changeover that it had.
            entry = entries[limits.following[k]]
            table, after = plant.resource[k].changeovers, nodes[entry.operation].family
            free += plant.changeover[table, frontier.family[k], after]
            free -= plant.changeover[table, entry.previous, after]
        total += priced_lateness(limits, free, limits.limit[k])
    for server in range(first, len(frontier.free)):
        total += priced_lateness(
            limits, frontier.free[np.uint64(server)], limits.limit[np.uint64(server)]
        )
    return total


@inline
def late_by(time: float, limit: float) -> float:
    """By how much a time passes a limit, beyond round-off."""
    return max(time * (1 - ROUND_OFF) - limit, 0.0)


@inline
def priced_lateness(limits: ServerLimits, time: float, limit: float) -> float:
    """What a time counts for against a limit."""
    terms = limits.terms[0]
    return late_by(time + terms.margin, limit) + terms.strictness * late_by(time, limit)
