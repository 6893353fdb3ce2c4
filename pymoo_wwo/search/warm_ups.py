"""Runs each kernel of a search once, on a tiny shop. Kernels have the same types for every shop."""

from collections.abc import Callable
from functools import cache

import numpy as np

from pymoo_wwo.search.anneal import Leg
from pymoo_wwo.search.graph import new_graph
from pymoo_wwo.search.network import Network, build_network
from pymoo_wwo.search.plant import course
from pymoo_wwo.search.plant import tabu as plant_tabu
from pymoo_wwo.search.plant.graph import graph_of
from pymoo_wwo.search.plant.levelling import Levelling
from pymoo_wwo.search.plant.sea import plant_of
from pymoo_wwo.search.plant.starts import by_dispatching
from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.search.plant.waves import ShiftingWave, Wave
from pymoo_wwo.search.rules import LARGE, MOST_WORK, by_rule
from pymoo_wwo.search.smooth import Haze, smooth_anneal
from pymoo_wwo.search.tabu import new_memory, tabu_search
from pymoo_wwo.search.threads import warm_up_threads
from pymoo_wwo.search.waves import AnnealingWave
from pymoo_wwo.shop.decoder import evaluate
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import Job, Option, Step
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.shop.tables import Tables, build_tables
from pymoo_wwo.support.stream import new_stream


def warm_ups_for(decoder: Decoder) -> list[Callable[[], None]]:
    """What `MODWWOPlus` needs on a shop. The last is among the slowest to compile."""
    plant, is_large = decoder.blind().plant, len(decoder.tables.job) > LARGE
    if plant is None:
        needed = [_dispatching, *[_smoothing] * is_large, _annealing, _tabu]
    else:
        tabu = [] if plant.counts_tardiness else [_plant_tabu]
        needed = [_plant_dispatching, *[_levelling] * is_large, *tabu, _plant_annealing]
    return [warm_up_threads, *needed, *[_shifting] * bool(decoder.tables.last_tick)]


def _plain_shop() -> tuple[Tables, Network, np.ndarray]:
    shop = build_tables(Instance([[(0, 1)], [(0, 2)]]))
    return shop, build_network(shop), np.array([0, 0, 0, 1], np.int32)


@cache
def _dispatching() -> None:
    shop, net, _ = _plain_shop()
    evaluate(shop, by_rule(net, net.top_gear, MOST_WORK[0]).x[None])


@cache
def _smoothing() -> None:
    _, net, x = _plain_shop()
    smooth_anneal(net, new_graph(net), x, Haze(1.0, 1.0), 1, new_stream(None))


@cache
def _annealing() -> None:
    _, net, x = _plain_shop()
    wave = AnnealingWave(x, new_stream(None))
    wave.legs = [Leg(1.0, 1.0, 9.0, 9.0, 1.0, 1)]
    wave.advance(net, np.ones((1, 2)))


@cache
def _tabu() -> None:
    _, net, x = _plain_shop()
    tabu_search(net, new_graph(net), x, new_memory(x), 1, new_stream(None))


def _plant() -> tuple[Terrain, np.ndarray]:
    steps = [Step([Option("A", 2), Option("B", 3)])]
    shop = Instance.from_parts([Job(name, steps) for name in "12"])
    terrain = Terrain(plant_of(Decoder(shop, "from_start", DEFAULT, True)))
    return terrain, np.array([0, 0, 1, 0, 0, 0], np.int32)


@cache
def _plant_dispatching() -> None:
    by_dispatching(_plant()[0], np.random.default_rng(0))


@cache
def _levelling() -> None:
    terrain, x = _plant()
    Levelling(terrain, np.random.default_rng(0)).modes(9.0, x)


@cache
def _plant_tabu() -> None:
    terrain, x = _plant()
    graph, memory = graph_of(terrain.plant, x), plant_tabu.new_memory(x, 1, 1, 1.0)
    plant_tabu.tabu_search(terrain.plant, terrain.choices, graph, memory, 1, new_stream(None))


@cache
def _plant_annealing() -> None:
    _one_leg(Wave(*_plant(), new_stream(None)))


@cache
def _shifting() -> None:
    _one_leg(ShiftingWave(*_plant(), new_stream(None)))


def _one_leg(wave: Wave) -> None:
    wave.legs = course.legs((1, 1), (9, 9), (1, 1), 1, course.Pace(1, 1, 1))
    wave.advance(np.ones((1, 2)))
