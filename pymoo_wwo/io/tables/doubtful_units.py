"""Units of time that cannot be converted, or that cannot be what a table means."""

import re

from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.io.tables.spelling import narrow, spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.cells import LOOSE_UNITS
from pymoo_wwo.io.tables.vocabulary.headers import QUALIFIERS

_LOOSE_UNITS, _QUALIFIERS = spellings(LOOSE_UNITS), spellings(QUALIFIERS)
_FALSE_HOURS = re.compile(r"(?i)\bhh?[.,]mm\b|\b1/100 ?(h|std|min)")


def check_header_unit(records: Records, role: str) -> None:
    """Refuse a unit that only looks like a known one, and warn of one without a fixed length."""
    header = records.header(role)
    if _FALSE_HOURS.search(header.text):
        raise records.error(
            None, f"the unit of {header.text!r} is not read: write decimal hours, minutes or hh:mm"
        )
    if _is_loose(header.text):
        taken = "days of 24 hours" if header.unit == "d" else "times in the shop's unit"
        records.warn_once(
            f"nothing says how long the unit of {header.text!r} is, so its numbers were taken as "
            f"{taken}; if they are not, convert them to hours"
        )


def warn_of_unknown_unit(records: Records, role: str, unit: str) -> None:
    """Of a column whose bare numbers are taken in the shop's unit, though it may name another."""
    header = records.header(role)
    remark = re.search(r"[(\[](.+)[)\]]", narrow(header.text))
    if remark and not (
        header.pieces or _is_loose(header.text) or squeeze(remark[1]) in _QUALIFIERS
    ):
        records.warn_once(
            f"{remark[1]!r} is not a known unit, so {header.text!r} was taken to be in {unit}; "
            f'to name another, give one as in --column "{role}={header.text} [min]"'
        )


def hours_in_disguise(length: float, unit: str | None) -> str | None:
    """Why a bare period is refused, if it is that of a day or a week in hours, and cannot be."""
    if unit not in ("s", "min") or length not in (24, 168):
        return None
    return (
        f"bare numbers count in {unit}, like the durations, but a span of {length:g} looks like "
        f'hours: put the unit in the header, as in "start (h)" or "start ({unit})"'
    )


def _is_loose(header: str) -> bool:
    return any(word in squeeze(header) for word in _LOOSE_UNITS)
