"""What runs along a schedule in steps: the shop's power, the price and the carbon intensity."""

from itertools import pairwise

import numpy as np

from pymoo_wwo.plotting.scene import NO_WORKER, Stretches
from pymoo_wwo.shop.checker.tariff import tariff_of
from pymoo_wwo.shop.checker.timeline import IDLE, SETUP, SWITCHING_OFF, SWITCHING_ON, WORK
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.series import Series

#: The parts of the energy, as they are stacked from below, and the periods that make up each.
_PARTS = {
    "idle": (IDLE, NO_WORKER, SETUP),
    "switching": (SWITCHING_ON, SWITCHING_OFF),
    "processing": (WORK,),
}

_MOST_REPEATED_STEPS = 50_000  # more than a year of quarter hours


def energy_parts(instance: Instance) -> list[str]:
    """The parts of a shop's energy. A schedule has each as ``<part>_energy``."""
    return [part for part in _PARTS if part != "switching" or part in instance.features]


def power_steps(
    instance: Instance, layers: dict[str, Stretches]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Times, and each part's power from each of them to the next."""
    scale = layers[WORK].end.max() or 1
    stretches = {}
    for part in energy_parts(instance):
        rows = np.hstack([layers[kind][1:4] for kind in _PARTS[part]])
        # Without rounding, an end and a start that differ by round-off would draw a spike.
        rows[:2] = np.round(rows[:2] / scale, 10) * scale
        stretches[part] = rows
    times = np.unique(np.concatenate([[0], *(rows[:2].ravel() for rows in stretches.values())]))
    return times, {part: _power_from(times, *rows) for part, rows in stretches.items()}


def rates_of(instance: Instance) -> dict[str, Series]:
    """The series that a shop has, by the name of their measure."""
    series = {"price": instance.prices, "intensity": instance.carbon}
    return {name: found for name, found in series.items() if found is not None}


def rate_steps(series: Series, until: float) -> tuple[np.ndarray, np.ndarray]:
    """Times from 0 to `until`, and the mean value that the meter applies between each two.

    They are the series' own times. If it repeats so often that no chart could show that, all the
    repeats are one step.
    """
    times = np.array(series.times)
    if series.every is not None and until > times[-1]:
        lap = times[times > times[-1] - series.every]
        n_laps = (until - times[-1]) // series.every + 1
        if n_laps * len(lap) <= _MOST_REPEATED_STEPS:
            times = np.append(times, lap + series.every * np.arange(1, n_laps + 1)[:, None])
    times = np.unique(np.clip(np.append(times, until), 0, until))
    tariff = tariff_of(series)
    return times, np.array([tariff.mean([span]) for span in pairwise(times.tolist())])


def _power_from(
    times: np.ndarray, start: np.ndarray, end: np.ndarray, power: np.ndarray
) -> np.ndarray:
    on, off = (np.bincount(np.searchsorted(times, t), power, len(times)) for t in (start, end))
    return np.maximum(np.cumsum(on - off), 0)
