"""A site's bill the slow way: one tick of the clock after the other.

All times must be multiples of `TICK`. The machines' power comes as a value for each tick.
"""

from statistics import fmean

TICK = 0.25
BEYOND = {"solar": lambda _: 0, "feed_in": min, "power_cap": lambda values: values[-1]}


def value_at(series, time, beyond=max):
    if series is None:
        return 0
    time = max(time, 0)
    while series.every and time >= series.times[-1]:
        time -= series.every
    for end, value in zip(series.times[1:], series.values, strict=True):
        if time < end:
            return value
    return beyond(series.values)


def intervals(shop, power):
    """For each metering interval, its start and the mean of each quantity."""
    site, rows = shop.site, []
    series = {"prices": shop.prices, "carbon": shop.carbon}
    series |= {name: getattr(site, name) for name in ("base_load", "surcharge", *BEYOND)}
    width, last = round(site.meter / TICK), max(tick for tick in power if power[tick])
    for first in range(-round(site.offset / TICK), last + 1, width):
        ticks = range(first, first + width)
        row = {"start": first * TICK, "machines": fmean(power.get(tick, 0) for tick in ticks)}
        for name, one in series.items():
            row[name] = fmean(value_at(one, t * TICK, BEYOND.get(name, max)) for t in ticks)
        rows.append(row)
    return rows


def is_within(shifts, time):
    for shift in shifts:
        moment = time
        while shift.every and moment >= shift.end:
            moment -= shift.every
        if shift.start <= moment < shift.end:
            return True
    return False


def totals(site, rows, with_plan):
    """The whole site's bill by item, its emissions, and its peak."""
    found = dict.fromkeys(("energy", "surcharge", "demand", "feed_in", "carbon", "peak"), 0)
    peaks = [charge.paid for charge in site.demand_charges]
    for row in rows:
        net = with_plan * row["machines"] + row["base_load"] - row["solar"]
        if net < 0:
            found["feed_in"] += net * site.meter * row["feed_in"]
            continue
        for item, rate in (("energy", "prices"), ("surcharge", "surcharge"), ("carbon", "carbon")):
            found[item] += net * site.meter * row[rate]
        found["peak"] = max(found["peak"], net)
        for k, charge in enumerate(site.demand_charges):
            if not charge.hours or is_within(charge.hours, row["start"]):
                peaks[k] = max(peaks[k], net)
    found["demand"] = sum(c.rate * p for c, p in zip(site.demand_charges, peaks, strict=True))
    return found


def added(shop, power):
    """What the plan adds to each total, but for the peak, which is the site's own."""
    rows = intervals(shop, power)
    full, bare = totals(shop.site, rows, True), totals(shop.site, rows, False)
    return {name: full[name] - bare[name] * (name != "peak") for name in full}
