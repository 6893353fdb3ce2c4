"""A printed grid: under a header such as ``job id  machine dur  machine dur``, a row per job."""

import re

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.readers import standard
from pymoo_wwo.io.readers.entry import Arguments, numbered_shop
from pymoo_wwo.io.readers.lines import Line, split_lines
from pymoo_wwo.support.wording import counted

_HEADER = re.compile(
    r"^[ \t\xa0|]*job(?:[ \xa0_]?id)?"
    r"(?:[ \t\xa0|]+machine[ \t\xa0|]+(?:dur|duration|time))+[ \t\xa0|]*$",
    re.IGNORECASE | re.MULTILINE,
)
_RULE = re.compile(r"[-=+:\s]*")


def is_tabulated(text: str) -> bool:
    """Whether a text starts with such a header, and a count above it or a rule below it."""
    header = _HEADER.search(text[:100_000])
    return (
        header is not None
        and (
            _stated(text[: header.start()], "jobs") is not None
            or (
                header[0].lower().count("machine") > 1  # With one, it is a table of operations.
                and re.match(r"\s*[|+:]*[-=]{3}", text[header.end() : header.end() + 100])
                is not None
            )
        )
    )


def read(text: str, origin: Origin) -> Arguments:
    """The shop in a grid. Comments above it may state the numbers of jobs and machines."""
    header = _HEADER.search(text)
    assert header is not None
    preface = text[: header.start()]
    header_line = preface.count("\n") + 1
    names, rows = [], []
    for line in split_lines(text.replace("|", " ")):
        if line.number > header_line and not line.is_comment and not _RULE.fullmatch(line.text):
            name, *pairs = line.text.split(maxsplit=1)
            names.append(name)
            rows.append(Line(line.number, "".join(pairs), is_comment=False))
    n_jobs = _stated(preface, "jobs")
    if not rows or n_jobs not in (None, len(rows)):
        stated = "" if n_jobs is None else f"the file states {counted(n_jobs, 'job')}, but "
        raise origin.error(header_line, f"{stated}the table has {counted(len(rows), 'row')}")
    routes = standard.read_routes(rows, origin)
    used = {machine for route in routes for machine, _ in route}
    n_machines = _stated(preface, "machines") or max(used) + (0 in used)
    shop = numbered_shop(routes, [row.number for row in rows], n_machines, 0, origin)
    return {**shop, "job_names": names}


def _stated(preface: str, what: str) -> int | None:
    count = re.search(rf"\b{what}[ \t\xa0]*[:=][ \t\xa0]*([0-9]{{1,12}})\b", preface, re.IGNORECASE)
    return None if count is None else int(count[1])
