"""Judges a timetable by walking along the clock in whole steps. It shares no code with the checker.

All times must be whole numbers, as those of `mixed_shop` are.
"""

import math
from collections import Counter, defaultdict
from itertools import pairwise

from tests.site_reference import is_within, value_at

FAR = 500  # No test waits longer than this for anyone.


class BrokenRuleError(Exception):
    pass


def require(condition, rule):
    if not condition:
        raise BrokenRuleError(rule)


def on_duty(resource, time):
    if is_within(resource.downtime, time):
        return 0
    shifts = [shift for shift in resource.shifts if is_within([shift], time)]
    count = sum(resource.count if shift.count is None else shift.count for shift in shifts)
    return min(count, resource.count) if resource.shifts else resource.count


def crew(shop, entries, names, size):
    """The amount that is taken of each resource."""
    require(bool(entries) == bool(names and size), "crew")
    require(len(entries) in (0, 1, math.ceil(size)), "crew")
    taken = Counter()
    for resource in (shop.resources[k] for k in entries):
        require({resource.name, *resource.skills} & set(names), "skill")
        taken[resource] += size / len(entries)
    return taken


def steps(machine, taken, time, length, direction=1):
    """So many steps in which a machine and a crew are on duty, from a time on or back."""
    found, time = [], time - (direction < 0)
    while len(found) < length:
        require(0 <= time < FAR, "room")
        is_there = all(on_duty(who, time) >= amount for who, amount in taken.items())
        found += [time] * (is_there and not is_within(machine.downtime, time))
        time += direction
    return sorted(found)


class Visit:
    def __init__(self, shop, place, operation, assignment):
        self.place, self.assignment = place, assignment
        self.job, self.step = shop.jobs[place[0]], shop.jobs[place[0]].steps[place[1]]
        self.start, self.end = round(operation.start), round(operation.end)
        self.option = option = self.step.options[assignment.option]
        self.machine = machine = shop.machines[operation.machine]
        self.power = machine.power[operation.level]
        self.crew = crew(shop, assignment.workers, option.worker, option.crew)
        duration = option.duration / machine.speeds[operation.level]
        self.work = steps(machine, self.crew, self.start, duration)
        require((self.work[0], self.work[-1] + 1) == (self.start, self.end), "times")
        require(machine.pausable or self.end - self.start == duration, "pause")
        require(self.start >= self.job.release, "release")

    def set_up(self, shop, previous):
        option, setters = self.option, self.assignment.setup_workers
        pair = previous and previous.step.family, self.step.family
        changes = (c.time for c in self.machine.changeovers if (c.before, c.after) == pair)
        length, self.setters = option.setup + sum(changes), self.crew
        if length and (option.setup_worker or option.setup_crew is not None):
            size = (option.crew or 1) if option.setup_crew is None else option.setup_crew
            self.setters = crew(shop, setters, option.setup_worker or option.worker, size)
        elif length and setters:
            require(set(setters) == set(self.assignment.workers), "crew")
        self.setup = steps(self.machine, self.setters, self.start, length, -1)
        self.begin = min([self.start, *self.setup])
        require(previous is None or self.begin >= previous.end, "machine")


def check_order(shop, visits):
    def named(end):
        job, step = (end, None) if isinstance(end, str) else end
        return [v for v in visits if v.job.name == job and step in (None, str(v.place[1]))]

    pairs = [(a, b) for link in shop.links for a in named(link.before) for b in named(link.after)]
    branching = {a.place[0] for a, b in pairs if a.job is b.job}
    chains = pairwise(visits)
    pairs += [(a, b) for a, b in chains if a.job is b.job and a.place[0] not in branching]
    require(all(b.start >= a.end + a.step.lag for a, b in pairs), "link")


def check_counts(shop, visits):
    load = defaultdict(float)
    for visit in visits:
        tools = {tool: 1 for tool in shop.resources if tool.name in visit.option.tools}
        held = range(visit.begin, visit.end)
        for taken, times in (visit.crew, visit.work), (visit.setters, visit.setup), (tools, held):
            for time in times:
                for who, amount in taken.items():
                    load[who, time] += amount
    require(all(amount <= on_duty(*key) for key, amount in load.items()), "count")
    return load


def machine_power(machine, queue, idle, price):
    """A machine's power in each step."""

    def idling(start, end):
        times = (time for time in range(start, end) if not is_within(machine.downtime, time))
        return dict.fromkeys(times, machine.idle_power)

    def switched(energy, time, length, direction):
        return dict.fromkeys(steps(machine, {}, time, length, direction), energy / length)

    def cost(way):
        return sum(level * price(time) for time, level in way.items())

    power, s, free = {}, machine.switching, None
    for visit in queue:
        on = s and switched(s.on_energy, visit.begin, s.on_time, -1)
        if free is None:
            power |= on or (idling(0, visit.begin) if idle == "from_start" else {})
        else:
            ways = [idling(free, visit.begin)]
            if s and len(ways[0]) >= s.on_time + s.off_time:
                ways.append(on | switched(s.off_energy, free, s.off_time, 1))
            power |= min(ways, key=cost)
        power |= idling(visit.begin, visit.end) | dict.fromkeys(visit.work, visit.power)
        free = visit.end
    return power | (switched(s.off_energy, free, s.off_time, 1) if s and queue else {})


def judge(schedule):
    """The machines' power and the resources' load by step, and the tardiness."""
    shop, power = schedule.instance, Counter()
    rows = zip(shop.places(), schedule.operations, schedule.assignments, strict=True)
    visits = [Visit(shop, *row) for row in rows]

    def price(time):
        if schedule.objectives[0] != "cost":
            return 1
        return value_at(shop.prices, time) + value_at(shop.site and shop.site.surcharge, time)

    for machine in shop.machines:
        queue = sorted((v for v in visits if v.machine is machine), key=lambda v: v.start)
        for previous, visit in zip([None, *queue], queue, strict=False):
            visit.set_up(shop, previous)
        power.update(machine_power(machine, queue, schedule.idle, price))
    check_order(shop, visits)
    ends = {job: max(v.end for v in visits if v.job is job) for job in shop.jobs}
    tardiness = sum(job.weight * max(end - job.due, 0) for job, end in ends.items())
    return power, check_counts(shop, visits), tardiness
