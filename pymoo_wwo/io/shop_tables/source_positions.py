"""Remembers the row that each part of a shop came from, for errors that are found later."""

from collections.abc import Iterator
from contextlib import contextmanager

from pymoo_wwo.io.errors import InputError, Origin
from pymoo_wwo.io.tables.records import Records


class SourcePositions:
    """Rows by the identity of their parts, since equal parts may come from different rows."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        self._rows: dict[int, tuple[object, Origin, int]] = {}

    def note(self, part: object, records: Records, row: int) -> None:
        """Record where a part came from."""
        self._rows[id(part)] = part, records.origin, records.line(row)

    def note_copy(self, copy: object, part: object) -> None:
        """Record that a part came from the same row as another."""
        if id(part) in self._rows:
            self._rows[id(copy)] = copy, *self._rows[id(part)][1:]

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """Turn the model's errors into errors of the file, at the rows of the parts at fault."""
        try:
            yield
        except InputError:
            raise
        except ValueError as error:
            parts = (part for part in getattr(error, "parts", ()) if id(part) in self._rows)
            places = list(dict.fromkeys(self._rows[id(part)][1:] for part in parts))
            origin, line = places[-1] if places else (self.origin, None)
            others = ", ".join(other.describe(number) for other, number in places[:-1][:5])
            raise origin.error(line, f"{error}; see {others}" if others else str(error)) from None
