"""What a problem's vectors mean: the plain decoder where it will do, and else the plant's."""

from collections.abc import Sequence
from copy import copy
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop import decoder as plain
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.gene_layout import joined_genes, mode_genes
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.shop.plant import decoder as general
from pymoo_wwo.shop.plant.arrays import NOBODY, Plant
from pymoo_wwo.shop.plant.building import build_plant
from pymoo_wwo.shop.plant.keeping import Haste, missed_pins
from pymoo_wwo.shop.plant.teams import crew_genes_for, entries_of
from pymoo_wwo.shop.plant.waits import change_waits, tick_at
from pymoo_wwo.shop.tables import Tables, build_tables
from pymoo_wwo.support.stream import new_stream

_ONLY_REPORTED = {"due dates", "prices", "carbon", "site"}  # unless the problem asks for them


class Timetable(NamedTuple):
    """A decoded vector, by operation."""

    machine: np.ndarray
    level: np.ndarray
    start: np.ndarray
    end: np.ndarray


class Decoder:
    """The arrays of a shop under an idle rule and a pair of objectives, and their kernels.

    Its methods take vectors that `as_vectors` has checked.

    Attributes
    ----------
    tables
        Enough for the operators. In a plant, its levels are the modes, and its jobs the branches.
    plant
        None for a plain shop.
    is_capped
        Whether the site has a cap, which a vector may pass.
    """

    def __init__(
        self, instance: Instance, idle: str, objectives: tuple[str, str], waiting: bool
    ) -> None:
        self.tables, self.plant = build_tables(instance, idle), None
        self._is_plain_shop = objectives[1] == DEFAULT[1] and instance.features <= _ONLY_REPORTED
        self.is_capped = instance.site is not None and instance.site.power_cap is not None
        if waiting or objectives != DEFAULT or self.is_capped or not self._is_plain_shop:
            self.plant = _plant_that_keeps_pins(instance, idle, objectives)
            self.tables = _with_modes(self.tables, self.plant, waiting)

    def blind(self) -> "Decoder":
        """The decoder of the same shop for energy, without waits and without its site."""
        blind = copy(self)
        blind.tables, blind.is_capped = self.tables._replace(has_waits=False), False
        if self.plant is not None:
            unpriced = self.plant._replace(is_priced=False, site=None)
            blind.plant = None if self._is_plain_shop else unpriced
        return blind

    def evaluate(self, X: np.ndarray) -> np.ndarray:
        """Both objectives, a row for each vector."""
        if self.plant is None:
            return plain.evaluate(self.tables, X)
        return general.evaluate(self.plant, X, general.new_slots(self.plant))

    def scores(self, X: np.ndarray) -> np.ndarray:
        """A row for each vector: the most by which it passes a cap, and then both objectives."""
        if (plant := self.plant) is None:
            return np.column_stack([np.zeros(len(X)), self.evaluate(X)])
        return general.scores(plant, X, general.new_slots(plant), general.new_decoder_memory(plant))

    def timetable(self, x: np.ndarray) -> Timetable:
        """Where, how fast and when each operation runs."""
        shop, n = self.tables, len(self.tables.job)
        if self.plant is None:
            start, level = plain.start_times(shop, x), x[mode_genes(n)]
            return Timetable(shop.machine, level, start, start + shop.duration[np.arange(n), level])
        slots = general.new_slots(self.plant)
        general.evaluate(self.plant, x[None], slots)
        mode = self.plant.mode[slots["mode"][:n]]
        return Timetable(mode["machine"], mode["level"], slots["start"][:n], slots["end"][:n])

    def assignments(self, x: np.ndarray) -> tuple[Assignment, ...]:
        """Who does each operation; nothing if the shop has no staff."""
        if self.plant is None or (staff := self.plant.staff) is None:
            return ()
        slots, memory = general.new_slots(self.plant), general.new_decoder_memory(self.plant)
        general.evaluate(self.plant, x[None], slots, memory)
        assert memory.roster is not None
        posting, entries = memory.roster.posting, cache(partial(entries_of, staff))
        slots = slots[: len(posting)]
        setters = np.where(posting["begin"] < slots["start"], posting["setter"], NOBODY)
        teams = (map(entries, column.tolist()) for column in (posting["team"], setters))
        return tuple(map(Assignment, staff.demand["option"][slots["mode"]].tolist(), *teams))

    def vector(
        self,
        modes: np.ndarray,
        start: np.ndarray,
        waits: np.ndarray,
        assignments: Sequence[Assignment | None] = (),
    ) -> np.ndarray:
        """Operations in these modes, in the order of `start`. If it can, each `waits` for that."""
        duration = self.tables.duration[np.arange(len(modes)), modes]
        sequence = self.tables.job[np.lexsort((duration, start))]
        if self.plant is None:
            return joined_genes(modes, sequence)
        ticks = tick_at(self.plant, start) * waits if self.tables.has_waits else None
        crews = crew_genes_for(self.plant, modes, assignments) if self.tables.has_crews else None
        return joined_genes(modes, sequence, ticks, crews)

    def change_waits(self, X: np.ndarray, rows: np.ndarray, stream: np.ndarray) -> None:
        """Give one operation in each of these rows another wait."""
        assert self.plant is not None
        changed = X[rows]
        change_waits(
            self.plant,
            changed,
            general.new_slots(self.plant),
            general.new_decoder_memory(self.plant),
            stream,
        )
        X[rows] = changed

    def warm_up(self) -> None:
        """Compile or load a plant's kernels. Any algorithm may call them under a time limit."""
        if self.plant is not None:
            nothing = np.empty((0, 0), np.int32)
            self.evaluate(nothing)
            if self.tables.has_waits:
                self.change_waits(nothing, np.arange(0), new_stream(None))


def _plant_that_keeps_pins(instance: Instance, idle: str, objectives: tuple[str, str]) -> Plant:
    """The plant with the least haste in which each pinned operation starts on time."""
    for haste in Haste:
        plant = build_plant(instance, idle, objectives, haste)
        if not instance.pinned:
            return plant
        # No gene changes a kept operation, so any vector shows where they are.
        n, slots = instance.n_operations, general.new_slots(plant)
        x = joined_genes(np.zeros(n, int), plant.operation["branch"])
        general.evaluate(plant, x[None], slots)
        if not (missed := list(missed_pins(instance, plant, slots))):
            return plant
    raise missed[0]


def _with_modes(shop: Tables, plant: Plant, waiting: bool) -> Tables:
    first = plant.operation["first_mode"].astype(int)
    counts = np.diff(first, append=len(plant.mode))
    modes = first[:, None] + np.minimum(np.arange(counts.max()), counts[:, None] - 1)
    demand = None if plant.staff is None else plant.staff.demand
    return shop._replace(
        job=plant.operation["branch"].copy(),
        first_operation=np.append(plant.first_of_branch, len(first)).astype(np.uint32),
        release=shop.release[plant.operation["job"][plant.first_of_branch]],
        has_crews=demand is not None
        and bool(max(demand["n_teams"].max(), demand["n_setters"].max()) > 1),
        n_levels=counts.astype(np.uint32),
        duration=plant.mode["duration"][modes],
        energy=plant.mode["energy"][modes],
        has_waits=waiting,
    )
