"""job_shop_lib's JSON: a matrix of durations and one of machines."""

from typing import Any

from pymoo_wwo.io.json_values import Values
from pymoo_wwo.io.readers.entry import Arguments
from pymoo_wwo.io.readers.flexible import FlexibleRoute, flexible_shop, has_alternatives
from pymoo_wwo.support.wording import counted


def read(document: dict[str, Any], values: Values) -> Arguments:
    """The shop in a document."""
    durations = values.items(document["duration_matrix"], "duration_matrix")
    machines = _matrix(document, "machines_matrix", durations, values)
    values.origin.check_size(None, sum(map(len, durations)))
    routes = [_route(job, machines[job], durations[job], values) for job in range(len(durations))]
    release = _release(document, durations, values)
    if not has_alternatives(routes):
        return {"routes": [[visit for (visit,) in route] for route in routes], "release": release}
    count = 1 + max(machine for route in routes for options in route for machine, _ in options)
    places = [f"job {job}" for job in range(len(routes))]
    return flexible_shop(routes, places, count, 0, values.origin, release=release)


def _release(document: dict[str, Any], durations: list[Any], values: Values) -> list[float] | None:
    if document.get("release_dates_matrix") is None:
        return None
    releases = [
        [values.amount(date or 0, "a release date", f"release_dates_matrix[{job}]") for date in row]
        for job, row in enumerate(_matrix(document, "release_dates_matrix", durations, values))
    ]
    if any(max(row) > row[0] for row in releases):
        values.origin.warn(None, "release dates after a job's first operation were ignored")
    return [row[0] for row in releases]


def _matrix(document: dict[str, Any], key: str, durations: list[Any], values: Values) -> list[Any]:
    """A matrix that has the shape of the durations."""
    rows = values.items(values.field(document, key, None), key)
    if len(rows) != len(durations):
        raise values.origin.error(
            key, f"{counted(len(rows), 'job')}, but durations for {len(durations)}"
        )
    for job, row in enumerate(rows):
        length = len(values.items(durations[job], f"duration_matrix[{job}]"))
        if len(values.items(row, f"{key}[{job}]")) != length:
            cause = f"{counted(len(row), 'value')} for {counted(length, 'duration')}"
            raise values.origin.error(f"{key}[{job}]", cause)
    return rows


def _route(job: int, machines: list[Any], durations: list[Any], values: Values) -> FlexibleRoute:
    route = []
    for i, (machine, duration) in enumerate(zip(machines, durations, strict=True)):
        place = f"job {job}, operation {i}"
        listed = values.items(machine, place) if isinstance(machine, list) else [machine]
        time = values.amount(duration, "the duration", place)
        route.append([(values.index(k, "the machine", place), time) for k in listed])
    return route
