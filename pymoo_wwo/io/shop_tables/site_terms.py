"""Gathers the series and numbers that describe a site into one `Site`."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import median
from typing import Any

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.series.conversion import kilowatts
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.side_sheets import sheets_beside
from pymoo_wwo.io.shop_tables.site_charges import KIND, ChargeTable, charge_sheets
from pymoo_wwo.io.shop_tables.site_numbers import (
    demand_rate_in,
    meter_in,
    meter_length,
    power_in,
    price_in,
)
from pymoo_wwo.io.tables.choices import SERIES
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.sheet import Sheet
from pymoo_wwo.io.tables.vocabulary.series import DEAREST
from pymoo_wwo.shop.series import Series
from pymoo_wwo.shop.site import DemandCharge, Site
from pymoo_wwo.shop.units import SECONDS, Units

_OF_SITE = [kind for kind in SERIES if kind not in ("prices", "carbon")]


def bare_site(units: Units, meter: str | None = None) -> Site:
    """A site that only has a meter, by default of 15 min, with intervals on the clock's grid."""
    length, start = meter_in(meter, units), units.start
    if start is None or units.time is None:
        return Site(length)
    size = SECONDS[units.time]
    since_midnight = start.hour * 3600 + start.minute * 60 + start.second + start.microsecond / 1e6
    return Site(length, offset=since_midnight % (round(length * size, 6) or 1) / size)


class SiteTerms:
    """What a request, and the sheets `beside` a shop's operations, say of its site."""

    def __init__(self, origin: Origin, request: Request, beside: Mapping[str, list[Sheet]]) -> None:
        self._origin, self._request, self._numbers = origin, request, request.site
        files = request.files.get(KIND, [])
        if len(files) > 1:
            raise ValueError(f"--{KIND} takes one file: paste {' and '.join(files)} into one")
        sheets = sheets_beside(KIND, beside, request)
        sheets = charge_sheets(files[0], request) if files else sheets
        self._table = ChargeTable(sheets, request) if sheets else None
        self._notes: list[str] = []
        self._currencies: dict[str, str] = {}

    def need_unit(self, clock: Clock) -> None:
        """Make sure that the shop has a unit of time, if any term is in real time."""
        if "meter" in self._numbers and meter_length(self._numbers["meter"]).unit:
            clock.need_unit("the metering interval has a unit")
        if self._table and self._table.needs_unit:
            clock.need_unit("the table of demand charges has real times")

    def gathered(self, parts: Mapping[str, Any], units: Units) -> dict[str, Any]:
        """A shop's parts, with the site's series moved into its site, and the numbers added."""
        series = {kind: parts[kind] for kind in _OF_SITE if kind in parts}
        rest = {name: part for name, part in parts.items() if name not in series}
        own: Site | None = parts.get("site")
        if not (series or self._numbers or self._table or own):
            return rest
        meter = self._numbers.get("meter")
        if own and meter is None:
            meter = f"{own.meter!r} {units.time or ''}"
        grid = bare_site(units, meter)
        if own and "meter" not in self._numbers and self._request.start is None:
            grid = own
        site = replace(own or grid, meter=grid.meter, offset=grid.offset)
        for kind in (kind for kind in _OF_SITE if kind in self._numbers):
            series[kind] = self._level(kind, site.meter, units)
        charges = self._charges(site, units)
        self._check_money({"prices": parts.get("prices"), **series}, units)
        self._report(site, units)
        fields = {kind.replace("-", "_"): found for kind, found in series.items()}
        return rest | {"site": replace(site, demand_charges=charges, **fields)}

    def _level(self, kind: str, meter: float, units: Units) -> Series:
        currency = None
        if SERIES[kind] == "power":
            level, note = power_in(kind, self._numbers[kind], units)
        else:
            level, currency, note = price_in(kind, self._numbers[kind], units)
        self._notes.append(f"{kind} = {note}")
        return Series([0, meter], [level], every=meter, unit=currency)

    def _charges(self, site: Site, units: Units) -> list[DemandCharge]:
        paid, charges = None, list(site.demand_charges)
        if "peak-paid" in self._numbers:
            paid, note = power_in("peak-paid", self._numbers["peak-paid"], units)
            self._notes.append(f"peak-paid = {note}")
        if KIND in self._numbers:
            rate, currency = demand_rate_in(self._numbers[KIND], units)
            self._notes.append(f"{KIND} = {rate / kilowatts(units):g} {currency or 'money'} per kW")
            self._currencies |= {currency: KIND} if currency else {}
            before = [charge.paid for charge in charges if not charge.hours]
            return [DemandCharge(rate, max(before, default=0.0) if paid is None else paid)]
        if self._table:
            charges, note = self._table.charges(units, paid or 0.0)
            self._currencies |= dict.fromkeys(filter(None, self._table.currencies), KIND)
            peak = "a peak is the highest mean import over a metering interval"
            self._table.origin.warn(None, f"{note}; {peak}")
            return charges
        if paid is not None and not charges:
            self._origin.warn(
                None,
                "--peak-paid, the highest mean import over a metering interval so far, "
                "was ignored, since there is no --demand-charge",
            )
        return charges if paid is None else [replace(charge, paid=paid) for charge in charges]

    def _check_money(self, series: Mapping[str, Series | None], units: Units) -> None:
        """Refuse two currencies, and a price for a kWh that must be in cents or for a MWh."""
        prices = {
            kind: found for kind, found in series.items() if found and SERIES[kind] == "price"
        }
        named = {
            found.unit: kind for kind, found in prices.items() if found.unit
        } | self._currencies
        exact = [currency for currency in named if currency.isalpha() and currency.isupper()]
        if len(exact) > 1:
            both = " and ".join(f"--{named[currency]} in {currency}" for currency in exact[:2])
            raise ValueError(f"the bill needs one currency, but has {both}: convert one")
        currency = next(iter(exact or named), "")
        for kind, found in prices.items() if units.kilowatt_hours and currency in DEAREST else ():
            usual = median(found.values) / (units.kilowatt_hours or 1)
            if kind != "prices" and found.unit is None and usual > DEAREST[currency]:
                raise ValueError(
                    f"--{kind} would be {usual:g} {currency} for a kWh: state its unit, as in "
                    f"'8 ct/kWh', or for a file with --column '{kind}=[ct/kWh]'"
                )

    def _report(self, site: Site, units: Units) -> None:
        """Say how the numbers were taken. A bare power is in doubt unless the shop is in kW."""
        interval = units.time_text(site.meter, exact=True)
        mean = f"a peak or a cap is a mean over the metering interval of {interval}"
        note = "; ".join([*self._notes, mean])
        if units.power not in (None, "kW") and any(" taken as " in text for text in self._notes):
            self._origin.warn(None, f"the site: {note}")
        elif self._request.explain:
            self._request.explain(f"the site: {note}")
