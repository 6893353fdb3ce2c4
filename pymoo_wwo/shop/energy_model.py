"""The energy model that the benchmarks get, and any other shop without energy data."""

import numpy as np

BENCHMARK_SPEEDS = (1.0, 1.3, 1.5, 1.8, 2.0)

ASSUMED_ENERGY = (
    "there is no energy data, so the benchmark model was assumed: speeds 1.0, 1.3, 1.5, "
    "1.8 and 2.0, power = xi * speed^2 and idle power = xi / 4, with xi drawn from 2, 3 and 4 "
    "for each machine"
)


def benchmark_energy(
    n_machines: int, seed: int
) -> tuple[list[tuple[float, ...]], list[list[float]], list[float]]:
    """Speeds, power and idle power for each machine."""
    # RandomState, unlike Generator, is promised to give the same stream in every NumPy release.
    factors = np.random.RandomState(seed).randint(2, 5, size=n_machines).tolist()
    power = [[xi * speed**2 for speed in BENCHMARK_SPEEDS] for xi in factors]
    return [BENCHMARK_SPEEDS] * n_machines, power, [xi / 4 for xi in factors]
