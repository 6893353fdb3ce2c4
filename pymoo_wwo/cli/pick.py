"""``pymoo-wwo pick``"""

from argparse import Namespace

from pymoo_wwo.choice.front import Front, ImpossibleDemandError
from pymoo_wwo.choice.wishes import wish_from
from pymoo_wwo.cli.choosing import choice_from, print_choice
from pymoo_wwo.cli.common import compile_notice
from pymoo_wwo.cli.entry import FAILED, say
from pymoo_wwo.io import save_schedule
from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.schedule_workbook import plan_workbook


def run(options: Namespace) -> int:
    """Choose from a saved front, and perhaps save the choice."""
    out = options.out
    if out is not None and out.suffix.lower() not in (".csv", ".json", ".xlsx", ".png"):
        raise ValueError(f"--out must end in .csv, .json, .xlsx or .png, unlike {out}")
    if out is not None and out.exists() and not options.overwrite:
        raise ValueError(f"{out} exists; add --overwrite to replace it")
    if options.rows and (out is None or out.suffix.lower() != ".png"):
        raise ValueError("--rows is for a chart: add --out FILE.png")
    with compile_notice():
        front = Front.load(options.result)
        wish = wish_from(vars(options), front.problem)
        try:
            schedule = choice_from(wish, front, options.min_gain)
        except ImpossibleDemandError as error:
            say(f"error: {error}")
            return FAILED
    if (summary := print_choice(wish, front, schedule)) is None:
        return FAILED
    if out is not None:
        out.parent.mkdir(parents=True, exist_ok=True)
        if out.suffix.lower() == ".png":
            from pymoo_wwo.choice.folder import save_gantt

            save_gantt(schedule, out, wish.deadline, options.rows or "machine")
        elif out.suffix.lower() == ".xlsx":
            write_atomically(out, plan_workbook(schedule, summary.splitlines()))
        else:
            save_schedule(schedule, out)
        print(f"Saved as {out}")
    return 0
