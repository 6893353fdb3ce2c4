"""What the page shows whichever schedule is chosen: the shop, the front and their words."""

from bisect import bisect_left
from datetime import timedelta, timezone
from typing import Any

import numpy as np

from pymoo_wwo.plotting.bars import LOOKS
from pymoo_wwo.plotting.calendars import downtime_of, stops_of, workers_of
from pymoo_wwo.plotting.colours import COLOURS, N_JOB_COLOURS, job_colours
from pymoo_wwo.plotting.curves import rate_steps, rates_of
from pymoo_wwo.plotting.fronts import bound_points
from pymoo_wwo.plotting.rows import arcs_of, feeders_of
from pymoo_wwo.plotting.scene import deadline_time, due_dates, kept_operations
from pymoo_wwo.plotting.site_load import AREAS, axis_label, mean_text
from pymoo_wwo.plotting.time_axis import time_label
from pymoo_wwo.report import lead_time
from pymoo_wwo.report.shown import Shown, rounded
from pymoo_wwo.report.utilisation import utilised
from pymoo_wwo.shop.energy_model import ASSUMED_ENERGY
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import detail_labels, details_of
from pymoo_wwo.shop.readouts import measures_of
from pymoo_wwo.shop.series import Series
from pymoo_wwo.shop.units import SECONDS, Units

_WEEK = int(SECONDS["wk"])
_REACH = 1000 * _WEEK  # seconds from time 0, within which daylight-saving changes are looked for


def shop_data(front: Shown, horizon: float, n_stored: int) -> dict[str, Any]:
    """`horizon` is the longest of the stored schedules'."""
    instance, objectives = front.problem.instance, front.problem.objectives
    places, measures = list(instance.places()), measures_of(instance)
    bound = [] if front.bound is None else bound_points(front.bound).tolist()
    dues, weights = dict(due_dates(instance)), [job.weight for job in instance.jobs]
    deadline = deadline_time(objectives, front.deadline)
    return {
        "name": instance.name,
        "words": _words(front, n_stored, bool(bound)),
        "measures": {name: m._asdict() | {"label": axis_label(m)} for name, m in measures.items()},
        "timeLabel": time_label(instance.units),
        "clock": _clock(instance.units, min([0.0, *dues.values()]), max([horizon, *dues.values()])),
        "colours": COLOURS,
        "looks": LOOKS,
        "siteAreas": AREAS,
        "jobColours": (job_colours(min(instance.n_jobs, N_JOB_COLOURS)) * 255).round().tolist(),
        "jobNames": instance.job_names,
        "machineNames": instance.machine_names,
        "operationNames": [instance.operation_name(*place) for place in places],
        "job": [job for job, _ in places],
        **_details(instance),
        "release": instance.release,
        "due": dues,
        "weight": weights if set(weights) != {1} else None,
        "feeders": feeders_of(instance),
        "arcs": arcs_of(instance),
        "causes": lead_time.WORDS,
        "utilised": utilised(instance),
        "kept": kept_operations(instance),
        "now": instance.kept and instance.kept.now,
        **_calendars(instance, horizon),
        "rates": {name: _rate(series, horizon) for name, series in rates_of(instance).items()},
        "objectives": objectives,
        "front": front.F.tolist(),
        "chosen": front.chosen,
        "deadline": _finite(front.deadline),
        "deadlineTime": _finite(deadline),
        "bound": bound,
    }


def _words(front: Shown, n_stored: int, has_bound: bool) -> dict[str, str]:
    """The text of elements, by their ids."""
    instance, (first, second) = front.problem.instance, front.problem.objectives
    lines = ["The dashed line is the deadline."] * (front.deadline is not None)
    lines += ["No schedule can lie below the grey steps."] * has_bound
    subset = (
        f"To stay small, this page holds {n_stored} of the schedules (blue). "
        "pymoo-wwo pick can export any of the others."
    )
    return {
        "note": f"Note: {ASSUMED_ENERGY}." if instance.energy_assumed else "",
        "lines": " ".join(lines),
        "subset": subset if n_stored < len(front.F) else "",
        "against": f"Against the {'fastest' if second == 'makespan' else 'most punctual'}",
        "faster": "← Faster" if second == "makespan" else "← More punctual",
        "slower": {"cost": "Cheaper →", "peak": "Lower peak →"}.get(first, f"Less {first} →"),
        "means": f"Each value is a {mean_text(instance)}." if instance.site else "",
    }


def _details(instance: Instance) -> dict[str, list[tuple[str, list[str]]]]:
    """The planner's own columns, as heading and cells: by job, or by operation if they vary."""
    found: dict[str, list[tuple[str, list[str]]]] = {"jobDetails": [], "operationDetails": []}
    labels = detail_labels(instance.jobs)
    jobs = instance.jobs if labels else ()
    details = [[details_of(job, i) for i in range(len(job.steps))] for job in jobs]
    for label in labels:
        cells = [[step.get(label, "") for step in steps] for steps in details]
        heading = label[:1].upper() + label[1:]
        if all(len(set(own)) == 1 for own in cells):
            found["jobDetails"].append((heading, [own[0] for own in cells]))
        else:
            found["operationDetails"].append((heading, [cell for own in cells for cell in own]))
    return found


def _calendars(instance: Instance, horizon: float) -> dict[str, Any]:
    """Each calendar once, the (first machine, last machine, calendar) of each band, and workers."""
    numbers: dict[bytes, int] = {}
    calendars: list[list[float]] = []

    def number_of(stops: np.ndarray) -> int:
        if (number := numbers.setdefault(stops.tobytes(), len(numbers))) == len(calendars):
            calendars.append(rounded(stops, 8))
        return number

    bands = [
        (first, last, number_of(stops)) for first, last, stops in downtime_of(instance, horizon)
    ]
    workers = [
        {"number": number, "name": worker.name, "calendar": number_of(stops_of(worker, horizon))}
        for number, worker in workers_of(instance).items()
    ]
    return {"downtime": bands, "workers": workers, "calendars": calendars}


def _rate(series: Series, horizon: float) -> dict[str, Any]:
    times, values = rate_steps(series, horizon)
    known_until = series.times[-1] if series.every is None else None
    return {"times": rounded(times, 8), "values": rounded(values, 8), "knownUntil": known_until}


def _clock(units: Units, since: float, until: float) -> dict[str, Any] | None:
    """What the script needs to show the shop's wall clock, and not that of the reader's zone."""
    if units.start is None or units.time is None:
        return None
    seconds = SECONDS[units.time]

    def offset(second: int) -> float:
        return (units.clock(second / seconds).utcoffset() or timedelta()).total_seconds()

    first, last = (int(np.clip(time * seconds, -_REACH, _REACH)) for time in (since, until))
    changes = [first]
    for week in (range(start, start + _WEEK + 1) for start in range(first, last, _WEEK)):
        if (later := offset(week[-1])) != offset(week[0]):
            changes.append(week[bisect_left(week, True, key=lambda s: offset(s) == later)])
    zero = units.clock(0).replace(tzinfo=timezone.utc).timestamp() - offset(0)
    return {"seconds": seconds, "shifts": [(s / seconds, zero + offset(s)) for s in changes]}


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and np.isfinite(value) else None
