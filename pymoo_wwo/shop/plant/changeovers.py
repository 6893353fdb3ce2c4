"""Numbers the families, and tabulates the changeovers between them."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.shop.freezing import is_recorded
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.lookups import Place


class Changeovers(NamedTuple):
    """Family 0 is one that no changeover names, and table 0 is one without changeovers."""

    times: np.ndarray  # by table, family before and family after
    table: list[int]  # by machine
    of_machine: list[int]  # its family before its first operation
    of_operation: list[int]


def changeovers_of(instance: Instance, in_queue: dict[Place, int]) -> Changeovers:
    """Those of a shop in which these operations have begun on these machines, in this order.

    A number stands for two families: the one that a machine must be changed to, and the one that it
    is left with. They differ for a recorded operation, which needs no changeover, and where the
    machine's last work has left the shop.
    """
    left_with = dict(instance.kept.families if instance.kept else ())
    used = {step.family for job in instance.jobs for step in job.steps} | set(left_with.values())
    tables: dict[frozenset, int] = {frozenset(): 0}
    table = [
        tables.setdefault(
            frozenset(c for c in machine.changeovers if c.time and {c.before, c.after} <= used),
            len(tables),
        )
        for machine in instance.machines
    ]
    named = sorted({family for rows in tables for c in rows for family in (c.before, c.after)})
    numbers: dict[str | None, int] = {family: i for i, family in enumerate(named, 1)}
    times = np.zeros((len(tables), len(named) + 1, len(named) + 1))
    for rows, number in tables.items():
        for c in rows:
            times[number, numbers[c.before], numbers[c.after]] = c.time

    pairs = {(number, number): number for number in range(len(named) + 1)}

    def number_of(needed: str | None, left: str | None) -> int:
        return pairs.setdefault((numbers.get(needed, 0), numbers.get(left, 0)), len(pairs))

    last = {instance.machine_names[machine]: place for place, machine in in_queue.items()}
    left_by = {last[name]: family for name, family in left_with.items() if name in last}
    of_machine = [
        number_of(None, None if name in last else left_with.get(name))
        for name in instance.machine_names
    ]
    of_operation = []
    for place in instance.places():
        family = instance.jobs[place[0]].steps[place[1]].family
        needed_family = None if is_recorded(instance.planned, place) else family
        of_operation.append(number_of(needed_family, left_by.get(place, family)))
    needed, left = np.array(list(pairs)).T
    return Changeovers(times[:, left][:, :, needed].copy(), table, of_machine, of_operation)
