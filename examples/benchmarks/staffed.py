"""MODWWOPlus on shops with assemblies, people and deterioration.

    python staffed.py assemblies FOLDER [--pyjobshop] [--only YFJS] [--seed 1]

The kinds ``assemblies``, ``operators`` and ``workers`` take a folder of published shops with an
``index.tsv``, and ``targets`` takes ``tests/staffed``. The kinds ``deterioration`` and ``sizes``
generate their shops. Each schedule that a figure comes from is validated. ``--pyjobshop`` gives
PyJobShop the same time and cores for the fast end.
"""

import json
import sys
import time

import numpy as np
from common import in_new_process, peak_megabytes
from generated_staff import at_one_speed, deteriorating_shop, staffed_workshop, with_operators
from pymoo.optimize import minimize
from real_shops import above, front_targets, main, rival, rows_of, value

from pymoo_wwo import EnergyJobShop, Front, MODWWOPlus, load_instance

SIZES = {2_000: 15, 20_000: 40}  # operations, and work centres


def fastest(shop, seconds, options):
    problem, algorithm = EnergyJobShop(shop), MODWWOPlus(focus="fastest")
    result = minimize(problem, algorithm, ("time", seconds), seed=options.seed)
    return value(Front(problem, result.X), 1, rule="fastest")


def published_shop(folder, row):
    """The operators' files are classic job shops, and the index says how many people they have."""
    shop = at_one_speed(load_instance(folder / row["file"]))
    needs_operators = int(row["workers"]) and not shop.resources
    return with_operators(shop, int(row["workers"])) if needs_operators else shop


def published(options):
    yield ["Shop", "Best known", "Ours", "PyJobShop", "Ours, % above", "PyJobShop, % above"]
    for row in rows_of(options.folder / "index.tsv"):
        if options.wanted(row["name"]):
            shop, best = published_shop(options.folder, row), int(row["best_known"])
            ours, theirs = fastest(shop, 10, options), rival(shop, "makespan", options)
            yield [row["name"], best, ours, theirs, above(ours, best), above(theirs, best)]


def targets(options):
    return front_targets(options, 20)


def deterioration(options):
    yield ["Shop", "Optimum", "Ours", "Ours, % above"]
    for number in range(100, 105):
        shop, best = deteriorating_shop(25, number)
        ours = fastest(shop, 5, options)
        yield [number, round(best, 2), round(ours, 2), above(ours, best)]


def measure(size, seed):
    """The gains are over the dispatching rules that the search starts from."""
    problem = EnergyJobShop(staffed_workshop(size, 7, SIZES[size]))
    algorithm = MODWWOPlus().setup(problem, termination=("time", 20), seed=seed)
    began = time.perf_counter()
    algorithm.next()
    first = algorithm.opt.get("F").min(axis=0)
    while algorithm.has_next():
        algorithm.next()
    seconds, front = time.perf_counter() - began, Front(problem, algorithm.opt.get("X"))
    front.pick().validate()
    figures = [len(problem.instance.resources), seconds, len(front)]
    figures += [*100 * (1 - front.F.min(axis=0) / first), algorithm.n_moves / 1e6]
    return [*np.round(figures, 1), round(peak_megabytes())]


def sizes(options):
    header = ["Operations", "People and tools", "Stops after, s", "Points", "Least energy, % gain"]
    yield [*header, "Fast end, % gain", "Million moves", "Peak MB"]
    for size in SIZES:
        yield [size, *in_new_process(__file__, "--one", size, options.seed)]


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(measure(*map(int, sys.argv[2:]))))
    else:
        kinds = dict.fromkeys(["assemblies", "operators", "workers"], published)
        main(__doc__, kinds | {kind.__name__: kind for kind in (targets, deterioration, sizes)})
