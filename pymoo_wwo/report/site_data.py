"""What the page shows of a schedule at a site: the load, and the items of the bill."""

from typing import Any

from pymoo_wwo.plotting.site_load import as_drawn, mean_text, site_steps
from pymoo_wwo.report.shown import TextTable, rounded
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Schedule


def site_data(schedule: Schedule) -> dict[str, Any] | None:
    """The curves as they are drawn, or None without a site."""
    if schedule.instance.site is None:
        return None
    edges, curves = site_steps(schedule)
    return {
        "times": rounded(edges, 8),
        "curves": {name: rounded(values, 6) for name, values in as_drawn(curves).items()},
        "billedPeak": schedule.billed_peak,
    }


def bill_tables(schedule: Schedule) -> list[TextTable]:
    """The itemised bill, if there is a site at which anything has a price."""
    instance, bill = schedule.instance, schedule.bill
    if instance.site is None or bill is None:
        return []
    items = {
        "Energy": bill.energy,
        "Surcharge": bill.surcharge,
        "Demand charge": bill.demand_charge,
        "Feed-in forgone": bill.feed_in_forgone,
        "Total": bill.total,
    }
    rows = [(item, amount_text(instance, "cost", value)) for item, value in items.items()]
    notes = ["This is the site's bill with the plan, less its bill without the plan."]
    if instance.solar:
        notes.append("Own solar power costs what its export would have earned.")
    if (billed := schedule.billed_peak) is not None:
        peak = amount_text(instance, "peak", billed)
        notes.append(f"The billed peak is {peak}, as a {mean_text(instance)}.")
    return [TextTable("The bill", ("Item", "Added by the plan"), rows, " ".join(notes))]
