"""What the waves share: a plant's arrays, and the sizes that heats and prices are taken from."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.course import scale_for
from pymoo_wwo.search.fronts import slope_at
from pymoo_wwo.search.plant.choices import build_choices, with_null_mode
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant

_TARDY_HEAT = 0.25  # of what it costs to delay an average job by an average operation


class Scale(NamedTuple):
    """The sizes that matter near one point of the front."""

    heat: float  # what a typical move changes
    coldest: float  # the same for the finest moves
    price: float  # of the second objective


class Terrain:
    """A plant as the search sees it.

    Attributes
    ----------
    plant, choices
        For the kernels.
    duration
        That of an average operation, at its fastest.
    weight
        That of an average job.
    opens
        The time before which nothing can start.
    least_second
        No schedule's second objective is below this, by more than round-off.
    has_one_energy
        Whether all schedules use the same energy, so that the front is one point.
    """

    def __init__(self, plant: Plant) -> None:
        self.plant = with_null_mode(plant)
        self.choices = build_choices(self.plant)
        self.size = len(plant.operation)
        self._shortest = np.minimum.reduceat(plant.mode["duration"], plant.operation["first_mode"])
        self.duration = float(self._shortest.mean() or plant.mode["setup"].mean() or 1.0)
        self.weight = float(plant.job["weight"].mean() or 1.0)
        gear = self.choices.gear
        steps = gear["cost"] - gear["cost"][gear["slower"]]
        self._gear_step = float(steps[steps > 0].mean()) if (steps > 0).any() else np.inf
        self._idle_power = float(plant.lane["idle_power"].sum())
        self.opens = float(plant.operation["earliest"].min())
        self.least_second = self._bound() * (1 + ROUND_OFF)
        energy, first = plant.mode["energy"], plant.operation["first_mode"]
        is_fixed = np.minimum.reduceat(energy, first) == np.maximum.reduceat(energy, first)
        self.has_one_energy = bool(is_fixed.all()) and not self._idle_power

    @cached_property
    def in_a_hurry(self) -> "Terrain":
        """The terrain in which energy is free, and every operation has its fastest gears only."""
        plant = self.plant
        hurried = Terrain(plant._replace(mode=plant.mode[:-1], lane=plant.lane.copy()))
        for name in ("idle_power", "on_energy", "off_energy"):
            hurried.plant.lane[name] = 0
        gear = hurried.choices.gear
        gear["cost"], gear["rank"] = 0, 0
        gear["slower"][hurried.choices.fastest] = hurried.choices.fastest
        return hurried

    def at_full_speed(self, x: np.ndarray) -> np.ndarray:
        """A vector with each operation in the fastest gear of its lane."""
        first, faster = self.plant.operation["first_mode"], self.choices.gear["faster"]
        modes = first + x[: self.size]
        while (faster[modes] != modes).any():
            modes = faster[modes]
        return np.concatenate([modes - first, x[self.size :]], dtype=np.int32, casting="unsafe")

    def _bound(self) -> float:
        plant = self.plant
        facts = plant.operation
        if plant.counts_tardiness or (plant.mode["lane"] >= plant.n_machines).any():
            return 0.0
        chains = np.bincount(facts["job"], self._shortest + facts["lag"])
        alone = np.diff(self.choices.first_option) == 1
        load = np.bincount(
            plant.mode["lane"][facts["first_mode"]], self._shortest * alone, len(plant.lane)
        )
        busiest = (load + plant.lane["on_time"])[load > 0].max(initial=0)
        return float(max(busiest, (chains + facts["earliest"][plant.job["first"]]).max()))

    def span(self, F: np.ndarray) -> float:
        """A front's range in the second objective, but some room even if it is a single point."""
        unit = self.duration * (self.weight if self.plant.counts_tardiness else 1)
        opens = 0 if self.plant.counts_tardiness else self.opens
        return float(max(F[-1, 1] - F[0, 1], 0.05 * (F[0, 1] - opens), unit))

    def scale_at(self, F: np.ndarray, second: float, makespan: float) -> Scale:
        """The scale at a value of the second objective, for a schedule with this makespan."""
        work = self.duration * self.size
        busy_time = makespan - self.opens
        busy_time = min(busy_time, 2 * work) if busy_time > 0 else work
        fallback = (abs(F[0, 0]) or 1.0) / busy_time
        slope = slope_at(F, second, self.plant.counts_tardiness)
        if self.plant.counts_tardiness:
            price = slope or 0.1 * fallback / self.weight
            own = self._idle_power * busy_time / self.size
            own += 0.2 * self._gear_step if self._gear_step < np.inf else 0.0
            heat = own + _TARDY_HEAT * price * self.weight * self.duration
            return Scale(heat, min(heat, self._gear_step), price)
        heat, price = scale_for(slope + self._idle_power or fallback, work, busy_time, self.size)
        return Scale(heat, min(heat, self._gear_step), price)
