"""Which columns may hold generation, load or a cap, going by their headers."""

from collections.abc import Sequence

from pymoo_wwo.io.series.headers import has_word, names_table, value_role
from pymoo_wwo.io.series.rates import is_unclear, rate_unit
from pymoo_wwo.io.tables.vocabulary.series import POWER_WORDS

_RIVALS = "solar", "base-load", "power-cap", "feed-in"


def power_columns(labels: Sequence[str], role: str, numeric: Sequence[int]) -> list[int]:
    """The columns with the best claim to a role. One that names another role has none."""
    claims = {column: _claim(labels[column], role) for column in numeric}
    best = max([1, *claims.values()])
    return [column for column in numeric if claims[column] == best]


def says_power(header: str) -> bool:
    """Whether a header without a unit still tells that its numbers are not energy per slot."""
    return has_word(header, POWER_WORDS["power"]) or names_table(header, "power-cap")


def _claim(header: str, role: str) -> int:
    is_other = value_role(header) or has_word(header, POWER_WORDS["other"])
    if not header or is_other or is_unclear(header, "power"):
        return 0
    named = {name for name in _RIVALS if names_table(header, name)}
    if named and role not in named:
        return 0
    is_power = rate_unit(header, "power").size is not None or says_power(header)
    return 1 + is_power + 2 * (named == {role})
