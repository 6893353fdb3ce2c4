"""The search of `MODWWOPlus` on a plant where no operation waits."""

import numpy as np

from pymoo_wwo.search.focus import Focus
from pymoo_wwo.search.plant.bands import Bands, Task
from pymoo_wwo.search.plant.starts import by_dispatching
from pymoo_wwo.search.plant.survey import Survey
from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.search.rules import LARGE
from pymoo_wwo.search.threads import map_until
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.plant.arrays import Plant

_SURVEYED = 64  # points


class PlantSea:
    """Waves for the bands and the fast end, from dispatched starts."""

    def __init__(
        self,
        decoder: Decoder,
        n_waves: int,
        threads: int | None,
        focus: Focus | None,
        random: np.random.Generator,
    ) -> None:
        self._terrain, self._threads, self._random = Terrain(plant_of(decoder)), threads, random
        self._bands = Bands(self._terrain, n_waves, focus, random)
        self._n_waves, self._needs_survey = n_waves, self._terrain.size > LARGE
        self.n_moves = 0

    def starts(self, sample: np.ndarray) -> np.ndarray:
        """Vectors from dispatching rules."""
        return by_dispatching(self._terrain, self._random)

    def advance(
        self, X: np.ndarray, F: np.ndarray, generation: int, deadline: float, progress: float
    ) -> np.ndarray:
        """Search on from the front `X`, `F`. Returns the waves' positions, and then their finds."""
        if self._needs_survey:
            self._needs_survey = False
            survey = Survey(self._terrain, self._threads, deadline, self._random)
            return np.vstack([*[X[0]] * self._n_waves, *survey.between(X[0], X[-1], _SURVEYED)])
        finds = run_tasks(self._bands.tasks(X, F, progress), self._threads, deadline)
        self.n_moves = self._bands.n_moves
        return np.vstack([*(wave.x for wave in self._bands.waves), *filter(len, finds)])


def plant_of(decoder: Decoder) -> Plant:
    """The plant of a decoder that has one."""
    assert decoder.plant is not None
    return decoder.plant


def run_tasks(tasks: list[Task], threads: int | None, deadline: float) -> list[np.ndarray]:
    """The finds of each task, or of as many as a time limit leaves room for."""
    return map_until(lambda task: task(), tasks, threads, deadline)
