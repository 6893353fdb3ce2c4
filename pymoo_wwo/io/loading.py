"""Finds out what a name or a file is, and hands it to the right reader."""

import os
import re
from collections.abc import Callable, Mapping
from datetime import date, time, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pymoo_wwo.io.bundled import benchmarks, load_benchmark
from pymoo_wwo.io.content import read_bytes, split_choice
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.instance_json import build_instance, from_document
from pymoo_wwo.io.json_values import is_json, parse_json
from pymoo_wwo.io.readers.entry import Entry, choose
from pymoo_wwo.io.readers.foreign_json import json_entries
from pymoo_wwo.io.readers.text import is_benchmark_text, text_entries
from pymoo_wwo.io.settings import settings_in, with_settings
from pymoo_wwo.io.shop_tables.equipping import equip
from pymoo_wwo.io.shop_tables.folder_sheets import folder_sheets
from pymoo_wwo.io.shop_tables.reading import read_shop
from pymoo_wwo.io.shop_tables.request import EarlierWork, File, Files, Request, listed_files
from pymoo_wwo.io.shop_tables.sheet_kinds import SIDE_TABLES, is_table, long_form
from pymoo_wwo.io.shop_tables.site_numbers import files_and_numbers
from pymoo_wwo.io.tables.choices import ColumnChoices
from pymoo_wwo.io.tables.code_pages import decode_table
from pymoo_wwo.io.tables.dates import parse_due_time, zone_named
from pymoo_wwo.io.tables.sheet import csv_sheet
from pymoo_wwo.io.tables.workbook import is_workbook, workbook_sheets
from pymoo_wwo.shop.energy_model import ASSUMED_ENERGY
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.support.options import suggestion

if TYPE_CHECKING:
    from pymoo_wwo.shop.schedule import Schedule

_TABLES = ("routings", *SIDE_TABLES, "prices", "carbon")
_OF_SITE = (
    *("solar", "base_load", "feed_in", "surcharge"),
    *("demand_charge", "peak_paid", "power_cap", "meter"),
)


class NoSuchInstanceError(FileNotFoundError, ValueError):
    """A word that is neither a benchmark's name nor a file."""


def load_instance(
    source: File,
    *,
    which: str | int | None = None,
    routings: Files | None = None,
    machines: Files | None = None,
    resources: Files | None = None,
    changeovers: Files | None = None,
    shifts: Files | None = None,
    downtime: Files | None = None,
    prices: File | None = None,
    carbon: File | None = None,
    solar: File | float | None = None,
    base_load: File | float | None = None,
    feed_in: File | float | None = None,
    surcharge: File | float | None = None,
    demand_charge: File | float | None = None,
    peak_paid: str | float | None = None,
    power_cap: File | float | None = None,
    meter: str | float | None = None,
    earlier: "Schedule | File | None" = None,
    columns: Mapping[str, str] | None = None,
    start: str | date | None = None,
    timezone: str | tzinfo | None = None,
    date_order: str | None = None,
    due_time: str | time | None = None,
    per_piece: bool | None = None,
    encoding: str | None = None,
    energy_seed: int | None = None,
    explain: Callable[[str], object] | None = None,
) -> Instance:
    """A bundled benchmark by name, or the shop in a file, whose format is told from its content.

    Parameters
    ----------
    source
        A name such as ``"la27"``, or a path. A name wins over a file of that name: write
        ``"./la27"`` for the file. A workbook or a folder may hold all of the shop's tables, and
        a table of settings, which gives each keyword that is not given here.
    which
        In a file with many instances: a name, or a position from 1. ``"file.txt#la01"`` as the
        source says the same.
    routings
        The operations of each product. The source is then a table of orders.
    machines, resources, changeovers, shifts, downtime, prices, carbon
        Further tables, for a shop of any format. A workbook may have them as sheets instead, and
        ``"file.xlsx#Plant 2"`` names a sheet. `resources` lists people, pools and tools. `shifts`
        is when machines and workers are on duty, and `downtime` when they are not; both may be
        iCalendar files. All but prices and carbon may be lists of files, which add up.
    solar, base_load, feed_in, surcharge, demand_charge, peak_paid, power_cap
        The site behind the meter. Each is a number, a text such as ``"150 kW"`` or
        ``"8 ct/kWh"``, or (but for `peak_paid`) a file. Any of them gives the shop a `Site`.
    meter
        The metering interval, over which a peak or a cap is a mean. By default ``"15 min"``.
    earlier
        The schedule that `keep_schedule` is going to get. The tables may then refer to work of it
        that has left them: a link to such work is dropped, and its families are known.
    columns
        The header that plays a role, as in ``{"job": "Order", "duration": "Run [min]"}``. An
        empty header leaves the role without a column.
    start
        The date of time 0. By default the earliest release, or else that of the first price.
    timezone
        The zone of local times, such as ``"Europe/Berlin"``.
    date_order
        ``"dmy"`` or ``"mdy"``, where no date of a table shows how to read 03/06/2027.
    due_time
        The time of day at which a due date without one is due, such as ``"17:00"`` or
        ``"24:00"``. By default 00:00.
    per_piece
        Multiply each duration by the quantity, though its header does not say per piece.
    encoding
        The text encoding, where it is not Unicode or Windows-1252.
    energy_seed
        Seeds the benchmark energy model, which a shop without energy data gets. By default 0.
    explain
        A function such as `print`. It gets a line for each table, on which column played which
        role and which were ignored. Whatever is in doubt is an `InputWarning` in any case.

    Raises
    ------
    ValueError
        If the file is wrong or ambiguous. The message has the file, the line and the cause.

    Examples
    --------
    >>> load_instance("la27")
    <Instance 'la27': 20 jobs, 10 machines, 200 operations>
    """
    given = {name: value for name, value in locals().items() if name not in ("source", "which")}
    if isinstance(source, str) and source.lower() in benchmarks():
        if which is not None:
            raise ValueError(f"{source} is a bundled benchmark: which is for files")
        request = _request(given)
        return equip(load_benchmark(source.lower(), request.energy_seed), request, Origin(source))
    path, which = _locate(source, which)
    request = _request(with_settings(given, settings_in(path, encoding)))
    if path.is_dir():
        sheets, request = folder_sheets(path, which, request)
        shop = read_shop(sheets, which, path.resolve().name, Origin(path), request)
    else:
        shop = _read_file(path, which, request)
    if shop.energy_assumed:
        Origin(path).warn(None, ASSUMED_ENERGY)
    return shop


def _request(given: dict[str, Any]) -> Request:
    site_files, site_numbers = files_and_numbers(**{name: given[name] for name in _OF_SITE})
    files = {kind: given[kind] for kind in _TABLES} | site_files
    listed = {kind: listed_files(kind, found) for kind, found in files.items() if found is not None}
    return Request(
        files={kind: found for kind, found in listed.items() if found},
        site=site_numbers,
        choices=ColumnChoices(given["columns"]),
        start=given["start"],
        zone=zone_named(given["timezone"]),
        date_order=given["date_order"],
        due_time=parse_due_time(given["due_time"]),
        per_piece=bool(given["per_piece"]),
        encoding=given["encoding"],
        energy_seed=0 if given["energy_seed"] is None else given["energy_seed"],
        explain=given["explain"],
        earlier=_earlier_work(given["earlier"], given["encoding"]),
    )


def _earlier_work(schedule: "Schedule | File | None", encoding: str | None) -> EarlierWork:
    if schedule is None:
        return EarlierWork()
    from pymoo_wwo.io.schedule_rows import earlier_work  # Most shops need no reader of schedules.

    return earlier_work(schedule, encoding)


def _locate(source: object, which: str | int | None) -> tuple[Path, str | int | None]:
    if not isinstance(source, str | os.PathLike):
        raise ValueError(f"expected a benchmark's name or a path, not {source!r:.60}")
    given = os.fspath(source)
    path, choice = split_choice(given)
    if os.path.exists(path) and given and None in (which, choice):
        return path, choice if which is None else which
    hint = suggestion(given, benchmarks())
    raise NoSuchInstanceError(f"there is no file or bundled benchmark called {given!r}.{hint}")


def _read_file(path: Path, which: str | int | None, request: Request) -> Instance:
    origin, data, named = Origin(path), read_bytes(path), request.choices.named
    name = re.sub(r"(\.\w+)?(\.gz)?$", "", path.name, count=1) or path.name
    if is_workbook(data):
        return read_shop(workbook_sheets(data, origin, named), which, name, origin, request)
    text = decode_table(data, origin, request.encoding)
    if is_json(text):
        entries = _json_entries(text, origin)
    elif is_benchmark_text(text):
        entries = text_entries(text, origin)
    elif (
        is_table(sheet := long_form(csv_sheet(text, origin, named))) or "routings" in request.files
    ):
        return read_shop([sheet], which, name, origin, request)
    else:
        entries = text_entries(text, origin)
    entry = choose(entries, which, origin)
    found = entry.read()
    if not isinstance(found, Instance):
        whole = {"name": entry.name or name, "energy_seed": request.energy_seed}
        found = build_instance(whole | found, origin)
    return equip(found, request, origin)


def _json_entries(text: str, origin: Origin) -> list[Entry]:
    document = parse_json(text, origin)
    if isinstance(document, dict) and str(document.get("format")).startswith("pymoo-wwo"):
        return [Entry(None, lambda: from_document(document, origin))]
    return json_entries(document, origin)
