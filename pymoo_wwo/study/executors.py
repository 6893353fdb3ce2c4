"""Does a study's runs in processes on this machine."""

import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from typing import Any

import loky

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
_IDLE_SECONDS = 5  # after which a worker exits, so that none outlives a study that was killed


class LocalProcesses(ThreadPoolExecutor):
    """Worker processes that fail alone: in one shared pool, a crash would fail every run.

    loky's processes can run classes that were defined in a notebook, and need no main guard.
    """

    def __init__(self, workers: int) -> None:
        super().__init__(workers)
        self._processes: dict[int, Any] = {}

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future:
        return super().submit(self._in_process, function, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        super().shutdown(wait=False, cancel_futures=cancel_futures)
        for process in list(self._processes.values()):
            process.shutdown(wait=wait, kill_workers=cancel_futures)

    def _in_process(self, function: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        slot = threading.get_ident()
        if slot not in self._processes:
            self._processes[slot] = loky.ProcessPoolExecutor(
                1, timeout=_IDLE_SECONDS, env=_ONE_THREAD
            )
        try:
            return self._processes[slot].submit(function, *args, **kwargs).result()
        except BrokenExecutor:
            self._processes.pop(slot).shutdown(wait=False)
            raise
