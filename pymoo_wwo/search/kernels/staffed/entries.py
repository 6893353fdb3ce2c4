"""An operation in a list, with all that timing it needs in one record."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plant.choices import ModeChoices
from pymoo_wwo.search.kernels.staffed.common_hours import CommonHours, row_for
from pymoo_wwo.search.kernels.staffed.servers import Frontier, Servers
from pymoo_wwo.shop.gene_layout import crew_genes, mode_genes, sequence_genes
from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.shop.plant.staffing import crew_gene
from pymoo_wwo.support.compiled import Index, inline, routine, signed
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
    hours=np.uint32,  # the row of its machine and its team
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
    hours: CommonHours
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
    entry.hours = row_for(shop.hours, mode.resource, team)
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


@inline
def sort_by_start(entries: np.ndarray, spare: np.ndarray) -> None:
    """A stable sort, which is quick for a list that is nearly in order."""
    for first in range(1, len(entries)):
        place = first
        while place > 0 and entries[place - 1].start > entries[first].start:
            place -= 1
        if place < first:
            move(entries, first, place, spare)


@routine
def store_list(shop: StaffedShop, entries: np.ndarray, x: np.ndarray) -> None:
    """Write a list into a vector."""
    plant, n = shop.plant, len(shop.plant.operation)
    modes, sequence, crews = x[mode_genes(n)], x[sequence_genes(n)], x[crew_genes(n)]
    for place, operation in enumerate(plant.kept):
        sequence[place] = plant.operation[operation].branch
    for place, entry in enumerate(entries):
        facts = plant.operation[entry.operation]
        modes[entry.operation] = signed(entry.mode) - signed(facts.first_mode)
        sequence[len(plant.kept) + place] = facts.branch
        if len(crews):
            crews[entry.operation] = crew_gene(
                shop.staff.demand[entry.mode], entry.team, entry.setter
            )
