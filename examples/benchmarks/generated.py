"""Seeded shops with any of the features, for tuning and for measuring at scale.

Times are in minutes, and power is in kW.
"""

from dataclasses import replace

import numpy as np

from pymoo_wwo import (
    Changeover,
    DemandCharge,
    Downtime,
    Instance,
    Job,
    Machine,
    Option,
    Series,
    Site,
    Step,
    Switching,
    Units,
)

EVERYTHING = ("changeovers", "setups", "lags", "shifts", "due")
SPEEDS = (0.75, 1.0, 1.3)
DAY = 1440


def workshop(n_operations, features=EVERYTHING, seed=0, n_centres=6, price_days=0, slot=15):
    """Jobs of 4 to 8 steps, on centres of one to three machines. `features` may add switching."""
    rng = np.random.default_rng(seed)
    centres = [
        [_machine(rng, f"C{centre}.{k}", features) for k in range(1 + centre % 3)]
        for centre in range(n_centres)
    ]
    machines = [machine for centre in centres for machine in centre]
    makespan = n_operations * 100 / len(machines) * (1.6 if "shifts" in features else 1)
    jobs = []
    while n_operations:
        length = min(n_operations, rng.integers(4, 9))
        jobs.append(_job(rng, f"J{len(jobs)}", length, centres, features, makespan))
        n_operations -= length
    prices = spot_prices(rng, price_days, slot) if price_days else None
    return Instance.from_parts(jobs, machines, units=Units("min", "kW"), prices=prices)


def with_scaled_due_dates(shop, factor):
    """The shop with each job's time from its release to its due date multiplied by a factor."""
    jobs = [replace(j, due=round(j.release + factor * (j.due - j.release))) for j in shop.jobs]
    return shop.replace(jobs=jobs)


def on_site(shop, days, seed=0, meter=15, cap=0.6):
    """The shop under a roof of solar panels, with a base load, a demand charge and a cap.

    All are in proportion to the machines' power at speed 1, and `cap` is a share of it, or None.
    """
    rng, power = np.random.default_rng(seed), sum(levels[1] for levels in shop.power)
    times = np.arange(days * DAY // meter + 1) * meter
    hours = times[:-1] / 60 % 24
    weather = np.repeat(rng.uniform(0.2, 1, days), DAY // meter)
    solar = 0.7 * power * weather * np.maximum(np.sin((hours - 6) / 12 * np.pi), 0)
    base_load = Series(np.array([0, 7, 17, 24]) * 60, np.array([1, 3, 1]) * power / 25, every=DAY)
    site = Site(
        meter,
        solar=Series(times, solar),
        base_load=base_load,
        feed_in=0.04 / 60,
        surcharge=0.08 / 60,
        demand_charges=[DemandCharge(4, paid=0.2 * power)],
        power_cap=cap and cap * power,
    )
    return shop.replace(site=site)


def spot_prices(rng, days, slot):
    """Dear mornings and evenings, and middays that fall below zero on some days."""
    hours = np.arange(days * DAY // slot) * slot / 60
    sun = np.repeat(rng.uniform(0, 0.16, days), DAY // slot)
    peaks = np.exp(-((hours % 24 - 8) ** 2) / 4) + 1.4 * np.exp(-((hours % 24 - 19) ** 2) / 5)
    price = 0.1 + 0.06 * peaks - sun * np.exp(-((hours % 24 - 13) ** 2) / 8)
    price += rng.normal(0, 0.006, len(hours))
    return Series(np.arange(len(hours) + 1) * slot, price / 60, unit="EUR")


def _machine(rng, name, features):
    power, rules = rng.uniform(4, 20), {}
    if "changeovers" in features:
        pairs = [(a, b) for a in "ABCDE" for b in "ABCDE" if a != b]
        rules["changeovers"] = [Changeover(a, b, rng.integers(10, 40)) for a, b in pairs]
    if "shifts" in features:
        rules["downtime"] = [Downtime(960, DAY, DAY), Downtime(360, 390, DAY)]
        rules["pausable"] = rng.random() < 0.8
    if "switching" in features:
        rules["switching"] = Switching(20, 15 * power, 10, 2 * power)
    levels = [power * (0.2 + 0.8 * speed**2.2) for speed in SPEEDS]
    return Machine(name, SPEEDS, levels, 0.2 * power, **rules)


def _job(rng, name, length, centres, features, makespan):
    family, steps = "ABCDE"[rng.integers(5)], []
    for _ in range(length):
        centre = centres[rng.integers(len(centres))]
        time = rng.integers(15, 90) * len(centre)
        setup = rng.integers(4) * 5 * ("setups" in features)
        options = [Option(m.name, round(time * rng.uniform(0.85, 1.15)), setup) for m in centre]
        lag = rng.choice([0, 10, 60]) * ("lags" in features)
        steps.append(Step(options, family=family, lag=lag))
    if "due" not in features:
        return Job(name, steps)
    release = round(rng.uniform(0, 0.25) * makespan)
    due = release + round(1.2 * 130 * length + rng.uniform(0, 0.8) * makespan)
    return Job(name, steps, release=release, due=due, weight=rng.choice([1, 2, 4]))
