"""Turns the arguments of `Instance` and its parts into checked tuples, naming whatever is wrong."""

import inspect
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from functools import cache
from typing import Any, TypeVar

from pymoo_wwo.support.options import amount, whole_number

Route = tuple[tuple[int, float], ...]
LevelTable = tuple[tuple[float, float], ...]

_Kind = TypeVar("_Kind", bound=type)


class ShopError(ValueError):
    """Parts of a shop that contradict each other. A reader turns `parts` into its file's rows."""

    def __init__(self, message: str, *parts: object) -> None:
        super().__init__(message)
        self.parts = parts


def settle(part: object, **fields: object) -> None:
    """Replace a frozen part's fields by their checked values."""
    for name, value in fields.items():
        object.__setattr__(part, name, value)


def unchecked(kind: Any, **values: object) -> Any:
    """A part from values that are checked already, with its defaults for the other fields."""
    part = object.__new__(kind)
    for name, value in (_defaults(kind) | values).items():
        object.__setattr__(part, name, value)
    return part


def extended(kind: _Kind) -> _Kind:
    """Lets a part that has gained fields be read from a pickle without them."""

    def restore(part: object, values: list[object]) -> None:
        stated = dict(zip(kind.__slots__, values, strict=False))  # type: ignore[attr-defined]
        settle(part, **_defaults(kind) | stated)

    kind.__setstate__ = restore  # type: ignore[attr-defined]
    return kind


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    parameters = inspect.signature(kind).parameters.values()
    return {p.name: p.default for p in parameters if p.default is not p.empty}


def optional(name: str, value: Any, kind: type) -> Any:
    """A part of a kind, or None."""
    if value is not None and not isinstance(value, kind):
        raise ValueError(f"{name} must be a {kind.__name__}, not {value!r:.60}")
    return value


def parts(name: str, values: Any, kind: type, *, empty: bool = False) -> tuple[Any, ...]:
    """One part of a kind or a list of them, as a tuple."""
    if isinstance(values, kind):
        return (values,)
    if empty and isinstance(values, list | tuple) and not values:
        return ()
    found = entries(name, values)
    for value in found:
        if not isinstance(value, kind):
            raise ValueError(f"{name} must hold {kind.__name__} objects, not {value!r:.60}")
    return found


def entries(name: str, values: Any, count: int | None = None) -> tuple[Any, ...]:
    """An ordered collection: of `count` entries, or else of at least one."""
    if type(values) not in (list, tuple) and (
        isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable)
    ):
        raise ValueError(f"{name} must be a list, not {values!r:.60}")
    found = tuple(values)
    if count is None and not found:
        raise ValueError(f"{name} is empty")
    if count is not None and len(found) != count:
        raise ValueError(f"{name} has {len(found)} entries, but needs {count}")
    return found


def amounts(
    name: str, values: Any, count: int | None = None, *, positive: bool = False
) -> tuple[float, ...]:
    """A list of finite numbers that are not negative."""
    return tuple(
        amount(f"{name}[{i}]", value, positive=positive)
        for i, value in enumerate(entries(name, values, count))
    )


def names(name: str, values: Any) -> tuple[str, ...]:
    """None, one name or a list of them, as a tuple without repeats."""
    if values is None or (isinstance(values, list | tuple) and not values):
        return ()
    found = (values,) if isinstance(values, str | int) else entries(name, values)
    return tuple(dict.fromkeys(map(str, found)))


def labels(name: str, values: Any, count: int) -> tuple[str, ...]:
    """A list of distinct names."""
    found = tuple(str(value) for value in entries(name, values, count))
    if len(set(found)) < count:
        raise ValueError(f"{name} holds {Counter(found).most_common(1)[0][0]!r} more than once")
    return found


def label_rows(name: str, rows: Any, counts: list[int]) -> tuple[tuple[str, ...], ...]:
    """Lists of distinct names, `counts[i]` in the i-th."""
    rows = entries(name, rows, len(counts))
    return tuple(labels(f"{name}[{i}]", row, counts[i]) for i, row in enumerate(rows))


def routes(values: Any) -> tuple[Route, ...]:
    """For each job, its (machine, base time) pairs."""
    return tuple(
        tuple(_visit(job, i, visit) for i, visit in enumerate(entries(f"routes[{job}]", route)))
        for job, route in enumerate(entries("routes", values))
    )


def level_tables(values: Any, lengths: list[int]) -> tuple[tuple[LevelTable, ...], ...]:
    """For each job and operation, its (duration, energy) pairs."""
    return tuple(
        tuple(
            level_table(f"measured[{job}][{i}]", table)
            for i, table in enumerate(entries(f"measured[{job}]", tables, lengths[job]))
        )
        for job, tables in enumerate(entries("measured", values, len(lengths)))
    )


def _visit(job: int, index: int, visit: Any) -> tuple[int, float]:
    try:
        machine, time = entries("the (machine, base time) pair", visit, 2)
        if isinstance(machine, float) and machine.is_integer():
            machine = int(machine)  # Routes held in one float array.
        return whole_number("the machine", machine, 0), amount("the base time", time)
    except ValueError as error:
        raise ValueError(f"routes: job {job}, operation {index}: {error}") from None


def level_table(name: str, table: Any) -> LevelTable:
    """A (duration, energy) pair for each level."""
    pairs = (amounts(f"{name}[{i}]", pair, 2) for i, pair in enumerate(entries(name, table)))
    return tuple((duration, energy) for duration, energy in pairs)
