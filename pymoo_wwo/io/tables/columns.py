"""What people call the columns of a table."""

import re
import unicodedata
from collections.abc import Iterable


def _family(*stems: str) -> list[str]:
    """Spellings from the most to the least telling: the stem, then its number, then its name."""
    endings = (("",), ("id", "no", "nr", "num", "number", "index", "code"), ("name",))
    return [" ".join(stem + end for stem in stems for end in group) for group in endings]


# For each role, groups of spellings. An earlier group wins; a tie within one is ambiguous.
_SPELLINGS = {
    "job": [*_family("job", "jobs"), *_family("workorder", "order"), *_family("part", "product")],
    "machine": [*_family("machine", "machines"), *_family("workcenter", "workcentre", "resource")],
    "operation": [
        " ".join([*_family("step", "sequence", "seq")[:2], _family("operation", "op")[1]]),
        "operationsequence operationorder opseq position",
        "operation op",
        *_family("task"),
        "operationname opname order",
    ],
    "duration": [
        "duration processingtime proctime processtime processingduration basetime",
        "runtime operationtime optime machiningtime cycletime",
        "time minutes hours seconds",
    ],
    "release": [
        "release releasetime releasedate released",
        "earlieststart readytime ready arrival arrivaltime availablefrom",
    ],
    "level": [*_family("level", "speedlevel"), "mode gear setting speedname"],
    "speed": ["speed speeds speedfactor relativespeed"],
    "power": ["power processingpower runningpower workingpower activepower powerconsumption"],
    "idle": ["idlepower poweridle standbypower idlepowerconsumption", "idle standby"],
    "energy": ["energy energyconsumption energyuse energyused energycons processingenergy"],
    "alternatives": ["alternativemachine alternativemachines alternatemachine altmachine"],
    "start": ["start starttime begin"],
    "end": ["end endtime finish finishtime"],
}

#: For each spelling, its roles, each with the spelling's place in that role's order.
ROLES: dict[str, list[tuple[str, int]]] = {}
for _role, _groups in _SPELLINGS.items():
    for _rank, _group in enumerate(_groups):
        for _spelling in _group.split():
            ROLES.setdefault(_spelling, []).append((_role, _rank))

#: Beginnings of the headers of data that the model has no place for.
UNMODELLED = {
    "setup times": ("setup", "changeover"),
    "due dates": ("due", "deadline"),
    "quantities": ("quantity", "qty"),
}

_UNITS = {
    **dict.fromkeys(["s", "sec", "secs", "seconds"], "s"),
    **dict.fromkeys(["min", "mins", "minutes"], "min"),
    **dict.fromkeys(["h", "hr", "hrs", "hours"], "h"),
    **dict.fromkeys(["d", "days"], "d"),
    **{unit: unit for unit in ("w", "kw", "mw", "j", "kj", "mj", "wh", "kwh")},
}


def spelling_and_unit(header: str) -> tuple[str, str | None]:
    """A header's words run together, and its unit if it has one.

    Examples
    --------
    >>> spelling_and_unit("Processing Time (minutes)")
    ('processingtime', 'min')
    """
    plain = unicodedata.normalize("NFKC", header[:200]).casefold()
    name, *remark = re.split(r"[(\[]", plain, maxsplit=1)
    words = re.findall(r"[^\W_]+", name)
    unit = next((_UNITS[w] for w in re.findall(r"[^\W_]+", "".join(remark)) if w in _UNITS), None)
    if words and words[-1] in _UNITS:
        unit = _UNITS[words[-1]]
        words = words[: -2 if words[-2:-1] == ["in"] else -1] or words
    return "".join(words), unit


def natural_order(names: Iterable[str]) -> list[str]:
    """Names as a person would sort them.

    Examples
    --------
    >>> natural_order(["M10", "M2", "lathe"])
    ['lathe', 'M2', 'M10']
    """

    def key(name: str) -> tuple[list[object], str]:
        parts = re.split(r"([0-9]{1,18})", name.casefold())
        return [int(part) if i % 2 else part for i, part in enumerate(parts)], name

    return sorted(names, key=key)
