"""Output that may have no reader, as in ``pymoo-wwo solve ... | head``."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any


class ErrorTolerantStream:
    """Drops what it cannot write, so that a command still saves its files and gives its verdict."""

    def __init__(self, stream: Any) -> None:
        self._stream = io.StringIO() if stream is None else stream
        self.lost: OSError | None = None

    def write(self, text: str) -> int:
        """Write, if anyone reads."""
        self._attempt("write", text)
        return len(text)

    def flush(self) -> None:
        """Flush, if anyone reads."""
        self._attempt("flush")

    def _attempt(self, method: str, *arguments: str) -> None:
        if self.lost is not None:
            return
        try:
            getattr(self._stream, method)(*arguments)
        except OSError as error:
            self.lost = error
            # Python flushes once more at exit, and would complain then.
            with suppress(OSError), open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def error_tolerant_output() -> Iterator[ErrorTolerantStream]:
    """Wrap both output streams, and yield the standard one."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Names may not fit the terminal's code.
    out: Any = ErrorTolerantStream(sys.stdout)
    errors: Any = ErrorTolerantStream(sys.stderr)
    with redirect_stdout(out), redirect_stderr(errors):
        yield out
