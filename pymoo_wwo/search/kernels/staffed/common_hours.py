"""A table of the stretches in which a machine and a team are on duty together.

An annealer times operations millions of times, and this is several times as fast as going through
their calendars. Times outside the table are still looked up there.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.shop.plant.duty import earliest_run, latest_run, next_window
from pymoo_wwo.support.compiled import Index, inline, kernel
from pymoo_wwo.support.records import record_type, records

STRETCH = record_type(opens=float, closes=float)
#: One machine and one team stand for all with the same calendars. The row has `density` cells for
#: each unit of time, from the table's start up to `until`.
HOURS_ROW = record_type(machine=np.uint32, team=np.uint32, density=float, until=float)

_ALL_STRETCHES, _ROW_LENGTHS = 1 << 20, (8, 1000)  # These bound the table's memory.
_CELLS = 4  # for each stretch


class CommonHours(NamedTuple):
    """A row for each pair of calendars that some mode needs."""

    since: float
    machine_kind: np.ndarray  # by resource
    team_kind: np.ndarray  # by team
    row_of: np.ndarray  # by those two kinds
    row: np.ndarray
    stretch: np.ndarray  # by row, in the order of time
    cell: np.ndarray  # by row: the first stretch that closes after a cell begins


def common_hours(plant: Plant, staff: Staff, is_open: np.ndarray, since: float) -> CommonHours:
    """For the modes of the open operations."""
    machine_kind = np.unique(plant.resource["worked"], return_inverse=True)[1]
    kinds: dict[frozenset[int], int] = {}
    calendars = staff.member["calendar"].tolist()
    teams = (frozenset(calendars[first:stop]) for first, stop, _ in staff.team.tolist())
    team_kind = np.array([kinds.setdefault(team, len(kinds)) for team in teams])
    is_used = np.repeat(is_open, np.diff(plant.operation["first_mode"], append=len(staff.demand)))
    demand, machines = staff.demand[is_used], plant.mode["resource"][:-1][is_used].tolist()
    pairs: dict[tuple[int, int], tuple[int, ...]] = {}
    for first, count in ("first_team", "n_teams"), ("first_setter", "n_setters"):
        stops = (demand[first] + demand[count]).tolist()
        for k, start, stop in set(zip(machines, demand[first].tolist(), stops, strict=True)):
            pairs |= {(machine_kind[k], team_kind[t]): (k, t, 0, 0) for t in range(start, stop)}
    row_of = np.zeros((machine_kind.max() + 1, len(kinds)), np.uint32)
    for number, pair in enumerate(pairs):
        row_of[pair] = number
    length = int(np.clip(_ALL_STRETCHES // max(len(pairs), 1), *_ROW_LENGTHS))
    hours = CommonHours(
        float(since),
        machine_kind.astype(np.uint32),
        team_kind.astype(np.uint32),
        row_of,
        np.array([*pairs.values()], HOURS_ROW),
        records(STRETCH, len(pairs) * length).reshape(-1, length),
        np.empty((len(pairs), _CELLS * length), np.uint16),
    )
    _fill_hours(staff, plant.resource, hours)
    return hours


@kernel
def _fill_hours(staff: Staff, resources: np.ndarray, hours: CommonHours) -> None:
    for number, row in enumerate(hours.row):
        stretches, cells, time = hours.stretch[number], hours.cell[number], hours.since
        resource, team, width = resources[row.machine], staff.team[row.team], ROUND_OFF
        for stretch in stretches:
            stretch.opens = stretch.closes = np.inf
            if time < np.inf:
                stretch.opens, stretch.closes = next_window(staff, resource, team, time)
                width = max(width, stretch.opens - hours.since)
            time = stretch.closes
        row.density, row.until, first = len(cells) / width, time, 0
        for i in range(len(cells)):
            while stretches[first].closes <= hours.since + i / row.density:
                first += 1
            cells[i] = first


@inline
def row_for(hours: CommonHours, machine: Index, team: Index) -> Index:
    """The row of a machine and a team."""
    return hours.row_of[hours.machine_kind[machine], hours.team_kind[team]]


@inline
def _first_stretch(hours: CommonHours, number: Index, time: float) -> Index:
    """One that is not after the first stretch that closes after `time`."""
    cell = min((time - hours.since) * hours.row[number].density, hours.cell.shape[1] - 1.0)
    return hours.cell[number, np.uint32(cell)]


@inline
def first_run(
    plant: Plant,
    staff: Staff,
    hours: CommonHours,
    number: Index,
    time: float,
    length: float,
    is_whole: bool,
) -> tuple[float, float]:
    """`earliest_run` for a row."""
    start, left, row = -1.0, length, hours.row[number]
    if hours.since <= time:
        for i in range(_first_stretch(hours, number, time), hours.stretch.shape[1]):
            stretch = hours.stretch[number, np.uint32(i)]
            opens, closes = max(stretch.opens, time), stretch.closes
            if opens * (1 + ROUND_OFF) < closes:
                start = opens if is_whole or start < 0 else start
                if opens + left <= closes * (1 + ROUND_OFF):
                    return start, min(opens + left, closes)
                left -= 0.0 if is_whole else closes - opens
    resource, team = plant.resource[row.machine], staff.team[row.team]
    return earliest_run(staff, resource, team, time, length, is_whole)


@inline
def last_run(
    plant: Plant,
    staff: Staff,
    hours: CommonHours,
    number: Index,
    time: float,
    length: float,
    is_whole: bool,
) -> float:
    """`latest_run` for a row."""
    left, row = length, hours.row[number]
    if hours.since <= time < row.until:
        last = np.int64(_first_stretch(hours, number, time))
        while hours.stretch[number, last].closes < time:
            last += 1
        for i in range(last, -1, -1):
            stretch = hours.stretch[number, np.uint32(i)]
            opens, closes = stretch.opens, min(stretch.closes, time)
            if opens < closes * (1 - ROUND_OFF):
                if opens + left <= closes * (1 + ROUND_OFF):
                    return max(closes - left, opens)
                left -= 0.0 if is_whole else closes - opens
    resource, team = plant.resource[row.machine], staff.team[row.team]
    return latest_run(staff, resource, team, time, length, is_whole)
