"""A machine's efficiency, which divides its run times."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pymoo_wwo.io.shop_tables.changed_options import with_options
from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.sheet import Cell
from pymoo_wwo.io.tables.table import as_text
from pymoo_wwo.shop.job import Job, Option

_LARGEST_FACTOR, _SMALLEST_PERCENTAGE = 2, 10


def efficiencies(records: Records) -> list[float | None]:
    """Each row's efficiency as a factor. A workbook keeps 80% as 0.8, whatever the header says."""

    def convert(cell: Cell, line: int) -> float:
        value, unit = records.measure(cell, line, "efficiency")
        if value and (unit == "%" or (unit is None and value >= _SMALLEST_PERCENTAGE)):
            return value / 100
        if value and unit is None and value <= _LARGEST_FACTOR:
            return value
        raise records.origin.error(
            line, f"the efficiency {as_text(cell)!r:.40} is neither like 85% nor like 0.85"
        )

    with records.optional("efficiency"):
        return records.read("efficiency", convert)


def with_efficiency(
    jobs: Sequence[Job], factors: Mapping[str, float], keeps_power: bool, positions: SourcePositions
) -> list[Job]:
    """The jobs with their run times divided by their machines' factors. Set-ups stay as they are.

    A measured level keeps its power, or else its energy.
    """

    def divided(option: Option) -> list[Option]:
        factor = factors.get(option.machine, 1)
        levels = option.measured and [
            (time / factor, energy / factor if keeps_power else energy)
            for time, energy in option.measured
        ]
        duration, rate = option.duration / factor, option.deterioration / factor
        return [replace(option, duration=duration, deterioration=rate, measured=levels)]

    return with_options(jobs, divided, positions)
