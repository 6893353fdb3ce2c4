"""A work centre with a capacity of n, as n identical machines."""

from collections.abc import Sequence
from dataclasses import replace

from pymoo_wwo.io.shop_tables.changed_options import with_options
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.shop.energy_model import benchmark_energy
from pymoo_wwo.shop.job import Job, Option
from pymoo_wwo.shop.limits import MAX_CELLS
from pymoo_wwo.shop.machine import Machine

Copies = dict[str, list[str]]


def names_of_copies(capacities: dict[str, int]) -> Copies:
    """The machines that each work centre becomes."""
    return {name: [f"{name} #{i + 1}" for i in range(count)] for name, count in capacities.items()}


def copied_machines(machines: Sequence[Machine], copies: Copies) -> list[Machine]:
    """The machines, with each work centre's in its place."""
    return [replace(m, name=name) for m in machines for name in copies.get(m.name, [m.name])]


def with_assumed_energy(machines: Sequence[Machine], seed: int) -> list[Machine]:
    """Machines with the benchmark model's data, which drawn after copying would tell them apart."""
    return [
        replace(
            m, speeds=speeds, power=power, idle_power=idle if m.idle_power is None else m.idle_power
        )
        for m, speeds, power, idle in zip(
            machines, *benchmark_energy(len(machines), seed), strict=True
        )
    ]


def copied_jobs(jobs: Sequence[Job], copies: Copies, positions: SourcePositions) -> list[Job]:
    """The jobs, with each of a work centre's machines as an alternative."""
    options = (option for job in jobs for step in job.steps for option in step.options)
    # An option takes some twenty times the memory of a cell in the solver's tables.
    if sum(len(copies.get(option.machine, ())) for option in options) > MAX_CELLS // 20:
        raise ValueError(f"operations x capacity is more than the limit of {MAX_CELLS // 20:,}")

    def copied(option: Option) -> list[Option]:
        return [replace(option, machine=k) for k in copies.get(option.machine, [option.machine])]

    return with_options(jobs, copied, positions)
