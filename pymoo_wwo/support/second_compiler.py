"""Shortens a first start with a second process, since numba compiles on one core only."""

import gc
import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from numba import config

from pymoo_wwo.support.collector import collector_paused
from pymoo_wwo.support.compiled import can_cache, on_first_compile
from pymoo_wwo.support.options import available_cores

_PATIENCE = 300  # seconds
_SCRIPT = """
import gc, json, os, sys
gc.disable()
claims, names, sys.path[:] = json.loads(sys.argv[1])
for number, module, name, arguments, keywords in names:
    function = getattr(__import__(module, fromlist=[name]), name)
    try:
        os.mkdir(os.path.join(claims, str(number)))
    except FileExistsError:
        continue
    function(*arguments, **keywords)
os._exit(0)
"""

WarmUp = Callable[[], None]


def compile_all(warm_ups: Sequence[WarmUp], cores: int | None = None) -> None:
    """Call functions that compile or load kernels. List the slowest to compile last.

    They are called from the last to the first. As soon as one has to compile, a second process
    shares the rest, and leaves its kernels in the disk cache. It can take only a module's own
    functions, or a `partial` of one with arguments that JSON can hold, so all others are called
    first. If it fails, its share is just compiled here.
    """
    waiting = sorted(warm_ups, key=lambda warm_up: _description(warm_up) is None)
    left_to_helper = []
    with ExitStack() as stack:
        helper = None

        def speed_up() -> None:
            nonlocal helper
            stack.callback(gc.collect)  # Now, and not under the search's time limit.
            stack.enter_context(collector_paused())
            can_help = (cores or available_cores()) > 1 and can_cache() and _is_plain_python()
            if can_help and any(map(_description, waiting)):
                with suppress(OSError):
                    helper = _SecondCompiler(waiting, stack)

        with on_first_compile(speed_up):
            while waiting:
                warm_up = waiting.pop()
                if helper is None or helper.claim(len(waiting)):
                    warm_up()
                else:
                    left_to_helper.append(warm_up)
        if helper is not None and left_to_helper:
            helper.wait()
        for warm_up in left_to_helper:
            warm_up()


class _SecondCompiler:
    """A process that lives as long as `stack`. Whoever makes a warm-up's folder first runs it."""

    def __init__(self, warm_ups: Sequence[WarmUp], stack: ExitStack) -> None:
        self._claims = stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
        names = [(i, *call) for i, call in enumerate(map(_description, warm_ups)) if call]
        order = json.dumps([self._claims, names[::-1], [*map(str, sys.path)]])
        cache = {"NUMBA_CACHE_DIR": config.CACHE_DIR}  # type: ignore[attr-defined]
        nowhere: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        command = [sys.executable, "-c", _SCRIPT, order]
        self._process = subprocess.Popen(command, env=os.environ | cache, **nowhere)
        stack.enter_context(self._process)
        stack.callback(self._process.kill)

    def claim(self, number: int) -> bool:
        """Take a warm-up for this process, unless the second one has it."""
        try:
            Path(self._claims, str(number)).mkdir()
        except OSError as error:
            return not isinstance(error, FileExistsError)
        return True

    def wait(self) -> None:
        """Until it has done its share, or failed."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_PATIENCE)


def _description(warm_up: WarmUp) -> tuple[str, str, tuple, dict[str, Any]] | None:
    """Its module, name and arguments, if another process can import and call it."""
    call = partial(warm_up)  # A partial of a partial is one of the function itself.
    module, name = getattr(call.func, "__module__", ""), getattr(call.func, "__name__", "")
    if getattr(sys.modules.get(module), name, None) is not call.func:
        return None
    try:
        json.dumps([call.args, call.keywords])
    except (TypeError, ValueError):
        return None
    return module, name, call.args, call.keywords


def _is_plain_python() -> bool:
    """In a frozen or embedding application, `sys.executable` would start that application."""
    name = Path(sys.executable or "").name.lower()
    return name.startswith("python") and not getattr(sys, "frozen", False)
