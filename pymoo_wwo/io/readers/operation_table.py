"""The table with a row for each operation, or for each operation and level."""

import re
from dataclasses import dataclass, field
from itertools import islice

from pymoo_wwo.io.errors import MAX_OPERATIONS
from pymoo_wwo.io.tables.columns import natural_order
from pymoo_wwo.io.tables.table import Row, Table


@dataclass
class Step:
    """An operation, with the (duration, energy) of each level by its name."""

    name: str
    machine: str
    line: int
    levels: dict[str, tuple[float, float]] = field(default_factory=dict)

    @property
    def base_time(self) -> float:
        """Its duration; at the slowest level, if it has several."""
        return max(self.levels.values())[0]

    def sorted_levels(self) -> dict[str, tuple[float, float]]:
        """Numbered levels by their numbers, others from slow to fast."""
        names = natural_order(self.levels)
        if not all(re.fullmatch(r"\D*[\d.,]+\D*", name) for name in names):
            names.sort(key=lambda name: -self.levels[name][0])
        return {name: self.levels[name] for name in names}


@dataclass
class Job:
    """A job, with its operations in route order."""

    name: str
    release: float
    steps: list[Step]


def read_jobs(table: Table) -> list[Job]:
    """The jobs in the order of their names, so that the order of the rows does not matter."""
    _check_columns(table)
    if not table.sheet.has_any("level", "speed"):
        _refuse_quickly_if_too_long(table)
    steps: dict[str, dict[str, Step]] = {}
    releases: dict[str, tuple[float, int]] = {}
    n_operations = 0
    for row in table.rows():
        job = table.name(row, "job")
        n_operations += _add_row(table, row, job, steps.setdefault(job, {}))
        table.origin.check_size(row.line, n_operations)
        table.note_constant(row, "release", f"job {job!r}", releases, job)
    return [
        Job(job, releases.get(job, (0.0, 0))[0], _route(table, job, steps[job]))
        for job in natural_order(steps)
    ]


def _check_columns(table: Table) -> None:
    sheet = table.sheet
    if sheet.has_any("level", "speed") and not sheet.has_any("energy", "power"):
        raise table.origin.error(
            sheet.header_line,
            "a speed or level for each row needs an energy column beside it; "
            "or give the speeds in a machine table",
        )
    table.check_same_unit("duration", "release")
    table.warn_of_unused("release", "operation", "energy")


def _refuse_quickly_if_too_long(table: Table) -> None:
    """Where each row is an operation, counting the rows is far quicker than reading them."""
    if next(islice(table.sheet.grid(), MAX_OPERATIONS, None), None):
        for row in islice(table.rows(), MAX_OPERATIONS, None):
            table.origin.check_size(row.line, MAX_OPERATIONS + 1)


def _add_row(table: Table, row: Row, job: str, steps: dict[str, Step]) -> bool:
    """Add a row to its job's steps, and return whether it is a new operation."""
    sheet, origin = table.sheet, table.origin
    machine, duration = table.name(row, "machine"), table.number(row, "duration")
    if table.text(row, "alternatives") not in ("", "-", machine):
        raise origin.alternatives(row.line, "the operation has a second machine")
    level_column = next((role for role in ("level", "speed") if sheet.has(role)), None)
    level = table.key(row, level_column) if level_column else ""
    if sheet.has("operation"):
        name = table.key(row, "operation")
    else:  # Rows are in route order, and those of one operation's levels share its machine.
        name = machine if level_column else str(len(steps))

    step = steps.setdefault(name, Step(name, machine, row.line))
    what = f"job {job!r} operation {name!r}"
    if step.machine != machine:
        raise origin.alternatives(
            row.line,
            f"{what} is repeated from {origin.describe(step.line)}, "
            f"on {machine!r} as well as {step.machine!r}",
        )
    if level in step.levels:
        what += f" at level {level!r}" if level_column else ""
        raise origin.error(row.line, f"{what} is repeated; see {origin.describe(step.line)}")
    if sheet.has("energy"):
        energy = table.number(row, "energy")
    else:
        energy = duration * table.number(row, "power") if sheet.has("power") else 0.0
    step.levels[level] = duration, energy
    return len(step.levels) == 1


def _route(table: Table, job: str, steps: dict[str, Step]) -> list[Step]:
    """Operations by their numbers (10 or OP10). Where they only have words, as the rows come."""
    if not table.sheet.has("operation"):
        return list(steps.values())
    matches = [re.fullmatch(r"(|.*[^\d.])(\d{1,15}(?:\.\d+)?)", name[-80:]) for name in steps]
    prefixes = {match and match.group(1).casefold() for match in matches}
    if len(prefixes) == 1 and None not in prefixes:
        numbered: dict[float, Step] = {}
        for match, step in zip(filter(None, matches), steps.values(), strict=True):
            twin = numbered.setdefault(float(match.group(2)), step)
            if twin is not step:
                raise table.origin.error(
                    step.line,
                    f"job {job!r} operation {step.name!r} is repeated; "
                    f"see {table.origin.describe(twin.line)}",
                )
        return [numbered[number] for number in sorted(numbered)]
    if "" in prefixes:
        step = next(s for s, m in zip(steps.values(), matches, strict=True) if not m or m.group(1))
        raise table.origin.error(
            step.line,
            f"job {job!r} has numbered operations, but {step.name!r} is not such a number",
        )
    if len(steps) > 1:
        table.warn_once("the operations have no numbers, so each job's rows are taken in order")
    return list(steps.values())
