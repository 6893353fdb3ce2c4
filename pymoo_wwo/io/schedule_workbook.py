"""A plan as one workbook: a summary, the orders, the schedule, work lists, changes, utilisation."""

import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from pymoo_wwo.io.content import read_bytes
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.schedule_changes import change_columns
from pymoo_wwo.io.schedule_export import CLOCKS, FACTS, FORMAT, export_table, version_for
from pymoo_wwo.io.schedule_lists import Columns, counting, moment, orders, utilisation, work_lists
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.workbook import workbook_sheets
from pymoo_wwo.io.workbook_writing import Tab, Value, workbook_bytes
from pymoo_wwo.shop.readouts import measures_of, without_round_off
from pymoo_wwo.shop.schedule import Schedule

SUMMARY, SCHEDULE = "Summary", "Schedule"

_TOTALS = ("makespan", "tardiness", "energy", "cost", "carbon")


def plan_workbook(schedule: Schedule, remarks: Sequence[str] = (), whole: bool = True) -> bytes:
    """The workbook, with `remarks` in its summary. Unless `whole`, it lists no operations."""
    tabs = [Tab(SUMMARY, (), list(_summary(schedule, remarks))), orders(schedule)]
    if whole:
        columns: Columns = counting(export_table(schedule, dates=True))
        rows = list(zip(*columns.values(), strict=True))
        dated = FACTS[:2] if CLOCKS[0] in columns else ()
        tabs.append(
            Tab(SCHEDULE, list(dict.fromkeys([*columns, *FACTS])), rows, date_columns=dated)
        )
        tabs.append(work_lists(schedule, columns))
    if schedule.instance.kept is not None:
        changes = change_columns(schedule, partial(moment, schedule.instance.units))
        tabs.append(Tab("Changes", list(changes), list(zip(*changes.values(), strict=True))))
    return workbook_bytes([*tabs, utilisation(schedule)])


def is_plan_workbook(path: Path) -> bool:
    """Whether a file is from `plan_workbook`, even if people have edited it since."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return bool(stated_in(workbook_sheets(read_bytes(path), Origin(path))))
    except (ValueError, OSError):
        return False


def stated_in(sheets: Sequence[Sheet]) -> dict[str, Any]:
    """What the summary says about the schedule, under the keys of a JSON export."""
    summaries = (sheet for sheet in sheets if sheet.title == SUMMARY)
    rows = {str(row[0]): row[1:] for sheet in summaries for _, row in sheet.grid() if row[1:]}
    if list(rows.get("Format", ()))[:1] != [FORMAT]:
        return {}
    version = str(rows["Format"][-1])
    stated: dict[str, Any] = {"format": FORMAT, "version": version.isdecimal() and int(version)}
    if "Objectives" in rows:
        stated["objectives"] = list(rows["Objectives"])
    if "Idle rule" in rows:
        stated["idle"] = rows["Idle rule"][0]
    if "Unit of time" in rows:
        stated["units"] = {"time": rows["Unit of time"][0]}
    return stated


def _summary(schedule: Schedule, remarks: Sequence[str]) -> Iterator[Sequence[Value]]:
    instance, measures = schedule.instance, measures_of(schedule.instance)
    yield "Shop", instance.name
    if instance.units.start is not None:
        yield "Time 0", moment(instance.units, 0)
        yield "The work ends", moment(instance.units, schedule.makespan)
    for name in _TOTALS:
        if (value := getattr(schedule, name)) is not None:
            value = without_round_off(instance, name, value) * measures[name].factor
            yield name.title(), float(f"{value:.7g}"), measures[name].unit
    if instance.site is not None:
        peak = float(f"{(schedule.peak or 0) * measures['peak'].factor:.7g}")
        meter = instance.units.time_text(instance.site.meter)
        yield f"Peak import, as a mean over {meter}", peak, measures["peak"].unit
    yield ()
    yield from ([line] for line in remarks)
    yield ()
    yield ["The commands check and solve --keep read the sheet Schedule by these rules:"]
    yield "Objectives", *schedule.objectives
    yield "Idle rule", schedule.idle
    if instance.units.time:
        yield "Unit of time", instance.units.time
    yield "Format", FORMAT, version_for(instance, schedule.objectives)
