"""Random numbers inside kernels: SplitMix64 (Steele, Lea and Flood, 2014).

A stream is an array whose first entry is the state, seeded from pymoo's generator. Passing that
generator itself to numba costs more than most of the kernels here take.
"""

import numpy as np

from pymoo_wwo.support.compiled import inline

_PADDED_LENGTH = 16  # Streams that shared a cache line would slow each other's threads.


def new_stream(random_state: np.random.Generator | None) -> np.ndarray:
    """A stream seeded from `random_state`, or from the system if there is none."""
    stream = np.zeros(_PADDED_LENGTH, np.uint64)
    stream[0] = np.random.default_rng(random_state).bit_generator.random_raw()
    return stream


@inline
def random_bits(stream: np.ndarray) -> np.uint64:
    """64 random bits."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def below(stream: np.ndarray, stop: int) -> int:
    """A whole number from 0 up to, but not including, `stop`."""
    scaled = (random_bits(stream) >> np.uint64(32)) * np.uint64(stop)
    return int(np.int64(scaled >> np.uint64(32)))


@inline
def uniform(stream: np.ndarray) -> float:
    """A number from 0 up to, but not including, 1."""
    return float(np.int64(random_bits(stream) >> np.uint64(11))) * 2.0**-53


def log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    """In Python: a number from `low` to `high` whose logarithm is uniform."""
    return float(low * (high / low) ** random.random())
