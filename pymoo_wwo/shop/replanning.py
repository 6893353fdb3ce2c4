"""Where a search begins when a shop has an earlier plan."""

import numpy as np

from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.instance import Instance


def earlier_plan(instance: Instance, decoder: Decoder) -> np.ndarray | None:
    """The vector of the kept plan. Operations that are new since then go as soon as they can."""
    if instance.kept is None or not instance.planned:
        return None
    duration = decoder.tables.duration
    modes, start = duration.argmin(axis=1), np.zeros(len(duration))
    was_planned, ready = np.zeros(len(duration), bool), 0.0
    crews: list[Assignment | None] = [None] * len(duration)
    for i, (job, index) in enumerate(instance.places()):
        if index == 0:
            ready = max(instance.release[job], instance.kept.now)
        if planned := instance.planned.get((job, index)):
            modes[i], ready, was_planned[i] = planned.mode, planned.start, True
            crews[i] = Assignment(0, planned.workers, planned.setup_workers)
        start[i], ready = ready, max(ready + duration[i, modes[i]], instance.kept.now)
    return decoder.vector(modes, start, was_planned, crews)
