"""How busy each machine, worker and tool is, in all and on each day."""

import math
from datetime import datetime, time, timedelta
from typing import Any

import numpy as np

from pymoo_wwo.plotting.scene import Scene
from pymoo_wwo.plotting.time_axis import day_text
from pymoo_wwo.shop.checker.duties import Duties
from pymoo_wwo.shop.checker.timeline import SETUP, WORK
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.shop.units import SECONDS, Units

_MOST_COLUMNS = 62


def utilised(instance: Instance) -> list[tuple[str, str]]:
    """The kind and the name of each row of `Schedule.utilisation`."""
    resources = enumerate(instance.resources)
    return [
        *(("machine", name) for name in instance.machine_names),
        *(("tool" if i in instance.tools else "worker", one.name) for i, one in resources),
    ]


def utilisation_data(schedule: Schedule, scene: Scene) -> dict[str, Any]:
    """Percentages for the page. A day on which something is never on duty has None."""
    labels, edges = days_until(schedule.instance.units, schedule.makespan)
    rows, bottleneck = schedule.utilisation(), schedule.bottleneck
    sums = times_by_day(schedule, scene, edges) if labels else ()
    by_day = zip(*(times.tolist() for times in sums), strict=True)
    return {
        "days": labels,
        "bottleneck": rows.index(bottleneck),
        "total": [round(100 * row.share) for row in rows],
        "byDay": [list(map(_percent, busy, on_duty)) for busy, on_duty in by_day],
    }


def days_until(units: Units, until: float) -> tuple[list[str], np.ndarray]:
    """The names and the edges of the days, or of the weeks if there are many days.

    There are none if times have no unit, if one day holds all, or if even weeks are too many.
    """
    nothing: tuple[list[str], np.ndarray] = [], np.zeros(1)
    if units.time is None or (units.start is not None and not units.has_date(until)):
        return nothing
    n_days = until * SECONDS[units.time] / SECONDS["d"]
    if n_days > 7 * _MOST_COLUMNS:
        return nothing
    step = 1 if n_days < _MOST_COLUMNS else 7
    counts = range(math.ceil(n_days / step) + 2)
    if units.start is None:
        labels = [f"{'Day' if step == 1 else 'Week'} {i + 1}" for i in counts]
        starts = [i * step * SECONDS["d"] / SECONDS[units.time] for i in counts]
    else:
        first = units.start.date() - timedelta(units.start.weekday() % step)
        midnights = [datetime.combine(first + timedelta(i * step), time()) for i in counts]
        labels = [("Week of " if step > 1 else "") + day_text(moment) for moment in midnights]
        starts = [max(units.time_at(moment), 0) for moment in midnights]
    starts = [start for start in starts if start < until]
    return (labels[: len(starts)], np.array([*starts, until])) if len(starts) > 1 else nothing


def times_by_day(
    schedule: Schedule, scene: Scene, edges: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The time busy and the time on duty between the edges, for each machine and then resource."""
    instance, until = schedule.instance, edges[-1]
    n, duties = instance.n_machines, Duties(instance)
    layers = (scene.layers[kind] for kind in (WORK, SETUP))
    busy = [np.column_stack([*layer[:3], np.ones(len(layer.row))]) for layer in layers]
    busy.append(np.reshape([(n + p.resource, *p[2:5]) for p in scene.taken], (-1, 4)))
    there = [(k, *span, 1) for k in range(n) for span in duties.of(k).spans(0, until)]
    for number in range(len(instance.resources)):
        there += [(n + number, *stretch) for stretch in duties.on_duty(number, until)]
    n_rows = n + len(instance.resources)
    return _sums(np.vstack(busy), n_rows, edges), _sums(np.reshape(there, (-1, 4)), n_rows, edges)


def _sums(stretches: np.ndarray, n_rows: int, edges: np.ndarray) -> np.ndarray:
    """From rows of (row, start, end, amount), the amount times the time by row and day."""
    row, start, end, amount = stretches.T
    before = (amount * (np.clip(edge, start, end) - start) for edge in edges)
    return np.diff([np.bincount(row.astype(int), part, n_rows) for part in before], axis=0).T


def _percent(busy: float, on_duty: float) -> int | None:
    return round(100 * busy / on_duty) if on_duty > 1e-9 else None
