"""Flexible job shops with a graph of precedences: YFJS and DAFJS, of Birgin et al. (2014).

The header has the numbers of operations, arcs and machines. A row for each arc follows, and then
one for each operation: its number of machines, and that many machine and time pairs. Operations
count from 0, and those that arcs connect are one job.
"""

from graphlib import CycleError
from itertools import pairwise

import numpy as np

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.linked_order import linked_order
from pymoo_wwo.io.readers.entry import Arguments, machine_numbers
from pymoo_wwo.io.readers.flexible import step_of
from pymoo_wwo.io.readers.lines import Line
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.link import Link
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.support.wording import counted


def could_be(header: Line, rows: list[Line]) -> bool:
    """Whether the stated number of pairs is followed by operations, as in no other layout."""
    words = header.text.split(maxsplit=3)
    if len(words) != 3 or not all(word.isdecimal() and len(word) < 10 for word in words):
        return False
    arcs, operations = rows[: int(words[1])], rows[int(words[1]) :]
    if not operations or any(len(row.text.split(maxsplit=2)) != 2 for row in arcs):
        return False
    return 2 * sum(map(_is_operation, operations)) > len(operations)


def _is_operation(row: Line) -> bool:
    count, *pairs = row.text.split()
    return bool(pairs) and len(pairs) % 2 == 0 and count == str(len(pairs) // 2)


def read(header: Line, rows: list[Line], origin: Origin) -> Arguments:
    """The shop. Operations are named by their numbers, and a job that is a chain has no links."""
    n_operations, n_arcs, n_machines = map(int, header.values(origin))
    origin.check_size(header.number, n_operations)
    operations = rows[n_arcs:]
    if len(operations) != n_operations:
        stated, found = counted(n_operations, "operation"), counted(len(operations), "row")
        raise origin.error(
            header.number, f"the header states {stated}, but the arcs precede {found}"
        )
    for row in (row for row in operations if not _is_operation(row)):
        raise origin.error(row.number, "the row's count of machines does not fit its numbers")
    arcs = {_arc(row, n_operations, origin): row.number for row in rows[:n_arcs]}
    visits = [row.visits(row.values(origin)[1:], origin) for row in operations]
    places = [row.number for row in operations]
    machines = machine_numbers(visits, places, n_machines, 0, origin)
    jobs, links = [], []
    for job, (members, own) in enumerate(_components(n_operations, list(arcs))):
        try:
            route = linked_order(members, own)
        except CycleError as error:
            cycle = error.args[1]
            cause = f"the arcs form a cycle, {' -> '.join(map(str, cycle[:20]))}"
            raise origin.error(arcs[cycle[0], cycle[1]], cause) from None
        steps = [step_of(visits[i], i, places[i], origin, name=str(i)) for i in route]
        jobs.append(Job(str(job), steps))
        if set(own) != set(pairwise(route)):
            links += [Link((str(job), str(u)), (str(job), str(v))) for u, v in own]
    return {"jobs": jobs, "machines": [Machine(str(k)) for k in machines], "links": links}


def _arc(row: Line, n_operations: int, origin: Origin) -> tuple[int, int]:
    first, second = (row.whole(value, "an operation", origin) for value in row.values(origin))
    if max(first, second) >= n_operations:
        cause = (
            f"there is no operation {max(first, second)}: they count from 0 to {n_operations - 1}"
        )
        raise origin.error(row.number, cause)
    return first, second


def _components(
    count: int, arcs: list[tuple[int, int]]
) -> list[tuple[list[int], list[tuple[int, int]]]]:
    """The operations and the arcs of each connected part of the graph."""
    from scipy.sparse import coo_array  # Slow to import, and only this format needs it.
    from scipy.sparse.csgraph import connected_components

    ends = np.array(arcs, dtype=int).reshape(-1, 2).T
    graph = coo_array((np.ones(len(arcs)), tuple(ends)), shape=(count, count))
    n_parts, part_of = connected_components(graph, directed=False)
    parts: list[tuple[list[int], list[tuple[int, int]]]] = [([], []) for _ in range(n_parts)]
    for operation, part in enumerate(part_of):
        parts[part][0].append(operation)
    for arc in arcs:
        parts[part_of[arc[0]]][1].append(arc)
    return parts
