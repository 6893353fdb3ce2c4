"""Any plant as vectors that the decoder judges, for the controller."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pymoo_wwo.search.interface import Annealer, Found, MinimiserKind, Scale, Stage
from pymoo_wwo.search.kernels.candidates import found, new_candidates
from pymoo_wwo.search.kernels.lists.anneal import ListSettings, anneal_list, new_timetables
from pymoo_wwo.search.kernels.plant.annealer import ScaleRule
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.staffed.minimiser import AnnealingMinimiser
from pymoo_wwo.search.kernels.staffed.space import StaffedMakespanSpace, StaffedTardinessSpace
from pymoo_wwo.search.kernels.start_times.space import StartTimeSpace, TardyStartTimeSpace
from pymoo_wwo.shop.plant.decoder import evaluate


@dataclass(frozen=True)
class ListEffort:
    """How much an annealer does in one generation."""

    placements: int = 60_000  # operations x moves: some milliseconds
    moves: tuple[int, int] = 1, 30  # in a round
    most_rounds: int = 100

    def moves_for(self, size: int) -> int:
        """The moves of a round in a shop of so many operations."""
        return int(np.clip(self.placements // size // 2, *self.moves))

    def rounds_for(self, size: int) -> int:
        """The rounds of a generation."""
        return int(np.clip(self.placements // size // self.moves_for(size), 1, self.most_rounds))


_EFFORT = ListEffort()

# With waits, a temperature is what it costs to move an operation to another price. Passing the cap
# by an average operation's duration then costs so many times that.
_PAST_THE_CAP = 3
_PAST_THE_SITES_CAP = 100  # temperatures, for passing it by an average operation's power


class ListAnnealer:
    """Anneals a vector. With a `weight` of 0, the first objective counts for nothing."""

    def __init__(
        self,
        data: SearchData,
        scale_rule: ScaleRule | None,
        x: np.ndarray,
        stream: np.ndarray,
        weight: float = 1.0,
        may_wait: bool = False,
    ) -> None:
        plant, self._data, self._scale_rule = data.plant, data, scale_rule
        self.x, self._stream = x.copy(), stream
        moves, excess_weight = _EFFORT.moves_for(data.size), _PAST_THE_SITES_CAP / data.power
        self._settings = ListSettings(moves, weight, may_wait, excess_weight)
        self._timetables = new_timetables(plant)
        evaluate(plant, x[None], self._timetables.current, self._timetables.memory)

    def scale_at(self, F: np.ndarray, cap: float) -> Scale:
        assert self._scale_rule is not None
        return self._scale_rule(F, cap, float(self._timetables.current["end"].max()))

    def run(self, stages: Sequence[Stage], F: np.ndarray) -> Found:
        shop = self._data.plant, self._data.choices, self._timetables
        candidates = new_candidates(F, len(self.x))
        rest: tuple[Any, ...] = self._settings, candidates, self.x, self._stream
        n_moves = sum(anneal_list(*shop, stage, *rest) for stage in stages)
        return Found(found(candidates), n_moves)


class _Listed:
    """Gives a space without waiting this annealer."""

    data: SearchData
    scale_at: ScaleRule

    def __init__(self, *arguments: object) -> None:
        super().__init__(*arguments)
        self.rounds = _EFFORT.rounds_for(self.data.size)

    def annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        return ListAnnealer(self.data, self.scale_at, x, stream)

    def minimisers(self) -> list[MinimiserKind]:
        annealer = partial(ListAnnealer, self.data.without_energy(), None, weight=0.0)
        return [partial(AnnealingMinimiser, self.data, annealer, self.rounds)]


class ListMakespanSpace(_Listed, StaffedMakespanSpace):
    """Vectors without waits, under a cap on the makespan."""


class ListTardinessSpace(_Listed, StaffedTardinessSpace):
    """Vectors without waits, under a cap on the tardiness."""


class _ListedWithWaits(_Listed):
    def annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        return ListAnnealer(self.data, self.scale_at, x, stream, may_wait=True)

    def minimisers(self) -> list[MinimiserKind]:
        return []


class ListStartTimeSpace(_ListedWithWaits, StartTimeSpace):
    """Vectors with waits, under a cap on the makespan."""

    def scale_at(self, F: np.ndarray, cap: float, makespan: float) -> Scale:
        scale = StartTimeSpace.scale_at(self, F, cap, makespan)
        return scale._replace(penalty=_PAST_THE_CAP * scale.temperature / self.data.duration)


class ListTardyStartTimeSpace(_ListedWithWaits, TardyStartTimeSpace):
    """Vectors with waits, under a cap on the tardiness."""
