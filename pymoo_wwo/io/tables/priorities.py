"""Priorities in words, as weights for the tardiness."""

from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import meanings, squeeze, words_of
from pymoo_wwo.io.tables.vocabulary.cells import PRIORITIES

_WEIGHTS = meanings(PRIORITIES)


def priority_weights(records: Records, column: int) -> dict[str, float]:
    """The weight of each word in a column; nothing, unless all are known. ``1 - High`` is High."""
    found = {}
    for text in set(records.texts(column)) - {""}:
        words = (word for word in words_of(text) if not word.isdecimal() and word != "priority")
        if (weight := _WEIGHTS.get(squeeze("".join(words)))) is None:
            return {}
        found[text] = weight
    return found


def read_weights(records: Records) -> list[float | None]:
    """Each row's weight, from a number or from a word."""
    weights = priority_weights(records, records.columns["weight"]) if records.has("weight") else {}
    if not weights:
        return records.numbers("weight")
    pairs = sorted(weights.items(), key=lambda pair: (-pair[1], pair[0]))
    records.warn_once(
        f"the priorities under {records.title('weight')} became weights for being late: "
        f"{', '.join(f'{text} = {weight:g}' for text, weight in pairs[:10])}. "
        "For other weights, give numbers in a column called weight"
    )
    return list(map(weights.get, records.texts(records.columns["weight"])))
