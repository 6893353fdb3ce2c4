"""The sheet that ``FILE#SHEET`` names."""

from collections.abc import Sequence

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.spelling import name_key


def chosen_sheet(sheets: Sequence[Sheet], choice: str, file: Origin) -> Sheet:
    """The sheet with a name, or at a position from 1. A file that is no workbook has none."""
    for sheet in sheets:
        if name_key(sheet.title) == name_key(choice):
            return sheet
    if choice in map(str, range(1, len(sheets) + 1)):
        return sheets[int(choice) - 1]
    if not sheets:
        raise file.error(None, f"this is no workbook, so it has no sheet {choice!r}")
    titles = ", ".join(repr(sheet.title) for sheet in sheets)
    raise file.error(None, f"there is no sheet {choice!r}; the sheets are {titles}")
