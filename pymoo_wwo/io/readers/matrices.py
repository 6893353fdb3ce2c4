"""Taillard's layout: a matrix of times and a matrix of machines, each with a row for each job."""

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.readers.entry import Route
from pymoo_wwo.io.readers.lines import Line, unpadded
from pymoo_wwo.support.wording import counted


def read_routes(time_rows: list[Line], machine_rows: list[Line], origin: Origin) -> list[Route]:
    """The route of each job, with the file's own machine numbers."""
    routes, n_operations = [], 0
    padded_with_zero = None
    for time_row, machine_row in zip(time_rows, machine_rows, strict=True):
        times, machines = time_row.values(origin), machine_row.values(origin)
        length = _length(times, machines)
        if 0 in machines[length:]:
            padded_with_zero = time_row
        n_operations += length
        origin.check_size(machine_row.number, n_operations)
        if length == 0:
            raise origin.error(machine_row.number, "this job has no operations")
        padding = times[length:]
        if len(times) < length or not (
            set(padding) <= {-1} or (len(times) == len(machines) and set(padding) <= {0})
        ):
            raise origin.error(
                time_row.number,
                f"this job has {counted(len(unpadded(times)), 'time')}, "
                f"but {counted(length, 'machine')} on line {machine_row.number}",
            )
        routes.append(
            [
                (machine_row.whole(machine, "a machine", origin), time_row.time(time, origin))
                for machine, time in zip(machines[:length], times, strict=False)
            ]
        )
    if padded_with_zero and any(machine == 0 for route in routes for machine, _ in route):
        raise origin.error(
            padded_with_zero.number, "the time -1 is negative: machine 0 is in use, and no padding"
        )
    return routes


def _length(times: list[float], machines: list[float]) -> int:
    """Machines are padded with -1, or with 0 where the time is -1: a machine 0 has a time."""
    length = len(unpadded(machines))
    while 0 < length <= len(times) and machines[length - 1] == 0 and times[length - 1] == -1:
        length -= 1
    return length


def could_be(rows: list[Line], n_machines: int, origin: Origin) -> bool:
    """Whether unlabelled rows are two matrices, rather than twice too many rows of pairs."""
    return all(
        len(values) <= n_machines and max(values) <= n_machines
        for values in (row.values(origin) for row in rows[len(rows) // 2 :])
    )
