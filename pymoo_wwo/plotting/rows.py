"""The rows of a Gantt chart: machines, workers or jobs. Bars that overlap in a row get lanes."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pymoo_wwo.plotting.calendars import Band, downtime_of, stops_of, workers_of
from pymoo_wwo.plotting.scene import PAUSE, Scene, Stretches
from pymoo_wwo.shop.checker.timeline import WORK
from pymoo_wwo.shop.crews import heads_for
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.options import suggestion

ROWS = ("machine", "worker", "job")

_MOST_LANES_OF_A_CREW = 6


class Bar(NamedTuple):
    """The work or the set-up of an operation, in a lane of the row of a worker or a job."""

    owner: int
    lane: int
    kind: str
    operation: int


class Rows(NamedTuple):
    """What a Gantt chart has from top to bottom. Lanes count through all rows.

    Attributes
    ----------
    what
        One of `ROWS`.
    edges
        Each row's first lane, and then the number of lanes.
    layers
        As in a `Scene`, with a lane for each stretch's `row`.
    """

    what: str
    names: Sequence[str]
    edges: np.ndarray
    layers: dict[str, Stretches]
    downtime: list[Band]


def rows_of(schedule: Schedule, scene: Scene, what: str, jobs: Sequence[int] = ()) -> Rows:
    """The rows of one of the `ROWS`. Rows by job are of these `jobs`, or else of all."""
    instance = schedule.instance
    if what not in ROWS:
        known = f"rows must be one of {', '.join(ROWS)}, not {what!r}."
        raise ValueError(known + suggestion(str(what), ROWS))
    if what == "machine":
        edges, downtime = np.arange(instance.n_machines + 1), downtime_of(instance, scene.horizon)
        return Rows(what, instance.machine_names, edges, scene.layers, downtime)
    if what == "job":
        owners = jobs or range(instance.n_jobs)
        names = [instance.job_names[job] for job in owners]
        return Rows(what, names, *_laid_out(owners, job_bars(schedule), scene), [])
    if not (workers := workers_of(instance)):
        raise ValueError(f"rows by worker need workers, but {instance.name} has none")
    edges, layers = _laid_out(list(workers), worker_bars(instance, scene), scene)
    away = enumerate(stops_of(worker, scene.horizon) for worker in workers.values())
    bands = [Band(edges[i], edges[i + 1] - 1, stops) for i, stops in away if len(stops)]
    return Rows(what, [worker.name for worker in workers.values()], edges, layers, bands)


def worker_bars(instance: Instance, scene: Scene) -> list[Bar]:
    """A bar for each person whom a set-up or an operation takes, in whole or in part."""
    tasks = defaultdict(list)
    for period in scene.taken:
        if period.resource not in instance.tools:
            tasks[period.resource, period.kind, period.operation].append(period)
    return _in_lanes(
        (worker, periods[0].start, periods[-1].end, kind, operation)
        for (worker, kind, operation), periods in tasks.items()
        for _ in range(min(heads_for(periods[0].amount), _MOST_LANES_OF_A_CREW))
    )


def job_bars(schedule: Schedule) -> list[Bar]:
    """A bar for each operation. Branches that run side by side take further lanes."""
    return _in_lanes((o.job, o.start, o.end, WORK, i) for i, o in enumerate(schedule.operations))


def feeders_of(instance: Instance) -> dict[int, list[int]]:
    """For each job that waits for others, those that directly feed it."""
    jobs, feeders = [job for job, _ in instance.places()], defaultdict(set)
    for before, after in arcs_of(instance):
        if jobs[before] != jobs[after]:
            feeders[jobs[after]].add(jobs[before])
    return {job: sorted(found) for job, found in feeders.items()}


def arcs_of(instance: Instance) -> list[tuple[int, int]]:
    """In a shop with links, each pair of an operation and one that directly follows it."""
    predecessors = instance.predecessors if instance.links else ()
    return [(before, after) for after, found in enumerate(predecessors) for before in found]


def with_feeders(instance: Instance, name: str) -> list[int]:
    """The job of this name, and then all that feed it, directly or through others."""
    if name not in instance.job_names:
        advice = suggestion(name, instance.job_names)
        raise ValueError(f"{instance.name} has no job {name!r}.{advice}")
    found: dict[int, None] = {}
    feeders, unseen = feeders_of(instance), [instance.job_names.index(name)]
    while unseen:
        if (job := unseen.pop()) not in found:
            found[job] = None
            unseen += reversed(feeders.get(job, ()))
    return list(found)


def _in_lanes(entries: Iterable[tuple[int, float, float, str, int]]) -> list[Bar]:
    """Each (owner, start, end, kind, operation) in the first of its owner's lanes that is free."""
    bars = []
    for owner, own in groupby(sorted(entries), lambda entry: entry[0]):
        free: list[int] = []
        taken: list[tuple[float, int]] = []
        for _, start, end, kind, operation in own:
            while taken and taken[0][0] <= start + ROUND_OFF * abs(start):
                heapq.heappush(free, heapq.heappop(taken)[1])
            lane = heapq.heappop(free) if free else len(taken)
            heapq.heappush(taken, (end, lane))
            bars.append(Bar(owner, lane, kind, operation))
    return bars


def _laid_out(
    owners: Sequence[int], bars: list[Bar], scene: Scene
) -> tuple[np.ndarray, dict[str, Stretches]]:
    """The `edges` and the `layers` of the rows of these owners."""
    n_lanes = dict.fromkeys(owners, 1)
    bars = [bar for bar in bars if bar.owner in n_lanes]
    for bar in bars:
        n_lanes[bar.owner] = max(n_lanes[bar.owner], bar.lane + 1)
    edges = np.cumsum([0, *n_lanes.values()])
    first = dict(zip(owners, edges.tolist(), strict=False))
    lanes = defaultdict(list)
    for owner, lane, kind, operation in bars:
        lanes[kind, operation].append(first[owner] + lane)
    layers = {}
    for kind, layer in scene.layers.items():
        of = WORK if kind == PAUSE else kind
        found = (lanes.get((of, operation), ()) for operation in layer.operation.tolist())
        pairs = [(i, lane) for i, own in enumerate(found) for lane in own]
        piece, row = np.array(pairs, int).reshape(-1, 2).T
        layers[kind] = Stretches(row, *(column[piece] for column in layer[1:]))
    return edges, layers
