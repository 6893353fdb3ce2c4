"""What can be read off a shop's parts: the paper's nested lists, and the features beyond them."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.energy_model import benchmark_energy
from pymoo_wwo.shop.job import Job, Step, route_of, shared_machine_names, stated_steps
from pymoo_wwo.shop.kept import SETTING_UP, Kept
from pymoo_wwo.shop.link import Link, predecessors_of
from pymoo_wwo.shop.machine import Machine
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.series import Series, sum_of
from pymoo_wwo.shop.site import Site
from pymoo_wwo.shop.units import Units

Rows = tuple[tuple[Any, ...], ...]


class ShopViews:
    """The read-only views of an `Instance`. Each is worked out when it is first read."""

    jobs: tuple[Job, ...]
    machines: tuple[Machine, ...]
    prices: Series | None
    carbon: Series | None
    kept: Kept | None
    links: tuple[Link, ...]
    resources: tuple[Resource, ...]
    site: Site | None
    energy_seed: int
    units: Units

    @cached_property
    def features(self) -> frozenset[str]:
        """What the shop has beyond the paper's model."""
        jobs, machines, steps = self.jobs, self.machines, list(self._stated_steps())
        options = [option for step in steps for option in step.options]
        last = None if self.links else -1  # Only a link can follow a job's last step.
        placements = self.kept.placements if self.kept else ()
        present = {
            "alternative machines": any(len(step.options) > 1 for step in steps),
            "set-ups": any(option.setup for option in options),
            "changeovers": any(c.time for machine in machines for c in machine.changeovers),
            "lags": any(step.lag for job in jobs for step in stated_steps(job)[:last]),
            "downtime": any(machine.downtime for machine in machines),
            "due dates": any(job.due is not None for job in jobs),
            "switching": any(machine.switching for machine in machines),
            "prices": self.prices is not None,
            "carbon": self.carbon is not None,
            "kept operations": self.kept is not None,
            "progress": any(
                p and (p.shows_work or p.pinned or p.status == SETTING_UP)
                for p in (s.progress for s in steps)
            ),
            "recorded operations": any(p.end is not None for p in placements),
            "pinned operations": any(p.pinned for p in placements),
            "links": bool(self.links),
            "workers": any(option.worker or option.setup_worker for option in options),
            "tools": any(option.tools for option in options),
            "deterioration": any(option.deterioration for option in options),
            "site": self.site is not None,
        }
        return frozenset(name for name, is_present in present.items() if is_present)

    @property
    def n_jobs(self) -> int:
        """The number of jobs."""
        return len(self.jobs)

    @property
    def n_machines(self) -> int:
        """The number of machines, used or not."""
        return len(self.machines)

    @cached_property
    def n_operations(self) -> int:
        """The number of steps in all jobs."""
        return sum(map(len, self.routes))

    @cached_property
    def routes(self) -> tuple[checks.Route, ...]:
        """For each job, the (machine number, base time) of each step's first option."""
        return tuple(route_of(job, self._numbers, self.machine_names) for job in self.jobs)

    @cached_property
    def release(self) -> tuple[float, ...]:
        """For each job, its earliest start."""
        return tuple(job.release for job in self.jobs)

    @cached_property
    def measured(self) -> Rows | None:
        """For each job and step, the first option's (duration, energy) pairs, if it has them."""
        steps = stated_steps(self.jobs[0])
        if not steps or steps[0].options[0].measured is None:
            return None
        return self._by_step(lambda _, step: step.options[0].measured)

    @cached_property
    def energy_assumed(self) -> bool:
        """Whether the parts have no energy data, so that the benchmark model applies."""
        return self.measured is None and self.machines[0].speeds is None

    @cached_property
    def speeds(self) -> Rows | None:
        """For each machine, its speeds. None if the shop is `measured`."""
        return self._by_level("speeds")

    @cached_property
    def power(self) -> Rows | None:
        """For each machine, its power at each speed. None if the shop is `measured`."""
        return self._by_level("power")

    @cached_property
    def idle_power(self) -> tuple[float, ...]:
        """For each machine, its power while it waits."""
        if self.energy_assumed and all(machine.idle_power is None for machine in self.machines):
            return tuple(self._assumed["idle_power"])
        return tuple(machine.idle_power or 0.0 for machine in self.machines)

    @cached_property
    def job_names(self) -> tuple[str, ...]:
        """For each job, its name."""
        return tuple(job.name for job in self.jobs)

    @cached_property
    def machine_names(self) -> tuple[str, ...]:
        """For each machine, its name."""
        return shared_machine_names(self.jobs, tuple(machine.name for machine in self.machines))

    @cached_property
    def operation_names(self) -> Rows | None:
        """For each job and step, its name or else its index. None if no step has a name."""
        if all(step.name is None for step in self._stated_steps()):
            return None
        return self._by_step(lambda index, step: str(index) if step.name is None else step.name)

    @cached_property
    def level_names(self) -> Rows | None:
        """The levels' names or else their numbers, nested like `speeds` or like `measured`."""
        if self.speeds is not None:
            if not any(machine.level_names for machine in self.machines):
                return None
            pairs = zip(self.machines, self.speeds, strict=True)
            return tuple(_names(machine.level_names, speeds) for machine, speeds in pairs)
        if not any(step.options[0].level_names for step in self._stated_steps()):
            return None
        return self._by_step(lambda _, s: _names(s.options[0].level_names, s.options[0].measured))

    @cached_property
    def predecessors(self) -> tuple[tuple[int, ...], ...]:
        """For each operation, those that it directly follows. Operations count job by job."""
        return predecessors_of(self.jobs, self.links)

    @cached_property
    def tools(self) -> frozenset[int]:
        """The positions in `resources` of those that a step needs as a tool."""
        names = {name for s in self._stated_steps() for o in s.options for name in o.tools}
        return frozenset(self.resource_numbers[name] for name in names)

    @property
    def solar(self) -> Series | None:
        """The power that the site generates."""
        return self.site.solar if self.site else None

    @property
    def base_load(self) -> Series | None:
        """The power that the site draws besides the machines."""
        return self.site.base_load if self.site else None

    @property
    def uncapped_until(self) -> float:
        """The time up to which the power cap is not applied: what is recorded cannot be undone."""
        return self.kept.now if self.kept and "recorded operations" in self.features else 0.0

    @cached_property
    def import_price(self) -> Series | None:
        """The price, plus the site's surcharge. A site without either has a price of 0."""
        surcharge = self.site.surcharge if self.site else None
        if self.prices and surcharge:
            return sum_of(self.prices, surcharge)
        return self.prices or surcharge or (Series([0, 1], [0]) if self.site else None)

    @cached_property
    def resource_numbers(self) -> dict[str, int]:
        """By name: the position in `resources`."""
        return {resource.name: number for number, resource in enumerate(self.resources)}

    @cached_property
    def answering(self) -> dict[str, list[int]]:
        """By name or skill: the positions of the resources that have it."""
        found = {name: [number] for name, number in self.resource_numbers.items()}
        for number, resource in enumerate(self.resources):
            for skill in resource.skills:
                found.setdefault(skill, []).append(number)
        return found

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self.machine_names)}

    @cached_property
    def _assumed(self) -> dict[str, Any]:
        model = benchmark_energy(self.n_machines, self.energy_seed)
        return dict(zip(("speeds", "power", "idle_power"), model, strict=True))

    def _by_level(self, field: str) -> Rows | None:
        if self.energy_assumed:
            return tuple(map(tuple, self._assumed[field]))
        return None if self.measured else tuple(getattr(m, field) for m in self.machines)

    def _by_step(self, value: Callable[[int, Step], Any]) -> Rows:
        return tuple(tuple(value(*pair) for pair in enumerate(job.steps)) for job in self.jobs)

    def _stated_steps(self) -> Iterator[Step]:
        return (step for job in self.jobs for step in stated_steps(job))


def _names(names: Any, levels: Any) -> tuple[str, ...]:
    return names or tuple(map(str, range(len(levels))))
