"""CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(name: str) -> str:
    """A name that no spreadsheet will run as a formula.

    Examples
    --------
    >>> as_text("=SUM(A1)"), as_text("Lathe")
    ("'=SUM(A1)", 'Lathe')
    """
    return f"'{name}" if name.lstrip(" ").startswith(_FORMULA_STARTS) else name


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table as CSV. Strings are guarded with `as_text`; floats keep all their digits."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(as_text, header))
    writer.writerows([as_text(c) if isinstance(c, str) else c for c in row] for row in rows)
    text = buffer.getvalue()
    # Without a byte-order mark, Excel reads UTF-8 in the local code page.
    return text if text.isascii() else "\ufeff" + text
