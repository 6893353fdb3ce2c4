"""From a shop to its front in one call."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from pymoo_wwo.choice.front import Front
from pymoo_wwo.choice.posing import posed
from pymoo_wwo.choice.runner import Runner, RunSettings
from pymoo_wwo.choice.settings import left_open, stated_for, with_kept
from pymoo_wwo.choice.wishes import wish_from
from pymoo_wwo.io import load_instance
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.shop.instance import Instance

_ONLY_AS_SETTINGS = (
    "evaluations",
    "energy_budget",
    "keep",
    "now",
    "freeze",
    "encoding",
    "date_order",
)


def solve(
    shop: Instance | str | os.PathLike[str],
    *,
    objectives: Sequence[str] | None = None,
    idle: str | None = None,
    deadline: float | datetime | None = None,
    focus: bool | str | Mapping[str, Any] | None = None,
    time: float | None = None,
    generations: int | None = None,
    algorithm: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    resume: Front | str | os.PathLike[str] | None = None,
    pick: str | None = None,
    min_gain: float | None = None,
    progress: bool = False,
) -> Front:
    """Search a shop, and return the front that ``pymoo-wwo solve`` would save.

    Each keyword but `progress` is the command's flag of the same name. With cost, carbon or the
    peak as the first objective, the front has a `Front.price_blind`, so its summary states the
    saving. If no schedule is found within a site's power cap, a `ValueError` names the cause.

    Parameters
    ----------
    shop
        An `Instance`, a path, or a bundled benchmark's name. A workbook or a folder may have all
        tables, and its settings fill in the keywords that are left out. For tables elsewhere and
        the options of reading, pass what `load_instance` returns.
    objectives, idle
        As for `EnergyJobShop`. Operations may wait wherever that can pay.
    deadline
        The one that you will give to `Front.pick`. A share of the search aims at it, so the front
        reaches that far. Schedules that end later stay on the front.
    focus
        Spend the time on one plan, and leave the rest of the front rough. True is the plan that
        ``pick(deadline=deadline)`` chooses; a rule's name or a dict is as for `MODWWOPlus`.
    time, generations
        The limit, in seconds or in generations. By default 10 seconds, or 1,500 generations for
        the paper's algorithms. With a limit in generations, one seed gives one front.
    algorithm
        ``"plus"`` (the default), ``"modwwo"``, ``"nsga2"``, ``"moga"`` or ``"moiwoa"``.
    seed, threads
        By default a new seed, and a thread for each core.
    resume
        An earlier front of the same routes, or its file or folder. The new front is nowhere worse,
        and takes over its objectives, idle rule and kept operations unless others are given.
    pick
        The rule that you will give to `Front.pick`, for `focus` and `min_gain` to aim at.
    min_gain
        For a shop from `keep_schedule`: the share that `Front.pick` may give up in each objective,
        for fewer changes. By default 0.02, and a third of the time goes to that search. With 0,
        changes are free.
    progress
        Show a progress bar.

    Examples
    --------
    >>> shop = Instance([[(0, 6)]], speeds=[[1, 2, 3]], power=[[1, 4, 9]])
    >>> solve(shop, generations=5, seed=1).pick(deadline=5).energy
    12.0
    """
    given = {
        "objectives": objectives,
        "idle": idle,
        "deadline": deadline,
        "focus": focus,
        "time": time,
        "generations": generations,
        "algorithm": algorithm,
        "seed": seed,
        "threads": threads,
        "resume": resume,
        "pick": pick,
        "min_gain": min_gain,
    }
    options: dict[str, Any] = dict.fromkeys(_ONLY_AS_SETTINGS) | given
    if not isinstance(shop, Instance):
        options |= left_open(stated_for(shop), options)
        shop = load_instance(shop, earlier=options["keep"])
    shop = with_kept(shop, options)
    settings = RunSettings(
        **{
            name: options[name]
            for name in ("time", "generations", "evaluations", "seed", "threads", "min_gain")
        },
        algorithm="plus" if options["algorithm"] is None else options["algorithm"],
        focus=options["focus"] is not None and options["focus"] is not False,
        progress=progress,
    )
    problem, earlier = posed(shop, options["idle"], options["objectives"], options["resume"])
    wish = wish_from(options, problem)
    if focus is not None and not isinstance(focus, bool):
        own = Focus.of(focus)
        wish = own if deadline is None else replace(own, deadline=wish.deadline)
    return Runner(problem, earlier, wish, settings).run()
