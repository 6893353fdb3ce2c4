"""IGJSP's JSON: each job maps machines, in route order, to a time and energy for each level."""

from typing import Any

from pymoo_wwo.io.json_values import Values
from pymoo_wwo.io.readers.entry import Arguments, numbered_shop
from pymoo_wwo.io.tables.numbers import plain_decimal
from pymoo_wwo.support.wording import counted


def read(document: dict[str, Any], values: Values) -> Arguments:
    """The shop in a document. The format has no idle power, so that is zero."""
    origin = values.origin
    jobs = values.items(document["timeEnergy"], "timeEnergy")
    if _count(document, "nbJobs", values) != len(jobs):
        raise origin.error(
            "nbJobs", f"this contradicts the {counted(len(jobs), 'job')} in timeEnergy"
        )
    places = [f"timeEnergy[{job}]" for job in range(len(jobs))]
    routes, measured, release = [], [], []
    n_operations, has_due_dates, has_later_releases = 0, False, False
    for place, job in zip(places, jobs, strict=True):
        operations = _operations(job, place, values)
        n_operations += len(operations)
        origin.check_size(place, n_operations)
        tables = [
            _levels(document, step, f"{place}, machine {k}", values) for k, step in operations
        ]
        measured.append(tables)
        routes.append(
            [(k, max(table)[0]) for (k, _), table in zip(operations, tables, strict=True)]
        )
        records = [job, *(step for _, step in operations)]
        dates = [values.amount(r.get("release-date", 0), "a release date", place) for r in records]
        release.append(max(dates[:2]))
        has_later_releases |= max(dates) > release[-1]
        has_due_dates |= any("due-date" in record for record in records)
    if has_due_dates:
        origin.warn(None, "the due dates were ignored: they are read from tables only")
    if has_later_releases:
        origin.warn(None, "release dates after a job's first operation were ignored")
    shop = numbered_shop(routes, places, _count(document, "nbMchs", values), 0, origin)
    names = [plain_decimal(str(job.get("jobId", i))) for i, job in enumerate(jobs)]
    return {**shop, "measured": measured, "release": release, "job_names": names}


def _count(document: dict[str, Any], key: str, values: Values) -> int:
    stated = values.field(document, key, None)
    return len(stated) if isinstance(stated, list) else values.index(stated, "the count", key)


def _operations(job: Any, place: str, values: Values) -> list[tuple[int, Any]]:
    operations = values.field(job, "operations", place)
    if "available_machines" in job:
        raise values.origin.error(
            place, 'alternative machines ("available_machines") are not read from this format'
        )
    if not isinstance(operations, dict) or not operations:
        raise values.origin.error(place, '"operations" must map machines to their levels')
    for key in operations:
        if not key.isdecimal() or len(key) > 9:
            raise values.origin.error(place, f"{key[:30]!r} is not a machine's number")
    return [(int(key), step) for key, step in operations.items()]


def _levels(
    document: dict[str, Any], step: Any, place: str, values: Values
) -> list[tuple[float, float]]:
    levels = values.items(values.field(step, "speed-scaling", place), place)
    if document.get("speed", len(levels)) != len(levels):
        cause = f'the stated "speed" contradicts the {counted(len(levels), "level")} here'
        raise values.origin.error(place, cause)
    return [
        (
            values.amount(values.field(level, "procTime", place), "procTime", place),
            values.amount(values.field(level, "energyCons", place), "energyCons", place),
        )
        for level in levels
    ]
