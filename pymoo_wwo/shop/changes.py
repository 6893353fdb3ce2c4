"""What a plan changes for the people who were working to an earlier one.

A *change* is an open operation with another machine, or another predecessor on its machine. Work
that is new, has begun or has vanished is left out of both plans' queues, so a rush order that
slips in between two operations changes neither.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.checker.bookings import Operation
from pymoo_wwo.shop.instance import Instance

NONE = -1  # in place of an operation or a machine

_UNSHIFTED = 1e-6  # of the latest start: files and waiting genes round by less


class Change(NamedTuple):
    """An open operation's place in the earlier plan, and in the new one.

    Operations are positions in `Schedule.operations`. The first in a queue has no predecessor.
    """

    operation: int
    old_machine: int
    machine: int
    old_predecessor: int | None
    predecessor: int | None
    old_start: float
    start: float


class OpenWork(NamedTuple):
    """What the earlier plan had for the operations that have not begun, by operation."""

    machine: np.ndarray  # `NONE` for all other operations
    level: np.ndarray
    start: np.ndarray
    is_queued: np.ndarray  # It is open, and takes some of its machine's time.
    predecessor: np.ndarray
    tolerance: float  # A start that differs by no more has not shifted.

    @classmethod
    def of(cls, instance: Instance) -> "OpenWork":
        """That of a shop. It has no operation if the shop has no earlier plan."""
        n = instance.n_operations
        machine, level, start = np.full(n, NONE), np.zeros(n, int), np.zeros(n)
        is_queued = np.zeros(n, bool)
        for place, planned in instance.planned.items():
            if not planned.is_kept:
                i, mode = instance.number_of(*place), instance.modes(*place)[planned.mode]
                machine[i], level[i], start[i] = mode.machine, mode.level, planned.start
                is_queued[i] = bool(mode.duration or mode.setup)
        before = _predecessors(machine, start, is_queued)
        return cls(machine, level, start, is_queued, before, _UNSHIFTED * float(start.max()))

    @property
    def is_open(self) -> np.ndarray:
        """By operation: whether it was in the earlier plan, and has not begun."""
        return self.machine != NONE

    def changes(self, machine: np.ndarray, start: np.ndarray) -> list[Change]:
        """Those of a plan with these machines and starts, by machine and then by start."""
        before = _predecessors(machine, start, self.is_queued)
        is_changed = self.is_open & ((machine != self.machine) | (before != self.predecessor))
        order = np.lexsort((start, machine))
        return [
            Change(
                i,
                int(self.machine[i]),
                int(machine[i]),
                None if self.predecessor[i] == NONE else int(self.predecessor[i]),
                None if before[i] == NONE else int(before[i]),
                float(self.start[i]),
                float(start[i]),
            )
            for i in order[is_changed[order]].tolist()
        ]

    def shifts(self, start: np.ndarray) -> np.ndarray:
        """By operation: how far its start has moved, either way; 0 unless it is open."""
        distance = abs(start - self.start)
        return distance * (self.is_open & (distance > self.tolerance))


def changes_of(instance: Instance, operations: Sequence[Operation]) -> list[Change]:
    """The changes of a schedule against its shop's earlier plan."""
    _, machine, _, start, _ = map(np.array, zip(*operations, strict=True))
    return OpenWork.of(instance).changes(machine, start)


def _predecessors(machine: np.ndarray, start: np.ndarray, is_queued: np.ndarray) -> np.ndarray:
    order = np.lexsort((start, machine))
    order = order[is_queued[order]]
    follows = machine[order[1:]] == machine[order[:-1]]
    before = np.full(len(machine), NONE)
    before[order[1:][follows]] = order[:-1][follows]
    return before
