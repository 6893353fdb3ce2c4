"""Writes a schedule under the user's own names, as CSV or JSON."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.csv_text import csv_text
from pymoo_wwo.io.part_json import to_json
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.shop.units import SECONDS, Units

FORMAT, VERSION = "pymoo-wwo-schedule", 2

#: The columns of every export. More follow where the shop has the data.
COLUMNS = ("job", "operation", "machine", "level", "speed", "start", "end", "energy")
CLOCKS = ("starts_at", "ends_at")


def save_schedule(schedule: Schedule, path: str | os.PathLike[str]) -> None:
    """Write a schedule to a file whose name ends in ``.csv`` or ``.json``."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".json"):
        raise ValueError(f"a schedule is saved as .csv or .json, not as {os.fspath(path)!r}")
    write_atomically(
        path, csv_text(*schedule_table(schedule)) if suffix == ".csv" else _json(schedule)
    )


def schedule_table(schedule: Schedule) -> tuple[tuple[str, ...], list[tuple[object, ...]]]:
    """An export's columns, and a row for each operation. Measured levels have no speed."""
    columns = export_columns(schedule.instance)
    further = (_further_column(schedule, name) for name in columns[len(COLUMNS) :])
    rows = zip(_plain_rows(schedule), *further, strict=True)
    return columns, [(*plain, *more) for plain, *more in rows]


def export_columns(instance: Instance) -> tuple[str, ...]:
    """The columns that a shop's exports have."""
    present = {
        "setup": not instance.features.isdisjoint(("set-ups", "changeovers")),
        **dict.fromkeys(CLOCKS, instance.units.start is not None),
        "cost": instance.prices is not None,
        "carbon": instance.carbon is not None,
    }
    return (*COLUMNS, *(name for name, is_present in present.items() if is_present))


def clock_text(units: Units, time: float) -> str:
    """The clock at a time, rounded to the second, as ``2027-03-08 07:30:00``."""
    moment = units.clock(time)
    if moment.microsecond >= 500_000:
        moment = units.clock(time + 0.5 / SECONDS[units.time or "s"])
    return moment.isoformat(" ", "seconds")


def _plain_rows(schedule: Schedule) -> Iterator[tuple[object, ...]]:
    instance = schedule.instance
    for (job, index), operation in zip(instance.places(), schedule.operations, strict=True):
        _, machine, level, start, end = operation
        yield (
            instance.job_names[job],
            instance.operation_name(job, index),
            instance.machine_names[machine],
            instance.level_name(job, index, level, machine),
            None if instance.speeds is None else instance.speeds[machine][level],
            _tidy(start),
            _tidy(end),
            _tidy(instance.levels(job, index, machine)[level][1]),
        )


def _further_column(schedule: Schedule, name: str) -> Iterable[object]:
    if name in CLOCKS:
        times = (o.start if name == CLOCKS[0] else o.end for o in schedule.operations)
        return (clock_text(schedule.instance.units, time) for time in times)
    return map(_tidy, schedule.setup_times() if name == "setup" else schedule.operation_costs(name))


def _tidy(value: float) -> float:
    """Without the round-off of sums: 0.3 for 0.30000000000000004."""
    return float(f"{value:.14g}")


def _json(schedule: Schedule) -> str:
    columns, rows = schedule_table(schedule)
    head = _head(schedule, is_plain=columns == COLUMNS and schedule.objectives == DEFAULT)
    fields = "".join(f" {json.dumps(key)}: {json.dumps(value)},\n" for key, value in head.items())
    records = (json.dumps(dict(zip(columns, row, strict=True))) for row in rows)
    return "{\n" + fields + ' "operations": [\n  ' + ",\n  ".join(records) + "\n ]\n}\n"


def _head(schedule: Schedule, is_plain: bool) -> dict[str, Any]:
    head = {
        "format": FORMAT,
        "version": 1 if is_plain else VERSION,
        "instance": schedule.instance.name,
        "idle": schedule.idle,
        "energy": schedule.energy,
        "makespan": schedule.makespan,
    }
    if is_plain:
        return head
    totals = {name: getattr(schedule, name) for name in ("tardiness", "cost", "carbon")}
    known = {name: _tidy(value) for name, value in totals.items() if value is not None}
    return (
        head
        | known
        | {"objectives": schedule.objectives, "units": to_json(schedule.instance.units)}
    )
