"""Puts the operations of a job in an order that its links allow."""

from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from typing import TypeVar

Name = TypeVar("Name", str, int)


def linked_order(names: Sequence[Name], pairs: Iterable[tuple[Name, Name]]) -> list[Name]:
    """Each after its predecessors, and otherwise as in `names`. A cycle is a `CycleError`."""
    position = {name: i for i, name in enumerate(names)}
    sorter: TopologicalSorter[Name] = TopologicalSorter(dict.fromkeys(names, ()))
    for before, after in pairs:
        sorter.add(after, before)
    sorter.prepare()
    route: list[Name] = []
    ready: list[int] = []
    while sorter.is_active():
        for name in sorter.get_ready():
            heappush(ready, position[name])
        route.append(names[heappop(ready)])
        sorter.done(route[-1])
    return route
