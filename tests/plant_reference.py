"""A decoder and a meter that walk along the clock in steps, and share no code with the package."""

from tests.plants import STEP, ticks_of


def is_up(machine, time):
    return not any(
        time >= d.start and (time - d.start) % (d.every or 1e18) < d.end - d.start
        for d in machine.downtime
    )


def steps_from(machine, time, amount, step=STEP):
    """The starts of the working steps that make up `amount`, from `time` on or back."""
    found, time = [], time if step > 0 else time + step
    while len(found) * STEP < amount:
        found += [time] * bool(time < 0 or is_up(machine, time))
        time += step
    return sorted(found)


def price_at(series, time):
    if series is None:
        return 1
    while series.every and time >= series.times[-1]:
        time -= series.every
    inside = (v for end, v in zip(series.times[1:], series.values, strict=True) if time < end)
    return next(inside, max(series.values))


class Booking:
    def __init__(self, machine, step, mode, start):
        self.machine, self.step, self.mode, self.start = machine, step, mode, start
        self.steps = steps_from(machine, start, mode.duration)
        self.end = self.steps[-1] + STEP if self.steps else start

    def setup_steps(self, previous):
        pair = previous and previous.step.family, self.step.family
        change = sum(c.time for c in self.machine.changeovers if (c.before, c.after) == pair)
        return steps_from(self.machine, self.start, self.mode.setup + change, -STEP)

    def follows(self, previous, now=0):
        begin = min([self.start, *self.setup_steps(previous)])
        if begin < now:
            return False
        if previous is None and self.machine.switching:
            on = steps_from(self.machine, begin, self.machine.switching.on_time, -STEP)
            begin = min([begin, *on])
        return begin >= (previous.end if previous else 0)


def reference_decode(problem, x, modes):
    """Each operation's start and end in the given modes, and both objectives."""
    shop, places = problem.instance, list(problem.instance.places())
    n, families = len(places), {step.family for job in shop.jobs for step in job.steps}
    queues, booked, done = [[] for _ in shop.machines], {}, [0] * shop.n_jobs
    kept = sorted((p.start, modes[at].duration, at) for at, p in shop.planned.items() if p.is_kept)
    turns = [place for *_, place in kept]
    for job in x[n : 2 * n]:
        turns += [(job, done[job])] * ((job, done[job]) not in turns)
        done[job] += 1
    for turn, (j, i) in enumerate(turns):
        mode, step = modes[j, i], shop.jobs[j].steps[i]
        machine, queue = shop.machines[mode.machine], queues[mode.machine]
        if turn < len(kept):
            start = kept[turn][0]
        else:
            wait = x[2 * n + places.index((j, i))] / ticks_of(problem) if problem.waiting else 0
            job_ready = booked[j, i - 1].end + shop.jobs[j].steps[i - 1].lag if i else 0
            start = max(shop.release[j], shop.kept.now if shop.kept else 0, wait, job_ready)
        booking = Booking(machine, step, mode, start)
        if mode.duration or mode.setup:
            changes = any(c.time and {c.before, c.after} <= families for c in machine.changeovers)
            first = sum(shop.kept is not None and b.start < shop.kept.now for b in queue)
            gaps = range(len(queue) if changes or turn < len(kept) else first, len(queue) + 1)
            now = shop.kept.now if shop.kept and turn >= len(kept) else 0
            while (gap := _room(booking, queue, gaps, now)) is None:
                booking = Booking(machine, step, mode, booking.start + STEP)
            queue.insert(gap, booking)
        booked[j, i] = booking
    times = [(booked[place].start, booked[place].end) for place in places]
    return times, [_first(problem, booked, queues), _second(problem, booked, queues)]


def _room(booking, queue, gaps, now):
    pauses = booking.end - booking.start > booking.mode.duration
    if not is_up(booking.machine, booking.start) or (pauses and not booking.machine.pausable):
        return None
    for gap in gaps:
        if booking.follows(queue[gap - 1] if gap else None, now) and (
            gap == len(queue) or queue[gap].follows(booking)
        ):
            return gap
    return None


def _first(problem, booked, queues):
    shop = problem.instance
    series = {"energy": None, "cost": shop.prices, "carbon": shop.carbon}[problem.objectives[0]]

    def spread(energy, steps, moment):
        prices = [price_at(series, time) for time in steps or [moment]]
        return energy * sum(prices) / len(prices)

    def switched(machine, energy, time, length, step):
        moment = steps_from(machine, time, STEP)[0]
        return spread(energy, steps_from(machine, time, length, step), moment)

    def idle(k, start, end):
        times = (start + i * STEP for i in range(round((end - start) / STEP)))
        prices = (price_at(series, time) for time in times if is_up(shop.machines[k], time))
        return shop.idle_power[k] * STEP * sum(prices)

    total = sum(spread(b.mode.energy, b.steps, b.start) for b in booked.values())
    for k, (machine, queue) in enumerate(zip(shop.machines, queues, strict=True)):
        s = machine.switching
        for previous, booking in zip([None, *queue], queue, strict=False):
            begin = min([booking.start, *booking.setup_steps(previous)])
            total += idle(k, begin, booking.start)
            on = switched(machine, s.on_energy, begin, s.on_time, -STEP) if s else None
            if previous is None:
                total += on if s else idle(k, 0, begin) * (problem.idle == "from_start")
                continue
            ways = [idle(k, previous.end, begin)]
            needed = steps_from(machine, previous.end, s.on_time + s.off_time) if s else None
            if s and all(time < begin for time in needed):
                ways.append(on + switched(machine, s.off_energy, previous.end, s.off_time, STEP))
            total += min(ways)
        if s and queue:
            total += switched(machine, s.off_energy, queue[-1].end, s.off_time, STEP)
    return total


def _second(problem, booked, queues):
    if problem.objectives[1] == "makespan":
        return max((booking.end for queue in queues for booking in queue), default=0)
    jobs = [(j, job) for j, job in enumerate(problem.instance.jobs) if job.due is not None]
    return sum(job.weight * max(booked[j, len(job.steps) - 1].end - job.due, 0) for j, job in jobs)
