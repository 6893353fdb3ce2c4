"""The fastest schedule on large shops: MODWWOPlus with a focus, the dispatching rule and CP-SAT.

FOLDER holds shops and an index.tsv with the columns file, best_known and target. Makespans are
shown at speed 1, as published: twice ours, since top speed is 2. It takes 17 minutes.
"""

import argparse
import csv
import warnings
from pathlib import Path

from common import show_row
from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, MODWWOPlus, load_instance
from pymoo_wwo.problem import tables_of
from pymoo_wwo.search.kernels.plain.network import build_network
from pymoo_wwo.search.kernels.plain.rules import MOST_WORK, by_rule
from pymoo_wwo.support.options import available_cores

TOP_SPEED = 2


def plus(problem, seconds, seed):
    result = minimize(problem, MODWWOPlus(focus="fastest"), ("time", seconds), seed=seed)
    return TOP_SPEED * result.F[0, 1]


def rule(problem, seconds, seed):
    """Non-delay dispatching by most work remaining, with or without the operation in hand."""
    net = build_network(tables_of(problem))
    return TOP_SPEED * min(by_rule(net, 0 * net.slowest_mode, rule).makespan for rule in MOST_WORK)


def cp_sat(problem, seconds, seed):
    """The usual model of a job shop with one speed. Building it is not counted in its time."""
    from ortools.sat.python import cp_model

    routes, model = problem.instance.routes, cp_model.CpModel()
    horizon = int(sum(time for route in routes for _, time in route))
    makespan, on_machine = model.new_int_var(0, horizon, ""), {}
    for route in routes:
        ready = 0
        for machine, time in route:
            start = model.new_int_var(0, horizon, "")
            model.add(start >= ready)
            interval = model.new_fixed_size_interval_var(start, int(time), "")
            on_machine.setdefault(machine, []).append(interval)
            ready = start + int(time)
        model.add(makespan >= ready)
    for intervals in on_machine.values():
        model.add_no_overlap(intervals)
    model.minimize(makespan)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = available_cores()
    solver.parameters.random_seed = seed
    solver.parameters.catch_sigint_signal = False
    is_solved = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.objective_value if is_solved else None


SOLVERS = {"plus": plus, "rule": rule, "cp-sat": cp_sat}


def cell(makespan, best_known):
    return "none found" if makespan is None else f"{makespan:,.0f} ({makespan / best_known:.3f})"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--shops", nargs="+", default=[""], help="parts of file names")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--seconds", type=float, default=45)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    warnings.filterwarnings("ignore", message=".*no energy data")

    index = (options.folder / "index.tsv").read_text().splitlines()
    show_row("shop", "operations", "target", *options.solvers, is_header=True)
    for row in csv.DictReader(index, delimiter="\t"):
        if any(part in row["file"] for part in options.shops):
            problem = EnergyJobShop(load_instance(options.folder / row["file"]))
            found = [SOLVERS[s](problem, options.seconds, options.seed) for s in options.solvers]
            cells = (cell(v, float(row["best_known"])) for v in (float(row["target"]), *found))
            show_row(row["file"].split(".")[0], f"{problem.instance.n_operations:,}", *cells)
    print("\nIn brackets: over the best-known makespan.")


if __name__ == "__main__":
    main()
