"""What the benchmark scripts share. Run them one at a time, with nothing else running."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

from pymoo_wwo import EnergyJobShop, Instance, load_instance
from pymoo_wwo.study import indicators
from pymoo_wwo.study.tables import SummaryTable

SEEDS = (1, 2, 3)

#: Energy and makespan, each front from a few minutes of plain annealing; not proven optimal.
BEST_KNOWN = dict(np.load(Path(__file__).with_name("best_known_fronts.npz")))


def benchmark(name):
    return EnergyJobShop(load_instance(name))


def random_shop(n_jobs, n_machines):
    """Each job visits every machine in a random order, for 1 to 99 units of time."""
    rng = np.random.default_rng(0)
    routes = [
        list(zip(rng.permutation(n_machines), rng.integers(1, 100, n_machines), strict=True))
        for _ in range(n_jobs)
    ]
    return EnergyJobShop(Instance(routes))


def hypervolume_ratio(F, best):
    return indicators(F, best)["hypervolume"] / indicators(best, best)["hypervolume"]


def show(header, rows):
    print(SummaryTable("", header, rows), flush=True)


def show_row(*cells, is_header=False):
    """One line of a Markdown table, for scripts that take long over each."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
    if is_header:
        print("|---" * len(cells) + "|", flush=True)


def in_new_process(script, *arguments):
    """What a script prints as JSON when it runs alone, as a measure of peak memory needs."""
    command = [sys.executable, script, *map(str, arguments)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def peak_megabytes():
    """This process's peak memory. Linux only: elsewhere it would count the parent's too."""
    status = dict(line.split(":") for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) / 1024
