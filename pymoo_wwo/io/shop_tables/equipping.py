"""Adds side tables to a shop that is no table itself: a benchmark, a text or a JSON file."""

from collections.abc import Sequence
from dataclasses import replace

from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.shop_tables.machine_names import MachineNames
from pymoo_wwo.io.shop_tables.machine_table import (
    Fields,
    Listings,
    check_levels,
    listed_machines,
    read_capacities,
    read_machines,
    warn_of_idle_power,
)
from pymoo_wwo.io.shop_tables.request import Request
from pymoo_wwo.io.shop_tables.shop_units import with_energy_unit
from pymoo_wwo.io.shop_tables.side_tables import SideTables
from pymoo_wwo.io.shop_tables.staffing import Staffing
from pymoo_wwo.io.tables.clock import Clock
from pymoo_wwo.io.tables.records import Records
from pymoo_wwo.shop.instance import Instance


def equip(shop: Instance, request: Request, origin: Origin) -> Instance:
    """The shop with all that the request adds to it."""
    if request.per_piece:
        raise origin.error(None, "--per-piece needs a table of operations with a quantity")
    if "routings" in request.files:
        raise origin.error(
            None, "--routings needs a table of orders, with a column for the product"
        )
    sides = SideTables(origin, request, {}, shop.machine_names, resources=shop.resources)
    request.choices.refuse_unused()
    if not (request.files or request.site or request.start or request.zone):
        return shop
    sides.clock.units = shop.units
    sides.set_start(None)
    if shop.units.start and (shop.prices or shop.carbon or shop.site) and request.start:
        origin.warn(None, "the shop's own prices and other series move with its time 0")
    fields, listings = _listed(shop, sides.records["machines"], sides.clock)
    whole = ("name", "energy_seed", "prices", "carbon", "kept", "links", "site")
    kept = {name: getattr(shop, name) for name in whole}
    jobs = Staffing(sides.staff, [], listings).staffed(shop.jobs, sides.positions)
    jobs = sides.with_efficiency(jobs, fields, keeps_power=False)
    machines = [replace(m, **fields.get(m.name, {})) for m in shop.machines]
    return sides.assemble(jobs, machines, read_capacities(listings), [], **kept)


def _listed(
    shop: Instance, tables: Sequence[Records], clock: Clock
) -> tuple[dict[str, Fields], Listings]:
    """What machine tables say of the shop's machines, and where."""
    with_levels = [records for records in tables if records.has("speed", "power")]
    if with_levels and shop.measured:
        cause = "the shop has its own energy for each operation: remove the power"
        raise with_levels[0].error(None, cause)
    if with_levels:
        check_levels(tables)
        clock.units = with_energy_unit(replace(clock.units, power=None, energy=None), tables)
    own, listings = MachineNames(shop.machine_names, is_complete=True), []
    for records, rows_of in listed_machines(tables)[1]:
        for name in (name for name in rows_of if not own.knows(name)):
            known = ", ".join(shop.machine_names[:20])
            raise records.error(
                rows_of[name][0], f"the shop has no machine {name!r}; it has {known}"
            )
        listings.append((records, {own.spelling(name): rows for name, rows in rows_of.items()}))
    fields = read_machines(listings, clock, with_levels=bool(with_levels))
    if with_levels:
        for name in (name for name in shop.machine_names if "power" not in fields.get(name, ())):
            raise with_levels[0].error(None, f"machine {name!r} is missing from the machine table")
        warn_of_idle_power(listings, fields)
        fields = {name: {"idle_power": 0.0} | found for name, found in fields.items()}
    return fields, listings
