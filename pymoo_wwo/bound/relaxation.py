"""A simpler shop that allows every schedule of the real one, at no more energy."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.bound.precedence import Arcs, arcs_of, chain_cover, longest_paths
from pymoo_wwo.bound.workload import Workload, workload_of
from pymoo_wwo.problem import EnergyJobShop, tables_of
from pymoo_wwo.shop.calendar import PiecewiseLinear, calendar_of
from pymoo_wwo.shop.crews import Needs
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.instance import Instance

#: Features that a bound for energy against makespan need not look at. A site changes the bill
#: but not the energy, and its power cap only forbids schedules.
IGNORED = frozenset({"due dates", "prices", "carbon", "site"})
RELAXED = frozenset(
    {
        "alternative machines",
        "set-ups",
        "changeovers",
        "lags",
        "downtime",
        "switching",
        "kept operations",
        "pinned operations",
        "links",
        "workers",
        "tools",
        "deterioration",
    }
)


class Modes(NamedTuple):
    """The ways to do each operation, operation by operation."""

    operation: np.ndarray
    machine: np.ndarray
    duration: np.ndarray
    setup: np.ndarray
    energy: np.ndarray  # with that of the set-up

    @property
    def busy(self) -> np.ndarray:
        """The time that each takes of its machine."""
        return self.duration + self.setup

    @property
    def first(self) -> np.ndarray:
        """By operation, its first mode."""
        return np.flatnonzero(np.diff(self.operation, prepend=-1))


class Relaxation(NamedTuple):
    """The simpler shop. Its `clock` stands still while all machines are down.

    Its operations are numbered chain by chain. Without links, the chains are the jobs.
    """

    modes: Modes
    chain: np.ndarray  # by operation
    shortest: np.ndarray  # by operation
    lag: np.ndarray  # by operation: the wait after the one before it in its chain
    further_arcs: Arcs  # those that are part of no chain
    head: np.ndarray  # by operation: its earliest start
    tail: np.ndarray  # by operation: the least time that its successors need after it
    host: np.ndarray  # by operation: one of its machines
    is_tied: np.ndarray  # by operation: it takes time on its host, whatever its mode
    workload: Workload
    idle_power: np.ndarray  # by machine; 0 if it can spend a gap down or off
    idle_from_start: bool
    switching_energy: float
    shared_downtime: tuple[Downtime, ...]
    own_clocks: dict[int, PiecewiseLinear]  # of the machines that have more downtime than that

    @property
    def clock(self) -> PiecewiseLinear:
        """The time in which some machine may work, by each moment."""
        return calendar_of(self.shared_downtime).worked


def relax(problem: EnergyJobShop) -> Relaxation:
    """The relaxation of a problem whose features are all `RELAXED` or `IGNORED`."""
    shop, tables = problem.instance, tables_of(problem)
    machines, is_kept = shop.machines, _is_kept(shop)
    job = np.repeat(np.arange(shop.n_jobs), [len(route) for route in shop.routes])
    modes = _plain_modes(problem) if shop.features <= IGNORED else _modes(shop)
    first, (shared_downtime, own_clocks) = modes.first, _downtime(shop, modes)
    clock, arcs = calendar_of(shared_downtime).worked, arcs_of(shop, job)

    shortest = np.minimum.reduceat(modes.duration, first)
    takes_time = np.minimum.reduceat(modes.busy, first) > 0
    counts = _counts_for_makespan(arcs, takes_time)
    earliest = np.maximum(clock.at(_earliest(shop, job)), _preparation(shop, modes)) * counts
    # A lag may pass while the clock stands still.
    arcs = arcs._replace(lag=arcs.lag * (counts & ~is_kept)[arcs.after] * clock.slope.min())
    head = longest_paths(arcs, earliest, shortest)
    tail = longest_paths(arcs.backwards(), np.zeros(len(job)), shortest)

    path_length = (head + shortest)[arcs.before] + arcs.lag + (shortest + tail)[arcs.after]
    order, is_in_chain = chain_cover(arcs, path_length, len(job))
    number, inner, further = np.argsort(order), arcs.take(is_in_chain), arcs.take(~is_in_chain)
    mode_order = np.argsort(number[modes.operation], kind="stable")
    workload = _workload(shop, modes)

    host = np.minimum.reduceat(modes.machine, first)
    is_tied = takes_time & (host == np.maximum.reduceat(modes.machine, first))
    needed = [machines[k].switching for k in np.unique(host[is_tied])]
    stays_on = [m.switching is None and k not in own_clocks for k, m in enumerate(machines)]
    return Relaxation(
        modes=Modes(*(column[mode_order] for column in (number[modes.operation], *modes[1:]))),
        chain=np.cumsum(~np.isin(order, inner.after)) - 1,
        shortest=shortest[order],
        lag=np.bincount(number[inner.after], inner.lag, len(job)),
        further_arcs=Arcs(number[further.before], number[further.after], further.lag),
        head=head[order],
        tail=tail[order],
        host=host[order],
        is_tied=is_tied[order],
        workload=workload._replace(time=workload.time[:, mode_order]),
        idle_power=_idle_power(shop) * stays_on,
        idle_from_start=tables.idle_from_start,
        switching_energy=sum(s.on_energy + s.off_energy for s in needed if s),
        shared_downtime=shared_downtime,
        own_clocks=own_clocks,
    )


def _plain_modes(problem: EnergyJobShop) -> Modes:
    """`_modes` of a shop without features, many times as fast."""
    shop = tables_of(problem)
    real = np.arange(shop.duration.shape[1]) < shop.n_levels[:, None]
    operation = np.nonzero(real)[0]
    machine, no_setup = shop.machine[operation].astype(int), np.zeros(len(operation))
    return Modes(operation, machine, shop.duration[real], no_setup, shop.energy[real])


def _modes(shop: Instance) -> Modes:
    rows = []
    for operation, (place, is_kept) in enumerate(zip(shop.places(), _is_kept(shop), strict=True)):
        modes = shop.modes(*place)
        if is_kept:  # Its set-up is in the past, where today's tables may not have applied.
            modes = (modes[shop.planned[place].mode]._replace(setup=0.0),)
        rows += [(operation, m.machine, m.duration, m.setup, m.energy) for m in modes]
    operations, machines, duration, setup, energy = map(np.array, zip(*rows, strict=True))
    setup_energy = setup * np.array(shop.idle_power)[machines]
    return Modes(operations, machines, duration, setup, energy + setup_energy)


def _is_kept(shop: Instance) -> np.ndarray:
    kept = {place for place, planned in shop.planned.items() if planned.is_kept}
    return np.array([place in kept for place in shop.places()])


def _earliest(shop: Instance, job: np.ndarray) -> np.ndarray:
    """For each operation, the time before which it may not start."""
    earliest = np.maximum(shop.release, shop.kept.now if shop.kept else 0.0)[job]
    earliest[_is_kept(shop)] = [p.start for _, p in sorted(shop.planned.items()) if p.is_kept]
    return earliest


def _workload(shop: Instance, modes: Modes) -> Workload:
    """The workload of the operations that are not kept."""
    if not shop.resources:
        return Workload.empty(len(modes.energy))
    needs = []
    for (j, i), is_kept in zip(shop.places(), _is_kept(shop), strict=True):
        by_option = [shop.needs(option) for option in shop.jobs[j].steps[i].options]
        needs += [Needs()] if is_kept else [by_option[k] for k in shop.mode_options(j, i)]
    return workload_of(shop.resources, needs, modes.duration, modes.setup)


def _idle_power(shop: Instance) -> np.ndarray:
    """The relaxation idles for the time that deterioration adds, which must not cost it more."""
    power = np.array(shop.idle_power)
    if "deterioration" in shop.features and shop.power is not None:
        return np.minimum(power, [min(levels) for levels in shop.power])
    return power


def _preparation(shop: Instance, modes: Modes) -> np.ndarray:
    """For each operation, the least time from 0 until a machine is on and set up for it."""
    on_time = np.array([m.switching.on_time if m.switching else 0.0 for m in shop.machines])
    ready = on_time[modes.machine] * (modes.busy > 0) + modes.setup
    return np.minimum.reduceat(ready, modes.first) * ~_is_kept(shop)


def _downtime(
    shop: Instance, modes: Modes
) -> tuple[tuple[Downtime, ...], dict[int, PiecewiseLinear]]:
    """The downtime that all machines share, and the working time of those that have more."""
    downtime = {k: tuple(shop.machines[k].downtime) for k in np.unique(modes.machine).tolist()}
    shared = set.intersection(*map(set, downtime.values()))
    own_clocks = {k: calendar_of(own).worked for k, own in downtime.items() if set(own) != shared}
    return tuple(d for d in downtime[min(downtime)] if d in shared), own_clocks


def _counts_for_makespan(arcs: Arcs, takes_time: np.ndarray) -> np.ndarray:
    """Steps that need no machine may lie beyond the makespan, if no other follows them."""
    nothing, backwards = np.zeros(len(takes_time)), arcs._replace(lag=0 * arcs.lag).backwards()
    return longest_paths(backwards, takes_time * 1.0, nothing) > 0
