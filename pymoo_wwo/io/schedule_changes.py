"""The list of a plan's changes, under the user's own names."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from pymoo_wwo.io.csv_text import csv_text
from pymoo_wwo.io.schedule_export import clock_text, tidy
from pymoo_wwo.shop.schedule import Schedule

COLUMNS = (
    *("job", "operation", "change", "old_machine", "machine"),
    *("old_predecessor", "predecessor", "old_start", "start"),
)


def change_columns(schedule: Schedule, moment: Callable[[float], Any]) -> dict[str, list[Any]]:
    """Each column, with a value for each change. `moment` writes a point in time."""
    instance, machines = schedule.instance, schedule.instance.machine_names

    def names(operation: int | None) -> tuple[str, ...]:
        if operation is None:
            return ()
        place = instance.place_of(operation)
        return instance.job_names[place[0]], instance.operation_name(*place)

    rows = [
        (
            *names(change.operation),
            "machine" if change.machine != change.old_machine else "predecessor",
            *(machines[change.old_machine], machines[change.machine]),
            *("/".join(names(change.old_predecessor)), "/".join(names(change.predecessor))),
            *(moment(change.old_start), moment(change.start)),
        )
        for change in schedule.changes()
    ]
    return {name: [row[i] for row in rows] for i, name in enumerate(COLUMNS)}


def changes_csv(schedule: Schedule) -> str:
    """The text of ``changes.csv``. Its starts are dates if the shop has a clock."""
    units = schedule.instance.units
    columns = change_columns(
        schedule, lambda time: clock_text(units, time) if units.has_date(time) else tidy(time)
    )
    return csv_text(COLUMNS, zip(*columns.values(), strict=True))


def is_changes_csv(path: Path) -> bool:
    """Whether a file begins as one from `changes_csv` does."""
    try:
        with path.open("rb") as file:
            return ",".join(COLUMNS).encode() in file.readline(1000)
    except OSError:
        return False
