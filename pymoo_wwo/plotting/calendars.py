"""When machines and workers are off duty, as arrays."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.checker.hours import downtime_until
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.shop.resource import Resource


class Band(NamedTuple):
    """The `stops` that a chart's lanes from `first` to `last` have in common."""

    first: int
    last: int
    stops: np.ndarray


def stops_of(part: Machine | Resource, until: float) -> np.ndarray:
    """Rows of start and end in which a machine stands still, or none of a pool is on duty."""
    return np.reshape(downtime_until(part, until), (-1, 2))


def downtime_of(instance: Instance, until: float) -> list[Band]:
    """A band for each run of machines on one calendar."""
    bands = []
    for downtime, run in groupby(enumerate(instance.machines), lambda entry: entry[1].downtime):
        rows, machines = zip(*run, strict=True)
        if downtime and len(stops := stops_of(machines[0], until)):
            bands.append(Band(rows[0], rows[-1], stops))
    return bands


def workers_of(instance: Instance) -> dict[int, Resource]:
    """The people and pools, by their positions among the resources."""
    resources = enumerate(instance.resources if "workers" in instance.features else ())
    return {number: found for number, found in resources if number not in instance.tools}
