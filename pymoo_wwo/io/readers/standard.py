"""The standard layout: a row for each job, of machine and time pairs."""

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.readers.entry import Route
from pymoo_wwo.io.readers.lines import Line
from pymoo_wwo.support.wording import counted


def read_routes(rows: list[Line], origin: Origin) -> list[Route]:
    """The route on each row, with the file's own machine numbers."""
    routes, n_operations = [], 0
    for row in rows:
        values = _without_end_marks(row.values(origin))
        n_operations += len(values) // 2
        origin.check_size(row.number, n_operations)
        if not values:
            raise origin.error(row.number, "this job has no operations")
        if len(values) % 2:
            raise origin.error(
                row.number,
                f"a time or a machine is missing: the row has {counted(len(values), 'number')}",
            )
        routes.append(row.visits(values, origin))
    return routes


def could_be(rows: list[Line], n_machines: int, origin: Origin) -> bool:
    """Whether the rows are pairs that each begin with a machine's number."""
    return all(
        len(values) % 2 == 0 and max(values[::2], default=0) <= n_machines
        for values in (_without_end_marks(row.values(origin)) for row in rows)
    )


def _without_end_marks(values: list[float]) -> list[float]:
    stop = len(values)
    while stop >= 2 and values[stop - 2] == values[stop - 1] == -1:
        stop -= 2
    return values[:stop]
