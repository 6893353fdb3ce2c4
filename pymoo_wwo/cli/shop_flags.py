"""The flags that describe a shop's files. This imports nothing heavy."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from pymoo_wwo.cli.site_flags import add_site_flags, site_keywords

_TABLES = {
    "routings": "each product's operations; the main table then lists orders",
    "machines": "speeds, power, efficiency and switching",
    "resources": "people, pools and tools, with their counts and skills",
    "changeovers": "times between product families",
    "shifts": "when machines and workers are on duty",
    "downtime": "when they are not: holidays, maintenance and absence; also iCalendar",
    "prices": "energy prices over time",
    "carbon": "carbon intensity over time",
}


def add_shop_flags(parser: ArgumentParser) -> None:
    """Add the flags that `shop_keywords` reads."""
    tables = parser.add_argument_group(
        "further tables",
        "CSV files, FILE#SHEET, or sheets of the shop's workbook; "
        "but for prices and carbon, a flag may be repeated, and its files add up",
    )
    for name, content in _TABLES.items():
        tables.add_argument(f"--{name}", action="append", metavar="FILE", help=content)
    add_site_flags(parser)
    reading = parser.add_argument_group("reading the tables")
    reading.add_argument(
        "--column",
        action="append",
        type=_role_and_header,
        metavar="ROLE=HEADER",
        help="which header plays a role, such as job=Order; may be repeated",
    )
    reading.add_argument("--start", metavar="DATE", help="time 0; default: the earliest release")
    reading.add_argument("--timezone", metavar="ZONE", help="of local times, such as Europe/Berlin")
    reading.add_argument(
        "--date-order", choices=("dmy", "mdy"), help="how to read 03/06/2027, if no date shows it"
    )
    reading.add_argument(
        "--due-time", metavar="TIME", help="when a date without a time is due; default: 00:00"
    )
    reading.add_argument(
        "--per-piece", action="store_true", help="multiply each duration by the quantity"
    )
    reading.add_argument("--encoding", help="of the files, if not Unicode or Windows-1252")


def shop_keywords(options: Namespace) -> dict[str, Any]:
    """The keywords of `load_instance` for those flags that were given."""
    columns: dict[str, str] = {}
    for role, header in options.column or ():
        if columns.setdefault(role, header) != header:
            raise ValueError(
                f"--column gives {role} two headers, {columns[role]!r} and {header!r}; "
                f"for one table alone, write it like downtime.{role}=HEADER"
            )
    names = (*_TABLES, "start", "timezone", "date_order", "due_time", "per_piece", "encoding")
    given = {name: getattr(options, name) for name in names} | {"columns": columns}
    given |= site_keywords(options)
    return {name: value for name, value in given.items() if value} | {"explain": _explain}


def _explain(line: str) -> None:
    print(f"read: {line}", file=sys.stderr)


def _role_and_header(text: str) -> tuple[str, str]:
    role, equals, header = text.partition("=")
    if not (equals and role.strip()):
        raise ArgumentTypeError(f"expected ROLE=HEADER, such as job=Order, not {text!r}")
    return role.strip(), header.strip()
