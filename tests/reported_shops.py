"""Seeded mixed shops part of the way through a plan, with reports, pins and a freeze."""

import csv
import warnings
from dataclasses import replace

import numpy as np

from pymoo_wwo import EnergyJobShop, Site
from pymoo_wwo.io import keep_schedule, save_schedule
from tests.plants import random_genes
from tests.staffed_shops import ALL, PEOPLE, mixed_shop

PARTS = ("reports", "vanished", "freeze", "pins")


def any_shop(seed):
    """One in two has people, and one in four a site."""
    rng = np.random.default_rng(seed)
    features = [name for name in ALL if rng.random() < 0.6 and (seed % 2 or name not in PEOPLE)]
    shop = mixed_shop(seed, features, n_jobs=5)
    return shop.replace(site=Site(2, base_load=1, surcharge=1)) if seed % 8 < 2 else shop


def problem_of(shop, seed):
    """With objectives that vary by seed."""
    first = "cost" if shop.prices and seed % 3 else "energy"
    return EnergyJobShop(shop, objectives=(first, "tardiness" if seed % 5 < 2 else "makespan"))


def any_plan(problem, seed):
    rng = np.random.default_rng(seed)
    genes = random_genes(problem, rng)
    return problem.decode(np.append(genes, rng.integers(9, size=problem.n_var - len(genes))))


def replanned(seed, folder, parts=PARTS):
    """The old plan, its rows as they were filled in, and the shop that they give."""
    rng, shop = np.random.default_rng(seed), any_shop(seed)
    plan = any_plan(problem_of(shop, seed), seed)
    now = float(np.quantile([o.start for o in plan.operations], rng.uniform(0.1, 0.6))) + 0.25
    save_schedule(plan, path := folder / f"plan{seed}.csv")
    with path.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    for row, operation in zip(rows, plan.operations, strict=True):
        row |= dict.fromkeys(("actual start", "actual end", "status", "remaining", "pinned"), "")
        if "reports" in parts and operation.start < now + 4 and rng.random() < 0.4:
            row |= _report(rng, operation, now)
        elif "pins" in parts and operation.start > now and rng.random() < 0.2:
            row["pinned"] = "yes"
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    if "vanished" in parts and not shop.links:
        shop = _without_finished_work(shop, plan, now)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        freeze = rng.integers(12) if "freeze" in parts else None
        return plan, rows, keep_schedule(shop, path, now, freeze=freeze)


def _report(rng, operation, now):
    start = float(np.clip(operation.start + rng.integers(-4, 5), 0, now))
    reports = [
        {"actual start": start, "actual end": min(start + rng.integers(9), now)},
        {"actual start": start},
        {"actual start": start, "remaining": rng.integers(1, 5)},
        {"status": "done"},
        {"status": "setting up" if operation.end > now + 4 else "running"},
        {"remaining": "50%"},
    ]
    return reports[rng.integers(len(reports))]


def _without_finished_work(shop, plan, now):
    ends = iter(operation.end for operation in plan.operations)
    jobs = []
    for job in shop.jobs:
        steps = [replace(step, name=str(i)) for i, step in enumerate(job.steps) if next(ends) > now]
        jobs += [replace(job, steps=steps)] if steps else []
    return shop.replace(jobs=jobs)
