"""Fills the report's template with a front."""

import base64
import gzip
import html
import json
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.report.schedule_data import schedule_data
from pymoo_wwo.report.shop_data import shop_data
from pymoo_wwo.report.shown import Shown
from pymoo_wwo.support.collector import collector_paused

#: Operations over all the schedules in a page. This bounds the time that it takes to write.
MAX_OPERATIONS = 40_000

#: Letters of data, past which no further schedule is added. Packed, they take about a third.
MAX_LETTERS = 15_000_000

_PACKED_FROM = 1_000_000  # letters
_SCRIPTS = (
    *("shop", "clock", "folding", "chart", "front", "rows", "tooltips", "gantt", "curves", "zoom"),
    *("elements", "figures", "orders", "utilisation", "lists", "report"),
)


def write_report(front: Shown, path: Path) -> None:
    """Write the page."""
    here = files("pymoo_wwo.report")
    first, second = front.problem.objectives
    page = Template((here / "template.html").read_text("utf-8")).substitute(
        title=html.escape(f"{front.problem.instance.name}: {first} against {second}"),
        style=(here / "style.css").read_text("utf-8"),
        script="\n".join((here / f"{name}.js").read_text("utf-8") for name in _SCRIPTS),
        data=_embedded(_data(front)),
    )
    write_atomically(path, page)


@collector_paused()
def _data(front: Shown) -> str:
    """As JSON. Each schedule is turned into text at once, which measures it and frees it."""
    fastest, entries = front.schedule(0), []
    letters, horizon = 0, 0.0
    for i in _by_importance(front):
        data = schedule_data(front, i, fastest)
        entries.append(f'"{i}":{_json(data)}')
        horizon = max(horizon, data["horizon"])
        letters += len(entries[-1])
        if letters + len(entries[-1]) > MAX_LETTERS:
            break
    shop = shop_data(front, horizon, len(entries))
    return f'{_json(shop)[:-1]},"schedules":{{{",".join(entries)}}}}}'


def _by_importance(front: Shown) -> Iterator[int]:
    """The choice, the ends, and then ever closer between: any first few are an even spread."""
    listed = front.listed
    strides = (1 << power for power in reversed(range(len(listed).bit_length())))
    between = (i for stride in strides for i in listed[::stride])
    yield from dict.fromkeys([front.chosen, listed[0], listed[-1], *between])


def _embedded(data: str) -> str:
    if len(data) < _PACKED_FROM:
        # With no "<" in it, a name cannot close the element that holds the data.
        return data.replace("<", r"\u003c")
    packed = gzip.compress(data.encode(), compresslevel=3, mtime=0)
    return f'"{base64.b64encode(packed).decode()}"'


def _json(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), allow_nan=False)
