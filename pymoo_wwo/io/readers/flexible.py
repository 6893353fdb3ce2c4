"""Shops in which an operation may have several machines, from any format that numbers them."""

from collections.abc import Sequence

from pymoo_wwo.io.errors import Origin, Place
from pymoo_wwo.io.readers.entry import Arguments, Route, machine_numbers, numbered_shop
from pymoo_wwo.shop.job import Job, Option, Step
from pymoo_wwo.shop.machine import Machine

#: For each operation, the machine and time of each of its alternatives.
FlexibleRoute = list[Route]


def flexible_shop(
    routes: list[FlexibleRoute],
    places: Sequence[Place],
    n_machines: int,
    first: int,
    origin: Origin,
    job_names: Sequence[object] | None = None,
    release: Sequence[float] | None = None,
) -> Arguments:
    """As `numbered_shop`. With any alternatives, these are the arguments of `from_parts`."""
    visits = [[visit for options in route for visit in options] for route in routes]
    names, dates = job_names or range(len(routes)), release or [0.0] * len(routes)
    if not has_alternatives(routes):
        shop = numbered_shop(visits, places, n_machines, first, origin)
        return {**shop, "job_names": names, "release": dates}
    numbers = machine_numbers(visits, places, n_machines, first, origin)
    jobs = [
        Job(str(name), _steps(route, place, origin), release=date)
        for name, date, route, place in zip(names, dates, routes, places, strict=True)
    ]
    return {"jobs": jobs, "machines": [Machine(str(number)) for number in numbers]}


def has_alternatives(routes: list[FlexibleRoute]) -> bool:
    """Whether any operation has a choice of machines."""
    return any(len(options) > 1 for route in routes for options in route)


def _steps(route: FlexibleRoute, place: Place, origin: Origin) -> list[Step]:
    return [step_of(options, number, place, origin) for number, options in enumerate(route, 1)]


def step_of(
    options: Route, number: int, place: Place, origin: Origin, name: str | None = None
) -> Step:
    """The operation of a `number`, with these machines and times."""
    times: dict[int, float] = {}
    for machine, time in options:
        if times.setdefault(machine, time) != time:
            cause = f"operation {number} has two different times on machine {machine}"
            raise origin.error(place, cause)
    return Step([Option(str(machine), time) for machine, time in times.items()], name=name)
