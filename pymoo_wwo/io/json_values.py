"""Parses JSON within limits, and takes values of the expected kind from it."""

import json
import re
from collections import Counter
from typing import Any

from pymoo_wwo.io.errors import MAX_NESTING, Origin, Place
from pymoo_wwo.support.options import amount, whole_number


def is_json(text: str) -> bool:
    """Whether a text starts as JSON does, and not as a header in brackets."""
    return re.match(r'\s*(\{|\[\s*[\[{"\]\d])', text) is not None


def parse_json(text: str, origin: Origin) -> Any:
    """The document. A key that appears twice is an error, since one value would be lost."""
    too_deep = origin.error(None, f"the JSON is nested deeper than the limit of {MAX_NESTING}")
    try:
        document = json.loads(text, object_pairs_hook=_unique_keys)
    except RecursionError:
        raise too_deep from None
    except json.JSONDecodeError as error:
        raise origin.error(error.lineno, f"this is not valid JSON: {error.msg}") from None
    except ValueError as error:
        raise origin.error(None, str(error)) from None
    layer = [document] if isinstance(document, list | dict) else []
    for _ in range(MAX_NESTING):
        layer = [
            child
            for parent in layer
            for child in (parent.values() if type(parent) is dict else parent)
            if type(child) in (list, dict)
        ]
    if layer:
        raise too_deep
    return document


def check_format(document: Any, name: str, newest: int, origin: Origin) -> None:
    """Refuse a document of another format, or of a version that this release does not know."""
    if not isinstance(document, dict) or document.get("format") != name:
        raise origin.error(None, f"this is not a {name} file")
    version = document.get("version")
    if type(version) is not int or not 1 <= version <= newest:
        raise origin.error(
            None,
            f"the format version is {version!r}, but this release of pymoo-wwo reads up to "
            f"version {newest}; a newer release may open it",
        )


class Values:
    """Takes values from a parsed document, and names the place of any that is wrong."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin

    def field(self, record: Any, key: str, place: Place) -> Any:
        """The value under a key."""
        if not isinstance(record, dict) or key not in record:
            raise self.origin.error(place, f'"{key}" is missing')
        return record[key]

    def items(self, value: Any, place: Place) -> list[Any]:
        """A list that is not empty."""
        if not isinstance(value, list) or not value:
            raise self.origin.error(place, f"expected a list with entries, not {value!r:.40}")
        return value

    def amount(self, value: Any, what: str, place: Place) -> float:
        """A finite number that is not negative."""
        try:
            return amount(what, value)
        except ValueError as error:
            raise self.origin.error(place, str(error)) from None

    def index(self, value: Any, what: str, place: Place) -> int:
        """A whole number that is not negative."""
        try:
            is_whole = isinstance(value, float) and value.is_integer()
            return whole_number(what, int(value) if is_whole else value, 0)
        except ValueError as error:
            raise self.origin.error(place, str(error)) from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key {key!r} appears twice in one JSON object")
    return record
