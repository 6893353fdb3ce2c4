"""What a resource's timeline costs. Energy is the cost at a price of 1, and carbon is alike.

On a site, no stretch has a price of its own. Given a `load`, these functions draw on that instead,
and return the energy.
"""

from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant, Staff
from pymoo_wwo.shop.plant.deterioration import growth_at
from pymoo_wwo.shop.plant.duty import MOST_WINDOWS, next_window
from pymoo_wwo.shop.plant.load import Load, draw
from pymoo_wwo.shop.plant.piecewise import PiecewiseTable, locate, value
from pymoo_wwo.shop.plant.timing import work_by
from pymoo_wwo.support.compiled import inline, routine
from pymoo_wwo.support.records import Record

_TIE = 1e-10  # A machine stays on unless going off saves more than this share.


@inline
def running_cost(
    plant: Plant, load: Load | None, resource: Record, mode: Record, work: float
) -> float:
    """An operation that starts at this place."""
    return _cost(plant, load, resource, mode.energy, work, mode.duration)


@routine
def staffed_running_cost(
    plant: Plant, load: Load | None, staff: Staff, slot: Record, posting: Record
) -> float:
    """The same for one that may pause for its team. Its machine then draws idle power."""
    mode, team = plant.mode[slot.mode], staff.team[posting.team]
    resource = plant.resource[mode.resource]
    energy = growth_at(plant.deterioration, slot, slot.start) * mode.energy
    if slot.work_end - slot.work_start <= posting.duration + slot.work_end * ROUND_OFF:
        return _cost(plant, load, resource, energy, slot.work_start, posting.duration)
    total = _idle(plant, load, resource, slot.work_start, slot.work_end)
    if load is None and not plant.is_priced:
        return total + energy - resource.idle_power * posting.duration
    if posting.duration == 0:  # It is recorded for a time at which its team was off duty.
        return total
    extra, time = energy / posting.duration - resource.idle_power, slot.start
    for _ in range(MOST_WINDOWS):
        opens, closes = next_window(staff, resource, team, time)
        length = max(min(closes, slot.end) - opens, 0.0)
        total += _cost(
            plant, load, resource, extra * length, work_by(plant, resource, opens), length
        )
        if closes * (1 + ROUND_OFF) >= slot.end:
            break
        time = closes
    return total


@inline
def opening_cost(
    plant: Plant, load: Load | None, resource: Record, setup: float, work: float
) -> float:
    """All that comes before a resource's first operation, which starts at `work`."""
    if resource.switches:
        return _on(plant, load, resource, work - setup) + _idle(
            plant, load, resource, work - setup, work
        )
    return _idle(plant, load, resource, 0.0 if plant.idle_from_start else work - setup, work)


@inline
def gap_cost(
    plant: Plant, load: Load | None, resource: Record, free: float, setup: float, work: float
) -> float:
    """All between the end of one operation and the start of the next, switched off if that pays."""
    if resource.switches and free + resource.off_time + resource.on_time + setup <= work * (
        1 + ROUND_OFF
    ):
        staying_on = _idle(plant, None, resource, free, work)
        switching = _switched_gap(plant, None, resource, free, setup, work)
        if load is None:
            return min(staying_on, switching)
        if switching < staying_on - _TIE * abs(staying_on):
            return _switched_gap(plant, load, resource, free, setup, work)
    return _idle(plant, load, resource, free, work)


@inline
def _switched_gap(
    plant: Plant, load: Load | None, resource: Record, free: float, setup: float, work: float
) -> float:
    closing = closing_cost(plant, load, resource, free)
    return closing + opening_cost(plant, load, resource, setup, work)


@inline
def closing_cost(plant: Plant, load: Load | None, resource: Record, free: float) -> float:
    """All that comes after a resource's last operation."""
    return _cost(plant, load, resource, resource.off_energy, free, resource.off_time)


@inline
def _on(plant: Plant, load: Load | None, resource: Record, ready: float) -> float:
    # An operation may be recorded from sooner than its machine could have been on.
    length = resource.on_time if resource.on_time * (1 - ROUND_OFF) <= ready else ready
    return _cost(plant, load, resource, resource.on_energy, ready - length, length)


@inline
def _idle(plant: Plant, load: Load | None, resource: Record, start: float, end: float) -> float:
    length = end - start if end > start * (1 + ROUND_OFF) else 0.0
    return _cost(plant, load, resource, resource.idle_power * length, start, length)


@inline
def _cost(
    plant: Plant, load: Load | None, resource: Record, energy: float, work: float, length: float
) -> float:
    """Energy that is spread evenly over a stretch of work."""
    if load is not None:
        if energy != 0:
            draw(plant, load, resource, energy, work, length)
        return energy
    if energy == 0 or not plant.is_priced:
        return energy
    return energy * _mean_price(plant.functions, resource, work, length)


@routine
def _mean_price(functions: PiecewiseTable, resource: Record, work: float, length: float) -> float:
    found, along, up = locate(functions, resource.bill, work * (1 + ROUND_OFF))
    piece = functions.piece[found]
    if work + length <= (piece.stop + along) * (1 + ROUND_OFF):
        return piece.slope
    so_far = piece.y + up + (work - along - piece.x) * piece.slope
    return (value(functions, resource.bill, work + length) - so_far) / length
