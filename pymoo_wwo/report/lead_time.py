"""Why a job is late: what its time went into, from its release to its end.

The account follows the job's longest path backwards, from the operation that ends last to whichever
of the job's own operations kept that one waiting. Each moment gets exactly one cause, so the parts
add up to the lead time.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from math import isclose
from typing import NamedTuple

import numpy as np

from pymoo_wwo.plotting.calendars import stops_of
from pymoo_wwo.plotting.scene import Scene
from pymoo_wwo.plotting.spans import Weighted, spans_reaching
from pymoo_wwo.shop.checker.duties import Duties
from pymoo_wwo.shop.checker.timeline import SETUP, SWITCHING_ON, WORK
from pymoo_wwo.shop.crews import heads_for
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.schedule import ResourcePeriod, Schedule

LAG, MACHINE, WORKER, TOOL, PART = "lag", "machine", "worker", "tool", "part"
SHIFT, PAST, HELD = "shift", "past", "held"

_SLACK = 100 * ROUND_OFF  # of a time: what is shorter is round-off

Spans = Sequence[Sequence[float]]  # each a start and an end; in order, and they do not overlap

#: Each kind of cause in words, with a place for its name.
WORDS = {
    WORK: "Being worked on",
    SETUP: "Its own set-ups",
    LAG: "Lags after its operations",
    MACHINE: "Waiting for machine {}",
    WORKER: "Waiting for worker {}",
    TOOL: "Waiting for tool {}",
    PART: "Waiting for parts from job {}",
    SHIFT: "Waiting for {} to be on duty",
    PAST: "Not begun before this plan was made",
    HELD: "Held back by the plan, with all it needs free",
}


class Cause(NamedTuple):
    """One of the kinds above, and the name of the machine, worker, tool or job that it is about."""

    kind: str
    name: str = ""


class LeadTimes:
    """Splits the lead times of one schedule's jobs by cause."""

    def __init__(self, schedule: Schedule, scene: Scene) -> None:
        self._shop, self._operations, self._scene = schedule.instance, schedule.operations, scene
        self._duties = Duties(self._shop)
        self._own = {kind: scene.layers[kind].by_operation() for kind in (WORK, SETUP)}
        self._periods: dict[int, list[ResourcePeriod]] = defaultdict(list)
        self._amounts: dict[int, dict[tuple[int, float], None]] = defaultdict(dict)
        for period in scene.taken:
            self._periods[period.resource].append(period)
            self._amounts[period.operation][period.resource, period.amount] = None
        self._machine_stops = cache(self._find_machine_stops)
        self._machine_busy = cache(self._find_machine_busy)
        self._worker_stops = cache(self._find_worker_stops)
        self._resource_busy = cache(self._find_resource_busy)
        self._turns = self._find_turns()

    def of(self, job: int) -> dict[Cause, float]:
        """The time that goes to each cause, the longest first."""
        totals: dict[Cause, float] = defaultdict(float)
        first, release = self._shop.number_of(job, 0), self._shop.release[job]
        own = range(first, first + len(self._shop.routes[job]))
        current: int | None = max(own, key=lambda i: (self._operations[i].end, i))
        assert current is not None
        clock = end = self._operations[current].end

        def back_to(time: float) -> tuple[float, float]:
            # What really happened may break the order of a job, or begin before its release.
            nonlocal clock
            later, clock = clock, min(max(time, release), clock)
            return clock, later

        while current is not None:
            previous, feeder = self._latest_before(current)
            own_ready = release if previous is None else self._ready(previous)
            ready = own_ready if feeder is None else max(own_ready, self._ready(feeder))
            self._split_wait(current, back_to(min(ready, self._operations[current].start)), totals)
            if feeder is not None:
                name = self._shop.job_names[self._operations[feeder].job]
                totals[Cause(PART, name)] += _length([back_to(own_ready)])
            if previous is not None:
                totals[Cause(LAG)] += _length([back_to(self._operations[previous].end)])
            current = previous
        found = sorted(totals.items(), key=lambda entry: -entry[1])
        return {cause: time for cause, time in found if time > _SLACK * end}

    def _latest_before(self, operation: int) -> tuple[int | None, int | None]:
        """Of what an operation follows, the last to be ready in its own job and in any other."""
        job, shop = self._operations[operation].job, self._shop
        before = [shop.number_of(*place) for place in shop.places_before(*shop.place_of(operation))]
        own = (i for i in before if self._operations[i].job == job)
        others = (i for i in before if self._operations[i].job != job)
        return max(own, key=self._ready, default=None), max(others, key=self._ready, default=None)

    def _ready(self, operation: int) -> float:
        """When what follows an operation may start."""
        job, index = self._shop.place_of(operation)
        lag = self._shop.jobs[job].steps[index].lag if "lags" in self._shop.features else 0.0
        return self._operations[operation].end + lag

    def _split_wait(
        self, operation: int, span: Sequence[float], totals: dict[Cause, float]
    ) -> None:
        """Account for the time from when an operation could start to its end."""
        rest, obstacles = [span], list(self._obstacles(operation))
        for cause, spans in obstacles:
            left = [piece for one in rest for piece in _outside(one, spans)]
            totals[cause] += _length(rest) - _length(left)
            rest = left
        # A gap that is too short for the operation is the fault of what ends it.
        needed = sum(_length(own.get(operation, ())) for own in self._own.values())
        may_pause = self._shop.machines[self._operations[operation].machine].pausable
        blocking = (WORKER, TOOL) if may_pause else (WORKER, TOOL, SHIFT)
        setup_start, setup_end = self._own[SETUP].get(operation, [(-1.0, -1.0)])[0]
        for start, end in rest:
            # A set-up is done just in time, so the gap may end with it and not with the obstacle.
            ended = setup_end if isclose(end, setup_start, rel_tol=_SLACK) else end
            just_after = ended * (1 + _SLACK)
            enders = (c for c, spans in obstacles if c.kind in blocking and _has(spans, just_after))
            cause = next(enders, Cause(HELD)) if end - start < needed else Cause(HELD)
            totals[cause] += end - start

    def _obstacles(self, operation: int) -> Iterator[tuple[Cause, Spans]]:
        """What can fill an operation's time. Where several apply, the first counts."""
        shop, machine = self._shop, self._operations[operation].machine
        name, amounts = shop.machine_names[machine], self._amounts.get(operation, {})
        for kind, own in self._own.items():
            yield Cause(kind), own.get(operation, ())
        yield Cause(SHIFT, name), self._machine_stops(machine)
        yield Cause(MACHINE, name), self._machine_busy(machine)
        for number, amount in amounts:
            yield Cause(SHIFT, shop.resources[number].name), self._worker_stops(number, amount)
        for number, amount in amounts:
            kind = TOOL if number in shop.tools else WORKER
            yield Cause(kind, shop.resources[number].name), self._resource_busy(number, amount)
        if shop.kept is not None:
            yield Cause(PAST), [(0.0, shop.kept.now)]
        # A machine is also waited for while it idles, if other operations go first on it.
        yield Cause(MACHINE, name), [(0.0, self._turns.get(operation, 0.0))]

    def _find_turns(self) -> dict[int, float]:
        """For each operation, when the one before it on its machine ends."""
        free, turns = dict.fromkeys(range(self._shop.n_machines), 0.0), {}
        for i in sorted(self._own[WORK], key=lambda i: self._operations[i][3:]):
            _, machine, _, _, end = self._operations[i]
            turns[i], free[machine] = free[machine], max(free[machine], end)
        return turns

    def _find_machine_stops(self, machine: int) -> Spans:
        return stops_of(self._shop.machines[machine], self._scene.horizon).tolist()

    def _find_machine_busy(self, machine: int) -> Spans:
        layers = (self._scene.layers[kind] for kind in (WORK, SETUP, SWITCHING_ON))
        own = (
            Weighted(*(times[of.row == machine] for times in (of.start, of.end))) for of in layers
        )
        return spans_reaching(1, *own).tolist()

    def _find_worker_stops(self, number: int, amount: float) -> Spans:
        crew = ((number, float(heads_for(amount))),)
        return self._duties.of(None, crew).pauses(0.0, self._scene.horizon)

    def _find_resource_busy(self, number: int, amount: float) -> Spans:
        """When less than `amount` of a worker or a tool is free."""
        until = self._scene.horizon
        taken = Weighted(*np.array([period[2:5] for period in self._periods[number]]).T)
        there = Weighted(*np.reshape(self._duties.on_duty(number, until), (-1, 3)).T)
        free = spans_reaching(amount, there, taken._replace(weight=np.negative(taken.weight)))
        return list(_outside((0.0, until), free.tolist()))


def _length(spans: Spans) -> float:
    return sum(end - start for start, end in spans)


def _has(spans: Spans, time: float) -> bool:
    last = bisect_right(spans, time, key=lambda span: span[0]) - 1
    return last >= 0 and time < spans[last][1]


def _outside(span: Sequence[float], spans: Spans) -> Iterator[Sequence[float]]:
    """The pieces of a span that lie in none of the others."""
    start, end = span
    for i in range(bisect_right(spans, start, key=lambda other: other[1]), len(spans)):
        opens, closes = spans[i]
        if opens >= end:
            break
        if opens > start:
            yield start, opens
        start = closes
    if start < end:
        yield start, end
