"""A job, its steps, and the machines that can do each."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.kept import Progress
from pymoo_wwo.shop.limits import MAX_HEADS
from pymoo_wwo.support.options import amount

#: Texts for people to read, such as the customer, by their labels. They change no plan.
Details = Mapping[str, object] | Sequence[tuple[str, str]]


@checks.extended
@dataclass(frozen=True, slots=True)
class Option:
    """One way to do a step: on a machine, and perhaps with people and tools.

    Parameters
    ----------
    machine
        Its name.
    duration
        At speed 1.
    setup
        What the machine spends just before, at idle power and whatever the speed. The job need
        not have arrived.
    measured, level_names
        A (duration, energy) pair and a name for each level, in place of the machine's speeds and
        power. `duration` is then only descriptive.
    worker, crew
        The name of a person, a pool or a skill, or a list of which any will do, and how many it
        takes. With 0.5, one person can tend two machines, and with 0 the work is unattended.
    setup_worker, setup_crew
        The same for the set-up. With neither, it is done by those who do the work.
    tools
        Names, of which one each is held from the start of the set-up to the end.
    deterioration
        What each unit of time between the job's release and the start adds to `duration`.
    """

    machine: str
    duration: float
    setup: float = 0.0
    _: KW_ONLY
    measured: Sequence[tuple[float, float]] | None = None
    level_names: Sequence[str] | None = None
    worker: str | Sequence[str] = ()
    crew: float = 1.0
    setup_worker: str | Sequence[str] = ()
    setup_crew: float | None = None
    tools: str | Sequence[str] = ()
    deterioration: float = 0.0

    def __post_init__(self) -> None:
        checks.settle(
            self,
            machine=str(self.machine),
            duration=amount("the duration", self.duration),
            setup=amount("the set-up", self.setup),
        )
        if has_further_fields(self):  # Most options have none, and there may be millions.
            self._settle_further_fields()
        if self.measured is not None:
            checks.settle(self, measured=checks.level_table("measured", self.measured))
        if self.level_names is not None:
            if self.measured is None:
                raise ValueError("an option's level_names go with measured; else see Machine")
            names = checks.labels("level_names", self.level_names, len(self.measured))
            checks.settle(self, level_names=names)

    def _settle_further_fields(self) -> None:
        setup_crew = self.setup_crew
        checks.settle(
            self,
            worker=checks.names("worker", self.worker),
            crew=amount("the crew", self.crew),
            setup_worker=checks.names("setup_worker", self.setup_worker),
            setup_crew=None if setup_crew is None else amount("the set-up crew", setup_crew),
            tools=checks.names("tools", self.tools),
            deterioration=amount("the deterioration", self.deterioration),
        )
        if self.deterioration and self.measured is not None:
            raise ValueError("a measured option cannot deteriorate: it has no time at speed 1")
        if max(self.crew, self.setup_crew or 0) > MAX_HEADS:
            raise ValueError(f"the crew is more than the limit of {MAX_HEADS:,}")


_further_fields = attrgetter(
    "worker", "crew", "setup_worker", "setup_crew", "tools", "deterioration"
)
_PLAIN = (), 1.0, (), None, (), 0.0


def has_further_fields(option: Option) -> bool:
    """Whether an option says anything about people, tools or deterioration."""
    return _further_fields(option) != _PLAIN


@checks.extended
@dataclass(frozen=True, slots=True, init=False)
class Step:
    """One operation of a job.

    Parameters
    ----------
    options
        An `Option`, or a list of alternatives that differ in machine or in worker.
    name
        By default its index in the job.
    family
        The product family, for a machine's changeovers.
    lag
        How long all that follows it must wait. The machine is free meanwhile.
    details
        As for a job.
    progress
        What really happened to it. Such a shop is planned through `keep_schedule`.
    """

    options: tuple[Option, ...]
    name: str | None
    family: str | None
    lag: float
    details: Details = field(compare=False)
    progress: Progress | None

    def __init__(
        self,
        options: Option | Sequence[Option],
        *,
        name: str | None = None,
        family: str | None = None,
        lag: float = 0.0,
        details: Details = (),
        progress: Progress | None = None,
    ) -> None:
        found = checks.parts("options", options, Option)
        if len(found) > 1:
            ways = [" with ".join([o.machine, *sorted(o.worker)]) for o in found]
            checks.labels("a step's list of machines", ways, len(found))
        checks.settle(
            self,
            options=found,
            name=None if name is None else str(name),
            family=None if family is None else str(family),
            lag=amount("the lag", lag),
            details=_pairs(details),
            progress=checks.optional("progress", progress, Progress),
        )


def _pairs(details: Details) -> tuple[tuple[str, str], ...]:
    if details == ():
        return ()
    try:
        return tuple((str(label), str(text)) for label, text in dict(details).items())
    except (TypeError, ValueError):
        raise ValueError(f"details must map labels to texts, not be {details!r:.60}") from None


class PackedSteps(NamedTuple):
    """Steps that have nothing but a machine and a duration, in less than half the memory."""

    route: checks.Route
    machine_names: tuple[str, ...]

    def unpacked(self) -> tuple[Step, ...]:
        """Each as a `Step`."""
        names = self.machine_names
        options = (checks.unchecked(Option, machine=names[k], duration=t) for k, t in self.route)
        return tuple(checks.unchecked(Step, options=(option,)) for option in options)


class _Packable:
    """Lets a job put off making its `steps`. A plain shop is solved without ever reading them."""

    __slots__ = ("_packed",)
    _packed: PackedSteps | None

    if not TYPE_CHECKING:  # A type checker would take any misspelt attribute for granted.

        def __getattr__(self, name: str) -> Any:
            if name == "_packed":
                return None
            if name == "steps" and self._packed:
                checks.settle(self, steps=self._packed.unpacked())
            return object.__getattribute__(self, name)


@checks.extended
@dataclass(frozen=True, slots=True)
class Job(_Packable):
    """An order, which takes its steps one after the other unless a `Link` lies within it.

    Parameters
    ----------
    release
        Its earliest start.
    due, weight
        Each unit of time that it ends after `due` adds `weight` to the tardiness. A due date
        before time 0 is negative.
    details
        Texts by their labels, such as ``{"customer": "Acme"}``, which exports and charts show.
        They change no plan, and shops that differ only in them are equal.
    """

    name: str
    steps: Sequence[Step]
    _: KW_ONLY
    release: float = 0.0
    due: float | None = None
    weight: float = 1.0
    details: Details = field(default=(), compare=False)

    def __post_init__(self) -> None:
        of_job = f"of job {self.name}"
        due = self.due
        checks.settle(
            self,
            name=str(self.name),
            steps=checks.parts(f"the list of steps {of_job}", self.steps, Step),
            release=amount(f"the release {of_job}", self.release),
            due=None if due is None else amount(f"the due date {of_job}", due, signed=True),
            weight=amount(f"the weight {of_job}", self.weight),
            details=_pairs(self.details),
        )

    def __reduce_ex__(self, protocol: Any) -> Any:
        if self._packed:
            return packed_job, (self.name, self._packed, self.release)
        return object.__reduce_ex__(self, protocol)


def packed_job(name: str, steps: PackedSteps, release: float) -> Job:
    """A job from checked values, whose steps are unpacked when they are first read."""
    return checks.unchecked(Job, name=name, _packed=steps, release=release)


def stated_steps(job: Job) -> Sequence[Step]:
    """The steps that may have more than a machine and a duration. This unpacks none."""
    return () if job._packed else job.steps


def details_of(job: Job, index: int | None = None) -> dict[str, str]:
    """A job's details by their labels, with those of its `index`-th step."""
    steps = stated_steps(job)
    own = steps[index].details if steps and index is not None else ()
    return {label: str(text) for label, text in (dict(job.details) | dict(own)).items()}


def detail_labels(jobs: Sequence[Job]) -> list[str]:
    """The labels that any of these jobs or their steps have."""
    found = (d for job in jobs for d in (job.details, *(s.details for s in stated_steps(job))))
    return list(dict.fromkeys(label for details in found for label in dict(details)))


def is_packed_for(job: Job, names: tuple[str, ...]) -> bool:
    """Whether a job's packed steps number the machines as these `shared_machine_names` do."""
    return job._packed is not None and job._packed.machine_names is names


def route_of(job: Job, numbers: dict[str, int], names: tuple[str, ...]) -> checks.Route:
    """The (machine number, duration) of each step's first option, in a shop with these machines."""
    if job._packed and is_packed_for(job, names):
        return job._packed.route
    return tuple((numbers[s.options[0].machine], s.options[0].duration) for s in job.steps)


def shared_machine_names(jobs: Sequence[Job], names: tuple[str, ...]) -> tuple[str, ...]:
    """`names`, as the very tuple that packed jobs hold if it is equal. That is quick to compare."""
    packed = next((job._packed for job in jobs if job._packed), None)
    return packed.machine_names if packed and packed.machine_names == names else names
