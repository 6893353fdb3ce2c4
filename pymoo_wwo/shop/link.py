"""What must end before something else starts, within a job or between jobs."""

from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.limits import MAX_ARCS
from pymoo_wwo.support.options import suggestion

#: The name of a job, or those of a job and of one of its steps.
End = str | tuple[str, str]

_MOST_NAMED = 8  # operations of a cycle


@dataclass(frozen=True, slots=True)
class Link:
    """`before` must end, and its lag pass, before `after` starts.

    Each is a job's name, for all of that job, or a pair of a job's and a step's name. A job with
    no link within it takes its steps in turn. Otherwise its links alone give their order.
    """

    before: End
    after: End

    def __post_init__(self) -> None:
        checks.settle(self, before=_end("before", self.before), after=_end("after", self.after))


def _end(name: str, value: object) -> End:
    if isinstance(value, list | tuple):
        job, step = checks.entries(f"a link's {name}", value, 2)
        return str(job), str(step)
    return str(value)


def predecessors_of(jobs: Sequence[Job], links: Sequence[Link]) -> tuple[tuple[int, ...], ...]:
    """For each operation, those that it directly follows. Operations count job by job."""
    numbers: dict[str, dict[str, int]] = {}
    count = 0
    for job in jobs:
        numbers[job.name] = {name: count + i for i, name in enumerate(_step_names(job))}
        count += len(job.steps)
    before: list[set[int]] = [set() for _ in range(count)]
    n_arcs = 0

    def connect(link: Link, tails: list[int], heads: list[int]) -> None:
        nonlocal n_arcs
        if (n_arcs := n_arcs + len(tails) * len(heads)) > MAX_ARCS:
            raise ShopError(f"the links join more than {MAX_ARCS:,} pairs of operations", link)
        for operation in heads:
            before[operation].update(tails)

    inner = [link for link in links if _job_of(link.before) == _job_of(link.after)]
    for link in inner:
        connect(link, _named(link, link.before, numbers), _named(link, link.after, numbers))
    for name in numbers.keys() - {_job_of(link.before) for link in inner}:
        for operation in list(numbers[name].values())[1:]:
            before[operation].add(operation - 1)
    # A link with a whole job needs only the steps with which that job opens or closes.
    followers = {operation for operation in range(count) if before[operation]}
    leaders = set().union(*before)
    for link in links:
        if _job_of(link.before) != _job_of(link.after):
            tails = _named(link, link.before, numbers, leaders)
            connect(link, tails, _named(link, link.after, numbers, followers))
    return tuple(tuple(sorted(operations)) for operations in before)


def refuse_cycles(
    jobs: Sequence[Job], links: Sequence[Link], predecessors: Sequence[Sequence[int]]
) -> None:
    """Refuse operations that wait for each other, with the links between them as the parts."""
    try:
        TopologicalSorter(dict(enumerate(predecessors))).prepare()
    except CycleError as error:
        names = [(job.name, step) for job in jobs for step in _step_names(job)]
        cycle = [names[operation] for operation in error.args[1]]
        arcs = {pair for a, b in pairwise(cycle) for pair in product((a, a[0]), (b, b[0]))}
        words = ["job {} operation {}".format(*name) for name in cycle]
        if len(words) > _MOST_NAMED + 2:
            words[_MOST_NAMED - 1 : -2] = [f"{len(words) - _MOST_NAMED - 1:,} more"]
        raise ShopError(
            f"the links form a cycle: {' -> '.join(words)}",
            *(link for link in links if (link.before, link.after) in arcs),
        ) from None


def _step_names(job: Job) -> list[str]:
    return [str(i) if step.name is None else step.name for i, step in enumerate(job.steps)]


def _job_of(end: End) -> str:
    return end if isinstance(end, str) else end[0]


def _named(
    link: Link, end: End, numbers: dict[str, dict[str, int]], skipped: set[int] | None = None
) -> list[int]:
    """The operations at one end of a link. Of a whole job, some may be `skipped`."""
    job = _job_of(end)
    if job not in numbers:
        raise ShopError(f"a link names the unknown job {job!r}.{suggestion(job, numbers)}", link)
    if isinstance(end, str):
        return [number for number in numbers[job].values() if number not in (skipped or ())]
    if end[1] not in numbers[job]:
        raise ShopError(f"a link names operation {end[1]!r}, which job {job} lacks", link)
    return [numbers[job][end[1]]]
