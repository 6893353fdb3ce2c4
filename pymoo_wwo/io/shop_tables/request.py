"""All that the user says about a shop beside its own file."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, tzinfo

from pymoo_wwo.io.tables.choices import ColumnChoices

File = str | os.PathLike[str]


@dataclass(frozen=True)
class Request:
    """The keywords of `load_instance`, with the side tables' `files` by their kind."""

    files: dict[str, File]
    choices: ColumnChoices
    start: str | date | None
    zone: tzinfo | None
    date_order: str | None
    per_piece: bool
    encoding: str | None
    energy_seed: int
    explain: Callable[[str], object] | None
