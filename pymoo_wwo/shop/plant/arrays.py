"""What compiled code reads of a plant."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.plant.piecewise import PiecewiseTable
from pymoo_wwo.support.records import record_type

JOB = record_type(first=np.uint32, last=np.uint32, due=float, weight=float)
OPERATION = record_type(
    job=np.uint32,
    first_mode=np.uint32,
    family=np.uint32,  # 0 if no changeover names it
    is_kept=np.bool_,
    earliest=float,  # its release, the time of re-planning, or its kept start
    lag=float,  # 0 after a job's last operation
)
MODE = record_type(
    resource=np.uint32,
    machine=np.uint32,
    level=np.uint32,
    is_whole=np.bool_,  # it must fit between two downtimes
    duration=float,
    energy=float,
    setup=float,
)
#: Each machine is a resource. An operation that needs no machine time gets one to itself.
RESOURCE = record_type(
    worked=np.uint32,  # this and the next two index `Plant.functions`
    when=np.uint32,
    bill=np.uint32,
    changeovers=np.uint32,  # its table; 0 if it has none
    stops=np.bool_,
    switches=np.bool_,
    idle_power=float,
    on_time=float,
    on_energy=float,
    off_time=float,
    off_energy=float,
)

#: The function of the bill on a resource that never stops, where work is time.
PRICE = 2


class Plant(NamedTuple):
    """A shop with any of the features, under a pair of objectives."""

    job: np.ndarray
    operation: np.ndarray
    mode: np.ndarray  # A mode that cannot be used is a copy of the nearest that can.
    resource: np.ndarray
    changeover: np.ndarray  # by table, family before and family after
    kept: np.ndarray  # the kept operations, by start
    functions: PiecewiseTable
    n_machines: int
    ticks: float  # in one unit of time; a waiting gene counts these
    idle_from_start: bool
    is_priced: bool  # the first objective is cost or carbon
    counts_tardiness: bool  # as the second objective
