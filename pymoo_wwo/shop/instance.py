"""A job shop whose machines run at several speeds."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from pymoo_wwo.shop import assembly, checks, conflicts, sizes
from pymoo_wwo.shop.conflicts import Mode, Place, Planned
from pymoo_wwo.shop.from_lists import jobs_from_lists, machines_from_lists
from pymoo_wwo.shop.job import Job
from pymoo_wwo.shop.kept import Kept
from pymoo_wwo.shop.link import Link
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.series import Series
from pymoo_wwo.shop.site import Site
from pymoo_wwo.shop.units import Units
from pymoo_wwo.shop.views import ShopViews
from pymoo_wwo.support.options import reject_unknown, whole_number
from pymoo_wwo.support.wording import counted

_WHOLE = ("name", "energy_seed", "units", "prices", "carbon", "kept", "links", "resources", "site")
#: All that an instance is. Every other attribute is a view of these.
_PARTS = ("jobs", "machines", *_WHOLE)
_LISTS = (
    *("routes", "speeds", "power", "idle_power", "release", "measured", "energy_assumed"),
    *("job_names", "machine_names", "operation_names", "level_names"),
)


class Instance(ShopViews):
    """A job shop whose machines run at several speeds. It cannot be changed once built.

    The constructor takes the paper's shop as lists. For all else, use `from_parts`.

    Give either `speeds` and `power`, or `measured`. With neither, the shop gets the benchmark
    energy model, and `energy_assumed` is true. The lists become parts, and can be read
    back as attributes of the same names, with tuples for lists.

    Parameters
    ----------
    routes
        For each job, its (machine, base time) pairs in order. Machines count from 0.
    speeds, power
        For each machine, a value per level. An operation lasts ``base time / speed`` and uses
        ``power * duration`` energy.
    idle_power
        For each machine, its power while it waits. Zero by default.
    release
        For each job, its earliest start. Zero by default.
    measured
        For each job and operation, a (duration, energy) pair per level. The base times in
        `routes` are then only descriptive.
    n_machines
        Needed only where the last machines are unused and no other argument counts them.
    name, job_names, machine_names, operation_names
        What exports and plots call things. `operation_names` has a list for each job.
    level_names
        Names for the levels, nested like `speeds` or like `measured`.
    energy_seed
        Seeds the benchmark energy model.

    Attributes
    ----------
    jobs, machines, units, prices, carbon, kept
        The parts, however the shop was built. The lists show each step's first option only.
    features
        What it has beyond the paper's model, of "alternative machines", "set-ups", "changeovers",
        "lags", "downtime", "due dates", "switching", "prices", "carbon" and "kept operations".

    Examples
    --------
    >>> shop = Instance([[(0, 21), (1, 53)], [(1, 52)]], [[1, 1.5], [1]], [[2, 4.5], [3]])
    >>> shop.n_jobs, shop.n_machines, shop.n_operations
    (2, 2, 3)
    >>> shop.levels(job=0, index=0)
    ((21.0, 42.0), (14.0, 63.0))
    """

    name: str
    units: Units

    def __init__(
        self,
        routes: Sequence[Sequence[tuple[int, float]]],
        speeds: Sequence[Sequence[float]] | None = None,
        power: Sequence[Sequence[float]] | None = None,
        idle_power: Sequence[float] | None = None,
        release: Sequence[float] | None = None,
        *,
        measured: Sequence[Sequence[Sequence[tuple[float, float]]]] | None = None,
        n_machines: int | None = None,
        name: str = "shop",
        job_names: Sequence[str] | None = None,
        machine_names: Sequence[str] | None = None,
        operation_names: Sequence[Sequence[str]] | None = None,
        level_names: Sequence[Sequence[Any]] | None = None,
        energy_seed: int = 0,
    ) -> None:
        checked_routes = checks.routes(routes)
        count = sizes.count_machines(
            checked_routes,
            n_machines,
            speeds=speeds,
            idle_power=idle_power,
            machine_names=machine_names,
        )
        machines = machines_from_lists(
            count,
            names=machine_names,
            speeds=speeds,
            power=power,
            idle_power=idle_power,
            level_names=level_names,
            is_measured=measured is not None,
            energy_seed=whole_number("energy_seed", energy_seed, 0),
        )
        jobs = jobs_from_lists(
            checked_routes,
            machines,
            names=job_names,
            release=release,
            measured=measured,
            operation_names=operation_names,
            level_names=level_names,
        )
        self._assemble(jobs, machines, name, energy_seed)

    @classmethod
    def from_parts(
        cls,
        jobs: Sequence[Job],
        machines: Sequence[Machine] | None = None,
        *,
        name: str = "shop",
        units: Units | None = None,
        prices: Series | None = None,
        carbon: Series | None = None,
        kept: Kept | None = None,
        links: Sequence[Link] = (),
        resources: Sequence[Resource] = (),
        site: Site | None = None,
        energy_seed: int = 0,
    ) -> "Instance":
        """A shop from named parts. Machines and resources default to those that jobs name.

        Examples
        --------
        >>> from pymoo_wwo import Option, Step
        >>> turn = Step([Option("Lathe 1", 4, setup=1), Option("Lathe 2", 6)], lag=2)
        >>> shop = Instance.from_parts([Job("Shaft", [turn, Step(Option("Oven", 3))], due=12)])
        >>> sorted(shop.features)
        ['alternative machines', 'due dates', 'lags', 'set-ups']
        """
        jobs = checks.parts("jobs", jobs, Job)
        machines = assembly.machines_named_in(jobs) if machines is None else machines
        machines = checks.parts("machines", machines, Machine)
        shop = cls.__new__(cls)
        resources = checks.parts("resources", resources, Resource, empty=True)
        resources = resources or assembly.resources_named_in(jobs)
        further = units, prices, carbon, kept, links, resources, site
        shop._assemble(jobs, machines, name, energy_seed, *further)
        return shop

    def _assemble(
        self,
        jobs: Sequence[Job],
        machines: Sequence[Machine],
        name: str,
        energy_seed: int,
        units: Units | None = None,
        prices: Series | None = None,
        carbon: Series | None = None,
        kept: Kept | None = None,
        links: Sequence[Link] = (),
        resources: Sequence[Resource] = (),
        site: Site | None = None,
    ) -> None:
        vars(self).update(
            jobs=jobs,
            machines=machines,
            name=str(name),
            energy_seed=whole_number("energy_seed", energy_seed, 0),
            units=checks.optional("units", units, Units) or Units(),
            prices=checks.optional("prices", prices, Series),
            carbon=checks.optional("carbon", carbon, Series),
            kept=checks.optional("kept", kept, Kept),
            links=checks.parts("links", links, Link, empty=True),
            resources=tuple(resources),
            site=checks.optional("site", site, Site),
        )
        assembly.check_assembly(self)
        sizes.check_lists(self)
        if self.features:
            sizes.check_parts(self)
            conflicts.refuse_misfits(self.jobs, self.machines, self.modes, self.planned)

    def replace(self, **changes: Any) -> "Instance":
        """The same shop, but for these arguments of `from_parts`."""
        reject_unknown("replace", changes, _PARTS)
        return self.from_parts(**{name: getattr(self, name) for name in _PARTS} | changes)

    @cached_property
    def planned(self) -> dict[Place, Planned]:
        """What the `kept` plan has for each operation, by job and index."""
        if self.kept is None:
            return {}
        return conflicts.match_plan(self.kept, self.jobs, self.machines, self.modes)

    def places(self) -> Iterator[Place]:
        """Each operation's job and its index in that job's route, job by job."""
        return ((job, i) for job, route in enumerate(self.routes) for i in range(len(route)))

    def machine_of(self, job: int, index: int) -> int:
        """The machine of a job's `index`-th operation; of several, the first."""
        return self.routes[job][index][0]

    def describe(self, job: int, index: int) -> str:
        """An operation in words, for messages."""
        return f"job {self.job_names[job]} operation {self.operation_name(job, index)}"

    def modes(self, job: int, index: int) -> tuple[Mode, ...]:
        """Each way to do an operation, option by option and level by level. `x` indexes these."""
        if not self.features:
            options = [(self.machine_of(job, index), 0.0, self.levels(job, index))]
        else:
            options = [
                (self._numbers[option.machine], option.setup, self.levels_of(option))
                for option in self.jobs[job].steps[index].options
            ]
        return tuple(
            Mode(machine, level, duration, energy, setup)
            for machine, setup, levels in options
            for level, (duration, energy) in enumerate(levels)
        )

    def mode_options(self, job: int, index: int) -> list[int]:
        """For each of an operation's `modes`, which of the step's options it belongs to."""
        firsts = (mode.level == 0 for mode in self.modes(job, index))
        return [count - 1 for count in accumulate(map(int, firsts))]

    def levels(self, job: int, index: int, machine: int | None = None) -> checks.LevelTable:
        """The (duration, energy) at each level of an operation, on its first machine or another."""
        first, time = self.routes[job][index]
        machine = first if machine is None else machine
        if machine != first:
            return self.levels_of(self._option(job, index, machine))
        return self.measured[job][index] if self.measured else self._at_speeds(machine, time)

    def operation_name(self, job: int, index: int) -> str:
        """The name of a job's `index`-th operation; by default that index."""
        return str(index) if self.operation_names is None else self.operation_names[job][index]

    def level_name(self, job: int, index: int, level: int, machine: int | None = None) -> str:
        """The name of one of the `levels` of an operation; by default the level's number."""
        first = self.machine_of(job, index)
        machine = first if machine is None else machine
        if self.measured is None:
            names = self.level_names and self.level_names[machine]
        elif machine == first:
            names = self.level_names and self.level_names[job][index]
        else:
            names = self._option(job, index, machine).level_names
        return str(names[level] if names else level)

    def _option(self, job: int, index: int, machine: int) -> Any:
        for option in self.jobs[job].steps[index].options:
            if self._numbers[option.machine] == machine:
                return option
        raise ValueError(f"{self.describe(job, index)} cannot run on machine number {machine}")

    def __getstate__(self) -> dict[str, Any]:
        return {k: v for k, v in vars(self).items() if not hasattr(ShopViews, k)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "routes" in state and "units" not in state:  # Earlier releases pickled the lists.
            assumed = ("speeds", "power") if state["energy_assumed"] else ()
            names = {*_LISTS, "name", "energy_seed"} - {"energy_assumed", *assumed}
            Instance.__init__(self, **{name: state[name] for name in names})
        else:
            vars(self).update({"links": (), "resources": (), "site": None} | state)

    def __setattr__(self, name: str, value: Any) -> None:
        if "jobs" in vars(self):
            raise AttributeError(f"an Instance cannot be changed: build a new one to set {name}")
        super().__setattr__(name, value)

    def __eq__(self, other: object) -> bool:
        # A shop without features is stored as its lists, and must equal what is loaded from them.
        names = (*_LISTS, *_WHOLE, "features", *(("jobs", "machines") if self.features else ()))
        return isinstance(other, Instance) and all(
            getattr(self, name) == getattr(other, name) for name in names
        )

    def __hash__(self) -> int:
        return hash(self.routes)

    def __deepcopy__(self, memo: dict[int, Any]) -> "Instance":
        return self

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {counted(self.n_jobs, 'job')}, "
            f"{counted(self.n_machines, 'machine')}, {counted(self.n_operations, 'operation')}>"
        )
