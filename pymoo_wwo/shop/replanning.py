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
    was_planned, places = np.zeros(len(duration), bool), list(instance.places())
    crews: list[Assignment | None] = [None] * len(duration)
    links = None if decoder.plant is None else decoder.plant.links
    for i in range(len(places)) if links is None else links.order.tolist():
        if planned := instance.planned.get(places[i]):
            modes[i], start[i], was_planned[i] = planned.mode, planned.start, True
            crews[i] = Assignment(0, planned.workers, planned.setup_workers)
        else:
            ends = (start[k] + duration[k, modes[k]] for k in instance.predecessors[i])
            start[i] = max(instance.release[places[i][0]], instance.kept.now, *ends)
    return decoder.vector(modes, start, was_planned, crews)
