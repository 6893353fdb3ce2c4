"""Tells a meter's running total from energy per slot, and takes its differences."""

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from pymoo_wwo.io.series.headers import has_word
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.series.slots import Slot
from pymoo_wwo.io.series.values import ValueColumn
from pymoo_wwo.io.tables.vocabulary.series import POWER_WORDS

_MANY_RISES = 12  # Energy per slot hardly rises so often without falling about as often.
_LONGEST_GAP = timedelta(hours=18)  # A longer one is more than a night, and so a hole.


def are_readings(records: SeriesRecords, values: ValueColumn, slots: Sequence[Slot]) -> bool:
    """Whether a column is a running total. If only its numbers suggest it, the user must say."""
    if has_word(values.remark, "slot") or values.unit.name != "kWh":
        return False
    is_usual = re.fullmatch(records.publisher.value, label := records.labels[values.column])
    if (is_usual and records.publisher.is_total) or has_word(
        values.remark, f"total {POWER_WORDS['reading']}"
    ):
        return True
    numbers = [n for slot in slots if not math.isnan(n := values.numbers[slot.row])]
    rises, falls = (sum(sign * (b - a) > 0 for a, b in pairwise(numbers)) for sign in (1, -1))
    if (falls and rises <= 4 * falls) or len(numbers) < 2 or slots[0].repeats:
        return False
    is_far_from_0 = not falls and numbers[0] > 2 * (numbers[-1] - numbers[0])
    if has_word(label, POWER_WORDS["reading"]) or (rises >= _MANY_RISES and is_far_from_0):
        return True
    if rises < _MANY_RISES or slots[0].end is not None:
        return False
    total, each = (
        f'--column "{records.kind}={label} [{values.unit} {kind}]"'
        for kind in ("total", "per slot")
    )
    raise records.error(
        None,
        f"the numbers under {label!r} keep rising: give {total} if they are a meter's readings, "
        f"or {each} if they are not",
    )


def differences(records: SeriesRecords, numbers: list[float], slots: Sequence[Slot]) -> list[float]:
    """For each row, the energy since the reading before. `slots` are those that have a reading."""
    readings = [numbers[slot.row] for slot in slots]
    stamps = [slot.end or slot.start for slot in slots]
    n_days = len({stamp.date() for stamp in stamps if isinstance(stamp, datetime)})
    n_falls = sum(b < a for a, b in pairwise(readings))
    is_daily = n_days - 2 <= 2 * n_falls <= 2 * n_days
    energies = [math.nan] * len(numbers)
    for i, (before, now) in enumerate(pairwise(readings), 1):
        # A total of the day starts anew. After a faulty reading, the old total would be back.
        starts_anew = is_daily and now < before / 4 and max(readings[i : i + 2]) < 0.9 * before
        if now < before and not starts_anew:
            cause = f"the meter's reading falls from {before:.12g} to {now:.12g}"
            raise records.error(slots[i].row, f"{cause}: correct or remove the row")
        earlier, later = stamps[i - 1], stamps[i]
        energies[slots[i].row] = now if now < before else now - before
        if isinstance(earlier, datetime) and isinstance(later, datetime):
            is_hole = records.kind == "solar" and later - earlier > _LONGEST_GAP
            energies[slots[i].row] = math.nan if is_hole else energies[slots[i].row]
    return energies
