"""The site behind the meter: its other load, its own generation, and the terms of its bill."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.series import Beyond, Series, means_between
from pymoo_wwo.shop.shift import Shift
from pymoo_wwo.support.options import amount

#: A site's series, and what holds after the last time of each.
SITE_SERIES: dict[str, Beyond] = {
    "solar": lambda _: 0.0,
    "base_load": max,
    "feed_in": min,
    "surcharge": max,
    "power_cap": lambda values: values[-1],
}


@dataclass(frozen=True, slots=True)
class DemandCharge:
    """Money for each unit of the highest import, or of the peak that is `paid` if that is higher.

    With `hours`, only the metering intervals that start within one of them count.
    """

    rate: float
    paid: float = 0.0
    _: KW_ONLY
    hours: Sequence[Shift] = ()

    def __post_init__(self) -> None:
        checks.settle(
            self,
            rate=amount("the demand charge", self.rate),
            paid=amount("the peak paid", self.paid),
            hours=checks.parts("hours", self.hours, Shift, empty=True),
        )


@dataclass(frozen=True, slots=True)
class Site:
    """What is metered and billed together with the machines.

    Powers are in the unit of the machines' power, and prices in that of the shop's `prices`. Each
    series may be given as one number.

    Parameters
    ----------
    meter, offset
        The length of a metering interval, and how long before time 0 the first one starts.
    solar
        Own generation. Past the end of the series there is none.
    base_load
        What the site draws besides the machines. Past the end, its highest value holds.
    feed_in
        What export earns. Past the end, its lowest value holds.
    surcharge
        What import costs on top of the price. Past the end, its highest value holds.
    demand_charges
        They add up.
    power_cap
        The most import, as a mean over an interval. Past the end, its last value holds.
    """

    meter: float
    _: KW_ONLY
    offset: float = 0.0
    solar: Series | None = None
    base_load: Series | None = None
    feed_in: Series | None = None
    surcharge: Series | None = None
    demand_charges: Sequence[DemandCharge] = ()
    power_cap: Series | None = None

    def __post_init__(self) -> None:
        meter = amount("the metering interval", self.meter, positive=True)
        charges = checks.parts("demand_charges", self.demand_charges, DemandCharge, empty=True)
        offset = amount("the meter's offset", self.offset) % meter
        checks.settle(self, meter=meter, offset=offset, demand_charges=charges)
        for name in SITE_SERIES:
            if not isinstance(value := getattr(self, name), Series | None):
                level = amount(name, value, signed=name in ("feed_in", "surcharge"))
                checks.settle(self, **{name: Series([0, meter], [level], every=meter)})

    def past_the_end(self, name: str) -> float:
        """The value of one of its series after the last time, unless that series repeats."""
        return float(SITE_SERIES[name](getattr(self, name).values))

    def means(self, name: str, edges: np.ndarray) -> np.ndarray:
        """The mean of one of its series from each edge to the next, or 0 if it lacks that."""
        return means_between(getattr(self, name), edges, SITE_SERIES[name])
