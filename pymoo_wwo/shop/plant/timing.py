"""When things happen in a plant. The decoder and every search take their rules from here.

Places on a resource are counted in its *work*: time without the resource's downtime. Set-ups and
operations are then plain stretches, whatever pauses they hold.
"""

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.piecewise import PiecewiseTable, locate, value
from pymoo_wwo.support.compiled import Index, inline, routine
from pymoo_wwo.support.records import Record


@inline
def work_by(plant: Plant, resource: Record, time: float) -> float:
    """The resource's working time up to `time`."""
    return _work_by(plant.functions, resource, time) if resource.stops and time > 0 else time


@inline
def start_time(plant: Plant, resource: Record, work: float) -> float:
    """When work at this place starts. At the end of a window, that is when the next opens."""
    return (
        _time_at(plant.functions, resource, work, ROUND_OFF)
        if resource.stops and work >= 0
        else work
    )


@inline
def end_time(plant: Plant, resource: Record, work: float, duration: float) -> float:
    """When an operation ends that reaches up to this place."""
    nudge = -ROUND_OFF if duration > 0 else ROUND_OFF
    return _time_at(plant.functions, resource, work, nudge) if resource.stops else work


@inline
def setup_time(plant: Plant, resource: Record, mode: Record, before: Index, after: Index) -> float:
    """What a resource spends ahead of an operation of family `after`, which follows `before`."""
    return mode.setup + plant.changeover[resource.changeovers, before, after]


@inline
def free_for_setup(resource: Record, work: float) -> float:
    """From where a resource that is free at this place may be set up: never in the past."""
    return max(work, resource.opens)


@inline
def first_fit(plant: Plant, resource: Record, mode: Record, work: float) -> float:
    """The first place from `work` on at which the mode may start."""
    return _first_fit(plant.functions, resource, mode.duration, work) if mode.is_whole else work


@inline
def last_fit(plant: Plant, resource: Record, mode: Record, work: float) -> float:
    """The last place up to `work` at which the mode may end."""
    return _last_fit(plant.functions, resource, mode.duration, work) if mode.is_whole else work


@inline
def tardiness(job: Record, end: float) -> float:
    """What a job adds to the tardiness if it ends then."""
    end = max(end, job.recorded)
    return job.weight * (end - job.due) if end * (1 - ROUND_OFF) > job.due else 0.0


@routine
def _work_by(functions: PiecewiseTable, resource: Record, time: float) -> float:
    return value(functions, resource.worked, time)


@routine
def _time_at(functions: PiecewiseTable, resource: Record, work: float, nudge: float) -> float:
    found, along, up = locate(functions, resource.when, work * (1 + nudge))
    window = functions.piece[found]
    return window.y + up + (min(max(work - along, window.x), window.stop) - window.x)


@routine
def _first_fit(functions: PiecewiseTable, resource: Record, duration: float, work: float) -> float:
    while True:
        found, along, _ = locate(functions, resource.when, work * (1 + ROUND_OFF))
        window = functions.piece[found]
        closes = window.stop + along
        # The second test ends the loop where times are too large for their round-off.
        if work + duration <= closes * (1 + ROUND_OFF / 1.5) or closes <= work:
            return work
        work = closes


@routine
def _last_fit(functions: PiecewiseTable, resource: Record, duration: float, work: float) -> float:
    while work > 0:
        found, along, _ = locate(functions, resource.when, work * (1 - ROUND_OFF))
        window = functions.piece[found]
        opens = window.x + along
        if opens + duration <= work * (1 + ROUND_OFF / 1.5) or opens >= work:
            break
        work = opens
    return work
