"""Runs each kernel of a search once, on a tiny shop. Kernels have the same types for every shop."""

from functools import cache

import numpy as np

from pymoo_wwo.search.assembly import space_and_strategy
from pymoo_wwo.search.controller.threads import warm_up_threads
from pymoo_wwo.search.interface import Acceptance, MinimiserKind, SearchSpace, Stage
from pymoo_wwo.search.kernels.plant.levelling import Levelling
from pymoo_wwo.search.kernels.plant.space import PlantSpace
from pymoo_wwo.search.progress import Progress
from pymoo_wwo.search.strategies.parameters import LARGE
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.gene_layout import joined_genes
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import Job, Option, Step
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.support.second_compiler import WarmUp
from pymoo_wwo.support.stream import new_stream


def warm_ups_for(decoder: Decoder) -> list[WarmUp]:
    """What `MODWWOPlus` needs on a shop. The last is among the slowest to compile."""
    is_large = len(decoder.tables.job) > LARGE
    needed: list[WarmUp]
    if decoder.blind().plant is None:
        needed = [_plain_dispatching, *[_smoothing] * is_large, _plain_annealing, _plain_tabu]
    else:
        needed = [_plant_dispatching, *[_levelling] * is_large, _plant_tabu, _plant_annealing]
    return [warm_up_threads, *needed, *[_start_times] * decoder.tables.has_waits]


def repair_warm_ups_for(decoder: Decoder) -> list[WarmUp]:
    """What `GraphSearch` needs on a shop."""
    if decoder.plant is None:
        return [warm_up_threads, _plain_annealing, _plain_tabu]
    if decoder.tables.has_waits:
        return [warm_up_threads, _start_times]
    return [warm_up_threads, _plant_tabu, _plant_annealing]


def _tiny(machines: str, waiting: bool = False) -> tuple[SearchSpace, np.ndarray]:
    """A space and a vector. With a choice of machines, it is a plant."""
    steps = [Step([Option(machine, 2) for machine in machines])]
    shop = Instance.from_parts([Job(name, steps) for name in "12"])
    x = joined_genes(np.zeros(2), np.arange(2), np.zeros(2) if waiting else None)
    return space_and_strategy(Decoder(shop, "from_start", DEFAULT, waiting))[0], x


def _dispatch(space: SearchSpace, x: np.ndarray) -> None:
    space.starts(x[None], np.random.default_rng(0))


def _anneal(space: SearchSpace, x: np.ndarray) -> None:
    acceptance = Acceptance(1.0, 9.0, 1.0)
    space.annealer(x, new_stream(None)).run([Stage(acceptance, acceptance, 1)], np.ones((1, 2)))


def _minimise(kinds: list[MinimiserKind], x: np.ndarray) -> None:
    kinds[0](x, 0, np.random.default_rng(0)).run(Progress(0, 1))


@cache
def _plain_dispatching() -> None:
    _dispatch(*_tiny("A"))


@cache
def _smoothing() -> None:
    space, x = _tiny("A")
    _minimise(space.smoothers(), x)


@cache
def _plain_annealing() -> None:
    _anneal(*_tiny("A"))


@cache
def _plain_tabu() -> None:
    space, x = _tiny("A")
    _minimise(space.minimisers(), x)


@cache
def _plant_dispatching() -> None:
    _dispatch(*_tiny("AB"))


@cache
def _levelling() -> None:
    space, x = _tiny("AB")
    assert isinstance(space, PlantSpace)
    Levelling(space.data, np.random.default_rng(0)).modes(9.0, x)


@cache
def _plant_tabu() -> None:
    space, x = _tiny("AB")
    _minimise(space.minimisers(), x)


@cache
def _plant_annealing() -> None:
    _anneal(*_tiny("AB"))


@cache
def _start_times() -> None:
    _anneal(*_tiny("AB", waiting=True))
