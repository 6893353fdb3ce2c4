"""Which column has the values, in which unit, and its numbers."""

import math
import re
from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

from pymoo_wwo.io.series.headers import names_table, value_role, words_in
from pymoo_wwo.io.series.power_columns import power_columns
from pymoo_wwo.io.series.rates import RateUnit, is_unclear, merged, rate_unit
from pymoo_wwo.io.series.records import SeriesRecords
from pymoo_wwo.io.tables.choices import SERIES, split_remark
from pymoo_wwo.io.tables.measures import unit_named
from pymoo_wwo.io.tables.numbers import parse_number, split_amount
from pymoo_wwo.io.tables.sheet import Cell
from pymoo_wwo.io.tables.spelling import spellings
from pymoo_wwo.io.tables.vocabulary.series import PREFERRED, UNIT_HEADERS
from pymoo_wwo.shop.units import KILOWATT_HOURS, KILOWATTS

_PREFERRED, _UNIT_HEADERS = spellings(PREFERRED), spellings(UNIT_HEADERS)
_EXAMPLES = {"price": "EUR/MWh", "carbon": "g/kWh", "power": "kW or kWh"}


class ValueColumn(NamedTuple):
    """The sum of some columns, mostly one, in `unit`, with NaN for none.

    Attributes
    ----------
    passed_over
        The columns that they won over.
    remark
        What the user added to their name.
    """

    columns: list[int]
    numbers: list[float]
    unit: RateUnit
    passed_over: list[int]
    remark: str

    @property
    def column(self) -> int:
        """The first of the columns."""
        return self.columns[0]


def read_values(
    records: SeriesRecords, role: str, choice: str | None, times: Collection[int]
) -> ValueColumn:
    """The values in the column that the user chose, or else in the one that must be meant."""
    columns, remark = _chosen(records, role, choice or "")
    others: list[int] = []
    quantity, publisher = SERIES[records.kind], records.publisher
    if not columns:
        free = (i for i in range(len(records.labels)) if i not in times)
        numeric = [i for i in free if _is_numeric(records, i, quantity)]
        gives = publisher.gives
        if publisher.name and gives != (role if quantity == "power" else "price"):
            cause = f"this is a file of {publisher.name}, which gives {gives}, not {role}"
            raise records.origin.error(None, f"{cause}; else give --column {role}=HEADER")
        if publisher.name and quantity == "power" and not (columns := _usual(records, numeric)):
            cause = f"this file of {publisher.name} lacks its usual column of {role}"
            remedy = f"name one of {records.named(numeric)} with --column {role}=HEADER"
            raise records.origin.error(None, f"{cause}: {remedy}")
        columns = columns or [i for i in numeric if records.labels[i] == records.value_header != ""]
        if not columns:
            best, *others = _likeliest(records, role, numeric)
            columns = [best]
    (numbers, unit), *further = (_column(records, role, i, remark) for i in columns)
    for more, own in further:
        ratio = _ratio(own, unit, records, 0)
        numbers = [number + ratio * added for number, added in zip(numbers, more, strict=True)]
    return ValueColumn(columns, numbers, unit, others, remark)


def _chosen(records: SeriesRecords, role: str, choice: str) -> tuple[list[int], str]:
    """The columns that a choice names, and its unit. Powers may add up, as in ``East+West``."""
    column, remark = records.choose(choice)
    is_sum = "+" in choice and (column is None or "+" not in records.labels[column])
    if column is not None and not is_sum:
        return [column], remark
    if not (headers := split_remark(choice)[0]):
        return [], remark
    found = [records.find(header.strip()) for header in headers.split("+")]
    if None in found or len(set(found)) < len(found) or SERIES[records.kind] != "power":
        cause = f"{choice!r} does not name one column for the {role}, of {records.named()}"
        raise records.origin.error(None, cause)
    return [column for column in found if column is not None], remark


def _usual(records: SeriesRecords, columns: list[int]) -> list[int]:
    """Those that have the publisher's values."""
    labels, pattern = records.labels, re.compile(records.publisher.value, re.IGNORECASE)
    return [i for i in columns if labels[i] and pattern.fullmatch(labels[i])]


def _column(
    records: SeriesRecords, role: str, column: int, remark: str
) -> tuple[list[float], RateUnit]:
    quantity, header = SERIES[records.kind], records.labels[column]
    stated, example = rate_unit(remark, quantity), _EXAMPLES[quantity]
    if remark and (stated == RateUnit() or is_unclear(f"[{remark}]", quantity)):
        raise records.origin.error(None, f"{remark!r} is not a unit like {example}")
    if not remark and is_unclear(header, quantity):
        raise records.error(None, f"the unit in {header!r} is unknown: use one like {example}")
    texts = [header, records.titles, records.publisher.unit]
    if quantity == "power":  # A title names the size of the plant, in a unit of its own.
        texts = [header, records.publisher.unit] if _usual(records, [column]) else [header]
    records.columns[role] = column
    return _numbers(records, role, stated, [rate_unit(text, quantity) for text in texts])


def _likeliest(records: SeriesRecords, role: str, numeric: list[int]) -> list[int]:
    """The column to take, and then its rivals."""
    labels, quantity = records.labels, SERIES[records.kind]
    roles = {i: value_role(labels[i]) for i in numeric}
    named = [i for i in numeric if roles[i] == quantity]
    unnamed = [i for i in numeric if roles[i] is None and labels[i] and not _is_load(labels[i])]
    own = [i for i in named + unnamed if names_table(labels[i], role)]
    found = own or (_usual(records, numeric) if quantity == "price" else []) or named or unnamed
    if quantity == "power":
        found = power_columns(labels, role, numeric)
    if not found:
        raise records.origin.error(
            None,
            f"no column has the {role}: name one of {records.named()} with --column {role}=HEADER",
        )
    preferred = [i for i in found if not _PREFERRED.isdisjoint(words_in(labels[i]))]
    preferred = preferred if role in ("price", "carbon") else []
    best, cause = (preferred or found)[0], f"several columns could be the {role}"
    if role == "carbon" and len(found) == 2:  # What is still to come has only a forecast.
        best = min(best, *found, key=lambda i: records.texts(i)[-1] == "")
    is_open = len(found) > 1 and len(preferred) != 1
    may_be_flat = bool(own) or quantity == "power" or len(records.body) <= 2
    if not (is_open or may_be_flat) and len(set(records.texts(best))) == 1:
        # A fee or a day's average, say, beside prices whose header is not known.
        varied = [i for i in named + unnamed if len(set(records.texts(i))) > 1]
        is_open, found = bool(varied), [best, *varied]
        cause = f"{labels[best]!r} is the same in every row, but other numbers are not"
    if is_open:
        remedy = f"choose with --column {role}=HEADER from {records.named(found)}"
        remedy += f"; {role}=A+B adds two up" * (quantity == "power")
        raise records.origin.error(None, f"{cause}: {remedy}")
    return [best, *(i for i in found if i != best)]


def _is_numeric(records: SeriesRecords, column: int, role: str) -> bool:
    return any(_split(text, role) for text in islice(filter(None, records.texts(column)), 20))


def _is_load(header: str) -> bool:
    """Whether this is an amount of energy or power, such as a meter's reading."""
    return any(
        unit_named(word) in KILOWATT_HOURS | KILOWATTS for word in words_in(header) if word[1:]
    )


def _split(text: str, role: str) -> tuple[str, RateUnit] | None:
    """The number in a cell such as ``€0.18`` or ``14.5 p/kWh``, and the unit there."""
    if (parts := split_amount(text)) is None:
        return None
    unit = rate_unit(parts[1], role)
    return None if parts[1] and unit == RateUnit() else (parts[0], unit)


def _numbers(
    records: SeriesRecords, role: str, stated: RateUnit, around: list[RateUnit]
) -> tuple[list[float], RateUnit]:
    """The numbers, all in the unit of the first."""
    quantity = SERIES[records.kind]

    def convert(cell: Cell, line: int) -> tuple[float, RateUnit]:
        number, own = cell if isinstance(cell, float) else None, RateUnit()
        if isinstance(cell, str) and (parts := _split(cell, quantity)):
            number, own = parse_number(parts[0], records.mark_for(parts[0], line)), parts[1]
        if number is None or not math.isfinite(number):
            raise records.origin.error(line, f"the {role} {str(cell)[:40]!r} is not a number")
        if own.name and around[0].name not in (None, own.name):
            raise records.origin.error(line, f"{cell!r} is not in the header's {around[0].name}")
        return number, own

    labels = [records.texts(i) for i, h in enumerate(records.labels) if is_unit_header(h)]
    units: dict[tuple[object, ...], RateUnit] = {}
    numbers, first = [], None
    for row, (amount, *label) in enumerate(zip(records.read(role, convert), *labels, strict=True)):
        if amount is None:
            numbers.append(math.nan)
            continue
        number, own = amount
        if (key := (own, *label)) not in units:
            in_row = [rate_unit(text, quantity) for text in label]
            units[key] = merged([stated, own, around[0], *in_row, *around[1:]])
        unit, first = units[key], first or units[key]
        numbers.append(number if unit == first else number * _ratio(unit, first, records, row))
    if first is None:
        raise records.error(None, f"the column {records.title(role)} has no numbers")
    return numbers, first


def is_unit_header(header: str) -> bool:
    return not _UNIT_HEADERS.isdisjoint(words_in(header)[-1:])


def _ratio(unit: RateUnit, first: RateUnit, records: SeriesRecords, row: int) -> float:
    if unit.name != first.name or (unit.energy is None) != (first.energy is None):
        raise records.error(row, "the unit here is not that of the first row: use one throughout")
    per = KILOWATT_HOURS[first.energy or "kWh"] / KILOWATT_HOURS[unit.energy or "kWh"]
    return (unit.size or 1) / (first.size or 1) * per
