"""Numbers the operations by time, for as long as a search sweeps over them.

Numbered job by job, the operations that a sweep meets in turn lie all over memory. In the largest
shops, it would then spend most of its time waiting for them.
"""

from collections.abc import Callable

import numpy as np

from pymoo_wwo.search.interface import Found
from pymoo_wwo.search.kernels.plain.network import Network
from pymoo_wwo.shop.gene_layout import mode_genes, sequence_genes

MOST_CACHED = 20_000  # operations whose arrays fit in a processor's cache


def in_time_order(net: Network, x: np.ndarray, search: Callable[[Network], Found]) -> Found:
    """Run a search that changes `x`: in a large shop, on a network numbered in its sequence."""
    n = len(net.job)
    if n <= MOST_CACHED:
        return search(net)
    jobs = x[sequence_genes(n)].astype(np.min_scalar_type(len(net.release)))  # These sort faster.
    new = np.argsort(jobs, kind="stable")
    old = np.empty_like(new)
    old[new] = np.arange(n)
    x[mode_genes(n)] = x[old]
    try:
        found = search(_renumbered(net, old, new))
    finally:
        x[mode_genes(n)] = x[new]
    found.X[:, mode_genes(n)] = found.X[:, new]
    return found


def _renumbered(net: Network, old: np.ndarray, new: np.ndarray) -> Network:
    """`old` has the old number of each operation, and `new` the new one."""
    by_operation = "job", "machine", "slowest_mode", "duration", "cost", "level_of", "mode_of"
    node = np.concatenate([new, len(new) + np.arange(len(net.release))]).astype(np.uint32)
    return net._replace(
        **{name: getattr(net, name).take(old, axis=0) for name in by_operation},
        job_link=node[net.job_link.take(old, axis=1)],
        first_operation=node[net.first_operation],
    )
