"""How many operations a new plan changes, with the default ``--min-gain`` and with 0.

    python replanning.py [--kinds flexible people] [--seeds 1 2] [--time 5] [--size 120]

Each generated shop is planned for the time. When a fifth of its operations have begun, it is
planned again: with nothing changed, with a rush order, and with its busiest machine broken down.
Both choices are made from the same solve, and are validated.
"""

import argparse
from dataclasses import replace
from itertools import product

import numpy as np
from common import show_row
from generated import on_site, with_scaled_due_dates, workshop
from generated_staff import staffed_workshop

from pymoo_wwo import Downtime, Instance, solve
from pymoo_wwo.io import keep_schedule


def job_shop(size, seed):
    rng, n_machines = np.random.default_rng(seed), 8
    routes = [
        list(zip(rng.permutation(n_machines), rng.integers(1, 100, n_machines), strict=True))
        for _ in range(size // n_machines)
    ]
    return Instance(routes)


def flexible(size, seed):
    return with_scaled_due_dates(workshop(size, seed=seed), 0.7)


def prices(size, seed):
    return workshop(size, ("setups", "shifts"), seed, price_days=7)


def site(size, seed):
    return on_site(workshop(size, ("setups",), seed, price_days=7), 7, seed, cap=0.7)


#: By kind: the shop, its objectives, and the rule that picks. None is a deadline.
KINDS = {
    "job-shop": (job_shop, ("energy", "makespan"), "knee"),
    "flexible": (flexible, ("energy", "tardiness"), "fastest"),
    "people": (staffed_workshop, ("energy", "tardiness"), "knee"),
    "prices": (prices, ("cost", "makespan"), None),
    "site": (site, ("cost", "makespan"), None),
}
ROOM = 1.25  # The deadline is so many times the first front's least makespan.


def nothing(shop, plan, now):
    return shop


def rush_order(shop, plan, now):
    """A copy of the first job that is released now, and due in twice the time of its work."""
    job = replace(shop.jobs[0], name="rush", release=now)
    if job.due is not None:
        work = sum(step.options[0].duration for step in job.steps)
        job = replace(job, due=now + 2 * work, weight=8)
    return shop.replace(jobs=[*shop.jobs, job])


def breakdown(shop, plan, now):
    """The machine with the most work left stops for an eighth of the time that is left."""
    load = np.zeros(shop.n_machines)
    for operation in plan.operations:
        load[operation.machine] += (operation.end - operation.start) * (operation.start >= now)
    machines, busiest = list(shop.machines), load.argmax()
    begun = [o.end for o in plan.operations if o.machine == busiest and o.start < now]
    start = max([now, *begun])
    stop = Downtime(start, start + (plan.makespan - now) / 8)
    machines[busiest] = replace(machines[busiest], downtime=[*machines[busiest].downtime, stop])
    return shop.replace(machines=machines)


EVENTS = nothing, rush_order, breakdown


def first_plan(kind, size, seed, **limit):
    """The shop, the keywords that pick its plans, its plan, and the time of planning again."""
    make, objectives, rule = KINDS[kind]
    shop = make(size, seed)
    front = solve(shop, objectives=objectives, seed=seed, **limit)
    wish = {"rule": rule} if rule else {"deadline": ROOM * front.F[0, 1]}
    plan = front.pick(**wish)
    return shop, wish, plan, np.quantile([o.start for o in plan.operations], 0.2) + 0.5


def planned_again(shop, wish, plan, now, **settings):
    """The new plan if changes are free, and if they are not."""
    aim = {"deadline": wish.get("deadline"), "pick": wish.get("rule")}
    front = solve(keep_schedule(shop, plan, now), objectives=plan.objectives, **aim, **settings)
    for new in (plans := [front.pick(**wish, min_gain=0), front.pick(**wish)]):
        new.validate()
    return plans


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2])
    parser.add_argument("--time", type=float, default=5)
    parser.add_argument("--size", type=int, default=120)
    options = parser.parse_args()
    header = "Shop", "Seed", "Event", "Open", "Changes at 0", "Changes at 2%"
    show_row(*header, "First objective, %", "Second objective, %", is_header=True)
    totals = {event: np.zeros(2, int) for event in EVENTS}
    for kind, seed in product(options.kinds, options.seeds):
        shop, wish, plan, now = first_plan(kind, options.size, seed, time=options.time)
        n_open = sum(operation.start >= now for operation in plan.operations)
        for event in EVENTS:
            changed = event(shop, plan, now)
            free, calm = planned_again(changed, wish, plan, now, time=options.time, seed=seed)
            counts = len(free.changes()), len(calm.changes())
            totals[event] += counts
            pairs = zip(calm.values, free.values, strict=True)
            worse = (
                f"{100 * (a - b) / abs(b):+.1f}" if b else f"{a:g} against 0" for a, b in pairs
            )
            show_row(kind, seed, event.__name__.replace("_", " "), n_open, *counts, *worse)
    for event, counts in totals.items():
        show_row("All", "", event.__name__.replace("_", " "), "", *counts, "", "")


if __name__ == "__main__":
    main()
