"""Units such as EUR/MWh, p/kWh or gCO2/kWh."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from pymoo_wwo.io.tables.measures import unit_named
from pymoo_wwo.io.tables.spelling import narrow
from pymoo_wwo.io.tables.vocabulary.series import CENTS, CURRENCIES, KILOGRAMS
from pymoo_wwo.shop.units import KILOWATT_HOURS, KILOWATTS

_CURRENCIES = {
    w: code for code, words in CURRENCIES.items() for w in (code.lower(), *words.split())
}
_CENTS = {word: code for code, words in CENTS.items() for word in words.split()}
_KILOGRAMS = {word: size for size, words in KILOGRAMS.items() for word in words.split()}
_DOLLARS = {"R": "BRL", "A": "AUD", "C": "CAD", "N": "NZD"}

_PADDING = re.compile(r"co2 ?-?(eq?(?![a-z]))?|(?<![a-z])(per|pro|je|par|por|za)(?![a-z])")
_WORD = re.compile(r"[a-zà-öø-ž]+|千瓦时|[^\s\x00-\x7f]|\$")


class RateUnit(NamedTuple):
    """As much of a unit as is known.

    Attributes
    ----------
    size
        Of what is counted, in the main currency, or in the unit of that `name`.
    name
        The main currency or ``"kg"``. For a power ``"kW"``, or ``"kWh"`` if it is energy per slot.
    energy
        What it is counted for.
    """

    size: float | None = None
    name: str | None = None
    energy: str | None = None

    @property
    def is_whole(self) -> bool:
        """Whether both what is counted and the energy are known."""
        return self.size is not None and self.energy is not None

    def __str__(self) -> str:
        if sizes := {"kW": KILOWATTS, "kWh": KILOWATT_HOURS}.get(self.name or ""):
            return next(unit for unit, size in sizes.items() if size == self.size)
        counted = {0.001: "g", 1000.0: "t", 0.45359237: "lb"}.get(self.size or 1, self.name or "")
        if self.size == 0.01:
            counted = "p" if self.name == "GBP" else f"{counted} cents".strip()
        return f"{counted}/{self.energy}" if counted else f"per {self.energy}"


@lru_cache(maxsize=1024)
def rate_unit(text: str, role: str) -> RateUnit:
    """The unit of a ``"price"``, of ``"carbon"`` or of ``"power"`` in a text.

    Examples
    --------
    >>> rate_unit("Arbeitspreis (ct/kWh)", "price")
    RateUnit(size=0.01, name='EUR', energy='kWh')
    >>> str(rate_unit("gCO₂eq per kWh", "carbon"))
    'g/kWh'
    >>> [str(rate_unit(text, "power")) for text in ("AC Output (W)", "Usage in kilowatt-hours")]
    ['W', 'kWh']
    """
    if role == "power":
        return _power_unit(text)
    text = re.sub(r"\b(R|AU?|CA?|NZ)\$", lambda sign: _DOLLARS[sign[1][0]], narrow(text[:300]))
    spaced = re.sub("(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{3})(?=Per|[kM]Wh)", " ", text)
    spaced = re.sub(
        r"\b([km])[ _]?w[ _]?hr?\b", r"\1wh", spaced.lower().replace("gr/k", "groszy/k")
    )
    words = _WORD.findall(_PADDING.sub(" ", spaced))
    places = [i for i, word in enumerate(words) if len(word) > 1 or word == "度"]
    place = next((i for i in places if unit_named(words[i]) in KILOWATT_HOURS), None)
    energy = None if place is None else unit_named(words[place])
    # A single letter is a unit only right before the energy, or on its own: "Zone C" has none.
    is_alone = len(words) == 1 or re.search(r"[(\[][a-z][)\]]", text) is not None
    near = words[max((place or 0) - 2, 0) : place or 0]
    near = near if near and near[-1] in _CURRENCIES else near[-1:]  # c€/kWh
    words = [
        w
        for w in words
        if len(w) > 1 or not w.isalpha() or not w.isascii() or is_alone or w in near
    ]
    if role == "carbon":
        size = next((_KILOGRAMS[word] for word in words if word in _KILOGRAMS), None)
        return RateUnit(size, "kg" if size else None, energy)
    named = [_CURRENCIES[word] for word in words if word in _CURRENCIES]
    code = re.search(r"\b(?!CO2)([A-Z]{3}) ?/ ?[kKM]Wh", text)
    currency = min(named, key=list(CURRENCIES).index) if named else code[1] if code else None
    if cents := [_CENTS[word] for word in words if word in _CENTS]:
        return RateUnit(0.01, currency or cents[0] or None, energy)
    return RateUnit(1.0 if currency else None, currency, energy)


def _power_unit(text: str) -> RateUnit:
    """A unit in brackets wins over a word. A single letter counts only there, or at the end."""
    text = re.sub(
        r"(?i)(kilo|mega)?[ _-]?watts?[ _-]?(hours?|stunden?)?(?![a-z])",
        _symbol,
        narrow(text[:300]),
    )
    text = re.sub(r"(?i)(?<![a-z])([km]?)[ _-]?w[ _·*]?(h?)(?![a-z])", r" \1w\2", text)
    for part in (*re.findall(r"[(\[]([^()\[\]]*)", text), text):
        words = _WORD.findall(re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", part).lower())
        for unit in (unit_named(w) for w in words if len(w) > 1 or w == words[-1] != "j"):
            if unit in KILOWATTS:
                return RateUnit(KILOWATTS[unit], "kW")
            if unit in KILOWATT_HOURS:
                return RateUnit(KILOWATT_HOURS[unit], "kWh")
    return RateUnit()


def _symbol(name: re.Match[str]) -> str:
    return f" {(name[1] or '')[:1]}w{'h' * bool(name[2])} "


def is_unclear(header: str, role: str) -> bool:
    """Whether a header has a unit that is only half known, such as EUR/GJ or mills/kWh."""
    if role == "power":  # Such as W/m2 or kW/kWp, which is for a roof of another size.
        return re.search(r"(?i)wh? ?(/|per) ?(m\^?2|k?wp?\b)", narrow(header[:300])) is not None
    for text in re.findall(r"[(\[]([^()\[\]/]+/[^()\[\]]+)[)\]]", header[:300]):
        unit = rate_unit(text, role)
        if unit != RateUnit() and (not unit.is_whole or re.search(r"/ ?\d", text)):
            return True
    return False


def merged(units: Iterable[RateUnit]) -> RateUnit:
    """Each part of a unit, from the first that has it."""
    parts = zip(*units, strict=True)
    return RateUnit(*(next((part for part in same if part is not None), None) for same in parts))
