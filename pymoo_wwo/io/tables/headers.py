"""Takes a header apart: its words, its unit, and whether it counts per piece."""

import re
from functools import lru_cache
from typing import NamedTuple

from pymoo_wwo.io.tables.measures import unit_named
from pymoo_wwo.io.tables.spelling import narrow, spellings, squeeze, words_of
from pymoo_wwo.io.tables.vocabulary import headers as vocabulary
from pymoo_wwo.shop.units import SECONDS

RATE = "rate"  # the unit of pieces per hour and the like

_FILLERS = frozenset(vocabulary.FILLERS.split())
_PER, _PIECES = spellings(vocabulary.PER), spellings(vocabulary.PIECES)
_PER_PIECE = spellings(vocabulary.PER_PIECE)
_ALSO_TIME = "時間"  # In Japanese brackets it is hours, but as a name any time.
_FORMATS = {
    "mm:ss": r"(?<![:\w])(mm?|min):(ss?|se[ck])",
    "hh:mm": r"\bhh?:mm",
    "dmy": r"\b(dd?|tt|jj)[-/.]mm?[-/.][yja]",
    "mdy": r"\bmm?[-/.]dd?[-/.]y",
}


class Header(NamedTuple):
    """What a header says.

    Attributes
    ----------
    readings
        Lists of words that it may be known by, the most literal first.
    pieces
        For how many pieces its values hold, if it says so.
    format
        ``"hh:mm"``, ``"mm:ss"``, ``"dmy"`` or ``"mdy"``, if it says how its cells are written.
    """

    text: str
    readings: tuple[tuple[str, ...], ...]
    unit: str | None
    pieces: float | None
    format: str | None

    def with_remark(self, remark: str) -> "Header":
        """The header with a unit that stood elsewhere."""
        said = read_header(f"({remark})")
        return self._replace(
            unit=said.unit or self.unit,
            pieces=said.pieces or self.pieces,
            format=said.format or self.format,
        )


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    """The parts of a header.

    Examples
    --------
    >>> header = read_header("Run Time (min per 100 pcs)")
    >>> header.readings, header.unit, header.pieces
    ((('run', 'time'),), 'min', 100.0)
    """
    plain = re.sub(r"(?i)\bn ?°", "no ", narrow(text[:200])).replace("#", " no ")
    form = next((f for f, shape in _FORMATS.items() if re.search(shape, plain.casefold())), None)
    name, _, remark = re.sub(r"[\[【]", "(", plain).partition("(")
    words, name_pieces = _without_pieces(_words(name))
    remarks, remark_pieces = _without_pieces([] if form else _words(remark))
    unit = "%" if "%" in plain else unit_named(remark) or _unit_in(remarks)
    remarks = [word for word in remarks if not unit_named(word)]

    readings = [words + remarks, remarks + words] if remarks and words else []
    readings.append(words)
    if words and words[-1] != _ALSO_TIME and (last := unit_named(words[-1])):
        is_rate = words[-2:-1] == ["per"] and not _PIECES.isdisjoint(map(squeeze, words))
        unit = unit or (RATE if is_rate else last)
        stem = words[:-2] if words[-2:-1] in (["in"], ["en"], ["per"]) else words[:-1]
        # Machine Hours is a time, but neither Day nor Week is.
        readings += [[*stem, "time"], stem] if last in ("s", "min", "h") else [stem]
    elif words and unit_named(words[0]) in ("min", "h") and len(words[0]) > 3:
        unit = unit or unit_named(words[0])
        readings += [[*words[1:], "time"], words[1:]]
    return Header(text, tuple(map(tuple, readings)), unit, name_pieces or remark_pieces, form)


def _words(text: str) -> list[str]:
    text = re.sub(r"(?i)([kM]?W)(h)\b", lambda unit: unit[0].lower(), text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=单件)|(?<=每件)", " ", text.replace("/", " per "))
    words = [vocabulary.ABBREVIATIONS.get(word, word) for word in words_of(text)]
    return [word for word in words[:-1] if word not in _FILLERS] + words[-1:]


def _without_pieces(words: list[str]) -> tuple[list[str], float | None]:
    for i, word in enumerate(words):
        if word in _PER:
            has_count = re.fullmatch("[1-9][0-9]{0,6}", "".join(words[i + 1 : i + 2])) is not None
            stop = i + 2 + has_count
            if squeeze("".join(words[stop - 1 : stop])) in _PIECES:
                return words[:i] + words[stop:], float(words[i + 1]) if has_count else 1.0
            if has_count:
                return words[:i] + words[i + 2 :], float(words[i + 1])
    others = [word for word in words if squeeze(word) not in _PER_PIECE]
    if len(others) < len(words):
        is_the_name = all(map(unit_named, others)) and "each" not in words
        return words if is_the_name else others, 1.0
    starts = (squeeze("".join(words[:count])) for count in (2, 3))
    return words, None if _PER_PIECE.isdisjoint(starts) else 1.0


def _unit_in(words: list[str]) -> str | None:
    for i, word in enumerate(words):
        if unit := unit_named(word):
            return RATE if unit in SECONDS and i > 0 and words[i - 1] in _PER else unit
    return None
