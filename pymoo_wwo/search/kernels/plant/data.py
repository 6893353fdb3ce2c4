"""A plant's arrays for the kernels, and the sizes that temperatures and penalties come from."""

import numpy as np

from pymoo_wwo.search.kernels.plant.choices import build_choices, with_null_mode
from pymoo_wwo.shop.gene_layout import mode_genes
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.paths import earliest_starts, last_of_branch


class SearchData:
    """What all searches of one plant share.

    Attributes
    ----------
    plant, choices
        For the kernels.
    duration, weight
        Those of an average operation at its fastest, and of an average job.
    is_open, earliest
        By operation: whether it is not kept, and when it is released.
    shortest
        By operation: its least duration.
    opens
        The time before which no open operation can start.
    mode_step
        What it saves, on average, to run an operation one step slower; infinite if none can.
    power, idle_power
        About that of an average operation, and that of all machines.
    """

    def __init__(self, plant: Plant) -> None:
        self.plant = with_null_mode(plant)
        self.choices = build_choices(self.plant)
        self.size = len(plant.operation)
        self.shortest = np.minimum.reduceat(plant.mode["duration"], plant.operation["first_mode"])
        self.duration = float(self.shortest.mean() or plant.mode["setup"].mean() or 1.0)
        self.weight = float(plant.job["weight"].mean() or 1.0)
        self.is_open, self.earliest = np.ones(self.size, bool), plant.operation["earliest"]
        self.is_open[plant.kept] = False
        self.opens = float(self.earliest[self.is_open].min(initial=self.earliest.max()))
        links = self.choices.mode
        steps = links["cost"] - links["cost"][links["slower"]]
        self.mode_step = float(steps[steps > 0].mean()) if (steps > 0).any() else np.inf
        self.power = float(abs(links["cost"]).mean() / self.duration or 1.0)
        self.idle_power = float(plant.resource["idle_power"].sum())

    @property
    def has_one_energy(self) -> bool:
        """Whether all schedules use the same energy."""
        energy, first = self.plant.mode["energy"][:-1], self.plant.operation["first_mode"]
        is_same = np.minimum.reduceat(energy, first) == np.maximum.reduceat(energy, first)
        return bool(is_same.all()) and not self.idle_power and self.plant.deterioration is None

    def earliest_ends(self) -> np.ndarray:
        """By job: a time before which it cannot end, even if it has the shop to itself."""
        plant, last = self.plant, last_of_branch(self.plant)
        ends = (earliest_starts(plant, self.shortest) + self.shortest)[last]
        return np.maximum.reduceat(ends, plant.operation["branch"][plant.job["first"]])

    def makespan_bound(self) -> float:
        """A makespan that no schedule beats: the longest path, or the busiest machine."""
        plant = self.plant
        resource = plant.mode["resource"]
        if (resource >= plant.n_machines).any():  # An operation of no time may end after it.
            return 0.0
        sure_load = self.shortest * (np.diff(self.choices.first_option) == 1)
        load = np.bincount(resource[plant.operation["first_mode"]], sure_load, len(plant.resource))
        busiest = (load + plant.resource["on_time"])[load > 0].max(initial=0)
        return float(max(busiest, self.earliest_ends().max()))

    def at_pace(self, x: np.ndarray, pace: float) -> np.ndarray:
        """A vector with each operation on its machine at one pace: 0 is fastest, 1 cheapest."""
        first, links = self.plant.operation["first_mode"], self.choices.mode
        modes = self.choices.fastest[links["option"][first + x[mode_genes(self.size)]]]
        for _ in range(round(pace * int(links["rank"].max()))):
            modes = links["slower"][modes]
        paced = x.astype(np.int32)
        paced[mode_genes(self.size)] = modes.astype(np.int64) - first
        return paced

    def without_energy(self) -> "SearchData":
        """The same plant with energy free, and only the fastest mode on each machine."""
        plant = self.plant
        free = SearchData(plant._replace(mode=plant.mode[:-1], resource=plant.resource.copy()))
        for name in ("idle_power", "on_energy", "off_energy"):
            free.plant.resource[name] = 0
        links = free.choices.mode
        links["cost"], links["rank"] = 0, 0
        links["slower"][free.choices.fastest] = free.choices.fastest
        return free
