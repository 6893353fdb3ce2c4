"""Seeded sites for the shops of `staffed_shops`, and vectors for any problem."""

import numpy as np

from pymoo_wwo import DemandCharge, Instance, Job, Machine, Option, Series, Shift, Site, Step
from pymoo_wwo.problem import tables_of
from tests.staffed_shops import ALL, mixed_shop

#: Each of these two mixes compiles one decoder.
UNSTAFFED = ("downtime", "changeovers", "switching", "prices")
STAFFED = ALL


def shop_on_site(seed, features=UNSTAFFED, cap=None, **size):
    """Prices may be negative, and export may earn more than import costs."""
    rng = np.random.default_rng([seed, 18])

    def series(low, high):
        times = np.append(-rng.integers(2), np.cumsum(rng.integers(1, 9, 6)) * rng.choice([1, 0.7]))
        every = rng.choice([None, 3.0, 4.0])
        return Series(times, rng.integers(low, high, 6), every=every)

    def perhaps(low, high):
        return [None, series(low, high), series(low, high), high - 1][rng.integers(4)]

    charges = [
        DemandCharge(2, rng.integers(12)),
        DemandCharge(3, hours=[Shift(6, 10, 12), Shift(1, 3)]),
    ]
    site = Site(
        rng.choice([0.5, 1, 2.5, 4]),
        offset=rng.choice([0, 0.25]),
        solar=perhaps(0, 9),
        base_load=perhaps(0, 4),
        feed_in=perhaps(-1, 7),
        surcharge=perhaps(0, 3),
        demand_charges=[charge for charge in charges if rng.random() < 0.5],
        power_cap=None if cap is None else [cap, series(cap, cap + 5)][rng.integers(2)],
    )
    return mixed_shop(seed, features, **size).replace(site=site, carbon=series(0, 5))


def one_step_jobs(site, *jobs, idle=0):
    """Each job is a duration and a power, and has a machine to itself."""
    machines = [Machine(f"M{k}", [1], [power], idle) for k, (_, power) in enumerate(jobs)]
    steps = [Step([Option(f"M{k}", duration)]) for k, (duration, _) in enumerate(jobs)]
    return Instance.from_parts(
        [Job(f"J{k}", [s]) for k, s in enumerate(steps)], machines, site=site
    )


def random_vectors(problem, count, rng, waiting=0.3, latest=40):
    """So many of the operations wait, half of them for a whole time."""
    shop, n = tables_of(problem), problem.instance.n_operations
    X = np.zeros((count, problem.n_var), np.int32)
    X[:, :n] = rng.integers(shop.n_levels, size=(count, n))
    X[:, n : 2 * n] = rng.permuted(np.tile(shop.job, (count, 1)), axis=1)
    if problem.waiting:
        times = rng.uniform(0, latest, (count, n))
        times = np.where(rng.random((count, n)) < 0.5, times.round(), times)
        ticks = times * problem._decoder.plant.ticks
        X[:, 2 * n : 3 * n] = ticks * (rng.random((count, n)) < waiting)
    return X
