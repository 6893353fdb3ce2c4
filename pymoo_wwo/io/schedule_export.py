"""A schedule under the user's own names, as a table or as JSON."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from pymoo_wwo.io.part_json import to_json
from pymoo_wwo.io.tables.vocabulary.progress import REPORTED
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import detail_labels, details_of
from pymoo_wwo.shop.kept import DONE
from pymoo_wwo.shop.lookups import Place
from pymoo_wwo.shop.objectives import DEFAULT, can_measure
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.shop.units import SECONDS, Units

FORMAT, VERSION = "pymoo-wwo-schedule", 3

#: The columns of every export. More follow where the shop has the data.
COLUMNS = ("job", "operation", "machine", "level", "speed", "start", "end", "energy")
CLOCKS = ("starts_at", "ends_at")
#: Who does the work, and who the set-up. The members of a crew are joined by `CREW_JOINT`.
CREWS, CREW_JOINT = ("worker", "setup_worker"), "|"
#: The columns of a workbook's schedule that a planner fills in.
FACTS = ("actual start", "actual end", "status", "remaining", "pinned")


def export_table(schedule: Schedule, dates: bool = False) -> dict[str, Sequence[Any]]:
    """Each column of an export, with a value for each operation. Measured levels have no speed.

    The clock times are text, or with `dates`, instances of `datetime`.
    """
    table: dict[str, Sequence[Any]] = dict(
        zip(COLUMNS, zip(*_plain_rows(schedule), strict=True), strict=True)
    )
    instance, own = schedule.instance, own_columns(schedule.instance)
    details = [details_of(instance.jobs[job], i) for job, i in instance.places()] if own else []
    for name in export_columns(instance)[len(COLUMNS) :]:
        if name in own:
            table[name] = [texts.get(own[name], "") for texts in details]
        else:
            table[name] = _further_column(schedule, name, dates)
    return table


def schedule_table(schedule: Schedule) -> tuple[tuple[str, ...], list[tuple[object, ...]]]:
    """An export's header, and a row for each operation."""
    table = export_table(schedule)
    return tuple(table), list(zip(*table.values(), strict=True))


def own_columns(instance: Instance) -> dict[str, str]:
    """The labels of the jobs' and steps' details, by headers that no other column can have."""
    taken = {*COLUMNS, *CLOCKS, *CREWS, *FACTS, "setup", "cost", "carbon", "family", "schedule"}
    return {
        f"own {label}" if label.strip().casefold() in taken else label: label
        for label in detail_labels(instance.jobs)
    }


def export_columns(instance: Instance) -> tuple[str, ...]:
    """The columns that a shop's exports have."""
    present = {
        CREWS[0]: "workers" in instance.features,
        CREWS[1]: "workers" in instance.features and _has_setters(instance),
        "setup": not instance.features.isdisjoint(("set-ups", "changeovers")),
        **dict.fromkeys(CLOCKS, instance.units.start is not None),
        "cost": can_measure(instance, "cost"),
        "carbon": instance.carbon is not None,
        "family": "changeovers" in instance.features,
        "status": "recorded operations" in instance.features,
        "pinned": bool(instance.pinned),
    }
    return (
        *COLUMNS,
        *(name for name, is_present in present.items() if is_present),
        *own_columns(instance),
    )


def clock_at(units: Units, time: float) -> datetime:
    """The clock at a time, rounded to the second."""
    moment = units.clock(time)
    if moment.microsecond >= 500_000:
        moment = units.clock(time + 0.5 / SECONDS[units.time or "s"])
    return moment.replace(microsecond=0)


def clock_text(units: Units, time: float) -> str:
    """The clock at a time, as ``2027-03-08 07:30:00``."""
    return clock_at(units, time).isoformat(" ")


def version_for(instance: Instance, objectives: Sequence[str]) -> int:
    """The oldest version of the format that can hold a shop's schedules."""
    if not instance.features.isdisjoint(
        ("workers", "site", "recorded operations", "pinned operations")
    ):
        return 3
    return 1 if export_columns(instance) == COLUMNS and objectives == DEFAULT else 2


def level_names(instance: Instance, place: Place, machine: int, option: int | None) -> list[str]:
    """The names of an operation's levels. Measured ones depend on the `option`, if it has one."""
    if option is None or instance.measured is None:
        levels = range(len(instance.levels(*place, machine)))
        return [instance.level_name(*place, level, machine) for level in levels]
    own = instance.jobs[place[0]].steps[place[1]].options[option]
    return list(own.level_names or map(str, range(len(instance.levels_of(own)))))


def _has_setters(instance: Instance) -> bool:
    """Whether any set-up can have other people than its work."""
    options = (option for job in instance.jobs for step in job.steps for option in step.options)
    return any(option.setup_worker or option.setup_crew is not None for option in options)


def _plain_rows(schedule: Schedule) -> Iterator[tuple[object, ...]]:
    instance, assignments = schedule.instance, schedule.assignments
    is_tabulated = instance.features.isdisjoint(("workers", "deterioration", "recorded operations"))
    energies = None if is_tabulated else schedule.operation_costs("energy")
    for i, (place, operation) in enumerate(
        zip(instance.places(), schedule.operations, strict=True)
    ):
        job, machine, level, start, end = operation
        yield (
            instance.job_names[job],
            instance.operation_name(*place),
            instance.machine_names[machine],
            level_names(instance, place, machine, assignments[i].option)[level]
            if assignments
            else instance.level_name(*place, level, machine),
            None if instance.speeds is None else instance.speeds[machine][level],
            tidy(start),
            tidy(end),
            tidy(energies[i] if energies else instance.levels(*place, machine)[level][1]),
        )


def _further_column(schedule: Schedule, name: str, dates: bool) -> list[Any]:
    if name in CLOCKS:
        clock = clock_at if dates else clock_text
        times = (o.start if name == CLOCKS[0] else o.end for o in schedule.operations)
        return [clock(schedule.instance.units, time) for time in times]
    if name in CREWS:
        names = [resource.name for resource in schedule.instance.resources]
        crews = (a.workers if name == CREWS[0] else a.setup_workers for a in schedule.assignments)
        joined = [CREW_JOINT.join(names[worker] for worker in crew) for crew in crews]
        return joined or [""] * len(schedule.operations)
    if name in ("family", "status", "pinned"):
        return [_for_tomorrow(schedule.instance, at, name) for at in schedule.instance.places()]
    amounts = schedule.setup_times() if name == "setup" else schedule.operation_costs(name)
    return list(map(tidy, amounts))


def _for_tomorrow(instance: Instance, place: Place, name: str) -> str:
    """What the next ``--keep`` must know of an operation, though the tables may not say it."""
    if name == "family":
        return instance.jobs[place[0]].steps[place[1]].family or ""
    if (planned := instance.planned.get(place)) is None or instance.kept is None:
        return ""
    if name == "pinned":
        return "yes" * (planned.placement.pinned and not planned.is_kept)
    if (end := planned.placement.end) is None:
        return ""
    return DONE if end < instance.kept.now or end == planned.start else REPORTED


def tidy(value: float) -> float:
    """Without the round-off of sums: 0.3 for 0.30000000000000004."""
    return float(f"{value:.14g}")


def schedule_json(schedule: Schedule) -> str:
    """The text of a JSON export."""
    columns, rows = schedule_table(schedule)
    head = _head(schedule, version_for(schedule.instance, schedule.objectives))
    fields = "".join(f" {json.dumps(key)}: {json.dumps(value)},\n" for key, value in head.items())
    records = (json.dumps(dict(zip(columns, row, strict=True))) for row in rows)
    return "{\n" + fields + ' "operations": [\n  ' + ",\n  ".join(records) + "\n ]\n}\n"


def _head(schedule: Schedule, version: int) -> dict[str, Any]:
    head = {
        "format": FORMAT,
        "version": version,
        "instance": schedule.instance.name,
        "idle": schedule.idle,
        "energy": schedule.energy,
        "makespan": schedule.makespan,
    }
    if version == 1:
        return head
    totals = {name: getattr(schedule, name) for name in ("tardiness", "cost", "carbon", "peak")}
    known: dict[str, Any] = {name: tidy(v) for name, v in totals.items() if v is not None}
    if (site := schedule.instance.site) is not None:
        known["meter"] = site.meter
        if schedule.bill is not None:
            known["bill"] = {item: tidy(value) for item, value in schedule.bill._asdict().items()}
    return (
        head
        | known
        | {"objectives": schedule.objectives, "units": to_json(schedule.instance.units)}
    )
