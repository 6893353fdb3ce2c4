"""What a header says of its column."""

import re
from functools import lru_cache

from pymoo_wwo.io.series.publishers import publisher_of
from pymoo_wwo.io.series.rates import rate_unit
from pymoo_wwo.io.tables.dates import is_date
from pymoo_wwo.io.tables.measures import unit_named
from pymoo_wwo.io.tables.spelling import meanings, spellings, squeeze, words_of
from pymoo_wwo.io.tables.vocabulary import series as vocabulary
from pymoo_wwo.shop.units import SECONDS

BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
TIMED = 100  # A row whose `header_score` is lower names no time.

_TIMES = meanings(vocabulary.TIME_HEADERS)
_VALUES = {role: spellings(words) for role, words in vocabulary.VALUE_HEADERS.items()}
_FILLERS = spellings(vocabulary.FILLERS)
_ZONES = spellings(" ".join([*vocabulary.ZONES.values(), *vocabulary.STANDARD_TIMES]))
_WORD_GAP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\d)(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")


def header_score(cells: list[str], chosen: frozenset[str]) -> int:
    """How much a row looks like the header of a series. `chosen` are the user's, squeezed."""
    texts = [cell for cell in cells[:200] if cell]
    if not texts or is_date(texts[0]) or texts[0][0].isdigit():
        return 0
    publisher, has_value = publisher_of(" ".join(texts)), any(map(value_role, texts))
    times = sum(bool(time_role(text)) or squeeze(text) in chosen for text in texts) * (
        len(cells) > 1
    )
    times = (
        times
        or len(publisher.starts + publisher.ends) * (len(cells) > 1)
        or (has_value and not cells[0])
    )  # The index of pandas.
    width = min(len(texts), TIMED - 1)
    return TIMED * (min(times, 3) + has_value) + width if times else width * (width > 1)


@lru_cache(maxsize=4096)
def words_in(header: str) -> list[str]:
    """The squeezed words of a header, also of one like ``deliveryStart`` or ``GMTIntervalEnd``."""
    return [squeeze(word) for word in words_of(_WORD_GAP.sub(" ", header[:200]))]


def is_time_word(word: str) -> bool:
    """Whether a squeezed word may be in the header of a time."""
    return word in _TIMES or word in _FILLERS or word in _ZONES or unit_named(word) in SECONDS


def is_date_format(header: str) -> bool:
    """Whether a header only spells out how its dates are written, as in ``dd.MM.yyyy HH:mm``."""
    return (
        re.fullmatch(r"(?i)([dmyjt]{1,4}[./-]){2}[dmyjt]{2,4}[\shms:t]{0,12}", header) is not None
    )


def time_role(header: str) -> str | None:
    """Which of `TIME_HEADERS` a header is. One that has both ends, like From-To, is a "time".

    Examples
    --------
    >>> [time_role(text) for text in ("valid_to", "MTU (CET/CEST)", "Day-ahead Price")]
    ['end', 'time', None]
    >>> time_role("Data do"), time_role("Hora do dia"), time_role("Time (interval ending)")
    ('end', 'hour', 'end')
    """
    if is_date_format(header):
        return "time"
    words = words_in(BRACKETS.sub(" ", header[:200]))
    if not all(map(is_time_word, words)):
        return None
    roles = {_TIMES[w] for w in words if w in _TIMES and (w not in _FILLERS or w == words[-1])}
    if {"start", "end"} <= roles:
        return "time"
    if roles <= {"time"} and value_role(header):  # "Day price"
        return None
    for remark in BRACKETS.findall(header[:200]) if roles and roles <= {"time", "hour"} else ():
        roles |= {time_role(remark) or ""} & {"start", "end"}
    return next((role for role in vocabulary.TIME_HEADERS if role in roles), None)


def value_role(header: str) -> str | None:
    """``"price"`` or ``"carbon"``, if the header's unit or words say so."""
    words = words_in(header)
    by_unit = [role for role in _VALUES if rate_unit(header, role).is_whole]
    by_word = [role for role in reversed(_VALUES) if not _VALUES[role].isdisjoint(words)]
    # Chinese and Japanese have no spaces between their words.
    run_on = "".join(word for word in words if not word.isascii())
    inside = [r for r in reversed(_VALUES) if any(w in run_on for w in _VALUES[r] if w > "\u3000")]
    return next(iter(by_unit + by_word + inside), None)


def time_unit(header: str) -> str | None:
    """The unit of a time column's numbers, as in ``start (min)`` or ``from hour``."""
    words = BRACKETS.findall(header) + words_in(header)
    units = [unit_named(word) or ("h" if _TIMES.get(word) == "hour" else None) for word in words]
    is_bracketed = bool(BRACKETS.search(header))
    # In "start day" or "time of day", the word is no unit.
    return next((u for u in units if u in SECONDS and (is_bracketed or u not in ("d", "wk"))), None)


def has_word(text: str, beginnings: str) -> bool:
    """Whether a word of a text, or several run together, begins so. A final dot ends a word.

    Examples
    --------
    >>> [has_word(text, "feedin pv.") for text in ("Feed-in tariff", "PV roof", "PVC")]
    [True, True, False]
    """
    words, starts = words_in(text), _beginnings(beginnings)
    return any(
        f"{word}.".startswith(starts) or f"{''.join(words[i:])}.".startswith(starts)
        for i, word in enumerate(words)
    )


@lru_cache(maxsize=64)
def _beginnings(entries: str) -> tuple[str, ...]:
    return tuple(squeeze(entry) + "." * entry.endswith(".") for entry in entries.split())


def site_table_named(title: str) -> str | None:
    """Which of a site's tables a title speaks of."""
    return next((k for k, words in vocabulary.SITE_WORDS.items() if has_word(title, words)), None)


def names_table(header: str, kind: str) -> bool:
    """Whether a header says that its column is for one of a site's tables."""
    words = vocabulary.SITE_WORDS.get(kind, ""), vocabulary.SITE_HEADERS.get(kind, "")
    return has_word(header, " ".join(words))
