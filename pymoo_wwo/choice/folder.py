"""The folder that ``pymoo-wwo solve`` writes."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import chain, count
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING

from pymoo_wwo.choice.front import Front, spread
from pymoo_wwo.io.atomic import check_replaceable, replace_together, write_atomically
from pymoo_wwo.io.csv_text import csv_text
from pymoo_wwo.io.result_file import NAME_IN_FOLDER
from pymoo_wwo.io.schedule_changes import changes_csv, is_changes_csv
from pymoo_wwo.io.schedule_export import export_columns, schedule_table
from pymoo_wwo.io.schedule_saving import save_schedule
from pymoo_wwo.io.schedule_workbook import is_plan_workbook, plan_workbook
from pymoo_wwo.shop.schedule import Schedule

if TYPE_CHECKING:
    from pymoo_wwo.plotting.fronts import Bound

#: Rows in ``schedules.csv``. A larger front has an even spread there, and all in the result file.
MAX_ROWS = 250_000
#: Operations up to which ``plan.xlsx`` lists them. A workbook is far slower to write than CSV.
MAX_IN_WORKBOOK = 10_000

_OF_THE_CHOICE = ("schedule.csv", "schedule.json")
_OF_THE_FRONT = (NAME_IN_FOLDER, "front.csv", "schedules.csv", "front.png", "gantt.png")
_FILES = (*_OF_THE_FRONT, "report.html", *_OF_THE_CHOICE)


class ResultFolder:
    """Claimed before the search, so that no search is lost to a folder that will not do.

    Attributes
    ----------
    path
        The folder that was asked for, or else a new one in ``results/``.
    new
        Where the new files are. If `path` holds earlier results, that is a folder inside it until
        `replace_earlier` has moved them, so a solve that fails leaves those results untouched.
    workbook, changes
        The names of the plan's workbook, and of its list of changes. They are ``plan.xlsx`` and
        ``changes.csv``, unless a file of the user's is.
    """

    def __init__(self, path: Path | None, name: str, overwrite: bool) -> None:
        if path is None:
            path = Path("results", re.sub(r"[^\w-]+", "_", name)[:60] or "shop")
            path = path if overwrite else _unused(path)
        self.workbook = _unused(path / "plan.xlsx", is_plan_workbook).name
        self.changes = _unused(path / "changes.csv", is_changes_csv).name
        self._files = (*_FILES, self.workbook, self.changes)
        self._earlier = [file for file in self._files if os.path.lexists(path / file)]
        if self._earlier and not overwrite:
            raise ValueError(
                f"{path / self._earlier[0]} exists; choose another --out, or add --overwrite to "
                "replace the earlier results"
            )
        self.path, self.new = path, _unused(path / "unfinished") if self._earlier else path
        self._is_made_here = not self.new.exists()
        path.mkdir(parents=True, exist_ok=True)
        try:
            TemporaryFile(dir=path).close()
        except OSError as error:
            raise ValueError(f"{path} cannot be written to: {error.strerror}") from None
        for file in self._earlier:
            check_replaceable(path / file)
        self.new.mkdir(exist_ok=True)

    @property
    def has_front(self) -> bool:
        """Whether the new front has been written."""
        return (self.new / NAME_IN_FOLDER).exists()

    def replace_earlier(self) -> None:
        """Put the new files in place of the earlier ones, unless one would have no successor.

        So a solve that finds no plan never removes the plan that there is.
        """
        written = [file for file in self._files if (self.new / file).exists()]
        if self._earlier and set(self._earlier) <= {*written, self.changes}:
            replace_together([(self.new / file, self.path / file) for file in written])
            if self.changes not in written:  # The new plan follows no earlier one.
                (self.path / self.changes).unlink(missing_ok=True)
            self.remove_if_empty()
            self.new = self.path

    def remove_if_empty(self) -> None:
        """Remove a folder that was made for new files and has none."""
        if self._is_made_here:
            with suppress(OSError):
                self.new.rmdir()


def _unused(path: Path, is_ours: Callable[[Path], bool] = lambda _: False) -> Path:
    """The path itself, or with the first number that makes it new or one that we may replace."""
    numbered = (path.with_name(f"{path.stem}-{i}{path.suffix}") for i in count(2))
    return next(one for one in chain([path], numbered) if not os.path.lexists(one) or is_ours(one))


def write_front(front: Front, folder: Path) -> None:
    """Write what cannot be made again without searching."""
    front.save(folder / NAME_IN_FOLDER)
    rows = ([i, *point] for i, point in enumerate(front.F.tolist(), 1))
    write_atomically(folder / "front.csv", csv_text(["schedule", *front.problem.objectives], rows))


def write_choice(chosen: Schedule, summary: str, folder: ResultFolder) -> None:
    """Write the chosen schedule as a workbook with its `summary`, and as files beside that."""
    table, document = (folder.new / file for file in _OF_THE_CHOICE)
    if chosen.instance.kept is not None:
        write_atomically(folder.new / folder.changes, changes_csv(chosen))
    save_schedule(chosen, table)
    save_schedule(chosen, document)
    remarks, whole = summary.splitlines(), chosen.instance.n_operations <= MAX_IN_WORKBOOK
    if not whole:
        remarks.append(
            f"With more than {MAX_IN_WORKBOOK:,} operations, the schedule is in {table.name} "
            "alone. For a workbook with it and the work lists, use pymoo-wwo pick --out FILE.xlsx."
        )
    write_atomically(folder.new / folder.workbook, plan_workbook(chosen, remarks, whole))


def write_views(
    front: Front,
    chosen: Schedule | None,
    folder: Path,
    deadline: float | None = None,
    bound: "Bound | None" = None,
) -> None:
    """Write the schedules, the plots and the report. With no choice, they show the fastest."""
    from pymoo_wwo.plotting import plot_fronts
    from pymoo_wwo.plotting.common import new_figure, plain, save_png

    shown = chosen or front[0]
    listed = spread(front, front.index(shown), MAX_ROWS)
    rows = ([i + 1, *row] for i in listed for row in schedule_table(front[i])[1])
    columns = ["schedule", *export_columns(shown.instance)]
    write_atomically(folder / "schedules.csv", csv_text(columns, rows))
    figure = new_figure()
    ax = plot_fronts(front, chosen=chosen, deadline=deadline, bound=bound, ax=figure.subplots())
    ax.set_title(plain(shown.instance.name))
    save_png(figure, folder / "front.png")
    save_gantt(shown, folder / "gantt.png", deadline)
    front.write_report(folder / "report.html", shown, deadline=deadline, bound=bound)


def save_gantt(
    schedule: Schedule, path: Path, deadline: float | None = None, rows: str = "machine"
) -> None:
    """Write a schedule's Gantt chart as a PNG file, with `rows` as for `plot_gantt`."""
    from pymoo_wwo.plotting.common import save_png
    from pymoo_wwo.plotting.gantt import gantt_figure

    save_png(gantt_figure(schedule, deadline, rows=rows), path)
