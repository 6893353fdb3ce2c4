"""All that the page shows of one schedule. Its script works out no time and no amount itself."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, groupby
from typing import Any

from pymoo_wwo.io.csv_text import csv_text
from pymoo_wwo.io.schedule_export import schedule_table
from pymoo_wwo.plotting.bars import bar_heights
from pymoo_wwo.plotting.curves import energy_parts, power_steps
from pymoo_wwo.plotting.dues import dues_of
from pymoo_wwo.plotting.folding import Folding
from pymoo_wwo.plotting.rows import Bar, job_bars, worker_bars
from pymoo_wwo.plotting.scene import Scene, Stretches, scene_of
from pymoo_wwo.plotting.site_load import mean_text
from pymoo_wwo.report.lead_time import LeadTimes
from pymoo_wwo.report.shown import Shown, rounded
from pymoo_wwo.report.site_data import bill_tables, site_data
from pymoo_wwo.report.utilisation import utilisation_data
from pymoo_wwo.shop.checker.timeline import SWITCHING_OFF, SWITCHING_ON, WORK
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.wording import figure

_TIME_DIGITS = 8
_MOST_EXPLAINED = 500  # late jobs in one schedule


def schedule_data(front: Shown, position: int, fastest: Schedule) -> dict[str, Any]:
    """The schedule at a position of the front."""
    schedule = front.schedule(position) if position else fastest
    scene = scene_of(schedule, front.deadline)
    header, rows = schedule_table(schedule)
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    amounts = {
        name: [float(f"{value:.6g}") for value in columns[name]]
        for name in ("energy", "cost")
        if name in columns
    }
    late = sorted(schedule.late_jobs(), key=lambda job: -job.by)
    further = front.tables(position, schedule) if front.tables else []
    folding, bars = scene.folding, worker_bars(schedule.instance, scene)
    return {
        "csv": csv_text(header, rows),
        "figures": list(_figures(schedule, fastest)),
        "remarks": front.remarks(position, schedule),
        "horizon": scene.horizon,
        "tables": [*bill_tables(schedule), *further],
        "folding": {name: values.tolist() for name, values in folding._asdict().items()},
        "dues": dues_of(schedule, scene.horizon, Folding()),
        "foldedDues": dues_of(schedule, scene.horizon, folding) if len(folding.folds) else [],
        "late": [(job.job, schedule.instance.units.time_text(job.by)) for job in late],
        "leadTimes": _lead_times(schedule, scene, [job.job for job in late[:_MOST_EXPLAINED]]),
        "utilisation": utilisation_data(schedule, scene),
        "workerBars": dict(zip(Bar._fields, zip(*bars, strict=True), strict=False)),
        "layers": {kind: _layer(found, scene) for kind, found in scene.layers.items()},
        "operations": {
            "height": rounded(bar_heights(scene), 2),
            "speed": list(_speeds(schedule)),
            **amounts,
            **_resources(schedule, scene),
            **_lanes(schedule),
        },
        "switches": list(_switches(schedule)),
        "power": _power(schedule, scene),
        "site": site_data(schedule),
    }


def _lead_times(schedule: Schedule, scene: Scene, jobs: list[int]) -> dict[int, Any]:
    """For each of these jobs its lead time, and each cause's kind, name, time and percentage."""
    if not jobs:
        return {}
    lead_times, text, found = LeadTimes(schedule, scene), schedule.instance.units.time_text, {}
    for job in jobs:
        parts = lead_times.of(job)
        total = sum(parts.values())
        rows = [(*cause, text(time), round(100 * time / total)) for cause, time in parts.items()]
        found[job] = text(total), rows
    return found


def _resources(schedule: Schedule, scene: Scene) -> dict[str, list[str]]:
    """For each operation in words: its ``workers``, ``setters`` and ``tools``, if any has some."""
    instance = schedule.instance
    found: dict[str, dict[int, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    for resource, kind, _, _, amount, operation in scene.taken:
        role = "tools" if resource in instance.tools else "workers" if kind == WORK else "setters"
        count = "" if amount == 1 else f"{figure(amount)} \N{MULTIPLICATION SIGN} "
        found[role][operation][count + instance.resources[resource].name] = None
    operations = range(instance.n_operations)
    return {role: [", ".join(own.get(i, ())) for i in operations] for role, own in found.items()}


def _lanes(schedule: Schedule) -> dict[str, list[int]]:
    """For each operation, its lane in the row of its job. A chain needs only one."""
    if not schedule.instance.links:
        return {}
    return {"lane": [bar.lane for bar in sorted(job_bars(schedule), key=lambda bar: bar.operation)]}


def _speeds(schedule: Schedule) -> Iterator[str]:
    """What to set each operation's machine to. It is empty where there is nothing to set."""
    instance = schedule.instance
    for place, (_, machine, level, _, _) in zip(
        instance.places(), schedule.operations, strict=True
    ):
        name = instance.level_name(*place, level, machine)
        is_named = name != str(level)
        if instance.speeds is not None:
            speed = f"{figure(instance.speeds[machine][level])}\N{MULTIPLICATION SIGN}"
            yield f"{name} ({speed})" if is_named else speed
        elif is_named:
            yield name
        else:
            yield f"level {name}" if len(instance.levels(*place, machine)) > 1 else ""


def _layer(stretches: Stretches, scene: Scene) -> dict[str, list[Any]]:
    layer = {
        "row": stretches.row.tolist(),
        "start": rounded(stretches.start, _TIME_DIGITS, scene.horizon),
        "end": rounded(stretches.end, _TIME_DIGITS, scene.horizon),
    }
    is_of_operations = (stretches.operation >= 0).any()
    return layer | ({"operation": stretches.operation.tolist()} if is_of_operations else {})


def _power(schedule: Schedule, scene: Scene) -> dict[str, Any]:
    times, parts = power_steps(schedule.instance, scene.layers)
    stacked = zip(parts, accumulate(parts.values()), strict=True)
    return {
        "times": rounded(times, _TIME_DIGITS - 1, scene.horizon),
        "stacked": {part: rounded(power, 5) for part, power in stacked},
    }


def _switches(schedule: Schedule) -> Iterator[dict[str, Any]]:
    """For the work lists. A switching that downtime cuts in two is still one task."""
    if "switching" not in schedule.instance.features:
        return
    for (machine, kind), run in groupby(schedule.periods(), lambda period: period[:2]):
        if kind in (SWITCHING_ON, SWITCHING_OFF):
            pieces = list(run)
            yield {
                "kind": kind,
                "machine": machine,
                "start": pieces[0].start,
                "end": pieces[-1].end,
            }


def _figures(schedule: Schedule, fastest: Schedule) -> Iterator[tuple[str, str, str, str]]:
    """Rows of id, label, value and change."""
    instance = schedule.instance
    totals = ("makespan", "tardiness", "cost", "carbon", "energy")
    rows = [(name, "Bill" if name == "cost" else name.title(), name, name) for name in totals]
    rows += [(part, part, f"{part}_energy", "energy") for part in energy_parts(instance)[::-1]]
    if instance.site is None:
        rows.append(("peak", "Peak power", "peak_power", "power"))
    else:
        rows.append(("peak", f"Peak import, as a {mean_text(instance)}", "peak", "peak"))
    for key, label, attribute, name in rows:
        if (value := getattr(schedule, attribute)) is not None:
            text = partial(amount_text, instance, name)
            yield key, label, text(value), _change(text, getattr(fastest, attribute), value)
    if (share := schedule.solar_share) is not None:
        points = f"{100 * (share - (fastest.solar_share or 0)):+.1f} points"
        yield "own-solar", "On own solar", f"{share:.1%}", points.replace("-", "\N{MINUS SIGN}")


def _change(text: Callable[[float], str], old: float, new: float) -> str:
    size, sign = abs(new - old), "+" if new > old else "\N{MINUS SIGN}"
    if size <= ROUND_OFF * abs(old):
        return "same"
    return sign + text(size) + (f" ({sign}{size / old:.1%})" if old > 0 else "")
