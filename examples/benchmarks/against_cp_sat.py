"""MODWWOPlus in 10 s against CP-SAT in 60 s. It takes 6 minutes for each seed.

python against_cp_sat.py [SEED ...]
"""

import sys
from statistics import fmean

import numpy as np
from common import BEST_KNOWN, benchmark, hypervolume_ratio, show
from pymoo.optimize import minimize

from pymoo_wwo import MODWWOPlus
from pymoo_wwo.exact import sweep

INSTANCES = ("la01", "la16", "la24", "la27", "la38")
CAPS = 11  # With the solve for the least makespan, that is 12 solves of 5 s.


def one_seed(name, seed):
    problem, best = benchmark(name), BEST_KNOWN[name]
    points = [p for p in sweep(problem, CAPS, seconds=60 / (CAPS + 1), seed=seed) if p.schedule]
    theirs = np.array([(p.schedule.energy, p.schedule.makespan) for p in points])
    ours = minimize(problem, MODWWOPlus(), ("time", 10), seed=seed).F
    # Few points alone lower a hypervolume, so also score only our points at their makespans.
    rows = np.searchsorted(ours[:, 1], theirs[:, 1] * (1 + 1e-9)) - 1
    ratios = (hypervolume_ratio(F, best) for F in (theirs, ours, ours[rows[rows >= 0]]))
    return [*ratios, sum(p.proven for p in points)]


if __name__ == "__main__":
    table, seeds = [], [int(seed) for seed in sys.argv[1:]] or [1]
    for name in INSTANCES:
        *ratios, proven = map(fmean, zip(*(one_seed(name, seed) for seed in seeds), strict=True))
        table.append([name, *(f"{ratio:.3f}" for ratio in ratios), proven])
    show(["instance", "CP-SAT", "Plus", "Plus at CP-SAT's makespans", "points proven"], table)
