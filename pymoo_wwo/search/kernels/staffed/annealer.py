"""Holds a staffed plant's list between the calls of its annealing kernel."""

from collections.abc import Sequence

import numpy as np

from pymoo_wwo.search.interface import Found, Scale, Stage
from pymoo_wwo.search.kernels.candidates import found, new_candidates
from pymoo_wwo.search.kernels.plant.annealer import ScaleRule
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.staffed.anneal import Round, anneal_staffed
from pymoo_wwo.search.kernels.staffed.common_hours import common_hours
from pymoo_wwo.search.kernels.staffed.entries import ENTRY, StaffedShop
from pymoo_wwo.search.kernels.staffed.moves import WindowMix
from pymoo_wwo.search.kernels.staffed.servers import Frontier, build_servers, occupy
from pymoo_wwo.search.kernels.staffed.timing import CHANGE, LIMIT_TERMS, ServerLimits
from pymoo_wwo.search.kernels.staffed.window import Listing, idle_energy
from pymoo_wwo.shop.gene_layout import gene_count, sequence_genes
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import evaluate, new_decoder_memory, new_slots
from pymoo_wwo.shop.plant.timing import end_time
from pymoo_wwo.support.records import records


def shop_of(data: SearchData) -> StaffedShop:
    """A plant's arrays for the kernel, with the servers as its kept operations leave them."""
    plant, staff = data.plant, data.plant.staff
    assert staff is not None
    servers = build_servers(plant, staff)
    origin = Frontier(np.zeros(len(servers.mirror)), np.zeros(len(plant.resource), np.uint32))
    for k, resource in enumerate(plant.resource[: plant.n_machines]):
        origin.family[k] = resource.family
        if resource.opens:
            origin.free[k] = end_time(plant, resource, resource.opens, resource.opens)
    x = np.zeros(gene_count(data.size, False), np.int32)
    x[sequence_genes(data.size)] = plant.operation["branch"]
    slots, postings, _, _ = _decoded(plant, x)
    for slot, posting in zip(slots[plant.kept], postings[plant.kept], strict=True):
        k = plant.mode[slot.mode].resource
        origin.free[k], origin.family[k] = max(origin.free[k], slot.end), slot.family
        for team in (posting.team, staff.demand[slot.mode].tools):
            occupy(servers, origin.free, staff.team[team], slot.start, slot.end)
    hours = common_hours(plant, staff, data.is_open, origin.free[: plant.n_machines].min())
    return StaffedShop(plant, staff, servers, hours, data.choices, origin)


class StaffedAnnealer:
    """Anneals modes, teams and the order."""

    def __init__(
        self,
        shop: StaffedShop,
        mix: WindowMix,
        plan: Round,
        scale_rule: ScaleRule | None,
        x: np.ndarray,
        stream: np.ndarray,
    ) -> None:
        self._shop, self._mix, self._scale_rule = shop, mix, scale_rule
        self.x, self._stream, plant = x.copy(), stream, shop.plant
        entries, slots, energy = decoded_list(plant, x)
        self._listing = _listing(shop, entries, slots)
        frontier, n = self._listing.frontier, len(plant.operation)
        frontier.free[: len(plant.resource)] = slots["end"][slots["before"][n:-1]]
        cost = shop.choices.mode["cost"][entries["mode"]].sum() + idle_energy(plant, frontier)
        self._plan = plan._replace(offset=float(energy - cost))

    def scale_at(self, F: np.ndarray, cap: float) -> Scale:
        assert self._scale_rule is not None
        return self._scale_rule(F, cap, float(self._listing.nodes["end"].max()))

    def run(self, stages: Sequence[Stage], F: np.ndarray) -> Found:
        candidates = new_candidates(F, len(self.x))
        rest = self._mix, self._plan, candidates, self.x, self._stream
        n_moves = sum(anneal_staffed(self._shop, self._listing, stage, *rest) for stage in stages)
        return Found(found(candidates), n_moves)


def decoded_list(plant: Plant, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """A vector's open operations by start, with their modes and teams; its nodes; its energy."""
    slots, postings, order, energy = _decoded(plant, x)
    slots["latest"][len(plant.operation) :] = np.inf
    order = order[len(plant.kept) :]
    order = order[np.argsort(slots["start"][order], kind="stable")]
    teams = {name: postings[name][order] for name in ("team", "setter")}
    entries = records(ENTRY, len(order), operation=order, mode=slots["mode"][order], **teams)
    return entries, slots, energy


def _decoded(plant: Plant, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    """A vector's timetable, its postings, the order in which it was placed, and its energy."""
    slots, memory = new_slots(plant), new_decoder_memory(plant)
    energy = evaluate(plant, x[None], slots, memory)[0, 0]
    assert memory.roster is not None
    return slots, memory.roster.posting, memory.order, energy


def _listing(shop: StaffedShop, entries: np.ndarray, nodes: np.ndarray) -> Listing:
    origin, claim, team = shop.origin, shop.servers.claim, shop.staff.team
    n_servers = np.append(0, np.cumsum(claim["stop"] - claim["first"], dtype=np.int64))
    most = 1 + 3 * int((n_servers[team["stop"]] - n_servers[team["first"]]).max())
    limits = ServerLimits(
        limit=np.empty_like(origin.free),
        following=np.empty_like(origin.family),
        changes=np.empty(most * len(entries), CHANGE),
        n_changes=np.empty(len(entries) + 1, np.int64),
        mirrored=np.empty_like(origin.free),
        terms=records(LIMIT_TERMS, 1),
    )
    frontier, ahead = (Frontier(origin.free.copy(), origin.family.copy()) for _ in range(2))
    return Listing(
        entries,
        nodes,
        frontier,
        limits,
        np.empty_like(entries),
        ahead,
        records(ENTRY, 1),
    )
