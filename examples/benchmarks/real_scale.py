"""MODWWOPlus on large generated workshops with every feature, and with quarter-hour prices.

    python real_scale.py [CASE ...]

Each runs for 20 s in a process of its own. The gain is over the dispatching rules that it starts
from, as the mean over their front.
"""

import json
import sys
import time

import numpy as np
from common import in_new_process, peak_megabytes, show
from generated import EVERYTHING, workshop

from pymoo_wwo import EnergyJobShop, Front, MODWWOPlus

SECONDS = 20

#: Operations, work centres, features, days of prices, and objectives.
CASES = {
    "all features, 2,000": (2_000, 12, EVERYTHING, 0, ("energy", "tardiness")),
    "all features, 20,000": (20_000, 30, EVERYTHING, 0, ("energy", "tardiness")),
    "all features, 20,000, makespan": (20_000, 30, EVERYTHING, 0, ("energy", "makespan")),
    "all features, 100,000": (100_000, 100, EVERYTHING, 0, ("energy", "tardiness")),
    "a week of prices, 2,000": (2_000, 15, ["switching"], 7, ("cost", "makespan")),
    "a year of prices, 2,000": (2_000, 15, ["switching"], 365, ("cost", "makespan")),
    "a week of prices, 20,000": (20_000, 150, ["switching"], 7, ("cost", "makespan")),
}


def measure(case):
    size, centres, features, days, objectives = CASES[case]
    shop = workshop(size, features, seed=7, n_centres=centres, price_days=days)
    problem = EnergyJobShop(shop, objectives=objectives)
    algorithm = MODWWOPlus().setup(problem, termination=("time", SECONDS), seed=1)
    began = time.perf_counter()
    algorithm.next()
    first = algorithm.opt.get("F")
    while algorithm.has_next():
        algorithm.next()
    seconds, front = time.perf_counter() - began, Front(problem, algorithm.opt.get("X"))
    front.pick().validate()
    gain = np.mean([1 - front.pick(deadline=limit).values[0] / rule for rule, limit in first])
    faster = 1 - front.F[0, 1] / first[0, 1]
    figures = [seconds, len(front), 100 * gain, 100 * faster, algorithm.n_moves / 1e6]
    return [round(figure, 1) for figure in figures] + [round(peak_megabytes())]


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(measure(sys.argv[2])))
    else:
        header = ["Shop, operations", "Stops after, s", "Points", "First objective, % gain"]
        header += ["Fast end, % gain", "Million moves", "Peak MB"]
        cases = sys.argv[1:] or CASES
        show(header, [[case, *in_new_process(__file__, "--one", case)] for case in cases])
