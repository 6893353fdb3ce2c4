"""Holds a staffed plant's list between the calls of its tabu search."""

from dataclasses import dataclass

import numpy as np

from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.staffed.annealer import decoded_list
from pymoo_wwo.search.kernels.staffed.entries import ENTRY, StaffedShop
from pymoo_wwo.search.kernels.staffed.servers import build_servers
from pymoo_wwo.search.kernels.staffed.tabu import (
    INSERTION_STATE,
    Alternatives,
    TimedList,
    insertion_search,
)
from pymoo_wwo.search.kernels.tabu_memory import new_memory
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.duty import ever_stops
from pymoo_wwo.support.records import records
from pymoo_wwo.support.stream import log_uniform, new_stream


@dataclass(frozen=True)
class InsertionSettings:
    """Each search draws its own settings from these ranges, since shops differ."""

    tenure: tuple[float, float] = 0.4, 1.5  # in square roots of the number of operations
    server_tenure: tuple[float, float] = 1.0, 4.0
    load_weight: tuple[float, float] = 0.03, 0.6
    most_critical: int = 16
    most_alternatives: int = 12
    margin: float = 0.5  # in mean durations
    visits: int = 30_000  # operations x iterations in a generation: some milliseconds
    most_per_operation: int = 10
    most_operations: int = 1000  # Each iteration times the whole list, so large shops anneal.


_SETTINGS = InsertionSettings()


def suits_insertion(plant: Plant) -> bool:
    """Whether it is for the makespan, with one named person at most and no set-ups or calendars.

    With a pool, annealing does better, since it does not tell the pool's servers apart.
    """
    staff = plant.staff
    assert staff is not None
    if plant.counts_tardiness or len(plant.operation) > _SETTINGS.most_operations:
        return False
    has_setups = plant.mode["setup"].any() or len(plant.changeover) > 1
    needs_more = (staff.team["stop"] - staff.team["first"] > 1).any() or staff.demand["tools"].any()
    return not (
        has_setups or needs_more or ever_stops(plant) or build_servers(plant, staff).has_pools
    )


def alternatives_of(shop: StaffedShop) -> Alternatives:
    """Each option at full speed, with each of its teams."""
    plant, choices, n = shop.plant, shop.choices, len(shop.plant.operation)
    demand = shop.staff.demand[choices.fastest]
    option = np.repeat(np.arange(len(demand)), demand["n_teams"])
    team = demand["first_team"][option] + np.arange(len(option)) - np.searchsorted(option, option)
    mode, members = plant.mode[choices.fastest[option]], shop.staff.team[team]
    person, is_attended = mode["resource"].copy(), members["first"] < members["stop"]
    person[is_attended] = shop.servers.claim["first"][members["first"][is_attended]]
    entries = records(
        ENTRY,
        len(option),
        operation=np.searchsorted(choices.first_option, option, "right") - 1,
        mode=choices.fastest[option],
        team=team,
        setter=team,
        machine=mode["resource"],
        first=person,
        duration=mode["duration"],
    )
    entries = entries[np.lexsort([entries["duration"], entries["operation"]])]
    return Alternatives(entries, np.searchsorted(entries["operation"], np.arange(n + 1)))


class InsertionSearch:
    """For the least makespan of a plant that `suits_insertion`."""

    def __init__(
        self,
        data: SearchData,
        shop: StaffedShop,
        alternatives: Alternatives,
        x: np.ndarray,
        age: int,
        random: np.random.Generator,
    ) -> None:
        settings, root = _SETTINGS, data.size**0.5
        self._shop, self._alternatives = shop, alternatives
        self._memory, self._stream = new_memory(x), new_stream(random)
        listed, nodes, _ = decoded_list(shop.plant, x)
        shape = len(listed) + 1, len(shop.origin.free)
        self._timed = TimedList(
            self._as_alternatives(listed),
            nodes,
            np.empty(shape),
            np.empty(shape),
            np.empty(shape[1]),
            np.empty(shape[1], bool),
            np.empty(settings.most_alternatives, np.uint32),
            records(ENTRY, 1),
        )
        self._state = records(
            INSERTION_STATE,
            1,
            tenure=1 + root * log_uniform(random, *settings.tenure),
            server_tenure=1 + root * log_uniform(random, *settings.server_tenure),
            load_weight=log_uniform(random, *settings.load_weight),
            most_critical=settings.most_critical,
            margin=settings.margin * data.duration,
        )
        most = settings.most_per_operation * data.size
        self._iterations = min(settings.visits // data.size, most)
        self.best, self.value, self.stalled = self._memory.best, np.inf, 0.0

    def run(self, progress: RunProgress) -> int:
        shop, memory = (self._shop, self._alternatives, self._timed), self._memory
        n_moves = insertion_search(*shop, memory, self._state, self._iterations, self._stream)
        self.stalled = 0 if memory.best_value[0] < self.value else self.stalled + self._iterations
        self.value = float(memory.best_value[0])
        return n_moves

    def _as_alternatives(self, listed: np.ndarray) -> np.ndarray:
        """For each entry the alternative that is most like it: its own, if it is at full speed."""
        entries, first = self._alternatives
        by_operation = records(ENTRY, len(first))
        by_operation[listed["operation"]] = listed
        wanted = by_operation[entries["operation"]]
        order = np.lexsort(
            [*(entries[k] != wanted[k] for k in ("team", "mode")), entries["operation"]]
        )
        return entries[order[first[listed["operation"]]]]
