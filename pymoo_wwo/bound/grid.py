"""A relaxation on a grid of time, which loses less than rounding down would.

Shift the grid by a random part of a cell, and round every start and end of a schedule down. Order
is kept, and each duration becomes the whole number of cells just below or just above it: on
average, exactly its true length. So some rounding of every schedule is no dearer than the schedule,
even if each operation pays a price of our choice for the time that rounding took off it.
"""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.bound.limits import Limits
from pymoo_wwo.bound.relaxation import Relaxation
from pymoo_wwo.support.records import record_type, records

#: Some prices change only from one period to the next.
PERIODS = 16

#: A mode, with its duration rounded one way. All times are in cells.
SPAN = record_type(
    machine=np.int64,
    setup=np.int64,
    length=np.int64,
    saved=float,  # by rounding; negative if it was rounded up
    energy=float,  # less the idle energy that it displaces
)
OPERATION = record_type(
    machine=np.int64,  # one of them
    first_span=np.int64,
    stop_span=np.int64,
    lag=np.int64,  # before it
    opens=np.int64,  # its earliest start
    closes=np.int64,  # its latest end
    end_price=float,  # for each cell by which it ends later
)
MACHINE = record_type(
    idle_energy=float,  # in one cell
    latest_on=np.int64,
    earliest_off=np.int64,
)


class TimeGrid(NamedTuple):
    """What the Lagrangian relaxation's kernel reads."""

    span: np.ndarray
    operation: np.ndarray
    machine: np.ndarray
    first_operation: np.ndarray  # by chain, then the number of operations
    n_cells: int
    period: int  # in cells


def cells_below(time: np.ndarray, cell: float, n_cells: int) -> np.ndarray:
    """Times in cells, rounded down."""
    return np.minimum(time // cell, n_cells + 1).astype(int)  # Any more fits as little.


def build_grid(shop: Relaxation, limits: Limits, period: int) -> TimeGrid:
    """The shop with its horizon cut into `PERIODS`, each of `period` cells."""
    n_cells = PERIODS * period
    modes, cell = shop.modes, limits.horizon / n_cells

    def below(time: np.ndarray) -> np.ndarray:
        return cells_below(time, cell, n_cells)

    exact = np.minimum(modes.duration / cell, n_cells + 1)
    length = np.column_stack([np.floor(exact), np.ceil(exact)])
    span = records(
        SPAN,
        length.size,
        machine=modes.machine.repeat(2),
        setup=below(modes.setup).repeat(2),
        length=length.ravel(),
        saved=(exact[:, None] - length).ravel(),
        energy=(modes.energy - shop.idle_power[modes.machine] * modes.busy).repeat(2),
    )
    operation = records(
        OPERATION,
        len(shop.chain),
        machine=shop.host,
        first_span=2 * modes.first,
        stop_span=np.append(2 * modes.first[1:], len(span)),
        lag=below(shop.lag),
        opens=below(shop.head),
        closes=n_cells - below(shop.tail),
    )
    earliest_off = np.zeros(len(shop.idle_power))
    np.maximum.at(earliest_off, shop.host, (shop.head + shop.shortest) * shop.is_tied)
    machine = records(
        MACHINE,
        len(shop.idle_power),
        idle_energy=shop.idle_power * cell,
        latest_on=0 if shop.idle_from_start else n_cells,
        earliest_off=below(earliest_off),
    )
    first_operation = np.searchsorted(shop.chain, np.arange(shop.chain[-1] + 2))
    return TimeGrid(span, operation, machine, first_operation, n_cells, period)
