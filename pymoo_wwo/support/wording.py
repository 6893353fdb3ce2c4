"""How numbers and lists are shown to people."""

from collections.abc import Sequence


def figure(value: float) -> str:
    """A number to about six digits, with no exponent at everyday sizes.

    Examples
    --------
    >>> figure(617.5), figure(53128.798717), figure(60_000_000.4)
    ('617.5', '53,128.8', '60,000,000')
    """
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value + 0.0:,.6g}"


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 job" or "2 jobs"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def first_few(names: Sequence[str]) -> str:
    """Up to ten names in quotes, and dots for any further ones."""
    return ", ".join(map(repr, names[:10])) + ", ..." * (len(names) > 10)


def few_and_count(names: Sequence[str]) -> str:
    """Up to ten names, and how many more there are."""
    return ", ".join(names[:10]) + f" and {len(names) - 10:,} more" * (len(names) > 10)
