"""What compiled code reads of a plant."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.plant.piecewise import PiecewiseTable
from pymoo_wwo.support.records import record_type

#: A job is not done before its last `recorded` end, which need not be that of its last operation.
JOB = record_type(first=np.uint32, last=np.uint32, due=float, weight=float, recorded=float)

#: How firmly an earlier plan holds an operation; see `keeping`. Others may go before a `PASSABLE`
#: one on its machine, but before none of the later kinds.
OPEN, PASSABLE, FROZEN, IN_SETUP, BEGUN, RECORDED = range(6)

OPERATION = record_type(
    job=np.uint32,
    branch=np.uint32,  # see `precedence`
    first_mode=np.uint32,
    family=np.uint32,  # 0 if no changeover names it
    is_kept=np.bool_,  # it is not `OPEN`
    hold=np.uint8,
    earliest=float,  # its release, the time of re-planning, or its kept start
    lag=float,  # 0 if nothing follows it
    end=float,  # if it is recorded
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
#: Each machine is a resource. An operation without a place in a queue gets one to itself.
RESOURCE = record_type(
    worked=np.uint32,  # this and the next two index `Plant.functions`
    when=np.uint32,
    bill=np.uint32,
    changeovers=np.uint32,  # its table; 0 if it has none
    family=np.uint32,  # that it is set up for before its first operation
    stops=np.bool_,
    switches=np.bool_,
    opens=float,  # the work before which no set-up may begin
    idle_power=float,
    on_time=float,
    on_energy=float,
    off_time=float,
    off_energy=float,
)

#: The function of the bill on a resource that never stops, where work is time.
PRICE = 2

#: By mode: the teams that can do it, and those that can set it up. With no setters, the team that
#: does the work does the set-up. Its `tools` are held like one more team.
DEMAND = record_type(
    first_team=np.int64,
    n_teams=np.int64,
    first_setter=np.int64,
    n_setters=np.int64,
    tools=np.int64,
    option=np.int64,  # of its step
)
#: A stretch of `Staff.member`, and whether any of them is ever off duty.
TEAM = record_type(first=np.int64, stop=np.int64, stops=np.bool_)
#: An `amount` of one supply, which stands for so many `entries` of an `Assignment`.
MEMBER = record_type(supply=np.uint32, calendar=np.uint32, entries=np.uint32, amount=float)
#: A person, a pool or a tool. If its count `varies` by shift, it has a stretch of `Staff.duty`.
#: Its profile has room for so many pauses within its bookings.
SUPPLY = record_type(
    first_step=np.int64, first_duty=np.int64, count=float, varies=np.bool_, n_pauses=np.int64
)

#: The team without members.
NOBODY = 0

#: Of a metering interval. A rate is what a power of 1 throughout it adds to the first objective.
TERMS = record_type(
    other=float,  # the base load less the solar power
    import_rate=float,
    export_rate=float,
    cap=float,
)
CHARGE = record_type(rate=float, paid=float)


class Links(NamedTuple):
    """The arcs that do not lead along a branch. Each node has a stretch of both lists."""

    first_before: np.ndarray  # by node, then the number of arcs
    before: np.ndarray
    first_after: np.ndarray
    after: np.ndarray
    order: np.ndarray  # the operations, each after all its predecessors


class Staff(NamedTuple):
    """People and tools, and what the modes ask of them."""

    demand: np.ndarray
    team: np.ndarray
    member: np.ndarray
    supply: np.ndarray
    duty: np.ndarray  # the calendars of having at least 1, 2 and so on of a pool on duty
    calendars: PiecewiseTable  # the same as `Plant.functions`
    n_steps: int  # the most that all profiles can have


class SiteTable(NamedTuple):
    """What a site's intervals are billed by. The peak is a charge at a rate of 1."""

    terms: np.ndarray  # by interval
    period: int  # So many of the last terms then repeat.
    charge: np.ndarray
    is_charged: np.ndarray  # by row of `terms`, and by charge
    meter: float
    offset: float
    idle_power: float  # of all machines that may be used
    switching_power: float  # what it adds to that in an interval if all of them are switched
    patience: float  # the longest wait for room under the cap, past the end of all else
    most_intervals: int  # that a plan may cover
    is_capped: bool
    is_for_energy: bool  # as the first objective
    is_for_peak: bool


class Plant(NamedTuple):
    """A shop with any of the features, under a pair of objectives."""

    job: np.ndarray
    operation: np.ndarray
    mode: np.ndarray  # A mode that cannot be used is a copy of the nearest that can.
    resource: np.ndarray
    changeover: np.ndarray  # by table, family before and family after
    kept: np.ndarray  # the kept operations, in the order in which they are placed
    functions: PiecewiseTable
    n_machines: int
    ticks: float  # in one unit of time; a waiting gene counts these
    idle_from_start: bool
    is_priced: bool  # the first objective is cost or carbon
    counts_tardiness: bool  # as the second objective
    has_pins: bool
    first_of_branch: np.ndarray  # by branch: its first operation
    # What a shop lacks is None, so that its kernels are compiled without that.
    links: Links | None = None
    staff: Staff | None = None
    site: SiteTable | None = None  # also None if neither the objective nor a cap needs it
    deterioration: np.ndarray | None = None  # by mode
