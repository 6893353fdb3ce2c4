"""Adds what a shop's steps report to the entries of the kept schedule."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from pymoo_wwo.io.schedule_rows import PlanEntry
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.kept import DONE, STATUSES, WAITING, Progress
from pymoo_wwo.shop.lookups import Place

_LEFT = ("remaining", "share", "pieces")


class ReportError(ValueError):
    """A report about an operation that cannot be true."""

    def __init__(self, message: str, place: Place) -> None:
        super().__init__(message)
        self.place = place


def add_reports(shop: Instance, entries: dict[Place, PlanEntry]) -> None:
    """A step's progress wins over that in the schedule, but for a status that is less far."""
    n_running = Counter[int]()  # by machine
    for place in shop.places():
        if (progress := shop.jobs[place[0]].steps[place[1]].progress) is None:
            continue
        if place not in entries and progress.pinned and not progress.shows_work:
            cause = "is pinned, but no kept schedule gives it a machine and a start"
            raise ReportError(cause, place)
        hosts = _hosts(shop, place, progress.machine)
        is_new, is_at_work = place not in entries, _is_at_work(progress)
        if is_new or (is_at_work and entries[place].machine not in hosts):
            guess = unplanned_entry(shop, place, min(hosts, key=n_running.__getitem__))
            entry = entries.setdefault(place, guess)
            entry.machine, entry.level, entry.is_guessed = (
                guess.machine,
                guess.level,
                len(hosts) > 1,
            )
        entry = entries[place]
        entry.progress = _merged(entry.progress, progress, place)
        n_running[entry.machine] += is_at_work and progress.end is None and progress.status != DONE


def unplanned_entry(shop: Instance, place: Place, machine: int | None = None) -> PlanEntry:
    """An operation that no plan had there runs at the speed that is nearest to 1."""
    machine = shop.machine_of(*place) if machine is None else machine
    options = shop.jobs[place[0]].steps[place[1]].options
    option = next(one for one in options if one.machine == shop.machine_names[machine])
    misses = [abs(duration - option.duration) for duration, _ in shop.levels_of(option)]
    return PlanEntry(machine, misses.index(min(misses)))


def _is_at_work(progress: Progress) -> bool:
    has_times = progress.start is not None or progress.end is not None
    return has_times or progress.status not in (None, WAITING)


def _hosts(shop: Instance, place: Place, name: str | None) -> list[int]:
    """The operation's machines that a name may mean. A work centre's are ``NAME #1`` and so on."""
    own = dict.fromkeys(mode.machine for mode in shop.modes(*place))
    names = shop.machine_names
    if not (found := [k for k in own if name in (None, names[k], names[k].rpartition(" #")[0])]):
        raise ReportError(f"cannot have run on machine {name}", place)
    return found


def _merged(old: Progress, new: Progress, place: Place) -> Progress:
    stated = {name: value for name, value in asdict(new).items() if value is not None}
    stale: dict[str, Any] = dict.fromkeys(_LEFT) if stated.keys() & set(_LEFT) else {}
    status = max(filter(None, (old.status, new.status)), key=STATUSES.index, default=None)
    stated |= {"status": status, "pinned": old.pinned or new.pinned}
    try:
        return Progress(**asdict(old) | stale | stated)
    except ValueError as error:
        raise ReportError(f"is reported in two tables, by which {error}", place) from None
