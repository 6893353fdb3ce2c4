"""The strip of due dates above a Gantt chart, in lanes so that their names do not overlap."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pymoo_wwo.plotting.common import plain
from pymoo_wwo.plotting.folding import Folding
from pymoo_wwo.plotting.scene import due_dates
from pymoo_wwo.shop.schedule import Schedule

_MOST_LANES, _MOST_NAMES = 8, 40
_LETTER = 0.008  # about how much of the chart's width a letter takes


class Due(NamedTuple):
    """A due date in the strip. `until` is a late job's end, or else `due`."""

    job: int
    due: float
    until: float
    lane: int
    name_side: int  # -1 before the mark, 1 after `until`, or 0 for no name


def dues_of(
    schedule: Schedule, horizon: float, folding: Folding, jobs: Sequence[int] = ()
) -> list[Due]:
    """The due dates of these jobs, or else of all.

    The latest jobs get lanes first. Those that find no room share one more, without names.
    """
    instance, ends = schedule.instance, {late.job: late.end for late in schedule.late_jobs()}
    wanted = set(jobs or range(instance.n_jobs))
    dates = ((job, due) for job, due in due_dates(instance) if due <= horizon and job in wanted)
    dues = [(job, due, ends.get(job, due)) for job, due in dates]
    dues.sort(key=lambda entry: (entry[1] - entry[2], entry[1]))
    most = len(dues) if len(dues) <= _MOST_NAMES else min(len(ends), _MOST_LANES - 1)
    lanes: list[list[tuple[float, float]]] = [[] for _ in range(_MOST_LANES - 1)]
    named, others, letter = [], dues[most:], _LETTER * float(folding.position(horizon))
    positions = folding.position(np.reshape(dues[:most], (-1, 3))[:, 1:]).tolist()
    for entry, (due, until) in zip(dues, positions, strict=False):
        room = (len(plain(instance.job_names[entry[0]])) + 2) * letter
        side, left, right = (-1, due - room, until) if due > room else (1, due, until + room)
        for lane, taken in enumerate(lanes):
            if all(end < left or right < start for start, end in taken):
                taken.append((left, right))
                named.append(Due(*entry, lane, side))
                break
        else:
            others.append(entry)
    spare = sum(map(bool, lanes))
    return named + [Due(*entry, spare, 0) for entry in others]


def lanes_of(dues: list[Due]) -> int:
    """How many lanes the strip has."""
    return max((due.lane + 1 for due in dues), default=0)
