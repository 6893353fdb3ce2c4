"""Seeded shops with people, tools and assemblies, for tuning and for measuring at scale."""

from dataclasses import replace

import numpy as np
from generated import DAY, workshop

from pymoo_wwo import Instance, Job, Link, Machine, Option, Resource, Shift, Step


def at_one_speed(shop):
    """The shop as published sets have it: one speed, and no energy to save."""
    return shop.replace(machines=[Machine(name, [1], [0], 0) for name in shop.machine_names])


def with_operators(shop, count):
    """Every operation also needs one of so many interchangeable people."""

    def attended(step):
        return Step([replace(option, worker="Operators") for option in step.options])

    jobs = [Job(job.name, [*map(attended, job.steps)]) for job in shop.jobs]
    return at_one_speed(shop.replace(jobs=jobs, resources=[Resource("Operators", count)]))


def operator_shop(n_jobs, n_machines, n_operators, seed):
    """A classic job shop with operators."""
    rng = np.random.default_rng(seed)
    routes = [
        list(zip(rng.permutation(n_machines), rng.integers(5, 100, n_machines), strict=True))
        for _ in range(n_jobs)
    ]
    return with_operators(Instance(routes), n_operators)


def worker_shop(n_jobs, n_steps, n_machines, flexibility, seed, n_workers=None, longest=100):
    """A flexible shop whose times depend on the machine, and by a tenth on the worker."""
    rng, n_workers = np.random.default_rng(seed), n_workers or n_machines * 3 // 2

    def step():
        time, options = rng.uniform(0.2, 0.7) * longest, []
        for machine in rng.permutation(n_machines)[: rng.integers(1, flexibility + 1)]:
            own = time * rng.uniform(0.6, 1.4)
            for worker in rng.permutation(n_workers)[: rng.integers(1, n_workers + 1)]:
                duration = round(own * rng.uniform(0.9, 1.1))
                options.append(Option(f"M{machine}", duration, worker=f"W{worker}"))
        return Step(options)

    jobs = [Job(f"J{j}", [step() for _ in range(n_steps)]) for j in range(n_jobs)]
    return at_one_speed(Instance.from_parts(jobs))


def staffed_workshop(
    n_operations, seed=0, n_centres=6, assemblies=True, features=("setups", "lags", "due")
):
    """A `workshop` on two shifts, each with three people for five machines, and with some dies.

    Each person can work at three centres. With `assemblies`, two jobs of three feed the third.
    """
    rng = np.random.default_rng(seed)
    shop = workshop(n_operations, (*features, "shifts"), seed, n_centres)
    people = [
        Resource(
            f"{name} {k}",
            skills=[f"C{(k + i * (k // n_centres + 1)) % n_centres}" for i in range(3)],
            shifts=[Shift(start, start + 480, DAY)],
        )
        for name, start in (("Early", 0), ("Late", 480))
        for k in range(max(shop.n_machines * 3 // 5, n_centres - 2))
    ]
    dies = [Resource(f"Die {k}") for k in range(3)]

    def staffed(step):
        centre = step.options[0].machine.partition(".")[0]
        tools = [dies[rng.integers(3)].name] * (centre == "C1")
        options = [replace(option, worker=centre, tools=tools) for option in step.options]
        return Step(options, family=step.family, lag=step.lag)

    jobs, links = [replace(job, steps=[*map(staffed, job.steps)]) for job in shop.jobs], []
    for j, job in enumerate(jobs):
        if job.due is not None:  # People are scarcer than machines, so all takes longer.
            jobs[j] = replace(job, due=job.release + 2 * (job.due - job.release))
        if assemblies and j % 3 < 2 and (product := j - j % 3 + 2) < len(jobs):
            jobs[j] = replace(job, release=0, due=None)
            links.append(
                Link(job.name, (jobs[product].name, str(j % 3 % len(jobs[product].steps))))
            )
    machines = [replace(machine, pausable=True) for machine in shop.machines]
    return shop.replace(jobs=jobs, machines=machines, links=links, resources=people + dies)


def deteriorating_shop(n_jobs, seed):
    """Jobs for one machine, and their least makespan: that of rising duration over rate."""
    rng = np.random.default_rng(seed)
    times, rates = rng.integers(5, 100, n_jobs), rng.uniform(0.01, 0.2, n_jobs)
    options = (Option("M", time, deterioration=b) for time, b in zip(times, rates, strict=True))
    jobs, end = [Job(f"J{j}", Step(option)) for j, option in enumerate(options)], 0.0
    for j in np.argsort(times / rates):
        end += times[j] + rates[j] * end
    return Instance.from_parts(jobs, [Machine("M", [1], [1], 0)]), end
