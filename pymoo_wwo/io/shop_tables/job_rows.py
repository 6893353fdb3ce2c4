"""What the rows of operations or orders say of their job: its name, quantity and dates."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from typing import NamedTuple

from pymoo_wwo.io.shop_tables.details import Pairs
from pymoo_wwo.io.tables.clock import Clock, Point
from pymoo_wwo.io.tables.priorities import read_weights
from pymoo_wwo.io.tables.records import Records, carried_down
from pymoo_wwo.io.tables.spelling import name_key, narrow
from pymoo_wwo.io.tables.table import in_words
from pymoo_wwo.shop.job import Job, Step

_PER_PIECE_ROLES = ("duration", "setup", "lag", "wait", "move", "energy")


def job_names(records: Records, role: str = "job") -> list[str]:
    """Each row's job, or product. A table may name each just once, on its first row."""
    spellings: dict[str, str] = {}
    same = name_key if role == "product" else narrow  # Other tables spell a product their own way.
    names = records.names(role, lambda name: spellings.setdefault(same(name), name))
    if None in names and max(Counter(filter(None, names)).values(), default=0) == 1:
        names = carried_down(names)
        records.remarks.append(f"a row without a {role} belongs to the {role} above")
    twins: dict[str, str] = {}
    for name in spellings.values():
        if (twin := twins.setdefault(name_key(name), name)) != name:
            records.origin.warn(None, f"{twin!r} and {name!r} were read as two different jobs")
            break
    return records.filled(role, names)


def pieces_of(records: Records, lots: Records, per_piece: bool) -> dict[str, float]:
    """The roles that grow with the quantity in `lots`, and for how many pieces each holds."""
    pieces = {r: count for r in _PER_PIECE_ROLES if (count := records.header(r).pieces)}
    if per_piece:
        lots.require("quantity")
    if per_piece or (records.kind == "routings" and records.has("base quantity")):
        pieces.setdefault("duration", 1.0)
    if not lots.has("quantity"):
        for role in pieces:
            records.warn_once(
                f"{records.title(role)} is per piece, but no column is the quantity, so each job "
                "was taken as one piece; name it with --column quantity=HEADER"
            )
        return {}
    if "duration" not in pieces and set(lots.texts(lots.columns["quantity"])) - {"", "1"}:
        lots.origin.warn(
            lots.sheet.header_line,
            f"the quantity {lots.title('quantity')} was not used: {records.title('duration')} "
            "was taken as the time for the whole lot. If it is per piece, give --per-piece",
        )
    elif "duration" in pieces and records.has("energy") and "energy" not in pieces:
        records.warn_once(f"{records.title('energy')} does not say per piece, so it is the lot's")
    if pieces:
        records.remarks.append(f"{' and '.join(pieces)} multiplied by the quantity")
    return pieces


def quantities_of(records: Records, jobs: list[str]) -> list[float]:
    """Each row's quantity. A blank is the job's one stated quantity."""
    quantities = records.numbers("quantity")
    stated: dict[str, set[float]] = {}
    for job, quantity in zip(jobs, quantities, strict=True):
        if quantity is not None:
            stated.setdefault(job, set()).add(quantity)
    for row, job in enumerate(jobs):
        if quantities[row] is None and len(stated.get(job, ())) == 1:
            (quantities[row],) = stated[job]
    if 0 in quantities:
        records.origin.warn(records.line(quantities.index(0)), "a quantity of 0 takes no time")
    return records.filled("quantity", quantities)


class JobTerms:
    """The releases, due dates and weights in a table of operations or of orders."""

    def __init__(self, records: Records, clock: Clock, due_time: timedelta | None) -> None:
        self.records = records
        self.releases = _job_times(records, "release", clock)
        with records.optional("due"):
            self.dues = _job_times(records, "due", clock, due_time)
        with records.optional("weight"):
            self.weights = read_weights(records) if records.has("due") else None

    def job(self, name: str, steps: Sequence[Step], rows: Sequence[int], details: Pairs) -> Job:
        """The job with the terms on these rows, which are in route order."""
        records, owner = self.records, f"job {name!r}"
        with records.optional("due"):
            due = self.dues.of(rows, owner)
        with records.optional("weight"):
            weight = records.constant("weight", self.weights, rows, owner) if self.weights else None
        release = max(self.releases.of(rows, owner) or 0.0, 0.0)
        weight = 1.0 if weight is None else weight
        return Job(name, steps, release=release, due=due, weight=weight, details=details)


class JobTimes(NamedTuple):
    """A column of releases or due dates."""

    records: Records
    role: str
    times: list[float | None]
    are_dates: bool

    def of(self, rows: Sequence[int], owner: str) -> float | None:
        """The time of the job with these rows, which are in route order."""
        if not self.records.has(self.role):
            return None
        found = [t for row in rows if (t := self.times[row]) is not None]
        if self.are_dates and len(set(found)) > 1 and found == sorted(found):
            end = "first" if self.role == "release" else "last"
            self.records.warn_once(
                f"{self.records.title(self.role)} has a date for each operation; "
                f"a job's {end} was taken as its {in_words(self.role)}"
            )
            return found[0 if end == "first" else -1]
        return self.records.constant(self.role, self.times, rows, owner) if found else None


def earliest_release(records: Records, clock: Clock) -> datetime | None:
    """The earliest of the releases that are dates."""
    dates = {point for point in clock.points(records, "release") if isinstance(point, datetime)}
    if len({date.tzinfo is None for date in dates}) > 1:
        cause = f"only some dates under {records.title('release')} have a zone: give --timezone"
        raise records.error(None, cause)
    return min(dates, default=None)


def _job_times(
    records: Records, role: str, clock: Clock, due_time: timedelta | None = None
) -> JobTimes:
    """The releases or the due dates, as times of the shop."""
    if role == "due" and clock.units.start is None and clock.has_dates(records, role):
        unit = "" if clock.units.time else f", and a unit for {records.title('duration')}"
        records.warn_once(
            f"the due dates under {records.title(role)} were ignored, because nothing says when "
            f"time 0 is: give --start{unit}"
        )
        del records.columns[role]
    points = clock.points(records, role)
    dates = {point for point in points if isinstance(point, datetime)}
    if role == "due" and dates:
        points = _at_due_time(records, points, due_time)
    times = clock.times(records, role, points)
    for row, value in enumerate(times if role == "release" and not clock.units.start else ()):
        if value is not None and value < 0:
            raise records.error(row, f"the release time {value:g} is negative")
    return JobTimes(records, role, times, bool(dates))


def _at_due_time(
    records: Records, points: list[Point | None], due_time: timedelta | None
) -> list[Point | None]:
    """Workbooks and databases give a bare date a midnight with seconds, while people type 00:00."""
    found = list(points)
    for row, (point, text) in enumerate(zip(points, records.names("due"), strict=True)):
        is_midnight = isinstance(point, datetime) and point.time() == time()
        if is_midnight and text and (":" not in text or "00:00:00" in text):
            assert isinstance(point, datetime)
            if due_time is None:
                records.warn_once(
                    "a due date without a time is due at 00:00, as that day begins; "
                    "for its end, give --due-time 24:00"
                )
                break
            found[row] = point + due_time
    return found
