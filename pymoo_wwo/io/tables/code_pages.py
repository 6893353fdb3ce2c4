"""Recognises the code page in which a spreadsheet saved CSV, by the headers that it spells."""

import re
from functools import cache

from pymoo_wwo.io.content import decode
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.tables.columns import KINDS, known_spellings
from pymoo_wwo.io.tables.spelling import spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.series import TIME_HEADERS, VALUE_HEADERS

_START = 20_000  # bytes
#: How many known words prove each. In the last two, only those that Windows-1252 garbles count.
_PAGES = {"gb18030": 2, "big5": 2, "cp932": 2, "cp1250": 1, "cp1254": 1}


def decode_table(data: bytes, origin: Origin, encoding: str | None) -> str:
    """As `decode`. Bytes that spell known headers in a code page are proof of it."""
    if encoding is None and "\ufffd" in data[:_START].decode("utf-8", "replace")[:-1]:
        western = _known_words(data, "cp1252")
        counts = {page: len(_known_words(data, page) - western) for page in _PAGES}
        proven = [page for page, least in _PAGES.items() if counts[page] >= least]
        encoding = max(proven, key=counts.__getitem__, default=None)
    return decode(data, origin, encoding)


def _known_words(data: bytes, page: str) -> set[str]:
    text, known = data[:_START].decode(page, "replace"), _known()
    if _PAGES.get(page) == 2:  # These scripts have no spaces, so a header may run on.
        runs = map(squeeze, set(re.findall("[\u3040-\u30ff\u4e00-\u9fff]{2,}", text)))
        return {w for w in runs if any(w[:n] in known for n in range(2, min(len(w), 9) + 1))}
    words = {word for word in re.findall(r"[^\W\d_]{3,}|zł", text) if not word.isascii()}
    return {word for word in map(squeeze, words) if word in known}


@cache
def _known() -> set[str]:
    of_series = spellings(" ".join([*TIME_HEADERS.values(), *VALUE_HEADERS.values(), "zł"]))
    return set(of_series).union(*map(known_spellings, KINDS))
