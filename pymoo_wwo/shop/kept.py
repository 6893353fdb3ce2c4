"""An earlier plan, of which what has started must stay."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from pymoo_wwo.shop import checks
from pymoo_wwo.support.options import amount, whole_number


@checks.extended
@dataclass(frozen=True, slots=True)
class Placement:
    """Where an earlier plan put a step. Job, step and machine are names; levels count from 0.

    `workers` and `setup_workers` name one resource for a whole crew, or else one for each person.
    """

    job: str
    step: str
    machine: str
    level: int
    start: float
    _: KW_ONLY
    workers: str | Sequence[str] = ()
    setup_workers: str | Sequence[str] = ()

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
        )


def _people(name: str, values: str | Sequence[str]) -> tuple[str, ...]:
    """Names as a tuple. A pool that gives several of a mixed crew appears once for each."""
    names = checks.names(name, values)
    return tuple(map(str, values)) if len(names) > 1 else names


@dataclass(frozen=True, slots=True)
class Kept:
    """An earlier plan, at the time `now`.

    Placements that start before `now` keep their machine, level, workers and start. All other steps
    start at `now` or later, and the remaining placements are where a search begins.
    """

    now: float
    placements: Sequence[Placement] = ()

    def __post_init__(self) -> None:
        placements = checks.parts("placements", self.placements, Placement, empty=True)
        checks.settle(self, now=amount("now", self.now), placements=placements)
