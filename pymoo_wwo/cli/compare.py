"""``pymoo-wwo compare``"""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from pymoo_wwo.choice.settings import with_kept
from pymoo_wwo.cli.common import apply_settings, compile_notice
from pymoo_wwo.cli.entry import FAILED, say
from pymoo_wwo.cli.shop_flags import shop_keywords
from pymoo_wwo.io.default_meter import metered_for
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.study import Budget, Study, compare
from pymoo_wwo.study.cluster import dask_executor
from pymoo_wwo.study.comparison import named_instances
from pymoo_wwo.study.folder import StudyFolder
from pymoo_wwo.support.wording import counted


def run(options: Namespace) -> int:
    """Run the comparison, and print its hypervolume table."""
    # A study has a folder of its own, and only a setting can give it a plan to keep.
    vars(options).update(keep=None, now=None, freeze=None)
    apply_settings(options, options.instances, "out", "quiet", "encoding", "date_order")
    limits = {"seconds": options.time, "evaluations": options.evaluations}
    common = Budget(generations=options.generations or 1500)
    if any(limits.values()):
        common = Budget(**limits)
    budgets = dict(_name_and_budget(word, common) for word in options.algorithms)
    if len(budgets) < len(options.algorithms):
        raise ValueError("--algorithms names an algorithm twice")
    named = named_instances(options.instances, **shop_keywords(options))
    shops = [
        metered_for(with_kept(shop, vars(options)), options.objectives) for shop in named.values()
    ]
    with study_options(options) as settings:
        settings.update(objectives=options.objectives or DEFAULT, waiting=_waiting(options))
        study = compare(shops, list(budgets), budgets, **settings)
    if study.runs:
        print(f"Hypervolume, mean over the runs:\n\n{study.table('hypervolume')}")
    return closing_words(study, options, "summary.md")


@contextmanager
def study_options(options: Namespace) -> Iterator[dict[str, Any]]:
    """The keywords of `compare` that the flags stand for, while any cluster is connected."""
    settings = {name: getattr(options, name) for name in ("out", "runs", "workers")}
    settings["seed"] = 1 if options.seed is None else options.seed
    settings["idle"] = options.idle or "from_start"
    cluster = nullcontext() if options.scheduler is None else dask_executor(options.scheduler)
    with compile_notice(), cluster as executor:
        try:
            yield {**settings, "executor": executor, "progress": not options.quiet}
        except KeyboardInterrupt:
            say("The finished runs are saved: the same command does the rest.")
            raise


def closing_words(study: Study, options: Namespace, summary: str) -> int:
    """Say where the results are, and return the exit status."""
    print(f"Saved {counted(len(study.runs), 'run')} in {options.out}; see {options.out / summary}.")
    if study.failures:
        failed = counted(len(study.failures), "run")
        say(f"error: {failed} failed; see {options.out / 'failures.csv'}")
    return FAILED if study.failures else 0


def _waiting(options: Namespace) -> bool | None:
    """Waits pay under ``between_operations``. A study that has begun goes on as it began."""
    if (begun := StudyFolder(options.out).rules) is not None:
        return begun.waiting
    return True if options.idle == "between_operations" else None


def _name_and_budget(word: str, common: Budget) -> tuple[str, Budget]:
    name, colon, own = word.partition(":")
    try:
        if colon and not own.endswith("s"):
            raise ValueError(own)
        return name, Budget(seconds=float(own[:-1])) if colon else common
    except ValueError:
        raise ValueError(f"in {word!r}, expected seconds after the colon, as in plus:10s") from None
