"""An earlier plan, of which what has started must stay, and what the floor has reported since."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from pymoo_wwo.shop import checks
from pymoo_wwo.support.options import amount, whole_number

#: How far an operation is.
WAITING, SETTING_UP, RUNNING, DONE = STATUSES = "waiting", "setting up", "running", "done"


@dataclass(frozen=True, slots=True, kw_only=True)
class Progress:
    """What really happened to a step. `keep_schedule` weighs it against the plan.

    Parameters
    ----------
    status
        ``"waiting"``, ``"setting up"``, ``"running"`` or ``"done"``.
    start, end
        The actual times, which may lie before time 0.
    remaining, share, pieces
        What is left to do: as working time, as a share of the whole, or in pieces of the
        quantity among the step's details.
    machine
        Where it happened, if the step has several.
    pinned
        Whether it keeps the machine and the start that the earlier plan gave it.
    """

    status: str | None = None
    start: float | None = None
    end: float | None = None
    remaining: float | None = None
    share: float | None = None
    pieces: float | None = None
    machine: str | None = None
    pinned: bool = False

    def __post_init__(self) -> None:
        _check_status(self.status, STATUSES)
        for name in ("start", "end", "remaining", "share", "pieces"):
            if (value := getattr(self, name)) is not None:
                is_time = name in ("start", "end")
                checks.settle(self, **{name: amount(f"the {name}", value, signed=is_time)})
        if self.start is not None and self.end is not None and self.end < self.start:
            raise ValueError("the actual end lies before the actual start")
        if sum(left is not None for left in (self.remaining, self.share, self.pieces)) > 1:
            raise ValueError("give what remains in one way: as a time, as a share or in pieces")

    @property
    def shows_work(self) -> bool:
        """Whether it may say that the step has begun."""
        others = self.start, self.end, self.remaining, self.share, self.pieces
        return self.status in (RUNNING, DONE) or any(value is not None for value in others)


@checks.extended
@dataclass(frozen=True, slots=True)
class Placement:
    """Where an earlier plan put a step. Job, step and machine are names; levels count from 0.

    Parameters
    ----------
    workers, setup_workers
        One resource for a whole crew, or else one for each person.
    option
        Which of the step's options it takes, where the machine and the people fit several.
    end
        Makes it *recorded*: it runs from `start` to `end`, whatever the durations, the calendars
        and other recorded steps say. It has no set-up, and draws its level's power while its
        machine and its people are on duty.
    status
        ``"waiting"`` if it has not begun, though its start has passed. ``"setting up"`` if its
        set-up is running: it is then the next on its machine, and starts at `start` or later.
    pinned
        Whether it keeps its machine and its start, though it has not begun.
    """

    job: str
    step: str
    machine: str
    level: int
    start: float
    _: KW_ONLY
    workers: str | Sequence[str] = ()
    setup_workers: str | Sequence[str] = ()
    option: int | None = None
    end: float | None = None
    status: str | None = None
    pinned: bool = False

    def __post_init__(self) -> None:
        checks.settle(
            self,
            job=str(self.job),
            step=str(self.step),
            machine=str(self.machine),
            level=whole_number("the level", self.level, 0),
            start=amount("the start", self.start),
            workers=_people("workers", self.workers),
            setup_workers=_people("setup_workers", self.setup_workers),
            option=None if self.option is None else whole_number("the option", self.option, 0),
            end=None if self.end is None else amount("the end", self.end),
            pinned=bool(self.pinned),
        )
        _check_status(self.status, (WAITING, SETTING_UP))
        if self.end is not None and self.end < self.start:
            raise ValueError("the end lies before the start")
        if self.end is not None and self.status is not None:
            raise ValueError(f"a placement with an end has begun, and cannot be {self.status}")


def _check_status(status: str | None, known: Sequence[str]) -> None:
    if status is not None and status not in known:
        raise ValueError(f"the status must be {' or '.join(map(repr, known))}, not {status!r:.40}")


def _people(name: str, values: str | Sequence[str]) -> tuple[str, ...]:
    """Names as a tuple. A pool that gives several of a mixed crew appears once for each."""
    names = checks.names(name, values)
    return tuple(map(str, values)) if len(names) > 1 else names


@checks.extended
@dataclass(frozen=True, slots=True)
class Kept:
    """An earlier plan, at the time `now`.

    Placements that start before `now` keep their machine, level, workers and start. All other steps
    and their set-ups begin at `now` or later, and the remaining placements are where a search
    begins.

    Parameters
    ----------
    freeze
        What was to start within this time after `now` keeps its machine and its place in the queue.
    families
        By machine: the family that it is set up for, if its last work is no longer in the shop.
    early_setups
        Lets a set-up lie before `now`. That was the rule of results in versions 2 and 3.
    """

    now: float
    placements: Sequence[Placement] = ()
    _: KW_ONLY
    freeze: float = 0.0
    families: Mapping[str, str] | Sequence[tuple[str, str]] = ()
    early_setups: bool = False

    def __post_init__(self) -> None:
        try:
            families = sorted((str(k), str(family)) for k, family in dict(self.families).items())
        except (TypeError, ValueError):
            raise ValueError("families must map the names of machines to families") from None
        checks.settle(
            self,
            now=amount("now", self.now),
            placements=checks.parts("placements", self.placements, Placement, empty=True),
            freeze=amount("freeze", self.freeze),
            families=tuple(families),
            early_setups=bool(self.early_setups),
        )
