"""A plant on a site whose operations may wait, for the controller."""

import math
from copy import copy
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from pymoo_wwo.search.interface import Annealer, MinimiserKind
from pymoo_wwo.search.kernels.lists.space import (
    ListAnnealer,
    ListEffort,
    ListStartTimeSpace,
    ListTardyStartTimeSpace,
)
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.site.annealer import SiteAnnealer
from pymoo_wwo.search.kernels.site.minimisers import CappedCooling, CappedMinimiser
from pymoo_wwo.search.kernels.site.statistics import SiteStatistics
from pymoo_wwo.search.kernels.start_times.anneal import StartTimeSettings
from pymoo_wwo.search.kernels.start_times.metering import MeteringSettings
from pymoo_wwo.search.kernels.start_times.space import StartTimeSpace, TardyStartTimeSpace
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.gene_layout import wait_genes
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import CHARGE, TERMS
from pymoo_wwo.support.records import records


@dataclass(frozen=True)
class CappedParams:
    """The two searches for the fast end under a cap, by whether they are for tardiness.

    One anneals the sequence, and leaves the starts to the decoder, which packs them tightly. The
    other anneals the timetable, so that its moves take no longer in a large shop.
    """

    of_sequence: dict[bool, CappedCooling] = field(
        default_factory=lambda: {
            False: CappedCooling((0.02, 0.15), 8),
            True: CappedCooling((0.3, 2.0), 10),
        }
    )
    of_timetable: dict[bool, CappedCooling] = field(
        default_factory=lambda: {
            False: CappedCooling((0.02, 0.1), 100, margin=(0.02, 0.3), of_makespan=0.05),
            True: CappedCooling((0.2, 1.5), 100),
        }
    )
    most_for_sequence: int = 200  # operations
    # For tardiness: the penalty on an average operation above the cap, in mean durations.
    penalty: float = 3.0
    # For the makespan: a penalty alone would not move load on from one full interval to the next.
    # So the highest load has a charge too: this share of the makespan for an average operation.
    levelling: float = 1.0
    softness: float = 60.0  # as in `SmoothingParams`, at a temperature of one mean duration


CAPPED = CappedParams()

_SLOWER_DECODING = 10  # about so many times, with people and a meter, than in a simple plant


class _OnSite(StartTimeSpace):
    """What a site changes for any kernels."""

    _prices: SiteStatistics

    def __init__(self, decoder: Decoder) -> None:
        super().__init__(decoder)
        self._prices, plant = SiteStatistics(self.data), self.data.plant
        self._unit = self.data.duration * (self.data.weight if plant.counts_tardiness else 1)
        if decoder.is_capped and not plant.counts_tardiness:
            self.lower_bound = self.data.makespan_bound() * (1 + ROUND_OFF)

    def at_pace(self, x: np.ndarray, pace: float) -> np.ndarray:
        # Under a cap, full speed does not give the fastest plan, so a minimiser gets `x` itself.
        return x if self.decoder.is_capped and pace == 0 else super().at_pace(x, pace)

    def minimisers(self) -> list[MinimiserKind]:
        if not self.decoder.is_capped:
            return []
        cooling = CAPPED.of_sequence[self.data.plant.counts_tardiness]
        rest = cooling, self._unit, min(ListEffort().rounds_for(self.size), self.rounds)
        return [partial(CappedMinimiser, self.decoder, self._sequence_annealer, *rest)]

    def _sequence_annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        x = x.copy()
        x[wait_genes(self.size)] = 0
        return ListAnnealer(self.data, None, x, stream, weight=0.0)


class SiteSpace(_OnSite):
    """Timetables under a cap on the makespan."""

    def annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        power = self._prices.power
        return SiteAnnealer(self.data, self._settings(x), power, self.scale_at, x, stream)

    def minimisers(self) -> list[MinimiserKind]:
        if not self.decoder.is_capped:
            return []
        rest = CAPPED.of_timetable[self.data.plant.counts_tardiness], self._unit, self.rounds
        others = super().minimisers() if self.size <= CAPPED.most_for_sequence else []
        return [partial(CappedMinimiser, self.decoder, self._timetable_annealer, *rest), *others]

    def _settings(self, x: np.ndarray) -> StartTimeSettings:
        return StartTimeSettings(self._moves, self._horizon(x))

    def _timetable_annealer(self, x: np.ndarray, stream: np.ndarray) -> Annealer:
        """It counts what passes the cap as the time of an average operation."""
        power, data, site = self._prices.power, self.data, self.data.plant.site
        assert site is not None
        if data.plant.counts_tardiness:
            penalty = CAPPED.penalty * data.weight * math.sqrt(self._unit) * site.meter / power
            rates, weights = [], MeteringSettings(power, 1.0, penalty, 0.5)
        else:
            rates = [CAPPED.levelling * self.decoder.timetable(x).end.max() / power]
            softness = CAPPED.softness * power / self._unit
            weights = MeteringSettings(power, softness, site.meter / power, 0.0)
        annealer = SiteAnnealer(_unbilled(data, rates), self._settings(x), power, None, x, stream)
        annealer.weights = weights
        return annealer


class TardySiteSpace(SiteSpace, TardyStartTimeSpace):
    """Timetables under a cap on the tardiness."""


class _ListedOnSite(_OnSite):
    """Its generations have fewer moves, or the waves would seldom share what they find."""

    def __init__(self, decoder: Decoder) -> None:
        super().__init__(decoder)
        self.rounds = max(self.rounds // _SLOWER_DECODING, 1)


class ListSiteSpace(_ListedOnSite, ListStartTimeSpace):
    """Vectors with waits, under a cap on the makespan."""


class ListTardySiteSpace(_ListedOnSite, ListTardyStartTimeSpace):
    """Vectors with waits, under a cap on the tardiness."""


def _unbilled(data: SearchData, rates: list[float]) -> SearchData:
    """The same plant, on a site that has nothing but its cap and charges at these rates.

    Its load is counted from the cap, so a charge is for the interval that has the least room.
    """
    free, site = copy(data), data.plant.site
    assert site is not None
    terms = records(TERMS, len(site.terms), other=site.terms["other"] - site.terms["cap"])
    charge = np.array([(rate, -np.inf) for rate in rates], CHARGE)
    is_charged = np.ones((len(terms), len(rates)), bool)
    site = site._replace(terms=terms, charge=charge, is_charged=is_charged, is_for_energy=False)
    free.plant = data.plant._replace(site=site)
    return free
