"""Checks the nested lists that `Instance`'s constructor takes, and makes parts of them."""

from typing import Any

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.checks import unchecked
from pymoo_wwo.shop.energy_model import benchmark_energy
from pymoo_wwo.shop.job import Job, Option, PackedSteps, Step, packed_job
from pymoo_wwo.shop.machine import Machine


def machines_from_lists(
    count: int,
    *,
    names: Any,
    speeds: Any,
    power: Any,
    idle_power: Any,
    level_names: Any,
    is_measured: bool,
    energy_seed: int,
) -> tuple[Machine, ...]:
    """`count` machines. In a measured shop, `level_names` are the jobs' and are passed over."""
    default_idle, levels = [0.0] * count, []
    columns: dict[str, Any] = {}
    if speeds is not None or power is not None:
        if is_measured:
            raise ValueError("give either measured, or speeds and power, not both")
        columns["speeds"], columns["power"] = _speeds_and_power(speeds, power, count)
        levels = columns["speeds"]
    elif not is_measured:
        levels, _, default_idle = benchmark_energy(count, energy_seed)
    columns["idle_power"] = checks.amounts("idle_power", _or(idle_power, default_idle), count)
    columns["name"] = checks.labels("machine_names", _or(names, range(count)), count)
    if level_names is not None and not is_measured:
        columns["level_names"] = checks.label_rows("level_names", level_names, [*map(len, levels)])
    return tuple(unchecked(Machine, **row) for row in _rows(columns))


def jobs_from_lists(
    routes: tuple[checks.Route, ...],
    machines: tuple[Machine, ...],
    *,
    names: Any,
    release: Any,
    measured: Any,
    operation_names: Any,
    level_names: Any,
) -> tuple[Job, ...]:
    """A job for each checked route. Unless they are measured, `level_names` are passed over."""
    count, lengths = len(routes), [len(route) for route in routes]
    release = checks.amounts("release", _or(release, [0] * count), count)
    names = checks.labels("job_names", _or(names, range(count)), count)
    machine_names = tuple(machine.name for machine in machines)
    if measured is None and operation_names is None:
        packed = (PackedSteps(route, machine_names) for route in routes)
        return tuple(map(packed_job, names, packed, release))

    if measured is not None:
        measured = checks.level_tables(measured, lengths)
    level_names = _measured_level_names(level_names, measured)
    if operation_names is not None:
        operation_names = checks.label_rows("operation_names", operation_names, lengths)

    def step(job: int, index: int) -> Step:
        machine, duration = routes[job][index]
        option = unchecked(
            Option,
            machine=machine_names[machine],
            duration=duration,
            measured=measured and measured[job][index],
            level_names=level_names and level_names[job][index],
        )
        name = operation_names and operation_names[job][index]
        return unchecked(Step, options=(option,), name=name)

    steps = (tuple(step(job, i) for i in range(lengths[job])) for job in range(count))
    columns = {"name": names, "steps": steps, "release": release}
    return tuple(unchecked(Job, **row) for row in _rows(columns))


def _speeds_and_power(speeds: Any, power: Any, count: int) -> tuple[list, list]:
    if speeds is None or power is None:
        raise ValueError("speeds and power go together: give both or neither")
    speeds = [
        checks.amounts(f"speeds[{k}]", row, positive=True)
        for k, row in enumerate(checks.entries("speeds", speeds, count))
    ]
    return speeds, [
        checks.amounts(f"power[{k}]", row, len(speeds[k]))
        for k, row in enumerate(checks.entries("power", power, count))
    ]


def _measured_level_names(names: Any, measured: Any) -> list | None:
    if names is None or measured is None:
        return None
    return [
        checks.label_rows(f"level_names[{j}]", rows, [len(table) for table in measured[j]])
        for j, rows in enumerate(checks.entries("level_names", names, len(measured)))
    ]


def _rows(columns: dict[str, Any]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _or(value: Any, default: Any) -> Any:
    """`value or default`, for values that may be arrays or empty by mistake."""
    return default if value is None else value
