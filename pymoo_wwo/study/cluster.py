"""Does a study's runs on a Dask cluster."""

import pickle
import warnings
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import Any

from pymoo_wwo.support.extras import require
from pymoo_wwo.support.wording import counted

_POLL_SECONDS = 5.0  # without a finished run, after which the scheduler is asked for its workers


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """The executor of a running Dask cluster, which redoes the runs of a worker that it loses."""
    distributed = require("distributed", "dask", "A Dask scheduler")
    with distributed.Client(address, set_as_default=False) as client:
        yield client.get_executor(pure=False)


def client_of(executor: Executor) -> Any:
    """The Dask client behind an executor, or None if it is of another kind."""
    is_dask = type(executor).__module__.split(".")[0] == "distributed"
    return getattr(executor, "_client", None) if is_dask else None


def prepickled(task: Callable[[], Any]) -> Callable[[], Any]:
    """The task as a function that Dask can unpickle without importing anything of ours.

    Dask unpickles a task on the scheduler, and again in a worker's event loop. A worker that fails
    at that shuts itself down, and the task goes on to do the same to each of the others. Inside the
    task, the same error only fails that run, and is reported with its cause.
    """
    import cloudpickle  # It comes with Dask.

    payload = cloudpickle.dumps(task)

    def run() -> Any:  # A nested function is pickled with its code, and not by its module's name.
        return pickle.loads(payload)()

    return run


def as_completed_on(client: Any, futures: Collection[Future]) -> Iterator[Future]:
    """`as_completed`, with a warning each time that the cluster is found without workers.

    It keeps waiting, because a batch system may take hours to start them.
    """
    finished: SimpleQueue[Future] = SimpleQueue()
    for future in futures:
        future.add_done_callback(finished.put)
    n_left, had_workers = len(futures), True
    while n_left:
        try:
            future = finished.get(timeout=_POLL_SECONDS)
        except Empty:
            if client.status != "running":  # It has lost the scheduler, and will cancel the runs.
                continue
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                warnings.warn(_no_workers(client.scheduler.address, n_left), stacklevel=2)
            had_workers = has_workers
        else:
            n_left -= 1
            yield future


def _no_workers(address: str, n_left: int) -> str:
    return (
        f"the Dask cluster has no workers, so the study waits with {counted(n_left, 'run')} to do. "
        f"Start one with 'dask worker {address}', or stop with Ctrl-C and resume later"
    )
