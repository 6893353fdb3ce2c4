"""Raises the time-indexed Lagrangian bound by subgradient steps, on ever finer grids.

Coarse grids are quick and find the prices. Fine ones lose less to rounding, and only adjust them.
"""

import math

import numpy as np

from pymoo_wwo.bound.grid import PERIODS, TimeGrid, build_grid
from pymoo_wwo.bound.limits import SUM_ERROR, Limits, price_scale
from pymoo_wwo.bound.linear import LinearBound
from pymoo_wwo.bound.pricing import Constraints, Workspace, total_cost
from pymoo_wwo.bound.relaxation import Relaxation
from pymoo_wwo.bound.side_constraints import SideConstraints, side_constraints

#: For each grid, the sizes of its steps in units of `price_scale`. Each has twice the cells.
_STEPS = (
    np.geomspace(0.05, 0.005, 500),
    np.geomspace(0.015, 0.003, 250),
    np.geomspace(0.01, 0.002, 200),
    np.geomspace(0.006, 0.001, 200),
    np.geomspace(0.004, 0.0005, 200),
)
_CELLS_PER_OPERATION = 6  # on the first grid, if the work allows
_GRIDS_WANTED = 3  # The first is made coarser to leave work for this many.
_MOMENTUM = 0.9
_WORK = 4e9  # for one cap, in visits of one span to one cell: about a second
_OVERHEAD = 50  # cells that take as long as it does to set out on a span


def lagrangian_bound(shop: Relaxation, limits: Limits, start: LinearBound) -> float:
    """The bound from machine capacity over time; minus infinity if the shop is too large for it."""
    shadow_price = start.machine_price + shop.idle_power
    rate = Constraints(  # for a unit of time
        capacity=shadow_price[:, None],
        staying=np.zeros((len(shop.chain), PERIODS)),
        rounding=shadow_price[shop.host] + start.chain_price[shop.chain],
        side=np.append(start.group_price, np.zeros(len(shop.further_arcs.lag))),
    )
    best = -math.inf
    for period, steps in zip(_periods(shop, limits), _STEPS, strict=False):
        grid = build_grid(shop, limits, period)
        cell, side = limits.horizon / grid.n_cells, side_constraints(shop, limits, grid)
        finer = rate.capacity.repeat(grid.n_cells // rate.capacity.shape[1], axis=1)
        price = Constraints(*(values * cell for values in rate._replace(capacity=finer)))
        best = max(best, _ascend(grid, side, price, _paces(shop, side, cell), steps))
        rate = Constraints(*(values / cell for values in price))
    return best + shop.switching_energy


def _periods(shop: Relaxation, limits: Limits) -> list[int]:
    """The cells in a period, for each grid that the work allows."""
    if not shop.modes.busy.any():
        return []
    # The kernel's passes over an operation or a machine take as long as several spans do.
    breadth = 2 * len(shop.modes.energy) + 6 * len(shop.chain) + 15 * len(shop.idle_power)
    breadth += shop.workload.time.nnz // 10  # It is read once in a step, not once for each cell.
    steps, growth = np.array([len(steps) for steps in _STEPS]), 2 ** np.arange(len(_STEPS))
    overhead, cells = np.cumsum(steps) * _OVERHEAD, np.cumsum(steps * growth) * PERIODS
    affordable = (_WORK / breadth - overhead) // cells  # the first period, by the number of grids
    wanted = _CELLS_PER_OPERATION * limits.horizon / shop.modes.busy.mean() / PERIODS
    first = max(round(min(wanted, affordable[_GRIDS_WANTED - 1])), 1)
    return (first * growth[affordable >= first]).tolist()


def _paces(shop: Relaxation, side: SideConstraints, cell: float) -> Constraints:
    """How far a step of 1 moves each price. Only a sure machine has to stay for an operation."""
    usual = np.array(price_scale(shop) * cell)
    staying = (shop.idle_power[shop.host] * cell * shop.is_tied)[:, None]
    return Constraints(usual, staying, usual, usual / side.usual_excess)


def _ascend(
    grid: TimeGrid, side: SideConstraints, price: Constraints, pace: Constraints, steps: np.ndarray
) -> float:
    """Raise the price of each rule that is broken and lower the others'; return the last bound."""
    excess, heading = (
        Constraints(*map(np.zeros_like, price)),
        Constraints(*map(np.zeros_like, price)),
    )
    memory = _new_memory(grid)

    def bound() -> float:
        if not len(price.side):
            return total_cost(grid, price, excess, memory)
        value_of_room = side.charge(grid, price.side)
        total = total_cost(grid, price, excess, memory)
        excess.side[:] = side.excess(memory.span, memory.end)
        return total - value_of_room

    for step in steps:
        bound()
        for values, broken, trend, unit in zip(price, excess, heading, pace, strict=True):
            trend += (1 - _MOMENTUM) * (broken - trend)
            values += step * unit * trend
        for values in (price.capacity, price.staying, price.side):
            np.maximum(values, 0, out=values)
    return bound() - _round_off(grid, side, price)


def _new_memory(grid: TimeGrid) -> Workspace:
    n_machines, longest_chain = len(grid.machine), np.diff(grid.first_operation).max()
    return Workspace(
        price_so_far=np.zeros((n_machines, grid.n_cells + 1)),
        staying_price=np.zeros((n_machines, PERIODS)),
        off=np.zeros(n_machines, np.int64),
        cheapest=np.zeros((longest_chain + 1, grid.n_cells + 1)),
        span=grid.operation["first_span"].copy(),
        end=np.zeros(len(grid.operation), np.int64),
    )


def _round_off(grid: TimeGrid, side: SideConstraints, price: Constraints) -> float:
    """More than round-off can add to `total_cost`, whose terms largely cancel."""
    prices = price.capacity.sum() + price.staying.sum() * grid.period + abs(price.rounding).sum()
    prices += price.side @ (abs(side.room) + grid.n_cells)
    idle = grid.machine["idle_energy"].sum() * grid.n_cells
    return float(SUM_ERROR * (len(grid.operation) + grid.n_cells) * (prices + idle))
