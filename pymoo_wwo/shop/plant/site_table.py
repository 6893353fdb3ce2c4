"""Works out the terms of each metering interval of a site, up to where they repeat."""

import math

import numpy as np

from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.limits import MAX_INTERVALS, ROUND_OFF
from pymoo_wwo.shop.plant.arrays import CHARGE, TERMS, SiteTable
from pymoo_wwo.shop.series import Series, common_period, means_between
from pymoo_wwo.shop.site import DemandCharge, Site
from pymoo_wwo.support.records import records

#: An operation waits for room under the cap for so many intervals at most, once all before it in
#: the sequence are over. This is part of the result format.
_PATIENCE = 1000

_MOST_ROWS = 1_000_000  # Terms that have not repeated by then are the limit of a plan's length.
_AT_THE_EDGE = 1e-6  # of an interval: one that starts so little before a time starts at it


def is_metered(instance: Instance, objective: str) -> bool:
    """Whether the shop has a site that matters under a first objective."""
    site = instance.site
    return site is not None and (objective != "energy" or site.power_cap is not None)


def site_table(instance: Instance, objective: str, resources: np.ndarray) -> SiteTable:
    """The table for the `resources` in use. `with_room_for` says how long a plan may be."""
    site = instance.site
    assert site is not None
    price = {"cost": instance.prices, "carbon": instance.carbon}.get(objective)
    money = (site.surcharge, site.feed_in) if objective == "cost" else ()
    charges = {"cost": site.demand_charges, "peak": [DemandCharge(1)]}.get(objective, ())
    used = site.solar, site.base_load, site.power_cap, price, *money
    past = instance.uncapped_until
    n_rows, period = _rows(site, [series for series in used if series], list(charges), past)
    edges = np.arange(n_rows + 1) * site.meter - site.offset
    terms = records(TERMS, n_rows, cap=site.means("power_cap", edges) if site.power_cap else np.inf)
    terms["cap"][edges[1:] <= past * (1 + ROUND_OFF)] = np.inf
    terms["other"] = site.means("base_load", edges) - site.means("solar", edges)
    terms["import_rate"] = means_between(price, edges) * site.meter
    if objective == "cost":
        terms["import_rate"] += site.means("surcharge", edges) * site.meter
        terms["export_rate"] = site.means("feed_in", edges) * site.meter
    is_charged = np.zeros((n_rows, len(charges)), bool)
    for number, charge in enumerate(charges):
        is_charged[:, number] = _within_hours(charge, edges[:-1] + _AT_THE_EDGE * site.meter)
    return SiteTable(
        terms=terms,
        period=period or 1,
        charge=np.array([(charge.rate, charge.paid) for charge in charges], CHARGE),
        is_charged=is_charged,
        meter=float(site.meter),
        offset=float(site.offset),
        idle_power=float(resources["idle_power"].sum()),
        switching_power=sum(_surge(resources, way, site.meter) for way in ("on", "off")),
        patience=min(n_rows + 1, _PATIENCE) * float(site.meter),
        most_intervals=MAX_INTERVALS if period else n_rows,
        is_capped=site.power_cap is not None,
        is_for_energy=objective == "energy",
        is_for_peak=objective == "peak",
    )


def with_room_for(site: SiteTable, shortest: float, longest: float, n: int) -> SiteTable:
    """For plans of `n` operations whose lengths lie between two times, delays for the cap apart."""
    if 2 * shortest > site.most_intervals * site.meter:
        raise ShopError(
            f"a plan would cover about {shortest / site.meter:,.0f} metering intervals or more, "
            f"and the limit is {site.most_intervals // 2:,}; look for a time that is far off, or "
            "a meter that is too short"
        )
    longest += n * (site.patience + 2 * site.meter) * site.is_capped
    return site._replace(
        most_intervals=min(math.ceil(longest / site.meter) + 2, site.most_intervals)
    )


def _surge(resources: np.ndarray, way: str, meter: float) -> float:
    """The most that it adds to an interval's idle power to switch all resources on, or off."""
    time = resources[f"{way}_time"]
    extra = np.maximum(resources[f"{way}_energy"] - resources["idle_power"] * time, 0)
    return float((extra / np.maximum(time, meter)).sum())


def _rows(
    site: Site, used: list[Series], charges: list[DemandCharge], past: float
) -> tuple[int, int]:
    """How many rows the table needs, and how many of the last then repeat; 0 if it is cut short."""
    varying = [s for s in used if len(s.values) > 1 or not s.every]
    hours = [shift for charge in charges for shift in charge.hours]
    ends = [s.times[-1] - (s.every or 0) for s in varying] + [shift.end for shift in hours]
    periods = [series.every for series in varying] + [shift.every for shift in hours]
    period = max(round(common_period([site.meter, *periods]) / site.meter), 1)
    n_rows = math.ceil((max([past, *ends]) + site.offset) / site.meter) + period
    return (n_rows, period) if n_rows <= _MOST_ROWS else (_MOST_ROWS, 0)


def _within_hours(charge: DemandCharge, times: np.ndarray) -> np.ndarray:
    within = np.full(len(times), not charge.hours)
    for shift in charge.hours:
        first, stop = np.searchsorted(times, [shift.start, np.inf if shift.every else shift.end])
        phase = (times[first:stop] - shift.start) % (shift.every or np.inf)
        within[first:stop] |= phase < shift.end - shift.start
    return within
