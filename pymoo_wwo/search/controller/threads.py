"""Runs kernels side by side. They release the GIL, so plain threads can use all cores.

As in OpenMP, a thread that has to wait spins for a few milliseconds first. On virtual machines
a core that falls asleep between two generations wakes so slowly that, with a standard thread
pool, a second core can gain nothing at all.
"""

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import Any, ClassVar, TypeVar

import numpy as np
from numba import config, types
from numba.extending import intrinsic

from pymoo_wwo.support.compiled import kernel
from pymoo_wwo.support.options import available_cores

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_SPINS = 50_000_000  # some tens of milliseconds


def map_in_threads(
    function: Callable[[Item], Outcome], items: Sequence[Item], threads: int | None
) -> list[Outcome]:
    """`function` of each item, in order. The calling thread is one of the `threads`."""
    threads = min(threads or available_cores(), len(items))
    if threads <= 1:
        return list(map(function, items))
    futures: list[Future[Outcome]] = [Future() for _ in items]
    waiting = deque(zip(items, futures, strict=True))
    finished = np.zeros((threads - 1, 1), np.int64)

    def work() -> None:
        while task := _take(waiting):
            item, future = task
            try:
                future.set_result(function(item))
            except Exception as error:
                future.set_exception(error)

    try:
        for flag in finished:
            _Helper.hand_over(work, flag)
        work()
    finally:
        waiting.clear()  # After Ctrl-C, the helpers should not go on alone.
    for flag in finished:
        spin_until(flag)
    return [future.result() for future in futures]


def map_until(
    function: Callable[[Item], Outcome], items: Sequence[Item], threads: int | None, deadline: float
) -> list[Outcome]:
    """As `map_in_threads`, without the items whose turn comes after a clock time."""
    done = map_in_threads(lambda i: [function(i)] if time.time() < deadline else [], items, threads)
    return [outcome for outcomes in done for outcome in outcomes]


class _Helper(threading.Thread):
    """A thread that does a job, spins a while for another, and then ends."""

    idle: ClassVar["deque[_Helper]"] = deque()

    def __init__(self) -> None:
        super().__init__(name="pymoo-wwo search")
        self._bell = np.zeros(1, np.int64)
        self._bell_lock = threading.Lock()
        self._retired = False

    @classmethod
    def hand_over(cls, job: Callable[[], None], finished: np.ndarray) -> None:
        """Have an idle helper, or else a new one, do the job and then raise the flag."""
        while helper := _take(cls.idle):
            if helper._offer(job, finished):
                return
        helper = cls()
        helper._offer(job, finished)
        helper.start()

    def run(self) -> None:
        while self._await_job():
            job, finished = self._job
            del self._job
            job()
            self.idle.append(self)
            finished[0] = 1

    def _offer(self, job: Callable[[], None], finished: np.ndarray) -> bool:
        with self._bell_lock:
            self._job, self._bell[0] = (job, finished), 1
            return not self._retired

    def _await_job(self) -> bool:
        spin_until(self._bell)
        with self._bell_lock:
            self._retired, self._bell[0] = not self._bell[0], 0
            return not self._retired


if hasattr(os, "register_at_fork"):  # A forked process has none of its parent's threads.
    os.register_at_fork(after_in_child=_Helper.idle.clear)


def _take(queue: deque[Item]) -> Item | None:
    try:
        return queue.popleft()
    except IndexError:
        return None


def warm_up_threads() -> None:
    """Compile or load the kernel that threads wait in."""
    spin_until(np.ones(1, np.int64))


def spin_until(flag: np.ndarray) -> None:
    """Wait, without the GIL and without sleeping, until the flag is raised or time is up."""
    if not config.DISABLE_JIT:  # type: ignore[attr-defined]  # Python would spin holding the GIL.
        _spin(flag)


@kernel
def _spin(flag: np.ndarray) -> None:
    for _ in range(_SPINS):
        if _read_afresh(flag):  # type: ignore[call-arg]
            return


@intrinsic
def _read_afresh(_: Any, flag: Any) -> Any:
    """``flag[0]``, read in a way that the compiler may not lift out of a loop."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(flag)(context, builder, arguments[0])
        return builder.load_atomic(array.data, "acquire", 8)

    return types.int64(flag), generate
