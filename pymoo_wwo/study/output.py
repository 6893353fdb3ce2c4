"""The files that summarise a study. All of them can be made again from its runs."""

import json
from pathlib import Path

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.csv_text import csv_text
from pymoo_wwo.plotting import plot_convergence, plot_fronts
from pymoo_wwo.plotting.common import new_figure, one_line, plain, save_png
from pymoo_wwo.shop.readouts import Measure
from pymoo_wwo.study.folder import file_stem
from pymoo_wwo.study.indicators import MORE_IS_BETTER
from pymoo_wwo.study.run import Key, Snapshot
from pymoo_wwo.study.scores import Scores
from pymoo_wwo.study.statistics import PairedTest
from pymoo_wwo.study.tables import SummaryTable


def write_study(study: Scores, folder: Path, plots: bool) -> None:
    """Write everything but the runs themselves."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "failures.csv").unlink(missing_ok=True)
    if study.failures:
        failures = ([*key, error] for key, error in study.failures.items())
        write_atomically(folder / "failures.csv", csv_text([*Key._fields, "error"], failures))
    if not study.runs:
        return
    rows = (list(row.values()) for row in study.rows)
    write_atomically(folder / "runs.csv", csv_text(list(study.rows[0]), rows))
    points = ([*run.key, *point] for run in study.runs for point in run.F.tolist())
    write_atomically(folder / "fronts.csv", csv_text([*Key._fields, *study.objectives], points))
    write_atomically(folder / "versions.json", json.dumps(_provenance(study), indent=1) + "\n")
    write_tables(_summary_tables(study), folder)
    if plots:
        (folder / "plots").mkdir(exist_ok=True)
        for instance in study.instances:
            _write_plots(study, instance, folder / "plots")


def write_tables(tables: dict[str, SummaryTable], folder: Path, stem: str = "summary") -> None:
    """Write all tables into one Markdown file, and each as CSV and LaTeX under ``tables/``."""
    (folder / "tables").mkdir(exist_ok=True)
    for name, table in tables.items():
        write_atomically(folder / "tables" / f"{name}.csv", table.csv())
        write_atomically(folder / "tables" / f"{name}.tex", table.latex())
    sections = (f"## {table.title}\n\n{table.markdown()}" for table in tables.values())
    write_atomically(folder / f"{stem}.md", "\n".join(sections))


def _summary_tables(study: Scores) -> dict[str, SummaryTable]:
    tests = [[name, *test] for name in MORE_IS_BETTER for test in study.tests(name)]
    return {
        **{name: study.table(name) for name in (*MORE_IS_BETTER, "seconds")},
        **{f"pooled_{name}": study.table(name, pooled=True) for name in ("ratio", "gd", "igd")},
        "coverage": study.coverage_table(),
        "tests": SummaryTable("paired tests, two-sided", ["indicator", *PairedTest._fields], tests),
    }


def _provenance(study: Scores) -> dict[str, object]:
    distinct = {json.dumps(run.versions): run.versions for run in study.runs}
    return {
        "versions": list(distinct.values()),
        "seeds": sorted({run.key.seed for run in study.runs}),
        "budgets": {name: str(budget) for name, budget in study.budgets.items()},
    }


def _write_plots(study: Scores, instance: str, folder: Path) -> None:
    first = {a: runs[0] for a in study.algorithms if (runs := study.runs_of(instance, a))}
    units = {study.budgets[name].unit for name in first}
    unit = units.pop() if len(units) == 1 else "seconds"

    def trace(snapshots: list[Snapshot]) -> list[tuple[float, object]]:
        return [(getattr(snapshot, unit), snapshot.F) for snapshot in snapshots]

    fronts, convergence = new_figure(), new_figure()
    title = f"{plain(instance)}, first run of each"
    y, x = study.measures.get(instance) or map(Measure, study.objectives)
    shown = {name: run.F * [y.factor, x.factor] for name, run in first.items()}
    labels = {"title": title, "xlabel": one_line(x.label), "ylabel": one_line(y.label)}
    plot_fronts(shown, ax=fronts.subplots()).set(**labels)
    traces = {name: trace(run.snapshots) for name, run in first.items()}
    plot_convergence(traces, xlabel=unit, ax=convergence.subplots()).set_title(title)
    save_png(fronts, folder / f"{file_stem(instance)}-fronts.png")
    save_png(convergence, folder / f"{file_stem(instance)}-convergence.png")
