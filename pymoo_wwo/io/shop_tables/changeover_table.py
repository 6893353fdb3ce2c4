"""The table of the time that a machine needs between two product families."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.roles import REQUIRED
from pymoo_wwo.io.tables.spelling import name_key
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.machine import Changeover

_ANY = "*"
_MOST_PAIRS = 5_000_000  # over all machines


class _ChangeoverRow(NamedTuple):
    machines: tuple[str, ...] | None
    before: str
    after: str
    time: float
    records: Records
    row: int


def read_changeovers(
    tables: Sequence[Records],
    names: MachineNames,
    jobs: Sequence[Job],
    clock: Clock,
    earlier: Sequence[str],
) -> dict[str, list[Changeover]]:
    """Each machine's changeovers. A row that names more wins over one with a blank or a star.

    A machine may still be set up for one of the `earlier` families, of which no work is left.
    """
    named = (step.family for job in jobs for step in job.steps if step.family)
    known = {name_key(name): name for name in (*earlier, *dict.fromkeys(named))}
    rules = [rule for table in tables for rule in _rules(table, names, jobs, known, clock)]
    families = list(known.values())
    found: dict[str, dict[tuple[str, str], Changeover]] = {}
    firsts: dict[tuple[str | None, str, str], _ChangeoverRow] = {}
    count, everyone = 0, names.all()
    for rule in sorted(rules, key=lambda r: (bool(r.machines), r.after != _ANY, r.before != _ANY)):
        for machine in rule.machines or [None]:
            first = firsts.setdefault((machine, rule.before, rule.after), rule)
            if first.time != rule.time:
                file = "" if first.records is rule.records else f"{first.records.origin.name}, "
                raise rule.records.error(
                    rule.row,
                    f"the changeover from {rule.before} to {rule.after} is given more than "
                    f"once; see {file}{first.records.where(first.row)}",
                )
        pairs = _pairs(rule.before, rule.after, families)
        count += len(pairs) * len(rule.machines or everyone)
        if count > _MOST_PAIRS:
            cause = f"there are more changeovers than the limit of {_MOST_PAIRS:,}"
            raise rule.records.error(rule.row, cause)
        changeovers = {pair: Changeover(*pair, rule.time) for pair in pairs}
        for name in rule.machines or everyone:
            found.setdefault(name, {}).update(changeovers)
    return {name: list(table.values()) for name, table in found.items()}


def _rules(
    records: Records,
    names: MachineNames,
    jobs: Sequence[Job],
    families: dict[str, str],
    clock: Clock,
) -> list[_ChangeoverRow]:
    records.require(*REQUIRED["changeovers"])
    _check_families(records, jobs)
    befores, afters = (
        records.filled(role, records.names(role, lambda name: families.get(name_key(name), name)))
        for role in ("from", "to")
    )
    times = records.filled("time", clock.lengths(records, "time"))
    machines = names.in_column(records, "machine")
    if unknown := sorted({*befores, *afters} - {*families.values(), _ANY}):
        shown = ", ".join(map(repr, unknown[:10]))
        records.warn_once(f"no operation has the family {shown}, so those changeovers never happen")
    cells = zip(machines, befores, afters, times, strict=True)
    return [_ChangeoverRow(*found, records, row) for row, found in enumerate(cells)]


def _check_families(records: Records, jobs: Sequence[Job]) -> None:
    found = [step.family for job in jobs for step in job.steps]
    if records.body and not any(found):
        raise records.error(
            None,
            "there are changeovers, but the operations have no family: "
            "name that column with --column family=HEADER",
        )
    if records.body and None in found:
        records.warn_once(f"{found.count(None)} operation(s) have no family, and so no changeover")


def _pairs(before: str, after: str, families: list[str]) -> list[tuple[str, str]]:
    """The pairs that a row stands for. A star is any other family."""
    if _ANY not in (before, after):
        return [(before, after)]
    firsts, seconds = (families if name == _ANY else [name] for name in (before, after))
    pairs = ((first, second) for first in firsts for second in seconds if first != second)
    return list(islice(pairs, _MOST_PAIRS + 1))
