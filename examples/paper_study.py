"""The paper's whole experiment section. It takes about an hour on two cores.

    python examples/paper_study.py results/study --publish docs/study

It resumes where it stopped. ``--small`` runs a miniature, to try it out.
"""

import argparse
import shutil
from pathlib import Path
from statistics import fmean

from matplotlib import pyplot

from pymoo_wwo import EnergyJobShop, Front, load_instance
from pymoo_wwo.plotting import plot_convergence, plot_fronts, plot_gantt
from pymoo_wwo.study import Budget, compare, parameter_design

PAPERS_THREE = ("modwwo", "moga", "moiwoa")


def run(folder, runs, small):
    instances = ["la01", "la11", "la24", "la25", "la38", "la40"] if small else "la01-la40"
    budgets = dict.fromkeys((*PAPERS_THREE, "nsga2"), Budget(generations=2 if small else 1500))
    budgets["plus"] = Budget(seconds=0.05 if small else 10)
    paper = {name: budgets[name] for name in PAPERS_THREE}
    three = compare(instances, list(paper), paper, runs=runs, out=folder / "three")
    # NSGA-II and MODWWOPlus take most of the time, and are no part of the paper's claims.
    study = compare(instances, list(budgets), budgets, runs=min(runs, 3), out=folder / "all")
    levels = {"generations": (1, 2, 3, 4)} if small else None
    design = parameter_design("la27", levels=levels, runs=1 if small else 10, out=folder / "design")
    return three, study, design


def wins(table, best):
    """For each algorithm, on how many instances it has the best value."""
    return {
        name: sum(row[column] == best(row[1:]) for row in table.rows)
        for column, name in enumerate(table.header[1:], 1)
    }


def means(table):
    return {name: round(fmean(table.column(name)), 4) for name in table.header[1:]}


def print_claims(three):
    for indicator in ("gd", "igd"):
        for pooled in (False, True):
            table = three.table(indicator, pooled=pooled)
            print(f"{table.title}: best on {wins(table, min)}, mean {means(table)}")
        print(*three.tests(indicator), sep="\n")
    ratio, covered = three.table("ratio", pooled=True), three.coverage_table()
    print("ratio metric of 1:", {name: ratio.column(name).count(1) for name in PAPERS_THREE})
    print("ratio metric:", means(ratio), "\ncoverage:", means(covered))
    for rival in PAPERS_THREE[1:]:
        ours, theirs = covered.column(f"C(modwwo, {rival})"), covered.column(f"C({rival}, modwwo)")
        print(
            f"better coverage than {rival} on",
            sum(a > b for a, b in zip(ours, theirs, strict=True)),
        )
    seconds = three.table("seconds")
    print("fastest on", wins(seconds, min), "slowest on", wins(seconds, max))


def print_the_rest(study, design):
    print(design.response("gd"), design.response("igd"), sep="\n")
    for column in ("hypervolume", "igd", "ratio", "seconds", "evaluations"):
        print(f"all five, {column}:", means(study.table(column)))
    hypervolume = study.table("hypervolume")
    print("best hypervolume on", wins(hypervolume, max))
    pairs = zip(hypervolume.column("nsga2"), hypervolume.column("modwwo"), strict=True)
    print("NSGA-II has more hypervolume than MODWWO on", sum(a > b for a, b in pairs))


def publish(study, folder, target):
    """The summary tables, and the paper's figures from the first run of each algorithm."""
    target.mkdir(parents=True, exist_ok=True)
    shutil.copy(folder / "three" / "summary.md", target / "papers-three.md")
    shutil.copy(folder / "all" / "summary.md", target / "all-five.md")
    shutil.copy(folder / "all" / "versions.json", target)
    shutil.copy(folder / "design" / "design.md", target)
    shutil.copy(folder / "design" / "plots" / "trend-gd.png", target)

    def first_runs(instance):
        return {name: study.runs_of(instance, name)[0] for name in study.algorithms}

    figure = pyplot.figure(figsize=(11, 8), layout="constrained")
    for ax, instance in zip(
        figure.subplots(2, 2).flat, ("la01", "la11", "la24", "la38"), strict=True
    ):
        plot_fronts(first_runs(instance), ax=ax).set_title(instance)
    figure.savefig(target / "fronts.png")

    figure = pyplot.figure(figsize=(11, 4), layout="constrained")
    for ax, instance in zip(figure.subplots(1, 2), ("la11", "la24"), strict=True):
        runs = {name: run for name, run in first_runs(instance).items() if name != "plus"}
        traces = {name: [(s.generations, s.F) for s in run.snapshots] for name, run in runs.items()}
        plot_convergence(traces, ax=ax).set_title(instance)
    figure.savefig(target / "convergence.png")

    for instance in ("la25", "la40"):
        front = Front(EnergyJobShop(load_instance(instance)), first_runs(instance)["modwwo"].X)
        plot_gantt(front.pick("knee")).figure.savefig(target / f"gantt-{instance}.png")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="for the runs and all tables and plots")
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--publish", type=Path, help="a folder for the summaries and figures")
    parser.add_argument("--small", action="store_true")
    options = parser.parse_args()
    three, study, design = run(options.folder, options.runs, options.small)
    print_claims(three)
    print_the_rest(study, design)
    if options.publish:
        publish(study, options.folder, options.publish)
