"""Compares words and names as people do, whatever their case, accents and spacing."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import TypeVar

from pymoo_wwo.io.tables.numbers import plain_decimal

Meaning = TypeVar("Meaning")

_PLAIN_LETTERS = str.maketrans("\u0131\u0142", "il")  # Turkish and Polish ones that have no accent


def narrow(text: str) -> str:
    """Text with full-width digits, letters and signs as ordinary ones."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("\u2212", "-")


def words_of(text: str) -> list[str]:
    """The words of a text, in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text[:200].casefold().translate(_PLAIN_LETTERS))
    return re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters))


def squeeze(text: str) -> str:
    """A text as the vocabulary is searched for it.

    Examples
    --------
    >>> squeeze("Rüst-Zeit"), squeeze("RUESTZEIT")
    ('rustzeit', 'rustzeit')
    """
    return re.sub("(?<=[aou])e+", "", "".join(words_of(text)))


def spellings(entries: str) -> frozenset[str]:
    """The squeezed entries of a line of the vocabulary."""
    return frozenset(map(squeeze, entries.split()))


def meanings(vocabulary: Mapping[Meaning, str]) -> dict[str, Meaning]:
    """What each squeezed entry stands for."""
    return {word: key for key, entries in vocabulary.items() for word in spellings(entries)}


def name_key(name: str) -> str:
    """What all spellings of a name share, if they differ only in case or spacing.

    Examples
    --------
    >>> name_key("CNC 1") == name_key("cnc1"), name_key("M1 1") == name_key("M11")
    (True, False)
    """
    return plain_decimal(re.sub(r"(?<!\d) | (?!\d)", "", " ".join(narrow(name).casefold().split())))


def listed_keys(cells: Iterable[str]) -> set[str]:
    """The `name_key` of each cell, and of each name in it if it is a list."""
    names = (name for cell in set(cells) for name in (cell, *re.split("[|;,]", cell)))
    return set(map(name_key, names)) - {""}
