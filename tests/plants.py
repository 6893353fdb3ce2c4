"""Seeded random shops that mix all features, and a slow, plain reference for their decoder.

All times are multiples of a quarter, so the reference can walk along the clock step by step.
"""

from dataclasses import replace

import numpy as np

from pymoo_wwo import (
    Changeover,
    Downtime,
    EnergyJobShop,
    Instance,
    Job,
    Kept,
    Machine,
    Option,
    Placement,
    Series,
    Step,
    Switching,
)
from tests.staffed_shops import random_links

FEATURES = (
    *("alternatives", "setups", "changeovers", "lags", "downtime", "due"),
    *("switching", "prices", "carbon", "kept"),
)
STEP = 0.25


def random_plant(seed, features=None, jobs=5, length=4, machines=3, levels=3, shortest=0):
    """A shop with the named features, or with a random half of `FEATURES`. It may have "links"."""
    rng = np.random.default_rng(seed)
    has = set(features if features is not None else (f for f in FEATURES if rng.random() < 0.55))
    park = [_machine(rng, f"M{k}", has, levels) for k in range(rng.integers(1, machines + 1))]
    orders = [
        _job(rng, f"J{j}", has, park, length, shortest) for j in range(rng.integers(2, jobs + 1))
    ]
    series = {name: _series(rng) for name in ("prices", "carbon") if name in has}
    links = random_links(rng, orders) if "links" in has else ()
    shop = Instance.from_parts(orders, park, name=f"plant{seed}", links=links, **series)
    return _replanned(rng, shop) if "kept" in has else shop


def random_problem(seed, features=None, **sizes):
    """A random plant under any idle rule and objectives that it has the data for."""
    shop, rng = random_plant(seed, features, **sizes), np.random.default_rng([seed, 1])
    first = ["energy", *["cost"] * 2 * bool(shop.prices), *["carbon"] * bool(shop.carbon)]
    second = ["makespan", *["tardiness"] * ("due dates" in shop.features)]
    idle = ("from_start", "between_operations")[rng.integers(2)]
    objectives = first[rng.integers(len(first))], second[rng.integers(len(second))]
    return EnergyJobShop(shop, idle, objectives=objectives, waiting=(None, True)[seed % 4 == 0])


def random_genes(problem, rng):
    """A vector whose waits, if it has any, are whole times."""
    shop = problem.instance
    modes = [rng.integers(len(shop.modes(*place))) for place in shop.places()]
    sequence = rng.permutation(problem._decoder.tables.job)
    size = len(modes) * problem.waiting
    waits = rng.integers(0, 12, size) * rng.integers(0, 2, size) * ticks_of(problem)
    return np.array([*modes, *sequence, *waits], int)


def ticks_of(problem):
    return round(problem._decoder.plant.ticks) if problem.waiting else 0


def _machine(rng, name, has, levels):
    speeds = rng.permutation([0.5, 1, 2, 4])[: rng.integers(1, levels + 1)]
    speeds = speeds if speeds.max() >= 1 else [*speeds, 1]
    rules = {}
    if "changeovers" in has and rng.random() < 0.7:
        pairs = [(a, b) for a in "ABC" for b in "ABC" if rng.random() < 0.6]
        rules["changeovers"] = [Changeover(a, b, rng.integers(7) / 2) for a, b in pairs]
    if "downtime" in has and rng.random() < 0.8:
        start, once = rng.integers(-2, 9), rng.integers(0, 20)
        kinds = Downtime(start, start + 2, 8), Downtime(once, once + 3.5), Downtime(20, 24, 24)
        rules["downtime"] = [kind for kind in kinds if rng.random() < 0.6]
        rules["pausable"] = rng.random() < 0.5
    if "switching" in has and rng.random() < 0.7:
        rules["switching"] = Switching(*(rng.integers(0, 4, 4) / 2))
    power = np.square(speeds) + rng.integers(0, 3, len(speeds))
    return Machine(name, speeds, power, rng.integers(0, 4) / 2, **rules)


def _job(rng, name, has, park, length, shortest):
    def some(feature):
        return rng.integers(0, 4) / 2 if feature in has else 0

    def step():
        count = rng.integers(1, 4) if "alternatives" in has else 1
        hosts = rng.permutation(len(park))[:count]
        options = [Option(park[k].name, rng.integers(shortest, 5), some("setups")) for k in hosts]
        return Step(options, family=(*"ABC", None)[rng.integers(4)], lag=some("lags"))

    steps = [step() for _ in range(rng.integers(1, length + 1))]
    due = rng.integers(-1, 15) if "due" in has and (name == "J0" or rng.random() < 0.8) else None
    release = rng.integers(0, 6) * rng.integers(2)
    return Job(name, steps, release=release, due=due, weight=rng.integers(1, 4))


def _series(rng):
    times = np.cumsum([-rng.integers(2), *rng.integers(2, 9, rng.integers(2, 12)) / 2])
    every = (None, times[-1] - times[0], times[-1] - times[1])[rng.integers(3)]
    return Series(times, rng.integers(-2, 10, len(times) - 1) / 4, every=every)


def _replanned(rng, shop):
    """The shop part of the way through a random plan, with a rush order."""
    problem = EnergyJobShop(shop, waiting=False)
    old = problem.decode(random_genes(problem, rng)).operations
    placements = [
        Placement(shop.job_names[j], i, shop.machine_names[o.machine], o.level, o.start)
        for (j, i), o in zip(shop.places(), old, strict=True)
    ]
    rush = replace(shop.jobs[0], name="Rush")
    return shop.replace(jobs=[*shop.jobs, rush], kept=Kept(rng.integers(0, 9), placements))
