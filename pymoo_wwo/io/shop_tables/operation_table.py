"""The table with a row for each operation, or for each of its machines and levels."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import timedelta
from itertools import pairwise
from typing import Any

from pymoo_wwo.io.shop_tables.details import Pairs, job_details, step_details
from pymoo_wwo.io.shop_tables.job_rows import JobTerms, job_names, pieces_of, quantities_of
from pymoo_wwo.io.shop_tables.links import Arc, Steps, links_of
from pymoo_wwo.io.shop_tables.log_table import logged_times
from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.shop_tables.progress_columns import ProgressColumns
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.routes import Router
from pymoo_wwo.io.shop_tables.shop_units import energies, powers
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.shop_tables.staffing import Staffing
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.columns import OWNERS, natural_order
from pymoo_wwo.io.tables.components import repeat_remedy, warn_of_repeats
from pymoo_wwo.io.tables.numbers import plain_decimal
from pymoo_wwo.io.tables.records import Records, Value
from pymoo_wwo.io.tables.spelling import name_key, narrow
from pymoo_wwo.shop.job import Job, Option, Step
from pymoo_wwo.shop.link import Link

_LAGS = ("lag", "wait", "move")


class OperationTable:
    """The columns of the table in the shop's units, and the routes that they make.

    Parameters
    ----------
    lots
        The table that has the quantities: this one, or for routings that of the orders.

    Attributes
    ----------
    pieces
        The roles that grow with the quantity, and for how many pieces their values hold.
    machines
        For each row, the machines that it names. None on a row that only heads a job.
    """

    def __init__(
        self,
        records: Records,
        lots: Records,
        names: MachineNames,
        staffing: Staffing,
        clock: Clock,
        request: Request,
    ) -> None:
        self._staffing = staffing
        self.records, self.clock, self._owner = records, clock, OWNERS[records.kind]
        self.level_role = next(filter(records.has, ("level", "speed")), None)
        self._is_measured = records.has("energy", "power")
        if self.level_role and not self._is_measured:
            raise records.error(
                None,
                "a speed or level for each row needs an energy column beside it; or give the "
                f"speeds in a machine table, or ignore the column with --column {self.level_role}=",
            )
        self._has_warned = False
        self.job_names = job_names(records, self._owner)
        self.machines = names.in_column(records, "machine")
        for row, others in enumerate(names.in_column(records, "alternatives")):
            if others and (first := self.machines[row]):
                self.machines[row] = tuple(dict.fromkeys(first + others))
        self.step_names = records.names("operation", _step_name)
        self.levels = records.names(self.level_role or "level", _step_name)
        kept: dict[str, str] = {}
        self.families = records.names("family", lambda name: kept.setdefault(name_key(name), name))

        self.pieces = pieces_of(records, lots, request.per_piece)
        self._row_order: Sequence[int] = range(len(records.body))
        times = {"duration": clock.lengths(records, "duration")}
        if records.kind == "log":
            times["duration"], self._row_order = logged_times(records, clock)
        for role in ("setup", *_LAGS):
            with records.optional(role):
                times[role] = clock.lengths(records, role)
        times["energy"] = energies(records, "energy", clock.units)
        self._times, self._as_given = times, {role: list(times[role]) for role in self.pieces}
        self._bases = records.numbers("base quantity") if self.pieces else []
        self.durations, self.setups, self.energies = (
            times[r] for r in ("duration", "setup", "energy")
        )
        self.lags = {role: times[role] for role in _LAGS if records.has(role)}
        self.powers = powers(records, "power", clock.units)
        with records.optional("deterioration"):
            self._rates = records.ratios("deterioration") if records.has("deterioration") else []
        self._headings, self._steps_of = self._grouped()
        self._router = Router(records, self._steps_of, request.earlier)
        self._progress = ProgressColumns(records, clock)

    @property
    def owners(self) -> list[str]:
        """The jobs or products by name, so that the order of the rows does not matter."""
        return natural_order(self._steps_of)

    def jobs(
        self, positions: SourcePositions, due_time: timedelta | None
    ) -> tuple[list[Job], list[Link]]:
        """The jobs of a table that has their quantities and dates itself, and their links."""
        if self.pieces:
            self.set_quantities(enumerate(quantities_of(self.records, self.job_names)))
        terms, jobs, arcs, routes = JobTerms(self.records, self.clock, due_time), [], [], {}
        for name in self.owners:
            route = routes[name] = self.route(name)
            headings = self._headings.get(name, [])
            rows = headings + [row for own in route.values() for row in own]
            details = job_details(self.records, rows)
            jobs.append(terms.job(name, self.steps(name, route, positions, details), rows, details))
            cells = self._router.cells
            arcs += [*self.arcs(name), *cells.arcs(name, [(None, headings)])]
            arcs += cells.parent_arcs(name, rows)
        return jobs, links_of(arcs, routes, jobs, self.records, positions)

    def arcs(self, name: str) -> list[Arc]:
        """The links on the rows of a job or product, beyond the order of its `route`."""
        return self._router.arcs.get(name, [])

    def route(self, name: str) -> Steps:
        """The operations of a job or product, in order."""
        steps = self._steps_of[name]
        if self.records.kind == "log":
            return steps
        return {step: steps[step] for step in self._router.route(name, steps)}

    def steps(
        self, name: str, route: Steps, positions: SourcePositions, of_job: Pairs
    ) -> list[Step]:
        """The steps of a route, for the quantities that were last set."""
        return [self._step(name, step, rows, positions, of_job) for step, rows in route.items()]

    def set_quantities(self, quantities: Iterable[tuple[int, float]]) -> None:
        """Make what is per piece hold for a quantity, in each of these rows."""
        for row, quantity in quantities:
            lot = quantity / (self._bases[row] or 1)
            for role, count in self.pieces.items():
                value = self._as_given[role][row]
                self._times[role][row] = value and value * (lot / count)

    def _grouped(self) -> tuple[dict[str, list[int]], dict[str, Steps]]:
        """For each job, the rows that only head it, perhaps with its dates, and its steps."""
        records, is_named = self.records, self.records.has("operation")
        headings: dict[str, list[int]] = {}
        steps_of: dict[str, Steps] = {}
        for row in self._row_order:
            job, machines, name = self.job_names[row], self.machines[row], self.step_names[row]
            if machines is None and name is None and self.durations[row] is None:
                headings.setdefault(job, []).append(row)
                continue
            if machines is None or (is_named and name is None):
                raise records.missing(records.line(row), "operation" if machines else "machine")
            steps = steps_of.setdefault(job, {})
            if name is None:  # Rows are in route order; one operation's levels share its machine.
                name = "|".join(machines) if self.level_role else str(len(steps))
            elif name in steps and records.kind == "log":  # What was done twice is no alternative.
                name = self.step_names[row] = f"{name} ({len(steps) + 1})"
            steps.setdefault(name, []).append(row)
        for job in (job for job in headings if job not in steps_of):
            raise records.missing(records.line(headings[job][0]), "machine")
        if not steps_of:
            raise records.error(None, "no rows follow the header")
        records.origin.check_size(None, sum(map(len, steps_of.values())))
        if not (is_named or self.level_role or records.kind == "log"):
            warn_of_repeats(records)
        return headings, steps_of

    def _step(
        self, job: str, name: str, rows: list[int], positions: SourcePositions, of_job: Pairs
    ) -> Step:
        details = step_details(self.records, rows, of_job) if self.records.carried else ()
        if len(rows) == 1 and not self._is_measured:
            return self._plain_step(rows[0], positions, details)
        records, owner = self.records, f"{self._owner} {job!r} operation {name!r}"
        rows_on: dict[tuple[str, tuple[str, ...]], list[int]] = {}
        workers: dict[str, tuple[str, ...]] = {}
        for row in rows:
            for machine in self.machines[row] or ():
                # The worker may stand on the first of an option's levels alone.
                above = workers.get(machine, ()) if self.level_role else ()
                workers[machine] = self._staffing.worker(records, row) or above
                rows_on.setdefault((machine, workers[machine]), []).append(row)
        options = [self._option(owner, machine, own) for (machine, _), own in rows_on.items()]
        for option, own in zip(options, rows_on.values(), strict=True):
            positions.note(option, records, own[0])
        if len(rows) > 1 and len(options) > 1 and not name[-1].isdigit():
            self._warn_of_return(owner, rows)
        lags = (records.constant(role, lag, rows, owner) for role, lag in self.lags.items())
        return Step(
            options,
            name=self.step_names[rows[0]],
            family=records.constant("family", self.families, rows, owner),
            lag=sum(filter(None, lags)),
            details=details,
            progress=self._progress.of(rows, self.machines),
        )

    def _plain_step(self, row: int, positions: SourcePositions, details: Pairs) -> Step:
        """The usual step of one row, which needs no comparing of rows."""
        duration, setup = self._needed("duration", self.durations, row), self.setups[row] or 0.0
        options = [
            Option(machine, duration, setup, **self._further_fields([row], machine, ""))
            for machine in self.machines[row] or ()
        ]
        for option in options:
            positions.note(option, self.records, row)
        lag = sum([lag[row] or 0.0 for lag in self.lags.values()]) if self.lags else 0.0
        return Step(
            options,
            name=self.step_names[row],
            family=self.families[row],
            lag=lag,
            details=details,
            progress=self._progress.of([row], self.machines),
        )

    def _option(self, owner: str, machine: str, rows: list[int]) -> Option:
        records = self.records
        levels: dict[str, int] = {}
        for row in rows:
            level = self._needed(self.level_role, self.levels, row) if self.level_role else ""
            if levels.setdefault(level, row) != row:
                what = f"{owner} at level {level!r}" if self.level_role else owner
                first, remedy = records.where(levels[level]), repeat_remedy(records, rows)
                raise records.error(row, f"{what} is repeated; see {first}{remedy}")
        setup = records.constant("setup", self.setups, rows, owner) or 0.0
        durations = {key: self._needed("duration", self.durations, r) for key, r in levels.items()}
        fields = self._further_fields(rows, machine, owner)
        if not self._is_measured:
            return Option(machine, durations[""], setup, **fields)
        order = _level_order(durations)
        return Option(
            machine,
            max(durations.values()),
            setup,
            measured=[(durations[key], self._energy(levels[key], durations[key])) for key in order],
            level_names=order if self.level_role else None,
            **fields,
        )

    def _further_fields(self, rows: list[int], machine: str, owner: str) -> dict[str, Any]:
        fields = self._staffing.fields(self.records, rows, machine, owner)
        if self._rates and (
            rate := self.records.constant("deterioration", self._rates, rows, owner)
        ):
            fields["deterioration"] = rate
        return fields

    def _energy(self, row: int, duration: float) -> float:
        if self.records.has("energy"):
            return self._needed("energy", self.energies, row)
        return duration * self._needed("power", self.powers, row)

    def _needed(self, role: str, values: Sequence[Value | None], row: int) -> Value:
        if (value := values[row]) is None:
            raise self.records.missing(self.records.line(row), role)
        if value == math.inf:
            raise self.records.error(row, f"the {role} is too large")
        return value

    def _warn_of_return(self, owner: str, rows: list[int]) -> None:
        """Without numbers, a second visit to an operation looks just like an alternative."""
        if not self._has_warned and any(later > earlier + 1 for earlier, later in pairwise(rows)):
            self._has_warned = True
            self.records.origin.warn(
                self.records.line(rows[-1]),
                f"{owner} is also on {self.records.where(rows[0])}, so its machines were read as "
                "alternatives; if it is done twice, number the steps, or give --column operation=",
            )


def _step_name(text: str) -> str:
    return plain_decimal(re.sub(r"[\uff0e\uff10-\uff19]", lambda digit: narrow(digit[0]), text))


def _level_order(durations: dict[str, float]) -> list[str]:
    """Numbered levels by their numbers, others from slow to fast."""
    names = natural_order(durations)
    if not all(re.fullmatch(r"\D*[\d.,]+\D*", name) for name in names):
        names.sort(key=lambda name: -durations[name])
    return names
