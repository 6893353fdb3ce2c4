"""ScheduleOpt's JSON: a record for each operation and machine that can do it."""

from collections import defaultdict
from typing import Any

from pymoo_wwo.io.json_values import Values
from pymoo_wwo.io.readers.entry import Arguments, Route
from pymoo_wwo.io.readers.flexible import flexible_shop
from pymoo_wwo.support.wording import counted


def read(document: dict[str, Any], values: Values) -> Arguments:
    """The shop in a document."""
    origin = values.origin
    jobs = _operations(values.items(document["data"], "data"), values)
    n_jobs = values.index(document.get("jobs", len(jobs)), "the number of jobs", "jobs")
    if n_jobs != len(jobs):
        raise origin.error(
            "jobs", f"the file states {counted(n_jobs, 'job')}, but its data has {len(jobs)}"
        )
    if document.get("precedences"):
        raise origin.error("precedences", "only a fixed route for each job is modelled")

    numbers = sorted(jobs)
    places = [f"job {job}" for job in numbers]
    for place, job in zip(places, numbers, strict=True):
        if max(jobs[job]) - min(jobs[job]) >= len(jobs[job]):
            raise origin.error(place, "an operation is missing: their numbers have a gap")
    routes = [[options for _, options in sorted(jobs[job].items())] for job in numbers]
    highest = max(machine for route in routes for options in route for machine, _ in options)
    count = values.index(document.get("machines", highest + 1), "their number", "machines")
    return flexible_shop(routes, places, count, 0, origin, job_names=numbers)


def _operations(records: list[Any], values: Values) -> dict[int, dict[int, Route]]:
    """For each job and operation, its machines and their durations."""
    origin = values.origin
    origin.check_size("data", len(records))
    jobs: dict[int, dict[int, Route]] = defaultdict(dict)
    extra_keys: set[str] = set()
    for i, record in enumerate(records):
        place = f"data[{i}]"
        job, operation, machine = (
            values.index(values.field(record, key, place), f"the {key}", place)
            for key in ("job", "operation", "machine")
        )
        duration = values.amount(values.field(record, "duration", place), "the duration", place)
        options = jobs[job].setdefault(operation, [])
        if any(machine == other for other, _ in options):
            raise origin.error(place, f"job {job} operation {operation} is repeated")
        options.append((machine, duration))
        extra_keys.update(record)
    if extra_keys := extra_keys - {"job", "operation", "machine", "duration"}:
        origin.warn("data", f"the fields {', '.join(sorted(extra_keys))} were ignored")
    return jobs
