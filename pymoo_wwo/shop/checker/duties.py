"""When machines and workers are on duty, each alone and together."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise

from pymoo_wwo.shop.checker.hours import Hours, Presence
from pymoo_wwo.shop.crews import Need, heads_for
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.instance import Instance

#: Each resource in a crew, and the amount that the crew takes of it.
Crew = tuple[tuple[int, float], ...]


def crew_of(workers: Sequence[int], need: Need | None) -> Crew:
    """The crew that the entries of an `Assignment` stand for."""
    if need is None:
        return ()
    return tuple((worker, need.size * n / len(workers)) for worker, n in Counter(workers).items())


class Duties:
    """The `Hours` of a shop's machines and workers. Those on one calendar share them."""

    def __init__(self, instance: Instance) -> None:
        self._shop = instance
        self._asked: dict[tuple[int | None, Crew], Hours] = {}
        self._shared: dict[tuple[frozenset[Downtime], frozenset[Presence]], Hours] = {}

    def of(self, machine: int | None, crew: Crew = ()) -> Hours:
        """When a machine, if any, and all of a crew are on duty."""
        if (machine, crew) not in self._asked:
            downtime = set(() if machine is None else self._shop.machines[machine].downtime)
            presences = set()
            for number, amount in crew:
                resource = self._shop.resources[number]
                downtime.update(resource.downtime)
                if resource.shifts:
                    presences.add(Presence(tuple(resource.shifts), heads_for(amount)))
            key = frozenset(downtime), frozenset(presences)
            if key not in self._shared:
                self._shared[key] = Hours(tuple(downtime), tuple(presences))
            self._asked[machine, crew] = self._shared[key]
        return self._asked[machine, crew]

    def on_duty(self, number: int, until: float) -> list[tuple[float, float, int]]:
        """Each (start, end, count) from time 0 up to `until` in which a resource is there."""
        resource, changes = self._shop.resources[number], Counter[float]()
        # Beyond the counts that its shifts state, one more of a pool is like the one before.
        distinct = min(resource.count, sum(shift.count or 0 for shift in resource.shifts) + 1)
        for heads in range(1, distinct + 1):
            alike = 1 + (resource.count - distinct) * (heads == distinct)
            for start, end in self.of(None, ((number, heads),)).spans(0.0, until):
                changes[start] += alike
                changes[end] -= alike
        times = sorted(time for time, change in changes.items() if change)
        counts = accumulate(changes[time] for time in times)
        return [(*span, n) for span, n in zip(pairwise(times), counts, strict=False) if n]
