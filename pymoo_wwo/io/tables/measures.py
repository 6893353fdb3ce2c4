"""Numbers with units, such as ``90 min``, ``01:30`` or ``4 kW``."""

import re
from typing import NamedTuple

from pymoo_wwo.io.tables.numbers import parse_number
from pymoo_wwo.io.tables.spelling import meanings, narrow, squeeze
from pymoo_wwo.io.tables.vocabulary import cells
from pymoo_wwo.shop.units import KILOWATT_HOURS, KILOWATTS, SECONDS

_UNITS = meanings(cells.TIME_UNITS | cells.POWER_UNITS | cells.ENERGY_UNITS | cells.OTHER_UNITS)
_SIZES = SECONDS | KILOWATTS | KILOWATT_HOURS

_TERM = re.compile(r"([+-]?[0-9.,](?:[0-9.,' ]*[0-9])?) ?([^\W\d_]+\.?|%)?,? ?")
_CLOCK = re.compile(
    r"(?:(\d{1,6})(?: ?days?,? | ?d | |\.(?=\d\d:\d\d:)))?"
    r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?",
    re.ASCII,
)


class Measurement(NamedTuple):
    """A number, and its unit if that is known."""

    value: float
    unit: str | None = None

    def to(self, unit: str | None) -> float:
        """The number in another unit of its kind; as it is, if either unit is unknown."""
        if self.unit is None or unit is None or self.unit == unit:
            return self.value
        return self.value * _SIZES[self.unit] / _SIZES[unit]


def unit_named(text: str) -> str | None:
    """The unit that a word stands for, spelt as `Units` does.

    Examples
    --------
    >>> [unit_named(word) for word in ("Std.", "KWH", "分钟", "%", "each")]
    ['h', 'kWh', 'min', '%', None]
    """
    return "%" if narrow(text).strip() == "%" else _UNITS.get(squeeze(text))


def number_in(text: str) -> str:
    """The number that a measure starts with, as it is written."""
    term = _TERM.match(text[:60])
    return term[1] if term and term[2] and unit_named(term[2]) else text


def parse_measure(text: str, mark: str = ".") -> Measurement | None:
    """A number with this decimal mark and perhaps a unit, or else None. ``hh:mm`` gives hours.

    Examples
    --------
    >>> parse_measure("90 min"), parse_measure("1,5", ",")
    (Measurement(value=90.0, unit='min'), Measurement(value=1.5, unit=None))
    >>> {parse_measure(text) for text in ("01:30", "1h30", "1 h 30 min", "PT1H30M")}
    {Measurement(value=1.5, unit='h')}
    """
    text = narrow(text).strip()
    if (number := parse_number(text, mark)) is not None:
        return Measurement(number)
    if len(text) > 60:
        return None
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (float(n.replace(",", ".")) for n in clock.groups("0"))
        return Measurement((((days * 24 + hours) * 60 + minutes) * 60 + seconds) / 3600, "h")
    if re.fullmatch(r"P(\d+[WD])?(T([\d.]+[HMS])+)?", text):  # ISO 8601
        text = text[1:].replace("T", "").replace("W", "wk").replace("M", "min")
    return _sum_of_terms(text, mark)


def _sum_of_terms(text: str, mark: str) -> Measurement | None:
    terms: list[Measurement] = []
    position = 0
    while term := _TERM.match(text, position):
        number, word = parse_number(term[1], mark), term[2] or ""
        follows_hours = bool(terms) and terms[-1].unit == "h"
        unit = "min" if word == "m" or (follows_hours and not word) else unit_named(word)
        if number is None or unit is None:
            return None
        terms.append(Measurement(number, unit))
        position = term.end()
    if not terms or position < len(text):
        return None
    if len(terms) == 1:
        return terms[0]
    if any(term.unit not in SECONDS or term.value < 0 for term in terms):
        return None
    return Measurement(sum(term.to("s") for term in terms) / 3600, "h")
