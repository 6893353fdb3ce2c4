"""The commands and their flags. This imports nothing heavy."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path

from pymoo_wwo import __version__
from pymoo_wwo.algorithms.names import NAMES
from pymoo_wwo.cli.repeated_flags import FlagParser
from pymoo_wwo.cli.shop_flags import add_shop_flags
from pymoo_wwo.support.options import amount, whole_number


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
    parser.add_argument("--algorithm", choices=NAMES, default="plus", help="default: plus")
    _budget(parser, "default: 10 seconds for plus, 1500 generations for the others")
    parser.add_argument("--seed", type=_count(0), help="default: a new one, which is printed")
    parser.add_argument("--threads", type=_count(1), help="for plus; default: all cores")
    parser.add_argument("--resume", type=Path, metavar="DIR", help="go on from an earlier solve")
    _idle(parser, None)
    _objectives(parser)
    _choice(parser)
    parser.add_argument("--focus", action="store_true", help="spend the time on the chosen plan")
    parser.add_argument(
        "--bound", action="store_true", help="prove how near the optimum it is; takes some seconds"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="default: a new one in results/")
    parser.add_argument("--overwrite", action="store_true", help="replace earlier results")
    parser.add_argument("--quiet", action="store_true", help="show no progress")


def _pick(parser: ArgumentParser) -> None:
    parser.add_argument("result", type=Path, metavar="DIR", help="the folder of an earlier solve")
    _choice(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help="as .csv, .json, .xlsx or .png")
    parser.add_argument("--overwrite", action="store_true", help="replace that file")


def _check(parser: ArgumentParser) -> None:
    _instance(parser)
    parser.add_argument("schedule", type=Path, help="a schedule in CSV, xlsx or JSON")
    _idle(parser, None)
    _objectives(parser)
    parser.add_argument(
        "--tolerance", type=_amount(), metavar="TIME", help="times this close count as equal"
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
    _budget(parser, "for each run; default: 1500 generations")
    _objectives(parser)
    add_shop_flags(parser)
    _study(parser)


def _design(parser: ArgumentParser) -> None:
    parser.add_argument("instance", nargs="?", default="la27", help="default: la27")
    for flag in ("--pop-size", "--h-max", "--generations", "--q-max"):
        parser.add_argument(flag, type=_count(0), nargs=4, metavar="N", help="its four levels")
    _study(parser)


def _instance(parser: ArgumentParser) -> None:
    parser.add_argument(
        "instance", help="a benchmark's name or a file; FILE#NAME or FILE#3 if it holds many"
    )
    add_shop_flags(parser)
    parser.add_argument(
        "--energy-seed",
        type=_count(0),
        default=0,
        metavar="N",
        help="of the benchmark energy model",
    )
    again = parser.add_argument_group("planning again", "what has started stays as it is")
    again.add_argument("--keep", type=Path, metavar="SCHEDULE", help="the plan so far")
    again.add_argument("--now", type=_or_text(_amount()), metavar="TIME", help="or a date")


def _objectives(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--objectives",
        nargs=2,
        metavar=("FIRST", "SECOND"),
        help="energy (the default), cost, carbon or peak; then makespan (the default) or tardiness",
    )


def _budget(parser: ArgumentParser, note: str) -> None:
    group = parser.add_argument_group("budget", note).add_mutually_exclusive_group()
    group.add_argument("--time", type=_amount(positive=True), metavar="SECONDS")
    group.add_argument("--generations", type=_count(1), metavar="N")
    group.add_argument("--evaluations", type=_count(1), metavar="N")


def _idle(parser: ArgumentParser, default: str | None) -> None:
    parser.add_argument(
        "--idle",
        choices=("from_start", "between_operations"),
        default=default,
        help="count idle time from time 0 (the default), or from a machine's first operation",
    )


def _choice(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("choosing a schedule", "default: the knee of the front")
    group.add_argument(
        "--pick",
        choices=("fastest", "least-energy", "knee"),
        help="the least second objective, the least first, or the bend between them",
    )
    group.add_argument(
        "--deadline",
        type=_or_text(_amount()),
        metavar="TIME",
        help="caps the second objective, and the least first is chosen; 48, 2d or a date",
    )
    group.add_argument(
        "--energy-budget",
        "--budget",
        type=_or_text(
            _number("a finite number", lambda text: amount("", float(text), signed=True))
        ),
        metavar="AMOUNT",
        help="caps the first objective, and the least second is chosen; 900 or 900kWh",
    )


def _study(parser: ArgumentParser) -> None:
    parser.add_argument("--runs", type=_count(1), default=10, metavar="N", help="default: 10")
    parser.add_argument("--seed", type=_count(0), default=1, help="of the first run; default: 1")
    _idle(parser, "from_start")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=_count(1), metavar="N", help="default: one for each core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="runs found there are not redone"
    )
    parser.add_argument("--quiet", action="store_true", help="show no progress")


def _count(least: int) -> Callable[[str], float]:
    return _number(f"a whole number of at least {least}", lambda t: whole_number("", int(t), least))


def _amount(positive: bool = False) -> Callable[[str], float]:
    expected = "a number above 0" if positive else "a number of at least 0"
    return _number(expected, lambda text: amount("", float(text), positive=positive))


def _or_text(number: Callable[[str], float]) -> Callable[[str], float | str]:
    """A date, or a number with a unit, stays text until the shop is known."""

    def parse(text: str) -> float | str:
        try:
            float(text)
        except ValueError:
            return text
        return number(text)

    return parse


def _number(expected: str, convert: Callable[[str], float]) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            return convert(text)
        except ValueError:
            raise ArgumentTypeError(f"expected {expected}, not {text!r}") from None

    return parse
