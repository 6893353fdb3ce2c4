"""A timetable for a shop."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.changes import Change, changes_of
from pymoo_wwo.shop.checker import measures, metering, timeline, usage, validation
from pymoo_wwo.shop.checker.billing import Account, Bill
from pymoo_wwo.shop.checker.bookings import Bookings, Operation, book
from pymoo_wwo.shop.checker.measures import LateJob, Period
from pymoo_wwo.shop.checker.metering import SiteLoad
from pymoo_wwo.shop.checker.timeline import IDLE, SETUP, SWITCHING_OFF, SWITCHING_ON, WORK, Meter
from pymoo_wwo.shop.checker.usage import ResourcePeriod, Utilisation
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import (
    DEFAULT,
    can_measure,
    check_idle_rule,
    check_objectives,
    series_for,
)
from pymoo_wwo.shop.site import Site

__all__ = [
    "Assignment",
    "Bill",
    "Change",
    "LateJob",
    "Operation",
    "Period",
    "ResourcePeriod",
    "Schedule",
    "SiteLoad",
    "Utilisation",
]


@dataclass(frozen=True)
class Schedule:
    """A timetable with its objectives, as `EnergyJobShop.decode` returns it.

    Attributes
    ----------
    operations
        Job by job, in route order.
    idle
        The idle rule under which `energy` was counted.
    objectives
        The names of `values`. A machine is switched off in a gap if that lowers the first.
    stated
        The cost, carbon, peak or tardiness that the solver found. `violations` checks these too.
    assignments
        For each operation, who does it. Empty if the shop has no workers.
    """

    instance: Instance
    operations: tuple[Operation, ...] = field(repr=False)
    energy: float
    makespan: float
    idle: str = "from_start"
    objectives: tuple[str, str] = DEFAULT
    stated: Mapping[str, float] = field(default_factory=dict, repr=False, compare=False)
    assignments: tuple[Assignment, ...] = field(default=(), repr=False)

    @classmethod
    def from_operations(
        cls,
        instance: Instance,
        operations: Iterable[Operation],
        idle: str = "from_start",
        objectives: Sequence[str] = DEFAULT,
        assignments: Iterable[Assignment] = (),
    ) -> "Schedule":
        """A schedule whose objectives are worked out from the given times, feasible or not."""
        operations, crews = tuple(operations), tuple(assignments)
        for fault in validation.structure_faults(instance, operations, crews):
            raise ValueError(fault)
        pair = check_objectives(instance, objectives)
        idle = check_idle_rule(idle)
        schedule = cls(instance, operations, math.nan, math.nan, idle, pair, {}, crews)
        checks.settle(schedule, **{name: schedule._read(name) for name in DEFAULT})
        return schedule

    @classmethod
    def stating(
        cls,
        instance: Instance,
        operations: tuple[Operation, ...],
        idle: str,
        values: dict[str, float],
        assignments: tuple[Assignment, ...] = (),
    ) -> "Schedule":
        """A schedule whose two objectives, by name, are as the decoder found them."""
        first, second = values
        stated = {name: value for name, value in values.items() if name not in DEFAULT}
        pair = first, second
        schedule = cls(instance, operations, math.nan, math.nan, idle, pair, stated, assignments)
        for name in DEFAULT:
            value = values[name] if name in values else schedule._read(name)
            checks.settle(schedule, **{name: value})
        return schedule

    @property
    def values(self) -> tuple[float, float]:
        """The values of the two `objectives`."""
        return getattr(self, self.objectives[0]), getattr(self, self.objectives[1])

    @cached_property
    def cost(self) -> float | None:
        """What the plan adds to the bill, or None if nothing has a price."""
        return self._stated_or_read("cost")

    @cached_property
    def carbon(self) -> float | None:
        """The emissions, or None without a carbon series."""
        return self._stated_or_read("carbon")

    @cached_property
    def tardiness(self) -> float | None:
        """The sum of weight times time past the due date, or None without due dates."""
        return self._stated_or_read("tardiness")

    @cached_property
    def peak(self) -> float | None:
        """The highest import, as a mean over a metering interval, or None without a site."""
        return self._stated_or_read("peak")

    @property
    def billed_peak(self) -> float | None:
        """The highest peak that a demand charge is paid for, or None without such a charge."""
        return self._account.billed_peak() if self.instance.site else None

    @property
    def bill(self) -> Bill | None:
        """The items of `cost`, or None if nothing has a price."""
        if self.cost is None:
            return None
        return self._account.bill() if self.instance.site else Bill(self.cost)

    @property
    def solar_share(self) -> float | None:
        """The share of `energy` that own generation covers after the base load, if there is any."""
        return self._account.solar_share() if self.instance.solar else None

    @cached_property
    def peak_power(self) -> float:
        """The most power that the machines draw at one time."""
        return measures.peak_power(self.periods())

    @property
    def processing_energy(self) -> float:
        """The energy that the operations use."""
        return self._energy_of(WORK)

    @property
    def idle_energy(self) -> float:
        """The energy that machines use while they wait or are set up."""
        return self._energy_of(IDLE, SETUP)

    @property
    def switching_energy(self) -> float:
        """The energy of switching machines on and off."""
        return self._energy_of(SWITCHING_ON, SWITCHING_OFF)

    def periods(self) -> list[Period]:
        """Each machine's timeline in order, split at downtime, which is left out.

        So is whatever takes no time, though its energy counts in the totals.
        """
        return list(self._periods)

    def idle_periods(self) -> list[tuple[int, float, float]]:
        """Each (machine, start, end) in which a machine draws its idle power."""
        waits = (stint for stint in self._stints if stint.kind in (IDLE, SETUP))
        return [(stint.machine, *span) for stint in waits for span in stint.spans]

    def site_load(self, until: float = 0.0, site: Site | None = None) -> SiteLoad:
        """The load for as long as the plan draws anything, and at least up to `until`.

        It is that of the shop's own site, unless another `site` is given.
        """
        if (site := site or self.instance.site) is None:
            raise ValueError(f"{self.instance.name} has no site, so it has no metering intervals")
        return metering.site_load(site, self._stints, until)

    def resource_periods(self) -> list[ResourcePeriod]:
        """When each worker and tool is taken, by resource and then by time.

        A worker is free while an operation pauses. A tool is not.
        """
        return list(self._resource_periods)

    def utilisation(self) -> list[Utilisation]:
        """How busy each machine is, and then each worker and tool."""
        return list(self._utilisation)

    @property
    def bottleneck(self) -> Utilisation:
        """The machine, worker or tool that is busy for the largest share of its time on duty."""
        return max(self.utilisation(), key=lambda row: round(row.share, 9))

    def late_jobs(self) -> list[LateJob]:
        """Each (job, due, end, by) of a job that ends after its due date."""
        return measures.late_jobs(self.instance, self.operations)

    def changes(self) -> list[Change]:
        """Each open operation with another machine or predecessor than in the shop's kept plan."""
        return changes_of(self.instance, self.operations)

    def work_times(self) -> list[float]:
        """For each operation, the time that its work takes without pauses."""
        return [booking.duration for booking in self._bookings.by_place.values()]

    def setup_times(self) -> list[float]:
        """For each operation, the working time of its set-up and its changeover."""
        return [booking.setup for booking in self._bookings.by_place.values()]

    def operation_costs(self, of: str = "cost") -> list[float]:
        """For each operation, the ``"cost"``, ``"carbon"`` or ``"energy"`` of its work alone.

        At a site, all that draws in a metering interval shares what the plan adds there, by
        energy. Demand charges are left out.
        """
        if check_objectives(self.instance, (of, "makespan"))[0] == "peak":
            raise ValueError("the peak is not a sum over the operations")
        is_shared = self._is_metered(of)
        meter = Meter(self._account.rates(of) if is_shared else series_for(self.instance, of))
        costs = {stint.place: meter.of(stint) for stint in self._stints if stint.kind == WORK}
        return [costs[place] for place in self.instance.places()]

    def violations(self) -> list[str]:
        """A sentence for each rule that the schedule breaks. Empty if it can be run as stated."""
        shape = validation.structure_faults(self.instance, self.operations, self.assignments)
        if faults := list(shape):
            return faults
        broken = validation.timing_faults(self.instance, self._bookings)
        return [*(fault.text for fault in broken), *self.cap_violations(), *self._misstatements()]

    def cap_violations(self, tolerance: float = 0.0) -> list[str]:
        """Those `violations` that concern the power cap, if times may be off by `tolerance`."""
        if self.instance.site is None or self.instance.site.power_cap is None:
            return []
        return list(metering.cap_faults(self.instance, self.site_load(), tolerance))

    def validate(self) -> None:
        """Raise a `ValueError` that lists the violations, if there are any."""
        if violations := self.violations():
            raise ValueError("the schedule is not valid:\n" + "\n".join(violations))

    def __setstate__(self, state: dict[str, object]) -> None:
        # The checker's records are worked out anew, since they differ from release to release.
        vars(self).update({name: value for name, value in state.items() if name[0] != "_"})

    @cached_property
    def _bookings(self) -> Bookings:
        places = self.instance.places
        operations = dict(zip(places(), self.operations, strict=True))
        return book(self.instance, operations, dict(zip(places(), self.assignments, strict=False)))

    @cached_property
    def _stints(self) -> list[timeline.Stint]:
        series = series_for(self.instance, self.objectives[0])
        return timeline.timeline(self.instance, self._bookings, self.idle, series)

    @cached_property
    def _periods(self) -> list[Period]:
        periods = list(measures.periods(self.instance, self._stints))
        if self.assignments:  # A wait for a worker lies within its operation.
            periods.sort(key=lambda period: (period.machine, period.start))
        return periods

    @cached_property
    def _resource_periods(self) -> list[ResourcePeriod]:
        return usage.resource_periods(self.instance, self._bookings)

    @cached_property
    def _utilisation(self) -> list[Utilisation]:
        return usage.utilisation(self.instance, self._bookings, self._resource_periods)

    @cached_property
    def _account(self) -> Account:
        return Account(self.instance, self.site_load())

    def _is_metered(self, name: str) -> bool:
        """Whether a first objective is counted by metering interval."""
        return self.instance.site is not None and name != "energy"

    def _energy_of(self, *kinds: str) -> float:
        return math.fsum(stint.energy for stint in self._stints if stint.kind in kinds)

    def _stated_or_read(self, name: str) -> float | None:
        if not can_measure(self.instance, name):
            return None
        return self.stated[name] if name in self.stated else self._read(name)

    def _read(self, name: str) -> float:
        """An objective as the times give it."""
        if name == "makespan":
            return timeline.makespan(self._bookings)
        if name == "tardiness":
            jobs = self.instance.jobs
            return math.fsum(jobs[late.job].weight * late.by for late in self.late_jobs())
        if self._is_metered(name):
            return self._account.total(name)
        return Meter(series_for(self.instance, name)).total(self._stints)

    def _misstatements(self) -> Iterator[str]:
        for name, value in {
            "energy": self.energy,
            "makespan": self.makespan,
            **self.stated,
        }.items():
            read = self._read(name)
            if not abs(value - read) <= validation.TOLERANCE * (abs(read) + self._scale(name)):
                yield f"the {name} is stated as {value:.12g}, but the times give {read:.12g}"

    def _scale(self, name: str) -> float:
        """The size of the terms behind an objective, which its round-off follows."""
        instance, makespan = self.instance, self._read("makespan")
        if name == "makespan":
            return 0.0
        if name == "tardiness":
            return makespan * sum(job.weight for job in instance.jobs)
        if self._is_metered(name):
            return 10 * self._account.scale(name)
        series, idling = series_for(instance, name), makespan * sum(instance.idle_power)
        if series is None:
            return idling
        return 10 * (idling + self._read("energy")) * max(map(abs, series.values))
