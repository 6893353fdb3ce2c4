"""The strategy for a plant on a site whose operations may wait."""

from dataclasses import replace

from pymoo_wwo.search.strategies.parameters import FastEndEffort, Strategy
from pymoo_wwo.search.strategies.plant import start_time_strategy
from pymoo_wwo.shop.plant.arrays import Plant

_SKEW = 1.7


def site_strategy(plant: Plant) -> Strategy:
    """That for start times. Under a cap it has minimisers too, which end by themselves."""
    assert plant.site is not None
    strategy = start_time_strategy(plant)
    # Solar power and peaks make a front steepest at its fast end, where orders differ most.
    targets = replace(strategy.targets, skew=max(strategy.targets.skew, _SKEW))
    strategy = replace(strategy, targets=targets)
    if not plant.site.is_capped:
        return strategy
    racing = FastEndEffort(searches=2, waves=1)
    return replace(strategy, fast_end=FastEndEffort(searches=1), racing=racing)
