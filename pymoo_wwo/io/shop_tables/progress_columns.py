"""The columns of the operations that say what really happened."""

from dataclasses import fields, replace
from datetime import timedelta

from pymoo_wwo.io.progress_cells import ProgressCells, status_named
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.vocabulary.progress import PROGRESS
from pymoo_wwo.shop.kept import WAITING, Progress


class ProgressColumns:
    """The progress in each row of a table."""

    def __init__(self, records: Records, clock: Clock) -> None:
        self._records = records
        self._rows: list[Progress | None] = []
        if not records.has(*PROGRESS):
            return
        starts, ends = (self._times(role, clock) for role in ("actual start", "actual end"))
        headers = {role: records.header(role) for role in PROGRESS}
        cells = ProgressCells(records, headers, clock.units.time)
        texts = [cells.status_text(row) for row in records.body]
        statuses = {text: status_named(text) for text in set(texts)}
        if unclear := [row for row, text in enumerate(texts) if text and not statuses[text]]:
            records.origin.warn(
                records.line(unclear[0]),
                f"the status {texts[unclear[0]]!r:.40} is none of waiting, setting up, running and "
                f"done, so {len(unclear)} row(s) with such a status count like the others",
            )
        for row, text, start, end in zip(records.body, texts, starts, ends, strict=True):
            self._rows.append(cells.read(row, statuses[text], start=start, end=end))

    def of(self, rows: list[int], machines: list[tuple[str, ...] | None]) -> Progress | None:
        """That of an operation. If one machine's rows have it, the work was done there."""
        found = {row: own for row in rows if self._rows and (own := self._rows[row])}
        telling = {row: own for row, own in found.items() if own != Progress(status=WAITING)}
        if not telling:
            return next(iter(found.values()), None)
        (first, progress), *others = telling.items()
        for row, other in others:
            for field in fields(Progress):
                if getattr(other, field.name) != getattr(progress, field.name):
                    where = self._records.where(first)
                    cause = f"this operation's progress differs from that on {where}"
                    raise self._records.error(row, cause)
        hosts = {name for row in telling for name in machines[row] or ()}
        return replace(progress, machine=hosts.pop()) if len(hosts) == 1 else progress

    def _times(self, role: str, clock: Clock) -> list[float | None]:
        records = self._records
        with records.optional(role):
            if clock.units.start is None and clock.has_dates(records, role):
                cause = "has dates, but nothing says when time 0 is: give --start"
                raise records.error(None, f"{records.title(role)} {cause}")
            points = clock.points(records, role)
            for row, point in enumerate(points if clock.units.start else ()):
                if isinstance(point, timedelta):
                    raise records.error(row, f"the {role} is a time of day, and needs its date")
            return clock.times(records, role, points)
