"""The rows of a series under their headers, and the user's choices among them."""

import re
from collections.abc import Iterable
from itertools import islice, zip_longest

from pymoo_wwo.io.series.headers import time_role, words_in
from pymoo_wwo.io.series.publishers import publisher_of
from pymoo_wwo.io.series.shapes import Shaped
from pymoo_wwo.io.series.stamps import parse_days
from pymoo_wwo.io.tables.choices import SERIES, split_remark
from pymoo_wwo.io.tables.dates import is_date
from pymoo_wwo.io.tables.numbers import split_amount
from pymoo_wwo.io.tables.records import Records, carried_down, is_blank
from pymoo_wwo.io.tables.sheet import Cell
from pymoo_wwo.io.tables.spelling import meanings, name_key, spellings, squeeze
from pymoo_wwo.io.tables.table import Row, as_text
from pymoo_wwo.io.tables.totals import says_total
from pymoo_wwo.io.tables.vocabulary import series as vocabulary

_SUMMARIES, _DATE_PARTS = spellings(vocabulary.SUMMARIES), meanings(vocabulary.DATE_PARTS)
_NO_VALUE = frozenset(vocabulary.NO_VALUE.split())
_MOST_LISTED = 30


class SeriesRecords(Records):
    """A table of a `kind` such as ``"prices"``, without its footnotes and summaries.

    Attributes
    ----------
    labels
        Each column's header, joined with those in the rows next to it.
    titles
        The text above and below the table.
    value_header
        That of the values, if the shape of the table leaves no doubt.
    has_year
        False if the file's dates have none, and the one that they show here is made up.
    """

    def __init__(self, shaped: Shaped, kind: str) -> None:
        sheet, self.has_year = shaped.sheet, shaped.has_year
        if sheet.header_line is None:
            cause = f"no header was found: name the columns, as in start,end,{SERIES[kind]}"
            raise sheet.origin.error(None, cause)
        above = [cells for line, cells in sheet.top() if line < sheet.header_line]
        titles = [cell for cells in above for cell in cells]
        self.publisher = publisher_of(" ".join([" ".join(titles)[:2000], *sheet.headers]).strip())
        if self.publisher.refusal:
            raise sheet.origin.error(None, self.publisher.refusal)
        sheet.headers = list(self.publisher.header) or sheet.headers
        if shaped.date_order:
            self.publisher = self.publisher._replace(date_order=shaped.date_order)
        super().__init__(sheet, kind)
        self.remarks += shaped.remarks
        self.value_header = shaped.value
        self.labels = self._labels(above[-1] if above else [])
        parts = {_DATE_PARTS.get(squeeze(label)): i for i, label in enumerate(self.labels)}
        self._date_parts = [parts[part] for part in vocabulary.DATE_PARTS if part in parts]
        remarks = {i: row.cells for i, row in enumerate(self.body) if self._is_remark(row)}
        titles += [as_text(cell) for cells in remarks.values() for cell in cells]
        self.titles = " ".join(" ".join(titles).split())
        self.drop(set(remarks))
        if not self.body:
            raise self.error(None, "no rows follow the header")

    def named(self, columns: Iterable[int] | None = None) -> str:
        """Some headers, or all, for a message."""
        return listing(self.labels if columns is None else (self.labels[i] for i in columns))

    def find(self, header: str) -> int | None:
        """The only column with this header, or else whose header starts with it or contains it."""
        wanted = words_in(header)
        tests = (
            lambda own: own == header,
            lambda own: words_in(own) == wanted,
            lambda own: words_in(own.rpartition(".")[2]) == wanted,
            lambda own: words_in(own)[: len(wanted)] == wanted,
            lambda own: set(wanted) <= set(words_in(own)),
            lambda own: not header.isascii() and squeeze(header) in squeeze(own),  # Without spaces.
        )
        for test in tests if wanted else ():
            if found := [i for i, own in enumerate(self.labels) if test(own)]:
                return found[0] if len(found) == 1 else None
        return None

    def choose(self, choice: str) -> tuple[int | None, str]:
        """The column that a user names, and any unit or zone after it: ``total [USD/MWh]``."""
        header, remark = split_remark(choice)
        column = self.find(choice)
        is_whole = column is not None and (header or self.labels[column] == choice)
        return (column, "") if is_whole else (self.find(header), remark)

    def select(self, choice: str) -> None:
        """Keep the rows with a cell ``VALUE`` or ``HEADER=VALUE``, or with that cell empty."""
        header, _, value = choice.rpartition("=")
        wanted, texts = name_key(value), []
        for column in [self.find(header)] if header else range(len(self.labels)):
            texts = [] if column is None else self.texts(column)
            # ENTSO-E puts the kind of area before its name: BZN|DE-LU.
            hits = {t for t in set(texts) if wanted in (name_key(t), name_key(t.split("|")[-1]))}
            if hits - {""}:
                self.drop({row for row, text in enumerate(texts) if text and text not in hits})
                return
        others = f": there are {listing(texts)}" if header and texts else ""
        raise self.origin.error(None, f"no row has {choice!r}{others}")

    def _gather(self, column: int) -> list[Cell]:
        """Marks of no value are empty, and columns of years and months move into that of days."""
        gather = super()._gather
        if len(self._date_parts) == 3 and column in self._date_parts:
            if column != self._date_parts[-1]:
                return [""] * len(self.body)
            days = zip(*map(gather, self._date_parts), strict=True)
            return ["-".join(as_text(part).removesuffix(".0") for part in day) for day in days]
        return ["" if cell in _NO_VALUE else cell for cell in gather(column)]

    def _number_in(self, text: str) -> str:
        return (split_amount(text) or ("", ""))[0]

    def _continues_header(self, row: Row) -> bool:
        """Any row without a number or a day does, such as one of units or of areas."""
        texts = [as_text(cell) for cell in row.cells]
        has_days = any(len(text) > 2 and parse_days(text) for text in texts)
        return any(texts[1:]) and not has_days and not re.search(r"\b\d", " ".join(texts))

    def _labels(self, above: list[str]) -> list[str]:
        labels = headers = self.sheet.headers
        if repeated := {header for header in headers if header and headers.count(header) > 1}:
            pairs = zip_longest(carried_down(above[: len(headers)]), headers, fillvalue="")
            labels = [f"{top} {own}" if own in repeated else own for top, own in pairs]
        for row in self.subheaders:
            pairs = zip_longest(labels, map(as_text, row.cells[: len(headers)]), fillvalue="")
            # A header that is merged over several columns stands in the first.
            labels = [
                _joined(spread, lower) if lower and lower != own else own
                for (own, lower), spread in zip(pairs, carried_down(labels), strict=True)
            ]
        return [" ".join(label.split()) for label in labels]

    def _is_remark(self, row: Row) -> bool:
        """Whether a row is empty, a footnote, a summary, or a part of the header again."""
        if as_text(row.cells[0])[:1].isdigit():
            return False
        first, *others = [as_text(cell) for cell in row.cells if not is_blank(cell)] or [""]
        if first[:1].isdigit() or is_date(first) or parse_days(first):
            return False
        is_summary = says_total(first) or squeeze(first) in _SUMMARIES
        is_summary = is_summary or "(c)" in first or "©" in first
        return is_summary or not others or any(row.cells == top.cells for top in self.subheaders)


def _joined(upper: str, lower: str) -> str:
    return (
        f"{upper} {lower}" if time_role(lower) or split_remark(lower)[1] else f"{upper} ({lower})"
    )


def listing(names: Iterable[str]) -> str:
    """The first of some names, for a message."""
    shown = [repr(name[:60]) for name in islice(dict.fromkeys(names), _MOST_LISTED + 1)]
    return ", ".join(shown[:_MOST_LISTED]) + (", ..." if len(shown) > _MOST_LISTED else "")
