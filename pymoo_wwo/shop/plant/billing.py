"""Reads a site's meter: what a load adds to the bill, its peak, and how far it passes the cap."""

import numpy as np

from pymoo_wwo.shop.plant.arrays import SiteTable
from pymoo_wwo.shop.plant.load import Load
from pymoo_wwo.support.compiled import Index, inline, routine
from pymoo_wwo.support.records import Record

#: An import that passes the cap by less than this share of the powers behind it meets the cap.
CAP_ROUND_OFF = 5e-10


@inline
def row_of(site: SiteTable, interval: int) -> Index:
    """Where an interval's terms are in the table."""
    if interval >= len(site.terms):
        interval = len(site.terms) - site.period + (interval - len(site.terms)) % site.period
    return np.uint64(interval)


@inline
def added_cost(terms: Record, power: float) -> float:
    """What the machines' power adds to an interval's bill. They first use up what was exported."""
    own = min(power, max(-terms.other, 0.0))
    return own * terms.export_rate + (power - own) * terms.import_rate


@inline
def excess_of(terms: Record, power: float) -> float:
    """By how much an interval's import passes the cap; 0 if it does not."""
    excess = power + terms.other - terms.cap
    return excess if excess > CAP_ROUND_OFF * (power + max(terms.other, 0.0)) else 0.0


@routine
def read_meter(site: SiteTable, load: Load, count: int) -> None:
    """Set the load's `value` and `excess`, for a plan that draws in so many intervals."""
    value = excess = 0.0
    for k in range(count):
        terms, power = site.terms[row_of(site, k)], load.interval[k].power
        value += added_cost(terms, power)
        excess = max(excess, excess_of(terms, power))
    for number in range(len(site.charge)):
        charge = site.charge[number]
        peak = bare = charge.paid
        for k in range(count):
            row = row_of(site, k)
            if site.is_charged[row, number]:
                other = site.terms[row].other
                peak, bare = max(peak, other + load.interval[k].power), max(bare, other)
        value += peak if site.is_for_peak else charge.rate * (peak - bare)
    state = load.state[0]
    state.value, state.excess = np.inf if state.is_too_long else value, excess
