"""Writes a schedule under the user's own names, as CSV or JSON."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.csv_text import csv_text
from pymoo_wwo.shop.schedule import Schedule

FORMAT, VERSION = "pymoo-wwo-schedule", 1
COLUMNS = ("job", "operation", "machine", "level", "speed", "start", "end", "energy")


def save_schedule(schedule: Schedule, path: str | os.PathLike[str]) -> None:
    """Write a schedule to a file whose name ends in ``.csv`` or ``.json``."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".json"):
        raise ValueError(f"a schedule is saved as .csv or .json, not as {os.fspath(path)!r}")
    text = csv_text(COLUMNS, schedule_rows(schedule)) if suffix == ".csv" else _json(schedule)
    write_atomically(path, text)


def schedule_rows(schedule: Schedule) -> Iterator[tuple[object, ...]]:
    """A row of `COLUMNS` for each operation. Measured levels have no speed."""
    instance = schedule.instance
    for (job, index), operation in zip(instance.places(), schedule.operations, strict=True):
        _, machine, level, start, end = operation
        yield (
            instance.job_names[job],
            instance.operation_name(job, index),
            instance.machine_names[machine],
            instance.level_name(job, index, level),
            None if instance.speeds is None else instance.speeds[machine][level],
            _tidy(start),
            _tidy(end),
            _tidy(instance.levels(job, index)[level][1]),
        )


def _tidy(value: float) -> float:
    """Without the round-off of sums: 0.3 for 0.30000000000000004."""
    return float(f"{value:.14g}")


def _json(schedule: Schedule) -> str:
    head = {
        "format": FORMAT,
        "version": VERSION,
        "instance": schedule.instance.name,
        "idle": schedule.idle,
        "energy": schedule.energy,
        "makespan": schedule.makespan,
    }
    fields = "".join(f" {json.dumps(key)}: {json.dumps(value)},\n" for key, value in head.items())
    records = (json.dumps(dict(zip(COLUMNS, row, strict=True))) for row in schedule_rows(schedule))
    return "{\n" + fields + ' "operations": [\n  ' + ",\n  ".join(records) + "\n ]\n}\n"
