"""Writes files so that a crash never leaves half of one, or half of a set."""

import os
from collections.abc import Sequence
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace the file with `content` in one step. Text is written as UTF-8."""
    path = Path(path)
    partial = _beside(path, "partial")
    try:
        with partial.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def replace_together(moves: Sequence[tuple[Path, Path]]) -> None:
    """Move each file to its target: all of them, or none if any target cannot be replaced."""
    set_aside = [(to, _beside(to, "earlier")) for _, to in moves if os.path.lexists(to)]
    _rename_all([*set_aside, *moves])
    for _, earlier in set_aside:
        earlier.unlink()


def check_replaceable(path: Path) -> None:
    """Refuse an existing file that `replace_together` would fail on.

    Only a real rename tells: on Windows, a spreadsheet program locks the file that it has open.
    """
    if path.is_dir():
        raise ValueError(f"{path} cannot be replaced: it is a folder")
    aside = _beside(path, "earlier")
    try:
        _rename_all([(path, aside), (aside, path)])
    except OSError as error:
        raise ValueError(
            f"{path} cannot be replaced: {error.strerror}. Is it open in another program?"
        ) from None


def _rename_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """Rename in order. After an error or a Ctrl-C, undo what was done."""
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if os.path.lexists(target) and not os.path.lexists(source):
                target.replace(source)
        raise


def _beside(path: Path, purpose: str) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.{purpose}")
