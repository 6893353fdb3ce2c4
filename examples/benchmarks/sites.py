"""MODWWOPlus on sites with solar power, demand charges and a cap. It takes about six minutes.

    python sites.py SITES POWER_CAP [--only targets caps sizes year] [--seed 1]

SITES has a folder for each site, with its tables, ``flags.txt`` and ``targets.csv``. POWER_CAP has
instances of Módos, Kalodkin, Šůcha and Hanzálek, with ``index.tsv``. Their starts are whole
numbers and ours need not be, so a makespan may lie below a proven optimum. Each schedule that a
figure comes from is validated.
"""

import argparse
import json
import sys
import time
from pathlib import Path
from statistics import fmean

import numpy as np
from common import in_new_process, peak_megabytes, show
from generated import on_site, workshop
from pymoo.optimize import minimize
from real_shops import above, rows_of, value

from pymoo_wwo import (
    EnergyJobShop,
    Front,
    Instance,
    Job,
    MODWWOPlus,
    Option,
    Site,
    Step,
    load_instance,
)
from pymoo_wwo.operators import DispatchSampling

BILL = "cost", "makespan"
SECONDS = {"targets": 30, "caps": 10, "sizes": 20}
SIZES = {2_000: 15, 20_000: 150}  # operations, and the work centres that do them in about a week


def site_in(folder):
    words = (folder / "flags.txt").read_text().split()
    pairs = zip(words[::2], words[1::2], strict=True)
    terms = {flag[2:].replace("-", "_"): float(number) for flag, number in pairs}
    files = {n: folder / f"{n}.csv" for n in ("machines", "prices", "solar", "base-load")}
    files = {name.replace("-", "_"): path for name, path in files.items() if path.exists()}
    return load_instance(folder / "operations.csv", **files, **terms)


def capped_shop(path):
    """The limit on an interval's energy is a cap on its mean power."""
    data, jobs = json.loads(path.read_text()), []
    for job in data["Jobs"]:
        [step] = job["Operations"]
        length, power = step["ProcessingTime"], step["PowerConsumption"]
        option = Option(f"M{step['MachineIndex']}", length, measured=[(length, length * power)])
        jobs.append(Job(f"J{job['Id']}", [Step([option])]))
    meter = data["LengthMeteringInterval"]
    return Instance.from_parts(jobs, site=Site(meter, power_cap=data["EnergyLimit"] / meter))


def front_of(problem, kind, seed, **options):
    result = minimize(problem, MODWWOPlus(**options), ("time", SECONDS[kind]), seed=seed)
    return Front(problem, result.X)


def summary(gaps):
    print(f"Mean {fmean(gaps):.2f}%, most {max(gaps):.2f}%, of {len(gaps)}\n", flush=True)


def targets(options):
    rows = []
    for folder in sorted(path.parent for path in options.sites.glob("*/targets.csv")):
        front = front_of(EnergyJobShop(site_in(folder), objectives=BILL), "targets", options.seed)
        for row in rows_of(folder / "targets.csv"):
            deadline, annealed = float(row["deadline"]), float(row["annealed cost"])
            cost = value(front, 0, deadline=deadline) if front.F[0, 1] <= deadline else np.inf
            blind = float(row["site-blind cost"])
            rows.append([folder.name, deadline, blind, annealed, cost, above(cost, annealed)])
    show(["Site", "Deadline", "Site-blind", "Annealed", "Ours", "% above the annealed"], rows)
    summary([row[-1] for row in rows])


def caps(options):
    rows = []
    for row in rows_of(options.power_cap / "index.tsv"):
        problem = EnergyJobShop(capped_shop(options.power_cap / row["name"]))
        front = front_of(problem, "caps", options.seed, focus="fastest")
        ours, best = value(front, 1, rule="fastest"), float(row["best_known"])
        rows.append([row["name"], row["jobs"], row["machines"], best, ours, above(ours, best)])
    show(["Instance", "Jobs", "Machines", "Best known", "Ours", "% above"], rows)
    summary([row[-1] for row in rows])
    print("With no credit for lying below the best known:")
    summary([max(row[-1], 0) for row in rows])


def large_problem(size, days):
    shop = workshop(size, ["switching"], seed=7, n_centres=SIZES[size], price_days=14)
    return EnergyJobShop(on_site(shop, days, seed=7), objectives=BILL)


def measure(size, days):
    """The gain is over the dispatching rules that the search starts from, as a mean."""
    problem = large_problem(size, days)
    algorithm = MODWWOPlus().setup(problem, termination=("time", SECONDS["sizes"]), seed=1)
    began = time.perf_counter()
    algorithm.next()
    first = algorithm.opt.get("F")
    while algorithm.has_next():
        algorithm.next()
    seconds, front = time.perf_counter() - began, Front(problem, algorithm.opt.get("X"))
    front.pick().validate()
    costs = [front.F[front.F[:, 1] <= max(end, front.F[0, 1]), 0].min() for end in first[:, 1]]
    gain, faster = np.mean(1 - costs / first[:, 0]), 1 - front.F[0, 1] / first[0, 1]
    figures = [seconds, len(front), front.F[0, 1] / 1440, 100 * gain, 100 * faster]
    return [round(x, 1) for x in (*figures, algorithm.n_moves / 1e6)] + [round(peak_megabytes())]


def sizes(_):
    header = ["Operations", "Days of solar", "Stops after, s", "Points", "Fast end, days"]
    header += ["Cost, % gain", "Fast end, % gain", "Million moves", "Peak MB"]
    cases = (2_000, 14), (2_000, 365), (20_000, 365)
    show(header, [[*case, *in_new_process(__file__, "--one", *case)] for case in cases])


def year(_):
    rows = []
    for days in (7, 365):
        problem = large_problem(2_000, days)
        X = DispatchSampling()._do(problem, 200, random_state=np.random.default_rng(0))
        began = time.process_time()
        F, _ = problem.evaluate(X)
        rows.append([days, F[:, 1].mean() / 1440, 1000 * (time.process_time() - began) / len(X)])
    show(["Days of solar", "Mean makespan, days", "Milliseconds for an evaluation"], rows)


PARTS = {part.__name__: part for part in (targets, caps, sizes, year)}

if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(measure(*map(int, sys.argv[2:]))))
    else:
        parser = argparse.ArgumentParser(description=__doc__)
        parser.add_argument("sites", type=Path)
        parser.add_argument("power_cap", type=Path)
        parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
        parser.add_argument("--seed", type=int, default=1)
        arguments = parser.parse_args()
        for name in arguments.only:
            PARTS[name](arguments)
