"""The project's own instance format: the arguments that build an `Instance`, as versioned JSON.

Version 1 holds the constructor's. Version 2 adds units to those, or holds `Instance.from_parts`'s.
Version 3 adds links, resources, the site, details, progress, what options and placements say of
people, and all further arguments of `Kept`. In version 2, a set-up could lie before its `now`.
"""

import inspect
import json
import os
from dataclasses import replace
from typing import Any

from pymoo_wwo.io import part_json
from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.json_values import check_format
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import detail_labels, has_further_fields, stated_steps
from pymoo_wwo.shop.kept import Kept, Placement
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.options import suggestion

FORMAT, VERSION = "pymoo-wwo-instance", 3

_ARGUMENTS = tuple(inspect.signature(Instance).parameters)


def save_instance(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write an instance as JSON, from which `load_instance` returns an equal one."""
    fields = (f" {json.dumps(k)}: {_lines(v)}" for k, v in to_document(instance).items())
    write_atomically(path, "{\n" + ",\n".join(fields) + "\n}\n")


def to_document(instance: Instance, *, with_units: bool = True) -> dict[str, Any]:
    """The JSON document of an instance, in the oldest version that can hold it.

    An assumed energy model is stored as its seed.
    """
    has_newer_parts = _has_newer_parts(instance)
    if instance.features or has_newer_parts:
        stated = part_json.shop_to_json(instance)
        if not has_newer_parts:
            stated.get("kept", {}).pop("early_setups", None)
    else:
        left_out = ("speeds", "power") if instance.energy_assumed else ()
        fields = {name: getattr(instance, name) for name in _ARGUMENTS if name not in left_out}
        stated = {name: value for name, value in fields.items() if value is not None}
        stated["units"] = part_json.to_json(instance.units)
    if not with_units or instance.units == Units():
        del stated["units"]
    version = 3 if has_newer_parts else 2 if instance.features or "units" in stated else 1
    return {"format": FORMAT, "version": version, **stated}


def from_document(document: Any, origin: Origin) -> Instance:
    """The instance of a JSON document."""
    check_format(document, FORMAT, VERSION, origin)
    arguments = {key: document[key] for key in document if key not in ("format", "version")}
    is_new = document["version"] > 1
    origin.check_size(None, _count_operations(arguments))
    try:
        if is_new and "routes" not in arguments:
            shop = part_json.shop_from_json(arguments)
            if document["version"] == 2 and shop.kept and _has_setups(shop):
                return shop.replace(kept=replace(shop.kept, early_setups=True))
            return shop
        units = arguments.pop("units", None) if is_new else None
        for key in arguments.keys() - set(_ARGUMENTS):
            raise ValueError(f"the key {key!r} is unknown.{suggestion(key, _ARGUMENTS)}")
        shop = Instance(arguments.pop("routes", None), **arguments)
        return shop if units is None else shop.replace(units=part_json.units_from_json(units))
    except ValueError as error:
        raise origin.error(None, str(error)) from None


def build_instance(arguments: dict[str, Any], origin: Origin) -> Instance:
    """An instance from what a reader found, with the file's name in any error."""
    try:
        return Instance.from_parts(**arguments) if "jobs" in arguments else Instance(**arguments)
    except ValueError as error:
        raise origin.error(None, str(error)) from None


def _has_newer_parts(instance: Instance) -> bool:
    """Whether a shop has anything that version 2 cannot hold."""
    steps = [step for job in instance.jobs for step in stated_steps(job)]
    return (
        bool(instance.links or instance.resources or instance.site or detail_labels(instance.jobs))
        or any(has_further_fields(option) for step in steps for option in step.options)
        or any(step.progress for step in steps)
        or (instance.kept is not None and _is_newer(instance.kept, _has_setups(instance)))
    )


def _is_newer(kept: Kept, has_setups: bool) -> bool:
    plain = [Placement(p.job, p.step, p.machine, p.level, p.start) for p in kept.placements]
    return kept != Kept(kept.now, plain, early_setups=has_setups or kept.early_setups)


def _has_setups(instance: Instance) -> bool:
    return not instance.features.isdisjoint(("set-ups", "changeovers"))


def _count_operations(arguments: dict[str, Any]) -> int:
    jobs = arguments.get("routes", arguments.get("jobs"))
    routes = (
        (j.get("steps") if isinstance(j, dict) else j for j in jobs) if type(jobs) is list else ()
    )
    return sum(len(route) for route in routes if isinstance(route, list))


def _lines(value: Any) -> str:
    """JSON, with a line for each job or machine."""
    if isinstance(value, list):
        return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
    return json.dumps(value)
