"""A plain annealer to measure against: random changes to a vector, each decoded in full."""

import time

import numpy as np
from numba import njit

from pymoo_wwo.operators import DispatchSampling
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots

#: The first and the last temperature, in the energy of an average operation.
TEMPERATURES = 0.3, 0.005
#: The first and the last penalty for the second objective, in the mean power of the whole shop.
PENALTIES = 0.02, 0.3


def least_energy(problem, cap, seconds, seed):
    """The least energy that one cooling finds within a cap on the second objective."""
    decoder, random = decoder_of(problem), np.random.default_rng(seed)
    X = DispatchSampling()._do(problem, 1, random_state=random)
    shop = decoder.plant, decoder.tables.n_levels, new_slots(decoder.plant)
    energy, makespan = decoder.evaluate(X)[0, 0], decoder.timetable(X[0]).end.max()
    scales = energy / len(decoder.tables.job), energy / makespan
    best = _anneal(*shop, X, cap, 1.0, 1.0, 0, random)  # This only compiles.
    began = time.process_time()
    while (share := (time.process_time() - began) / seconds) < 1:
        temperature, penalty = (
            scale * first * (last / first) ** share
            for scale, (first, last) in zip(scales, (TEMPERATURES, PENALTIES), strict=True)
        )
        best = min(best, _anneal(*shop, X, cap, temperature, penalty, 2000, random))
    return best


@njit
def _anneal(plant, n_modes, slots, X, cap, temperature, penalty, n_moves, random):
    n, best, cost = len(n_modes), np.inf, np.inf
    for _ in range(n_moves):
        trial, i = X.copy(), int(random.random() * n)
        if random.random() < 0.4:
            trial[0, i] = int(random.random() * n_modes[i])
        else:  # An entry of the sequence moves, most often not far.
            step = 1 if random.random() < 0.5 else -1
            for _ in range(int((n / 2) ** random.random()) + 1):
                if 0 <= i + step < n:
                    a, b, i = n + i, n + i + step, i + step
                    trial[0, a], trial[0, b] = trial[0, b], trial[0, a]
        energy, second = evaluate(plant, trial, slots)[0]
        new = energy + penalty * max(second - cap, 0)
        if new < cost + temperature * random.exponential():
            X[:], cost = trial, new
            best = min(best, energy) if second <= cap else best
    return best
