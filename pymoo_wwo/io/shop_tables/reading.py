"""A shop from a table of operations and the tables beside it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from pymoo_wwo.io.errors import MAX_OPERATIONS, Origin
from pymoo_wwo.io.readers.entry import Entry, choose
from pymoo_wwo.io.shop_tables.job_rows import earliest_release
from pymoo_wwo.io.shop_tables.machine_names import names_in
from pymoo_wwo.io.shop_tables.machine_table import (
    listed_machines,
    read_capacities,
    read_machines,
    rows_by_machine,
)
from pymoo_wwo.io.shop_tables.operation_table import OperationTable
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.sheet_kinds import sort_sheets
from pymoo_wwo.io.shop_tables.shop_units import time_unit, with_energy_unit
from pymoo_wwo.io.shop_tables.side_tables import SideTables
from pymoo_wwo.io.tables.columns import natural_order
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.roles import REQUIRED, read_records, roles_in
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.spelling import squeeze
from pymoo_wwo.io.tables.table import Table
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.support.collector import collector_paused


def read_shop(
    sheets: list[Sheet], which: str | int | None, name: str, origin: Origin, request: Request
) -> Instance:
    """The shop on a file's sheets. A hidden one counts only if it is asked for, or if all are."""
    kinds, others = sort_sheets(sheets, request.choices)
    found = kinds.pop("operations", [])
    if not found:
        roles = {sheet: roles_in(sheet, "operations", request.choices) for sheet in sheets}
        closest = max(
            sheets, key=lambda sheet: len(roles[sheet].intersection(REQUIRED["operations"]))
        )
        raise closest.missing_columns(*REQUIRED["operations"], found=list(roles[closest]))
    offered = [sheet for sheet in found if which is not None or not sheet.hidden] or found
    entries = [Entry(sheet.title or None, dict) for sheet in offered]
    chosen = offered[entries.index(choose(entries, which, origin))]
    for sheet in (*found, *others):
        if sheet in others and sheet.n_known > 1 and not sheet.hidden:
            sheet.origin.warn(None, "this sheet is none of the known tables, and was ignored")
        elif sheet is not chosen and request.explain:
            request.explain(
                sheet.origin.message(None, "ignored" + ", as it is hidden" * sheet.hidden)
            )
    with collector_paused():
        return _read(chosen, kinds, chosen.title if len(offered) > 1 else name, request)


def _read(sheet: Sheet, beside: dict[str, list[Sheet]], name: str, request: Request) -> Instance:
    _refuse_quickly_if_too_long(sheet)
    operations = read_records(sheet, "operations", request.choices)
    named = set(filter(None, operations.names("machine")))
    sides = SideTables(sheet.origin, request, beside, named)
    request.choices.refuse_unused()
    operations.require(*REQUIRED["operations"])
    listing, clock = sides.records.get("machines"), sides.clock
    clock.durations = operations.header("duration").text
    is_measured = operations.has("energy", "power")
    if listing is not None:
        _check_pair(operations, listing, is_measured)
    units = replace(clock.units, time=time_unit(operations))
    clock.units = with_energy_unit(units, [operations, *filter(None, [listing])])
    sides.set_start(earliest_release(operations, clock))

    names, rows_of = listed_machines(listing) if listing else (names_in(operations), {})
    table = OperationTable(operations, names, clock, request.per_piece)
    with sides.positions.naming_rows():
        jobs = table.jobs(sides.positions)
    used = rows_by_machine(table.machines)
    # Idle power and capacity may also stand beside the operations.
    source, rows_of = (listing, rows_of) if listing else (operations, used)
    fields = read_machines(
        source, rows_of, clock, with_levels=not is_measured and source.has("power")
    )
    capacities = read_capacities(operations, used)
    if listing is not None:
        capacities |= read_capacities(listing, rows_of)
    if not source.has("idle power") and (is_measured or source.has("power")):
        source.origin.warn(None, "there is no column for idle power, so it was taken as 0")
    order = natural_order(fields)
    if unused := [name for name in order if name not in used]:  # Perhaps a misspelt level's row.
        source.origin.warn(None, f"no operation uses {', '.join(map(repr, unused[:10]))}")
    _warn_of_twins(order, operations.origin)
    machines = [Machine(name, **fields[name]) for name in order]
    return sides.assemble(jobs, machines, capacities, [operations], name=name)


def _refuse_quickly_if_too_long(sheet: Sheet) -> None:
    """Where the rows are not levels, counting them is far quicker than reading them."""
    has_levels = sheet.has("level") or sheet.has("speed")
    if not has_levels and sheet.most_rows > MAX_OPERATIONS:
        for row in islice(Table(sheet).rows(), MAX_OPERATIONS, None):
            sheet.origin.check_size(row.line, MAX_OPERATIONS + 1)


def _check_pair(operations: Records, machines: Records, is_measured: bool) -> None:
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
    if not is_measured and machines.has("speed", "idle power"):
        machines.require("machine", "power")


def _warn_of_twins(names: Sequence[str], origin: Origin) -> None:
    """Warn of machines whose names differ only in punctuation, accents or leading zeros."""
    seen: dict[str, str] = {}
    for name in names:
        key = re.sub(r"(?<!\d)0+(?=\d)", "", squeeze(re.sub(r"(?<=\d)\W+(?=\d)", "x", name)))
        if key and (twin := seen.setdefault(key, name)) != name:
            origin.warn(None, f"{twin!r} and {name!r} were read as two different machines")
            return
