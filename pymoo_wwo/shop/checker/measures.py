"""What is read off a timeline: periods of constant power, their peak, and late jobs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.checker.bookings import Operation
from pymoo_wwo.shop.checker.timeline import Stint
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.limits import ROUND_OFF

_TOUCHING = 1e-8  # of a time: periods that overlap by less follow each other


class Period(NamedTuple):
    """A stretch in which a machine does one thing at one power.

    Attributes
    ----------
    kind
        ``"work"``, ``"setup"``, ``"idle"``, ``"switching on"``, ``"switching off"`` or ``"off"``.
    operation
        For work and set-ups, the position in `Schedule.operations`; else None.
    """

    machine: int
    kind: str
    start: float
    end: float
    power: float
    operation: int | None


class LateJob(NamedTuple):
    """A job, counted from 0, that ends `by` so much after its due date."""

    job: int
    due: float
    end: float
    by: float


def periods(instance: Instance, stints: Iterable[Stint]) -> Iterator[Period]:
    """The periods of the stints that take time."""
    for machine, kind, spans, energy, place in stints:
        if length := sum(end - start for start, end in spans):
            operation = None if place is None else instance.number_of(*place)
            for start, end in spans:
                yield Period(machine, kind, start, end, energy / length, operation)


def peak_power(timeline: Iterable[Period]) -> float:
    """The most power that all machines draw at one time."""
    start, end, power = np.array([period[2:5] for period in timeline]).reshape(-1, 3).T
    end = end - np.minimum(_TOUCHING * np.abs(end), (end - start) / 2)
    steps = np.append(-power, power)[np.argsort(np.append(end, start), kind="stable")]
    return float(f"{np.cumsum(steps).max(initial=0):.12g}")


def late_jobs(instance: Instance, operations: Sequence[Operation]) -> list[LateJob]:
    """The jobs that end after their due dates, in the shop's order."""
    if "due dates" not in instance.features:
        return []
    firsts = pairwise(accumulate(map(len, instance.routes), initial=0))
    ends = (max(o.end for o in operations[first:stop]) for first, stop in firsts)
    return [
        LateJob(j, job.due, end, end - job.due)
        for j, (job, end) in enumerate(zip(instance.jobs, ends, strict=True))
        if job.due is not None and end - job.due > abs(end) * ROUND_OFF
    ]
