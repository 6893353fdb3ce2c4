"""Fills in what a call or a command line leaves open from the shop's table of settings."""

import os
from argparse import ArgumentError, ArgumentParser
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pymoo_wwo.choice.flags import add_run_flags
from pymoo_wwo.io import keep_schedule
from pymoo_wwo.io.settings import SHOP_SETTINGS, Setting, run_settings
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import stated_steps
from pymoo_wwo.support.options import suggestion

_SWITCHES = ("focus", "bound", "overwrite", "quiet")
_PATHS = ("keep", "resume", "out")
_FOR_READING = ("encoding", "date-order")  # These apply to a schedule as to the shop's tables.
_LIMITS = ("time", "generations", "evaluations")


def stated_for(source: str | os.PathLike[str], encoding: str | None = None) -> dict[str, Any]:
    """The settings that `load_instance` leaves to a run, named and typed as parsed flags are."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    add_run_flags(parser)
    stated: dict[str, Any] = {}
    for setting in run_settings(source, encoding):
        stated |= _parsed(setting, parser)
        if len(limits := [name for name in _LIMITS if name in stated]) > 1:
            raise setting.error(f"the {' and the '.join(limits)} are two limits: give one")
    return stated


def left_open(
    stated: Mapping[str, Any],
    given: Mapping[str, Any],
    explain: Callable[[str], object] | None = None,
) -> dict[str, Any]:
    """The stated settings whose value in `given` is None. Those that it lacks do not apply."""
    overruled = {name for name, value in given.items() if value is not None}
    if overruled.intersection(_LIMITS):
        overruled.update(_LIMITS)
    if overruled.intersection(("deadline", "energy_budget")):
        overruled.add("pick")  # A limit brings its own rule, which a setting would undo.
    if given.get("algorithm") not in (None, "plus"):
        overruled.update(("threads", "focus"))
    taken = {name: stated[name] for name in stated if name in given and name not in overruled}
    if taken and explain:
        explain(f"from the settings: {', '.join(map(_shown, taken, taken.values()))}")
    return taken


def with_kept(instance: Instance, options: Mapping[str, Any]) -> Instance:
    """The shop with the plan so far, if the options have one or its steps report progress."""
    keep, now, freeze = (options.get(name) for name in ("keep", "now", "freeze"))
    if freeze is not None and keep is None:
        raise ValueError("--freeze needs --keep and --now: the schedule of which a part is to stay")
    reports = [step.progress for job in instance.jobs for step in stated_steps(job)]
    if keep is None and now is None and "progress" in instance.features:
        times = (time for own in reports if own for time in (own.start, own.end) if time)
        if max(times, default=0) > 0:
            raise ValueError(f"{instance.name} has actual times, so say what time it is with --now")
        now = 0  # All that is reported lies before the plan.
    if (keep is None) != (now is None) and not (keep is None and any(reports)):
        raise ValueError("--keep and --now go together: the earlier schedule, and how far it is")
    if now is None:
        return instance
    reading = {name: options.get(name) for name in ("encoding", "date_order")}
    return keep_schedule(instance, keep, now, freeze=freeze, **reading)


def _parsed(setting: Setting, parser: ArgumentParser) -> dict[str, Any]:
    name, text = setting.name, setting.value
    if name in _SWITCHES:
        return {name: setting.is_on()}
    if name in _PATHS:
        return {name: Path(setting.path)}
    if name in _FOR_READING:
        return {name.replace("-", "_"): text}
    words = [f"--{name}={text}"]
    if name == "objectives":
        words = ["--objectives", *text.lower().replace(",", " ").replace(";", " ").split()]
    elif name in (*_LIMITS, "seed", "threads", "pick", "algorithm", "idle"):
        words = [f"--{name}={text.lower().replace(',', '.' if name == 'time' else ',')}"]
    try:
        parsed, unknown = parser.parse_known_args(words)
    except ArgumentError as error:
        raise setting.error(f"{name}: {error.message}") from None
    if unknown and name == "objectives":
        raise setting.error(f"objectives: expected two, such as 'cost tardiness', not {text!r}")
    if unknown:
        known = [dest.replace("_", "-") for dest in vars(parsed)]
        hint = suggestion(name, [*known, "budget", *SHOP_SETTINGS])
        raise setting.error(f"{name!r} is not a flag of pymoo-wwo solve.{hint}")
    return {dest: value for dest, value in vars(parsed).items() if value is not None}


def _shown(name: str, value: object) -> str:
    if isinstance(value, bool):
        value = "yes" if value else "no"
    text = " ".join(value) if isinstance(value, list) else str(value).removesuffix(".0")
    return f"{name.replace('_', '-')} {text}"
