"""When a machine stands still."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from pymoo_wwo.shop import checks
from pymoo_wwo.support.options import amount

_SLACK = 1e-10  # of a time: stretches that overlap by less only touch


@dataclass(frozen=True, slots=True)
class Downtime:
    """From `start` up to `end` a machine does nothing and draws nothing, or a worker is away.

    With `every`, the stretch then comes back for ever with that period. It may start before
    time 0.
    """

    start: float
    end: float
    every: float | None = None

    def __post_init__(self) -> None:
        start = amount("the downtime's start", self.start, signed=True)
        end = amount("the downtime's end", self.end, signed=True)
        every = None if self.every is None else amount("every", self.every, positive=True)
        checks.settle(self, start=start, end=end, every=every)
        if end <= start:
            raise ValueError(f"the downtime {self} must end after it starts")
        if every is not None and end - start >= every * (1 - _SLACK):
            raise ValueError(f"the downtime {self} is endless: it lasts as long as its period")

    def __str__(self) -> str:
        period = "" if self.every is None else f" every {self.every:.10g}"
        return f"from {self.start:.10g} to {self.end:.10g}{period}"


def refuse_overlaps(downtime: Sequence[Downtime]) -> None:
    """Refuse two stretches of one period that overlap, which is a slip in one of them."""
    by_period = defaultdict(list)
    for stretch in downtime:
        phase = stretch.start % stretch.every if stretch.every else stretch.start
        by_period[stretch.every].append((phase, stretch))
    for every, stretches in by_period.items():
        stretches.sort(key=lambda entry: entry[0])
        if every is not None:
            stretches.append((stretches[0][0] + every, stretches[0][1]))
        for (phase, first), (next_phase, second) in pairwise(stretches):
            if phase + (first.end - first.start) - next_phase > _SLACK * abs(first.end):
                raise checks.ShopError(
                    f"the downtime {first} overlaps that {second}; correct or join them",
                    first,
                    second,
                )
