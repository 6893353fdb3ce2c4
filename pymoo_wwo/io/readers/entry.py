"""What the readers share: instances that can be listed before one is read, and numbering."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from pymoo_wwo.io.errors import Origin, Place
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.support.options import suggestion
from pymoo_wwo.support.wording import counted

Arguments = dict[str, Any]
Route = list[tuple[int, float]]

_MOST_LISTED = 200


class Entry(NamedTuple):
    """An instance in a file. `read` returns it, or the arguments to build it from."""

    name: str | None
    read: Callable[[], Arguments | Instance]


def choose(entries: list[Entry], which: str | int | None, origin: Origin) -> Entry:
    """The entry with a name, or at a position from 1. Without a choice, the only one."""
    if which is None and len(entries) == 1:
        return entries[0]
    wanted = str(which).strip().lower()
    named = [entry for entry in entries if entry.name and entry.name.lower() == wanted]
    if which is not None and len(named) == 1 and not isinstance(which, int):
        return named[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(entries):
        return entries[int(wanted) - 1]

    shown = [f"{i} {entry.name or ''}".strip() for i, entry in enumerate(entries[:_MOST_LISTED], 1)]
    listing = ", ".join(shown) + (", ..." if len(entries) > _MOST_LISTED else "")
    hint = suggestion(wanted, [entry.name for entry in entries[:_MOST_LISTED] if entry.name])
    lead = "" if which is None else f"{which!r} does not name one instance.{hint} "
    raise origin.error(
        None,
        f"{lead}{'The' if lead else 'the'} file holds {counted(len(entries), 'instance')}; "
        "choose one by "
        f"name or position (which=... in Python, FILE#CHOICE on the command line): {listing}",
    )


def numbered_shop(
    routes: list[Route], places: Sequence[Place], n_machines: int, first: int, origin: Origin
) -> Arguments:
    """Routes with their machines renumbered from 0. The file's numbers become their names."""
    numbers = machine_numbers(routes, places, n_machines, first, origin)
    return {
        "routes": [[(k - numbers.start, time) for k, time in route] for route in routes],
        "machine_names": numbers,
    }


def machine_numbers(
    routes: list[Route], places: Sequence[Place], n_machines: int, first: int, origin: Origin
) -> range:
    """The file's machine numbers, which count from 0 or from 1.

    `first` is the format's custom, and decides only where neither 0 nor `n_machines` is in use.
    """
    origin.check_size(None, n_machines, "machines")
    used = {machine for route in routes for machine, _ in route}
    first = 0 if 0 in used else 1 if n_machines in used else first
    valid = range(first, first + n_machines)
    for place, route in zip(places, routes, strict=True):
        for machine, _ in route:
            if machine not in valid:
                raise origin.error(
                    place,
                    f"machine {machine} contradicts the stated count of "
                    f"{counted(n_machines, 'machine')} ({first} to {valid.stop - 1})",
                )
    if len(used) < n_machines:
        stated = counted(n_machines, "machine")
        origin.warn(None, f"the file states {stated}, but uses only {len(used)}")
    return valid
