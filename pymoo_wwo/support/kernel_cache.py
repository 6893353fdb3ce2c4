"""Keeps compiled kernels on disk, in files that are checked before they are trusted.

numba's own files have no checksum. It fails on a damaged one in every later run, or runs its code.
"""

import hashlib
import pickle
import sys
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.serialize import dumps

_CHECKSUM_BYTES = hashlib.sha256().digest_size


class KernelFiles:
    """Stands in for numba's index and data files, with one file for each signature.

    Without an index, two processes that compile at once cannot mix up each other's entries.
    """

    def __init__(self, folder: str, name: str, source_stamp: object) -> None:
        self._folder, self._name, self._source_stamp = Path(folder), name, source_stamp

    def load(self, key: object) -> Any:
        """What was saved under a key. None if it is missing, damaged or out of date."""
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        return pickle.loads(payload) if checksum == self._checksum(key, payload) else None

    def save(self, key: object, data: object) -> None:
        """Save if possible. A full disk only means that the next run compiles again."""
        payload, draft = dumps(data), self._folder / f"{uuid.uuid4().hex}.tmp"
        with suppress(OSError):
            try:
                draft.write_bytes(self._checksum(key, payload) + payload)
                draft.replace(self._path(key))
            finally:
                draft.unlink(missing_ok=True)

    def flush(self) -> None:
        """Forget every signature."""
        for path in self._folder.glob(f"{self._name}.*.nbc"):
            path.unlink(missing_ok=True)

    def _path(self, key: object) -> Path:
        variant = repr((key, numba.__version__, sys.implementation.cache_tag)).encode()
        return self._folder / f"{self._name}.{hashlib.sha256(variant).hexdigest()[:16]}.nbc"

    def _checksum(self, key: object, payload: bytes) -> bytes:
        """It covers the file's name and the source too, so it fails for a stale or moved file."""
        origin = repr((self._path(key).name, self._source_stamp)).encode()
        return hashlib.sha256(origin + payload).digest()


def use_checked_files(dispatcher: Any) -> None:
    """Give a kernel `KernelFiles`. If numba's cache is not built as we know it, it stays as is."""
    with suppress(AttributeError):
        cache, function = dispatcher._cache, dispatcher.py_func
        name = f"{function.__module__.rpartition('.')[2]}.{function.__qualname__.split('.')[-1]}"
        cache._cache_file = KernelFiles(cache.cache_path, name, cache._cache_file._source_stamp)
