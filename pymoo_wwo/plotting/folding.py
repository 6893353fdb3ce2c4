"""A time axis on which nights and weekends take next to no room."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from pymoo_wwo.plotting.calendars import stops_of, workers_of
from pymoo_wwo.plotting.spans import Weighted, spans_reaching
from pymoo_wwo.shop.instance import Instance

_WIDTH, _ALL_WIDTHS = 0.012, 0.15  # of one fold and of all, as shares of the time that is left
_MOST_FOLDS = 2000


class Folding(NamedTuple):
    """Maps times to positions on the axis. Outside the folds, both advance alike.

    Attributes
    ----------
    times, positions
        Time 0, and then the start and the end of each fold.
    """

    times: np.ndarray = np.zeros(1)
    positions: np.ndarray = np.zeros(1)

    @property
    def folds(self) -> np.ndarray:
        """Rows of start and end."""
        return self.times[1:].reshape(-1, 2)

    def position(self, time: Any) -> np.ndarray:
        """Where a time, or each of an array, lies on the axis."""
        return time - np.interp(time, self.times, self.times - self.positions)

    def time(self, position: Any) -> np.ndarray:
        """The time at a position."""
        return position + np.interp(position, self.positions, self.times - self.positions)


def folding_of(instance: Instance, active: Iterable[Weighted], horizon: float) -> Folding:
    """Folds each stretch in which the shop is closed, unless something is `active` in it."""
    if instance.features.isdisjoint(("downtime", "workers")):
        return Folding()
    closed = _closed(instance, horizon)
    gaps = spans_reaching(1, Weighted(*closed.T), *(busy._replace(weight=-1) for busy in active))
    lengths = gaps[:, 1] - gaps[:, 0]
    longest = np.sort(np.argsort(-lengths, kind="stable")[:_MOST_FOLDS])
    share = min(_WIDTH, _ALL_WIDTHS / max(len(longest), 1))
    width = share * (horizon - lengths[longest].sum())
    chosen = longest[(lengths[longest] > 2 * width) & (width > 0)]
    hidden = np.column_stack([np.zeros(len(chosen)), lengths[chosen] - width]).cumsum()
    times = np.append(0, gaps[chosen])
    return Folding(times, times - np.append(0, hidden))


def _closed(instance: Instance, until: float) -> np.ndarray:
    """When at least half of the machines stand still, or no worker is on duty."""
    machines = {machine.downtime: machine for machine in instance.machines if machine.downtime}
    counts = Counter(machine.downtime for machine in instance.machines)
    down = (
        Weighted(*stops_of(machine, until).T)._replace(weight=counts[calendar])
        for calendar, machine in machines.items()
    )
    closed = [spans_reaching(instance.n_machines / 2, *down)]
    if workers := workers_of(instance):
        away = (Weighted(*stops_of(worker, until).T) for worker in workers.values())
        closed.append(spans_reaching(len(workers), *away))
    return np.vstack(closed)
