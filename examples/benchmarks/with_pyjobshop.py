"""The fast end of a shop by PyJobShop, which knows no speeds: every operation runs at its fastest.

It needs ``pip install pyjobshop``. Its model differs from the shop's rules in these ways:

- Times are rounded to a twentieth, unless a scale of up to 100 makes them all whole.
- A crew stays booked while its operation pauses, and an operation pauses only if all of its
  machines may. That can only lengthen its plans.
- In a shop with changeovers, set-ups are times between two tasks. They then run on through
  downtime, and a machine's first operation has none. That can only shorten its plans.
"""

import math
from collections import Counter, defaultdict
from itertools import combinations_with_replacement, permutations

from pyjobshop import MAX_VALUE, Model

_INEXPRESSIBLE = {"deterioration", "kept operations", "switching"}


def fast_end(shop, objective, seconds, workers=2):
    """The least makespan or tardiness that it finds on `workers` cores.

    That is None if it finds no schedule, or cannot express the shop.
    """
    if not can_express(shop):
        return None
    rival = _Rival(shop, objective)
    result = rival.model.solve(time_limit=seconds, num_workers=workers, display=False)
    return result.objective * rival.unit if result.objective < math.inf else None


def can_express(shop):
    """PyJobShop's capacities are constant, and its changeovers take nothing but the machine."""
    varies = any(s.count not in (None, r.count) for r in shop.resources for s in r.shifts)
    is_capped = shop.site is not None and shop.site.power_cap is not None
    is_staffed = "changeovers" in shop.features and any(
        needs.setup or needs.tools for needs in map(shop.needs, _options(shop))
    )
    return not (varies or is_capped or is_staffed or shop.features & _INEXPRESSIBLE)


class _Rival:
    """A shop as PyJobShop's `model`, whose objective counts in `unit`."""

    def __init__(self, shop, objective):
        self.shop, self.model = shop, Model()
        self.stops = [part.downtime for part in shop.machines]
        self.stops += [resource.off_duty() for resource in shop.resources]
        self.scale = _scale(_times(shop, self.stops, objective))
        self.horizon = self._ticks(_horizon(shop)) if any(self.stops) else MAX_VALUE
        self._add_resources()
        self.visitors = [[] for _ in shop.machines]
        weights = _scale([job.weight for job in shop.jobs])
        steps, tasks = [], []
        for job in shop.jobs:
            weight = 0 if job.due is None else round(job.weight * weights)
            due = self._ticks(job.due or 0) if objective == "tardiness" else None
            order = self.model.add_job(weight, self._ticks(job.release), due_date=due)
            steps += job.steps
            tasks += [self._add_step(order, step) for step in job.steps]
        for task, predecessors in zip(tasks, shop.predecessors, strict=True):
            for i in predecessors:
                self.model.add_end_before_start(tasks[i], task, self._ticks(steps[i].lag))
        if "changeovers" in shop.features:
            self._add_changeovers()
        if objective == "makespan":
            self.model.set_objective(weight_makespan=1)
        else:
            self.model.set_objective(weight_total_tardiness=1)
        self.unit = 1 / self.scale / (1 if objective == "makespan" else weights)

    def _add_resources(self):
        """Whatever serves one task at a time is a machine, which propagates best."""
        shop, model = self.shop, self.model
        needs = [shop.needs(option) for option in _options(shop)]
        crews = {crew for need in needs for crew in (need.work, need.setup) if crew}
        self.parts = _scale([crew.size / math.ceil(crew.size) for crew in crews])  # of a person
        shared = {r for crew in crews if crew.size % 1 for r in crew.candidates}
        breaks = [self._breaks(stops) for stops in self.stops]
        self.machines = [model.add_machine(breaks=own) for own in breaks[: shop.n_machines]]
        self.resources = [
            model.add_renewable(resource.count * self.parts, breaks[shop.n_machines + r])
            if resource.count > 1 or r in shared
            else model.add_machine(breaks=breaks[shop.n_machines + r])
            for r, resource in enumerate(shop.resources)
        ]

    def _add_step(self, order, step):
        """A task with a mode for each option and crew."""
        shop, model = self.shop, self.model
        hosts = [shop.machine_names.index(option.machine) for option in step.options]
        pauses = any(self.stops) and all(shop.machines[k].pausable for k in hosts)
        task = model.add_task(order, latest_end=self.horizon, allow_breaks=pauses)
        setups = defaultdict(list)
        for k, option in zip(hosts, step.options, strict=True):
            needs = shop.needs(option)
            self.visitors[k].append((task, step.family, option.setup))
            for crew in self._crews(needs.work):
                mode = self._add_mode(task, k, _fastest(shop, option), crew, needs.tools)
                setters = (crew,) if needs.is_set_up_by_crew else self._crews(needs.setup)
                setups[k, option.setup, setters if option.setup else ((),), needs.tools] += [mode]
        if "changeovers" not in shop.features and any(option.setup for option in step.options):
            self._add_setup(task, setups)
        return task

    def _add_setup(self, work, setups):
        """A task of no job, so that it may precede the release. It idles to bridge a break."""
        model, pauses = self.model, any(self.stops)
        task = model.add_task(allow_idle=pauses, allow_breaks=pauses)
        model.add_end_at_start(task, work)
        for (k, time, crews, tools), work_modes in setups.items():
            modes = [self._add_mode(task, k, time, crew, tools) for crew in crews]
            for mode in work_modes:
                model.add_mode_dependency(mode, modes)

    def _add_mode(self, task, machine, time, crew, tools):
        held = [*crew, *((tool, self.parts) for tool in tools)]
        resources = [self.machines[machine], *(self.resources[r] for r, _ in held)]
        demands = [parts * hasattr(self.resources[r], "capacity") for r, parts in held]
        return self.model.add_mode(task, resources, self._ticks(time), [0, *demands])

    def _crews(self, need):
        """Each way to make up a crew, as pairs of a resource and the parts taken of it."""
        if need is None:
            return ((),)
        heads = math.ceil(need.size)
        share, resources = need.size / heads, self.shop.resources
        return tuple(
            tuple((r, n * round(share * self.parts)) for r, n in crew.items())
            for crew in map(Counter, combinations_with_replacement(need.candidates, heads))
            if all(n * share <= resources[r].count for r, n in crew.items())
        )

    def _add_changeovers(self):
        for k, machine in enumerate(self.machines):
            changes = {(c.before, c.after): c.time for c in self.shop.machines[k].changeovers}
            for (first, before, _), (second, after, setup) in permutations(self.visitors[k], 2):
                if first is not second and (time := setup + changes.get((before, after), 0)):
                    self.model.add_setup_time(machine, first, second, self._ticks(time))

    def _breaks(self, stops):
        """The stretches up to the horizon, in order and joined where they overlap."""
        stretches, joined = [], []
        for d in stops:
            laps = int((self.horizon / self.scale - d.start) // d.every) + 1 if d.every else 1
            shifts = (lap * (d.every or 0) for lap in range(laps))
            stretches += [(self._ticks(d.start + s), self._ticks(d.end + s)) for s in shifts]
        for start, end in sorted(stretches):
            if joined and start <= joined[-1][1]:
                joined[-1] = joined[-1][0], max(joined[-1][1], end)
            elif end > max(start, 0):
                joined.append((max(start, 0), end))
        return joined

    def _ticks(self, time):
        return round(time * self.scale)


def _options(shop):
    return (option for job in shop.jobs for step in job.steps for option in step.options)


def _fastest(shop, option):
    return min(duration for duration, _ in shop.levels_of(option))


def _times(shop, stops, objective):
    times = [time for option in _options(shop) for time in (_fastest(shop, option), option.setup)]
    times += [*shop.release, *(step.lag for job in shop.jobs for step in job.steps)]
    times += [job.due or 0 for job in shop.jobs if objective == "tardiness"]
    times += [change.time for machine in shop.machines for change in machine.changeovers]
    return times + [time for own in stops for d in own for time in (d.start, d.end, d.every or 0)]


def _scale(values):
    """The least factor that makes them all whole, or else 20."""
    values = set(values)
    whole = (s for s in range(1, 101) if all(abs(v * s - round(v * s)) < 1e-9 for v in values))
    return next(whole, 20)


def _horizon(shop):
    """How far breaks are listed: enough if a third of the shop works a fifth of the time."""
    steps = [step for job in shop.jobs for step in job.steps]
    work = sum(max(_fastest(shop, o) + o.setup for o in step.options) + step.lag for step in steps)
    people = sum(r.count for i, r in enumerate(shop.resources) if i not in shop.tools)
    at_once = min(shop.n_machines, shop.n_jobs, people or math.inf)
    return max(shop.release) + 5 * work / max(at_once / 3, 1)
