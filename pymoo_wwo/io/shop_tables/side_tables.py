"""The tables that go beside a shop's operations, wherever those came from."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.series.table import SeriesTable
from pymoo_wwo.io.shop_tables import capacities
from pymoo_wwo.io.shop_tables.changeover_table import read_changeovers
from pymoo_wwo.io.shop_tables.downtime_table import added_up, read_downtime
from pymoo_wwo.io.shop_tables.efficiency import with_efficiency
from pymoo_wwo.io.shop_tables.icalendar_file import EventFile
from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.shop_tables.machine_table import Fields, listed_machines
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.sheet_kinds import CALENDARS
from pymoo_wwo.io.shop_tables.shift_table import ShiftTables, warn_of_missing_shifts
from pymoo_wwo.io.shop_tables.side_series import align_clock, read_side_series
from pymoo_wwo.io.shop_tables.side_sheets import (
    sheets_beside,
    side_sheets,
    with_machines_sorted_out,
)
from pymoo_wwo.io.shop_tables.site_terms import SiteTerms
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.shop_tables.staff import NAMING_ROLES, StaffNames, names_asked_for, says_resource
from pymoo_wwo.io.shop_tables.staff_columns import find_skills, people_by_shift
from pymoo_wwo.io.tables.account import account_of, unused_columns, warn_of_unused
from pymoo_wwo.io.tables.choices import SERIES, ColumnChoices
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.roles import find_by_names, read_records
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.spelling import name_key
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.energy_model import ASSUMED_ENERGY
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.shop.resource import Resource

_Downtimes = dict[str, list[Downtime]]


class SideTables:
    """The side tables of one shop: the files given, and the sheets `beside` its operations.

    Attributes
    ----------
    records, series
        The tables that are there, by their kind.
    staff
        The `resources` that the shop has already, with those that tables list or ask for.
    unused_machines
        Machines that these tables may name, though no job of the shop needs them.
    """

    def __init__(
        self,
        origin: Origin,
        request: Request,
        beside: Mapping[str, list[Sheet]],
        machines: Collection[str],
        operations: Sequence[Records] = (),
        resources: Sequence[Resource] = (),
    ) -> None:
        self.origin, self.request = origin, request
        self.clock = Clock(origin, request.zone, request.date_order)
        self.positions = SourcePositions(origin)
        self.records: dict[str, list[Records]] = {}
        self.series: dict[str, SeriesTable] = {}
        self.unused_machines: Collection[str] = ()
        self._events: dict[str, list[EventFile]] = {}
        beside = with_machines_sorted_out(beside, machines, request)
        self._read("machines", beside, machines)
        self._read("changeovers", beside, machines)
        asked = names_asked_for([*operations, *self.records["machines"]])
        self._read("resources", beside, asked)
        for records in self.records["resources"]:
            if "skills" not in request.choices.columns("resources", records.sheet.headers):
                find_skills(records, asked or machines)
        self.staff = StaffNames(self.records["resources"], resources, asked, self.positions)
        for records in operations:
            self._find_workers(records)
        listed = [resource.name for resource in self.staff.resources.values()]
        for kind in CALENDARS:
            self._read(kind, beside, [*machines, *asked, *listed])
        for kind in SERIES:
            files = request.files.get(kind, [])
            if len(files) > 1:
                raise ValueError(f"--{kind} takes one file: paste {' and '.join(files)} into one")
            found = sheets_beside(kind, beside, request)
            if files or found:
                self.series |= read_side_series(kind, Path(files[0]) if files else found, request)
        self.site = SiteTerms(origin, request, beside)

    def _read(self, kind: str, beside: Mapping[str, list[Sheet]], known: Collection[str]) -> None:
        sheets, self._events[kind] = side_sheets(kind, beside, self.request)
        self.records[kind] = [read_records(s, kind, self.request.choices, known) for s in sheets]

    def _find_workers(self, records: Records) -> None:
        """A column such as Resource, beside the machine, may have nothing but listed people."""
        chosen = self.request.choices.columns(records.kind, records.sheet.headers)
        if not records.has(*NAMING_ROLES) and "worker" not in chosen:
            spare = (i for i in unused_columns(records) if says_resource(records.headers[i].text))
            taken = set(range(len(records.headers))).difference(spare)
            find_by_names(records, "worker", self.staff.listed_keys(), taken)

    def set_start(self, first_release: datetime | None) -> None:
        """Time 0 is the given start, else the earliest release, else the first price."""
        clock, had_start = self.clock, self.clock.units.start is not None
        if self.request.start is not None:
            clock.set_start(self.request.start, "time 0 is a date")
        elif first_release is not None:
            clock.set_start(first_release, "the releases are dates")
        elif clock.units.start is not None:
            clock.set_start(clock.units.start, "time 0 is a date")
        elif dated := [(k, t.first_moment) for k, t in self.series.items() if t.first_moment]:
            clock.set_start(dated[0][1], f"the table of {dated[0][0]} has dates")
        elif clock.zone is not None:
            self.origin.warn(
                None, "the time zone was ignored, since there is no date: give --start"
            )
        is_borrowed = self.request.start is None and first_release is None and not had_start
        align_clock(clock, self.series, is_borrowed)
        self.site.need_unit(clock)

    def with_efficiency(
        self, jobs: Sequence[Job], fields: Mapping[str, Fields], keeps_power: bool
    ) -> Sequence[Job]:
        """The jobs at their machines' efficiency, which is taken out of the `fields`."""
        factors = {name: own.pop("efficiency", 1) for name, own in fields.items()}
        if set(factors.values()) <= {1}:
            return jobs
        for records in (r for r in self.records["machines"] if r.has("efficiency")):
            records.remarks.append("run times divided by the efficiency")
        with self.positions.naming_rows():
            return with_efficiency(jobs, factors, keeps_power, self.positions)

    def assemble(
        self,
        jobs: Sequence[Job],
        machines: Sequence[Machine],
        counts: dict[str, int],
        tables: Sequence[Records],
        **whole: Any,
    ) -> Instance:
        """The shop, with `counts` identical machines for some. `tables` have been read for it."""
        with self.positions.naming_rows():
            copies = capacities.names_of_copies(counts)
            if copies:
                if not (machines[0].speeds or jobs[0].steps[0].options[0].measured):
                    machines = capacities.with_assumed_energy(machines, self.request.energy_seed)
                    self.origin.warn(None, ASSUMED_ENERGY)
                jobs = capacities.copied_jobs(jobs, copies, self.positions)
                machines = capacities.copied_machines(machines, copies)
            machines, whole["resources"] = self._with_rules(jobs, machines, copies)
            whole |= {
                kind: table.series(self.clock.units, self.request.explain)
                for kind, table in self.series.items()
            }
            whole = self.site.gathered(whole, self.clock.units)
            whole.setdefault("energy_seed", self.request.energy_seed)
            shop = Instance.from_parts(jobs, machines, units=self.clock.units, **whole)
        self._account([*tables, *(one for all_ in self.records.values() for one in all_)], shop)
        return shop

    def _with_rules(
        self, jobs: Sequence[Job], machines: Sequence[Machine], copies: capacities.Copies
    ) -> tuple[list[Machine], list[Resource]]:
        """The machines with their changeovers, in place of any before, and all with their hours."""
        listed = listed_machines(self.records["machines"])[0].groups
        groups = {
            group: [name for member in members for name in copies.get(member, [member])]
            for group, members in listed.items()
        } | copies
        own = [machine.name for machine in machines]
        names = MachineNames(own, True, groups)
        for name in (name for name in self.unused_machines if not names.knows(name)):
            names.spelling(name)
        if self.records["changeovers"]:
            tables, earlier = self.records["changeovers"], self.request.earlier.families
            pairs = read_changeovers(tables, names, jobs, self.clock, earlier)
            machines = [replace(m, changeovers=pairs.get(m.name, ())) for m in machines]
        if self.staff.resources:
            options = (o for job in jobs for step in job.steps for o in step.options)
            self.staff.tools.update(map(name_key, {tool for o in options for tool in o.tools}))
        # A machine's name or group wins over a skill, which is often called after it.
        workers = {names.spelling(w.name) for w in self.staff.workers() if not names.knows(w.name)}
        names.groups = {
            name_key(s): who for s, who in self.staff.having_skills().items()
        } | names.groups
        names.tools = self.staff.tools
        found = self._downtime(names, workers)
        shifts = self.records["shifts"]
        people = people_by_shift(self.records["resources"], shifts)
        roster = ShiftTables(shifts, names, workers, people, self.clock, self.positions)
        resources = self._resources(jobs, names, found, roster)
        if shifts:
            found.append(roster.downtime(own, copies))
        if found:
            machines = [replace(m, downtime=_stops(m.downtime, m.name, found)) for m in machines]
        return list(machines), resources

    def _downtime(self, names: MachineNames, workers: Collection[str]) -> list[_Downtimes]:
        """The downtime of machines and workers, by each table of it."""
        clock, positions, n_tables = self.clock, self.positions, len(self.records["downtime"])
        for kind, files in self._events.items():
            sheets = [file.sheet(clock.units) for file in files]
            self.records[kind] += [
                read_records(s, kind, ColumnChoices(), names.all()) for s in sheets
            ]
        return [
            read_downtime(records, names, workers, clock, positions, may_overlap=i >= n_tables)
            for i, records in enumerate(self.records["downtime"])
        ]

    def _resources(
        self, jobs: Sequence[Job], names: MachineNames, away: list[_Downtimes], roster: ShiftTables
    ) -> list[Resource]:
        """The workers with their hours, and the tools. None, if no operation needs any."""
        staff, found = self.staff, {}
        options = (o for job in jobs for step in job.steps for o in step.options)
        if not (staff.resources and any(o.worker or o.setup_worker or o.tools for o in options)):
            for records in (records for records in self.records["resources"] if records.body):
                records.warn_once(
                    "these resources were ignored, since no operation asks for one: give the "
                    "operations or the machines a column for the worker, the crew or the tool"
                )
            return []
        for key, listed in staff.resources.items():
            resource = listed
            if key not in staff.tools:
                name = names.spelling(listed.name)
                resource = roster.on_shifts(listed, name, key in staff.counted)
                resource = replace(resource, downtime=_stops(listed.downtime, name, away))
                if roster.has_row(name):
                    staff.counted.add(key)
            self.positions.note_copy(resource, listed)
            found[resource.name] = resource
        staff.account_for_unlisted(found.values())
        return [found[name] for name in staff.in_order()]

    def _account(self, tables: Sequence[Records], shop: Instance) -> None:
        explain, units = self.request.explain or (lambda line: None), shop.units
        for records in tables:
            explain(account_of(records))
            warn_of_unused(records, {name_key(resource.name) for resource in shop.resources})
        if self.records["shifts"]:
            warn_of_missing_shifts(shop, self.records["shifts"][0])
        if tables and shop.features:
            explain(f"the shop has {', '.join(sorted(shop.features))}")
        if units.start is not None:
            explain(f"time 0 is {units.start.isoformat(' ')}, and times are in {units.time}")


def _stops(own: Sequence[Downtime], name: str, tables: Sequence[_Downtimes]) -> list[Downtime]:
    return added_up([*own, *(stop for table in tables for stop in table.get(name, ()))])
