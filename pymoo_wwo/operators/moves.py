"""The paper's two neighbourhoods. Both change a vector in place."""

import numpy as np

from pymoo_wwo.shop.gene_layout import sequence_genes
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import inline
from pymoo_wwo.support.stream import below

#: Where vectors have waits, the share of children and trials in which a wait changes.
WAIT_SHARE = 1 / 3


@inline
def has_level_choice(shop: Tables) -> bool:
    """Whether N1 can change anything."""
    return shop.duration.shape[1] > 1


@inline
def has_order_choice(shop: Tables) -> bool:
    """Whether N2 can change anything."""
    return len(shop.release) > 1


@inline
def change_level(shop: Tables, x: np.ndarray, stream: np.ndarray) -> None:
    """N1: give another level to one of the operations that have several."""
    while has_level_choice(shop):
        operation = below(stream, len(shop.job))
        if shop.n_levels[operation] > 1:
            level = below(stream, shop.n_levels[operation] - 1)
            x[operation] = level + (level >= x[operation])
            return


@inline
def swap_entries(shop: Tables, x: np.ndarray, stream: np.ndarray) -> None:
    """N2: swap two sequence entries of different jobs."""
    sequence = x[sequence_genes(len(shop.job))]
    while has_order_choice(shop):
        i, j = below(stream, len(sequence)), below(stream, len(sequence))
        if sequence[i] != sequence[j]:
            sequence[i], sequence[j] = sequence[j], sequence[i]
            return
