"""Remembers nodes as they were before a move, so that the move can be taken back."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plant.graph import PlantGraph
from pymoo_wwo.support.compiled import Index, inline


class Journal(NamedTuple):
    """Copies of nodes, and working memory for a move."""

    copy: np.ndarray
    node: np.ndarray  # by copy: which it is of
    size: np.ndarray  # one number: how many copies there are
    queue: np.ndarray


def new_journal(graph: PlantGraph) -> Journal:
    """Room for every node of a graph."""
    size = len(graph.node)
    index, queue = np.empty(size, np.uint32), np.empty(4 * size + 64, np.uint32)
    return Journal(np.empty_like(graph.node), index, np.zeros(1, np.uint32), queue)


@inline
def note(graph: PlantGraph, journal: Journal, index: Index) -> None:
    """Copy a node that has no copy yet."""
    journal.copy[journal.size[0]] = graph.node[index]
    journal.node[journal.size[0]] = index
    journal.size[0] += 1


@inline
def undo(graph: PlantGraph, journal: Journal) -> None:
    """Put all copies back."""
    for i in range(journal.size[0]):
        graph.node[journal.node[i]] = journal.copy[i]
