"""The text behind a fingerprint of version 1. Unlike a pickle, it is the same in every process.

Folders of version 1 hold digests of this very text, so its rules must not change.
"""

import sys
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from pymoo_wwo.shop.instance import Instance

PLAIN = (type(None), bool, int, float, str, bytes)

# Their code is covered by the versions that each run records.
_LIBRARIES = {"pymoo", "pymoo_wwo", "numpy", "scipy", "numba", *sys.stdlib_module_names}

# These attributes of an algorithm cannot change its result.
_COSMETIC = {"output", "display", "verbose", "save_history", "seed", "termination"}

# Options that version 1 did not know. While they are None, an algorithm is what it was then.
_NEWER = {"focus"}

#: What an instance held when folders of version 1 were made.
_INSTANCE_ATTRIBUTES = (
    *("name", "routes", "n_jobs", "n_operations", "n_machines", "release", "energy_seed"),
    *("energy_assumed", "idle_power", "measured", "speeds", "power", "job_names"),
    *("machine_names", "operation_names", "level_names"),
)


class ShallowFingerprinter:
    """Reads attributes, and the code of the user's classes with the constants that it names."""

    def text(self, algorithm: Any) -> str:
        """All that is read of an algorithm."""
        state = {
            name: value
            for name, value in self.state(algorithm).items()
            if name not in _COSMETIC and not (name in _NEWER and value is None)
        }
        return "\n".join(self._words((type(algorithm), state), ()))

    def parts(self, value: Any) -> list[Any]:
        """What a value that is not plain consists of."""
        if isinstance(value, np.ndarray | np.generic):
            return [value.tolist()]
        if isinstance(value, dict):
            return sorted(value.items(), key=lambda item: repr(item[0]))
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        if isinstance(value, list | tuple | range):
            return list(value)
        if isinstance(value, type | FunctionType):
            is_known = is_library(value.__module__)
            return [value.__qualname__, *([] if is_known else self.definition(value))]
        if isinstance(value, CodeType):
            return [value.co_code, value.co_consts, value.co_names]
        if isinstance(value, partial):
            return [value.func, value.args, value.keywords]
        if isinstance(value, MethodType | staticmethod | classmethod):
            return [value.__func__, getattr(value, "__self__", None)]
        if isinstance(value, ModuleType | np.ufunc):
            return [value.__name__]
        if isinstance(value, np.random.Generator):
            return [value.bit_generator.state]
        return self.contents(value)

    def contents(self, value: Any) -> list[Any]:
        """The parts of any other object."""
        return [type(value), self.state(value)]

    def definition(self, value: type | FunctionType) -> list[Any]:
        """The parts of a user's class or function."""
        if isinstance(value, type):
            members = {k: v for k, v in vars(value).items() if not k.endswith("__") or callable(v)}
            return [value.__bases__, members]
        closure = [cell.cell_contents for cell in value.__closure__ or ()]
        defaults = value.__defaults__, value.__kwdefaults__
        return [value.__code__, *defaults, closure, self.constants(value)]

    def constants(self, function: FunctionType) -> dict[str, Any]:
        """What a function takes from its module."""
        scope, names = function.__globals__, function.__code__.co_names
        return {name: scope[name] for name in names if isinstance(scope.get(name, ...), PLAIN)}

    def state(self, value: Any) -> dict[str, Any]:
        """An object's attributes. A library's private ones may change from release to release."""
        if isinstance(value, Instance):
            return {name: getattr(value, name) for name in _INSTANCE_ATTRIBUTES}
        attributes, is_known = getattr(value, "__dict__", {}), is_library(type(value).__module__)
        return {k: v for k, v in attributes.items() if not (is_known and k.startswith("_"))}

    def _words(self, value: Any, enclosing: tuple[int, ...]) -> Iterator[str]:
        if id(value) in enclosing:
            return
        if isinstance(value, PLAIN):
            yield repr(value.item() if isinstance(value, np.generic) else value)
            return
        yield "("
        for part in self.parts(value):
            yield from self._words(part, (*enclosing, id(value)))
        yield ")"


def is_library(module: str | None) -> bool:
    """Whether a module belongs to Python, to this package or to what it stands on."""
    return (module or "").split(".")[0] in _LIBRARIES - {"__main__"}
