"""A shop's named parts as JSON objects, whose keys are the parts' own arguments."""

import inspect
from dataclasses import is_dataclass
from datetime import datetime
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.job import Job, Option, Step
from pymoo_wwo.shop.kept import Kept, Placement, Progress
from pymoo_wwo.shop.link import Link
from pymoo_wwo.shop.machine import Changeover, Machine, Switching
from pymoo_wwo.shop.resource import Resource
from pymoo_wwo.shop.series import Series
from pymoo_wwo.shop.shift import Shift
from pymoo_wwo.shop.site import SITE_SERIES, DemandCharge, Site
from pymoo_wwo.shop.units import Units
from pymoo_wwo.support.options import suggestion

#: The keys that hold a list of parts, and those that hold one.
_MANY: dict[str, type] = {
    "jobs": Job,
    "steps": Step,
    "options": Option,
    "machines": Machine,
    "changeovers": Changeover,
    "downtime": Downtime,
    "placements": Placement,
    "links": Link,
    "resources": Resource,
    "shifts": Shift,
    "hours": Shift,
    "demand_charges": DemandCharge,
}
_ONE: dict[str, type] = {
    "switching": Switching,
    "units": Units,
    "prices": Series,
    "carbon": Series,
    "kept": Kept,
    "progress": Progress,
    "site": Site,
    **dict.fromkeys(SITE_SERIES, Series),
}


def shop_to_json(instance: Instance) -> dict[str, Any]:
    """The arguments of `Instance.from_parts` that give this shop."""
    return _arguments_of(instance, Instance.from_parts)


def shop_from_json(record: dict[str, Any]) -> Instance:
    """The shop of an object from `shop_to_json`."""
    return _build(Instance.from_parts, record, "")


def to_json(value: Any) -> Any:
    """A part, or one of its fields. What a part has by default is left out."""
    if isinstance(value, datetime):
        zone = getattr(value.tzinfo, "key", None) or getattr(value.tzinfo, "zone", None)
        return value.isoformat() + (f"[{zone}]" if zone else "")
    if isinstance(value, tuple) and value and is_dataclass(value[0]):
        return [to_json(part) for part in value]
    return _arguments_of(value, type(value)) if is_dataclass(value) else value


def units_from_json(record: Any) -> Units:
    """The units of an object from `to_json`."""
    return _build(Units, record, "units")


def _arguments_of(part: Any, make: Any) -> dict[str, Any]:
    values = ((name, getattr(part, name), default) for name, default in _defaults(make).items())
    return {name: to_json(value) for name, value, default in values if value != default}


@cache
def _defaults(make: Any) -> dict[str, Any]:
    return {name: p.default for name, p in inspect.signature(make).parameters.items()}


def _build(make: Any, record: Any, path: str) -> Any:
    where, defaults = f"{path}: " if path else "", _defaults(make)
    if not isinstance(record, dict):
        raise ValueError(f"{where}expected an object, not {record!r:.40}")
    for key in record.keys() - defaults.keys():
        raise ValueError(f"{where}the key {key!r} is unknown.{suggestion(key, defaults)}")
    for key, default in defaults.items():
        if default is inspect.Parameter.empty and record.get(key) is None:
            raise ValueError(f'{where}"{key}" is missing')
    arguments = {key: _field(key, v, f"{path}.{key}".lstrip(".")) for key, v in record.items()}
    try:
        if make is Units and arguments.get("start") is not None:
            arguments["start"] = _moment(arguments["start"])
        return make(**arguments)
    except ValueError as error:
        raise ValueError(f"{where}{error}") from None


def _field(key: str, value: Any, path: str) -> Any:
    is_constant = key in SITE_SERIES and isinstance(value, int | float)
    if key in _ONE and value is not None and not is_constant:
        return _build(_ONE[key], value, path)
    if key in _MANY and isinstance(value, list):
        return [_build(_MANY[key], entry, f"{path}[{i}]") for i, entry in enumerate(value)]
    return value


def _moment(text: Any) -> datetime:
    """From ISO 8601, perhaps with a zone in brackets as in RFC 9557."""
    iso, _, zone = str(text).removesuffix("]").partition("[")
    moment = datetime.fromisoformat(iso.replace("Z", "+00:00"))
    try:
        if zone and moment.tzinfo is None:
            return moment.replace(tzinfo=ZoneInfo(zone))
        return moment.astimezone(ZoneInfo(zone)) if zone else moment
    except (ZoneInfoNotFoundError, OSError):
        raise ValueError(f"the time zone {zone!r} is unknown") from None
