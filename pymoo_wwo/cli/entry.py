"""Runs a command, and turns its warnings and errors into single messages."""

import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from pymoo_wwo.cli.arguments import build_parser
from pymoo_wwo.cli.streams import error_tolerant_output

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    options = build_parser().parse_args(arguments)
    with error_tolerant_output() as output:
        status = _run(options)
        output.flush()
        if output.lost and not isinstance(output.lost, BrokenPipeError):
            say(f"error: the output could not be written: {output.lost.strerror}")
    return status or (FAILED if output.lost else 0)


def _run(options: Namespace) -> int:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"note: {message}")
            # Each command imports what it needs, so that --help is instant.
            return int(import_module(f"pymoo_wwo.cli.{options.command}").run(options))
    except (ValueError, OSError, ImportError) as error:
        say(f"error: {_cause(error)}")
        return BAD_INPUT
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED


def say(message: str) -> None:
    """Print to the error stream, clear of any progress bar."""
    from tqdm import tqdm

    tqdm.write(message, file=sys.stderr)


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename is not None:
        return f"{error.filename}: {error.strerror}"
    return str(error)
