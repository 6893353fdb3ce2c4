"""Shortens a first start with a second process, since numba compiles on one core only."""

import gc
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from numba import config

from pymoo_wwo.support.collector import collector_paused
from pymoo_wwo.support.compiled import can_cache, on_first_compile
from pymoo_wwo.support.options import available_cores

_PATIENCE = 300  # seconds
_SCRIPT = """
import gc, sys
gc.disable()
module, name, *sys.path[:] = sys.argv[1:]
getattr(__import__(module, fromlist=[name]), name)()
"""


def compile_all(warm_ups: Sequence[Callable[[], None]], cores: int | None = None) -> None:
    """Call functions that compile or load kernels. The last must be a module's own function.

    As soon as one has to compile, a second process calls the last, and leaves its kernels in the
    disk cache. If that process fails, they are just compiled here.
    """
    *others, last = warm_ups
    helpers: list[subprocess.Popen[bytes]] = []
    with ExitStack() as stack:

        def speed_up() -> None:
            stack.callback(gc.collect)  # Now, and not under the search's time limit.
            stack.enter_context(collector_paused())
            if (cores or available_cores()) > 1 and can_cache() and _is_plain_python():
                with suppress(OSError):
                    helpers.append(stack.enter_context(_started(last)))
                    stack.callback(helpers[0].kill)

        with on_first_compile(speed_up):
            for warm_up in others:
                warm_up()
        for helper in helpers:
            with suppress(subprocess.TimeoutExpired):
                helper.wait(_PATIENCE)
        last()


def _is_plain_python() -> bool:
    """In a frozen or embedding application, `sys.executable` would start that application."""
    name = Path(sys.executable or "").name.lower()
    return name.startswith("python") and not getattr(sys, "frozen", False)


def _started(function: Callable[[], None]) -> "subprocess.Popen[bytes]":
    names = function.__module__, function.__name__
    command = [sys.executable, "-c", _SCRIPT, *names, *map(str, sys.path)]
    environment = {**os.environ, "NUMBA_CACHE_DIR": config.CACHE_DIR}  # type: ignore[attr-defined]
    nowhere = subprocess.DEVNULL
    return subprocess.Popen(command, env=environment, stdin=nowhere, stdout=nowhere, stderr=nowhere)
