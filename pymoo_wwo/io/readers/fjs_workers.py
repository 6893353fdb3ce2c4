"""The flexible job shop layout with workers, of Hutter et al. (2025).

The header has the numbers of jobs, machines and workers. A row is like that of an .fjs file, but
each machine is followed by its number of workers, and that many worker and time pairs.
"""

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.readers.entry import Arguments, machine_numbers
from pymoo_wwo.io.readers.lines import Line
from pymoo_wwo.shop.job import Job, Option, Step
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.shop.resource import Resource

#: For each operation, the machine, worker and time of each way to do it.
_Route = list[list[tuple[int, int, float]]]


def count_fitting(header: Line, rows: list[Line], origin: Origin) -> int:
    """How many rows count out in this layout, with no machine or worker past the header's."""
    counts = header.values(origin)
    if len(counts) != 3 or not counts[2].is_integer():
        return 0
    return sum(_route(row.values(origin), *counts[1:]) is not None for row in rows)


def read(header: Line, rows: list[Line], origin: Origin) -> Arguments:
    """The shop, with an option for each machine and worker. Worker 3 is called W3."""
    _, n_machines, n_workers = map(int, header.values(origin))
    origin.check_size(header.number, n_workers, "workers")
    routes, n_options = [], 0
    for row in rows:
        if (route := _route(row.values(origin), n_machines, n_workers)) is None:
            raise origin.error(
                row.number,
                f"the other rows list workers for each machine, but this one's numbers do not fit "
                f"that, with {n_machines} machines and {n_workers} workers",
            )
        n_options += sum(map(len, route))
        origin.check_size(row.number, n_options)
        routes.append(route)
    visits = [[(k, time) for ways in route for k, _, time in ways] for route in routes]
    machines = machine_numbers(visits, [row.number for row in rows], n_machines, 1, origin)
    workers = sorted({worker for route in routes for ways in route for _, worker, _ in ways})
    jobs = []
    for job, (row, route) in enumerate(zip(rows, routes, strict=True)):
        try:
            options = ([Option(str(k), t, worker=f"W{w}") for k, w, t in ways] for ways in route)
            jobs.append(Job(str(job), [Step(own) for own in options]))
        except ValueError as error:
            raise origin.error(row.number, str(error)) from None
    return {
        "jobs": jobs,
        "machines": [Machine(str(number)) for number in machines],
        "resources": [Resource(f"W{number}") for number in workers],
    }


def _route(values: list[float], n_machines: float, n_workers: float) -> _Route | None:
    """A row's operations, or None if its numbers are not of this layout."""
    numbers = iter(values)

    def whole(least: int, most: float) -> int:
        value = next(numbers, -1.0)
        if not (value.is_integer() and least <= value <= most):
            raise ValueError
        return int(value)

    try:
        route: _Route = [[] for _ in range(whole(1, len(values)))]
        for ways in route:
            for _ in range(whole(1, n_machines)):
                machine = whole(0, n_machines)
                for _ in range(whole(1, n_workers)):
                    ways.append((machine, whole(0, n_workers), next(numbers)))
    except (ValueError, StopIteration):
        return None
    return route if next(numbers, None) is None else None
