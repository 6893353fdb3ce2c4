"""Refuses, before the search, a shop whose plan would be too long to export or to draw."""

from pymoo_wwo.shop.instance import Instance

#: How often one row of downtime may come back during a plan. Each is listed and drawn on its own.
MAX_REPEATS = 100_000


def check_horizon(instance: Instance) -> None:
    """Raise a `ValueError` that names the slip: a huge time, or a tiny period."""
    units = instance.units
    if units.start is None and "downtime" not in instance.features:
        return
    horizon = work = 0.0  # Both are at speed 1, and only rough: the faults are by powers of ten.
    for j, job in enumerate(instance.jobs):
        ready = job.release
        for i, step in enumerate(job.steps):
            duration = min(option.setup + option.duration for option in step.options)
            if units.start is not None and not units.has_date(ready + duration):
                raise ValueError(
                    f"{instance.describe(j, i)} would end after the year 9999, at "
                    f"{ready + duration:.10g} {units.time}; look for a duration, a lag or a "
                    "release that is far off"
                )
            horizon, work = max(horizon, ready + duration), work + duration
            ready += duration + step.lag
    horizon = max(horizon, work / instance.n_machines)
    for machine in instance.machines:
        for row in machine.downtime:
            if row.every and (horizon - max(row.start, 0)) / row.every > MAX_REPEATS:
                raise ValueError(
                    f"the downtime {row} of machine {machine.name} would come back more than "
                    f"{MAX_REPEATS:,} times in a plan of about {units.time_text(horizon)}; look "
                    "for a period that is tiny, or a duration or a release that is far off"
                )
