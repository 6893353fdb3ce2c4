"""MODWWOPlus on two threads against one, and in other units."""

from concurrent.futures import ProcessPoolExecutor
from statistics import fmean, median

from common import (
    BEST_KNOWN,
    SEEDS,
    benchmark,
    hypervolume_ratio,
    show,
)
from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, Instance, MODWWOPlus


def moves_per_second(name, threads, seed):
    result = minimize(benchmark(name), MODWWOPlus(threads=threads), ("n_gen", 20), seed=seed)
    return result.algorithm.n_moves / result.exec_time


def threads():
    """Two separate one-thread processes show how much the machine's second core can give."""
    rows = []
    with ProcessPoolExecutor(2) as pool:
        for name in ("la27",):
            rates = []
            for seed in SEEDS:  # A single ratio is as noisy as the machine.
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
        runs = (minimize(EnergyJobShop(scaled), MODWWOPlus(), ("n_gen", 20), seed=s) for s in SEEDS)
        ratios = [hypervolume_ratio(r.F / [time * power, time], BEST_KNOWN["la24"]) for r in runs]
        rows.append([time, power, f"{fmean(ratios):.4f}"])
    show(["times x", "powers x", "hypervolume ratio, la24"], rows)


if __name__ == "__main__":
    threads()
    units()
