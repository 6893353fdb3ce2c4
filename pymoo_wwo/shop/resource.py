"""People, pools of people, and tools."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.limits import MAX_COUNT, MAX_HEADS
from pymoo_wwo.shop.shift import Shift, off_duty
from pymoo_wwo.support.options import whole_number


@dataclass(frozen=True, slots=True)
class Resource:
    """A person, a pool of `count` interchangeable people, or a tool of which there are `count`.

    Parameters
    ----------
    skills
        Further names by which an option's `worker` can ask for it.
    shifts
        When a worker is on duty; without any, always. The shifts of a pool may say how many of it
        they have. The counts of shifts that overlap add up, to `count` at most.
    downtime
        When a worker is away, whatever the shifts say.
    """

    name: str
    count: int = 1
    _: KW_ONLY
    skills: Sequence[str] = ()
    shifts: Sequence[Shift] = ()
    downtime: Sequence[Downtime] = ()

    def __post_init__(self) -> None:
        checks.settle(
            self,
            name=str(self.name),
            count=whole_number(f"the count of {self.name}", self.count, 1),
            skills=checks.names("skills", self.skills),
            shifts=checks.parts("shifts", self.shifts, Shift, empty=True),
            downtime=checks.parts("downtime", self.downtime, Downtime, empty=True),
        )
        limit = MAX_HEADS if any(shift.count for shift in self.shifts) else MAX_COUNT
        if self.count > limit:
            raise ValueError(f"the count of {self.name} is more than the limit of {limit:,}")

    def off_duty(self, heads: int = 1) -> tuple[Downtime, ...]:
        """The stretches in which fewer than so many of it are on duty. They may overlap."""
        return (*(off_duty(self.shifts, heads) if self.shifts else ()), *self.downtime)
