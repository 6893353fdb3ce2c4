"""What a plan adds to its site's bill and emissions."""

import math
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.checker.metering import SiteLoad
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.series import Series, means_between
from pymoo_wwo.shop.site import DemandCharge

_AT_THE_EDGE = 1e-6  # of an interval: one that starts so little before a time starts at it


class Bill(NamedTuple):
    """What a plan adds to the bill, item by item.

    Attributes
    ----------
    energy, surcharge
        For the added import.
    demand_charge
        For the rise of the billed peaks.
    feed_in_forgone
        What the solar power that the plan uses would have earned as export.
    """

    energy: float
    surcharge: float = 0.0
    demand_charge: float = 0.0
    feed_in_forgone: float = 0.0

    @property
    def total(self) -> float:
        """The sum of the items."""
        return math.fsum(self)


class Account:
    """Compares a site's load with and without the plan."""

    def __init__(self, instance: Instance, load: SiteLoad) -> None:
        assert instance.site is not None
        self._site, self._load, self._bare = instance.site, load, load.without_plan()
        self._own = np.minimum(load.machines, self._bare.exported) * self._site.meter
        self._bought = load.machines * self._site.meter - self._own
        self._price = means_between(instance.prices, load.edges)
        self._intensity = means_between(instance.carbon, load.edges)
        self._surcharge = self._site.means("surcharge", load.edges)
        self._feed_in = self._site.means("feed_in", load.edges)

    def bill(self) -> Bill:
        """The bill with the plan, less that without it."""
        demand = math.fsum(
            charge.rate * (_billed(charge, self._load) - _billed(charge, self._bare))
            for charge in self._site.demand_charges
        )
        energy, surcharge = self._bought @ self._price, self._bought @ self._surcharge
        return Bill(float(energy), float(surcharge), demand, float(self._own @ self._feed_in))

    def total(self, objective: str) -> float:
        """The ``"cost"``, ``"carbon"`` or ``"peak"``."""
        if objective == "peak":
            return float(self._load.imported.max(initial=0))
        return self.bill().total if objective == "cost" else float(self._bought @ self._intensity)

    def billed_peak(self) -> float | None:
        """The highest peak that a demand charge is paid for, if there is a charge."""
        return max((_billed(c, self._load) for c in self._site.demand_charges), default=None)

    def solar_share(self) -> float:
        """The share of the plan's energy that would otherwise have been exported."""
        own = float(self._own.sum())
        return own and own / (own + float(self._bought.sum()))

    def rates(self, objective: str) -> Series | None:
        """The ``"cost"`` or ``"carbon"`` of a unit of the plan's energy, demand charges apart."""
        added = self._bought * self._intensity
        if objective == "cost":
            added = self._bought * (self._price + self._surcharge) + self._own * self._feed_in
        energy = self._bought + self._own
        rates = np.divide(added, energy, out=np.zeros_like(energy), where=energy > 0)
        return Series(self._load.edges.tolist(), rates.tolist()) if len(rates) else None

    def scale(self, objective: str) -> float:
        """The size of the terms behind a `total`, which its round-off follows."""
        load, site = self._load, self._site
        powers = len(load.machines) * (load.machines + abs(load.base_load) + abs(load.solar))
        rate = abs(self._intensity) * site.meter
        if objective == "cost":
            rate = (abs(self._price) + abs(self._surcharge) + abs(self._feed_in)) * site.meter
            rate += sum(charge.rate for charge in site.demand_charges)
        return float(powers.max(initial=0) * (1 if objective == "peak" else rate.max(initial=0)))


def _billed(charge: DemandCharge, load: SiteLoad) -> float:
    """The highest import within a charge's hours, or the peak paid if that is higher."""
    starts = load.edges[:-1] + _AT_THE_EDGE * np.diff(load.edges)
    counts = np.full(len(starts), not charge.hours)
    for shift in charge.hours:
        since = starts - shift.start
        counts |= (since >= 0) & (since % (shift.every or math.inf) < shift.end - shift.start)
    return float(load.imported[counts].max(initial=charge.paid))
