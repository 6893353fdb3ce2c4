"""A simpler shop that allows every schedule of the real one, at no more energy."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.problem import EnergyJobShop, tables_of
from pymoo_wwo.shop.calendar import PiecewiseLinear, calendar_of
from pymoo_wwo.shop.instance import Instance

#: Features that a bound for energy against makespan need not look at.
IGNORED = frozenset({"due dates", "prices", "carbon"})
RELAXED = frozenset(
    {
        "alternative machines",
        "set-ups",
        "changeovers",
        "lags",
        "downtime",
        "switching",
        "kept operations",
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
    """The simpler shop. Its `clock` stands still while all machines are down."""

    modes: Modes
    job: np.ndarray  # by operation
    shortest: np.ndarray  # by operation
    lag: np.ndarray  # by operation: the wait before it
    head: np.ndarray  # by operation: its earliest start
    tail: np.ndarray  # by operation: the least time that its job needs after it
    host: np.ndarray  # by operation: one of its machines
    is_tied: np.ndarray  # by operation: it takes time on its host, whatever its mode
    idle_power: np.ndarray  # by machine; 0 if it can spend a gap down or off
    idle_from_start: bool
    switching_energy: float
    clock: PiecewiseLinear
    own_clocks: dict[
        int, PiecewiseLinear
    ]  # of the machines that have more downtime than the others


def relax(problem: EnergyJobShop) -> Relaxation:
    """The relaxation of a problem whose features are all `RELAXED` or `IGNORED`."""
    shop, tables = problem.instance, tables_of(problem)
    job = tables.job.astype(int)
    if shop.features <= IGNORED:
        modes, earliest, lag = _plain_modes(problem), tables.release[job], np.zeros(len(job))
    else:
        modes, (earliest, lag) = _modes(shop), _waits(shop)
    first, machines = modes.first, shop.machines
    clock, own_clocks = _clocks(shop, modes)
    if clock.slope.min() == 0:
        lag = np.zeros_like(lag)  # It may pass while the clock stands still.

    earliest = np.maximum(clock.at(earliest), _preparation(shop, modes))
    takes_time = np.minimum.reduceat(modes.busy, first) > 0
    counts = _counts_for_makespan(job, takes_time)
    earliest, lag = earliest * counts, lag * counts

    shortest = np.minimum.reduceat(modes.duration, first)
    host = np.minimum.reduceat(modes.machine, first)
    is_tied = takes_time & (host == np.maximum.reduceat(modes.machine, first))
    needed = [machines[k].switching for k in np.unique(host[is_tied])]
    stays_on = [m.switching is None and k not in own_clocks for k, m in enumerate(machines)]
    return Relaxation(
        modes=modes,
        job=job,
        shortest=shortest,
        lag=lag,
        head=_chain(job, earliest, np.roll(shortest, 1) + lag),
        tail=_chain(job[::-1], np.zeros(len(job)), np.roll((shortest + lag)[::-1], 1))[::-1],
        host=host,
        is_tied=is_tied,
        idle_power=tables.idle_power * stays_on,
        idle_from_start=tables.idle_from_start,
        switching_energy=sum(s.on_energy + s.off_energy for s in needed if s),
        clock=clock,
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


def _waits(shop: Instance) -> tuple[np.ndarray, np.ndarray]:
    """For each operation, the time before which it may not start, and the lag before it."""
    now, rows = shop.kept.now if shop.kept else 0.0, []
    for (j, i), is_kept in zip(shop.places(), _is_kept(shop), strict=True):
        job = shop.jobs[j]
        if is_kept:
            rows.append((shop.planned[j, i].start, 0.0))
        else:
            rows.append((max(job.release, now), job.steps[i - 1].lag if i else 0.0))
    earliest, lag = np.array(rows).T
    return earliest, lag


def _preparation(shop: Instance, modes: Modes) -> np.ndarray:
    """For each operation, the least time from 0 until a machine is on and set up for it."""
    on_time = np.array([m.switching.on_time if m.switching else 0.0 for m in shop.machines])
    ready = on_time[modes.machine] * (modes.busy > 0) + modes.setup
    return np.minimum.reduceat(ready, modes.first) * ~_is_kept(shop)


def _clocks(shop: Instance, modes: Modes) -> tuple[PiecewiseLinear, dict[int, PiecewiseLinear]]:
    """Working time under the downtime that all machines share, and of those that have more."""
    downtime = {k: tuple(shop.machines[k].downtime) for k in np.unique(modes.machine).tolist()}
    shared = set.intersection(*map(set, downtime.values()))
    clock = calendar_of(tuple(d for d in downtime[min(downtime)] if d in shared)).worked
    return clock, {k: calendar_of(own).worked for k, own in downtime.items() if set(own) != shared}


def _counts_for_makespan(job: np.ndarray, takes_time: np.ndarray) -> np.ndarray:
    """Steps that need no machine may lie beyond the makespan, if no other follows them."""
    last = np.full(job[-1] + 1, -1)
    np.maximum.at(last, job[takes_time], np.flatnonzero(takes_time))
    return np.arange(len(job)) <= last[job]


def _chain(job: np.ndarray, least: np.ndarray, gap: np.ndarray) -> np.ndarray:
    """Times from `least` on, each at least its `gap` after the one before it in its job."""
    times, gaps = least.tolist(), gap.tolist()
    for i in (np.flatnonzero(job[1:] == job[:-1]) + 1).tolist():
        times[i] = max(times[i], times[i - 1] + gaps[i])
    return np.array(times)
