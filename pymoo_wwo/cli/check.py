"""``pymoo-wwo check``"""

from argparse import Namespace
from collections.abc import Iterator

from pymoo_wwo.choice.site_summary import as_a_mean
from pymoo_wwo.choice.summary import energy_shares, further_facts, notes
from pymoo_wwo.cli.common import apply_settings, instance_from
from pymoo_wwo.cli.entry import FAILED
from pymoo_wwo.io import check_schedule
from pymoo_wwo.io.schedule_workbook import is_plan_workbook
from pymoo_wwo.shop.readouts import measures_of, without_round_off
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.wording import counted


def run(options: Namespace) -> int:
    """Print each violation, and the objectives."""
    # The rules under which a plan was made are a better guide than the shop's settings.
    states_rules = options.schedule.suffix.lower() == ".json" or is_plan_workbook(options.schedule)
    apply_settings(options, [options.instance], *("objectives", "idle") * states_rules)
    check = check_schedule(
        instance_from(options),
        options.schedule,
        idle=options.idle,
        objectives=options.objectives,
        tolerance=options.tolerance,
        encoding=options.encoding,
        date_order=options.date_order,
    )
    print(
        f"{counted(len(check.violations), 'violation')}:"
        if check.violations
        else "The schedule is valid."
    )
    for violation in check.violations:
        print(f"  {violation}")
    if (schedule := check.schedule) is None:
        print("The objectives need a usable row for every operation.")
    else:
        print("\n".join(_figures(schedule)))
    return FAILED if check.violations else 0


def _figures(schedule: Schedule) -> Iterator[str]:
    measures, first = measures_of(schedule.instance), schedule.objectives[0]
    remarks = {"energy": f" ({energy_shares(schedule)}, counted {schedule.idle.replace('_', ' ')})"}
    if schedule.instance.site is not None:
        remarks["peak"] = f" ({as_a_mean(schedule.instance)})"
    for name in ("makespan", "energy", "cost", "carbon", "peak", "tardiness"):
        if (value := getattr(schedule, name)) is not None:
            value = without_round_off(schedule.instance, name, value)
            number = f"{value * measures[name].factor:.10g} {measures[name].unit}".rstrip()
            yield f"{name:8} {number}{remarks.get(name, '')}"
    yield from further_facts(schedule)
    features = schedule.instance.features
    if "switching" in features and not features.isdisjoint(("prices", "carbon")):
        yield f"Machines are switched off where that lowers the {first}; see --objectives."
    yield from notes(schedule)
