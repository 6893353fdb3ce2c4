"""The commands and their flags. This imports nothing heavy."""

from argparse import ArgumentParser
from pathlib import Path

from pymoo_wwo import __version__
from pymoo_wwo.algorithms.names import NAMES
from pymoo_wwo.choice.flags import (
    add_choice_flags,
    add_idle_flag,
    add_keep_flags,
    add_limit_flags,
    add_objectives_flag,
    add_run_flags,
    amount_type,
    count_type,
)
from pymoo_wwo.cli.repeated_flags import FlagParser
from pymoo_wwo.cli.shop_flags import add_shop_flags


def build_parser() -> ArgumentParser:
    """The parser. `command` names the module that runs it."""
    parser = FlagParser(
        prog="pymoo-wwo",
        description="Trade energy, cost or carbon against time in a job shop with several speeds.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"pymoo-wwo {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, add_flags, purpose in (
        ("solve", _solve, "find a front of schedules, and choose one"),
        ("pick", _pick, "choose another schedule from an earlier solve"),
        ("check", _check, "validate a schedule file, and work out its objectives"),
        ("template", _template, "write a workbook to fill in, with a small shop as an example"),
        ("instances", _instances, "list the bundled benchmarks"),
        ("compare", _compare, "compare algorithms over instances and runs"),
        ("design", _design, "run the paper's parameter design for MODWWO"),
    ):
        add_flags(commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False))
    return parser


def _solve(parser: ArgumentParser) -> None:
    _instance(parser)
    add_run_flags(parser)


def _pick(parser: ArgumentParser) -> None:
    parser.add_argument("result", type=Path, metavar="DIR", help="the folder of an earlier solve")
    add_choice_flags(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help="as .csv, .json, .xlsx or .png")
    parser.add_argument(
        "--rows", choices=("machine", "worker", "job"), help="of the chart in a .png"
    )
    parser.add_argument("--overwrite", action="store_true", help="replace that file")


def _check(parser: ArgumentParser) -> None:
    _instance(parser)
    parser.add_argument("schedule", type=Path, help="a schedule in CSV, xlsx or JSON")
    add_keep_flags(parser)
    add_idle_flag(parser)
    add_objectives_flag(parser)
    parser.add_argument(
        "--tolerance", type=amount_type(), metavar="TIME", help="times this close count as equal"
    )


def _template(parser: ArgumentParser) -> None:
    parser.add_argument("workbook", type=Path, metavar="FILE", help="such as shop.xlsx")
    parser.add_argument("--overwrite", action="store_true", help="replace that file")


def _instances(parser: ArgumentParser) -> None:
    parser.add_argument("prefix", nargs="?", default="", help="only names that start with this")


def _compare(parser: ArgumentParser) -> None:
    parser.add_argument("instances", nargs="+", help="names, ranges such as la01-la40, or files")
    parser.add_argument(
        "--algorithms",
        nargs="+",
        default=["modwwo", "nsga2", "moga", "moiwoa"],
        metavar="NAME",
        help=f"of {', '.join(NAMES)} (default: all but plus); NAME:10s sets its own budget",
    )
    add_limit_flags(parser, "for each run; default: 1500 generations")
    add_objectives_flag(parser)
    add_shop_flags(parser)
    _study(parser)


def _design(parser: ArgumentParser) -> None:
    parser.add_argument("instance", nargs="?", default="la27", help="default: la27")
    for flag in ("--pop-size", "--h-max", "--generations", "--q-max"):
        parser.add_argument(flag, type=count_type(0), nargs=4, metavar="N", help="its four levels")
    _study(parser)


def _instance(parser: ArgumentParser) -> None:
    parser.add_argument(
        "instance",
        help="a workbook, a folder of tables, another file or a benchmark's name; "
        "FILE#NAME or FILE#3 if it holds many",
    )
    add_shop_flags(parser)
    parser.add_argument(
        "--energy-seed",
        type=count_type(0),
        metavar="N",
        help="of the benchmark energy model",
    )


def _study(parser: ArgumentParser) -> None:
    parser.add_argument("--runs", type=count_type(1), default=10, metavar="N", help="default: 10")
    parser.add_argument("--seed", type=count_type(0), help="of the first run; default: 1")
    add_idle_flag(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--workers", type=count_type(1), metavar="N", help="default: one for each core"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="runs found there are not redone"
    )
    parser.add_argument("--quiet", action="store_true", help="show no progress")
