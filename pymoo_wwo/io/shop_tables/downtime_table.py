"""The table of the times at which machines stand still, or workers are away."""

from collections.abc import Collection, Sequence

from pymoo_wwo.io.shop_tables.calendar_owners import owners_by_row
from pymoo_wwo.io.shop_tables.calendar_rows import CalendarRows
from pymoo_wwo.io.shop_tables.clock_change import on_local_clock, time_after_change
from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.shop_tables.working_time import (
    drop_opposite_rows,
    refuse_shift_headers,
    refuse_working_time,
)
from pymoo_wwo.io.tables.account import unused_columns
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.downtime import Downtime, refuse_overlaps
from pymoo_wwo.shop.shift import Shift, off_duty


def read_downtime(
    records: Records,
    names: MachineNames,
    workers: Collection[str],
    clock: Clock,
    positions: SourcePositions,
    may_overlap: bool = False,
) -> dict[str, list[Downtime]]:
    """The downtime of each of the `names`. A row that names nobody is not for the `workers`.

    Rows that overlap are a slip, unless one of them is a holiday.
    """
    refuse_shift_headers(records)
    drop_opposite_rows(records)
    rows, changed = CalendarRows(records, clock), time_after_change(clock.units)
    times = [rows.stretches(row) for row in range(len(records.body))]
    refuse_working_time(rows, times)
    owners = owners_by_row(records, names, workers)
    _warn_of_named_machine(records, names)
    everything = [name for name in names.all() if name not in workers]
    found: dict[str, list[Downtime]] = {}
    timed: dict[str, list[Downtime]] = {}
    has_moved = False
    for row, machines in enumerate(owners):
        with rows.naming_row(row):
            stretches = local = [Downtime(*stretch) for stretch in times[row]]
            if changed is not None and rows.is_by_the_clock(row):
                local = [s for one in stretches for s in on_local_clock(one, clock.units, changed)]
        has_moved = has_moved or local != stretches
        if rows.is_undated(row):
            records.warn_once(
                "a row with times of day and no period holds on the first day alone; "
                "to repeat it, write daily in a column called every"
            )
        for stretch in (*stretches, *local):
            positions.note(stretch, records, row)
        is_holiday = stretches[0].every is None and rows.is_whole_days(row)
        for name in machines or everything:
            found.setdefault(name, []).extend(local)
            timed.setdefault(name, []).extend(() if is_holiday or may_overlap else stretches)
    for stretches in timed.values():
        refuse_overlaps(stretches)
    return {name: _merged(all_) for name, all_ in found.items()} if has_moved else found


def _warn_of_named_machine(records: Records, names: MachineNames) -> None:
    """Without a column for the machine, "Service of the mill" stops all the others too."""
    columns = (
        () if records.has("machine", "worker") else map(records.texts, unused_columns(records))
    )
    for text in dict.fromkeys(text for column in columns for text in column):
        if any(names.knows(part) and not part.isdecimal() for part in (text, *text.split()[:50])):
            records.warn_once(
                f"{text!r:.60} names a machine or a person, but every row stops all machines: give "
                "the name in a column called machine or worker, or in a calendar as the location"
            )
            return


def added_up(stretches: Sequence[Downtime]) -> list[Downtime]:
    """Downtime from several sources, joined where the model would refuse that it overlaps."""
    if not _overlap(stretches):
        return list(stretches)
    by_period: dict[float | None, list[Downtime]] = {}
    for stretch in stretches:
        by_period.setdefault(stretch.every, []).append(stretch)
    groups = (_union(g) if every and _overlap(g) else g for every, g in by_period.items())
    return _merged([stretch for group in groups for stretch in group])


def _overlap(stretches: Sequence[Downtime]) -> bool:
    try:
        refuse_overlaps(stretches)
    except ShopError:
        return True
    return False


def _union(stretches: list[Downtime]) -> list[Downtime]:
    """The union of repeating stretches, which is the complement of their complement."""
    free = off_duty([Shift(s.start, s.end, s.every) for s in stretches])
    if not any(stretch.every for stretch in free):
        raise ShopError("the downtime is endless: together, its rows leave no time", *stretches)
    return off_duty([Shift(s.start, s.end, s.every) for s in free])


def _merged(stretches: Sequence[Downtime]) -> list[Downtime]:
    """The stretches, with single ones joined where they overlap, as nights do with a weekend."""
    singles: list[Downtime] = []
    for stretch in sorted((s for s in stretches if s.every is None), key=lambda s: s.start):
        if singles and stretch.start <= singles[-1].end:
            singles[-1] = Downtime(singles[-1].start, max(singles[-1].end, stretch.end))
        else:
            singles.append(stretch)
    return singles + [stretch for stretch in stretches if stretch.every is not None]
