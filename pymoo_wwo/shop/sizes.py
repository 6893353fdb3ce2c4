"""Refuses a shop whose tables would fill the memory, or whose objectives would overflow."""

import math
from typing import Any

from pymoo_wwo.shop import checks
from pymoo_wwo.shop.job import Step
from pymoo_wwo.shop.limits import MAX_CELLS, MAX_INTERVALS, MAX_MACHINES
from pymoo_wwo.shop.series import Series
from pymoo_wwo.support.options import whole_number


def count_machines(routes: tuple[checks.Route, ...], stated: int | None, **per_machine: Any) -> int:
    """The number of machines: as stated, as the lists for each machine have it, or as used."""
    used = 1 + max(machine for route in routes for machine, _ in route)
    counts = {
        name: len(checks.entries(name, values))
        for name, values in per_machine.items()
        if values is not None
    }
    if stated is not None:
        counts = {"n_machines": whole_number("n_machines", stated, 1)}
    source, count = next(iter(counts.items()), ("routes", used))
    if used > count:
        raise ValueError(
            f"routes use machine {used - 1}, but {source} covers machines 0 to {count - 1}"
        )
    _check_machines(count)
    return count


def check_lists(shop: Any) -> None:
    """Check an instance by its lists."""
    _check_machines(shop.n_machines)
    if shop.measured is not None:
        tables = [table for job in shop.measured for table in job]
        width = max(map(len, tables))
        time, energy = (sum(max(row[i] for row in table) for table in tables) for i in (0, 1))
    else:
        width = max(map(len, shop.speeds))
        slowest = [min(row) for row in shop.speeds]
        time = sum(base / slowest[k] for route in shop.routes for k, base in route)
        energy = time * max(map(max, shop.power))
    _check_cells("operations x levels", max(shop.n_operations, shop.n_machines) * width)
    _check_sum(energy + (time + max(shop.release)) * (1 + sum(shop.idle_power)))


def check_parts(shop: Any) -> None:
    """Check what an instance's lists do not show."""
    levels = dict(zip(shop.machine_names, map(len, shop.speeds or ()), strict=False))
    steps = [step for job in shop.jobs for step in job.steps]
    width = max(
        sum(len(o.measured) if o.measured else levels[o.machine] for o in step.options)
        for step in steps
    )
    _check_cells("operations x modes", shop.n_operations * width)
    tables = {machine.changeovers for machine in shop.machines}
    families = {step.family for step in steps} & {
        family for table in tables for c in table for family in (c.before, c.after)
    }
    _check_cells("changeover tables x families x families", len(tables) * len(families) ** 2)

    longest = max((c.time for table in tables for c in table), default=0)
    time = sum(s.lag + longest + max(o.duration + o.setup for o in s.options) for s in steps)
    time += max(abs(job.due or 0) for job in shop.jobs) + (shop.kept.now if shop.kept else 0)
    if "deterioration" in shop.features:
        time *= _growth(shop, steps)
    rates = [abs(v) for series in (shop.prices, shop.carbon) if series for v in series.values]
    power = max(map(max, shop.power or [[1]])) + sum(shop.idle_power)
    _check_sum(time * (sum(job.weight for job in shop.jobs) + power * max([1, *rates])))
    if shop.site is not None:
        _check_site(shop, time, power * shop.n_machines, max([1, *rates]))


def _growth(shop: Any, steps: list[Step]) -> float:
    """By what factor deterioration stretches the worst machine's queue, at its slowest level."""
    slowest = dict(zip(shop.machine_names, map(min, shop.speeds), strict=True))
    factors = dict.fromkeys(slowest, 1.0)
    for option in (option for step in steps for option in step.options):
        factors[option.machine] *= 1 + option.deterioration / slowest[option.machine]
    return max(factors.values())


def _check_site(shop: Any, time: float, power: float, rate: float) -> None:
    site = shop.site
    work = sum(min(o.duration for o in step.options) for job in shop.jobs for step in job.steps)
    if (max(shop.release) + work / shop.n_machines) / site.meter > MAX_INTERVALS:
        raise checks.ShopError(
            f"the metering interval of {site.meter:.10g} is so short that a plan would cover "
            f"more than {MAX_INTERVALS:,}",
            site,
        )
    power += _largest(site.solar) + _largest(site.base_load)
    rate += _largest(site.surcharge) + _largest(site.feed_in)
    _check_sum(power * ((time + site.meter) * rate + sum(c.rate for c in site.demand_charges)))
    _check_sum(sum(charge.rate * charge.paid for charge in site.demand_charges))


def _largest(series: Series | None) -> float:
    return max(map(abs, series.values)) if series else 0.0


def _check_machines(count: int) -> None:
    if count > MAX_MACHINES:
        raise ValueError(f"{count:,} machines are more than the limit of {MAX_MACHINES:,}")


def _check_cells(what: str, count: int) -> None:
    if count > MAX_CELLS:
        raise ValueError(f"{what} is more than the limit of {MAX_CELLS:,}")


def _check_sum(total: float) -> None:
    if not math.isfinite(total):
        raise ValueError("the times or powers are so large that their sums overflow")
