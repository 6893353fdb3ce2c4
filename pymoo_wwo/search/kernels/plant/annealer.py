"""Holds a plant's graph between the calls of an annealing kernel."""

from collections.abc import Callable, Sequence

import numpy as np

from pymoo_wwo.search.interface import Found, Scale, Stage
from pymoo_wwo.search.kernels.candidates import found, new_candidates
from pymoo_wwo.search.kernels.plant.anneal import anneal
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.plant.graph import graph_of
from pymoo_wwo.search.kernels.plant.journal import new_journal

#: The scale on a front, under a cap, for a schedule with a makespan.
ScaleRule = Callable[[np.ndarray, float, float], Scale]


class PlantAnnealer:
    """Anneals modes and orders. The `settings` are those of its kernel."""

    _kernel: Callable[..., int] = staticmethod(anneal)

    def __init__(
        self,
        data: SearchData,
        settings: tuple,
        scale_rule: ScaleRule,
        x: np.ndarray,
        stream: np.ndarray,
    ) -> None:
        self._data, self._settings, self._scale_rule = data, settings, scale_rule
        self.x, self.graph, self._stream = x.copy(), graph_of(data.plant, x), stream

    def scale_at(self, F: np.ndarray, cap: float) -> Scale:
        return self._scale_rule(F, cap, float(self.graph.node["end"].max()))

    def run(self, stages: Sequence[Stage], F: np.ndarray) -> Found:
        shop = self._data.plant, self._data.choices, self.graph, new_journal(self.graph)
        candidates = new_candidates(F, len(self.x))
        rest = self._settings, candidates, self.x, self._stream
        n_moves = sum(self._kernel(*shop, stage, *rest) for stage in stages)
        return Found(found(candidates), n_moves)
