"""A site's load in each metering interval, and where its import passes the cap."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.checker.faults import TOLERANCE
from pymoo_wwo.shop.checker.timeline import Stint
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.limits import MAX_INTERVALS, ROUND_OFF
from pymoo_wwo.shop.readouts import amount_text, moment_text
from pymoo_wwo.shop.site import Site

_EXCESS = 1e-9  # of the powers in an interval: an import that passes the cap by less meets it


class SiteLoad(NamedTuple):
    """Mean powers by metering interval. Interval k runs from ``edges[k]`` to ``edges[k + 1]``.

    A site without a cap has an infinite one.
    """

    edges: np.ndarray
    machines: np.ndarray
    base_load: np.ndarray
    solar: np.ndarray
    cap: np.ndarray

    @property
    def net(self) -> np.ndarray:
        """What the site draws from the grid. Export is negative."""
        return self.machines + self.base_load - self.solar

    @property
    def imported(self) -> np.ndarray:
        """The positive part of `net`."""
        return np.maximum(self.net, 0.0)

    @property
    def exported(self) -> np.ndarray:
        """What the site feeds into the grid."""
        return np.maximum(-self.net, 0.0)

    def without_plan(self) -> "SiteLoad":
        """The same intervals, with the machines drawing nothing."""
        return self._replace(machines=np.zeros_like(self.machines))


def site_load(site: Site, stints: Iterable[Stint], until: float = 0.0) -> SiteLoad:
    """The intervals up to the last in which the stints draw anything, or else up to `until`."""
    start, end, energy = np.array(list(_draws(stints)), float).reshape(-1, 3).T
    first = np.maximum((start * (1 + ROUND_OFF) + site.offset) // site.meter, 0)
    last = np.maximum(_intervals_by(site, end) - 1, first)
    count = max(last.max(initial=-1) + 1, _intervals_by(site, until) if until > 0 else 0)
    if not count <= MAX_INTERVALS:
        raise ValueError(
            f"the schedule covers more than {MAX_INTERVALS:,} metering intervals; "
            "look for a time that is far off, or a meter that is too short"
        )
    edges = np.arange(int(count) + 1) * site.meter - site.offset
    machines = _spread(edges, start, end, energy, first.astype(int), last.astype(int)) / site.meter
    base_load, solar = site.means("base_load", edges), site.means("solar", edges)
    cap = np.full(int(count), np.inf) if site.power_cap is None else site.means("power_cap", edges)
    return SiteLoad(edges, machines, base_load, solar, cap)


def cap_faults(instance: Instance, load: SiteLoad, tolerance: float) -> Iterator[str]:
    """For each run of intervals above the cap, the worst. Times may be off by `tolerance`."""
    edges, excess = load.edges, load.imported - load.cap
    shifted = 2 * np.maximum(tolerance, TOLERANCE * edges[1:]) / np.diff(edges)
    slack = shifted * load.machines.max(initial=0) + _EXCESS * (load.machines + abs(load.base_load))
    is_past = edges[1:] <= instance.uncapped_until * (1 + ROUND_OFF)
    above = np.flatnonzero((excess > slack) & ~is_past)
    for run in np.split(above, np.flatnonzero(np.diff(above) > 1) + 1) if len(above) else ():
        worst = run[excess[run].argmax()]
        imported, cap, over = (
            amount_text(instance, "peak", row[worst]) for row in (load.imported, load.cap, excess)
        )
        start, end, opens, closes = (
            moment_text(instance, edges[k]) for k in (worst, worst + 1, run[0], run[-1] + 1)
        )
        others = f"; all {len(run):,} intervals from {opens} to {closes} pass it" * (len(run) > 1)
        yield (
            f"the site imports {imported} as a mean over the metering interval from {start} to "
            f"{end}, which is {over} above the cap of {cap}{others}"
        )


def _draws(stints: Iterable[Stint]) -> Iterator[tuple[float, float, float]]:
    """The start, end and energy of each span in which something is drawn."""
    for stint in stints:
        if stint.energy:
            length = sum(end - start for start, end in stint.spans)
            for start, end in stint.spans:
                yield start, end, stint.energy * ((end - start) / length if length else 1)


def _intervals_by(site: Site, time: np.ndarray | float) -> np.ndarray:
    """How many intervals have begun before a time."""
    return np.ceil((time * (1 - ROUND_OFF) + site.offset) / site.meter)


def _spread(
    edges: np.ndarray,
    start: np.ndarray,
    end: np.ndarray,
    energy: np.ndarray,
    first: np.ndarray,
    last: np.ndarray,
) -> np.ndarray:
    """The energy in each interval, of spans that reach from their `first` to their `last`."""
    total, is_long = np.zeros(len(edges) - 1), last > first
    np.add.at(total, first[~is_long], energy[~is_long])
    start, end, energy, first, last = (a[is_long] for a in (start, end, energy, first, last))
    power = energy / (end - start)
    np.add.at(total, first, power * (edges[first + 1] - start))
    np.add.at(total, last, power * (end - edges[last]))
    changes, is_through = np.zeros_like(total), last > first + 1
    np.add.at(changes, first[is_through] + 1, power[is_through])
    np.add.at(changes, last[is_through], -power[is_through])
    return total + np.maximum(changes.cumsum(), 0.0) * np.diff(edges)
