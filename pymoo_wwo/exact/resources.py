"""Workers and tools in the constraint model: a cumulative constraint for each."""

from collections import defaultdict
from typing import Any, NamedTuple

from pymoo_wwo.exact.ticks import Task, TickShop, heads_and_share
from pymoo_wwo.shop.crews import Assignment, Need, Needs

#: For each candidate, how many people of a crew it gives.
_Crew = dict[int, Any]


class TaskVariables(NamedTuple):
    """A task's variables. `setup` includes the changeover, and ends at `start`."""

    setup: Any
    start: Any
    length: Any
    end: Any


class ResourceModel:
    """Adds the crews and tools of one task after the other to a model, and then their limits."""

    def __init__(self, model: Any, shop: TickShop) -> None:
        self._model, self._shop = model, shop
        self._uses: defaultdict[int, list[tuple[Any, Any]]] = defaultdict(list)
        self._crews: list[dict[Needs, tuple[_Crew, _Crew]]] = []  # of the work, and of the set-up
        for resource, start, end, amount in shop.kept_uses:
            interval = model.new_fixed_size_interval_var(start, end - start, "")
            self._uses[resource].append((interval, amount))

    def add_task(
        self, task: Task, chosen: list[Any], times: TaskVariables, is_set_up: bool
    ) -> None:
        """Book what each of a task's ways needs. Ways with the same needs share their variables."""
        model, (setup, start, length, end) = self._model, times
        literals = defaultdict(list)
        for way, literal in zip(task.ways, chosen, strict=True):
            if way.needs.work or way.needs.tools or (way.needs.setup and is_set_up):
                literals[way.needs].append(literal)
        work = preparation = whole = start, length, end
        if literals and is_set_up:
            begin, size = (model.new_int_var(0, self._shop.horizon, "") for _ in range(2))
            model.add(begin == start - setup)
            model.add(size == setup + length)
            preparation, whole = (begin, setup, start), (begin, size, end)
        self._crews.append({})
        for needs, ways in literals.items():
            active = model.new_bool_var("")
            model.add(active == sum(ways))
            for tool in needs.tools:
                self._book(tool, whole, active, self._shop.amount.up(1))
            crew = setters = self._add_crew(
                needs.work, active, whole if needs.is_set_up_by_crew else work
            )
            if is_set_up and not needs.is_set_up_by_crew:
                setters = self._add_crew(needs.setup, active, preparation)
            self._crews[-1][needs] = crew, setters

    def add_capacities(self) -> None:
        """Let no resource be taken beyond its count."""
        for resource, uses in self._uses.items():
            self._model.add_cumulative(*zip(*uses, strict=True), self._shop.capacity[resource])

    def assignment(self, solver: Any, i: int, way: int, has_setup: bool) -> Assignment:
        """Who does a task in the solver's solution, in which it takes this way."""
        task = self._shop.tasks[i]
        if task.kept_assignment is not None:
            return task.kept_assignment
        crew, setters = self._crews[i].get(task.ways[way].needs, ({}, {}))
        people = _entries(solver, crew), _entries(solver, setters) if has_setup else ()
        return Assignment(task.ways[way].option, *people)

    def _add_crew(self, need: Need | None, active: Any, span: tuple) -> _Crew:
        if need is None:
            return {}
        model, (heads, share), crew = self._model, heads_and_share(need), {}
        for worker in need.candidates:
            crew[worker] = is_taken = model.new_bool_var("")
            if heads > 1:
                crew[worker] = model.new_int_var(0, heads, "")
                model.add(crew[worker] >= is_taken)
                model.add(crew[worker] <= heads * is_taken)
            people = crew[worker] if heads > 1 else 1
            self._book(worker, span, is_taken, self._shop.amount.up(share) * people)
        model.add(sum(crew.values()) == heads * active)
        return crew

    def _book(self, resource: int, span: tuple, present: Any, amount: Any) -> None:
        interval = self._model.new_optional_interval_var(*span, present, "")
        self._uses[resource].append((interval, amount))


def _entries(solver: Any, crew: _Crew) -> tuple[int, ...]:
    people = tuple(worker for worker, count in crew.items() for _ in range(solver.value(count)))
    return people[:1] if len(set(people)) == 1 else people
