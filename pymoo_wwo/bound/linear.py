"""The linear programme: choose modes so that each chain, machine load and workload fits the cap.

The solver only suggests a price for each row's time. The bound is worked out here from those
prices, and holds for any that are not negative, so no tolerance of the solver can spoil it.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from pymoo_wwo.bound.limits import SUM_ERROR, Limits, price_scale
from pymoo_wwo.bound.relaxation import Relaxation

_MOST_MODES_FOR_HIGHS = 15_000
_MOST_PIVOTS = 50_000
_OVERTIME = 1e4  # its price, in units of `price_scale`; it keeps the programme feasible
_ASCENT_STEPS = 50


class LinearBound(NamedTuple):
    """An energy that cannot be beaten, and the prices of time that prove it."""

    energy: float
    machine_price: np.ndarray
    chain_price: np.ndarray
    group_price: np.ndarray


class _Programme(NamedTuple):
    """Least ``energy @ x`` with ``time @ x <= room``, where each operation's x sum to 1."""

    energy: np.ndarray
    time: sparse.csr_matrix  # by machine, then by chain, then by group of the workload
    room: np.ndarray
    operation: np.ndarray
    first: np.ndarray


def linear_bound(shop: Relaxation, limits: Limits) -> LinearBound:
    """The bound from machine loads, chain lengths and workloads."""
    programme, scale = _programme(shop, limits), price_scale(shop)
    prices = None
    if len(programme.energy) <= _MOST_MODES_FOR_HIGHS:
        prices = _solved_prices(programme, scale, limits.horizon)
    if prices is None:
        prices = _climbed_prices(programme, scale)
    energy = _priced(programme, prices)[0] + limits.fixed_energy
    sections = np.cumsum([len(shop.idle_power), shop.chain[-1] + 1])
    return LinearBound(energy, *np.split(prices, sections))


def _programme(shop: Relaxation, limits: Limits) -> _Programme:
    modes, n_machines = shop.modes, len(shop.idle_power)
    delay = modes.duration - shop.shortest[modes.operation]
    room = np.append(limits.machine_room, _chain_room(shop, limits, modes.operation[delay > 0]))
    rows = np.append(modes.machine, n_machines + shop.chain[modes.operation])
    entries = np.append(modes.busy, delay), (rows, np.tile(np.arange(len(delay)), 2))
    time = sparse.csr_matrix(entries, shape=(len(room), len(delay)))
    time, room = (
        sparse.vstack([time, shop.workload.time], "csr"),
        np.append(room, limits.group_room),
    )
    return _Programme(modes.energy, time, room, modes.operation, modes.first)


def _chain_room(shop: Relaxation, limits: Limits, flexible: np.ndarray) -> np.ndarray:
    """For each chain, the time to spare between the first and the last of its `flexible` steps."""
    chain, room = shop.chain[flexible], np.zeros(shop.chain[-1] + 1)
    first = flexible[np.diff(chain, prepend=-1) > 0]
    last = flexible[np.diff(chain, append=len(room)) > 0]
    # The odd sums are those of the stretches between two chains.
    edges = np.column_stack([first, last + 1]).ravel()
    length = np.add.reduceat(np.append(shop.lag + shop.shortest, 0), edges)[::2] - shop.lag[first]
    room[shop.chain[first]] = limits.horizon - shop.head[first] - length - shop.tail[last]
    return room


def _priced(programme: _Programme, prices: np.ndarray) -> tuple[float, np.ndarray]:
    """The bound that these prices prove, and which modes are cheapest under them."""
    cost = programme.energy + programme.time.T @ prices
    least = np.minimum.reduceat(cost, programme.first)
    bound = least.sum() * (1 - SUM_ERROR) - (prices * programme.room).sum() * (1 + SUM_ERROR)
    return float(bound), cost == least[programme.operation]


def _solved_prices(programme: _Programme, scale: float, horizon: float) -> np.ndarray | None:
    """The best prices, from HiGHS. It gets numbers near 1, whatever the shop's units."""
    (n_rows, n_modes), n = programme.time.shape, len(programme.first)
    unit = min(programme.time.max(), horizon) or horizon
    extra = (
        programme.energy
        - np.minimum.reduceat(programme.energy, programme.first)[programme.operation]
    )
    choices = np.ones(n_modes), (programme.operation, np.arange(n_modes))
    result = linprog(
        np.append(extra / scale / unit, np.full(n_rows, _OVERTIME)),
        A_ub=sparse.hstack([programme.time / unit, -sparse.identity(n_rows)]),
        b_ub=programme.room / unit,
        A_eq=sparse.csr_matrix(choices, shape=(n, n_modes + n_rows)),
        b_eq=np.ones(n),
        method="highs-ds",
        options={"maxiter": _MOST_PIVOTS},
    )
    return np.maximum(-result.ineqlin.marginals, 0) * scale if result.success else None


def _climbed_prices(programme: _Programme, scale: float) -> np.ndarray:
    """Good prices for a large shop. Each has its own step, which halves when it overshoots."""
    prices, heading = np.zeros((2, len(programme.room)))
    step = np.full(len(prices), scale / 4)
    best, best_prices = -np.inf, prices
    for _ in range(_ASCENT_STEPS):
        bound, cheapest = _priced(programme, prices)
        if bound > best:
            best, best_prices = bound, prices
        ties = np.bincount(programme.operation[cheapest])
        excess = programme.time @ (cheapest / ties[programme.operation]) - programme.room
        before, heading = heading, np.sign(excess) * ((excess > 0) | (prices > 0))
        if not heading.any():
            break
        step *= np.select([heading * before > 0, heading * before < 0], [1.2, 0.5], 1)
        prices = np.maximum(prices + step * heading, 0)
    return best_prices
