"""The constraint model: an interval of variable length for each operation."""

from collections import defaultdict
from itertools import permutations, product
from typing import Any, NamedTuple

from pymoo_wwo.exact.resources import ResourceModel, TaskVariables
from pymoo_wwo.exact.ticks import Task, TickShop, Way
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.support.extras import require

#: Changeovers take a variable for each ordered pair of operations on a machine.
MOST_PAIRS = 250_000


class Solution(NamedTuple):
    """Each task's way, start and crew, and the second objective. TaskVariables are in ticks."""

    ways: list[int]
    start: list[int]
    assignments: list[Assignment]
    second: int


class _Visit(NamedTuple):
    """A task on one of its machines, with one length of set-up."""

    number: int
    task: Task
    present: Any
    begin: Any  # of its own set-up
    end: Any


class ShopModel:
    """A shop in CP-SAT's terms, under a cap in ticks on the second objective.

    Where the paper orders each pair of operations with a big-M constraint, this uses the
    solver's no-overlap constraint.
    """

    def __init__(self, shop: TickShop, cap: int | None) -> None:
        self.cp = require("ortools.sat.python.cp_model", "exact", "The exact model")
        self.shop, self.model = shop, self.cp.CpModel()
        self.start: list[Any] = []
        self.end: list[Any] = []
        self.length: list[Any] = []
        self.chosen: list[list[Any]] = []
        self._hosted: list[list[int]] = [[] for _ in shop.idle_power]
        self._changeovers: list[list[Any]] = [[] for _ in shop.tasks]  # terms of each one's length
        self._pairs = 0
        for i in range(len(shop.tasks)):
            self._add_task(i)
        for task, start in zip(shop.tasks, self.start, strict=True):
            for i in task.predecessors:
                self.model.add(start >= self.end[i] + shop.tasks[i].lag)
        self.makespan = self._new_time()
        self.time_on = [self._add_machine(k) for k in range(len(shop.idle_power))]
        self._setup: list[Any] = [0] * len(shop.tasks)
        self._resources = ResourceModel(self.model, shop)
        self._add_resources()
        self.second = self._add_tardiness() if shop.counts_tardiness else self.makespan
        if cap is not None:
            self.model.add(self.second <= cap)

    def minimise_second(self) -> None:
        """Ask for the least makespan or tardiness, which needs only each option's fastest way."""
        for task, literals in zip(self.shop.tasks, self.chosen, strict=True):
            for i, way in enumerate(task.ways):
                if any((w.option, w.machine) == (way.option, way.machine) for w in task.ways[:i]):
                    self.model.add(literals[i] == 0)
        self.model.minimize(self.second)

    def minimise_energy(self) -> None:
        """Ask for the least energy: the ways' costs, and idle power for all the time on."""
        shop = self.shop
        terms = [*(literal for literals in self.chosen for literal in literals), *self.time_on]
        weights = [way.cost for task in shop.tasks for way in task.ways]
        weights += [power * shop.time.unit for power in shop.idle_power]
        unit = max(map(abs, weights)) / 1e6 or 1.0  # The solver's tolerances are absolute.
        self.model.minimize(self.cp.LinearExpr.weighted_sum(terms, [w / unit for w in weights]))

    def hint(self, solution: Solution) -> None:
        """Offer a schedule to start from."""
        for i, (way, start) in enumerate(zip(solution.ways, solution.start, strict=True)):
            length = self.shop.tasks[i].ways[way].duration
            self.model.add_hint(self.start[i], start)
            self.model.add_hint(self.length[i], length)
            self.model.add_hint(self.end[i], start + length)
            for other, literal in enumerate(self.chosen[i]):
                self.model.add_hint(literal, other == way)

    def solution(self, solver: Any) -> Solution:
        """What the solver found. Its own `second` is only an upper bound, so this counts again."""
        shop = self.shop
        ways = [[solver.value(literal) for literal in row].index(1) for row in self.chosen]
        end = [solver.value(end) for end in self.end]
        if shop.counts_tardiness:
            second = sum(
                weight * max(0, *(end[i] - due for i in last)) for last, due, weight in shop.due
            )
        else:
            hosts = (task.ways[way].machine for task, way in zip(shop.tasks, ways, strict=True))
            second = max((t for t, k in zip(end, hosts, strict=True) if k is not None), default=0)
        crews = [
            self._resources.assignment(solver, i, way, solver.value(self._setup[i]) > 0)
            for i, way in enumerate(ways)
        ]
        return Solution(ways, [solver.value(start) for start in self.start], crews, second)

    def _new_time(self, least: float = 0) -> Any:
        return self.model.new_int_var(least, self.shop.horizon, "")

    def _add_task(self, i: int) -> None:
        model, task = self.model, self.shop.tasks[i]
        ticks = [way.duration for way in task.ways]
        chosen = [model.new_bool_var("") for _ in ticks]
        length = model.new_int_var_from_domain(self.cp.Domain.from_values(ticks), "")
        start, end = self._new_time(task.earliest), self._new_time(task.earliest)
        model.add_exactly_one(chosen)
        model.add(length == self.cp.LinearExpr.weighted_sum(chosen, ticks))
        model.add(end == start + length)
        if task.kept_start is not None:
            model.add(start == task.earliest)
        self.start.append(start)
        self.end.append(end)
        self.length.append(length)
        self.chosen.append(chosen)
        for machine in {way.machine for way in task.ways}:
            if machine is not None:
                self._hosted[machine].append(i)

    def _add_machine(self, machine: int) -> Any:
        """Keep a machine's operations apart, and return how long it is on, past any kept ones."""
        model, tasks = self.model, self.shop.tasks
        kept = (tasks[i] for i in self._hosted[machine] if tasks[i].kept_start is not None)
        last_kept = max(kept, key=lambda task: (task.earliest, task.kept_start), default=None)
        on, off = self._new_time(), self._new_time()
        if last_kept is not None or self.shop.idle_from_start:
            model.add(on == (0 if last_kept is None else last_kept.earliest))
        visits, intervals, load = [], [], []
        for i in self._hosted[machine]:
            for setup, here in self._ways_by_setup(i, machine).items():
                present = self._any_of([literal for _, literal in here])
                begin, end = self.start[i] - setup, self.end[i]
                size = self.length[i] + setup
                intervals.append(model.new_optional_interval_var(begin, size, end, present, ""))
                model.add(on <= begin).only_enforce_if(present)
                model.add(begin >= tasks[i].earliest_setup).only_enforce_if(present)
                model.add(off >= end).only_enforce_if(present)
                load += [(way.duration + setup) * literal for way, literal in here]
                visits.append(_Visit(i, tasks[i], present, begin, end))
        model.add_no_overlap(intervals)
        self._add_freeze(visits)
        model.add(off <= self.makespan)
        # Implied, but it tells the linear relaxation that a slow way costs time.
        model.add(off - on >= sum(load))
        if self.shop.changeovers[machine] and visits:
            family = self.shop.families[machine] or (last_kept.family if last_kept else None)
            free = last_kept.earliest if last_kept else 0
            self._add_changeovers(self.shop.changeovers[machine], visits, family, free)
        return off - on

    def _add_freeze(self, visits: list[_Visit]) -> None:
        """Each frozen task of a machine ends before all begin that are not frozen before it."""
        others = visits
        for number in self.shop.frozen:
            own = [visit for visit in others if visit.number == number]
            others = [visit for visit in others if visit.number != number]
            for first, later in product(own, others):
                both = first.present, later.present
                self.model.add(later.begin >= first.end).only_enforce_if(both)

    def _ways_by_setup(self, i: int, machine: int) -> dict[float, list[tuple[Way, Any]]]:
        """A task's ways on a machine, with their literals. A kept task has none."""
        task, found = self.shop.tasks[i], defaultdict(list)
        for way, literal in zip(task.ways, self.chosen[i], strict=True):
            if way.machine == machine and task.kept_start is None:
                found[way.setup].append((way, literal))
        return found

    def _any_of(self, exclusive: list[Any]) -> Any:
        literal = self.model.new_bool_var("")
        self.model.add(literal == sum(exclusive))
        return literal

    def _add_changeovers(
        self, times: dict, visits: list[_Visit], family: str | None, free: float
    ) -> None:
        """Order the visits on a circuit from node 0, so that each knows the one before it."""
        self._pairs += len(visits) * (len(visits) - 1)
        if self._pairs > MOST_PAIRS:
            raise ValueError(
                f"the exact model takes changeovers between at most {MOST_PAIRS:,} pairs of "
                "operations, and this shop has more; use MODWWOPlus"
            )
        model = self.model
        arcs = [(0, 0, model.new_bool_var(""))]  # for a machine that is not used
        for node, visit in enumerate(visits, 1):
            first = model.new_bool_var("")
            arcs += [(0, node, first), (node, 0, model.new_bool_var(""))]
            arcs.append((node, node, ~visit.present))
            model.add_implication(visit.present, ~arcs[0][2])
            if change := times.get((family, visit.task.family), 0):
                opens = max(free, visit.task.earliest_setup)
                model.add(visit.begin >= opens + change).only_enforce_if(first)
                self._changeovers[visit.number].append(change * first)
        for (a, before), (b, after) in permutations(enumerate(visits, 1), 2):
            follows = model.new_bool_var("")
            arcs.append((a, b, follows))
            change = times.get((before.task.family, after.task.family), 0)
            model.add(after.begin >= before.end + change).only_enforce_if(follows)
            self._changeovers[after.number] += [change * follows] if change else []
        model.add_circuit(arcs)

    def _add_resources(self) -> None:
        """Crews and tools are also needed for a changeover, so this follows the circuits."""
        for i, (task, chosen) in enumerate(zip(self.shop.tasks, self.chosen, strict=True)):
            pairs = zip(task.ways, chosen, strict=True)
            terms = [way.setup * literal for way, literal in pairs if way.setup]
            terms += self._changeovers[i]
            if terms and self.shop.capacity:
                self._setup[i] = self._new_time()
                self.model.add(self._setup[i] == sum(terms))
            times = TaskVariables(self._setup[i], self.start[i], self.length[i], self.end[i])
            self._resources.add_task(task, chosen, times, is_set_up=bool(terms))
        self._resources.add_capacities()

    def _add_tardiness(self) -> Any:
        late = []
        for last, due, weight in self.shop.due:
            by = self.model.new_int_var(0, max(self.shop.horizon - due, 0), "")
            for i in last:
                self.model.add(by >= self.end[i] - due)
            late.append(weight * by)
        return sum(late)
