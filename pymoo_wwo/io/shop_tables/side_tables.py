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
from pymoo_wwo.io.shop_tables.downtime_table import read_downtime
from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.shop_tables.machine_table import listed_machines
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.sheet_kinds import SIDE_TABLES, side_sheet
from pymoo_wwo.io.shop_tables.side_series import align_clock, read_side_series
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.tables.account import account_of, warn_of_unused
from pymoo_wwo.io.tables.choices import SERIES
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.roles import read_records
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.workbook import read_sheets
from pymoo_wwo.shop.energy_model import ASSUMED_ENERGY
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.machine import Machine


class SideTables:
    """The side tables of one shop. A file that is given wins over a sheet `beside` the operations.

    Attributes
    ----------
    records, series
        The tables that are there, by their kind.
    """

    def __init__(
        self,
        origin: Origin,
        request: Request,
        beside: Mapping[str, list[Sheet]],
        machines: Collection[str],
    ) -> None:
        self.origin, self.request = origin, request
        self.clock = Clock(origin, request.zone, request.date_order)
        self.positions = SourcePositions(origin)
        self.records: dict[str, Records] = {}
        self.series: dict[str, SeriesTable] = {}
        for kind in (*SIDE_TABLES, *SERIES):
            source = self._source(kind, beside.get(kind, []))
            if source and kind in SERIES:
                self.series |= read_side_series(kind, source, request)
            elif source:
                if isinstance(source, Path):
                    source = read_sheets(source, request.encoding, request.choices.named)
                sheet = side_sheet(source, kind, request.choices)
                self.records[kind] = read_records(sheet, kind, request.choices, machines)

    def set_start(self, first_release: datetime | None) -> None:
        """Time 0 is the given start, else the earliest release, else the first price."""
        clock, had_start = self.clock, self.clock.units.start is not None
        if self.request.start is not None:
            clock.set_start(self.request.start, "time 0 is a date")
        elif first_release is not None:
            clock.set_start(first_release, "the releases are dates")
        elif clock.units.start is not None:
            clock.set_start(clock.units.start, "time 0 is a date")
        elif moments := [
            table.first_moment for table in self.series.values() if table.first_moment
        ]:
            clock.set_start(moments[0], f"the table of {next(iter(self.series))} has dates")
        elif clock.zone is not None:
            self.origin.warn(
                None, "the time zone was ignored, since there is no date: give --start"
            )
        is_borrowed = self.request.start is None and first_release is None and not had_start
        align_clock(clock, self.series, is_borrowed)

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
            machines = self._with_rules(jobs, machines, copies)
            whole |= {
                kind: table.series(self.clock.units, self.request.explain)
                for kind, table in self.series.items()
            }
            whole.setdefault("energy_seed", self.request.energy_seed)
            shop = Instance.from_parts(jobs, machines, units=self.clock.units, **whole)
        self._account([*tables, *self.records.values()], shop)
        return shop

    def _source(self, kind: str, sheets: list[Sheet]) -> Path | list[Sheet]:
        if kind in self.request.files:
            return Path(self.request.files[kind])
        if sheets and all(sheet.hidden for sheet in sheets) and kind != "machines":
            sheets[0].origin.warn(None, f"this sheet of {kind} is hidden, and was ignored")
            return []
        return sheets

    def _with_rules(
        self, jobs: Sequence[Job], machines: Sequence[Machine], copies: capacities.Copies
    ) -> list[Machine]:
        """The machines with their changeovers, in place of any before, and their downtime added."""
        listing = self.records.get("machines")
        listed = listed_machines(listing)[0].groups if listing else {}
        groups = {
            group: [name for member in members for name in copies.get(member, [member])]
            for group, members in listed.items()
        }
        names = MachineNames((machine.name for machine in machines), True, groups | copies)
        if "changeovers" in self.records:
            pairs = read_changeovers(self.records["changeovers"], names, jobs, self.clock)
            machines = [replace(m, changeovers=pairs.get(m.name, ())) for m in machines]
        if "downtime" in self.records:
            stops = read_downtime(self.records["downtime"], names, self.clock, self.positions)
            machines = [
                replace(m, downtime=[*m.downtime, *stops.get(m.name, ())]) for m in machines
            ]
        return list(machines)

    def _account(self, tables: Sequence[Records], shop: Instance) -> None:
        explain, units = self.request.explain or (lambda line: None), shop.units
        for records in tables:
            explain(account_of(records))
            warn_of_unused(records)
        if tables and shop.features:
            explain(f"the shop has {', '.join(sorted(shop.features))}")
        if units.start is not None:
            explain(f"time 0 is {units.start.isoformat(' ')}, and times are in {units.time}")
