"""A plain annealer to measure against: random changes to a vector, each decoded in full."""

import time

import numpy as np
from numba import njit

from pymoo_wwo.operators import DispatchSampling
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots

#: The first and the last temperature, in the energy of an average operation.
TEMPERATURES = 3.0, 0.05
#: The first penalty for passing the cap, in the shop's mean power, and its range. It rises while
#: the schedule is beyond the cap, and falls otherwise.
PENALTY, PENALTIES, ADAPTATION = 0.1, (0.005, 2.0), 1.003


def least_energy(problem, cap, seconds, seed):
    """The least energy that one cooling finds within a cap on the second objective."""
    decoder, random = decoder_of(problem), np.random.default_rng(seed)
    X = DispatchSampling()._do(problem, 1, random_state=random)
    shop = decoder.plant, decoder.tables.n_levels, new_slots(decoder.plant)
    energy, makespan = decoder.evaluate(X)[0, 0], decoder.timetable(X[0]).end.max()
    hot, cold = np.multiply(TEMPERATURES, energy / len(decoder.tables.job))
    power, penalty = energy / makespan, PENALTY
    best = _anneal(*shop, X, cap, 1.0, 1.0, 0, random)  # This only compiles.
    began = time.process_time()
    while (share := (time.process_time() - began) / seconds) < 1:
        temperature, is_late = hot * (cold / hot) ** share, decoder.evaluate(X)[0, 1] > cap
        penalty = float(np.clip(penalty * ADAPTATION ** (1 if is_late else -1), *PENALTIES))
        in_start_order = np.argsort(decoder.timetable(X[0]).start, kind="stable")
        X[0, len(in_start_order) :] = decoder.tables.job[in_start_order]
        best = min(best, _anneal(*shop, X, cap, temperature, penalty * power, 500, random))
    return best


@njit
def _anneal(plant, n_modes, slots, X, cap, temperature, penalty, n_moves, random):
    n, best, (energy, second) = len(n_modes), np.inf, evaluate(plant, X, slots)[0]
    cost = energy + penalty * max(second - cap, 0)
    for _ in range(n_moves):
        trial, i, kind = X.copy(), int(random.random() * n), random.random()
        distance = int((n / 2) ** random.random()) + 1
        sequence = trial[0, n:] if random.random() < 0.5 else trial[0, n:][::-1]
        if kind < 0.4:
            trial[0, i] = int(random.random() * n_modes[i])
        elif kind < 0.75:
            _put_off(sequence, i, distance)
        else:  # A whole job moves.
            job = sequence[i]
            for position in range(n - 1, -1, -1):
                if sequence[position] == job:
                    _put_off(sequence, position, distance)
        energy, second = evaluate(plant, trial, slots)[0]
        new = energy + penalty * max(second - cap, 0)
        if new < cost + temperature * random.exponential():
            X[:], cost = trial, new
            best = min(best, energy) if second <= cap else best
    return best


@njit
def _put_off(sequence, position, distance):
    for i in range(position, min(position + distance, len(sequence) - 1)):
        sequence[i], sequence[i + 1] = sequence[i + 1], sequence[i]
