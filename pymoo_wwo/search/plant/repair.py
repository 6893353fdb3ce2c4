"""One short search from each vector of a batch, for `GraphSearch` on a plant."""

import numpy as np

from pymoo_wwo.search.course import COLDEST, FROZEN, starting_heat
from pymoo_wwo.search.fronts import slope_at, staircase
from pymoo_wwo.search.plant import course
from pymoo_wwo.search.plant.outlook import Outlook
from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.search.plant.waves import ShiftingWave, Wave
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.support.stream import new_stream

#: The range of a search's cap, as multiples of its solution's makespan, and its hottest start.
CAPS, HOTTEST = (0.95, 1.02), 0.6

_CAPS_IF_WAITING = 0.97, 1.1
_SHIFTING_HEAT = 0.3  # of the heat that a search without waiting starts from


def waves_from(
    decoder: Decoder, X: np.ndarray, rounds: int, random: np.random.Generator
) -> tuple[list[Wave], np.ndarray]:
    """Waves with a leg each, near their own second objective, and a rough front for them."""
    assert decoder.plant is not None
    terrain = Terrain(decoder.plant)
    is_tardy, waits = terrain.plant.counts_tardiness, bool(decoder.tables.last_tick)
    values = decoder.evaluate(np.vstack([X, terrain.at_full_speed(X[0])]))
    F, outlook = values[staircase(values)], Outlook(terrain)
    waves = [(ShiftingWave if waits else Wave)(terrain, x, new_stream(random)) for x in X]
    for wave, second in zip(waves, values[:, 1], strict=False):
        heat = starting_heat(random, HOTTEST)
        if waits:
            cap = max(wave.makespan, terrain.duration) * random.uniform(*_CAPS_IF_WAITING)
            scale, pace = outlook.heat(cap), course.shifting_pace(terrain.size)
            heats = _SHIFTING_HEAT * heat * scale, FROZEN * scale
            price = slope_at(F, second, True) or scale / terrain.weight / terrain.duration
        else:
            hot, cold, price = terrain.scale_at(F, second, wave.makespan)
            cap = 0.0 if is_tardy else second * random.uniform(*CAPS)
            heats, pace = (heat * hot, COLDEST * cold), course.sweeping_pace(terrain.size, is_tardy)
        wave.legs = course.legs(heats, (cap, cap), (price, price), 1, pace._replace(rounds=rounds))
    return waves, F
