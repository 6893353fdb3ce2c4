"""All that the user says about a shop beside its own file."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta, tzinfo
from typing import NamedTuple

from pymoo_wwo.io.tables.choices import ColumnChoices

File = str | os.PathLike[str]
Files = File | Iterable[File]


class EarlierWork(NamedTuple):
    """The (job, operation) of each row of a kept schedule, and the families in it."""

    operations: tuple[tuple[str, str], ...] = ()
    families: tuple[str, ...] = ()


@dataclass(frozen=True)
class Request:
    """The keywords of `load_instance`, with the side tables' `files` by their kind.

    `site` has those terms of the site that were given as numbers, by the names of their flags.
    """

    files: dict[str, list[str]]
    site: Mapping[str, str]
    choices: ColumnChoices
    start: str | date | None
    zone: tzinfo | None
    date_order: str | None
    due_time: timedelta | None
    per_piece: bool
    encoding: str | None
    energy_seed: int
    explain: Callable[[str], object] | None
    earlier: EarlierWork


def listed_files(kind: str, files: Files) -> list[str]:
    """One file or several, each once."""
    found = [files] if isinstance(files, str | bytes) or not isinstance(files, Iterable) else files
    found = list(found)
    if not all(isinstance(file, str | os.PathLike) for file in found):
        raise ValueError(f"{kind} must be a path or a list of paths, not {files!r:.60}")
    return list(dict.fromkeys(os.fspath(file) for file in found))
