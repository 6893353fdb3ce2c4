"""All that the page shows of one schedule. Its script works out no time and no amount itself."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, groupby
from typing import Any

from pymoo_wwo.io.csv_text import csv_text
from pymoo_wwo.io.schedule_export import schedule_table
from pymoo_wwo.plotting.bars import bar_heights
from pymoo_wwo.plotting.curves import energy_parts, power_steps
from pymoo_wwo.plotting.scene import Scene, Stretches, scene_of
from pymoo_wwo.report.shown import Shown, rounded
from pymoo_wwo.shop.checker.timeline import SWITCHING_OFF, SWITCHING_ON
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.wording import figure

_TIME_DIGITS = 8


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
    return {
        "csv": csv_text(header, rows),
        "figures": list(_figures(schedule, fastest)),
        "remarks": front.remarks(position, schedule),
        "horizon": scene.horizon,
        "lanes": scene.n_lanes,
        "dues": scene.dues,
        "late": [
            (job, due, end, schedule.instance.units.time_text(by))
            for job, due, end, by in sorted(schedule.late_jobs(), key=lambda job: -job.by)
        ],
        "layers": {kind: _layer(found, scene) for kind, found in scene.layers.items()},
        "operations": {
            "height": rounded(bar_heights(scene), 2),
            "speed": list(_speeds(schedule)),
            **amounts,
        },
        "switches": list(_switches(schedule)),
        "power": _power(schedule, scene),
    }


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
        "machine": stretches.machine.tolist(),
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
    totals = ("makespan", "tardiness", "cost", "carbon", "energy")
    rows = [(name, "Bill" if name == "cost" else name.title(), name, name) for name in totals]
    rows += [
        (part, part, f"{part}_energy", "energy") for part in energy_parts(schedule.instance)[::-1]
    ]
    for key, label, attribute, name in [*rows, ("peak", "Peak power", "peak_power", "power")]:
        if (value := getattr(schedule, attribute)) is not None:
            text = partial(amount_text, schedule.instance, name)
            yield key, label, text(value), _change(text, getattr(fastest, attribute), value)


def _change(text: Callable[[float], str], old: float, new: float) -> str:
    size, sign = abs(new - old), "+" if new > old else "\N{MINUS SIGN}"
    if size <= ROUND_OFF * abs(old):
        return "same"
    return sign + text(size) + (f" ({sign}{size / old:.1%})" if old > 0 else "")
