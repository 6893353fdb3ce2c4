"""Prices and other series beside a shop, and what their clocks mean for the shop's."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timezone
from pathlib import Path

from pymoo_wwo.io.series.reading import has_times, read_series
from pymoo_wwo.io.series.table import SeriesTable
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.dates import in_zone
from pymoo_wwo.io.tables.sheet import Sheet


def read_side_series(
    kind: str, source: Path | list[Sheet], request: Request
) -> dict[str, SeriesTable]:
    """The table under its kind, such as ``"prices"``; none from sheets without times."""
    columns = request.choices.of_kind(kind)
    if isinstance(source, list) and not any(has_times(sheet, columns) for sheet in source):
        source[0].origin.warn(None, f"this sheet was not read as {kind}: no column has a start")
        return {}
    table = read_series(
        source,
        "price" if kind == "prices" else kind,
        columns=columns,
        encoding=request.encoding,
        timezone=request.zone,
        date_order=request.date_order,
    )
    request.choices.mark_used(kind, but=table.unmatched)
    return {kind: table}


def align_clock(clock: Clock, tables: Mapping[str, SeriesTable], is_borrowed: bool) -> None:
    """Give a shop without a zone the local clock of a table, so that both change theirs together.

    `is_borrowed` says that time 0, if there is one, came from a table.
    """
    for kind, table in tables.items():
        if table.needs_unit:
            clock.need_unit(f"the table of {kind} has real times")
    start = clock.units.start
    if start is None or clock.zone is not None or (start.tzinfo and not is_borrowed):
        return
    clock.zone = next((table.zone for table in tables.values() if table.zone), None)
    clock.units = replace(clock.units, start=in_zone(start, clock.zone))
    if clock.zone is None and isinstance(start.tzinfo, timezone):
        clock.borrowed = (
            f"time 0 comes from a file in {start.tzinfo}: say where the shop is, "
            "as with --timezone Europe/Berlin (or UTC)"
        )
        for kind in (kind for kind, table in tables.items() if table.is_local):
            raise clock.origin.error(
                None, f"the table of {kind} has local times, but {clock.borrowed}"
            )
