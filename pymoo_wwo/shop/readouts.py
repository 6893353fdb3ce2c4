"""What a shop's quantities are called, and the units in which people are shown them."""

from typing import NamedTuple

from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import can_measure
from pymoo_wwo.support.wording import figure

_TIMES = ("time", "makespan", "tardiness")


class Measure(NamedTuple):
    """A quantity as people read it: the shop's number times `factor`, in `unit`."""

    name: str
    unit: str = ""
    factor: float = 1.0

    @property
    def label(self) -> str:
        """For an axis."""
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def text(self, value: float) -> str:
        """One of the shop's numbers, with its unit. Money has two decimals."""
        if self.name == "cost" and self.unit and abs(value) >= 1:
            return f"{value:,.2f} {self.unit}"
        return f"{figure(value * self.factor)} {self.unit}".rstrip()


def amount_text(instance: Instance, name: str, value: float) -> str:
    """A value of one of the shop's `measures_of`, with its unit."""
    if name in _TIMES:
        return instance.units.time_text(value)
    return measures_of(instance)[name].text(value)


def moment_text(instance: Instance, time: float) -> str:
    """A time in full, for a fault: on the clock if the shop has one."""
    units = instance.units
    return units.moment_text(time, exact=True) if units.start else f"{time:.10g}"


def measures_of(instance: Instance) -> dict[str, Measure]:
    """The measures of the objectives, and of ``time``, ``power``, ``price`` and ``intensity``."""
    units = instance.units
    (to_energy, energy), (to_power, power) = units.shown_energy, units.shown_power
    found = {name: Measure(name, units.time or "") for name in _TIMES}
    found["energy"] = Measure("energy", energy, to_energy)
    found["power"] = Measure("power", power, to_power)
    terms = [instance.prices]
    if instance.site is not None:
        found["peak"] = Measure("peak", power, to_power)
        terms += instance.site.surcharge, instance.site.feed_in
    for total, rate, sources in (
        ("cost", "price", terms),
        ("carbon", "intensity", [instance.carbon]),
    ):
        if can_measure(instance, total):
            unit = next((series.unit for series in sources if series and series.unit), "")
            found[total] = Measure(total, unit)
            found[rate] = Measure(
                "price" if total == "cost" else total,
                f"{unit}/{energy}" if unit and energy else "",
                1 / to_energy,
            )
    return found
