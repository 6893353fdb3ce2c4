"""Lays rows end to end on one axis, and refuses holes and overlaps."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from pymoo_wwo.io.errors import InputError
from pymoo_wwo.io.series.headers import time_role
from pymoo_wwo.io.series.records import SeriesRecords, listing

_RUN = 12  # So many equal steps in a row are a resolution, not a run of holes.


class RowInterval(NamedTuple):
    """Where a row's value holds."""

    start: float
    end: float
    value: float
    row: int


class RowFaults(NamedTuple):
    """Words what is wrong with a file's rows.

    Attributes
    ----------
    used
        The columns of times and the column of values.
    show
        A point of the axis, as the user would write it.
    """

    records: SeriesRecords
    role: str
    used: Sequence[int]
    show: Callable[[float], str]

    def hole(self, start: float, end: float, row: int | None) -> InputError:
        """No row has a value for some time."""
        span = f"from {self.show(start)} to {self.show(end)}"
        return self.records.error(row, f"there is a hole: no {self.role} is given {span}. Add one")

    def overlap(self, first: RowInterval, second: RowInterval) -> InputError:
        """Two rows have a value for one time."""
        records = self.records
        other = records.where(first.row)
        cause = f"this and {other} both give a {self.role} for {self.show(second.start)}"
        columns = [
            records.texts(i) if i not in self.used else [] for i in range(len(records.labels))
        ]
        telling = [i for i, c in enumerate(columns) if c and c[first.row] != c[second.row]]
        if not telling:
            return records.error(second.row, f"{cause}: remove one, or correct its times")
        # A hub's name serves better than its number, or than another price that happens to differ.
        best = min(
            telling, key=lambda i: (not _has_letters(columns[i][first.row]), len(set(columns[i])))
        )
        if time_role(label := records.labels[best]):
            return records.error(second.row, f"{cause}: write the times under {label!r} like 06:00")
        if set(columns[best]) <= set(map(str, range(301))):  # One hour must not pass for its day.
            cause += f". If {label!r} counts time, call it Hour, Period or Minute"
        return records.error(
            second.row,
            f"{cause}. The column {label!r} tells them apart: choose with "
            f"'FILE#{label}=VALUE' from {listing(filter(None, columns[best]))}",
        )


def is_before(a: float, b: float) -> bool:
    """Whether one time is before another by more than round-off."""
    return a < b and not math.isclose(a, b, rel_tol=1e-12, abs_tol=1e-9)


def in_order(intervals: Iterable[RowInterval], faults: RowFaults) -> list[RowInterval]:
    """The intervals that have a value, sorted. One that is repeated exactly counts once."""
    ordered: list[RowInterval] = []
    for interval in sorted(
        (s for s in intervals if not math.isnan(s.value)), key=lambda s: s.start
    ):
        if not is_before(interval.start, interval.end):
            raise faults.records.error(interval.row, "the end is not after the start")
        if ordered and is_before(interval.start, ordered[-1].end):
            if interval[:3] == ordered[-1][:3]:
                continue
            raise faults.overlap(ordered[-1], interval)
        ordered.append(interval)
    return ordered


def spread(interval: RowInterval, faults: RowFaults) -> RowInterval:
    """An interval with its energy as a mean power."""
    start, end, energy, row = interval
    if not start < end < math.inf:
        raise faults.records.error(row, "this energy is for a slot of no known length: add its end")
    return RowInterval(start, end, energy / (end - start), row)


def unbroken(ordered: list[RowInterval], faults: RowFaults) -> list[RowInterval]:
    """The intervals after the last hole, which must be over when the plan starts."""
    first = 0
    for i, (earlier, later) in enumerate(pairwise(ordered), 1):
        if is_before(earlier.end, later.start):
            if is_before(0, later.start):
                raise faults.hole(earlier.end, later.start, later.row)
            first = i
    return ordered[first:]


def implied_ends(
    starts: Iterable[float], hour: float, last: float | None = None
) -> dict[float, float]:
    """The end for each start, in a table that gives none.

    Rows at even steps are slots, so a longer step leaves a hole. Other rows hold until the next,
    and the last of them until `last`, or else for ever.
    """
    points = sorted({*starts, *([] if last is None else [last])})
    steps = [b - a for a, b in pairwise(points)]
    rounded = {step: float(f"{step:.9g}") for step in set(steps)}
    steps = [rounded[step] for step in steps]
    runs = [(step, len(list(run))) for step, run in groupby(steps)]
    usual, count = Counter(steps).most_common(1)[0] if steps else (0.0, 0)
    is_slotted = count > len(steps) * (0.5 if usual <= hour else 0.7 if last is None else 1)
    if not is_slotted and all(length < _RUN for _, length in runs):
        return dict(pairwise([*points, math.inf]))
    sizes = [
        min(pair) for pair in zip(_resolutions(runs), _resolutions(runs[::-1])[::-1], strict=True)
    ]
    sizes = [usual if size == math.inf else size for size in sizes]
    ends = [
        start + size if following - start > 1.4 * size else following
        for (start, following), size in zip(pairwise(points), sizes, strict=True)
    ]
    return dict(zip(points, [*ends, points[-1] + sizes[-1]], strict=True))


def _resolutions(runs: list[tuple[float, int]]) -> list[float]:
    """For each step, the size of those in the latest long run. Markets have changed theirs."""
    sizes, size = [], math.inf
    for step, length in runs:
        size = step if length >= _RUN else size
        sizes += [size] * length
    return sizes


def _has_letters(text: str) -> bool:
    return any(character.isalpha() for character in text)
