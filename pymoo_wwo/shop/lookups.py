"""What a shop says about one operation: its names, its modes, its links and its people."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.crews import Assignment, Need, Needs, heads_for
from pymoo_wwo.shop.job import Option, Step
from pymoo_wwo.shop.views import ShopViews
from pymoo_wwo.support.options import suggestion

Place = tuple[int, int]  # a job, and an index in its route


class Mode(NamedTuple):
    """One way to do an operation: one of its step's options at one level."""

    machine: int
    level: int
    duration: float
    energy: float
    setup: float


class ShopLookups(ShopViews):
    """The methods of an `Instance` that take an operation, a step or an option."""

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
        """The (duration, energy) at each level of an operation's first option on a machine."""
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
        names: Sequence[object] | None
        if self.measured is None:
            names = self.level_names and self.level_names[machine]
        elif machine == first:
            names = self.level_names and self.level_names[job][index]
        else:
            names = self._option(job, index, machine).level_names
        return str(names[level] if names else level)

    def _option(self, job: int, index: int, machine: int) -> Option:
        for option in self.jobs[job].steps[index].options:
            if self._numbers[option.machine] == machine:
                return option
        raise ValueError(f"{self.describe(job, index)} cannot run on machine number {machine}")

    def places_before(self, job: int, index: int) -> list[Place]:
        """The job and index of each operation that one directly follows."""
        if not self.links:
            return [(job, index - 1)] if index else []
        return [self.place_of(i) for i in self.predecessors[self.number_of(job, index)]]

    def number_of(self, job: int, index: int) -> int:
        """An operation's position among all, counted job by job."""
        return self._firsts[job] + index

    def place_of(self, number: int) -> Place:
        """The job of the operation at a position, and its index in that job."""
        job = bisect_right(self._firsts, number) - 1
        return job, number - self._firsts[job]

    @cached_property
    def _firsts(self) -> list[int]:
        return list(accumulate(map(len, self.routes), initial=0))

    def needs(self, option: Option) -> Needs:
        """The people and tools that an option of one of the steps asks for."""
        work = self._need(option.worker, option.crew)
        tools = tuple(self.resource_numbers[tool] for tool in option.tools)
        if not option.setup_worker and option.setup_crew is None:
            return Needs(work, work, True, tools)
        size = option.crew if option.setup_crew is None else option.setup_crew
        if option.setup_crew is None and not size:  # A named setter sets up unattended work too.
            size = 1.0
        return Needs(work, self._need(option.setup_worker or option.worker, size), False, tools)

    def assignments_for(
        self,
        step: Step,
        machine: str,
        level: int,
        workers: Sequence[str],
        setup_workers: Sequence[str],
    ) -> list[Assignment]:
        """The named people in each of a step's options with that machine and level.

        If they may do some of these, the others are left out, and those that ask for least come
        first. Where nobody is named and only one resource could do it, that one does.
        """
        named = self._resources_named(workers), self._resources_named(setup_workers)
        by_demand = sorted(enumerate(step.options), key=lambda pair: _demand(pair[1]))
        options = {
            number: self.needs(option)
            for number, option in by_demand
            if option.machine == machine and level < len(self.levels_of(option))
        }
        found: dict[Assignment, bool] = {}
        for number, needs in options.items():
            crew = named[0] or (_only_candidate(needs.work) if len(options) == 1 else ())
            setters = crew if needs.is_set_up_by_crew else _only_candidate(needs.setup)
            is_able = self._can_meet(crew, needs.work)
            is_able &= not named[1] or self._can_meet(named[1], needs.setup)
            found[Assignment(number, crew, named[1] or setters)] = is_able
        return [assignment for assignment, is_able in found.items() if is_able] or list(found)

    def levels_of(self, option: Option, age: float = 0.0) -> checks.LevelTable:
        """The (duration, energy) at each level of an option, so long after its job's release."""
        if option.measured is not None:
            return tuple(option.measured)
        time = option.duration + option.deterioration * age
        return self._at_speeds(self._numbers[option.machine], time)

    def _at_speeds(self, machine: int, time: float) -> checks.LevelTable:
        assert self.speeds is not None and self.power is not None
        pairs = zip(self.speeds[machine], self.power[machine], strict=True)
        return tuple((time / speed, time / speed * power) for speed, power in pairs)

    def _resources_named(self, names: Sequence[str]) -> tuple[int, ...]:
        for name in (name for name in names if name not in self.resource_numbers):
            hint = suggestion(name, self.resource_numbers)
            raise ValueError(f"the shop has no worker {name!r}.{hint}")
        numbers = tuple(self.resource_numbers[name] for name in names)
        return numbers[:1] if len(set(numbers)) == 1 else numbers

    def _can_meet(self, workers: tuple[int, ...], need: Need | None) -> bool:
        if need is None or not workers:
            return need is None and not workers
        heads = heads_for(need.size)
        is_one_pool = len(workers) == 1 and self.resources[workers[0]].count >= heads
        return set(workers) <= set(need.candidates) and (is_one_pool or len(workers) == heads)

    def _need(self, names: Sequence[str], size: float) -> Need | None:
        found = {number for name in names for number in self.answering[name]}
        return Need(tuple(sorted(found)), size) if found and size else None


def _demand(option: Option) -> tuple[float, ...]:
    return option.setup, len(option.tools), option.crew


def _only_candidate(need: Need | None) -> tuple[int, ...]:
    return need.candidates if need and len(need.candidates) == 1 else ()
