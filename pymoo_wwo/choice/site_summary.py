"""What a schedule means for its site, in words: the bill's items, the peak and own solar."""

import math
from collections.abc import Iterator

from pymoo_wwo.io.shop_tables.site_terms import bare_site
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.shop.site import Site

_SAME = 1e-6  # The summary shows about six digits.


def as_a_mean(instance: Instance, site: Site | None = None) -> str:
    """The words that go with every peak and cap."""
    site = site or instance.site
    assert site is not None
    return f"as a mean over the metering interval of {instance.units.time_text(site.meter)}"


def difference(first: float, second: float) -> float:
    """One figure less another, without the round-off by which decoder and checker differ."""
    return 0.0 if math.isclose(first, second, rel_tol=_SAME, abs_tol=_SAME**2) else first - second


def site_facts(schedule: Schedule, site: Site) -> Iterator[str]:
    """The figures of a schedule at a site."""
    instance = schedule.instance
    if schedule.cost is not None:
        cost = amount_text(instance, "cost", schedule.cost)
        yield f"Bill {cost}, which is what the plan adds to the site's:"
        yield f"  {bill_items(schedule)}"
    if schedule.carbon is not None:
        yield f"Carbon {amount_text(instance, 'carbon', schedule.carbon)}, for the added import."
    terms = ""
    if schedule.billed_peak is not None:
        terms += f"; billed peak {amount_text(instance, 'peak', schedule.billed_peak)}"
    if site.power_cap is not None:
        low, high = (amount_text(instance, "peak", f(site.power_cap.values)) for f in (min, max))
        terms += f"; cap {low}" + f" to {high}" * (high != low)
    peak = amount_text(instance, "peak", schedule.peak or 0.0)
    yield f"Peak import {peak}, {as_a_mean(instance)}{terms}."
    if schedule.solar_share is not None:
        yield f"Own solar covers {schedule.solar_share:.0%} of the plan's energy."


def bill_items(schedule: Schedule, less: Schedule | None = None) -> str:
    """The items that a site's bill has; or by how much each exceeds that of another schedule."""
    instance, site, bill = schedule.instance, schedule.instance.site, schedule.bill
    assert site is not None and bill is not None
    terms = {
        "energy": instance.prices,
        "surcharge": site.surcharge,
        "demand charge": site.demand_charges,
        "feed-in forgone": site.feed_in or site.solar,
    }
    others = less.bill if less and less.bill else (0.0,) * len(bill)
    return ", ".join(
        f"{name} {amount_text(instance, 'cost', difference(own, other))}"
        for (name, term), own, other in zip(terms.items(), bill, others, strict=True)
        if term
    )


def peak_against_blind(schedule: Schedule, blind: Schedule) -> Iterator[str]:
    """How the peak compares with that of the price-blind plan, and whether that keeps the cap."""
    instance, site = schedule.instance, schedule.instance.site
    if schedule.objectives[0] != "peak":
        (own, usual), meaning = _peaks(schedule, blind)
        before, after, step = (
            amount_text(instance, "power", power) for power in (usual, own, abs(own - usual))
        )
        change = f"{'raised' if own > usual else 'lowered'}  {step}, from {before} to {after}"
        yield f"  peak {f'stays at {after}' if before == after else change}, {meaning}"
        is_free = site is None or not (site.demand_charges or site.power_cap)
        if is_free and own > usual and before != after:
            yield "  If you pay for the peak, add --demand-charge. To limit it, add --power-cap."
    if blind.cap_violations():
        load = blind.site_load()
        excess = amount_text(instance, "peak", (load.imported - load.cap).max())
        yield f"  That plan could not be run: it passes the cap by {excess}, {as_a_mean(instance)}."


def _peaks(*schedules: Schedule) -> tuple[list[float], str]:
    """The peak of each, and what it is a peak of."""
    instance = schedules[0].instance
    try:
        site = instance.site or bare_site(instance.units)
        peaks = [float(plan.site_load(site=site).imported.max(initial=0)) for plan in schedules]
    except ValueError:  # Times have no unit, or the plan lasts too long for the usual interval.
        meaning = "at any one time; with --meter, it is a mean over that metering interval"
        return [plan.peak_power for plan in schedules], meaning
    return peaks, as_a_mean(instance, site)
