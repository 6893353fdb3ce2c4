"""Which files of a folder may be a shop's tables."""

import re
from pathlib import Path

from pymoo_wwo.io.errors import Origin

MAX_FILES = 200

_ENDINGS = re.compile(r"(?i)\.(csv|tsv|txt|xlsx|xlsm|xls|ods|ics|json|zip)(\.gz)?$")
#: What the commands write, and what people keep beside the tables that count.
_OUTPUT = re.compile(r"(?i)(plan|schedules?|front|changes|result|summary|work[-_ ]?lists?)")
_PUT_ASIDE = re.compile(r"(?i)(?<![^\W\d_])(old|backup|bak|copy|kopie|copie|copia)(?![^\W\d_])")


def stem_of(file: Path) -> str:
    """A file's name without its endings."""
    return _ENDINGS.sub("", file.name)


def is_put_aside(file: Path) -> bool:
    """Whether a file calls itself an old one or a copy."""
    return _PUT_ASIDE.search(stem_of(file)) is not None


def files_in(folder: Path) -> list[Path]:
    """The files directly in a folder that have the ending of a table, and are no plans."""
    files = [
        file
        for file in sorted(folder.iterdir())
        if _ENDINGS.search(file.name) and file.name[0] not in ".~" and file.is_file()
    ]
    if len(files) > MAX_FILES:
        cause = f"the folder has more tables than the limit of {MAX_FILES}: name one of them"
        raise Origin(folder).error(None, cause)
    return [file for file in files if not _OUTPUT.fullmatch(stem_of(file))]


def table_files(folder: Path) -> list[Path]:
    """Of the `files_in`, those that count."""
    return [file for file in files_in(folder) if not is_put_aside(file)]
