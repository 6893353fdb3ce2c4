"""Tiny shops with links, people and tools, and every schedule of theirs in whole times."""

import math
from dataclasses import replace
from itertools import combinations_with_replacement, count

from pymoo_wwo import Job, Schedule
from pymoo_wwo.shop.checker.bookings import book
from pymoo_wwo.shop.checker.duties import Duties, crew_of
from pymoo_wwo.shop.checker.validation import timing_faults
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.schedule import Operation
from tests.staffed_shops import mixed_shop

WITHOUT_CALENDARS = ("links", "people", "pools", "crews", "setters", "tools", "changeovers")


def scarce_shop(number, features=WITHOUT_CALENDARS, operations=3, most_ways=math.inf):
    """A mixed shop in which people and tools are short, and all jobs are released at once."""
    for seed in count(1000 * number):
        shop = mixed_shop(
            seed, features, n_jobs=2 + operations // 4, most_steps=2 + operations // 6
        )
        if shop.n_operations == operations:
            jobs = [Job(j.name, j.steps, due=j.due % 5, weight=j.weight) for j in shop.jobs]
            resources = [replace(r, count=1) if r.name == "Jig" else r for r in shop.resources]
            shop = shop.replace(jobs=jobs, resources=resources)
            if math.prod(len([*ways(shop, place)]) for place in shop.places()) <= most_ways:
                return shop


def ways(shop, place):
    """Each mode of an operation with each crew."""
    options = shop.jobs[place[0]].steps[place[1]].options
    for mode, option in zip(shop.modes(*place), shop.mode_options(*place), strict=True):
        needs = shop.needs(options[option])
        for crew in _crews(needs.work):
            for setters in [crew] if needs.is_set_up_by_crew else _crews(needs.setup):
                yield mode, Assignment(option, crew, setters)


def _crews(need):
    return combinations_with_replacement(need.candidates, math.ceil(need.size)) if need else [()]


def eager_schedules(shop, **rules):
    """For each order, mode and crew: each operation at the first whole time the checker allows.

    Operations start in that order, so none comes between two whose changeover is booked already.
    """
    places, duties = list(shop.places()), Duties(shop)

    def completions(operations, crews, earliest):
        if len(operations) == len(places):
            timetable, staff = ([found[place] for place in places] for found in (operations, crews))
            yield Schedule.from_operations(shop, timetable, assignments=staff, **rules)
        for place in places:
            if place in operations or not set(shop.places_before(*place)) <= set(operations):
                continue
            for mode, crew in ways(shop, place):
                job = shop.jobs[place[0]]
                option = job.steps[place[1]].options[crew.option]
                hours = duties.of(mode.machine, crew_of(crew.workers, shop.needs(option).work))
                for start in range(earliest, earliest + 40):
                    growth = option.deterioration * (start - job.release) / option.duration
                    end = hours.after(start, mode.duration * (1 + growth))
                    run = Operation(place[0], mode.machine, mode.level, start, end)
                    trial = operations | {place: run}, crews | {place: crew}
                    if not any(timing_faults(shop, book(shop, *trial))):
                        yield from completions(*trial, start)
                        break

    return completions({}, {}, 0)
