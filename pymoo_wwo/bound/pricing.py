"""The kernel of the Lagrangian relaxation.

Machines sell their time, cell by cell, and may be overbooked. Each chain of operations then plans
alone, and each machine picks when to be on. What they spend together is a bound, whatever the
prices are.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.bound.grid import TimeGrid
from pymoo_wwo.support.compiled import Index, inline, kernel, routine
from pymoo_wwo.support.records import Record


class Constraints(NamedTuple):
    """A number for each relaxed constraint: its price for one cell, or by how much it is broken."""

    capacity: np.ndarray  # by machine and cell: it does one operation at most, and only while on
    staying: np.ndarray  # by operation and period: its machine is not off before it has ended
    rounding: np.ndarray  # by operation: on average, rounding saves it no time
    side: np.ndarray  # by side constraint; the kernel finds these prices in the grid's costs


class Workspace(NamedTuple):
    """The kernel's working memory."""

    price_so_far: np.ndarray  # by machine and time: of its capacity
    staying_price: np.ndarray  # by machine and period: what its operations pay it for staying
    off: np.ndarray  # by machine
    cheapest: np.ndarray  # by the number of a chain's operations that are done, and by when
    span: np.ndarray  # by operation, in the cheapest plan
    end: np.ndarray  # by operation, in the cheapest plan


@kernel
def total_cost(grid: TimeGrid, price: Constraints, excess: Constraints, memory: Workspace) -> float:
    """The bound that these prices prove. Its subgradient is left in `excess`."""
    _sum_staying_prices(grid, price, memory)
    total = 0.0
    for k in range(len(grid.machine)):
        total += _plan_machine(grid, price, excess, memory, k)
    for chain in range(len(grid.first_operation) - 1):
        first, stop = grid.first_operation[chain], grid.first_operation[chain + 1]
        for i in range(first, stop):
            _end_at_each_time(grid, price, memory, i, i - first)
            _end_by_each_time(grid, price, memory, i, i - first)
        cost = memory.cheapest[stop - first, grid.n_cells]
        if cost == np.inf:
            return cost
        total += cost
        _book_chain(grid, price, excess, memory, first, stop)
    return total


@routine
def _sum_staying_prices(grid: TimeGrid, price: Constraints, memory: Workspace) -> None:
    for k in range(len(grid.machine)):
        for period in range(price.staying.shape[1]):
            memory.staying_price[k, period] = 0.0
    for i in range(len(grid.operation)):
        for period in range(price.staying.shape[1]):
            memory.staying_price[grid.operation[i].machine, period] += price.staying[i, period]


@routine
def _plan_machine(
    grid: TimeGrid, price: Constraints, excess: Constraints, memory: Workspace, k: Index
) -> float:
    """Keep a machine on for the stretch in which its idle energy, less its income, is least."""
    machine, so_far = grid.machine[k], memory.price_so_far[k]
    least, best_on, best_off = (np.inf if machine.earliest_off else 0.0), 0, 0
    on, cost_until_on, paid = 0, 0.0, 0.0
    for time in range(1, grid.n_cells + 1):
        so_far[time] = so_far[time - 1] + price.capacity[k, time - 1]
        paid += memory.staying_price[k, (time - 1) // grid.period]
        cost_until = machine.idle_energy * time - so_far[time]
        if time <= machine.latest_on and cost_until > cost_until_on:
            on, cost_until_on = time, cost_until
        cost = cost_until - cost_until_on - paid
        if time >= machine.earliest_off and cost < least:
            least, best_on, best_off = cost, on, time
    for cell in range(grid.n_cells):
        excess.capacity[k, cell] = -1.0 if best_on <= cell < best_off else 0.0
    memory.off[k] = best_off
    return least


@routine
def _end_at_each_time(
    grid: TimeGrid, price: Constraints, memory: Workspace, i: Index, done: Index
) -> None:
    """From the least cost of a chain's first `done` operations, that of one more."""
    operation, before, after = grid.operation[i], memory.cheapest[done], memory.cheapest[done + 1]
    for time in range(len(after)):
        after[time] = np.inf
    for s in range(operation.first_span, operation.stop_span):
        span = grid.span[s]
        start, own = _first_start(operation, span), _own_cost(price, i, span)
        # Slices that all count from 0 let the compiler vectorise the loop.
        ready, ended = before[start - operation.lag :], after[start + span.length :]
        price_before = memory.price_so_far[span.machine, start - span.setup :]
        price_after = memory.price_so_far[span.machine, start + span.length :]
        for t in range(operation.closes - span.length - start + 1):
            cost = ready[t] + own + (price_after[t] - price_before[t])
            ended[t] = cost if cost < ended[t] else ended[t]


@routine
def _end_by_each_time(
    grid: TimeGrid, price: Constraints, memory: Workspace, i: Index, done: Index
) -> None:
    """Add what the operation pays for ending late, and let the chain wait after it."""
    after = memory.cheapest[done + 1]
    least, paid = after[0], 0.0
    for period in range(price.staying.shape[1]):
        costs = after[1 + period * grid.period :]
        rate = price.staying[i, period] + grid.operation[i].end_price
        for t in range(grid.period):
            paid += rate
            least = costs[t] + paid if costs[t] + paid < least else least
            costs[t] = least


@routine
def _book_chain(
    grid: TimeGrid,
    price: Constraints,
    excess: Constraints,
    memory: Workspace,
    first: Index,
    stop: Index,
) -> None:
    """Trace a chain's cheapest plan backwards, and count it in the subgradient."""
    end = grid.n_cells
    for i in range(stop - 1, first - 1, -1):
        operation, after = grid.operation[i], memory.cheapest[i - first + 1]
        while end > 0 and after[end - 1] == after[end]:
            end -= 1
        memory.span[i], memory.end[i] = _cheapest_span(grid, price, memory, i, i - first, end), end
        span = grid.span[memory.span[i]]
        booked = excess.capacity[span.machine, end - span.length - span.setup : end]
        for cell in range(len(booked)):
            booked[cell] += 1
        off = memory.off[operation.machine]
        for period in range(excess.staying.shape[1]):
            excess.staying[i, period] = _share(grid, period, end) - _share(grid, period, off)
        excess.rounding[i] = span.saved
        end -= span.length + operation.lag


@inline
def _cheapest_span(
    grid: TimeGrid, price: Constraints, memory: Workspace, i: Index, done: Index, end: Index
) -> Index:
    operation = grid.operation[i]
    least, best = np.inf, operation.first_span
    for s in range(operation.first_span, operation.stop_span):
        span = grid.span[s]
        start = end - span.length
        if start >= _first_start(operation, span):
            so_far = memory.price_so_far[span.machine]
            booking = so_far[end] - so_far[start - span.setup]
            cost = (
                memory.cheapest[done, start - operation.lag] + _own_cost(price, i, span) + booking
            )
            if cost < least:
                least, best = cost, s
    return best


@inline
def _first_start(operation: Record, span: Record) -> Index:
    return max(operation.opens, operation.lag, span.setup)


@inline
def _own_cost(price: Constraints, i: Index, span: Record) -> float:
    return span.energy + price.rounding[i] * span.saved


@inline
def _share(grid: TimeGrid, period: Index, time: Index) -> float:
    """How much of a period lies before a time."""
    return min(max(time / grid.period - period, 0.0), 1.0)
