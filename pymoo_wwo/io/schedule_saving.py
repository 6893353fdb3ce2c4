"""Saves a schedule in the format that the file's name asks for."""

import os
from pathlib import Path

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.csv_text import csv_text
from pymoo_wwo.io.schedule_export import schedule_json, schedule_table
from pymoo_wwo.io.schedule_workbook import plan_workbook
from pymoo_wwo.shop.schedule import Schedule


def save_schedule(schedule: Schedule, path: str | os.PathLike[str]) -> None:
    """Write a schedule to a file whose name ends in ``.csv``, ``.json`` or ``.xlsx``.

    A workbook also has a summary, the orders and the work lists.
    """
    match Path(path).suffix.lower():
        case ".csv":
            write_atomically(path, csv_text(*schedule_table(schedule)))
        case ".json":
            write_atomically(path, schedule_json(schedule))
        case ".xlsx":
            write_atomically(path, plan_workbook(schedule))
        case _:
            raise ValueError(
                f"a schedule is saved as .csv, .json or .xlsx, not as {os.fspath(path)!r}"
            )
