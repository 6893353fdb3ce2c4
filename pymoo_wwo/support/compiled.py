"""The decorators behind all compiled code, with a disk cache that cannot go stale."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import event
from numba.extending import register_jitable

from pymoo_wwo.support.kernel_sources import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])

#: Kernels choose the width and sign of an index for speed, which is beyond a type checker.
Index = Any

#: Makes an index signed and wide, so that sums and branches keep one type.
signed: Any = np.int64

_PART = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_uncached: list[str] = []


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    # numba checks only the file that defines a function, not the files it calls into. It names
    # cache files after the function, so a fingerprint in that name covers all of them.
    function.__qualname__ += f"_{fingerprint(function.__module__, function.__name__)}"
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:  # No folder is writable: compile in every process instead.
        _uncached.append(function.__name__)
        return cast(Function, njit(**options)(function))


def routine(function: Function) -> Function:
    """Compile a part of a kernel. It may not allocate, and so needs no reference counting."""
    return cast(Function, register_jitable(**_PART)(function))


def inline(function: Function) -> Function:
    """Like `routine`, for a part so small or so hot that a call would cost more than it does."""
    return cast(Function, register_jitable(**_PART, forceinline=True)(function))


@inline
def copy_into(target: np.ndarray, source: np.ndarray) -> None:
    """``target[:] = source``, which numba takes seconds to compile and runs more slowly."""
    for i in range(len(target)):
        target[i] = source[i]


def can_cache() -> bool:
    """Whether compiled kernels are kept on disk."""
    return not _uncached


def compile_message() -> str:
    """What to tell someone who waits for the compiler."""
    if not can_cache():
        return (
            "Compiling for this machine. No folder is writable, so nothing can be kept for the "
            "next start: set NUMBA_CACHE_DIR to one that is ..."
        )
    return "Compiling for this machine; this is done only once ..."


@contextmanager
def on_first_compile(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` once if anything in the block has to be compiled, rather than loaded."""

    class Listener(event.Listener):
        notified = False

        def on_start(self, _: object) -> None:
            if not self.notified:
                self.notified = True
                notify()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
