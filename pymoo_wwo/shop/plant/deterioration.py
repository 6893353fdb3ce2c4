"""Operations that take longer, and use more energy, the later they start."""

import numpy as np

from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.freezing import is_recorded
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.plant.arrays import Staff
from pymoo_wwo.support.compiled import inline
from pymoo_wwo.support.records import Record, record_type

#: By mode: the share of its duration that it gains for each unit of time after its job's release.
GROWTH = record_type(rate=float, release=float)


@inline
def growth_at(deterioration: np.ndarray | None, slot: Record, start: float) -> float:
    """The factor on an operation's duration and energy if it starts then."""
    if deterioration is None:
        return 1.0
    growth = deterioration[slot.mode]
    return 1 + growth.rate * max(start - growth.release, 0.0)


def growth_of(instance: Instance, first_mode: list[int], staff: Staff | None) -> np.ndarray | None:
    """The table for `growth_at`. Such a shop has a `Staff`, if only one without people."""
    if staff is None or "deterioration" not in instance.features:
        return None
    has_pauses = {machine.name for machine in instance.machines if machine.downtime}
    is_whole = {machine.name for machine in instance.machines if not machine.pausable}
    has_shifts, rows = bool(staff.team["stops"].any()), []
    by_operation = np.split(staff.demand["option"], first_mode[1:])
    for (j, i), options in zip(instance.places(), by_operation, strict=True):
        if is_recorded(instance.planned, (j, i)):
            rows += [(0.0, 0.0)] * len(options)  # Its time is recorded.
            continue
        for option in (instance.jobs[j].steps[i].options[k] for k in options):
            may_pause = option.machine in has_pauses or (has_shifts and option.worker)
            cannot_grow = not option.duration or (option.machine in is_whole and may_pause)
            if option.deterioration and cannot_grow:
                raise ShopError(
                    f"{instance.describe(j, i)} deteriorates, so it needs a duration above 0, and "
                    "a machine that is pausable or never stops",
                    option,
                )
            rows.append((option.deterioration / (option.duration or 1), instance.release[j]))
    return np.array(rows, GROWTH)
