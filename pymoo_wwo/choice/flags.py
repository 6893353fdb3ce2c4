"""The flags of a run, for the command line and for a table of settings.

Each is None unless it is given, so that a setting can take its place. This imports nothing heavy.
"""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from pathlib import Path

from pymoo_wwo.algorithms.names import NAMES
from pymoo_wwo.support.options import amount, whole_number


def add_run_flags(parser: ArgumentParser) -> None:
    """Add the flags of ``solve`` that do not describe the shop."""
    add_keep_flags(parser)
    parser.add_argument("--algorithm", choices=NAMES, help="default: plus")
    add_limit_flags(parser, "default: 10 seconds for plus, 1500 generations for the others")
    parser.add_argument("--seed", type=count_type(0), help="default: a new one, which is printed")
    parser.add_argument("--threads", type=count_type(1), help="for plus; default: all cores")
    parser.add_argument("--resume", type=Path, metavar="DIR", help="go on from an earlier solve")
    add_idle_flag(parser)
    add_objectives_flag(parser)
    add_choice_flags(parser)
    parser.add_argument(
        "--focus", action=BooleanOptionalAction, help="spend the time on the chosen plan"
    )
    parser.add_argument(
        "--bound",
        action=BooleanOptionalAction,
        help="prove how near the optimum it is; takes some seconds",
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="default: a new one in results/")
    parser.add_argument("--overwrite", action=BooleanOptionalAction, help="replace earlier results")
    parser.add_argument("--quiet", action=BooleanOptionalAction, help="show no progress")


def add_keep_flags(parser: ArgumentParser) -> None:
    """Add ``--keep``, ``--now`` and ``--freeze``."""
    again = parser.add_argument_group("planning again", "what has started stays as it is")
    again.add_argument("--keep", type=Path, metavar="SCHEDULE", help="the plan so far")
    again.add_argument(
        "--now",
        type=_or_text(amount_type()),
        metavar="TIME",
        help="the present, as a date or a time",
    )
    again.add_argument(
        "--freeze",
        type=_or_text(amount_type()),
        metavar="LENGTH",
        help="such as 4h: what was to start within it keeps its machine and its place in the queue",
    )


def add_objectives_flag(parser: ArgumentParser) -> None:
    """Add ``--objectives``."""
    parser.add_argument(
        "--objectives",
        nargs=2,
        metavar=("FIRST", "SECOND"),
        help="energy (the default), cost, carbon or peak; then makespan (the default) or tardiness",
    )


def add_limit_flags(parser: ArgumentParser, note: str) -> None:
    """Add the three ways to limit a search."""
    group = parser.add_argument_group("budget", note).add_mutually_exclusive_group()
    group.add_argument("--time", type=amount_type(positive=True), metavar="SECONDS")
    group.add_argument("--generations", type=count_type(1), metavar="N")
    group.add_argument("--evaluations", type=count_type(1), metavar="N")


def add_idle_flag(parser: ArgumentParser) -> None:
    """Add ``--idle``."""
    parser.add_argument(
        "--idle",
        choices=("from_start", "between_operations"),
        help="count idle time from time 0 (the default), or from a machine's first operation",
    )


def add_choice_flags(parser: ArgumentParser) -> None:
    """Add the flags that choose a schedule from a front."""
    group = parser.add_argument_group("choosing a schedule", "default: the knee of the front")
    group.add_argument(
        "--pick",
        choices=("fastest", "least-energy", "knee"),
        help="the least second objective, the least first, or the bend between them",
    )
    group.add_argument(
        "--deadline",
        type=_or_text(amount_type()),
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
    group.add_argument(
        "--min-gain",
        type=_number("a percentage such as 2%, or a share below 1", _share),
        metavar="SHARE",
        help="after --keep: what changes must gain in either objective; default: 2%%, and 0 makes "
        "them free",
    )


def count_type(least: int) -> Callable[[str], float]:
    """The type of a flag that takes a whole number."""
    return _number(f"a whole number of at least {least}", lambda t: whole_number("", int(t), least))


def amount_type(positive: bool = False) -> Callable[[str], float]:
    """The type of a flag that takes a number that is not negative."""
    expected = "a number above 0" if positive else "a number of at least 0"
    return _number(expected, lambda text: amount("", float(text), positive=positive))


def _share(text: str) -> float:
    """A spreadsheet stores 2% as 0.02. A bare 2 is refused, since a bare 0.5 would then mislead."""
    number = amount("", float(text.strip().removesuffix("%").replace(",", ".")))
    if "%" not in text and number >= 1:
        raise ValueError(text)
    return number / 100 if "%" in text else number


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
