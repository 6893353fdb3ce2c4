"""Lets Ctrl-C stop the compiler cleanly."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from numba.core import event


@contextmanager
def interrupt_between_passes() -> Iterator[None]:
    """Hold Ctrl-C back until the compiler's next pass begins, or the block ends.

    Most of the time it would arrive in one of LLVM's callbacks or in a finaliser. There Python
    prints the exception and drops it, and the kernel is left without its machine code.
    """
    handler, main = signal.getsignal(signal.SIGINT), threading.main_thread()
    if threading.current_thread() is not main or not callable(handler):
        yield
        return
    held: list[tuple] = []

    def deliver() -> None:
        if held and threading.current_thread() is main:
            arguments = held.pop()
            held.clear()
            handler(*arguments)

    def hold(*arguments: object) -> None:
        held.append(arguments)

    class PassListener(event.Listener):
        def on_start(self, _: object) -> None:
            deliver()

        def on_end(self, _: object) -> None:
            pass

    signal.signal(signal.SIGINT, hold)
    try:
        with event.install_listener("numba:run_pass", PassListener()):
            yield
    finally:
        if signal.getsignal(signal.SIGINT) is hold:  # The handler may have installed another.
            signal.signal(signal.SIGINT, handler)
        deliver()
