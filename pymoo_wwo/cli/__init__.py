"""The ``pymoo-wwo`` command: arguments and printing only."""

from pymoo_wwo.cli.entry import main

__all__ = ["main"]
