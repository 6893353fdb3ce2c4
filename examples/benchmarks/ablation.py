"""What each part of MODWWOPlus is worth: every variant gets 2 s on all cores."""

import time
from statistics import fmean
from unittest.mock import patch

import numpy as np
from common import BEST_KNOWN, benchmark, hypervolume_ratio, show
from pymoo.optimize import minimize

from pymoo_wwo import Front, MODWWOPlus, nsga2
from pymoo_wwo.operators import DispatchSampling, GraphSearch
from pymoo_wwo.search.controller.fast_end import FastEnd
from pymoo_wwo.search.controller.wave import Wave

SECONDS, SEEDS = 2, (1, 2)
INSTANCES = ("la16", "la24", "la27", "la38", "la40")


def from_its_own_schedule(wave, x, *rest, begin=Wave.begin):
    begin(wave, wave.x, *rest)


def patched(owner, method, replacement):
    def run(problem, seed):
        with patch.object(owner, method, replacement):
            return through_pymoo(MODWWOPlus())(problem, seed)

    return run


def search_alone(problem, seed):
    """The repair, over and over on one population that spans all levels; the best is kept."""
    random, search = np.random.default_rng(seed), GraphSearch(rounds=500, threads=None)
    X = DispatchSampling()(problem, 50, random_state=random).get("X")
    X[:, : problem.n_var // 2] = np.arange(50)[:, None] % 5
    front, end = Front(problem, X), time.time() + SECONDS
    while time.time() < end:
        X = search._do(problem, X, random_state=random)
        front = Front(problem, np.vstack([front.X, X]))
    return front.F


def through_pymoo(algorithm):
    return lambda problem, seed: minimize(problem, algorithm, ("time", SECONDS), seed=seed).F


VARIANTS = {
    "MODWWOPlus": through_pymoo(MODWWOPlus()),
    "without refraction": patched(Wave, "begin", from_its_own_schedule),
    "without tabu search": patched(FastEnd, "tasks", lambda *_: []),
    "NSGA-II with GraphSearch": through_pymoo(
        nsga2(pop_size=100, repair=GraphSearch(threads=None))
    ),
    "GraphSearch alone": search_alone,
}

if __name__ == "__main__":
    ratios = {variant: {name: [] for name in INSTANCES} for variant in VARIANTS}
    for name in INSTANCES:
        for seed in SEEDS:  # The variants take turns, so that the machine's noise hits all alike.
            for variant, run in VARIANTS.items():
                F = run(benchmark(name), seed)
                ratios[variant][name].append(hypervolume_ratio(F, BEST_KNOWN[name]))
    means = {variant: [fmean(r) for r in found.values()] for variant, found in ratios.items()}
    rows = [[variant, *(f"{v:.3f}" for v in (*m, fmean(m)))] for variant, m in means.items()]
    show(["variant", *INSTANCES, "mean"], rows)
