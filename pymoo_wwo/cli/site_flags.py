"""The flags that describe the site behind the meter. This imports nothing heavy."""

from argparse import ArgumentParser, Namespace
from typing import Any

_FLAGS = {
    "solar": ("FILE", "own generation, as power or as energy per slot"),
    "base_load": ("FILE|KW", "what the site draws besides these machines"),
    "feed_in": ("FILE|PRICE", "what an exported kWh earns; default: 0"),
    "surcharge": ("FILE|PRICE", "grid fees and taxes on each imported kWh"),
    "demand_charge": ("FILE|PRICE", "money for each kW of the highest import"),
    "peak_paid": ("KW", "the peak that the billing period has already reached"),
    "power_cap": ("FILE|KW", "the most that may be imported"),
    "meter": ("TIME", "the metering interval; default: 15 min"),
}


def add_site_flags(parser: ArgumentParser) -> None:
    """Add the flags that `site_keywords` reads."""
    site = parser.add_argument_group(
        "the site",
        "a number may have its unit, as in '1.2 MW' or '8 ct/kWh'; "
        "a peak or a cap is a mean over the metering interval",
    )
    for name, (metavar, meaning) in _FLAGS.items():
        # A second file is refused, since it would not be added to the first.
        action: dict[str, Any] = {"action": "append"} if name == "solar" else {}
        site.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=meaning, **action)


def site_keywords(options: Namespace) -> dict[str, Any]:
    """The keywords of `load_instance`, with None for a flag that was not given."""
    return {name: getattr(options, name) for name in _FLAGS}
