"""Who is needed for an operation, and who does it."""

import math
from typing import NamedTuple

_EXCESS = 1e-9  # of a person: three thirds are one


def heads_for(amount: float) -> int:
    """How many must be there to give an amount."""
    return max(math.ceil(amount - _EXCESS), 1)


class Need(NamedTuple):
    """A crew of a `size`, from any of some resources. Those count from 0."""

    candidates: tuple[int, ...]
    size: float


class Needs(NamedTuple):
    """What one option of a step takes besides its machine.

    Attributes
    ----------
    work, setup
        None where nobody is needed.
    is_set_up_by_crew
        Whether the set-up is done by the very people who do the work. `setup` is then `work`.
    tools
        One of each is held from the start of the set-up to the end.
    """

    work: Need | None = None
    setup: Need | None = None
    is_set_up_by_crew: bool = True
    tools: tuple[int, ...] = ()


class Assignment(NamedTuple):
    """Which of its step's options an operation takes, and who does it. All count from 0.

    Attributes
    ----------
    workers, setup_workers
        Positions in `Instance.resources`: one entry if the whole crew is from one resource, and
        else one for each person. The entries share the crew's size evenly. `setup_workers` is
        empty where the operation needs no set-up, or nobody for it.
    """

    option: int
    workers: tuple[int, ...] = ()
    setup_workers: tuple[int, ...] = ()
