"""A new plan against the earlier one, in words and as a table for the page."""

from collections.abc import Iterator

import numpy as np

from pymoo_wwo.choice.summary import gains, values_text
from pymoo_wwo.io.schedule_changes import change_columns
from pymoo_wwo.shop.changes import OpenWork
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.wording import counted


def on_changes(
    schedule: Schedule, work: OpenWork, unchanged: tuple[float, float] | None
) -> Iterator[str]:
    """How many changes there are, and what they buy over a plan with the `unchanged` queues."""
    _, machine, level, start, _ = map(np.array, zip(*schedule.operations, strict=True))
    changes, shifts = work.changes(machine, start), work.shifts(start)
    count = f"{len(changes) or 'none'} among {counted(int(work.is_open.sum()), 'open operation')}"
    if changes:
        moved = sum(change.machine != change.old_machine for change in changes)
        kinds = {"on another machine": moved, "with another predecessor": len(changes) - moved}
        count += f" ({', '.join(f'{n:,} {kind}' for kind, n in kinds.items() if n)})"
    further = "No start has moved"
    if shifts.any():
        longest = schedule.instance.units.time_text(shifts.max())
        further = f"{counted(int((shifts > 0).sum()), 'start')} moved, by at most {longest}"
    if speeds := int((work.is_open & (machine == work.machine) & (level != work.level)).sum()):
        further += f"; {counted(speeds, 'new speed')}"
    yield f"Changes: {count}. {further}."
    if changes and unchanged is None:
        yield "No plan without a change was found that keeps the power cap."
    elif changes and unchanged:
        yield f"Against the earlier queues ({values_text(schedule, unchanged)}), the changes buy:"
        yield from gains(schedule, unchanged)


def on_standing_in(schedule: Schedule, point: Schedule, min_gain: float) -> Iterator[str]:
    """What the front's own point has, for which a calmer schedule stands in."""
    if point.operations != schedule.operations:
        yield (
            f"The front's own choice ({values_text(point)}) has "
            f"{counted(len(point.changes()), 'change')}, and gains at most {100 * min_gain:g}% "
            "over this plan (--min-gain)."
        )


def change_table(schedule: Schedule) -> tuple[str, list[str], list[tuple[str, ...]], str]:
    """The title, header, rows and note of the page's list of changes."""
    columns = change_columns(schedule, schedule.instance.units.moment_text)
    header = [name.replace("_", " ").capitalize() for name in columns]
    rows = list(zip(*columns.values(), strict=True))
    note = "A predecessor is the open operation before it on its machine; new work is left out."
    return "Changes", header, rows, note if rows else "No machine's queue has changed."
