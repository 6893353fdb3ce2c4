"""The terms of a site that are given as one number, perhaps with a unit, in place of a file."""

import math
import re
from numbers import Real
from typing import Any

from pymoo_wwo.io.series.amounts import is_amount
from pymoo_wwo.io.series.conversion import conversion, kilowatts
from pymoo_wwo.io.series.rates import RateUnit, rate_unit
from pymoo_wwo.io.tables.measures import Measurement, parse_measure
from pymoo_wwo.io.tables.numbers import decimal_mark, parse_number, split_amount
from pymoo_wwo.io.tables.vocabulary.series import DEAREST
from pymoo_wwo.shop.units import SECONDS, Units

_USUAL_METERS = 60, 14_400  # seconds; a bare number outside these was likely meant in another unit
_PER_POWER = re.compile(r"(?i)(?:/|per |pro |je ) ?([km]?w)(?![a-z])")


def files_and_numbers(**given: object) -> tuple[dict[str, Any], dict[str, str]]:
    """The keywords that name files, and those that are numbers, by the names of their flags."""
    files: dict[str, Any] = {}
    numbers: dict[str, str] = {}
    for keyword, value in given.items():
        flag = keyword.replace("_", "-")
        value = value[0] if isinstance(value, list) and len(value) == 1 else value
        if isinstance(value, Real) and not isinstance(value, bool):
            numbers[flag] = str(value)
        elif value is not None and flag in ("meter", "peak-paid"):
            numbers[flag] = str(value).strip()
        elif isinstance(value, str) and is_amount(value):
            numbers[flag] = value.strip()
        else:
            files[flag] = value
    return files, numbers


def power_in(flag: str, text: str, units: Units) -> tuple[float, str]:
    """A power in the shop's unit, and how it was taken."""
    number, rest = _amount(flag, text, "150 or '150 kW'")
    unit = rate_unit(rest, "power")
    if number < 0 or (rest and (unit.name != "kW" or not rest.isalpha())):
        raise ValueError(f"--{flag} takes a power such as 150 or '150 kW', not {text!r}")
    factor, note = conversion(unit, [number], "power", units, is_dated=False)
    return number * factor, f"{number:g} {note}"


def price_in(flag: str, text: str, units: Units) -> tuple[float, str | None, str]:
    """A price for a unit of the shop's energy, its currency, and how it was taken."""
    number, rest = _amount(flag, text, "0.08 or '8 ct/kWh'")
    unit = rate_unit(rest, "price")
    if rest and (unit == RateUnit() or ("/" in rest and unit.energy is None)):
        raise ValueError(f"--{flag} takes a price such as 0.08 or '8 ct/kWh', not {text!r}")
    if unit.energy is None and number * (unit.size or 1) > DEAREST.get(unit.name or "", math.inf):
        raise ValueError(
            f"--{flag} {text} is too much for a kWh: say what it is for, as in EUR/MWh"
        )
    if unit.energy is None and units.shown_energy[1]:
        unit = unit._replace(energy="kWh")
    factor, _ = conversion(unit, [number], "price", units, is_dated=False)
    return number * factor, unit.name, f"{number:g} {unit if unit.energy else rest}".strip()


def demand_rate_in(text: str, units: Units) -> tuple[float, str | None]:
    """Money for a unit of the shop's power, and its currency."""
    number, rest = _amount("demand-charge", text, "12 or '12 EUR/kW'")
    unit = demand_unit(rest)
    if number < 0 or unit is None or (rest and unit == RateUnit()):
        raise ValueError(
            "--demand-charge takes money per kW for the billing period, such as 12 or "
            f"'12 EUR/kW', not {text!r}"
        )
    return number * (unit.size or 1) * kilowatts(units), unit.name


def demand_unit(text: str) -> RateUnit | None:
    """The main currency per kW in a unit such as EUR/MW. None if it is per kWh, kVA or day."""
    per = _PER_POWER.search(text)
    money = rate_unit(_PER_POWER.sub("/kWh", text), "price")
    is_daily = re.search(r"(?i)(/|per |pro ) ?(d|day|tag)\b", text)
    if is_daily or (per is None and (money.energy or "/" in text)):
        return None
    size = (money.size or 1) / (rate_unit(per[1] if per else "kW", "power").size or 1)
    return RateUnit(size, money.name) if per or money.size else RateUnit()


def meter_length(text: str) -> Measurement:
    """The metering interval as it was given."""
    length = parse_measure(text, decimal_mark(text) or ".")
    if length is None or length.unit not in (None, *SECONDS) or not 0 < length.value < math.inf:
        raise ValueError(f"--meter takes a length of time such as '15 min', not {text!r}")
    return length


def meter_in(text: str | None, units: Units) -> float:
    """The metering interval in the shop's unit."""
    if text is None and units.time is None:
        raise ValueError(
            "the shop's times have no unit, so give the metering interval in their numbers, as in "
            "--meter 1; a peak or a cap is a mean over that interval"
        )
    length, (shortest, longest) = meter_length(text or "15 min"), _USUAL_METERS
    seconds = length.value * SECONDS[units.time or "h"]
    if units.time and length.unit is None and not shortest <= seconds <= longest:
        raise ValueError(
            f"--meter {text} would be {text} {units.time}, like the durations, which is unusual: "
            "add the unit, as in --meter '15 min'"
        )
    return length.to(units.time)


def _amount(flag: str, text: str, example: str) -> tuple[float, str]:
    digits, rest = split_amount(text) or ("", "")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(f"the comma in --{flag} {text} could mark decimals or thousands: drop it")
    number = parse_number(digits, decimal_mark(digits) or ".")
    if number is None or not math.isfinite(number):
        raise ValueError(f"--{flag} takes a number such as {example}, not {text!r:.60}")
    return number, rest
