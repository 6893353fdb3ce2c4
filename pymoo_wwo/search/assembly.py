"""Chooses the kernels and the strategy that suit a shop."""

import numpy as np

from pymoo_wwo.search.controller.controller import Controller
from pymoo_wwo.search.controller.phases import TwoPhases
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.interface import SearchSpace
from pymoo_wwo.search.kernels.lists.space import (
    ListMakespanSpace,
    ListStartTimeSpace,
    ListTardinessSpace,
    ListTardyStartTimeSpace,
)
from pymoo_wwo.search.kernels.plain.space import PlainSpace
from pymoo_wwo.search.kernels.plant.space import MakespanSpace, TardinessSpace
from pymoo_wwo.search.kernels.site.space import (
    ListSiteSpace,
    ListTardySiteSpace,
    SiteSpace,
    TardySiteSpace,
)
from pymoo_wwo.search.kernels.staffed.servers import fits_servers
from pymoo_wwo.search.kernels.staffed.space import StaffedMakespanSpace, StaffedTardinessSpace
from pymoo_wwo.search.kernels.start_times.space import StartTimeSpace, TardyStartTimeSpace
from pymoo_wwo.search.strategies.parameters import LARGE, Strategy
from pymoo_wwo.search.strategies.plain import plain_strategy
from pymoo_wwo.search.strategies.plant import plant_strategy, staffed_strategy, start_time_strategy
from pymoo_wwo.search.strategies.site import site_strategy
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.plant.arrays import Plant


def space_and_strategy(decoder: Decoder) -> tuple[SearchSpace, Strategy]:
    """Those for the decoder's own vectors."""
    plant, size = decoder.plant, len(decoder.tables.job)
    if plant is None:
        return PlainSpace(decoder, size > LARGE), plain_strategy(size)
    space = _spaces(plant, decoder.tables.has_waits)[plant.counts_tardiness](decoder)
    if decoder.tables.has_waits:
        return space, start_time_strategy(plant) if plant.site is None else site_strategy(plant)
    is_on_graph = plant.staff is None and plant.site is None
    return space, plant_strategy(plant) if is_on_graph else staffed_strategy(plant)


def _spaces(plant: Plant, has_waits: bool) -> tuple[type[SearchSpace], type[SearchSpace]]:
    """The fastest kernels that know all of a plant's rules: for makespan, and for tardiness."""
    if plant.site is not None:
        if not has_waits:
            return ListMakespanSpace, ListTardinessSpace
        is_staffed = plant.staff is not None
        return (ListSiteSpace, ListTardySiteSpace) if is_staffed else (SiteSpace, TardySiteSpace)
    if plant.staff is None:
        return (
            (StartTimeSpace, TardyStartTimeSpace) if has_waits else (MakespanSpace, TardinessSpace)
        )
    if has_waits:
        return ListStartTimeSpace, ListTardyStartTimeSpace
    if fits_servers(plant):
        return StaffedMakespanSpace, StaffedTardinessSpace
    return ListMakespanSpace, ListTardinessSpace


def search_for(
    decoder: Decoder, n_waves: int, focus: Focus | None, random: np.random.Generator
) -> Controller | TwoPhases:
    """The whole search of `MODWWOPlus`."""
    space, strategy = space_and_strategy(decoder)
    controller = Controller(space, strategy, n_waves, focus, random)
    if not isinstance(space, StartTimeSpace):
        return controller
    site = space.data.plant.site
    is_priced = space.data.plant.is_priced if site is None else not site.is_for_energy
    if is_priced and focus is not None and focus.budget is not None:
        focus = None  # A budget in money says nothing about the front of energy.
    blind = Controller(*space_and_strategy(decoder.blind()), n_waves, focus, random)
    return TwoPhases(blind, space.blind, controller, is_priced, decoder.is_capped)
