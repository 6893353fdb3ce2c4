"""What a shop's quantities are called, and the units in which people are shown them."""

from typing import NamedTuple

from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import can_measure
from pymoo_wwo.support.wording import figure

_TIMES = ("time", "makespan", "tardiness")
_SURELY_REAL = 1e-4  # Larger amounts are shown without a look at the shop.
_REMAINS = 1e-8  # of the whole shop's amount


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
    return measures_of(instance)[name].text(without_round_off(instance, name, value))


def without_round_off(instance: Instance, name: str, value: float) -> float:
    """An objective's value or a difference of two; or 0, if it is nothing beside its own terms.

    A bill is a difference of large sums, and waits lie on a fine grid. Both leave such remains.
    """
    if not 0 < abs(value) < _SURELY_REAL:
        return value
    modes = [instance.modes(*place)[0] for place in instance.places()]
    size = sum(mode.duration if name in _TIMES else mode.energy for mode in modes)
    if name in ("cost", "carbon"):
        site = instance.site
        terms = [instance.prices, site and site.surcharge, site and site.feed_in]
        sources = terms if name == "cost" else [instance.carbon]
        size *= max((max(map(abs, series.values)) for series in sources if series), default=1)
    elif name in ("peak", "power"):
        size /= sum(mode.duration for mode in modes) or 1
    return value if abs(value) > _REMAINS * size else 0.0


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
