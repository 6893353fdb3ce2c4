"""Chooses the kernels and the strategy that suit a shop."""

import numpy as np

from pymoo_wwo.search.controller.controller import Controller
from pymoo_wwo.search.controller.phases import TwoPhases
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.interface import SearchSpace
from pymoo_wwo.search.kernels.plain.space import PlainSpace
from pymoo_wwo.search.kernels.plant.space import MakespanSpace, TardinessSpace
from pymoo_wwo.search.kernels.start_times.space import StartTimeSpace, TardyStartTimeSpace
from pymoo_wwo.search.strategies.parameters import LARGE, Strategy
from pymoo_wwo.search.strategies.plain import plain_strategy
from pymoo_wwo.search.strategies.plant import plant_strategy, start_time_strategy
from pymoo_wwo.shop.decoding import Decoder


def space_and_strategy(decoder: Decoder) -> tuple[SearchSpace, Strategy]:
    """Those for the decoder's own vectors."""
    plant, size = decoder.plant, len(decoder.tables.job)
    if plant is None:
        return PlainSpace(decoder, size > LARGE), plain_strategy(size)
    if decoder.tables.has_waits:
        kind = TardyStartTimeSpace if plant.counts_tardiness else StartTimeSpace
        return kind(decoder), start_time_strategy(plant)
    space = TardinessSpace(decoder) if plant.counts_tardiness else MakespanSpace(decoder)
    return space, plant_strategy(plant)


def search_for(
    decoder: Decoder, n_waves: int, focus: Focus | None, random: np.random.Generator
) -> Controller | TwoPhases:
    """The whole search of `MODWWOPlus`."""
    space, strategy = space_and_strategy(decoder)
    controller = Controller(space, strategy, n_waves, focus, random)
    if not isinstance(space, StartTimeSpace):
        return controller
    is_priced = space.data.plant.is_priced
    if is_priced and focus is not None and focus.budget is not None:
        focus = None  # A budget in money says nothing about the front of energy.
    blind = Controller(*space_and_strategy(decoder.blind()), n_waves, focus, random)
    return TwoPhases(blind, space.blind, controller, is_priced)
