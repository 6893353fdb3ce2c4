"""The text behind an algorithm's fingerprint, with all the user's code and data that it uses."""

import copyreg
import dis
import random
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import PurePath
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from pymoo_wwo.io.instance_json import to_document
from pymoo_wwo.shop.instance import Instance, without_progress
from pymoo_wwo.shop.job import detail_labels
from pymoo_wwo.study.shallow_fingerprint import PLAIN, ShallowFingerprinter, is_library

# Their objects' private attributes hold caches and shared generators, not settings.
_READ_BY_ATTRIBUTE = {"pymoo", "pymoo_wwo", "scipy"}

# A module's generator has another state at each start, and after each use.
_GENERATORS = (np.random.Generator, np.random.RandomState, random.Random)


class DeepFingerprinter(ShallowFingerprinter):
    """Also reads properties, values without attributes, and whatever the code refers to."""

    def __init__(self) -> None:
        self._seen: dict[int, tuple[int, Any]] = {}  # Holding a value keeps its id its own.

    def contents(self, value: Any) -> list[Any]:
        if again := self._again(value):
            return again
        if isinstance(value, property):
            return [value.fget, value.fset, value.fdel]
        if isinstance(value, cached_property):
            return [value.func]
        if isinstance(value, Instance):
            return [to_document(without_details(value))]
        if "__wrapped__" in getattr(value, "__dict__", ()):  # by numba or a cache
            return [value.__wrapped__]
        if (
            hasattr(value, "__dict__")
            and type(value).__module__.split(".")[0] in _READ_BY_ATTRIBUTE
        ):
            return super().contents(value)
        recipe = _recipe(value)
        return super().contents(value) if recipe is None else [type(value), recipe]

    def definition(self, value: type | FunctionType) -> list[Any]:
        return self._again(value) or super().definition(value)

    def constants(self, function: FunctionType) -> dict[str, Any]:
        steps = list(_instructions(function.__code__))
        scope, attributes = function.__globals__, {s.argval for s in steps if "ATTR" in s.opname}
        attributes |= {step.argval for step in steps if step.opname == "LOAD_METHOD"}
        names = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
        used = {name: scope[name] for name in names & scope.keys()}
        if not _is_own(function.__module__):  # Following it would read a whole package.
            return {k: v for k, v in used.items() if isinstance(v, (*PLAIN, tuple))}
        return {name: _referred(value, attributes) for name, value in used.items()}

    def state(self, value: Any) -> dict[str, Any]:
        """Without what is None, so that a release can add an option and keep its studies."""
        return {name: part for name, part in super().state(value).items() if part is not None}

    def _again(self, value: Any) -> list[int]:
        """The number of a value that was read before. Reading it on every path might never end."""
        if id(value) in self._seen:
            return [self._seen[id(value)][0]]
        self._seen[id(value)] = len(self._seen), value
        return []


def without_details(instance: Instance) -> Instance:
    """A shop without the texts that are only there for people to read.

    A status that only says that a step is waiting is such a text, in a shop without a kept plan.
    """
    if "progress" not in instance.features:
        instance = without_progress(instance)
    if not detail_labels(instance.jobs):
        return instance
    return instance.replace(
        jobs=[
            replace(job, steps=[replace(step, details=()) for step in job.steps], details=())
            for job in instance.jobs
        ]
    )


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Those of a function, and of the comprehensions and functions inside it."""
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _referred(value: Any, attributes: set[str]) -> Any:
    """As much of a global as counts. Of the user's own module, that is what is read from it."""
    if isinstance(value, ModuleType) and _is_own(value.__name__):
        names = attributes & vars(value).keys()
        return {name: _referred(vars(value)[name], attributes - {name}) for name in names}
    if isinstance(value, type | FunctionType):
        return value if _is_own(value.__module__) else value.__qualname__
    home = type(value).__module__
    if not (is_library(home) or _is_own(home)):  # A table is data; a figure or a client is not.
        return np.asarray(value) if hasattr(value, "__array__") else type(value).__qualname__
    return type(value) if isinstance(value, _GENERATORS) else value


def _is_own(module: str | None) -> bool:
    """Whether a module is a script, a notebook or a source file, rather than installed."""
    folders = PurePath(getattr(sys.modules.get(module or ""), "__file__", None) or "").parts
    return not is_library(module) and not {"site-packages", "dist-packages"} & set(folders)


def _recipe(value: Any) -> Any:
    """What pickle would build a value from: all there is to a `Path`, a `Fraction` or slots."""
    try:
        reduce = copyreg.dispatch_table.get(type(value))
        recipe = reduce(value) if reduce else value.__reduce_ex__(4)
    except Exception:  # Locks, open files and users' classes each refuse in their own way.
        return None
    if isinstance(recipe, str):
        return recipe
    return [list(part) if isinstance(part, Iterator) else part for part in recipe[1:]]
