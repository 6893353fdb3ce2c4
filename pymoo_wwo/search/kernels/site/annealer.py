"""Anneals a timetable with its waits on a site."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pymoo_wwo.search.interface import Found, Scale, Stage
from pymoo_wwo.search.kernels.candidates import found, new_candidates
from pymoo_wwo.search.kernels.plant.annealer import ScaleRule
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.plant.graph import graph_of
from pymoo_wwo.search.kernels.plant.journal import new_journal
from pymoo_wwo.search.kernels.start_times.anneal import StartTimeSettings, anneal_start_times
from pymoo_wwo.search.kernels.start_times.metering import MeteringSettings, new_metering
from pymoo_wwo.shop.limits import ROUND_OFF


@dataclass(frozen=True)
class SmoothingParams:
    """Both hold at the temperature of the scale. The first falls with it, and the second rises."""

    softness: float = 1.0  # the width for each interval, in the power of an average operation
    penalty: float = 1.0  # in temperatures, for an average operation that is wholly above the cap


SMOOTHING = SmoothingParams()


class SiteAnnealer:
    """Its `weights` are worked out from the scale, unless they are given."""

    def __init__(
        self,
        data: SearchData,
        settings: StartTimeSettings,
        power: float,
        scale_rule: ScaleRule | None,
        x: np.ndarray,
        stream: np.ndarray,
    ) -> None:
        self._data, self._settings, self._power = data, settings, power
        self._scale_rule, self.x, self._stream = scale_rule, x.copy(), stream
        self._graph, self._is_new = graph_of(data.plant, x), True
        self.weights = self._weights_at(1.0)

    def scale_at(self, F: np.ndarray, cap: float) -> Scale:
        assert self._scale_rule is not None
        scale = self._scale_rule(F, cap, float(self._graph.node["end"].max()))
        self.weights = self._weights_at(scale.temperature)
        return scale

    def run(self, stages: Sequence[Stage], F: np.ndarray) -> Found:
        plant = self._data.plant
        assert plant.site is not None
        if self._is_new and stages:
            self._is_new = False
            self._drop_delays(stages[0].first.cap)
        shop = plant, self._data.choices, self._graph, new_journal(self._graph)
        metering = new_metering(plant.site, self.weights, self._graph)
        candidates = new_candidates(F, len(self.x))
        rest = self._settings, candidates, self.x, self._stream
        n_moves = sum(anneal_start_times(metering, *shop, stage, *rest) for stage in stages)
        return Found(found(candidates), n_moves)

    def _weights_at(self, temperature: float) -> MeteringSettings:
        site, power = self._data.plant.site, self._power
        assert site is not None
        penalty = SMOOTHING.penalty * temperature**2 / power * site.meter / self._data.duration
        return MeteringSettings(power, SMOOTHING.softness * power / temperature, penalty, 1.0)

    def _drop_delays(self, deadline: float) -> None:
        """Where the decoder's delays for the cap pass the deadline, pass the cap instead."""
        plant, site = self._data.plant, self._data.plant.site
        assert site is not None
        is_late = self._graph.node["end"].max() > deadline * (1 + ROUND_OFF)
        if is_late and site.is_capped and not plant.counts_tardiness:
            terms = site.terms.copy()
            terms["cap"] = np.inf
            self._graph = graph_of(plant._replace(site=site._replace(terms=terms)), self.x)
