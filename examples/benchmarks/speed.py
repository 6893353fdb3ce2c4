"""MODWWO's speed against NSGA-II, the cost of an evaluation, memory, and start-up times."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from common import SEEDS, benchmark, in_new_process, peak_megabytes, random_shop, show
from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, nsga2
from pymoo_wwo.operators import DispatchSampling

WORKSHOP = Path(__file__).resolve().parents[1] / "workshop"
STARTS = {
    "la01, MODWWO": ["la01", "--algorithm", "modwwo"],
    "la01": ["la01"],
    "the example workshop": [WORKSHOP, "--objectives", "energy", "tardiness"],
    "the same with prices": [WORKSHOP],
    "with people and an assembly": [WORKSHOP / "staffed"],
    "on a site": [WORKSHOP / "site"],
}


def against_nsga2():
    rows = []
    for seed in SEEDS:
        ours, theirs = (
            minimize(benchmark("la27"), algorithm, ("n_gen", 1500), seed=seed).exec_time
            for algorithm in (MODWWO(), nsga2(pop_size=200, eliminate_duplicates=False))
        )
        rows.append([seed, ours, theirs, theirs / ours])
    show(["seed", "MODWWO, s", "NSGA-II, s", "ratio"], rows)


def seconds_of(function, *arguments, **options):
    start = time.perf_counter()
    function(*arguments, **options)
    return time.perf_counter() - start


def evaluation_cost():
    rows = []
    for size in ((10, 5), (20, 10), (50, 20), (100, 20), (100, 100), (500, 20)):
        problem = random_shop(*size)
        X = DispatchSampling()(problem, 200, random_state=np.random.default_rng(0)).get("X")
        each = median(seconds_of(problem.evaluate, X) for _ in range(7)) / len(X)
        n = problem.instance.n_operations
        rows.append(["{} x {}".format(*size), n, each * 1e6, each * 1e9 / n])
    show(["shop", "operations", "µs per evaluation", "ns per operation"], rows)


def memory():
    show(["MODWWO on", "peak MB"], [[n, in_new_process(__file__, n)] for n in ("la27", "100x100")])


def measure_memory(name):
    problem, generations = (
        (benchmark(name), 1500) if name == "la27" else (random_shop(100, 100), 100)
    )
    minimize(problem, MODWWO(), ("n_gen", generations), seed=1)
    print(json.dumps(peak_megabytes()))


def seconds_to_end(arguments, cache):
    """From the start of a command of two generations to its last file."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "pymoo_wwo", "solve", "--generations", "2"]
        command += [*arguments, "--out", out]
        env = {**os.environ, "NUMBA_CACHE_DIR": cache}
        return seconds_of(subprocess.run, command, env=env, capture_output=True, check=True)


def start_up():
    rows = []
    for label, arguments in STARTS.items():
        with tempfile.TemporaryDirectory() as cache:
            first, *later = (seconds_to_end(arguments, cache) for _ in range(4))
        rows.append([label, first, median(later)])
    show(["shop", "first run, s", "later runs, s"], rows)
    command = [sys.executable, "-m", "pymoo_wwo", "--help"]
    print(f"--help: {seconds_of(subprocess.run, command, capture_output=True):.2f} s")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        measure_memory(sys.argv[1])
    else:
        against_nsga2()
        evaluation_cost()
        memory()
        start_up()
