"""The rules that tie the chains together besides the machines: workloads, and further links.

Both are linear in the spans that the operations take and in their ends. So their prices only change
the costs that the kernel reads.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from pymoo_wwo.bound.grid import TimeGrid, cells_below
from pymoo_wwo.bound.limits import Limits
from pymoo_wwo.bound.relaxation import Relaxation


class SideConstraints(NamedTuple):
    """``taken @ of_span + end @ of_end <= room`` in cells, where `taken` marks the chosen spans.

    The groups of the workload come first, then the arcs between chains.
    """

    of_span: sparse.csr_matrix  # by span and constraint
    of_end: sparse.csr_matrix  # by operation and constraint
    room: np.ndarray
    usual_excess: np.ndarray  # by constraint: what counts as much as one overbooked machine
    energy: np.ndarray  # by span, without these prices

    def charge(self, grid: TimeGrid, price: np.ndarray) -> float:
        """Put these prices into the grid's costs, and return the value of the room."""
        grid.span["energy"] = self.energy + self.of_span @ price
        grid.operation["end_price"] = self.of_end @ price
        return float(price @ self.room)

    def excess(self, spans: np.ndarray, end: np.ndarray) -> np.ndarray:
        """By how much each is broken, if the operations take these spans and end then."""
        taken = np.bincount(spans, minlength=len(self.energy))
        return self.of_span.T @ taken + self.of_end.T @ end - self.room


def side_constraints(shop: Relaxation, limits: Limits, grid: TimeGrid) -> SideConstraints:
    """A relaxation's side constraints, on a grid whose costs have not been changed yet."""
    cell, arcs = limits.horizon / grid.n_cells, shop.further_arcs
    operations = sparse.identity(len(shop.chain), format="csc")
    before, after = operations[:, arcs.before], operations[:, arcs.after]
    load = shop.workload.time.T.tocsr()[np.arange(len(grid.span)) // 2] / cell
    # An arc limits the start of its second operation, which is that one's end less its length.
    length = sparse.diags(grid.span["length"] * 1.0) @ after.tocsr()[shop.modes.operation.repeat(2)]
    timeless = sparse.csc_matrix((len(shop.chain), load.shape[1]))
    room = limits.group_room / cell
    return SideConstraints(
        of_span=sparse.hstack([load, length], format="csr"),
        of_end=sparse.hstack([timeless, before - after], format="csr"),
        room=np.append(room, -cells_below(arcs.lag, cell, grid.n_cells)),
        usual_excess=np.append(np.maximum(room, 1) / 4, np.full(len(arcs.lag), grid.period)),
        energy=grid.span["energy"].copy(),
    )
