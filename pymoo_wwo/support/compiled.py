"""The decorators behind all compiled code, with a disk cache that cannot go stale."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit, version_info
from numba.core import event
from numba.extending import register_jitable

from pymoo_wwo.support.collector import collector_paused
from pymoo_wwo.support.compile_interrupt import interrupt_between_passes
from pymoo_wwo.support.kernel_cache import use_checked_files
from pymoo_wwo.support.kernel_sources import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])

#: Kernels choose the width and sign of an index for speed, which is beyond a type checker.
Index = Any

#: Makes an index signed and wide, so that sums and branches keep one type.
signed: Any = np.int64

#: The first and last release of numba that `pipeline.py` was tested with. Others compile the same
#: kernels in numba's own way, which takes about twice as long.
_TESTED_NUMBA = (0, 62), (0, 68)

_uncached: list[str] = []


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    # numba checks only the file that defines a function, not the files it calls into. It names
    # cache files after the function, so a fingerprint in that name covers all of them.
    function.__qualname__ += f"_{fingerprint(function.__module__, function.__name__)}"
    options = _options(is_part=False) | {"nogil": True}
    try:
        compiled = njit(cache=True, **options)(function)
    except RuntimeError:  # No folder is writable: compile in every process instead.
        _uncached.append(function.__name__)
        compiled = njit(**options)(function)
    if compiled is not function:  # It is, under NUMBA_DISABLE_JIT.
        use_checked_files(compiled)
        compiled.compile = interrupt_between_passes()(collector_paused()(compiled.compile))
    return cast(Function, compiled)


def routine(function: Function) -> Function:
    """Compile a part of a kernel. It may not allocate, and so needs no reference counting.

    So it may not return an array either. A kernel that calls it in one or two places gets it
    inlined all the same.
    """
    return cast(Function, register_jitable(**_options(is_part=True), _nrt=False)(function))


def inline(function: Function) -> Function:
    """Like `routine`, for a part so small or so hot that a call would cost more than it does."""
    options = _options(is_part=True) | {"forceinline": True}
    return cast(Function, register_jitable(**options, _nrt=False)(function))


def _options(*, is_part: bool) -> dict[str, Any]:
    options = {"error_model": "numpy", "no_cfunc_wrapper": True}
    if not _TESTED_NUMBA[0] <= version_info.short <= _TESTED_NUMBA[1]:
        return options
    from pymoo_wwo.support.pipeline import KernelCompiler, PartCompiler

    # Unless it is told otherwise, numba inlines all that an inlined part calls.
    compiler = PartCompiler if is_part else KernelCompiler
    return options | {"pipeline_class": compiler, "forceinline": False}


@inline
def copy_into(target: np.ndarray, source: np.ndarray) -> None:
    """``target[:] = source``, which numba takes seconds to compile and runs more slowly."""
    for i in range(len(target)):
        target[i] = source[i]


@inline
def is_same(x: np.ndarray, other: np.ndarray) -> bool:
    """``(x == other).all()``, without an array in between."""
    differences = 0
    for i in range(len(x)):
        differences += x[i] != other[i]
    return differences == 0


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

    class CompileListener(event.Listener):
        notified = False

        def on_start(self, _: object) -> None:
            if not self.notified:
                self.notified = True
                notify()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", CompileListener()):
        yield
