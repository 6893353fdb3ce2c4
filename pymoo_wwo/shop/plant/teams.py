"""Lists the teams that can do each mode, and flattens them into a `Staff`."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations_with_replacement, groupby, islice

import numpy as np

from pymoo_wwo.shop.calendar import calendar_of
from pymoo_wwo.shop.checks import ShopError
from pymoo_wwo.shop.crews import Assignment, Need, Needs, heads_for
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.freezing import is_recorded
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.lookups import Mode, Place
from pymoo_wwo.shop.plant.arrays import DEMAND, MEMBER, SUPPLY, TEAM, Plant, Staff
from pymoo_wwo.shop.plant.piecewise import FunctionList
from pymoo_wwo.shop.plant.staffing import crew_gene

#: A crew of several people is chosen among about so many teams at most. Crew genes number the
#: teams, so this and their order are part of the result format.
MOST_TEAMS = 120

#: A person is free in one pause for each set-up and work that they could do, and in so many more.
#: That bounds a profile's memory. It too is part of the result format.
_SPARE_PAUSES = 1000

#: An entry for each person, or one for a single resource, as in an `Assignment`; and the size.
Team = tuple[tuple[int, ...], float]

_NO_TEAM: Team = (), 0.0


class Teams:
    """Collects the demands of a shop's modes, one after the other."""

    def __init__(self, instance: Instance, functions: FunctionList) -> None:
        self._instance, self._functions = instance, functions
        self._first_of: dict[tuple[Team, ...], int] = {(_NO_TEAM,): 0}
        self._teams: list[Team] = [_NO_TEAM]
        self._demands: list[tuple[object, ...]] = []
        self._bookings = np.zeros(len(instance.resources), int)
        self._off_duty, self._able = cache(self._off_duty_anew), cache(self._able_anew)
        self._crews = cache(self._combinations)
        self._needs = {
            place: [instance.needs(o) for o in instance.jobs[place[0]].steps[place[1]].options]
            for place in instance.places()
        }
        asked = Counter(needs.work for options in self._needs.values() for needs in options)
        self._pressure = np.zeros(len(instance.resources))
        for need, count in asked.items():
            if need is not None:
                self._pressure[list(need.candidates)] += count * need.size / len(need.candidates)

    def longest(self, place: Place, modes: Sequence[Mode]) -> list[float]:
        """For each mode, the longest work that some team finds room for; -1 if there is none."""
        found = []
        for mode, needs in zip(modes, self._needs_by_mode(place, modes), strict=True):
            windows = self._able(needs.work, mode.machine).values()
            is_set_up = not self._has_setup(mode) or self._able(needs.setup, mode.machine)
            found.append(max(windows, default=-1.0) if is_set_up else -1.0)
        return found

    def add(
        self, place: Place, modes: Sequence[Mode], usable: Sequence[int], is_kept: bool
    ) -> None:
        """Append a demand for each of these modes of an operation."""
        planned, by_mode = self._instance.planned.get(place), self._needs_by_mode(place, modes)
        options = self._instance.mode_options(*place)
        involved: set[int] = set()
        for index in usable:
            mode, needs = modes[index], by_mode[index]
            has_setter = self._has_setup(mode) and not needs.is_set_up_by_crew
            if planned is not None and planned.is_kept:
                teams = [(planned.workers, needs.work.size) if needs.work else _NO_TEAM]
                setters = [(planned.setup_workers, needs.setup.size) if needs.setup else _NO_TEAM]
            else:
                windows = self._able(needs.work, mode.machine)
                teams = [team for team, window in windows.items() if mode.duration <= window]
                setters = list(self._able(needs.setup, mode.machine))
            if planned is not None and is_kept:  # Those of the earlier plan are asked first.
                teams.sort(key=lambda team: team[0] != tuple(sorted(planned.workers)))
                setters.sort(key=lambda team: team[0] != tuple(sorted(planned.setup_workers)))
            if not has_setter or is_recorded(self._instance.planned, place):
                setters = []
            tools = [(needs.tools, float(len(needs.tools)))]
            listed = self._listed(teams), len(teams), self._listed(setters), len(setters)
            self._demands.append((*listed, self._listed(tools), options[index]))
            involved.update(k for entries, _ in (*teams, *setters, *tools) for k in entries)
        self._bookings[list(involved)] += 2  # for the set-up, and for the work

    def staff(self) -> Staff:
        """The arrays, once all modes are added and the machines' functions are listed."""
        members: list[tuple[int, int, int, float]] = []
        teams = []
        for entries, size in self._teams:
            first = len(members)
            for k, count in Counter(entries).items():
                amount = size * count / len(entries)
                members.append((k, self._calendar(k, heads_for(amount)), count, amount))
            teams.append((first, len(members), any(m[1] for m in members[first:])))
        duty: list[int] = []
        supplies, n_steps = [], 0
        for k, resource in enumerate(self._instance.resources):
            levels = self._levels(k)
            count = len(levels) or resource.count
            n_pauses = int(self._bookings[k]) + _SPARE_PAUSES
            supplies.append((n_steps, len(duty), count, len(set(levels)) > 1, n_pauses))
            duty += levels
            n_steps += 2 * (int(self._bookings[k]) + n_pauses) + 1
        return Staff(
            demand=np.array(self._demands, DEMAND),
            team=np.array(teams, TEAM),
            member=np.array(members, MEMBER),
            supply=np.array(supplies, SUPPLY),
            duty=np.array(duty, np.uint32),
            calendars=self._functions.packed(),
            n_steps=n_steps,
        )

    def _needs_by_mode(self, place: Place, modes: Sequence[Mode]) -> Sequence[Needs]:
        options, found = iter(self._needs[place]), []
        for mode in modes:
            if mode.level == 0:
                needs = next(options)
            found.append(needs if mode.duration or mode.setup else Needs())
        return found

    def _has_setup(self, mode: Mode) -> bool:
        return bool(mode.setup or self._instance.machines[mode.machine].changeovers)

    def _listed(self, teams: Sequence[Team]) -> int:
        """Where these teams stand in a row."""
        if (key := tuple(teams)) not in self._first_of:
            self._first_of[key] = len(self._teams)
            self._teams += teams
        return self._first_of[key]

    def _off_duty_anew(self, k: int, heads: int) -> tuple[Downtime, ...]:
        return self._instance.resources[k].off_duty(heads)

    def _calendar(self, k: int, heads: int) -> int:
        return self._functions.worked(self._off_duty(k, heads))

    def _levels(self, k: int) -> list[int]:
        """If a pool's shifts have counts: the calendar of having 1, 2 and so on of it on duty."""
        resource, levels = self._instance.resources[k], []
        if any(shift.count is not None for shift in resource.shifts):
            for heads in range(1, resource.count + 1):
                try:
                    levels.append(self._calendar(k, heads))
                except ShopError:  # In the long run, there are never so many.
                    break
        return levels

    def _able_anew(self, need: Need | None, machine_number: int) -> dict[Team, float]:
        """The teams that keep being on duty with a machine, each with its longest work there.

        Those who are least in demand come first, since the decoder takes the first among equals.
        """
        machine, found = self._instance.machines[machine_number], {}
        teams = [_NO_TEAM] if need is None else [(e, need.size) for e in self._crews(need)]
        for entries, size in sorted(teams, key=lambda team: self._pressure[list(team[0])].sum()):
            try:
                away = [
                    self._off_duty(k, heads_for(size * count / len(entries)))
                    for k, count in Counter(entries).items()
                ]
                stops = dict.fromkeys(stop for own in (machine.downtime, *away) for stop in own)
                window = calendar_of(tuple(stops)).longest_window * (1 + ROUND_OFF / 2)
            except ShopError:  # In the long run, they are never on duty together.
                continue
            found[entries, size] = math.inf if machine.pausable else window
        return found

    def _combinations(self, need: Need) -> list[tuple[int, ...]]:
        resources, heads = self._instance.resources, heads_for(need.size)
        alone: list[tuple[int, ...]] = [
            (k,) for k in need.candidates if resources[k].count >= heads
        ]
        if heads == 1:
            return alone
        mixed: Iterator[tuple[int, ...]] = combinations_with_replacement(need.candidates, heads)
        if math.comb(len(need.candidates) + heads - 1, heads) > 4 * MOST_TEAMS:
            mixed = self._neighbours(need.candidates, heads)
        possible = (
            entries
            for entries in dict.fromkeys(mixed)
            if entries[0] != entries[-1]
            and all(entries.count(k) <= resources[k].count for k in entries)
        )
        return [*alone, *islice(possible, max(MOST_TEAMS, 2 * len(need.candidates)))]

    def _neighbours(self, candidates: Sequence[int], heads: int) -> Iterator[tuple[int, ...]]:
        """Some teams out of too many: neighbours in a circle, first of those with equal shifts."""
        resources = self._instance.resources
        people = [k for k in candidates for _ in range(min(resources[k].count, heads))]
        people.sort(key=lambda k: repr(resources[k].shifts))
        circles = [list(same) for _, same in groupby(people, lambda k: resources[k].shifts)]
        for stride in range(1, len(people)):
            for circle in (*circles, people):
                for first in range(len(circle) if (heads - 1) * stride < len(circle) else 0):
                    places = range(first, first + heads * stride, stride)
                    yield tuple(sorted(circle[place % len(circle)] for place in places))


def entries_of(staff: Staff, team: int) -> tuple[int, ...]:
    """A team as an `Assignment` has it."""
    members = staff.member[staff.team["first"][team] : staff.team["stop"][team]]
    return tuple(np.repeat(members["supply"], members["entries"]).tolist())


def crew_genes_for(
    plant: Plant, modes: np.ndarray, assignments: Sequence[Assignment | None]
) -> np.ndarray:
    """The genes that ask for these people. Where no team has them, the decoder chooses."""
    assert plant.staff is not None
    genes, entries = np.zeros(len(modes), np.int32), cache(partial(entries_of, plant.staff))
    demands = plant.staff.demand[plant.operation["first_mode"] + modes]

    def found(workers: Sequence[int], first: int, count: int) -> int:
        teams, wanted = range(first, first + count), tuple(sorted(workers))
        return next((team for team in teams if entries(team) == wanted), first - 1)

    for i, (assignment, demand) in enumerate(zip(assignments, demands, strict=False)):
        if assignment is not None:
            team = found(assignment.workers, demand.first_team, demand.n_teams)
            setter = found(assignment.setup_workers, demand.first_setter, demand.n_setters)
            genes[i] = crew_gene(demand, team, setter)
    return genes
