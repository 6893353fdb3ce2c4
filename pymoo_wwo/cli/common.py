"""What several commands make of their flags."""

from argparse import Namespace
from contextlib import AbstractContextManager

from pymoo_wwo.cli.entry import say
from pymoo_wwo.cli.shop_flags import shop_keywords
from pymoo_wwo.io import benchmarks, keep_schedule, load_instance
from pymoo_wwo.shop.energy_model import ASSUMED_ENERGY
from pymoo_wwo.shop.instance import Instance


def instance_from(options: Namespace) -> Instance:
    """The instance that the flags describe."""
    if (options.keep is None) != (options.now is None):
        raise ValueError("--keep and --now go together: the earlier schedule, and how far it is")
    instance = load_instance(
        options.instance, energy_seed=options.energy_seed, **shop_keywords(options)
    )
    if options.instance.lower() in benchmarks():  # For a file, the reader says so.
        say(f"note: {instance.name}: {ASSUMED_ENERGY}")
    if options.keep is None:
        return instance
    reading = {"encoding": options.encoding, "date_order": options.date_order}
    return keep_schedule(instance, options.keep, options.now, **reading)


def compile_notice() -> AbstractContextManager[None]:
    """Says so if the block has to wait for the compiler."""
    from pymoo_wwo.support.compiled import compile_message, on_first_compile

    return on_first_compile(lambda: say(compile_message()))
