"""An operation in a list, with all that timing it needs in one record."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plant.choices import ModeChoices
from pymoo_wwo.search.kernels.staffed.servers import Frontier, Servers
from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.support.compiled import Index, inline
from pymoo_wwo.support.records import Record, record_type

ENTRY = record_type(
    operation=np.uint32,
    mode=np.uint32,
    team=np.uint32,
    setter=np.uint32,
    previous=np.uint32,  # the family before it on its machine
    choice=np.uint8,  # what is yet to be chosen for it
    # The fields from here to `cost` follow from the mode and the teams.
    stops=np.bool_,  # whether its machine or its team is ever off duty
    is_simple=np.bool_,  # It needs no tool and no setter, and one of the servers from `first`.
    machine=np.uint32,
    first=np.uint32,
    stop=np.uint32,
    tools=np.uint32,
    duration=float,
    setup=float,
    cost=float,
    start=float,
)


class StaffedShop(NamedTuple):
    """All that is the same for every schedule."""

    plant: Plant
    staff: Staff
    servers: Servers
    choices: ModeChoices
    origin: Frontier  # after the kept operations


@inline
def assign(
    shop: StaffedShop, entry: Record, mode_number: Index, team: Index, setter: Index
) -> None:
    """Give an entry a mode and teams. The `setter` counts only if the mode has any."""
    mode, demand = shop.plant.mode[mode_number], shop.staff.demand[mode_number]
    members = shop.staff.team[team]
    entry.mode, entry.team, entry.setter = mode_number, team, team
    if demand.n_setters:
        entry.setter = setter
    entry.machine, entry.tools, entry.cost = (
        mode.resource,
        demand.tools,
        shop.choices.mode[mode_number].cost,
    )
    entry.duration, entry.setup = mode.duration, mode.setup
    entry.stops = members.stops or shop.plant.resource[mode.resource].stops
    entry.first, entry.stop, n_servers = mode.resource, mode.resource + 1, 0
    for claim in shop.servers.claim[members.first : members.stop]:
        entry.first, entry.stop, n_servers = claim.first, claim.stop, n_servers + claim.count
    entry.is_simple = n_servers <= 1 and demand.n_setters == 0 and demand.tools == 0


@inline
def move(entries: np.ndarray, place: int, target: int, spare: np.ndarray) -> None:
    """Take an entry out, and put it in again at another place."""
    spare[0], step = entries[place], 1 if target > place else -1
    for i in range(place, target, step):
        entries[i] = entries[i + step]
    entries[target] = spare[0]
