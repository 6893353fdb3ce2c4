"""The flexible job shop layout.

A row has the job's number of operations, then for each its number of machines, then that many
machine and time pairs.
"""

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.readers.flexible import FlexibleRoute
from pymoo_wwo.io.readers.lines import Line
from pymoo_wwo.support.wording import counted


def read_routes(rows: list[Line], origin: Origin) -> list[FlexibleRoute]:
    """The route on each row, with the file's own machine numbers."""
    routes, n_options = [], 0
    for row in rows:
        values = row.values(origin)
        length = row.whole(values[0], "the number of operations", origin, least=1)
        if not _counts_out(values):
            raise origin.error(
                row.number,
                f"the row states {counted(length, 'operation')}, but its numbers do not fit",
            )
        n_options += (len(values) - 1 - length) // 2
        origin.check_size(row.number, n_options)
        route, position = [], 1
        while position < len(values):
            stop = position + 1 + 2 * int(values[position])
            route.append(row.visits(values[position + 1 : stop], origin))
            position = stop
        routes.append(route)
    return routes


def could_be(rows: list[Line], origin: Origin) -> bool:
    """Whether the counts on every row add up to its length."""
    return all(_counts_out(row.values(origin)) for row in rows)


def is_telling(values: list[float]) -> bool:
    """Whether a row has the pattern of one machine per operation too often to be chance."""
    return values[0] > 1 and set(values[1::3]) == {1}


def _counts_out(values: list[float]) -> bool:
    position, n_operations = 1, 0
    while position < len(values) and values[position] >= 1 and values[position].is_integer():
        position += 1 + 2 * int(values[position])
        n_operations += 1
    return position == len(values) and n_operations == values[0] > 0
