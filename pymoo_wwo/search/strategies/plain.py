"""The strategies for plain shops."""

import math
from dataclasses import replace

from pymoo_wwo.search.strategies.parameters import (
    LARGE,
    STRICT,
    Cooling,
    FastEndEffort,
    Phase,
    RunLength,
    Scan,
    Slide,
    Strategy,
    Targets,
)

# A schedule only creeps after a rising cap, and beyond this many operations it would not arrive.
_MOST_CREEPING = 4000
_MOST_BRED = 2000  # operations; beyond, a tabu search is too slow to fill a population

# It ends colder than any other, since its last savings are the smallest steps of speed.
_HOLD = Cooling((0.3, 0.3), RunLength(0), settled=0.002, frozen=0.002, strictness=STRICT)

# Near 2, a schedule forgets its start, and below 0.1 its order has set. Shops differ in what suits
# them, so runs draw from that whole range. They grow slowly: a small shop gains most from many.
_SHORT_RUNS = Cooling(
    start=(0.06, 2.0),
    length=RunLength(0.04, by_temperature=True),
    settled=0.1,
    frozen=0.012,
    quench=0.2,
    scan=Scan(steps=8, focused_steps=2, width=0.02, rounds=150),
)


def _runs_from(start: tuple[float, float], scan_rounds: int) -> Cooling:
    assert _SHORT_RUNS.scan is not None
    return replace(_SHORT_RUNS, start=start, scan=replace(_SHORT_RUNS.scan, rounds=scan_rounds))


#: Many short runs, each followed by a scan that fills the front densely.
_SMALL = Strategy(
    # The slow end is easy, so it gets few draws. Wide borrowing spreads good sequences quickly.
    Targets(skew=1.3, overhangs=(0.5, 0.16), borrowing=0.15),
    _SHORT_RUNS,
    _HOLD,
    fast_end=FastEndEffort(searches=1),
    # A large population of brief searches beats one long search, and keeps eight cores busy.
    racing=FastEndEffort(searches=8, patience=60, most_patience=16_000, population=24, waves=2),
    racing_until=0.97,
    # The first schedules are poor, so their details are worth no mild run and no long scan.
    early=Phase(_runs_from((0.3, 1.2), 45), generations=16),
    # There is no time left for new sequences, so mild runs make the most of those at hand.
    final=Phase(_runs_from((0.05, 0.15), 100), share=0.2, generations=10, borrowing=0.06),
)

# A penalty seldom keeps a fast end that was hard to reach, so half of the runs there are strict.
_SMALL_FOCUSED = replace(_SMALL, targets=replace(_SMALL.targets, holding=0.5))


def plain_strategy(size: int) -> Strategy:
    """The strategy for a plain shop of so many operations."""
    return _large(size) if size > LARGE else replace(_SMALL, focused=_SMALL_FOCUSED)


def _large(size: int) -> Strategy:
    """A constructed front, and then one slow cooling for each interval."""
    creeps = size <= _MOST_CREEPING
    cooling = Cooling(
        start=(1.0, 1.0),
        length=RunLength(math.inf),
        settled=0.04,
        frozen=0.04,
        slide=Slide(share=0.35),
        recovery=650,
        recovery_power=0.5,
    )
    # Where the makespan is just a machine's load, a hot start destroys more than it can gain.
    tight = replace(cooling, recovery=2000, recovery_power=1.0)
    # Tabu search goes first, since it alone clears a few local jams at once, and last.
    fast_end = FastEndEffort(searches=1, smoothing=(0.08, 0.92))
    racing = replace(fast_end, searches=2, waves=0)
    if size <= _MOST_BRED:  # The smoothers' results found the population.
        racing = replace(_SMALL.racing, population=8, smoothing=(0, 0.4), waves=0)
    whole = Strategy(
        Targets(is_tiled=True, slides_to_slow=creeps),
        cooling,
        replace(_HOLD, length=cooling.length),
        fast_end,
        racing,
        racing_until=0.97,
        # In a tight shop too large to creep, most of the gain lies in the slide.
        tight=tight if creeps else replace(tight, slide=Slide(share=0.75)),
        constructed_points=72,  # about as many as the archive of the largest shop holds
        least_points=150,
        scouting=0.25,
    )
    # Two waves keep two cores busy. They end a little off their cap, and so slide across it.
    across = Slide(share=0.15, width=0.01)
    focused = replace(
        whole,
        targets=replace(whole.targets, holding=1.0),
        cooling=replace(cooling, slide=across),
        tight=replace(tight, slide=across),
        fast_end=FastEndEffort(searches=0, waves=2),
        constructed_points=16,  # enough to read the slope from
    )
    return replace(whole, focused=focused)
