"""A shop from a table of operations or of orders, and the tables beside it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, product

from pymoo_wwo.io.errors import MAX_OPERATIONS, InputError, Origin
from pymoo_wwo.io.readers.entry import Entry, choose
from pymoo_wwo.io.settings import is_settings_title
from pymoo_wwo.io.shop_tables.details import find_details
from pymoo_wwo.io.shop_tables.job_rows import earliest_release
from pymoo_wwo.io.shop_tables.log_table import log_unit
from pymoo_wwo.io.shop_tables.machine_names import names_in
from pymoo_wwo.io.shop_tables.machine_table import (
    check_levels,
    listed_machines,
    read_capacities,
    read_machines,
    rows_by_machine,
    warn_of_idle_power,
)
from pymoo_wwo.io.shop_tables.operation_table import OperationTable
from pymoo_wwo.io.shop_tables.order_table import jobs_of_orders, ordered_routings
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.sheet_kinds import kind_of, kinds_named, sort_sheets
from pymoo_wwo.io.shop_tables.shop_units import time_unit, with_energy_unit
from pymoo_wwo.io.shop_tables.side_sheets import side_sheets
from pymoo_wwo.io.shop_tables.side_tables import SideTables
from pymoo_wwo.io.shop_tables.staffing import Staffing
from pymoo_wwo.io.tables.columns import claims, natural_order, roles_of
from pymoo_wwo.io.tables.headers import read_header
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.rivals import owners_of
from pymoo_wwo.io.tables.roles import REQUIRED, read_records, roles_in
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.spelling import name_key, spellings, squeeze
from pymoo_wwo.io.tables.table import Table
from pymoo_wwo.io.tables.vocabulary.hints import HOUR
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.support.collector import collector_paused


def read_shop(
    sheets: list[Sheet], which: str | int | None, name: str, origin: Origin, request: Request
) -> Instance:
    """The shop on a file's sheets. A hidden one counts only if it is asked for, or if all are."""
    tables = [sheet for sheet in sheets if not is_settings_title(sheet.title)] or sheets
    sheets = [sheet for sheet in tables if not _is_unfilled(sheet)] or tables
    kinds, others = sort_sheets(sheets, request.choices)
    if len(sheets) < len(tables) and kinds.keys().isdisjoint(("operations", "orders", "log")):
        kinds, others = sort_sheets(tables, request.choices)  # The error is then that of no rows.
    kind = _main_kind(kinds, which, request)
    if kind == "orders":
        kinds["routings"] = kinds.pop("operations", [])
    found = kinds.pop(kind, []) or _closest(sheets, kind, request)
    others += [sheet for unused in ("orders", "log") for sheet in kinds.pop(unused, [])]
    others = [sheet for sheet in others if sheet not in found]
    offered = [sheet for sheet in found if which is not None or not sheet.hidden] or found
    entries = [Entry(sheet.title or None, dict) for sheet in offered]
    chosen = offered[entries.index(choose(entries, which, origin))]
    for sheet in (*found, *others):
        is_meant = sheet.n_known > 1 or kinds_named(sheet.title)
        if sheet in others and is_meant and not sheet.hidden:
            sheet.origin.warn(None, "this sheet is none of the known tables, and was ignored")
        elif sheet is not chosen and request.explain:
            request.explain(
                sheet.origin.message(None, "ignored" + ", as it is hidden" * sheet.hidden)
            )
    with collector_paused():
        return _read(chosen, kind, kinds, chosen.title if len(offered) > 1 else name, request)


def _is_unfilled(sheet: Sheet) -> bool:
    """Whether a sheet has nothing under its header, as the spare sheets of a template."""
    below = (cells for line, cells in sheet.grid() if line > (sheet.header_line or 0))
    return sheet.n_known > 1 and not any(str(cell).strip() for cells in below for cell in cells)


def _main_kind(kinds: dict[str, list[Sheet]], which: str | int | None, request: Request) -> str:
    """Whether the jobs come from a table of operations, of orders, or from a log."""
    if "routings" in request.files:
        return "orders"
    operations = [sheet for sheet in kinds.get("operations", []) if not sheet.hidden]
    has_orders = any(not sheet.hidden for sheet in kinds.get("orders", []))
    are_routings = not any(
        _names_orders(sheet, request) or name_key(sheet.title) == name_key(str(which))
        for sheet in operations
    )
    if has_orders and operations and are_routings:
        return "orders"
    return "log" if "log" in kinds and "operations" not in kinds else "operations"


def _names_orders(sheet: Sheet, request: Request) -> bool:
    """Whether a sheet of operations has a column for the order, and not only for the product."""
    headers = [read_header(text) for text in sheet.headers]
    jobs = claims(headers, "operations").get("job", [])
    is_chosen = "job" in request.choices.columns("operations", sheet.headers)
    return is_chosen or any("product" not in roles_of(headers[c.column], "orders") for c in jobs)


def _closest(sheets: list[Sheet], kind: str, request: Request) -> list[Sheet]:
    """The sheet that must be the orders, though its header does not say so. Else an error."""
    roles = {sheet: roles_in(sheet, kind, request.choices) for sheet in sheets}
    if kind == "orders":
        rest = [s for s in sheets if kind_of(s, request.choices) != "operations"] or sheets
        return [max(rest, key=lambda sheet: len(roles[sheet]))]
    closest = max(sheets, key=lambda sheet: len(roles[sheet].intersection(REQUIRED[kind])))
    error = closest.missing_columns(*REQUIRED[kind], found=list(roles[closest]))
    if kind_of(closest, request.choices) == "orders" and "machine" not in roles[closest]:
        raise InputError(f"{error}. If these are orders, give their operations with --routings")
    raise error


def _read(
    sheet: Sheet, kind: str, beside: dict[str, list[Sheet]], name: str, request: Request
) -> Instance:
    _refuse_quickly_if_too_long(sheet)
    main, routes = _main_tables(sheet, kind, beside, request)
    named = {machine for records in routes for machine in records.names("machine") if machine}
    sides = SideTables(sheet.origin, request, beside, named, routes)
    for records in dict.fromkeys([main, *routes]):
        find_details(records, request.choices)
    request.choices.refuse_unused()
    for records in (*routes, main):
        records.require(*REQUIRED[records.kind])
    if kind == "orders":
        sides.unused_machines = names_in(routes).all()
        routes = ordered_routings(main, routes)
    listed, clock = sides.records["machines"], sides.clock
    is_measured = any(records.has("energy", "power") for records in routes)
    _check_pairs(routes, listed, is_measured)
    clock.durations = routes[0].header("end" if kind == "log" else "duration").text
    unit = log_unit(main, clock) if kind == "log" else time_unit(routes[0])
    clock.units = with_energy_unit(replace(clock.units, time=unit), [*routes, *listed])
    sides.set_start(earliest_release(main, clock))

    names, listings = listed_machines(listed) if listed else (names_in(routes), [])
    staffing = Staffing(sides.staff, routes, listings)
    tables = [OperationTable(records, main, names, staffing, clock, request) for records in routes]
    with sides.positions.naming_rows():
        if kind == "orders":
            jobs, links = jobs_of_orders(main, tables, clock, sides.positions, request)
        else:
            jobs, links = tables[0].jobs(sides.positions, request.due_time)
    # Idle power and capacity may also stand beside the operations.
    uses = [(table.records, rows_by_machine(table.machines)) for table in tables]
    fields = read_machines(listings or uses, clock, with_levels=not is_measured)
    capacities = read_capacities(uses) | read_capacities(listings)
    if is_measured or any(records.has("power") for records in listed):
        warn_of_idle_power(listings or uses, fields)
    order = natural_order(fields)
    # Such a machine may be a misspelt row of another's levels.
    if unused := [name for name in order if not any(name in rows for _, rows in uses)]:
        listed[0].origin.warn(None, f"no operation uses {', '.join(map(repr, unused[:10]))}")
    _warn_of_twins(order, routes[0].origin)
    paced = sides.with_efficiency(jobs, fields, keeps_power=not routes[0].has("energy"))
    machines = [Machine(name, **fields[name]) for name in order]
    return sides.assemble(
        paced, machines, capacities, list(dict.fromkeys([main, *routes])), name=name, links=links
    )


def _main_tables(
    sheet: Sheet, kind: str, beside: dict[str, list[Sheet]], request: Request
) -> tuple[Records, list[Records]]:
    """The table that has the jobs, and those that have their operations."""
    if kind != "orders":
        records = read_records(sheet, kind, request.choices)
        _warn_of_hour(records)
        return records, [records]
    sheets = side_sheets("routings", beside, request)[0]
    routings = [read_records(one, "routings", request.choices) for one in sheets]
    products = {name for records in routings for name in owners_of(records) if name}
    return read_records(sheet, kind, request.choices, products), routings


def _warn_of_hour(records: Records) -> None:
    if squeeze(records.header("duration").text) in spellings(HOUR):
        records.warn_once(
            f"{records.title('duration')} was taken as the duration; if it is the hour of the day, "
            "name another column with --column duration=HEADER"
        )


def _refuse_quickly_if_too_long(sheet: Sheet) -> None:
    """Where the rows are not levels, counting them is far quicker than reading them."""
    has_levels = sheet.has("level") or sheet.has("speed")
    if not has_levels and sheet.most_rows > MAX_OPERATIONS:
        for row in islice(Table(sheet).rows(), MAX_OPERATIONS, None):
            sheet.origin.check_size(row.line, MAX_OPERATIONS + 1)


def _check_pairs(routes: Sequence[Records], listed: Sequence[Records], is_measured: bool) -> None:
    """Refuse what both the operations and a machine table would give."""
    for operations, machines in product(routes, listed):
        if is_measured and machines.has("power"):
            raise operations.error(
                None,
                f"energy is given both here and by the power in {machines.origin.name}: remove one",
            )
        if operations.has("idle power"):
            raise operations.error(
                None, f"idle power belongs in the machine table, {machines.origin.name}"
            )
        if is_measured and machines.has("speed"):
            machines.warn_once(
                f"{machines.title('speed')} was ignored, since the operations have their own energy"
            )
    if not is_measured:
        check_levels(listed)


def _warn_of_twins(names: Sequence[str], origin: Origin) -> None:
    """Warn of machines whose names differ only in punctuation, accents or leading zeros."""
    seen: dict[str, str] = {}
    for name in names:
        key = re.sub(r"(?<!\d)0+(?=\d)", "", squeeze(re.sub(r"(?<=\d)\W+(?=\d)", "x", name)))
        if key and (twin := seen.setdefault(key, name)) != name:
            origin.warn(None, f"{twin!r} and {name!r} were read as two different machines")
            return
