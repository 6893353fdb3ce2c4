"""What several commands make of their flags."""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

from pymoo_wwo.choice.settings import left_open, stated_for, with_kept
from pymoo_wwo.cli.entry import say
from pymoo_wwo.cli.shop_flags import shop_keywords
from pymoo_wwo.io import benchmarks, load_instance
from pymoo_wwo.shop.energy_model import ASSUMED_ENERGY
from pymoo_wwo.shop.instance import Instance


def apply_settings(options: Namespace, sources: Sequence[str], *left_out: str) -> None:
    """Give each flag that the command has, and that was not given, its value in the settings.

    Where there are several shops, their settings must not contradict each other.
    """
    given = {name: value for name, value in vars(options).items() if name not in left_out}
    stated: dict[str, Any] = {}
    for source in sources:
        for name, value in left_open(stated_for(source, options.encoding), given).items():
            if stated.setdefault(name, value) != value:
                raise ValueError(f"the shops' settings differ in {name}: give --{name} for all")
    vars(options).update(left_open(stated, given, lambda line: say(f"read: {line}")))


def instance_from(options: Namespace) -> Instance:
    """The instance that the flags describe."""
    seed = {} if options.energy_seed is None else {"energy_seed": options.energy_seed}
    instance = load_instance(
        options.instance, earlier=options.keep, **seed, **shop_keywords(options)
    )
    if options.instance.lower() in benchmarks():  # For a file, the reader says so.
        say(f"note: {instance.name}: {ASSUMED_ENERGY}")
    return with_kept(instance, vars(options))


def compile_notice() -> AbstractContextManager[None]:
    """Says so if the block has to wait for the compiler."""
    from pymoo_wwo.support.compiled import compile_message, on_first_compile

    return on_first_compile(lambda: say(compile_message()))
