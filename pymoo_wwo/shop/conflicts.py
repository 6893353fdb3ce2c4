"""Finds parts of a shop that no schedule could satisfy together."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.availability import longest_together
from pymoo_wwo.shop.calendar import calendar_of
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.crews import Assignment, Need, heads_for
from pymoo_wwo.shop.job import Option
from pymoo_wwo.shop.kept import Kept, Placement
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.lookups import Place, ShopLookups
from pymoo_wwo.shop.machine import Machine


class Planned(NamedTuple):
    """What an earlier plan had for an operation. `mode` indexes `Instance.modes`."""

    mode: int
    start: float
    is_kept: bool
    placement: Placement
    workers: tuple[int, ...] = ()  # as in an `Assignment`
    setup_workers: tuple[int, ...] = ()


def longest_operations(machines: Sequence[Machine]) -> list[float]:
    """For each machine, the longest operation that it can always find room for."""
    longest = []
    for machine in machines:
        try:
            window = calendar_of(tuple(machine.downtime)).longest_window
        except ShopError as error:
            raise ShopError(f"machine {machine.name}: {error}", *error.parts) from None
        longest.append(float("inf") if machine.pausable else window * (1 + ROUND_OFF / 2))
    return longest


def refuse_misfits(shop: ShopLookups, planned: dict[Place, Planned]) -> None:
    """Refuse an operation of which no option can ever be done, unless it has started."""
    longest = longest_operations(shop.machines)
    if min(longest) == math.inf and "workers" not in shop.features:
        return
    finder = _MisfitFinder(shop, longest)
    for place in shop.places():
        options = shop.jobs[place[0]].steps[place[1]].options
        if not (place in planned and planned[place].is_kept) and all(map(finder.misfit, options)):
            reasons = dict.fromkeys(str(finder.misfit(option)) for option in options)
            text = "; and ".join(list(reasons)[:3])
            raise ShopError(f"{shop.describe(*place)} fits nowhere: {text}", *options)


class _MisfitFinder:
    def __init__(self, shop: ShopLookups, longest: list[float]) -> None:
        self._shop, self._longest = shop, dict(zip(shop.machine_names, longest, strict=True))
        self._machines = {machine.name: machine for machine in shop.machines}
        self._together = cache(self._together_anew)

    def misfit(self, option: Option) -> str | None:
        """Why an option can never be done, if so."""
        machine, needs = self._machines[option.machine], self._shop.needs(option)
        duration = min(duration for duration, _ in self._shop.levels_of(option))
        if not (duration or option.setup or option.deterioration):
            return None
        setters = needs.setup if option.setup or machine.changeovers else None
        for task, need in (("it", needs.work), ("its set-up", setters)):
            if need and not self._together(machine.name, need):
                return f"{task} needs {self._lack(machine, need)}"
        longest, cause = self._longest[machine.name], "keeps stopping after"
        if needs.work and not machine.pausable:
            longest = self._together(machine.name, needs.work) * (1 + ROUND_OFF / 2)
            cause = f"is on duty with {self._words(needs.work)} for"
        if duration <= longest:
            return None
        return (
            f"it takes at least {duration:.10g} on {machine.name}, which may not pause and "
            f"{cause} at most {longest:.10g}"
        )

    def _together_anew(self, machine: str, need: Need) -> float:
        candidates = [self._shop.resources[k] for k in need.candidates]
        return longest_together(self._machines[machine].downtime, candidates, heads_for(need.size))

    def _lack(self, machine: Machine, need: Need) -> str:
        candidates, heads = [self._shop.resources[k] for k in need.candidates], heads_for(need.size)
        if (count := sum(resource.count for resource in candidates)) < heads:
            return f"{self._words(need)}, but there {'is' if count == 1 else 'are'} only {count}"
        when = " at once" * (heads > 1)
        if longest_together((), candidates, heads):
            when = f" together with machine {machine.name}"
        verb = "are" if heads > 1 or len(candidates) > 1 else "is"
        return f"{self._words(need)}, who in the long run {verb} never on duty{when}"

    def _words(self, need: Need) -> str:
        names = " or ".join(self._shop.resources[k].name for k in need.candidates)
        return names if need.size <= 1 else f"a crew of {need.size:g} from {names}"


def refuse_full_connection(shop: ShopLookups) -> None:
    """Refuse a site whose base load passes the cap at once, or fills it at all times."""
    if (site := shop.site) is None or site.power_cap is None:
        return
    first = np.array([0, site.meter]) - site.offset
    base, solar, cap = (site.means(name, first)[0] for name in ("base_load", "solar", "power_cap"))
    factor, unit = shop.units.shown_power

    def shown(power: float) -> str:
        return f"{power * factor:.6g} {unit}".rstrip()

    parts = [part for part in (site.power_cap, site.base_load, site) if part]
    if max(base - solar, 0) > cap + ROUND_OFF * abs(base):
        raise ShopError(
            f"without any machine, the site imports {shown(max(base - solar, 0))} as a mean over "
            f"the first metering interval, which is above the cap of {shown(cap)}",
            *parts,
        )
    least = min(site.base_load.values) if site.base_load else 0.0
    room = max(site.power_cap.values) + max([0.0, *(site.solar.values if site.solar else ())])
    if least >= room and any(all(m.energy for m in shop.modes(*p)) for p in shop.places()):
        raise ShopError(
            f"the cap of {shown(max(site.power_cap.values))}, a mean over the metering interval, "
            f"leaves the machines no power beside a base load of at least {shown(least)}",
            *parts,
        )


def match_plan(shop: ShopLookups, kept: Kept) -> dict[Place, Planned]:
    """An earlier plan by operation. What has not started and no longer applies is left out."""
    places = {(shop.job_names[j], shop.operation_name(j, i)): (j, i) for j, i in shop.places()}
    planned: dict[Place, Planned] = {}
    for machine in dict(kept.families).keys() - set(shop.machine_names):
        raise ShopError(f"the kept plan has a family for the unknown machine {machine!r}", kept)
    for old in kept.placements:
        name, place = f"job {old.job} operation {old.step}", places.get((old.job, old.step))
        is_past = old.start < kept.now * (1 - ROUND_OFF)
        is_kept = old.end is not None or (is_past and old.status is None)
        if place in planned:
            raise ShopError(f"the kept schedule has {name} twice", old)
        try:
            if place is None:
                raise ValueError("is unknown")
            option, workers, setters = _assignment(shop, place, old, is_kept)
        except ValueError as fault:
            if is_kept or old.pinned:
                state = "has started" if is_kept else "is pinned"
                raise ShopError(f"{name} {state} in the kept schedule, but {fault}", old) from None
        else:
            mode = shop.mode_options(*place).index(option) + old.level
            planned[place] = Planned(mode, old.start, is_kept, old, workers, setters)
    started = {place: entry.placement for place, entry in planned.items() if entry.is_kept}
    for place, old in started.items():
        for before in (before for before in shop.places_before(*place) if before not in started):
            name = "the operation before it"
            if shop.links:
                name = f"its predecessor, {shop.describe(*before)},"
            text = f"{shop.describe(*place)} has started in the kept schedule, but {name} has not"
            raise ShopError(text, old)
    return planned


def _assignment(shop: ShopLookups, place: Place, old: Placement, is_kept: bool) -> Assignment:
    """A placement's option, or else the fastest that fits it, and its people.

    Names count for nothing where the option needs nobody. An operation that has not started
    forgets those who have left. A `ValueError` says what is amiss.
    """
    step = shop.jobs[place[0]].steps[place[1]]
    is_staffed = any(option.worker or option.setup_worker for option in step.options)
    names = [
        people if is_staffed and (is_kept or set(people) <= shop.resource_numbers.keys()) else ()
        for people in (old.workers, old.setup_workers)
    ]
    if not (found := shop.assignments_for(step, old.machine, old.level, *names)):
        raise ValueError(f"cannot run on {old.machine} at level {old.level}")
    found = [assignment for assignment in found if assignment.option == old.option] or found
    durations = [shop.levels_of(step.options[a.option])[old.level][0] for a in found]
    number, workers, setters = found[durations.index(min(durations))]
    option = step.options[number]
    if not (min(durations) or option.setup or option.deterioration):
        return Assignment(number)
    needs = shop.needs(option)
    if is_kept and needs.work and not workers:
        raise ValueError("names no worker, and several could do it")
    if old.end is not None:  # It has no set-up.
        return Assignment(number, workers if needs.work else ())
    if is_kept and needs.setup and option.setup and not setters:
        raise ValueError("names no set-up worker, and several could do it")
    return Assignment(number, workers if needs.work else (), setters if needs.setup else ())
