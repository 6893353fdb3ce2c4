"""The tables of the times at which machines and workers are on duty."""

import math
from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from pymoo_wwo.io.shop_tables.calendar_owners import owners_by_row
from pymoo_wwo.io.shop_tables.calendar_rows import CalendarRows
from pymoo_wwo.io.shop_tables.capacities import Copies
from pymoo_wwo.io.shop_tables.clock_change import on_local_clock, time_after_change
from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.shop_tables.staff_columns import shift_keys
from pymoo_wwo.io.shop_tables.working_time import (
    doubt_shifts,
    drop_opposite_rows,
    refuse_stops,
    shift_columns,
)
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.weekdays import parse_weekdays
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.shift import Shift, off_duty
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.wording import first_few


class _Duty(NamedTuple):
    """One row's shifts. Without `machines`, it is for all that have no row of their own."""

    machines: tuple[str, ...] | None
    shifts: list[Shift]
    rows: CalendarRows
    row: int


class ShiftTables:
    """The shifts of all tables. Whoever no row is for is always on duty.

    `names` has the machines and the workers, of which `workers` are no machines. A row that names
    nobody is also the own row of the `people` that the resources put on a shift of its name.
    """

    def __init__(
        self,
        tables: Sequence[Records],
        names: MachineNames,
        workers: Collection[str],
        people: Mapping[str, list[str]],
        clock: Clock,
        positions: SourcePositions,
    ) -> None:
        self._duties = [d for records in tables for d in _duties(records, names, workers, clock)]
        keys = [key for records in tables for key in shift_keys(records)]
        for duty, key in list(zip(self._duties, keys, strict=True)):
            if duty.machines is None and key in people:
                self._duties.append(duty._replace(machines=tuple(map(names.spelling, people[key]))))
        self._own: dict[str, list[int]] = {}
        for i, duty in enumerate(self._duties):
            for name in duty.machines or ():
                self._own.setdefault(name, []).append(i)
        self._general = [i for i, duty in enumerate(self._duties) if duty.machines is None]
        self._general = [i for i in self._general if self._duties[i].shifts]
        self._dated = [s for duty in self._duties for s in duty.shifts if s.every is None]
        self._positions = positions
        for name, indices in self._own.items():
            _refuse_only_days_off(name, [self._duties[i] for i in indices])

    def downtime(self, machines: Sequence[str], copies: Copies) -> dict[str, list[Downtime]]:
        """When each of the machines is off duty."""
        pool_of = {name: pool for pool in copies.values() for name in pool}
        found: dict[str, list[Downtime]] = {}
        known: dict[tuple[int, ...], list[Downtime]] = {}
        for name in machines:
            indices = self._own.get(name, self._general)
            mine = [self._duties[i] for i in indices]
            pools = (d.machines or pool_of.get(name, [name]) for d in mine if _is_counted(d))
            position = max((pool.index(name) + 1 for pool in pools), default=1)
            key = (position, *indices)
            if mine and key not in known:
                shifts = list(_lasting(mine, self._dated, self._positions))
                known[key] = _off_duty(f"machine {name}", shifts, position)
                for stretch in known[key]:
                    self._positions.note(stretch, mine[0].rows.records, mine[0].row)
            found[name] = known.get(key, [])
        return found

    def has_row(self, name: str) -> bool:
        """Whether a row names a machine or a worker."""
        return name in self._own

    def on_shifts(self, worker: Resource, name: str, is_counted: bool) -> Resource:
        """A worker on the shifts of a `name`. Without a count, a pool has as many as they have."""
        indices = self._own.get(name, [] if worker.shifts else self._general)
        mine = [self._duties[i] for i in indices]
        if not mine:
            return worker
        shifts = list(_lasting(mine, self._dated, self._positions))
        _off_duty(name, shifts, 1)
        for owners, own, rows, row in filter(_is_counted, mine if self.has_row(name) else ()):
            if (own[0].count or 0) < len(owners or ()) > 1:
                raise rows.records.error(row, "a count is that of one pool: give each its own row")
            if is_counted and (own[0].count or 0) > worker.count and len(owners or ()) == 1:
                rows.records.warn_once(
                    f"a shift has {own[0].count} of {name!r}, but the resources have only "
                    f"{worker.count}, and no more were planned with"
                )
        pooled = [duty for duty in mine if duty.machines == (name,) and _is_counted(duty)]
        if pooled and not is_counted:
            most = _most_at_once(list(_lasting(pooled, self._dated, self._positions)))
            return replace(worker, shifts=shifts, count=most)
        return replace(worker, shifts=shifts)


def warn_of_missing_shifts(shop: Instance, records: Records) -> None:
    """Where some people have shifts, one who has none was probably forgotten."""
    if not any(resource.shifts for resource in shop.resources):
        return
    options = (option for job in shop.jobs for step in job.steps for option in step.options)
    needs = {need for both in map(shop.needs, options) for need in (both.work, both.setup) if need}
    workers = [shop.resources[k] for k in sorted({k for need in needs for k in need.candidates})]
    if names := [worker.name for worker in workers if not worker.shifts]:
        records.warn_once(f"whoever has no shift is on duty at all times: {first_few(names)}")


def _refuse_only_days_off(name: str, duties: Sequence[_Duty]) -> None:
    if not any(duty.shifts for duty in duties):
        raise duties[0].rows.records.error(
            duties[0].row,
            f"{name!r} has only days off, and shifts repeat for ever: give the usual hours, and "
            "list the absence under --downtime",
        )


def _off_duty(whose: str, shifts: Sequence[Shift], position: int) -> list[Downtime]:
    try:
        return off_duty(shifts, position)
    except ShopError as error:
        raise ShopError(f"the shifts of {whose}: {error}", *error.parts) from None


def _most_at_once(shifts: Sequence[Shift]) -> int:
    """The counts of shifts that overlap add up."""

    def is_never_reached(heads: int) -> bool:
        try:
            off_duty(shifts, heads)
        except ShopError:
            return True
        return False

    counts = [shift.count or 0 for shift in shifts]
    return max(1, *counts, bisect_left(range(1, sum(counts) + 1), True, key=is_never_reached))


def _is_counted(duty: _Duty) -> bool:
    return any(shift.count is not None for shift in duty.shifts)


def _duties(
    records: Records, names: MachineNames, workers: Collection[str], clock: Clock
) -> list[_Duty]:
    drop_opposite_rows(records)
    rows, counts = CalendarRows(records, clock), records.numbers("count")
    records.noted.update(shift_columns(records))
    free = _days_off(rows)
    refuse_stops(records, but=free)
    times = [[] if row in free else rows.stretches(row, daily=True) for row in range(len(counts))]
    doubt_shifts(rows, times)
    duties, owners = [], owners_by_row(records, names, workers)
    _doubt_blank_owners(records, owners)
    for row, machines in enumerate(owners):
        count = counts[row]
        if count is not None and not count.is_integer():
            raise records.error(row, f"the count {count:g} is not a whole number")
        if (
            machines
            and count is not None
            and count > len(machines)
            and not any(name in workers for name in machines)
        ):
            records.warn_once(
                f"{records.title('count')} counts more machines than its row names; "
                "their number is the capacity in the machine table"
            )
        if rows.is_undated(row):
            records.warn_once(
                "a shift without a day holds on every day, weekends too; to name its days, "
                "write Mon-Fri or daily in a column called day"
            )
        with rows.naming_row(row):
            shifts = [Shift(*t, None if count is None else int(count)) for t in times[row]]
        duties.append(_Duty(machines, shifts, rows, row))
    return duties


def _doubt_blank_owners(records: Records, owners: Sequence[tuple[str, ...] | None]) -> None:
    """A roster may name each person on the first of their rows alone."""
    followed = {owner for owner, below in pairwise(owners) if owner and below is None}
    if len(followed) > 1:
        records.warn_once(
            "a row without a name holds for all that have no row of their own, and not for the "
            "name above it; if that is meant, fill it in"
        )


def _days_off(rows: CalendarRows) -> set[int]:
    """The rows of a week's table that have a day, but unlike others no times."""
    starts, days = rows.texts["start"], rows.texts["day"]
    free = {row for row, start in enumerate(starts) if start is None and days[row]}
    free = {row for row in free if rows.texts["end"][row] is None and rows.lengths[row] is None}
    if not any(starts):
        return set()
    if free and not all(parse_weekdays(day or "") for day in days):
        raise rows.records.error(
            min(free),
            "the row has no times: write 00:00 and 24:00 for a whole day on duty, "
            "or list a day off under --downtime",
        )
    return free


def _lasting(
    duties: Sequence[_Duty], dated: Sequence[Shift], positions: SourcePositions
) -> Iterator[Shift]:
    """One machine's shifts, on the local clock. A roster in which none repeats starts again."""
    units, first = duties[0].rows.clock.units, duties[0].rows.records
    changed, period = time_after_change(units), None
    if {shift.every for duty in duties for shift in duty.shifts} == {None}:
        period = _roster_period(dated, units, first)
    for _, shifts, rows, row in duties:
        for shift in shifts:
            with rows.naming_row(row):
                local = [replace(shift, every=shift.every or period)]
                if changed is not None and rows.is_by_the_clock(row):
                    local = list(on_local_clock(local[0], units, changed))
            for part in local:
                positions.note(part, rows.records, row)
                yield part


def _roster_period(dated: Sequence[Shift], units: Units, records: Records) -> float:
    """The whole weeks that the shifts span; or without a unit, all their time from time 0."""
    start, end = min(shift.start for shift in dated), max(shift.end for shift in dated)
    period = end - min(start, 0)
    if units.time is not None:
        week = Measurement(1, "wk").to(units.time)
        period = week * max(math.ceil((end - start) / week - 1 / 168), 1)  # The clocks may go back.
    last = f"{units.clock(end):%Y-%m-%d %H:%M}" if units.start else units.time_text(end)
    records.warn_once(
        f"shifts that do not repeat are listed up to {last}; for a plan that goes on after that, "
        f"they were taken to come back every {units.time_text(period)}"
    )
    return period
