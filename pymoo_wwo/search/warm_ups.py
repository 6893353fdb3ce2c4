"""Runs each kernel of a search once, on a tiny shop.

Kernels have the same types for all shops of one *variant*: the names of the optional fields of
`Plant` that are not None.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from pymoo_wwo.search.assembly import space_and_strategy
from pymoo_wwo.search.controller.threads import warm_up_threads
from pymoo_wwo.search.interface import Acceptance, MinimiserKind, SearchSpace, Stage
from pymoo_wwo.search.kernels.plant.levelling import Levelling
from pymoo_wwo.search.kernels.plant.space import PlantSpace
from pymoo_wwo.search.kernels.staffed.servers import fits_servers
from pymoo_wwo.search.kernels.staffed.space import for_dispatching
from pymoo_wwo.search.kernels.staffed.tabu_minimiser import suits_insertion
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.search.strategies.parameters import LARGE
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import Job, Option, Step
from pymoo_wwo.shop.link import Link
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.series import Series
from pymoo_wwo.shop.site import Site
from pymoo_wwo.support.second_compiler import WarmUp
from pymoo_wwo.support.stream import new_stream

#: What makes the tiny shop one of a variant: arguments of its options, and of the shop itself.
_OPTION_PARTS: dict[str, dict[str, Any]] = {
    "staff": {"worker": "W"},
    "deterioration": {"deterioration": 1},
}
_SHOP_PARTS: dict[str, dict[str, Any]] = {
    "links": {"links": [Link("1", "2")]},
    "site": {"site": Site(1, power_cap=Series([0, 1], [99]))},
}


def warm_ups_for(decoder: Decoder) -> list[WarmUp]:
    """What `MODWWOPlus` needs on a shop. The last is among the slowest to compile."""
    is_large, blind = len(decoder.tables.job) > LARGE, decoder.blind().plant
    needed: list[WarmUp]
    plant = decoder.plant
    if plant is not None and plant.site is not None and not decoder.tables.has_waits:
        needed = _for(for_dispatching(plant), _plant_dispatching, *[_levelling] * is_large)
    elif blind is None:
        needed = [_plain_dispatching, *[_smoothing] * is_large, _plain_annealing, _plain_tabu]
    elif blind.staff is not None:
        needed = _for(for_dispatching(blind), _plant_dispatching, *[_levelling] * is_large)
        needed += _staffed(blind)
    else:
        needed = _for(
            blind, _plant_dispatching, *[_levelling] * is_large, _plant_tabu, _plant_annealing
        )
    if plant is not None and decoder.tables.has_waits:
        needed += _for(plant, _start_times)
    return [warm_up_threads, *needed, *_on_site(decoder)]


def repair_warm_ups_for(decoder: Decoder) -> list[WarmUp]:
    """What `GraphSearch` needs on a shop."""
    if decoder.plant is None:
        return [warm_up_threads, _plain_annealing, _plain_tabu]
    if decoder.tables.has_waits:
        return [warm_up_threads, *_for(decoder.plant, _start_times), *_on_site(decoder)]
    if decoder.plant.site is not None:
        return [warm_up_threads, *_on_site(decoder)]
    if decoder.plant.staff is not None:
        return [warm_up_threads, *_staffed(decoder.plant)]
    return [warm_up_threads, *_for(decoder.plant, _plant_tabu, _plant_annealing)]


def _on_site(decoder: Decoder) -> list[WarmUp]:
    """The annealer of vectors, which a site has without waits, and for a fast end under a cap."""
    plant = decoder.plant
    if plant is None or plant.site is None or (decoder.tables.has_waits and not decoder.is_capped):
        return []
    return _for(plant, _plant_annealing)


def _staffed(plant: Plant) -> list[WarmUp]:
    """The searches on servers, or the annealer of vectors, which is the same with waits."""
    if not fits_servers(plant):
        return _for(plant, _start_times)
    return _for(plant, *[_plant_tabu] * suits_insertion(plant), _plant_annealing)


def _for(plant: Plant, *warm_ups: Callable[..., None]) -> list[WarmUp]:
    """Each of them for the variant of a plant."""
    variant = [name for name in Plant._field_defaults if getattr(plant, name) is not None]
    return [partial(warm_up, *variant) for warm_up in warm_ups]


def _tiny(machines: str, *variant: str, waiting: bool = False) -> tuple[SearchSpace, np.ndarray]:
    """A space and a vector. With a choice of machines, it is a plant."""
    needs, parts = (
        {key: value for name in variant for key, value in table.get(name, {}).items()}
        for table in (_OPTION_PARTS, _SHOP_PARTS)
    )
    steps = [Step([Option(machine, 2, **needs) for machine in machines])]
    shop = Instance.from_parts([Job(name, steps) for name in "12"], **parts)
    decoder = Decoder(shop, "from_start", DEFAULT, waiting)
    x = decoder.vector(np.zeros(2, int), np.arange(2.0), np.zeros(2, bool))
    return space_and_strategy(decoder)[0], x


def _dispatch(space: SearchSpace, x: np.ndarray) -> None:
    space.starts(x[None], np.random.default_rng(0))


def _anneal(space: SearchSpace, x: np.ndarray) -> None:
    acceptance = Acceptance(1.0, 9.0, 1.0)
    space.annealer(x, new_stream(None)).run([Stage(acceptance, acceptance, 1)], np.ones((1, 2)))


def _minimise(kinds: list[MinimiserKind], x: np.ndarray) -> None:
    kinds[0](x, 0, np.random.default_rng(0)).run(RunProgress(0, 1))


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
def _plant_dispatching(*variant: str) -> None:
    _dispatch(*_tiny("AB", *variant))


@cache
def _levelling(*variant: str) -> None:
    space, x = _tiny("AB", *variant)
    assert isinstance(space, PlantSpace)
    Levelling(space.data, np.random.default_rng(0)).modes(9.0, x)
    space.decoder.evaluate(x[None])  # A shop with people compares rules by the decoder without.


@cache
def _plant_tabu(*variant: str) -> None:
    space, x = _tiny("AB", *variant)
    _minimise(space.minimisers(), x)


@cache
def _plant_annealing(*variant: str) -> None:
    _anneal(*_tiny("AB", *variant))


@cache
def _start_times(*variant: str) -> None:
    _anneal(*_tiny("AB", *variant, waiting=True))
