"""How far `lower_bound` lies under the best-known fronts, and its time on large shops (2 minutes).

A gap is (best known - bound) / best known, at 11 evenly spaced caps from one end to the other.
"""

import time

import numpy as np
from common import BEST_KNOWN, benchmark, random_shop, show

from pymoo_wwo import lower_bound
from pymoo_wwo.bound.limits import limits_of
from pymoo_wwo.bound.linear import linear_bound
from pymoo_wwo.bound.relaxation import relax


def timed_bounds(problem, caps):
    """The linear part, the whole bound, and the whole's CPU seconds per cap."""
    shop = relax(problem)
    linear = np.array([linear_bound(shop, limits_of(shop, cap)).energy for cap in caps])
    start = time.process_time()
    whole = lower_bound(problem, caps)
    return linear, whole, (time.process_time() - start) / len(caps)


def gaps():
    rows = []
    for name, F in BEST_KNOWN.items():
        caps = np.linspace(F[:, 1].min(), F[:, 1].max(), 11)
        best = np.array([F[F[:, 1] <= cap, 0].min() for cap in caps])
        *bounds, seconds = timed_bounds(benchmark(name), caps)
        linear, whole = (100 * (best - bound) / best for bound in bounds)
        above = np.mean(100 * (best / bounds[1] - 1))
        rows.append([name, linear.mean(), whole.mean(), whole.min(), whole.max(), above, seconds])
    rows.append(["mean", *np.mean([row[1:] for row in rows], axis=0)])
    header = ["linear gap, %", "whole gap, %", "least", "most", "over the bound, %", "CPU s/cap"]
    show(["instance", *header], [[name, *(f"{v:.2f}" for v in values)] for name, *values in rows])


def large_shops():
    """At 1.4 times the longest job or load, at top speed."""
    rows = []
    for n_jobs, n_machines in ((50, 20), (45, 45), (100, 100), (5000, 20), (316, 316)):
        problem = random_shop(n_jobs, n_machines)
        shop = relax(problem)
        least = max(np.bincount(group, shop.shortest).max() for group in (shop.host, shop.chain))
        linear, whole, seconds = timed_bounds(problem, [1.4 * least])
        rows.append([f"{n_jobs} x {n_machines}", f"{whole[0] / linear[0]:.3f}", f"{seconds:.2f}"])
    show(["jobs x machines", "whole over linear", "CPU s/cap"], rows)


if __name__ == "__main__":
    lower_bound(benchmark("ft06"), [30])  # Compiles.
    gaps()
    large_shops()
