"""Numbers as spreadsheets write them, with a decimal point or a decimal comma."""

import re
import unicodedata

_PLAIN = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}(?P<gap>[ .,'\u00a0\u202f\u2019])[0-9]{3}(?:(?P=gap)[0-9]{3})*"
    r"(?:(?!(?P=gap))(?P<mark>[.,])[0-9]+)?"
)
_AMOUNT = re.compile(r"([^\d.,]{0,6})([\d.,](?:[\d.,' \u2019]*\d)?(?:[eE][+-]?\d+)?)(.*)")


def split_amount(text: str) -> tuple[str, str] | None:
    """A cell's signed number, and the currency or unit beside it. Accounts mark a loss their way.

    Examples
    --------
    >>> [split_amount(text) for text in ("€0.18", "18.73-", "($18.73)", "-3 p/kWh")]
    [('0.18', '€'), ('-18.73', ''), ('-18.73', '$'), ('-3', 'p/kWh')]
    """
    if _PLAIN.fullmatch(text):
        return text, ""
    text = unicodedata.normalize("NFKC", text.strip()).replace("\u2212", "-")
    if len(text) > 60 or (match := _AMOUNT.fullmatch(text)) is None:
        return None
    before, number, after = match.groups()
    if "(" in before and ")" in after:
        before, after = before.replace("(", "-", 1), after.replace(")", "", 1)
    elif after.lstrip().startswith("-"):
        before, after = f"-{before}", after.lstrip()[1:]
    unsigned = re.sub("[-+\u2013▲]", "", before, count=1)
    is_negative = unsigned != before and "+" not in before
    if not re.fullmatch(r" ?([A-Z]{0,2}[€£$¥₺]|[A-Z]{3})? ?", unsigned):
        return None
    return "-" * is_negative + number, f"{unsigned} {after}".strip()


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number proves its table to use, if it proves any.

    Examples
    --------
    >>> [decimal_mark(text) for text in ("1,5", "1.234,5", "0.125", "1.234", "12")]
    [',', ',', '.', None, None]
    """
    if grouped := _GROUPED.fullmatch(text):
        return grouped["mark"]
    if _PLAIN.fullmatch(text):
        return next((mark for mark in ".," if mark in text), None)
    return None


def is_ambiguous(text: str) -> bool:
    """Whether a number, such as 1.234, changes its value with the decimal mark."""
    return bool(_GROUPED.fullmatch(text) and _PLAIN.fullmatch(text))


def parse_number(text: str, mark: str) -> float | None:
    """The value of a number that is written with this decimal mark, or else None."""
    grouped = _GROUPED.fullmatch(text)
    if grouped and grouped["gap"] != mark:
        text = text.replace(grouped["gap"], "")
    if not _PLAIN.fullmatch(text) or (mark not in text and ("." in text or "," in text)):
        return None
    return float(text.replace(mark, "."))


def plain_decimal(name: str) -> str:
    """A name that is a decimal number, spelt one way; any other name as it is.

    Examples
    --------
    >>> [plain_decimal(name) for name in ("2.0", "1,5", "OP10")]
    ['2', '1.5', 'OP10']
    """
    if re.fullmatch(r"[0-9]+[.,][0-9]+", name):
        return re.sub(r"\.0+$", "", name.replace(",", "."))
    return name
