"""MODWWOPlus on two threads against one, in other units, and on 10,000 operations."""

import json
import sys
from concurrent.futures import ProcessPoolExecutor
from statistics import fmean, median

from common import (
    BEST_KNOWN,
    SEEDS,
    benchmark,
    hypervolume_ratio,
    in_new_process,
    peak_megabytes,
    random_shop,
    show,
)
from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, Instance, MODWWOPlus, nsga2
from pymoo_wwo.study import coverage


def moves_per_second(name, threads, seed):
    result = minimize(benchmark(name), MODWWOPlus(threads=threads), ("n_gen", 60), seed=seed)
    return result.algorithm.n_moves / result.exec_time


def threads():
    """Two separate one-thread processes show how much the machine's second core can give."""
    rows = []
    with ProcessPoolExecutor(2) as pool:
        for name in ("la16", "la27", "la38"):
            rates = []
            for seed in SEEDS * 3:  # A single ratio is as noisy as the machine.
                one, two = (moves_per_second(name, count, seed) for count in (1, 2))
                apart = sum(pool.map(moves_per_second, [name] * 2, [1] * 2, [seed] * 2))
                rates.append((one / 1e6, two / one, apart / one))
            rows.append([name, *map(median, zip(*rates, strict=True))])
    show(["instance", "million moves/s, 1 thread", "2 threads, ratio", "2 processes, ratio"], rows)


def units():
    shop, rows = benchmark("la24").instance, []
    for time, power in ((1, 1), (1000, 1), (1, 1000)):
        scaled = Instance(
            [[(machine, base * time) for machine, base in route] for route in shop.routes],
            shop.speeds,
            [[value * power for value in row] for row in shop.power],
            [value * power for value in shop.idle_power],
        )
        runs = (
            minimize(EnergyJobShop(scaled), MODWWOPlus(), ("n_gen", 100), seed=s) for s in SEEDS
        )
        ratios = [hypervolume_ratio(r.F / [time * power, time], BEST_KNOWN["la24"]) for r in runs]
        rows.append([time, power, f"{fmean(ratios):.4f}"])
    show(["times x", "powers x", "hypervolume ratio, la24"], rows)


def large():
    rows = []
    for seed, size in zip(SEEDS, ((100, 100), (250, 40), (500, 20)), strict=True):
        F, seconds, megabytes = in_new_process(__file__, *size, seed)
        rival = minimize(random_shop(*size), nsga2(), ("time", 30), seed=seed).F
        ends = F[0][1] / rival[:, 1].min(), F[-1][0] / rival[:, 0].min()
        rows.append(["{} x {}".format(*size), seconds, megabytes, coverage(F, rival), *ends])
    header = ["share of NSGA-II's front dominated", "least makespan, ratio", "least energy, ratio"]
    show(["shop", "s", "peak MB", *header], rows)


def measure_large(n_jobs, n_machines, seed):
    result = minimize(random_shop(n_jobs, n_machines), MODWWOPlus(), ("time", 30), seed=seed)
    print(json.dumps([result.F.tolist(), result.exec_time, peak_megabytes()]))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        measure_large(*map(int, sys.argv[1:]))
    else:
        threads()
        units()
        large()
