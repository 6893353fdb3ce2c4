"""A plant with people or tools and without waiting, for the controller."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from pymoo_wwo.search.interface import Annealer, Mapper, MinimiserKind
from pymoo_wwo.search.kernels.plant.construction import by_dispatching, constructed_front
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.plant.space import MakespanSpace, PlantSpace, TardinessSpace
from pymoo_wwo.search.kernels.staffed.anneal import Round
from pymoo_wwo.search.kernels.staffed.annealer import StaffedAnnealer, shop_of
from pymoo_wwo.search.kernels.staffed.entries import StaffedShop
from pymoo_wwo.search.kernels.staffed.minimiser import AnnealingMinimiser
from pymoo_wwo.search.kernels.staffed.moves import WindowMix
from pymoo_wwo.search.kernels.staffed.tabu_minimiser import (
    InsertionSearch,
    alternatives_of,
    suits_insertion,
)
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.encoding import vector_length
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.duty import ever_stops


@dataclass(frozen=True)
class StaffedParams:
    """How a round is made up. Widths are in multiples of the number of machines."""

    visits: int = 1200  # operations x rounds in a generation: some milliseconds
    rounds: tuple[int, int] = 1, 100
    sweeps: int = 1
    moves: float = 5
    narrowest: float = 0.4
    widest: float = 2.5
    most_width: int = 48
    reach: float = 3
    trials: float = 5  # in a round
    full_trials: int = 200  # Beyond so many operations, there are fewer in proportion.
    speeds: float = 3  # How often each kind of move is drawn, where the shop has that choice.
    options: float = 3
    teams: float = 2
    orders: float = 4
    repairs: float = 0.5
    rivals: int = 4
    carrying: float = 0.7
    near: float = 2  # in mean durations; see `Round`
    load_weight: float = 0.0  # what a unit of machine time costs, against one of lateness


ENERGY = {"makespan": StaffedParams(), "tardiness": StaffedParams(trials=20)}
FAST = {
    "makespan": StaffedParams(
        moves=6, narrowest=2, widest=4, trials=0, options=6, rivals=8, load_weight=1.0
    ),
    "tardiness": StaffedParams(trials=100, load_weight=0.1),
}


def for_dispatching(plant: Plant) -> Plant:
    """The plant without the parts that dispatching rules do not know."""
    return plant._replace(staff=None, site=None, deterioration=None)


class StaffedSpace(PlantSpace):
    """Modes, teams and orders. Its first schedules are dispatched as if there were no people."""

    def __init__(self, decoder: Decoder) -> None:
        super().__init__(decoder)
        self._second = "tardiness" if self.data.plant.counts_tardiness else "makespan"
        params = ENERGY[self._second]
        self.rounds = int(np.clip(params.visits // self.size, *params.rounds))

    def annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        settings = self._settings(self._shop, ENERGY[self._second])
        return StaffedAnnealer(self._shop, *settings, self.scale_at, x, stream)

    def minimisers(self) -> list[MinimiserKind]:
        data, params = self.data.without_energy(), FAST[self._second]
        data.choices.mode["cost"] = params.load_weight * data.plant.mode["duration"][:-1]
        shop = self._shop._replace(plant=data.plant, choices=data.choices)
        if suits_insertion(data.plant):
            return [partial(InsertionSearch, data, shop, alternatives_of(shop))]
        mix, plan = self._settings(shop, params)
        annealer = partial(StaffedAnnealer, shop, mix, plan, None)
        return [
            partial(
                AnnealingMinimiser, data, annealer, self.rounds, keeps_makespan=plan.keeps_makespan
            )
        ]

    def slack_searches(self) -> list[MinimiserKind]:
        return []

    def starts(self, sample: np.ndarray, random: np.random.Generator) -> np.ndarray:
        return self._widened(by_dispatching(self._unstaffed, random))

    def constructed_front(
        self, X: np.ndarray, n_points: int, each: Mapper, random: np.random.Generator
    ) -> list[np.ndarray]:
        found = constructed_front(self._unstaffed, X, n_points, each, random)
        return [*self._widened(np.array(found))] if found else []

    @cached_property
    def _shop(self) -> StaffedShop:
        return shop_of(self.data)

    @cached_property
    def _unstaffed(self) -> SearchData:
        assert self.decoder.plant is not None
        return SearchData(for_dispatching(self.decoder.plant))

    def _widened(self, X: np.ndarray) -> np.ndarray:
        """With crew genes that leave the choice to the decoder."""
        return np.pad(X, [(0, 0), (0, vector_length(self.decoder.tables) - X.shape[1])])

    def _settings(self, shop: StaffedShop, params: StaffedParams) -> tuple[WindowMix, Round]:
        choices, demand, n_machines = shop.choices, shop.staff.demand, shop.plant.n_machines
        has_teams = np.maximum(demand["n_teams"], demand["n_setters"]) > 1
        weights = np.cumsum([
            params.speeds * choices.mode["rank"].any(),
            params.options * (np.diff(choices.first_option) > 1).mean() ** 0.5,
            params.teams * has_teams.mean() ** 0.5,
            params.orders,
        ])  # fmt: skip
        speeds, options, teams, _ = (weights / weights[-1]).tolist()
        repairs = params.repairs * bool((demand["n_teams"] > 1).any())
        widths = np.multiply([params.narrowest, params.widest, params.reach], max(n_machines, 4))
        narrowest, widest, reach = np.clip(widths, 1.0, params.most_width).tolist()
        trials = params.trials * min(params.full_trials / self.size, self.size / 50, 1)
        keeps_makespan = ever_stops(shop.plant) and self._second == "makespan"
        return (
            WindowMix(speeds, options, teams, repairs, params.carrying, params.rivals, int(reach)),
            Round(
                params.sweeps,
                narrowest,
                widest + 1,
                float(params.moves),
                float(trials),
                keeps_makespan,
                params.near * self.data.duration,
                0.0,
            ),
        )


class StaffedMakespanSpace(StaffedSpace, MakespanSpace):
    """Its second objective is the makespan."""


class StaffedTardinessSpace(StaffedSpace, TardinessSpace):
    """Its second objective is the tardiness."""
