"""A parser that says so when a repeated flag replaces an earlier value."""

import sys
from argparse import Action, ArgumentParser, Namespace
from typing import Any


class FlagParser(ArgumentParser):
    """As in argparse, the last value of a flag counts, but an earlier one gets a note."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.given: dict[str, object] = {}
        self.register("action", None, _StoreAction)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        self.given.clear()
        return super().parse_known_args(args, namespace)


class _StoreAction(Action):
    def __call__(
        self, parser: Any, namespace: Namespace, values: Any, flag: str | None = None
    ) -> None:
        if parser.given.get(self.dest, values) != values:
            earlier, last = _shown(parser.given[self.dest]), _shown(values)
            print(f"note: {flag} is given twice: {last} counts, not {earlier}", file=sys.stderr)
        parser.given[self.dest] = values
        setattr(namespace, self.dest, values)


def _shown(values: object) -> str:
    return " ".join(map(str, values if isinstance(values, list) else [values]))
