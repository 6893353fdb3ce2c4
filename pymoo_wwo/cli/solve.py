"""``pymoo-wwo solve``"""

import math
import secrets
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from pymoo_wwo.bound.proof import check_boundable
from pymoo_wwo.choice.cap import PowerCapError
from pymoo_wwo.choice.demands import room_of
from pymoo_wwo.choice.folder import ResultFolder, write_choice, write_front, write_views
from pymoo_wwo.choice.front import Front, ImpossibleDemandError
from pymoo_wwo.choice.posing import posed
from pymoo_wwo.choice.proof import Proof, verdict
from pymoo_wwo.choice.runner import Runner, RunSettings
from pymoo_wwo.choice.site_summary import as_a_mean
from pymoo_wwo.choice.wishes import wish_from
from pymoo_wwo.cli.choosing import choice_from, print_choice
from pymoo_wwo.cli.common import apply_settings, compile_notice, instance_from
from pymoo_wwo.cli.entry import FAILED, INTERRUPTED, say
from pymoo_wwo.cli.interrupts import deferred_interrupt
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.shop.readouts import amount_text
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.wording import counted


def run(options: Namespace) -> int:
    """Solve, save the front, and choose a schedule."""
    apply_settings(options, [options.instance])
    settings, instance = _settings(options), instance_from(options)
    with compile_notice():
        problem, earlier = posed(instance, options.idle, options.objectives, options.resume)
        wish = wish_from(vars(options), problem)
        if options.bound:
            check_boundable(problem)
        try:
            with _result_folder(options, instance.name) as folder:
                runner = Runner(problem, earlier, wish, settings)
                return _solve_into(folder, runner, wish, options)
        except PowerCapError as error:
            say(f"error: {error}")
            return FAILED


def _settings(options: Namespace) -> RunSettings:
    names = ("time", "generations", "evaluations", "threads", "min_gain")
    return RunSettings(
        **{name: getattr(options, name) for name in names},
        algorithm=options.algorithm or "plus",
        focus=bool(options.focus),
        seed=secrets.randbelow(1_000_000) if options.seed is None else options.seed,
        progress=not options.quiet,
    )


@contextmanager
def _result_folder(options: Namespace, name: str) -> Iterator[ResultFolder]:
    """Where to write. However the block ends, the user is told where the results are."""
    folder = ResultFolder(options.out, name, options.overwrite)
    try:
        yield folder
        folder.replace_earlier()
    except BaseException:
        if folder.has_front:
            say(f"The search is not lost: its front is in {folder.new}.")
        raise
    finally:
        folder.remove_if_empty()
        if folder.new != folder.path:
            say(f"The earlier results in {folder.path} are left as they were.")
    print(f"\nSaved in {folder.new}; open {folder.new / 'report.html'} to explore the front.")
    if (workbook := folder.new / folder.workbook).exists():
        print(f"The plan and its work lists are in {workbook}.")


def _solve_into(folder: ResultFolder, runner: Runner, wish: Focus, options: Namespace) -> int:
    with deferred_interrupt() as interrupted:
        front = runner.run(interrupted.is_set)
        if interrupted.is_set():
            say("Interrupted: saving the front found so far.")
        write_front(front, folder.new)
    _print_run(front, runner.work())
    chosen = _choose(wish, front, folder)
    bound = _prove(wish, front, chosen) if options.bound and not interrupted.is_set() else None
    if options.objectives is None and chosen is not None:
        _mention_objectives(chosen)
    write_views(front, chosen, folder.new, wish.deadline, bound)
    return INTERRUPTED if interrupted.is_set() else FAILED if chosen is None else 0


def _choose(wish: Focus, front: Front, folder: ResultFolder) -> Schedule | None:
    try:
        chosen = choice_from(wish, front)
    except ImpossibleDemandError as error:
        say(f"error: {error}. The front is saved: see pymoo-wwo pick, or --resume.")
        return None
    print()
    if (summary := print_choice(wish, front, chosen)) is None:
        return None
    write_choice(chosen, summary, folder)
    return chosen


def _prove(wish: Focus, front: Front, chosen: Schedule | None) -> Proof:
    cap = wish.deadline
    if chosen is not None:
        cap = room_of(front.F, front.index(chosen), chosen, cap)
    proof = Proof.along(front, cap)
    if cap is not None and chosen is not None:
        print(verdict(chosen, cap, proof.at(cap)))
    elif cap is not None and proof.at(cap) == math.inf:
        print("The lower bound proves that no schedule meets this deadline.")
    return proof


def _mention_objectives(chosen: Schedule) -> None:
    first, second = chosen.objectives
    series = "cost" if chosen.cost is not None else "carbon" if chosen.carbon is not None else None
    if first == "energy" and series:
        print(
            f"This plan is for the least energy. For the least {series}, "
            f"add --objectives {series} {second}."
        )
    if second == "makespan" and chosen.tardiness:
        print(
            f"The due dates did not steer this plan. For that, add --objectives {first} tardiness."
        )


def _print_run(front: Front, work: str) -> None:
    instance, (first, second) = front.problem.instance, front.problem.objectives
    fastest, slowest = (
        f"{amount_text(instance, second, taken)} ({first} {amount_text(instance, first, spent)})"
        for spent, taken in front.F[[0, -1]]
    )
    span = f"from {second} {fastest} to {slowest}" if len(front) > 1 else f"with {second} {fastest}"
    features = f"; with {', '.join(sorted(instance.features))}" if instance.features else ""
    print(
        f"{instance.name}: {counted(instance.n_jobs, 'job')}, "
        f"{counted(instance.n_machines, 'machine')}, "
        f"{counted(instance.n_operations, 'operation')}{features}\n{work}\n"
        f"{counted(len(front), 'schedule')}, {span}"
        + (f"; each peak is {as_a_mean(instance).removeprefix('as ')}" if first == "peak" else "")
    )
