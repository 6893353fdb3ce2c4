"""Finds the instances in a plain text file, and tells which layout each has.

An instance is a header line (jobs, machines, and perhaps more numbers) and its rows. Words may
stand before the header. OR-Library's ``instance NAME`` lines and Taillard's labels are understood.
"""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from pymoo_wwo.io.errors import MAX_ROWS, Origin
from pymoo_wwo.io.readers import (
    fjs,
    fjs_workers,
    matrices,
    minizinc,
    precedence_graph,
    standard,
    tabulated,
)
from pymoo_wwo.io.readers.entry import Arguments, Entry, numbered_shop
from pymoo_wwo.io.readers.flexible import flexible_shop, has_alternatives
from pymoo_wwo.io.readers.lines import Line, split_lines
from pymoo_wwo.support.wording import counted

_INSTANCE = re.compile(r"instance\s+(\S+)", re.IGNORECASE)
_TIMES = re.compile(r"((processing )?times|durations):?", re.IGNORECASE)
_MACHINES = re.compile(r"(machines|affectations):?", re.IGNORECASE)

_FORMATS = (
    "expected a line with the numbers of jobs and machines, JSON, or a table whose header names "
    "the columns job, machine and duration"
)


@dataclass
class _Block:
    """A header and the rows after it."""

    name: str | None
    header: Line
    rows: list[Line] = field(default_factory=list)
    labels: dict[str, int] = field(default_factory=dict)  # the row at which each matrix starts
    ended_by: Line | None = None


def is_benchmark_text(text: str) -> bool:
    """Whether a text must not be tried as CSV.

    The words and commas of some layouts could pass for a table's. And a long job's row would be one
    cell, of a size that Python's CSV reader refuses.
    """
    long_row = rf"(?m)^[-+.0-9eE \t]{{{csv.field_size_limit()}}}"
    is_long = re.search(long_row, text) is not None
    return is_long or minizinc.is_minizinc(text) or tabulated.is_tabulated(text)


def text_entries(text: str, origin: Origin) -> list[Entry]:
    """The instances in a text."""
    if minizinc.is_minizinc(text):
        return [Entry(None, partial(minizinc.read, text, origin))]
    if tabulated.is_tabulated(text):
        return [Entry(None, partial(tabulated.read, text, origin))]
    blocks = list(_blocks(text, origin))
    if len(blocks) == 1 and precedence_graph.could_be(blocks[0].header, blocks[0].rows):
        return [
            Entry(None, partial(precedence_graph.read, blocks[0].header, blocks[0].rows, origin))
        ]
    blocks = [part for block in blocks for part in _split_up(block, origin)]
    if not blocks:
        raise origin.error(None, f"no shop was found: {_FORMATS}")
    if len(blocks) > 1 and not all(block.name for block in blocks):
        for block in blocks:  # A stray line or a wrong count must not pass for many instances.
            _check_row_count(block, origin)
    return [Entry(block.name, partial(_read, block, origin)) for block in blocks]


def _blocks(text: str, origin: Origin) -> Iterator[_Block]:
    # Before the first name, OR-Library has prose in which some lines begin with numbers.
    in_preface = re.search(r"(?im)^[ \t]*\+{3,}\s+instance[ \t]+\S+[ \t]*$", text) is not None
    name, block = None, None
    for count, line in enumerate(split_lines(text)):
        if count > MAX_ROWS:
            raise origin.error(line.number, f"there are more lines than the limit of {MAX_ROWS:,}")
        if line.is_data:
            if block is not None:
                block.rows.append(line)
            elif not in_preface and not (name and re.search("[a-zA-Z]{3}", line.text)):
                name, block = None, _Block(name, line)
                _counts(line, origin)
        elif block is not None and (label := _label(line)):
            block.labels[label] = len(block.rows)
        elif not line.is_comment:
            if block is not None:
                block.ended_by = line
                yield block
                block = None
            if match := _INSTANCE.fullmatch(line.text):
                name, in_preface = match.group(1), False
    if block is not None:
        yield block


def _label(line: Line) -> str | None:
    if _TIMES.fullmatch(line.text):
        return "times"
    return "machines" if _MACHINES.fullmatch(line.text) else None


def _counts(header: Line, origin: Origin) -> tuple[int, int]:
    values = header.values(origin)
    if not 2 <= len(values) <= 6:
        raise origin.error(header.number, _FORMATS)
    n_jobs = header.whole(values[0], "the number of jobs", origin, least=1)
    n_machines = header.whole(values[1], "the number of machines", origin, least=1)
    origin.check_size(header.number, n_jobs, "jobs")
    origin.check_size(header.number, n_machines, "machines")
    return n_jobs, n_machines


def _split_up(block: _Block, origin: Origin) -> list[_Block]:
    """Instances that follow each other with no words between them, or else the block itself."""
    lines, width = [block.header, *block.rows], len(block.header.text.split())
    parts, start = [], 0
    while start < len(lines):
        words = lines[start].text.split(maxsplit=6)
        if len(words) != width or not re.fullmatch("[1-9][0-9]{0,6}", words[0]):
            return [block]
        stops = [start + 1 + int(words[0]) * factor for factor in (1, 2)]
        fits = [stop for stop in stops if stop == len(lines)] or [
            stop for stop in stops if stop < len(lines) and len(lines[stop].text.split()) == width
        ]
        if not fits:
            return [block]
        parts.append(_Block(None, lines[start], lines[start + 1 : fits[0]]))
        start = fits[0]
    return parts if len(parts) > 1 else [block]


def _check_row_count(block: _Block, origin: Origin) -> None:
    n_jobs, n_machines = _counts(block.header, origin)
    found = len(block.rows)
    if found == n_jobs and len(block.labels) < 2:
        return
    if found == 2 * n_jobs and (
        set(block.labels.values()) <= {0, n_jobs}
        if block.labels
        else matrices.could_be(block.rows, n_machines, origin)
    ):
        return
    for line in block.rows:
        line.values(origin)  # A stray token explains more than a count does.
    cause = (
        f"the header states {counted(n_jobs, 'job')}, but is followed by {counted(found, 'row')}"
    )
    if len(block.labels) == 2:
        second = max(block.labels.values())
        cause += f" ({second} in the first matrix and {found - second} in the second)"
    if block.ended_by is not None:
        cause += f" before {block.ended_by.text[:30]!r} on line {block.ended_by.number}"
    raise origin.error(block.header.number, cause)


def _read(block: _Block, origin: Origin) -> Arguments:
    _check_row_count(block, origin)
    if block.ended_by is not None and re.match(r"\S+\s+[-+.0-9]+$", block.ended_by.text):
        origin.warn(block.ended_by.number, f"{block.ended_by.text[:30]!r} was ignored")
    n_jobs, n_machines = _counts(block.header, origin)
    rows = block.rows
    if len(rows) == 2 * n_jobs:
        times, rows = rows[:n_jobs], rows[n_jobs:]
        if block.labels.get("machines") == 0 or block.labels.get("times") == n_jobs:
            times, rows = rows, times
        routes, first = matrices.read_routes(times, rows, origin), 1
    elif _has_workers(block, n_machines, origin):
        return fjs_workers.read(block.header, rows, origin)
    elif _is_fjs(block, n_machines, origin):
        steps = fjs.read_routes(rows, origin)
        if has_alternatives(steps):
            return flexible_shop(steps, [row.number for row in rows], n_machines, 1, origin)
        routes, first = [[visit for (visit,) in route] for route in steps], 1
    else:
        routes, first = standard.read_routes(rows, origin), 0
    short = [row for row, route in zip(rows, routes, strict=True) if len(route) != n_machines]
    if len(short) == 1 and n_jobs > 3:
        origin.warn(
            short[0].number, f"only this job does not have {counted(n_machines, 'operation')}"
        )
    return numbered_shop(routes, [row.number for row in rows], n_machines, first, origin)


def _has_workers(block: _Block, n_machines: int, origin: Origin) -> bool:
    """The third number of a plain .fjs file's header is no count of workers, so the rows decide."""
    rows = block.rows
    n_fitting = fjs_workers.count_fitting(block.header, rows, origin)
    if 2 * n_fitting <= len(rows):
        return False
    is_other = standard.could_be(rows, n_machines, origin) or (
        fjs.could_be(rows, origin)
        and all(k <= n_machines for r in fjs.read_routes(rows, origin) for o in r for k, _ in o)
    )
    if is_other and n_fitting == len(rows):
        cause = "the rows were read as having no workers, though they also fit the layout with them"
        origin.warn(block.header.number, cause)
    return not is_other


def _is_fjs(block: _Block, n_machines: int, origin: Origin) -> bool:
    """Rows of machine and time pairs can, by chance, also count out as an .fjs file's rows."""
    rows = block.rows
    is_announced = len(block.header.values(origin)) == 3 or ".fjs" in Path(origin.name).suffixes
    if is_announced and fjs.could_be(rows[:1], origin):
        return fjs.could_be(rows, origin) or not standard.could_be(rows, n_machines, origin)
    if not fjs.could_be(rows, origin):
        return is_announced and not standard.could_be(rows, n_machines, origin)
    if not standard.could_be(rows, n_machines, origin):
        return True
    if any(fjs.is_telling(row.values(origin)) for row in rows):
        raise origin.error(
            rows[0].number,
            "the rows read both as standard text and as .fjs: end each row with -1 -1 for the "
            "first, or name the file .fjs for the second",
        )
    return False
