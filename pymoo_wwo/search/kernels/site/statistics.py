"""What a site's terms mean for a search: how far to look, and how much a move can change."""

import numpy as np

from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.start_times.prices import LONGEST, PriceStatistics

_OF_THE_CHARGE = 0.5  # of an operation's share of the demand charges is at stake in a move

# A peak can fall until one operation runs at a time. A front goes that far, up to this multiple of
# the makespan without waiting.
_MOST_SPREAD = 10


class SiteStatistics(PriceStatistics):
    """Its price in an interval is what a usual load adds there, for each unit of energy.

    Attributes
    ----------
    power
        That of an average operation.
    last_end
        No plan can end later: the base load alone then passes the cap, or the meter ends.
    """

    def __init__(self, data: SearchData) -> None:
        super().__init__(data)
        plant, site = data.plant, data.plant.site
        assert site is not None
        terms, mode = site.terms, plant.mode
        self.power = float(mode["energy"].sum() / (mode["duration"].sum() or 1.0) or 1.0)
        own = np.clip(-terms["other"] / (self.power * max(plant.n_machines / 2, 1)), 0, 1)
        rates = own * terms["export_rate"] + (1 - own) * terms["import_rate"]
        self._rates = rates / site.meter + site.is_for_energy
        self._charge, self._meter = float(site.charge["rate"].sum()), site.meter
        longest = np.maximum.reduceat(
            mode["duration"] + mode["setup"], plant.operation["first_mode"]
        )
        self._one_by_one = (data.opens + float(longest.sum()) + site.meter) * site.is_for_peak
        # The peak and the cap follow the other load and the hours as a bill follows prices.
        facts = [rates, terms["cap"], site.is_charged]
        facts += [terms["other"]] * bool(self._charge or site.is_capped)
        rows = np.column_stack(facts)
        changes = np.flatnonzero((rows[1:] != rows[:-1]).any(axis=1)) + 1
        self._times = np.append(0, changes * site.meter - site.offset)
        repeats = len(changes) and changes[-1] > len(terms) - site.period
        self._period = site.period * site.meter if repeats else 0.0
        if repeats:
            self._times = np.append(self._times, len(terms) * site.meter - site.offset)
        blocked = np.flatnonzero(terms["other"] > terms["cap"])
        self.last_end = (
            float(blocked.min(initial=site.most_intervals // 2)) * site.meter - site.offset
        )

    def horizon(self, makespan: float) -> float:
        spread = max(LONGEST * makespan, min(self._one_by_one, _MOST_SPREAD * makespan))
        horizon = max(super().horizon(makespan), spread * bool(self._charge))
        return min(horizon, max(self.last_end, makespan))

    def temperature(self, cap: float) -> float:
        rates = self._rates[: int(min(cap / self._meter, len(self._rates))) + 1]
        charge = _OF_THE_CHARGE * self._charge / max(cap, self._duration, self._meter)
        return float(self._energy * (self._at_stake(rates) + charge)) or 1.0
