"""What a move does to a site's bill. It meters only the intervals whose load it changes.

A highest import gives a search no slope, since most moves leave it as it is. So each demand charge
has a *level*, and costs ``rate * (level + sum(above ** 2) / (2 * width))``, where `above` is how
far an interval passes the level. The level is kept where that is least. As the width falls with
the temperature, this becomes the charge itself. Passing the cap has a penalty, which rises.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plant.graph import PlantGraph
from pymoo_wwo.search.kernels.plant.journal import Journal, undo
from pymoo_wwo.shop.plant.arrays import Plant, SiteTable
from pymoo_wwo.shop.plant.billing import added_cost, excess_of, read_meter, row_of
from pymoo_wwo.shop.plant.decoder import cost_of
from pymoo_wwo.shop.plant.load import Load, add_up, edge, new_load, restart
from pymoo_wwo.support.compiled import inline, routine, signed
from pymoo_wwo.support.records import record_type, records

_WEIGHTS = record_type(width=float, penalty=float)
_NOTHING = 1e-10  # of an operation's power: a smaller load is round-off
_LEVEL_STEPS = 8  # of Newton's method at most


class MeteringSettings(NamedTuple):
    """How the smoothing and the penalty follow the temperature."""

    power: float  # of an average operation
    softness: float  # the width for each interval, at a temperature of 1
    penalty: float  # for each unit of power above the cap in an interval, at a temperature of 1
    hardening: float  # The penalty goes with the temperature to minus this power.


class Metering(NamedTuple):
    """The load of an annealer's timetable, with working memory."""

    site: SiteTable
    load: Load
    settings: MeteringSettings
    level: np.ndarray  # by charge
    weights: np.ndarray  # one record
    moved: np.ndarray  # the nodes of a journal as a move has left them


def new_metering(site: SiteTable, settings: MeteringSettings, graph: PlantGraph) -> Metering:
    """It is filled by `meter_all`."""
    level, moved = np.zeros(len(site.charge)), np.empty_like(graph.node)
    return Metering(site, new_load(site), settings, level, records(_WEIGHTS, 1), moved)


@inline
def meter_all(plant: Plant, graph: PlantGraph, metering: Metering) -> float:
    """Work out the load and each node's energy. Returns the sum of that."""
    load, energy = metering.load, 0.0
    restart(load)
    for index in range(len(graph.node) - 1):
        graph.node[index].cost = _draw_node(plant, load, graph.node, index)
        energy += graph.node[index].cost
    add_up(load)
    load.state[0].first, load.state[0].stop = len(load.interval), 0
    return energy


@routine
def _draw_node(plant: Plant, load: Load, nodes: np.ndarray, index: int) -> float:
    return cost_of(plant, load, nodes, index)


@inline
def last_end(metering: Metering) -> float:
    """A time well within the load's memory, however late a deadline is."""
    return edge(metering.load, len(metering.load.interval) // 2)


@inline
def read(metering: Metering, energy: float) -> tuple[float, float]:
    """The true first objective of a timetable with this energy, and its excess over the cap."""
    read_meter(metering.site, metering.load, _count(metering))
    state = metering.load.state[0]
    return state.value + energy * metering.site.is_for_energy, state.excess


@routine
def set_weights(metering: Metering, temperature: float) -> None:
    """Suit the smoothing and the penalty to a temperature, and the levels to the load."""
    site, settings, weights = metering.site, metering.settings, metering.weights[0]
    count, interval = _count(metering), metering.load.interval
    weights.width = max(count, 1) * settings.softness * temperature
    weights.penalty = settings.penalty / temperature**settings.hardening
    for number in range(len(site.charge)):
        level = metering.level[number]
        for _ in range(_LEVEL_STEPS):
            least, peak, above, n_above = site.charge[number].paid, 0.0, 0.0, 0
            for k in range(count):
                row = row_of(site, k)
                if site.is_charged[row, number]:
                    other = site.terms[row].other
                    net = other + interval[k].power
                    least, peak = max(least, other), max(peak, net)
                    above, n_above = above + max(net - level, 0.0), n_above + (net > level)
            step = (above - weights.width) / n_above if n_above else peak - weights.width - level
            step = max(step, least - level)
            level += step
            if abs(step) * n_above < weights.width / 10 and (n_above or step == 0):
                break
        metering.level[number] = level


@inline
def try_move(
    plant: Plant, graph: PlantGraph, journal: Journal, metering: Metering, most_harm: float
) -> tuple[bool, float]:
    """Keep a move if it does less harm than this, and else take it back.

    Returns whether it was kept, and the energy that it then adds.
    """
    load, energy = metering.load, 0.0
    for i in range(journal.size[0]):
        index = signed(journal.node[i])
        graph.node[index].cost = _draw_node(plant, load, graph.node, index)
        energy += graph.node[index].cost - journal.copy[i].cost
        metering.moved[i] = graph.node[index]
    undo(graph, journal)
    taking_back = Load(load.interval, load.state, load.meter, load.offset, -1.0)
    for i in range(journal.size[0]):
        _draw_node(plant, taking_back, graph.node, signed(journal.node[i]))
    is_kept = _harm_of_change(metering) + energy * metering.site.is_for_energy < most_harm
    state = load.state[0]
    for interval in load.interval[state.first : state.stop]:
        interval.power += interval.part * is_kept
        interval.part = 0.0
    state.first, state.stop = len(load.interval), 0
    for i in range(journal.size[0] if is_kept else 0):
        graph.node[journal.node[i]] = metering.moved[i]
    return is_kept, energy * is_kept


@inline
def _harm_of_change(metering: Metering) -> float:
    """Add up what is noted, into each interval's `part`, and weigh it."""
    site, load, weights = metering.site, metering.load, metering.weights[0]
    steps = bill = excess = charges = 0.0
    for k in range(load.state[0].first, load.state[0].stop):
        interval = load.interval[np.uint64(k)]
        interval.part, steps, interval.step = steps + interval.part, steps + interval.step, 0.0
        if abs(interval.part) > _NOTHING * metering.settings.power:
            row, old, new = row_of(site, k), interval.power, interval.power + interval.part
            terms = site.terms[row]
            bill += added_cost(terms, new) - added_cost(terms, old)
            excess += excess_of(terms, new) - excess_of(terms, old)
            for number in range(len(site.charge)):
                room = metering.level[number] - terms.other
                rise = _smoothed(new - room, weights.width) - _smoothed(old - room, weights.width)
                charges += site.charge[number].rate * site.is_charged[row, number] * rise
    return bill + charges / weights.width + weights.penalty * excess


@inline
def _smoothed(above: float, width: float) -> float:
    """Huber's function, times the width: its slope never passes that of the true charge."""
    near = min(max(above, 0.0), width)
    return near * (above - near / 2)


@inline
def _count(metering: Metering) -> int:
    """The intervals up to the last in which anything is drawn."""
    count, interval = metering.load.state[0].n_cleared, metering.load.interval
    while count > 0 and interval[count - 1].power < 100 * _NOTHING * metering.settings.power:
        count -= 1
    return count
