"""The strategies for plants: without waiting, and for start times."""

from dataclasses import replace

from pymoo_wwo.search.strategies.parameters import (
    LARGE,
    STRICT,
    Cooling,
    FastEndEffort,
    Phase,
    RunLength,
    Slide,
    Strategy,
    Targets,
)
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.duty import ever_stops

_TINY = 16  # operations. Such a shop cools at once, so its runs may start at any temperature.
_MANY_RUNS = 180  # operations, up to which annealing runs are short enough to fill a population
_CONSTRUCTED = 200_000  # operations in a first front with people, which are slow to decode

# A plant's sweeps are slow, so a few long runs beat many short ones.
_GROWING = RunLength(1.5, least=2, most_rounds=5)
_SHORT = RunLength(
    0.03, least=2, most_rounds=5
)  # These carry the long runs' results along the front.

# Short, since the fast end may move at any time.
_HOLD = Cooling((0.03, 0.3), _SHORT, settled=0.02, frozen=0.002, quench=0.5, strictness=STRICT)
# Its runs are too few to be spent on mild starts. It has no quench, since the slide ends cold. A
# penalty that grows 200-fold leaves no cap passed at the end.
_COOLING = Cooling(
    start=(0.3, 1.2),
    length=_GROWING,
    settled=0.03,
    frozen=0.03,
    slide=Slide((0.08, 0.012), share=1 / 3, most_rounds=750, width=0.1),
    recovery=1000,
    strictness=(1, 3),
    tightening=200,
)


def plant_strategy(plant: Plant) -> Strategy:
    """The strategy for a plant whose operations start as early as they can."""
    size, cooling = len(plant.operation), _COOLING
    targets = Targets(skew=1.7, borrowing=0.08, holding=0.3)
    if plant.counts_tardiness:
        # Such a front is steep near its end, and plans that are very late are seldom used.
        targets = replace(targets, skew=3.0, tail_turn=1 if size <= _TINY else 4)
        # A penalty near the front's own slope lets a run find out which jobs should be late.
        cooling = replace(cooling, start=(0.25, 0.7), strictness=(0.4, 1.0), tightening=150)
    elif plant.resource["stops"].any():  # A little lateness can cost a whole night.
        cooling = replace(cooling, strictness=(5, 50))
    final = Phase(replace(cooling, length=_SHORT), share=0.2)
    if size <= _TINY:
        cooling = replace(cooling, start=(0.3, 30), length=RunLength(0), recovery=1)
        final = replace(final, cooling=cooling)
    # Small populations, since a run has time for a few hundred of these slower searches at most.
    fast_end = FastEndEffort(searches=2, patience=60, most_patience=10_000, population=4)
    racing = FastEndEffort(searches=8, patience=40, most_patience=10_000, population=8, waves=2)
    if size > LARGE:  # A run has time for a few searches only.
        fast_end = FastEndEffort(searches=2, patience=20, most_patience=10_000)
        racing = replace(fast_end, waves=2)
    points = 64 if size > LARGE else 0
    return Strategy(
        targets, cooling, _HOLD, fast_end, racing, final=final, constructed_points=points
    )


def staffed_strategy(plant: Plant) -> Strategy:
    """The strategy for a plant with people or tools. Only its tabu search needs a patience."""
    strategy = plant_strategy(plant)
    # Its moves are slow, so that only a few waves get the long runs that they need.
    fast_end = FastEndEffort(searches=2, patience=15, most_patience=10_000, waves=4)
    racing = replace(fast_end, waves=0)
    # With shifts, a run from a random schedule seldom gets near the fastest plan.
    if len(plant.operation) <= _MANY_RUNS and not ever_stops(plant):
        fast_end, racing = replace(fast_end, population=3), replace(racing, population=5)
    if plant.counts_tardiness:  # To save energy, a job may have to wait for another shift.
        strategy = replace(strategy, cooling=replace(strategy.cooling, strictness=(0.15, 0.6)))
    points = min(strategy.constructed_points, max(_CONSTRUCTED // len(plant.operation), 8))
    return replace(strategy, fast_end=fast_end, racing=racing, constructed_points=points)


def start_time_strategy(plant: Plant) -> Strategy:
    """The strategy for choosing start times. The price-blind search supplies the fast end."""
    cooling = Cooling(
        start=(0.1, 0.5),
        length=replace(_GROWING, most_rounds=10),
        settled=0.015,
        frozen=1.5e-5,  # Only this leaves an operation exactly at a change of price.
        quench=0.08,
        slide=Slide((0.0075, 0.002), share=1 / 4, most_rounds=400, width=0.1),
        recovery=6000,  # A round here has one move for each operation, and not a sweep's six.
        coolest=0.015,
        tightening=80,
    )
    targets = Targets(skew=2.0 if plant.counts_tardiness else 1.1, borrowing=0.08)
    nothing = FastEndEffort(searches=0)
    # A long slide fails at a strict cap, so short runs get more time to fill in this front.
    final = Phase(replace(cooling, length=_SHORT), share=0.4)
    return Strategy(targets, cooling, cooling, nothing, nothing, final=final)
