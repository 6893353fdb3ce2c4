"""The flat arrays that compiled code reads."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import check_idle_rule


class Tables(NamedTuple):
    """A shop as arrays. Operations are numbered job by job, in route order.

    Indices are unsigned, which spares numba its test for negative ones on every access.
    """

    job: np.ndarray  # by operation
    machine: np.ndarray  # by operation
    n_levels: np.ndarray  # by operation
    duration: np.ndarray  # by operation and level
    energy: np.ndarray  # by operation and level
    first_operation: np.ndarray  # by job, then the number of operations
    first_slot: np.ndarray  # by machine: how many operations the machines before it have
    release: np.ndarray  # by job
    idle_power: np.ndarray  # by machine
    idle_from_start: bool
    has_waits: bool = False  # whether vectors have waiting genes
    has_crews: bool = False  # whether they have genes for who does the work


def build_tables(instance: Instance, idle: str = "from_start") -> Tables:
    """Flatten an instance under one of the idle rules."""
    lengths = [len(route) for route in instance.routes]
    machine = np.array([k for route in instance.routes for k, _ in route], np.uint32)
    n_levels, duration, energy = _level_tables(instance, machine)
    load = np.bincount(machine, minlength=instance.n_machines)
    return Tables(
        job=np.repeat(np.arange(instance.n_jobs, dtype=np.uint32), lengths),
        machine=machine,
        n_levels=n_levels,
        duration=duration,
        energy=energy,
        first_operation=np.cumsum([0, *lengths]).astype(np.uint32),
        first_slot=np.cumsum([0, *load]).astype(np.uint32),
        release=np.array(instance.release),
        idle_power=np.array(instance.idle_power),
        idle_from_start=check_idle_rule(idle) == "from_start",
    )


def _level_tables(
    instance: Instance, machine: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Level counts, durations and energies. Short rows repeat their last level."""
    if instance.measured is not None:
        tables = [table for job in instance.measured for table in job]
        cells = _padded(tables)
        n_levels = np.array([len(table) for table in tables], np.uint32)
        return n_levels, cells[:, :, 0].copy(), cells[:, :, 1].copy()
    assert instance.speeds is not None and instance.power is not None
    base_time = np.array([time for route in instance.routes for _, time in route])
    duration = base_time[:, None] / _padded(list(instance.speeds))[machine]
    n_levels = np.array([len(row) for row in instance.speeds], np.uint32)[machine]
    energy = duration * _padded(list(instance.power))[machine]
    width = n_levels.max()  # An unused machine may have more levels than any operation.
    return n_levels, duration[:, :width].copy(), energy[:, :width].copy()


def _padded(rows: list[tuple]) -> np.ndarray:
    width = max(map(len, rows))
    return np.array([row + row[-1:] * (width - len(row)) for row in rows], float)
