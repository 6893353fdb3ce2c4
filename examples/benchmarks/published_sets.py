"""Reads three sets of shops by Ham and by Park and Ham, with the rules of their READMEs.

The files are OPL data from github.com/hamcruise: JSP_VariableSpeed, JSPTOU and FJSP-TOU. They state
no licence, so they are not part of this project.
"""

import re
from collections import defaultdict

import numpy as np

from pymoo_wwo import Downtime, Instance, Job, Machine, Option, Series, Step

#: By hour of the day, from the authors' models.
PRICES = np.array(
    [
        "26",
        "26",
        "27",
        "26",
        "26",
        "29",
        "36",
        "46",
        "44",
        "39",
        "53",
        "47",
        "42",
        "42",
        "40",
        "39",
        "48",
        "67",
        "78",
        "80",
        "81",
        "73",
        "63",
        "48",
    ],
    float,
)
TARIFF = Series(np.arange(25), PRICES, every=24)


def price_until(times):
    """What a power of 1 costs from time 0 up to each time."""
    days, hours = np.divmod(times, 24)
    return days * PRICES.sum() + np.interp(hours, np.arange(25), np.append(0, PRICES.cumsum()))


def opl_data(path):
    """The numbers of each name in a file, in one flat array."""
    text = re.sub(r"//.*", "", path.read_text(errors="replace"))
    pairs = re.findall(r"(\w+)\s*=([^;]*);", text)
    return {name: np.array(re.findall(r"[\d.]+", value), float) for name, value in pairs}


def option(machine, *durations_and_powers):
    table = [(duration, duration * power) for duration, power in durations_and_powers]
    return Option(str(int(machine)), table[0][0], measured=table)


def speeds_shop(path, makespan):
    """Each job is due at its own deadline or at the makespan, whichever is earlier."""
    data, routes = opl_data(path), defaultdict(lambda: defaultdict(list))
    for job, position, machine, duration, _, _, power, _ in data["Ops"].reshape(-1, 8):
        routes[int(job)][position, machine].append((duration, power))
    jobs = [
        Job(
            job,
            [Step(option(machine, *levels)) for (_, machine), levels in sorted(route.items())],
            due=min(data["due"][job - 1], makespan),
        )
        for job, route in routes.items()
    ]
    machines = [Machine(str(k + 1), idle_power=0) for k in range(int(data["nm"][0]))]
    return Instance.from_parts(jobs, machines)


def prices_shop(path):
    """The shop with each power less its machine's idle power, and the power that is left out."""
    data, routes = opl_data(path), defaultdict(list)
    idle = data["pidle"]
    for job, _, machine, duration, _, _, power in sorted(data["Ops"].reshape(-1, 7).tolist()):
        routes[int(job)].append(Step(option(machine, (duration, power - idle[int(machine) - 1]))))
    jobs = [Job(job, steps) for job, steps in routes.items()]
    machines = [Machine(str(k + 1), idle_power=0) for k in range(len(idle))]
    return Instance.from_parts(jobs, machines, prices=TARIFF), 5 + idle.sum()


def flexible_prices_shop(path, downtimes):
    """As `prices_shop`. Powers are a tenth of the authors', as their costs are."""
    data = opl_data(path)
    shape = [int(data[name][0]) for name in ("nbMchs", "nbJobs", "nbProcess")]
    eligible, time, power = (data[name].reshape(shape) for name in ("x", "ptime", "power1"))
    time = time if path.name.startswith("Behnke") else np.floor(time / 10 + 0.5)
    idle = data["pidle"] / 10

    def step(j, i):
        hosts = np.flatnonzero(eligible[:, j, i])
        return Step([option(k, (time[k, j, i], power[k, j, i] - idle[k])) for k in hosts])

    jobs = [Job(j, [step(j, i) for i in range(shape[2])]) for j in range(shape[1])]
    machines = [
        Machine(str(k), idle_power=0, downtime=[Downtime(*map(int, w.split("-")))], pausable=False)
        for k, w in enumerate(downtimes.split())
    ]
    return Instance.from_parts(jobs, machines, prices=TARIFF), 1 + idle.sum()
