"""Reads what a row of a schedule, or of the operations, says about progress on the floor."""

from collections.abc import Mapping
from typing import Any

from pymoo_wwo.io.tables.headers import Header
from pymoo_wwo.io.tables.measures import Measurement
from pymoo_wwo.io.tables.records import is_blank
from pymoo_wwo.io.tables.sheet import Cell
from pymoo_wwo.io.tables.spelling import meanings, spellings, squeeze, words_of
from pymoo_wwo.io.tables.table import Row, Table, as_text
from pymoo_wwo.io.tables.vocabulary import progress as vocabulary
from pymoo_wwo.io.tables.vocabulary.cells import NO, YES
from pymoo_wwo.io.tables.vocabulary.headers import PIECES
from pymoo_wwo.io.tables.workbook_marks import Percentage
from pymoo_wwo.shop.kept import STATUSES, Progress
from pymoo_wwo.shop.units import SECONDS

_STATUSES, _DOUBTS = meanings(vocabulary.STATUSES), spellings(vocabulary.DOUBTS)
_ANSWERS = meanings({True: f"{YES} {vocabulary.PROGRESS['pinned'][0]} fixed", False: NO})
_PIECES = spellings(PIECES)
_PINNED = spellings("pinned")


def status_named(text: str) -> str | None:
    """How far an operation with this status is, if that is clear.

    Examples
    --------
    >>> [status_named(text) for text in ("In Progress", "REL CNF", "not started", "not done")]
    ['running', 'done', 'waiting', None]
    """
    if (whole := squeeze(text)) in _STATUSES:
        return _STATUSES[whole]
    words = set(map(squeeze, words_of(text)))
    found = {_STATUSES[word] for word in words if word in _STATUSES}
    if words & _DOUBTS or (len(found) > 1 and not text.isupper()):  # SAP lists all that apply.
        return None
    return max(found, key=STATUSES.index, default=None)


class ProgressCells:
    """The cells for the status, for what remains, and for the pin.

    Parameters
    ----------
    headers
        Of the table's columns.
    unit, scale
        The shop's unit of time, and what a number without a unit comes to in it.
    """

    def __init__(
        self, table: Table, headers: Mapping[str, Header], unit: str | None, scale: float = 1.0
    ) -> None:
        self._table, self._headers, self._unit, self._scale = table, headers, unit, scale

    def read(self, row: Row, status: str | None, **others: Any) -> Progress | None:
        """A row's progress with these further fields, unless it has none."""
        fields = {"status": status, "pinned": self._is_pinned(row), **self._left(row), **others}
        try:
            progress = Progress(**fields)
        except ValueError as error:
            raise self._table.origin.error(row.line, str(error)) from None
        return None if progress == Progress(machine=progress.machine) else progress

    def text(self, row: Row, role: str) -> str:
        """A cell as text, which is empty if it only marks that there is no value."""
        return as_text(self._cell(row, role))

    def status_text(self, row: Row) -> str:
        """The status, unless it only says that the row is pinned."""
        text = self.text(row, "status")
        return "" if squeeze(text) in _PINNED else text

    def _cell(self, row: Row, role: str) -> Cell:
        column = self._table.columns.get(role, len(row.cells))
        cell = row.cells[column] if column < len(row.cells) else ""
        return "" if is_blank(cell) else cell

    def _is_pinned(self, row: Row) -> bool:
        text = self.text(row, "pinned")
        if text and squeeze(text) not in _ANSWERS:
            raise self._table.origin.error(row.line, f"pinned is {text!r:.40}, but takes yes or no")
        return _ANSWERS.get(squeeze(text), False) or squeeze(self.text(row, "status")) in _PINNED

    def _left(self, row: Row) -> dict[str, float]:
        """What remains, under the name of its field."""
        role = "remaining" if self.text(row, "remaining") else "remaining pieces"
        if not (text := self.text(row, role)):
            return {}
        cell, header = self._cell(row, role), self._headers[role]
        if isinstance(cell, Percentage):
            return {"share": float(cell)}
        number = text.rstrip(".").rstrip("".join(filter(str.isalpha, text)))
        has_pieces = squeeze(text[len(number) :]) in _PIECES
        value, own = self._table.measure(number if has_pieces else cell, row.line, role)
        counts_pieces = role != "remaining" or not _PIECES.isdisjoint(_squeezed(header.text))
        if has_pieces or (counts_pieces and not own):
            return {"pieces": value}
        unit = own or header.unit
        if unit == "%":
            return {"share": value / 100}
        if unit is None and 0 < value < 1 and self._unit in ("s", "min"):
            self._table.warn_once(f"under {header.text!r}, a number below 1 was taken as a share")
            return {"share": value}
        if unit is not None and (unit not in SECONDS or self._unit is None):
            why = "the shop's times have no unit" if unit in SECONDS else "that is no unit of time"
            raise self._table.origin.error(
                row.line, f"the remaining {text} is in {unit}, but {why}"
            )
        return {
            "remaining": Measurement(value, unit).to(self._unit) if unit else value * self._scale
        }


def _squeezed(text: str) -> list[str]:
    return [squeeze(word) for word in words_of(text)]
