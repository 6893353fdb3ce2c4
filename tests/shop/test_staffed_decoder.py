"""The decoder on shops with people, tools and links, against the checker and a plain reference."""

from collections import Counter, defaultdict
from dataclasses import replace
from graphlib import TopologicalSorter
from itertools import count, islice, product
from math import ceil

import numpy as np
import pytest

from pymoo_wwo import (
    Downtime,
    EnergyJobShop,
    Instance,
    Job,
    Kept,
    Machine,
    Option,
    Placement,
    Resource,
    Series,
    Shift,
    Step,
)
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.shop.gene_layout import crew_genes, sequence_genes
from tests.site_shops import random_vectors
from tests.staffed_shops import ALL, mixed_shop


def with_options(shop, change):
    def steps(job):
        return [replace(step, options=change(step.options)) for step in job.steps]

    return shop.replace(jobs=[replace(job, steps=steps(job)) for job in shop.jobs])


def without_rivals(shop):
    """The shop with one option for each machine. A plan's names then say which one it took."""
    return with_options(shop, lambda options: [*{o.machine: o for o in options[::-1]}.values()])


def with_instants(shop, rng):
    """The shop, with no duration for a third of its options."""
    return with_options(
        shop,
        lambda options: [replace(o, duration=o.duration * (rng.random() > 1 / 3)) for o in options],
    )


def scaled(shop, factor):
    """The shop with all its times multiplied."""

    def times(part, *names):
        given = {name: getattr(part, name) for name in names}
        return replace(part, **{name: time * factor for name, time in given.items() if time})

    def spans(parts):
        return [times(part, "start", "end", "every") for part in parts]

    def step(step):
        options = [times(option, "duration", "setup") for option in step.options]
        return replace(times(step, "lag"), options=options)

    def machine(machine):
        changeovers = [times(c, "time") for c in machine.changeovers]
        switching = machine.switching and times(machine.switching, "on_time", "off_time")
        downtime = spans(machine.downtime)
        return replace(machine, downtime=downtime, changeovers=changeovers, switching=switching)

    prices = shop.prices and Series(
        np.multiply(shop.prices.times, factor), shop.prices.values, every=shop.prices.every * factor
    )
    return shop.replace(
        jobs=[replace(times(j, "release", "due"), steps=[*map(step, j.steps)]) for j in shop.jobs],
        machines=[*map(machine, shop.machines)],
        resources=[
            replace(r, shifts=spans(r.shifts), downtime=spans(r.downtime)) for r in shop.resources
        ],
        prices=prices,
    )


def vectors(problem, rng, number=3, **waits):
    """Random ones, in which half of the operations ask for a certain crew."""
    X = random_vectors(problem, number, rng, **waits)
    crews = X[:, crew_genes(problem.instance.n_operations)]
    crews[:] = rng.integers(30, size=crews.shape) * rng.integers(2, size=crews.shape)
    return X


def checked(problem, x):
    """The schedule of a vector, once the checker has confirmed it and its objectives."""
    schedule = problem.decode(x)
    assert schedule.violations() == []
    values = [getattr(schedule, name) for name in problem.objectives]
    assert problem.evaluate(x) == pytest.approx(values, rel=1e-7, abs=1e-7)
    return schedule


def starts(schedule):
    return np.array([operation.start for operation in schedule.operations])


def replanned(schedule, now):
    shop, placements = schedule.instance, []
    for (j, i), o, crew in zip(
        shop.places(), schedule.operations, schedule.assignments, strict=True
    ):
        workers, setters = ([shop.resources[k].name for k in team] for team in crew[1:])
        place = shop.job_names[j], i, shop.machine_names[o.machine], o.level, o.start
        placements.append(Placement(*place, workers=workers, setup_workers=setters))
    return shop.replace(kept=Kept(now, placements))


class Reference:
    """Places operations of whole times with given people, by trying one start after another."""

    def __init__(self, shop):
        self.shop, self.taken = shop, defaultdict(float)
        self.spans = defaultdict(list)  # by machine: the begin, end and family of its operations

    def place(self, step, operation, assignment, ready):
        """The first start from `ready` on, and the end. The operation is then booked."""
        shop, option = self.shop, step.options[assignment.option]
        machine, needs = shop.machines[operation.machine], shop.needs(option)
        duration = int(shop.levels_of(option)[operation.level][0])
        spans, setup = self.spans[machine.name], option.setup
        # The first moment at which the machine is on, and with changeovers, free for good.
        warm = machine.switching.on_time if machine.switching else 0
        free = max(self._hours(machine, {}, count(), int(warm)), default=-1) + 1
        if machine.changeovers and spans:
            _, free, family = max(spans)
            setup += sum(
                c.time for c in machine.changeovers if (c.before, c.after) == (family, step.family)
            )
        crew = self._amounts(assignment.workers, needs.work)
        setters = self._amounts(assignment.setup_workers, needs.setup)
        tools = dict.fromkeys(needs.tools, 1)
        for start in count(int(ready)):
            work = self._hours(machine, crew, count(start), duration)
            setting = self._hours(machine, setters, range(start - 1, free - 1, -1), int(setup))
            begin, end = min([start, *setting]), work[-1] + 1
            if (
                work[0] == start >= free
                and len(setting) == setup
                and (machine.pausable or end - start == duration)
                and all(end <= other[0] or other[1] <= begin for other in spans)
                and self._are_free(crew, work)
                and self._are_free(setters, setting)
                and self._are_free(tools, range(begin, end))
            ):
                break
        spans.append((begin, end, step.family))
        for team, times in (setters, setting), (crew, work), (tools, range(begin, end)):
            for k, time in product(team, times):
                self.taken[k, time] += team[k]
        return start, end

    @staticmethod
    def _amounts(entries, need):
        return {k: need.size * n / len(entries) for k, n in Counter(entries).items()}

    def _hours(self, machine, team, times, number):
        """The first so many of these times at which the machine and the team are on duty."""
        running = (t for t in times if not any(holds(stop, t) for stop in machine.downtime))
        manned = (t for t in running if all(self._count(k, t) >= ceil(team[k]) for k in team))
        return list(islice(manned, number))

    def _are_free(self, team, times):
        return all(self.taken[k, t] + team[k] <= self._count(k, t) for k in team for t in times)

    def _count(self, k, time):
        resource = self.shop.resources[k]
        if any(holds(away, time) for away in resource.downtime):
            return 0
        present = sum(s.count or resource.count for s in resource.shifts if holds(s, time))
        return min(present, resource.count) if resource.shifts else resource.count


def holds(span, time):
    return (
        time >= span.start and (time - span.start) % (span.every or np.inf) < span.end - span.start
    )


def topological_order(shop, rng):
    sorter, ready, order = TopologicalSorter(dict(enumerate(shop.predecessors))), [], []
    sorter.prepare()
    while sorter.is_active():
        ready += sorter.get_ready()
        order.append(ready.pop(rng.integers(len(ready))))
        sorter.done(order[-1])
    return order


def test_each_operation_gets_the_first_time_at_which_all_that_it_needs_is_free():
    for seed in range(60):
        shop, rng = mixed_shop(seed, n_jobs=6), np.random.default_rng(seed)
        problem, order = EnergyJobShop(shop, waiting=False), topological_order(shop, rng)
        x = vectors(problem, rng, 1)[0]
        x[sequence_genes(len(order))] = decoder_of(problem).tables.job[order]
        schedule, reference, leaves = problem.decode(x), Reference(shop), {}
        for i in order:
            (job, index), operation = shop.place_of(i), schedule.operations[i]
            step = shop.jobs[job].steps[index]
            ready = max([shop.jobs[job].release, *(leaves[k] for k in shop.predecessors[i])])
            start, end = reference.place(step, operation, schedule.assignments[i], ready)
            assert (operation.start, operation.end) == pytest.approx((start, end)), (seed, i)
            leaves[i] = end + step.lag


@pytest.mark.parametrize("has_instants", [False, True])
def test_the_checker_confirms_every_schedule_and_its_objectives(has_instants):
    for seed in range(40):
        shop, rng = mixed_shop(seed), np.random.default_rng(seed)
        objectives = "cost" if shop.prices else "energy", ("makespan", "tardiness")[seed % 2]
        problem = EnergyJobShop(
            with_instants(shop, rng) if has_instants else shop,
            ("from_start", "between_operations")[seed // 2 % 2],
            objectives=objectives,
            waiting=seed % 3 > 0,
        )
        for x in vectors(problem, rng, 2):
            checked(problem, x)


@pytest.mark.parametrize("factor", [0.1, 1 / 60, 3600.7])
def test_round_off_changes_no_timetable(factor):
    for seed in (*range(10), 66, 70, 137):  # The last three have bookings that only just touch.
        rng = np.random.default_rng(seed)
        shop = mixed_shop(seed, ALL, n_jobs=8)
        shop = with_instants(shop, rng) if seed % 2 else shop
        whole, fractional = (EnergyJobShop(s, waiting=False) for s in (shop, scaled(shop, factor)))
        x = vectors(whole, rng, 1)[0]
        expected, found = whole.decode(x), checked(fractional, x)
        assert starts(found) == pytest.approx(factor * starts(expected)), seed
        assert found.assignments == expected.assignments, seed


def test_what_has_started_keeps_its_time_and_its_people():
    for seed in range(40):
        rng = np.random.default_rng(seed)
        shop = scaled(without_rivals(mixed_shop(seed, n_jobs=5)), (1, 0.1)[seed % 2])
        problem = EnergyJobShop(with_instants(shop, rng) if seed % 3 == 0 else shop, waiting=False)
        old = problem.decode(vectors(problem, rng, 1)[0])
        now = rng.choice(starts(old)) + rng.choice([0, 0.05])
        problem = EnergyJobShop(replanned(old, now), waiting=False)
        new = checked(problem, vectors(problem, rng, 1)[0])
        for i in np.flatnonzero(starts(old) < now - 1e-6):
            assert new.operations[i].start == pytest.approx(old.operations[i].start), seed
            assert new.assignments[i] == old.assignments[i], seed


def test_a_vector_made_from_a_schedule_gives_it_again():
    for seed in range(40):
        problem, rng = EnergyJobShop(mixed_shop(seed), waiting=True), np.random.default_rng(seed)
        schedule = problem.decode(vectors(problem, rng, 1)[0])
        again = problem.decode(problem.encode(schedule))
        assert starts(again) == pytest.approx(starts(schedule), abs=1e-4), seed
        assert again.assignments == schedule.assignments, seed


def test_a_person_whose_machine_has_broken_down_works_at_another():
    machines = [
        Machine("Lathe", [1], [1], 0, downtime=[Downtime(2, 70)]),
        Machine("Saw", [1], [1], 0),
    ]
    jobs = [Job(m.name, [Step(Option(m.name, 5, worker="Ann"))]) for m in machines]
    kept = Kept(3, [Placement("Lathe", 0, "Lathe", 0, 0, workers="Ann")])
    problem = EnergyJobShop(Instance.from_parts(jobs, machines, kept=kept))
    schedule = checked(problem, np.array([0, 0, 0, 1]))
    assert [(o.start, o.end) for o in schedule.operations] == [(0, 73), (3, 8)]


def test_work_with_more_pauses_than_a_profile_has_room_for_keeps_its_worker():
    machines = [
        Machine("Kiln", [1], [1], 0, downtime=[Downtime(1, 2, 2)]),
        Machine("Saw", [1], [1], 0),
    ]
    jobs = [
        Job("Long", [Step(Option("Kiln", 1500, worker="Ann"))]),
        *(Job(time, [Step(Option("Saw", 1, worker="Ann"))], release=time) for time in (10, 2500)),
    ]
    problem = EnergyJobShop(Instance.from_parts(jobs, machines))
    assert starts(checked(problem, np.array([0, 0, 0, 0, 1, 2]))).tolist() == [0, 11, 2999]


@pytest.mark.parametrize("setters", [["Late"], ["Late", "Night"]])
def test_the_worker_is_chosen_with_the_setters_hours_in_mind(setters):
    hours = {"Early": (0, 8), "Late": (8, 16), "Night": (16, 24)}
    people = [Resource(name, shifts=[Shift(*span, every=24)]) for name, span in hours.items()]
    option = Option("M", 2, setup=1, worker=["Early", "Late"], setup_worker=setters)
    problem = EnergyJobShop(Instance.from_parts([Job("A", [Step(option)])], resources=people))
    schedule = problem.decode(np.zeros(problem.n_var, int))
    assert (schedule.operations[0].start, schedule.assignments[0].workers) == (9, (1,))
