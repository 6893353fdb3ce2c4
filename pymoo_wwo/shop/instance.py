"""A job shop whose machines run at several speeds."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from pymoo_wwo.shop import assembly, checks, conflicts, freezing, sizes
from pymoo_wwo.shop.conflicts import Planned
from pymoo_wwo.shop.from_lists import jobs_from_lists, machines_from_lists
from pymoo_wwo.shop.job import Job, stated_steps
from pymoo_wwo.shop.kept import Kept
from pymoo_wwo.shop.link import Link, refuse_cycles
from pymoo_wwo.shop.lookups import Place, ShopLookups
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.series import Series
from pymoo_wwo.shop.site import Site
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.options import reject_unknown, whole_number
from pymoo_wwo.support.wording import counted

_NO_FURTHER_PARTS: dict[str, Any] = {
    **dict.fromkeys(("prices", "carbon", "kept", "site")),
    **dict.fromkeys(("links", "resources"), ()),
}
_WHOLE = ("name", "energy_seed", "units", *_NO_FURTHER_PARTS)
#: All that an instance is. Every other attribute is a view of these.
_PARTS = ("jobs", "machines", *_WHOLE)
_LISTS = (
    *("routes", "speeds", "power", "idle_power", "release", "measured", "energy_assumed"),
    *("job_names", "machine_names", "operation_names", "level_names"),
)


class Instance(ShopLookups):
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
    jobs, machines, units, prices, carbon, kept, links, resources, site
        The parts, however the shop was built. The lists show each step's first option only.
    features
        What it has beyond the paper's model, of "alternative machines", "set-ups", "changeovers",
        "lags", "downtime", "due dates", "switching", "prices", "carbon", "kept operations",
        "progress", "recorded operations", "pinned operations", "links", "workers", "tools",
        "deterioration" and "site".

    Examples
    --------
    >>> shop = Instance([[(0, 21), (1, 53)], [(1, 52)]], [[1, 1.5], [1]], [[2, 4.5], [3]])
    >>> shop.n_jobs, shop.n_machines, shop.n_operations
    (2, 2, 3)
    >>> shop.levels(job=0, index=0)
    ((21.0, 42.0), (14.0, 63.0))
    """

    name: str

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
        self._assemble(jobs, machines, name, energy_seed, Units(), **_NO_FURTHER_PARTS)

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
        resources = checks.parts("resources", resources, Resource, empty=True)
        shop = cls.__new__(cls)
        shop._assemble(
            jobs,
            machines,
            name,
            energy_seed,
            checks.optional("units", units, Units) or Units(),
            prices=checks.optional("prices", prices, Series),
            carbon=checks.optional("carbon", carbon, Series),
            kept=checks.optional("kept", kept, Kept),
            links=checks.parts("links", links, Link, empty=True),
            resources=resources or assembly.resources_named_in(jobs),
            site=checks.optional("site", site, Site),
        )
        return shop

    def _assemble(
        self,
        jobs: Sequence[Job],
        machines: Sequence[Machine],
        name: str,
        energy_seed: int,
        units: Units,
        **further: Any,
    ) -> None:
        """Take parts that are valid each alone, and check that they make up one shop."""
        seed = whole_number("energy_seed", energy_seed, 0)
        vars(self).update(
            further, jobs=jobs, machines=machines, name=str(name), energy_seed=seed, units=units
        )
        assembly.check_assembly(self)
        sizes.check_lists(self)
        if self.features:
            sizes.check_parts(self)
            refuse_cycles(self.jobs, self.links, self.predecessors if self.links else ())
            conflicts.refuse_misfits(self, self.planned)
            conflicts.refuse_full_connection(self)

    def replace(self, **changes: Any) -> "Instance":
        """The same shop, but for these arguments of `from_parts`."""
        reject_unknown("replace", changes, _PARTS)
        return self.from_parts(**{name: getattr(self, name) for name in _PARTS} | changes)

    @cached_property
    def planned(self) -> dict[Place, Planned]:
        """What the `kept` plan has for each operation, by job and index."""
        if self.kept is None:
            return {}
        return conflicts.match_plan(self, self.kept)

    @cached_property
    def frozen(self) -> list[Place]:
        """The open operations that come first on their machines, in this order."""
        return freezing.frozen_places(self, self.kept, self.planned) if self.kept else []

    @cached_property
    def pinned(self) -> list[Place]:
        """The open operations that keep their machine and their start."""
        return [at for at, old in self.planned.items() if old.placement.pinned and not old.is_kept]

    def __getstate__(self) -> dict[str, Any]:
        return {k: v for k, v in vars(self).items() if k in _PARTS}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "routes" in state and "units" not in state:  # Earlier releases pickled the lists.
            assumed = ("speeds", "power") if state["energy_assumed"] else ()
            names = {*_LISTS, "name", "energy_seed"} - {"energy_assumed", *assumed}
            Instance.__init__(self, **{name: state[name] for name in names})
        else:
            vars(self).update(_NO_FURTHER_PARTS | {k: state[k] for k in _PARTS if k in state})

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


def without_progress(shop: Instance) -> Instance:
    """The same shop, but for what its steps report."""
    if not any(step.progress for job in shop.jobs for step in stated_steps(job)):
        return shop
    bare = ([replace(step, progress=None) for step in job.steps] for job in shop.jobs)
    jobs = [replace(job, steps=steps) for job, steps in zip(shop.jobs, bare, strict=True)]
    return shop.replace(jobs=jobs)
