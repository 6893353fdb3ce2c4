"""Which operations have not begun, and yet keep their machine and their place in its queue."""

import math
from graphlib import TopologicalSorter

from pymoo_wwo.shop.conflicts import Planned
from pymoo_wwo.shop.kept import SETTING_UP, Kept
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.lookups import Place, ShopLookups


def is_to_be_frozen(kept: Kept, planned: Planned) -> bool:
    """Whether an open operation lies within the freeze, or is being set up."""
    is_within = kept.freeze > 0 and planned.start < (kept.now + kept.freeze) * (1 - ROUND_OFF)
    return not planned.is_kept and (is_within or planned.placement.status == SETTING_UP)


def in_link_order(shop: ShopLookups) -> list[Place]:
    """All operations, each after its predecessors."""
    if not shop.links:
        return list(shop.places())
    numbers = TopologicalSorter(dict(enumerate(shop.predecessors))).static_order()
    return [shop.place_of(number) for number in numbers]


def old_order(shop: ShopLookups, planned: dict[Place, Planned]) -> list[Place]:
    """The open operations that can keep the earlier plan's order, in that order.

    One cannot if it now waits for an operation that is new, or that was planned after it. One
    that is being set up, and waits for none, goes before all others.
    """
    found: dict[Place, float] = {}
    for place in in_link_order(shop):
        if (own := planned.get(place)) and not own.is_kept:
            before = [p for p in shop.places_before(*place) if not has_begun(planned, p)]
            if not before and own.placement.status == SETTING_UP:
                found[place] = -math.inf
            elif all(p in found and found[p] <= own.start for p in before):
                found[place] = own.start
    return sorted(found, key=found.__getitem__)


def has_begun(planned: dict[Place, Planned], place: Place) -> bool:
    """Whether an operation's own work has begun."""
    return place in planned and planned[place].is_kept


def is_recorded(planned: dict[Place, Planned], place: Place) -> bool:
    """Whether the floor has settled an operation's start and end."""
    return place in planned and planned[place].placement.end is not None


def frozen_places(shop: ShopLookups, kept: Kept, planned: dict[Place, Planned]) -> list[Place]:
    """The frozen operations, in the order in which they come first on their machines."""
    if not any(is_to_be_frozen(kept, own) for own in planned.values()):
        return []
    found, is_open = [], set()  # the machines on which something that is not frozen comes first
    for place in old_order(shop, planned):
        machine = planned[place].placement.machine
        if is_to_be_frozen(kept, planned[place]) and machine not in is_open:
            found.append(place)
        elif _takes_time(shop, place, planned):
            is_open.add(machine)
    return found


def _takes_time(shop: ShopLookups, place: Place, planned: dict[Place, Planned]) -> bool:
    mode = shop.modes(*place)[planned[place].mode]
    return bool(mode.duration or mode.setup)
